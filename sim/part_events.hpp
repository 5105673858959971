// How a transition reaches a part and leaves it. Both kernels share this; parts do not include it.
#pragma once

#include "sim/fast/timing_wheel.hpp"
#include "sim/model/clock_input.hpp"

#include <bit>

namespace wirewrap::sim {

/// Toggles pins of one port, and calls `wake` if the part has asked to hear of such a change.
inline void Part::sense(PortState& state, Pins toggled, Time now, auto wake) {
    if (now != now_) [[likely]] {
        changed_ = toggled;
        now_ = now;
    } else {
        changed_ |= toggled;
        if (state.changed_at == now) {
            inputs_ ^= toggled;
            if (state.longest_width == every_change) [[unlikely]]
                attend_again(state);
            if (hears(toggled, inputs_)) wake();
            return;
        }
    }
    note_change(state, toggled, now, wake);
}

/// As sense(), for the part's only change in this instant.
inline void Part::sense_alone(PortState& state, Pins toggled, Time now, auto wake) {
    changed_ = toggled;
    now_ = now;
    note_change(state, toggled, now, wake);
}

inline void Part::note_change(PortState& state, Pins toggled, Time now, auto wake) {
    const Pins levels = inputs_ ^= toggled;
    const Time last = state.changed_before = std::exchange(state.changed_at, now);
    state.sampling->changed_at = now;
    if (now < last + state.longest_width || now < state.sampling->alert_until) [[unlikely]] {
        if (attend_to(state) || hears(toggled, inputs_)) wake();
    } else if (hears(toggled, levels)) {
        wake();
    }
}

/// Brings a part to this instant, whether or not an input has changed in it.
inline void Part::enter(Time now) {
    if (std::exchange(now_, now) != now) changed_ = 0;
}

/// Calls `schedule` with each group of these outputs that moves at one time, and with that time.
/// There is at least one, and all are at rest and aimed elsewhere.
template <typename Schedule>
inline void Part::launch(Pins outputs, Pins falling, Delay delay, Schedule schedule) {
    if (falling != 0 && falling != outputs && delay.rise != delay.fall) [[unlikely]] {
        schedule(falling, after(delay.fall));
        return schedule(outputs ^ falling, after(delay.rise));
    }
    schedule(outputs, after(Time{falling != 0 ? delay.fall.count() : delay.rise.count()}));
}

inline OutputEvent& Part::schedule(Pins outputs, Time at) {
    OutputEvent& event = events_[std::countr_zero(outputs)];
    event.time = at;
    event.pins = outputs;
    wheel_->insert(event);
    return event;
}

/// Shows the part the next edge of a steady clock, which is at its present instant.
inline void ClockInput::strike() {
    part_.inputs_ = (part_.inputs_ | pin_.mask) ^ falling_;
    part_.changed_ |= pin_.mask;
    edge_.time = wave_->step(next_edge_);
}

/// Makes the next edge the first from that time on.
inline void ClockInput::catch_up(Time from) {
    if (from > next_edge_.time) {
        if (whole_period_ == Time::zero()) return find_edge(from);
        next_edge_.time += ((from - Time{1} - next_edge_.time) / whole_period_ + 1) * whole_period_;
        last_edge_ = next_edge_.time - whole_period_;
    }
    sampling_.alert_until = last_edge_ + longest_hold_;
}

/// Ends a rest. True if the first edge from that time on is at the part's present instant.
inline bool ClockInput::wake(Time from) {
    catch_up(from);
    edge_.time = next_edge_.time;
    if (edge_.struck) return false;
    const bool is_due = edge_.time == part_.now_;
    if (is_due) strike();
    part_.wheel_->insert(edge_);
    return is_due;
}

// This is here to be inlined into Part::attend_to().
inline bool ClockInput::disturbed(const Part::PortLimits& input) {
    const bool is_due = resting() && wake(part_.now_);
    check_hold(input);
    return is_due;
}

inline void ClockInput::check_hold(const Part::PortLimits& input) {
    if (part_.now_ < sampling_.alert_until && (input.port.mask & that_matter_) != 0) {
        part_.require(Check::hold, input.port, part_.now_ - last_edge_, input.hold);
    }
}

} // namespace wirewrap::sim
