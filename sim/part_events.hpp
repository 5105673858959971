// How a transition reaches a part and leaves it. Both kernels share this; parts do not include it.
#pragma once

#include "sim/fast/timing_wheel.hpp"
#include "sim/model/clock_input.hpp"

#include <bit>

namespace wirewrap::sim {

/// Toggles pins of one port, and calls `wake` if the part has asked to hear of such a change.
inline void Runtime::sense(PortState& state, Pins toggled, Time now, auto wake) {
    if (now != present) [[likely]] {
        changed_pins = toggled;
        present = now;
    } else {
        changed_pins |= toggled;
        if (state.changed_at == now) {
            input_levels ^= toggled;
            if (state.longest_width == every_change) [[unlikely]]
                attend_again(state);
            if (hears(toggled, input_levels)) wake();
            return;
        }
    }
    note_change(state, toggled, now, wake);
}

/// As sense(), for the part's only change in this instant.
inline void Runtime::sense_alone(PortState& state, Pins toggled, Time now, auto wake) {
    changed_pins = toggled;
    present = now;
    note_change(state, toggled, now, wake);
}

inline void Runtime::note_change(PortState& state, Pins toggled, Time now, auto wake) {
    const Pins levels = input_levels ^= toggled;
    const Time last = state.changed_before = std::exchange(state.changed_at, now);
    state.sampling->changed_at = now;
    if (now < last + state.longest_width || now < state.sampling->alert_until) [[unlikely]] {
        if (attend_to(state) || hears(toggled, input_levels)) wake();
    } else if (hears(toggled, levels)) {
        wake();
    }
}

/// Brings a part to this instant, whether or not an input has changed in it.
inline void Runtime::enter(Time now) {
    if (std::exchange(present, now) != now) changed_pins = 0;
}

/// Calls `schedule` with each group of these outputs that changes at one time, and with that time.
/// There must be at least one output, each with a new intended level and no event pending.
template <typename Schedule>
inline void Runtime::launch(Pins outputs, Pins falling, Delay delay, Schedule schedule) {
    if (falling != 0 && falling != outputs && delay.rise != delay.fall) [[unlikely]] {
        schedule(falling, after(delay.fall));
        return schedule(outputs ^ falling, after(delay.rise));
    }
    schedule(outputs, after(Time{falling != 0 ? delay.fall.count() : delay.rise.count()}));
}

inline OutputEvent& Runtime::schedule(Pins outputs, Time at) {
    OutputEvent& event = output_events[std::countr_zero(outputs)];
    event.time = at;
    event.pins = outputs;
    wheel->insert(event);
    return event;
}

/// Keeps a rest, or else the edge's place on the wheel.
inline void ClockInput::change_next_edge(auto change) {
    const bool rests = resting();
    if (!rests) part_.wheel->remove(edge_);
    change();
    if (rests) return static_cast<void>(sampling_.alert_until = never);
    edge_.time = next_edge_.time;
    part_.wheel->insert(edge_);
}

/// Shows the part the next edge of a steady clock, which is at its present instant.
inline void ClockInput::strike() {
    part_.input_levels = (part_.input_levels | pin_.mask) ^ falling_;
    part_.changed_pins |= pin_.mask;
    edge_.time = wave_->step(next_edge_);
}

/// Skips to the first edge at or after `from`.
inline void ClockInput::catch_up(Time from) {
    if (from > next_edge_.time) {
        if (whole_period_ == Time::zero()) return skip_to(from);
        next_edge_.time += whole_period_;
        if (from > next_edge_.time)
            next_edge_.time +=
                ((from - Time{1} - next_edge_.time) / whole_period_ + 1) * whole_period_;
        last_edge_ = next_edge_.time - whole_period_;
    }
    sampling_.alert_until = last_edge_ + longest_hold_;
}

/// Ends a rest. True if the first edge from that time on is at the part's present instant.
inline bool ClockInput::wake(Time from) {
    catch_up(from);
    edge_.time = next_edge_.time;
    if (edge_.struck) return false;
    const bool is_due = edge_.time == part_.present;
    if (is_due) strike();
    part_.wheel->insert(edge_);
    return is_due;
}

// This is here to be inlined into Runtime::attend_to().
inline bool ClockInput::disturbed(const Checker::PortLimits& input) {
    const bool is_due = resting() && wake(part_.present);
    check_hold(input);
    return is_due;
}

inline void ClockInput::check_hold(const Checker::PortLimits& input) {
    if (part_.present < sampling_.alert_until && (input.port.mask & that_matter_) != 0) {
        part_.require(Check::hold, input.port, part_.present - last_edge_, input.hold);
    }
}

} // namespace wirewrap::sim
