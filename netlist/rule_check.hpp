// The electrical rule check: what can be seen to be wrong before power is applied.
#pragma once

#include "netlist/assembly.hpp"

namespace wirewrap::netlist {

/// Whether a netlist is checked with all that it plugs into. On its own, the nets of other scopes
/// (bus.*, cable.*) are taken to be driven, loaded and pulled up elsewhere.
enum class Extent { whole_machine, one_netlist };

/// The loader's pin errors, and then each net's findings.
std::vector<Finding> check_rules(const Assembly& assembly, Extent extent);

} // namespace wirewrap::netlist
