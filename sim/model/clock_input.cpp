#include "sim/model/clock_input.hpp"

#include "sim/model/state.hpp"
#include "sim/part_events.hpp"

namespace wirewrap::sim {

ClockInput::ClockInput(Part& part, Port pin, Edge edge)
    : part_(part.runtime()), falling_(edge == Edge::falling ? pin.mask : 0),
      pin_(pin), edge_{{.part = &part_, .kind = Event::Kind::edge_in}, false, this} {
    part_.clocks_in.push_back(this);
}

void ClockInput::samples(Port pin, Time setup_low, Time setup_high, Time hold) {
    part_.port_at[pin.index].sampling = &sampling_;
    Checker::PortLimits& limits = part_.checker.limits[pin.index];
    limits.setup = {setup_low, setup_high};
    limits.hold = hold;
    longest_setup_ = std::max({longest_setup_, setup_low, setup_high});
    longest_hold_ = std::max(longest_hold_, hold);
    sampled_.push_back(&limits);
}

void ClockInput::recovers_from(Port control, Time recovery) {
    samples(control, recovery, Time::zero());
    part_.checker.limits[control.index].is_recovery = true;
}

void ClockInput::widen_checks(Time horizon) {
    for (Time* span : {&period_window_, &longest_setup_, &longest_hold_}) {
        *span += horizon;
    }
}

void ClockInput::check(Pins that_matter) {
    const Time now = part_.present;
    if (wave_ == nullptr) part_.require(Check::period, pin_, now - last_edge_, min_period_);
    if (now - sampling_.changed_at > longest_setup_) return;
    for (const Checker::PortLimits* input : sampled_) {
        const Port data = input->port;
        if ((data.mask & that_matter) == 0) continue;
        const PortState& state = part_.port_at[data.index];
        const Time steady_since = state.changed_at == now ? state.changed_before : state.changed_at;
        const Pins level = (part_.input_levels ^ part_.changed_pins) >> data.shift & 1;
        part_.require(input->is_recovery ? Check::recovery : Check::setup, data, now - steady_since,
                      input->setup[level]);
        if (state.changed_at == now) {
            part_.require(Check::hold, data, Time::zero(), input->hold);
        }
    }
}

bool ClockInput::can_follow(const Wave& wave) const {
    return !keeps_level_ && wave.shortest_period() >= longest_setup_;
}

bool ClockInput::always_meets(const Wave& wave, Delay inputs_change) const {
    const auto [soonest, latest] = std::minmax(inputs_change.rise, inputs_change.fall);
    const auto& min_width = part_.checker.limits[pin_.index].min_width;
    if (wave.shortest_pulse(false) < min_width[0] || wave.shortest_pulse(true) < min_width[1] ||
        wave.shortest_period() < min_period_)
        return false;
    // Not while measuring slacks, because paths must then include this part's own delay.
    return part_.slack_horizon == Time::zero() && can_follow(wave) && soonest > longest_hold_ &&
           wave.shortest_period() - latest > longest_setup_;
}

void ClockInput::follow(const Wave& wave) {
    wave_ = &wave;
    if (wave.has_whole_period()) whole_period_ = wave.shortest_period();
    period_window_ = Time::zero();
    find_edge(Time::zero());
    edge_.time = next_edge_.time;
    part_.wheel->insert(edge_);
}

void ClockInput::imitate(const ClockInput& other) {
    wave_ = other.wave_;
    whole_period_ = other.whole_period_;
    period_window_ = other.period_window_;
    longest_setup_ = other.longest_setup_;
    longest_hold_ = other.longest_hold_;
}

void ClockInput::stop_following() {
    if (edge_.time != never) part_.wheel->remove(edge_);
    edge_.time = never;
    wave_ = nullptr;
    sampling_.alert_until = long_ago;
}

void ClockInput::skip_to(Time from) {
    // A few additions cost less than a division.
    constexpr int most_steps = 8;
    if (from - next_edge_.time > most_steps * wave_->shortest_period()) return find_edge(from);
    while (next_edge_.time < from) {
        last_edge_ = next_edge_.time;
        wave_->step(next_edge_);
    }
    sampling_.alert_until = last_edge_ + longest_hold_;
}

void ClockInput::find_edge(Time from) {
    const std::int64_t number = wave_->first_edge_from(from, falling_ == 0);
    next_edge_ = wave_->cursor_at(number);
    last_edge_ = number >= 2 ? wave_->edge(number - 2) : long_ago;
    sampling_.alert_until = last_edge_ + longest_hold_;
}

[[gnu::flatten]] void ClockInput::carry_state(State& state) {
    bool rests = resting();
    state.values(rests, that_matter_);
    // A resting clock skips edges, but its phase is still part of the state.
    if (rests && !state.loading()) catch_up(state.now() + Time{1});
    state.moments(last_edge_, sampling_.changed_at, sampling_.alert_until);
    if (wave_ == nullptr) return;
    state.moments(next_edge_.time);
    state.values(next_edge_.fraction);
    if (rests) sampling_.alert_until = never;
    edge_.time = rests ? never : next_edge_.time;
    if (!rests && state.loading()) part_.wheel->insert(edge_);
}

void ClockInput::resume_after(Time now) {
    wake(now + Time{1});
}

} // namespace wirewrap::sim
