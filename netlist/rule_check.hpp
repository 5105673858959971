// The electrical rule check: what can be seen to be wrong before power is applied.
#pragma once

#include "netlist/assembly.hpp"

namespace wirewrap::netlist {

/// Whether a netlist is checked with all that it plugs into. On its own, the nets of other scopes
/// (bus.*, cable.*) are taken to be driven, loaded and pulled up elsewhere.
enum class Extent { whole_machine, one_netlist };

struct RuleResults {
    std::vector<Finding> findings; ///< the loader's, each net's, and then the unknown parts
    /// Chips that might answer one read, but whose selects depend on more than the address.
    std::vector<std::string> unjudged_selects = {};
};
RuleResults check_rules(const Assembly& assembly, Extent extent);

/// A warning for each part that is not simulated, and so not checked.
std::vector<Finding> unknown_parts(const Schematic& schematic);

/// For a run: ". So nothing drives CS_n", if parts read nets that only this unknown part could
/// drive.
std::string left_floating(const Assembly& assembly, const std::string& designator);

// For the rules in other files.

/// "U3.5 (2B)"
std::string name_of(sim::Terminal pin);
/// One that names this pin, its part and its net as the culprit.
Finding finding_at(const Assembly& assembly, sim::Terminal pin, Finding::Severity severity,
                   const char* rule, const std::string& message);

/// Two chips that answer one read of the CPU's.
RuleResults check_address_decoding(const Assembly& assembly);
/// Address or data lines that reach a memory out of order.
std::vector<Finding> check_line_order(const Assembly& assembly);
/// The part that drives an address bus of 16 lines; null unless there is just one.
sim::Part* processor_of(const Assembly& assembly);

} // namespace wirewrap::netlist
