// Contention: which outputs fought over which net, and for how long.
#pragma once

#include "sim/net.hpp"

#include <map>

namespace wirewrap::sim {

/// Drivers may overlap for this long while one hands a bus to another. It covers the slowest
/// turn-off of a TTL three-state output against an instant turn-on.
inline constexpr Time hand_over = 40ns;

class Fights {
public:
    /// The wiring must be final.
    explicit Fights(const std::vector<Net>& nets) : nets_(nets), under_way_(nets.size()) {}

    /// Call it whenever a driver of a contended net has changed. `running` lists the net's drivers
    /// in order, with any gang, twin or shadow in place of its part.
    void note(NetId net, std::span<const Terminal> running, Time now);
    /// The net is not contended.
    void end(NetId net, Time now) {
        if (now - under_way_[net].since > hand_over) count(net, now);
        under_way_[net].since = never;
    }

    /// One for each net and set of drivers. A fight that is still going on counts up to `now`.
    std::vector<Violation> violations(Time now) const;

private:
    struct Fighter {
        std::size_t driver;
        Time joined;
        std::vector<const Waiver*> waivers; ///< that were in force then
    };
    struct Kind {
        NetId net;
        std::vector<std::size_t> drivers;
        std::string waiver;

        auto operator<=>(const Kind&) const = default;
    };
    using Tallies = std::map<Kind, Tally>;
    struct Fight {
        Time since = never;
        std::vector<Fighter> fighters;
        bool has_unwaived_pair = false; ///< two drivers with no waiver are in conflict
        /// The last to be counted on this net. A miswired bus has the same fight in every cycle.
        /// Gain in CPU time: 1.4 times on the LEO-80 with a blank ROM.
        Tallies::value_type* last = nullptr;

        Time slack(Time now) const { return hand_over - (now - since); }
        bool is_between(std::span<const std::size_t> drivers) const;
    };

    /// The reason why the fight is expected; empty if it is not.
    std::string_view waiver_of(NetId net, Time now) const;
    Kind kind_of(NetId net, std::string_view waiver) const;
    void count(NetId net, Time now);

    const std::vector<Net>& nets_;
    std::vector<Fight> under_way_; ///< by net
    Tallies tallies_;
};

} // namespace wirewrap::sim
