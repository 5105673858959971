// An edge-triggered input, with the set-up, hold and period checks that belong to it.
//
// When the pin is on a steady clock, the fast kernel computes its edges on demand and delivers only
// those that the part wants. So a part asks tick(), and does not read the level of the pin unless
// it has called keep_level().
#pragma once

#include "sim/model/part.hpp"

#include <utility>

namespace wirewrap::sim {

enum class Edge { rising, falling };

class ClockInput {
public:
    ClockInput(Part& part, Port pin, Edge edge = Edge::rising);
    ClockInput(const ClockInput&) = delete;
    ClockInput& operator=(const ClockInput&) = delete;

    void require_period(Time shortest) { min_period_ = period_window_ = shortest; }
    /// Declares an input that is sampled at the edge. An input belongs to one clock.
    void samples(Port data, Time setup, Time hold) { samples(data, setup, setup, hold); }
    void samples(Port pin, Time setup_low, Time setup_high, Time hold);
    /// Declares a clear or preset, which must be released this long before an edge.
    void recovers_from(Port control, Time recovery);

    /// The part also reads the pin's level, so every edge must be delivered.
    void keep_level() { keeps_level_ = true; }

    Pins pin() const { return pin_.mask; }
    Edge edge() const { return falling_ != 0 ? Edge::falling : Edge::rising; }
    Time shortest_period() const { return min_period_; }

    /// Whether the edge is at this instant. If so, checks the inputs that matter to it.
    bool tick(Pins that_matter = all_pins) {
        if ((part_.changed_pins & (part_.input_levels ^ falling_) & pin_.mask) == 0) return false;
        const Time now = part_.present;
        if (now < last_edge_ + period_window_ || now - sampling_.changed_at <= longest_setup_)
            check(that_matter);
        last_edge_ = now;
        sampling_.alert_until = now + longest_hold_;
        that_matter_ = that_matter;
        return true;
    }

    /// A hint, given after a tick: more edges would change nothing until a declared input changes
    /// or resume() is called.
    void rest() {
        if (edge_.struck && sampling_.changed_at != part_.present)
            edge_.time = sampling_.alert_until = never;
    }
    /// Ends a rest, from the first edge after this instant.
    void resume() {
        if (resting()) resume_after(part_.present);
    }

    /// For pass_clock(): whether every check passes on this wave, if the declared inputs change
    /// only at `inputs_change` after each edge.
    bool always_meets(const Wave& wave, Delay inputs_change) const;

    // For the fast kernel.

    /// The steady clock whose edges it computes for itself, if any.
    const Wave* followed() const { return wave_; }
    /// For a twin: takes the other's clock and the reach of its checks.
    void imitate(const ClockInput& other);
    void stop_following();

private:
    friend class Activity;
    friend class Circuit;
    friend class Drift;
    friend class Engine;
    friend class FastKernel;
    friend class HintChecker;
    friend struct Runtime;

    /// The next edge of a steady clock that the part wants. Once delivered (`struck`) it stays off
    /// the wheel until the part has reacted, so that rest() can cancel the following edge.
    struct EdgeEvent : Event {
        bool struck = false;
        ClockInput* clock = nullptr;
    };

    bool resting() const { return sampling_.alert_until == never; }
    /// Makes the checks also note passes with less slack than this.
    void widen_checks(Time horizon);
    /// Whether edges of this wave may go unseen, but for its own pulses and period.
    bool can_follow(const Wave& wave) const;
    void follow(const Wave& wave);
    void skip_to(Time from);
    void find_edge(Time from);
    void check(Pins that_matter);
    void resume_after(Time now);
    void carry_state(State& state);

    // sim/part_events.hpp has these inline.
    void change_next_edge(auto change);
    void strike();
    void catch_up(Time from);
    bool wake(Time from);
    /// A declared input changed within the hold time or during a rest. True if an edge is due now.
    bool disturbed(const Checker::PortLimits& input);
    void check_hold(const Checker::PortLimits& input);

    Runtime& part_;
    Pins falling_; ///< the pin's mask if the active edge is the falling one, else 0
    Port pin_;
    Time last_edge_ = long_ago;
    Time period_window_{}; ///< a period shorter than this is checked
    Time longest_setup_{};
    Time longest_hold_{};
    Sampling sampling_{.clock = this};
    Pins that_matter_ = 0;

    const Wave* wave_ = nullptr;
    Wave::Cursor next_edge_{};
    Time whole_period_{}; ///< of the wave, or zero if that is no whole number of picoseconds
    EdgeEvent edge_;

    Time min_period_{};
    bool keeps_level_ = false;
    std::vector<const Checker::PortLimits*> sampled_;
};

} // namespace wirewrap::sim
