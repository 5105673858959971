// Which of a part's violations are expected, and why.
#pragma once

#include "sim/kernel.hpp"

#include <functional>

namespace wirewrap::sim {

/// It covers a violation only if all of its terms hold.
struct Waiver {
    struct Qualifier {
        NetId net;
        bool high; ///< just before the instant of the check
    };

    Check kind;
    Pins pins = all_pins;
    Time worst_slack = long_ago;
    std::vector<Qualifier> qualifiers = {};
    /// If there are any, one of these nets must have changed no more than `within` earlier.
    std::vector<NetId> after = {};
    Time within{};
    std::string reason = {};
};

/// The waivers of one part.
class Waivers final : private Watcher {
public:
    /// The share of a check's result that falls to one waiver, or to none.
    struct Share {
        const Waiver* waiver;
        Time slack;
    };

    Waivers(const Circuit& circuit, Part& part, std::vector<Waiver> waivers);

    /// Ports that have a waiver for only some of their pins.
    Pins divided_ports() const { return divided_ports_; }
    bool may_cover(Check kind, Pins pins) const;
    /// Whether the waivers depend only on the part's own state, as they must on an island.
    bool are_self_contained() const { return divided_ports_ == 0 && probes_.empty(); }
    void watch(Kernel& kernel);

    /// For contention or ringing: the waivers that cover these pins now, ignoring the slack.
    std::vector<const Waiver*> in_force(Check kind, Pins pins, Time now) const;
    /// Whether none of the nets in its `qualifiers` changed from `since` until `margin` before now.
    bool has_lasted(const Waiver& waiver, Time since, Time margin, Time now) const;
    /// A check is made on a whole port. This attributes it to the pins that caused it, and gives
    /// the least slack of the pins under each waiver. `inputs` are the part's levels just before
    /// this instant. The result is valid until the next call.
    std::span<const Share> share_out(Check kind, Port port, Time slack, Pins inputs, Time now);
    /// Call it for each change on a divided port.
    void note_change(Pins pins, Time now) {
        if (changes_[newest_].at == now) {
            changes_[newest_].pins |= pins;
        } else {
            changes_[newest_ = (newest_ + 1) % changes_.size()] = {now, pins};
        }
    }

    /// If it is set, it is called at the instant of each violation that no waiver covers.
    std::function<void(Check, Port)> on_unwaived;

private:
    struct Terms {
        Waiver waiver;
        Pins own_pins = 0; ///< qualifiers that the part reads for itself
        Pins own_levels = 0;
        std::vector<std::pair<std::size_t, bool>> qualifiers = {}; ///< the rest, by probe
        std::vector<std::size_t> after = {};
    };
    struct Probe {
        NetId net;
        bool high = false;
        std::array<Time, 3> changes{long_ago, long_ago, long_ago}; ///< the latest first

        /// The last two changes before this instant. Those within it come in no fixed order.
        std::span<const Time, 2> changes_before(Time now) const {
            return std::span<const Time, 2>(changes.data() + (changes[0] == now ? 1 : 0), 2);
        }
    };
    struct Change {
        Time at = long_ago;
        Pins pins = 0;
    };

    void add_qualifier(Terms& terms, Waiver::Qualifier qualifier, const Circuit& circuit,
                       Part& part);
    std::size_t probe_on(NetId net);
    void changed(std::size_t tag, Level level, Time now) override;
    bool holds(const Terms& terms, Pins inputs, Time now) const;
    const Waiver* find(Check kind, Pins pins, Time slack, Pins inputs, Time now) const;
    /// The last change of any of these pins, up to and including `latest`.
    Time last_change(Pins pins, Time latest) const;

    std::vector<Terms> terms_;
    std::vector<Probe> probes_;
    Pins divided_ports_ = 0;
    std::vector<Pins> groups_{all_pins}; ///< of pins that have the same waivers
    std::vector<Share> shares_;
    std::array<Change, 16> changes_{}; ///< a ring buffer, with one entry for each instant
    std::size_t newest_ = 0;
};

} // namespace wirewrap::sim
