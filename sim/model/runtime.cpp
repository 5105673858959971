#include "sim/model/runtime.hpp"

#include "sim/model/state.hpp"
#include "sim/part_events.hpp"
#include "sim/waivers.hpp"

namespace wirewrap::sim {

Runtime::Runtime(Part& part, const Pinout& pinout)
    : open_collectors(pinout.with_role(PinRole::open_collector)), owner(&part),
      port_states(pinout.ports().size(), {.sampling = &unsampled}) {
    port_at = port_states.data();
    intended = actual = {0, ~open_collectors};
    for (std::size_t index = 0; index < port_states.size(); ++index)
        checker.limits.push_back({.port = pinout.port(index)});
}

void Runtime::send(Pins outputs, Pins low, Delay delay) {
    if ((outputs & (via_scheduler | (intended.low ^ actual.low))) != 0) [[unlikely]] {
        return scheduler->drive(*this, outputs, low, delay);
    }
    intended.low ^= outputs;
    const Pins falling = outputs & low;
    if (falling != 0 && falling != outputs) return send_both(outputs, falling, delay);
    schedule(outputs, after(Time{falling != 0 ? delay.fall.count() : delay.rise.count()}));
}

void Runtime::send_one(Pins output, Pins low, const Delay& delay) {
    if ((output & (via_scheduler | (intended.low ^ actual.low))) != 0) [[unlikely]] {
        return scheduler->drive(*this, output, low, delay);
    }
    intended.low ^= output;
    schedule(output, after(Time{low != 0 ? delay.fall.count() : delay.rise.count()}));
}

// Out of line, so that send() has no registers to save.
[[gnu::noinline]] void Runtime::send_both(Pins outputs, Pins falling, Delay delay) {
    launch(outputs, falling, delay, [this](Pins pins, Time at) { schedule(pins, at); });
}

void Runtime::set_timer(Time time) {
    if (wheel == nullptr) {
        timer.time = time;
        if (scheduler != nullptr) scheduler->set_alarm(*this, time);
        return;
    }
    if (timer.time != never) wheel->remove(timer);
    timer.time = time;
    if (time != never) wheel->insert(timer);
}

Time Runtime::memory_span() const {
    const bool notes_slacks = slack_horizon != Time::zero() && !owner->is_combinational();
    return owner->longest_memory() + (notes_slacks ? slack_horizon : Time::zero());
}

[[gnu::flatten]] void Runtime::carry_whole_state(State& state) {
    const Time since = state.now() - state.forget_after(memory_span());
    // `off` is saved inverted, to keep it small: it is set for every pin that is not an output.
    Pins on = ~actual.off;
    Pins flying_low = actual.low ^ intended.low;
    Pins flying_off = actual.off ^ intended.off;
    state.values(input_levels, heard_falling, heard_on_one_edge, actual.low, on, flying_low,
                 flying_off);
    // Only the ports that changed lately are saved. `changed_before` matters only in the instant of
    // a change.
    Pins recent = 0;
    if (state.loading()) {
        actual.off = ~on;
        intended = {actual.low ^ flying_low, actual.off ^ flying_off};
        reroute();
        for (PortState& port : port_states) port.changed_at = long_ago;
    } else if (since < state.now()) {
        for (Pins bit = 1; const PortState& port : port_states)
            recent |= std::exchange(bit, bit << 1) * (port.changed_at >= since ? 1 : 0);
    }
    state.values(recent);
    for (; recent != 0; recent &= recent - 1)
        state.moments(port_states[std::countr_zero(recent)].changed_at);
    state.moments(unsampled.alert_until);
    if (state.loading()) present = long_ago;
    bool is_timing = timer.time != never;
    state.values(is_timing);
    if (is_timing) state.moments(timer.time);
    if (!is_timing) timer.time = never;
    if (is_timing && state.loading()) wheel->insert(timer);
    for (ClockInput* clock : clocks_in) clock->carry_state(state);
    owner->carry_state(state);
}

void Runtime::set_waivers(Waivers& waivers) {
    checker.waivers = &waivers;
    for (const Checker::PortLimits& limits : checker.limits) {
        if ((limits.port.mask & waivers.divided_ports()) != 0)
            port_at[limits.port.index].longest_width = every_change;
    }
}

[[gnu::flatten]] bool Runtime::attend_to(const PortState& state) {
    const Checker::PortLimits& limits = checker.limits[&state - port_at];
    if (state.longest_width == every_change) {
        checker.waivers->note_change(changed_pins & limits.port.mask, present);
    } else if (const Time width = present - state.changed_before; width < state.longest_width) {
        const bool was_high = ((input_levels ^ changed_pins) & limits.port.mask) != 0;
        require(Check::pulse_width, limits.port, width, limits.min_width[was_high ? 1 : 0]);
    }
    const Sampling& sampling = *state.sampling;
    return present < sampling.alert_until &&
           (sampling.clock == nullptr || sampling.clock->disturbed(limits));
}

/// The port's first change in this instant checked the hold time for its own pins only. The pins
/// that change now may have a different waiver.
[[gnu::noinline]] void Runtime::attend_again(const PortState& state) {
    const Checker::PortLimits& limits = checker.limits[&state - port_at];
    checker.waivers->note_change(changed_pins & limits.port.mask, present);
    if (state.sampling->clock != nullptr) state.sampling->clock->check_hold(limits);
}

[[gnu::noinline]] void Runtime::measure(Check kind, Port where, Time slack, Time limit,
                                        Checker::Result result) {
    checker.note(kind, where, slack, limit, result, input_levels ^ changed_pins, present,
                 slack_horizon);
}

std::vector<Checker::Finding> Runtime::all_findings() const {
    std::vector<Checker::Finding> all = checker.findings;
    for (const auto& part : stand_ins) {
        const std::vector<Checker::Finding>& more = part->runtime().checker.findings;
        all.insert(all.end(), more.begin(), more.end());
    }
    return all;
}

} // namespace wirewrap::sim
