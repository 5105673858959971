// The single faults that a board can have, and what each is sure to do without being simulated.
#pragma once

#include "analysis/probe/pins.hpp"
#include "analysis/probe/reading.hpp"

namespace wirewrap::analysis {

struct Fault {
    std::string part;
    std::string text; ///< as --fault takes it
    double odds;      ///< before any reading, against one fault of an input
};

/// Equivalent faults, such as each pin of one net stuck low.
struct Candidate {
    struct ForcedPin {
        std::size_t pin; ///< among the board's
        Activity level;
    };

    std::vector<Fault> faults;
    /// The fault to simulate, which may stand for several candidates. Empty if the healthy run will
    /// do.
    std::string run;
    /// Pins that it holds steady, whatever that run shows there.
    std::vector<ForcedPin> forced;
    /// The nets on which it first shows.
    std::vector<sim::NetId> nets;
    /// The output that it lifts off its net, among the board's pins.
    std::optional<std::size_t> lifted = {};
};

/// Each pin low, high and open, and each part dead. `lifelong` is what each pin shows from power-on
/// on a healthy board, since a fault that would never have changed a net needs no run.
std::vector<Candidate> list_candidates(const netlist::Assembly& assembly,
                                       const std::vector<ProbePin>& pins,
                                       const std::vector<Reading>& lifelong);

/// How a change spreads from net to net, taking any input of a part to move any of its outputs.
class SignalPaths {
public:
    static constexpr unsigned unreachable = ~0U;

    explicit SignalPaths(const netlist::Assembly& assembly);

    /// For each net, how far upstream it is of the `wrong` nets. A wrong net with no wrong input
    /// gets 0, so the boundary between right and wrong readings comes first.
    std::vector<unsigned> distances_to(const std::set<sim::NetId>& wrong) const;

private:
    std::vector<std::set<sim::NetId>> causes_; ///< by net
};

} // namespace wirewrap::analysis
