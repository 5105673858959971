#include "sim/model/part.hpp"

#include "sim/model/state.hpp"
#include "sim/part_events.hpp"
#include "sim/waivers.hpp"

#include <sysc/kernel/sc_module_name.h>
#include <sysc/kernel/sc_simcontext.h>

#include <algorithm>
#include <cctype>

namespace wirewrap::sim {
namespace {

/// SystemC wants names that are unique and have no dots or spaces.
std::string module_name(std::string designator) {
    for (char& c : designator) {
        if (std::isalnum(static_cast<unsigned char>(c)) == 0) c = '_';
    }
    return sc_core::sc_gen_unique_name(("part_" + designator).c_str(), true);
}

} // namespace

Part::Part(std::string designator, const Pinout& pinout, InputKind input_kind)
    : sc_module(sc_core::sc_module_name(module_name(designator).c_str())),
      open_collectors_(pinout.with_role(PinRole::open_collector)),
      port_states_(pinout.ports().size()), limits_(pinout.ports().size()),
      designator_(std::move(designator)), pinout_(pinout), input_kind_(input_kind) {
    ports_ = port_states_.data();
    intended_ = outputs_ = {0, ~open_collectors_};
    for (std::size_t index = 0; index < limits_.size(); ++index) {
        limits_[index].port = pinout.port(index);
        ports_[index].sampling = &unsampled_;
    }
}

void Part::send(Pins outputs, Pins low, Delay delay) {
    if ((outputs & (via_scheduler_ | (intended_.low ^ outputs_.low))) != 0) [[unlikely]] {
        return scheduler_->drive(*this, outputs, low, delay);
    }
    intended_.low ^= outputs;
    const Pins falling = outputs & low;
    if (falling != 0 && falling != outputs) return send_both(outputs, falling, delay);
    schedule(outputs, after(Time{falling != 0 ? delay.fall.count() : delay.rise.count()}));
}

void Part::send_one(Pins output, Pins low, const Delay& delay) {
    if ((output & (via_scheduler_ | (intended_.low ^ outputs_.low))) != 0) [[unlikely]] {
        return scheduler_->drive(*this, output, low, delay);
    }
    intended_.low ^= output;
    schedule(output, after(Time{low != 0 ? delay.fall.count() : delay.rise.count()}));
}

// Out of line, so that send() has no registers to save.
[[gnu::noinline]] void Part::send_both(Pins outputs, Pins falling, Delay delay) {
    launch(outputs, falling, delay, [this](Pins pins, Time at) { schedule(pins, at); });
}

void Part::set_timer(Time time) {
    if (wheel_ == nullptr) {
        timer_.time = time;
        if (scheduler_ != nullptr) scheduler_->set_alarm(*this, time);
        return;
    }
    if (timer_.time != never) wheel_->remove(timer_);
    timer_.time = time;
    if (time != never) wheel_->insert(timer_);
}

[[gnu::flatten]] void Part::carry_whole_state(State& state) {
    state.forget_after(longest_memory());
    state.values(inputs_, on_fall_, on_one_edge_, outputs_.low, intended_.low);
    // Most of these bits are set, for pins that are no outputs.
    for (Pins* off : {&outputs_.off, &intended_.off}) {
        Pins on = ~*off;
        state.values(on);
        *off = ~on;
    }
    reroute();
    // The time before the last matters only in the instant of a change.
    for (PortState& port : port_states_) state.moments(port.changed_at);
    state.moments(unsampled_.alert_until);
    if (state.loading()) now_ = long_ago;
    for (ClockInput* clock : clocks_in_) clock->carry_state(state);
    carry_state(state);
}

bool Part::is_combinational() {
    std::array<char, State::most_bytes> bytes; // NOLINT: only its length is read
    State state = State::saving(Time::zero(), bytes.data());
    return clocks_in_.empty() && carry_state(state) && state.end() == bytes.data();
}

bool Part::knows_level_of(Pins input) const {
    const auto is_its_pin = [&](const ClockInput* clock) { return clock->pin() == input; };
    return input_kind_ == InputKind::ttl && !clocks_in_.empty() &&
           std::ranges::none_of(clocks_in_, is_its_pin);
}

void Part::set_waivers(Waivers& waivers) {
    waivers_ = &waivers;
    for (const PortLimits& limits : limits_) {
        if ((limits.port.mask & waivers.divided_ports()) != 0)
            ports_[limits.port.index].longest_width = every_change;
    }
}

void Part::require_width(Port pin, Time low, Time high) {
    limits_[pin.index].min_width = {low, high};
    ports_[pin.index].longest_width = std::max(low, high);
}

[[gnu::flatten]] bool Part::attend_to(const PortState& state) {
    const PortLimits& limits = limits_[&state - ports_];
    if (state.longest_width == every_change) {
        waivers_->note_change(changed_ & limits.port.mask, now_);
    } else if (const Time width = now_ - state.changed_before; width < state.longest_width) {
        require(Check::pulse_width, limits.port, width, limits.min_width[before(limits.port)]);
    }
    const Sampling& sampling = *state.sampling;
    return now_ < sampling.alert_until &&
           (sampling.clock == nullptr || sampling.clock->disturbed(limits));
}

/// The first change made the hold check for its own pins. The others may have another waiver.
[[gnu::noinline]] void Part::attend_again(const PortState& state) {
    const PortLimits& limits = limits_[&state - ports_];
    waivers_->note_change(changed_ & limits.port.mask, now_);
    if (state.sampling->clock != nullptr) state.sampling->clock->check_hold(limits);
}

std::vector<Part::Finding> Part::findings() const {
    std::vector<Finding> all = findings_;
    if (gang_ != nullptr) all.insert(all.end(), gang_->findings_.begin(), gang_->findings_.end());
    for (const auto& twin : twins_)
        all.insert(all.end(), twin->findings_.begin(), twin->findings_.end());
    return all;
}

Part::Finding& Part::finding_for(Check kind, std::uint8_t port, const Waiver* waiver) {
    const auto found = std::ranges::find_if(findings_, [&](const Finding& each) {
        return each.kind == kind && each.port == port && each.waiver == waiver;
    });
    return found != findings_.end() ? *found : findings_.emplace_back(Finding{kind, port, waiver});
}

void Part::add_finding(const Finding& later) {
    Finding& finding = finding_for(later.kind, later.port, later.waiver);
    if (later.tally.count != 0) {
        finding.tally.add(later.tally.first, later.tally.worst_slack);
        finding.tally.count += later.tally.count - 1;
    }
    if (later.least_slack < finding.least_slack) {
        finding.least_slack = later.least_slack;
        finding.least_at = later.least_at;
    }
    finding.gauged |= later.gauged;
}

void Part::note(Finding& finding, Time slack, Result result) {
    if (slack < finding.least_slack) {
        finding.least_slack = slack;
        finding.least_at = now_;
    }
    finding.gauged |= result == Result::gauged;
    if (slack < Time::zero() || result == Result::violated) finding.tally.add(now_, slack);
}

[[gnu::noinline]] void Part::measure(Check kind, Port where, Time slack, Result result) {
    if (waivers_ == nullptr) return note(finding_for(kind, where.index, nullptr), slack, result);

    const bool is_divided = (where.mask & waivers_->divided_ports()) != 0;
    for (const auto [waiver, own] :
         waivers_->share_out(kind, where, slack, levels_before(), now_)) {
        if (own != slack && own >= slack_horizon_) continue;
        Finding& finding = finding_for(kind, where.index, waiver);
        note(finding, own, own == slack ? result : Result::measured);
        // The pins of a port may come one by one, and each instant counts once.
        if (is_divided && own < Time::zero() && std::exchange(finding.counted_at, now_) == now_)
            --finding.tally.count;
    }
}

void Part::report(Check kind, Port where, Time slack) {
    measure(kind, where, slack, Result::violated);
}

void Part::gauge(Check kind, Port where, Time actual, Time limit) {
    measure(kind, where, actual - limit, Result::gauged);
}

} // namespace wirewrap::sim
