#include "sim/fast/clock_breach.hpp"

#include "sim/fresh_context.hpp"
#include "sim/kernel.hpp"
#include "sim/waivers.hpp"

namespace wirewrap::sim {
namespace {

/// How much a pulse or a period can exceed the shortest, since each edge is rounded.
constexpr Time rounding{2};

const Pinout& no_pins() {
    static const Pinout pinout{{}, {}};
    return pinout;
}

Time shortest_of(const Wave& wave, Check kind, bool at_rise) {
    return kind == Check::period ? wave.shortest_period() : wave.shortest_pulse(!at_rise);
}

} // namespace

std::optional<std::vector<std::unique_ptr<ClockBreach>>> ClockBreach::of(Terminal pin,
                                                                         const Wave& wave) {
    const sim::Runtime& part = pin.part->runtime();
    const auto& widths = part.checker.limits[pin.spec().port].min_width;
    std::vector<Limit> limits{{Check::pulse_width, widths[0], true},
                              {Check::pulse_width, widths[1], false}};
    for (const ClockInput* clock : part.clocks_in) {
        if (clock->pin() == pin.mask())
            limits.push_back(
                {Check::period, clock->shortest_period(), clock->edge() == Edge::rising});
    }

    std::vector<std::unique_ptr<ClockBreach>> breaches;
    for (const Limit& limit : limits) {
        if (shortest_of(wave, limit.kind, limit.at_rise) >= limit.least) continue;
        const Waivers* waivers = part.checker.waivers;
        // A slack's path, and a waiver's terms, need the part's view of each edge.
        if (part.slack_horizon != Time::zero() ||
            (waivers != nullptr && waivers->may_cover(limit.kind, pin.mask())))
            return std::nullopt;
        const Workshop workshop;
        breaches.emplace_back(new ClockBreach(pin, wave, limit));
    }
    return breaches;
}

ClockBreach::ClockBreach(Terminal pin, const Wave& wave, Limit limit)
    : Part("breach", no_pins(), InputKind::ttl), checker_(pin.part->runtime().checker),
      port_(pin.part->pinout().port(pin.spec().port)), wave_(wave), limit_(limit),
      edges_spanned_(limit.kind == Check::period ? 2 : 1),
      worst_possible_(shortest_of(wave, limit.kind, limit.at_rise) - limit.least),
      next_edge_(edges_spanned_ + (wave.rises_at(edges_spanned_) == limit.at_rise ? 0 : 1)) {}

bool ClockBreach::must_note_each() const {
    return worst_ != worst_possible_ || worst_ + rounding >= Time::zero() ||
           Kernel::awaits(limit_.kind, &checker_);
}

void ClockBreach::react() {
    const Time slack = now() - wave_.edge(next_edge_ - edges_spanned_) - limit_.least;
    next_edge_ += 2;
    worst_ = std::min(worst_, slack);
    if (slack < Time::zero()) {
        checker_.note(limit_.kind, port_, slack, limit_.least, Checker::Result::measured, 0, now(),
                      Time::zero());
    }
    if (must_note_each()) wake_at(wave_.edge(next_edge_));
}

void ClockBreach::catch_up(Time now) {
    if (wave_.edge(next_edge_) <= now) {
        const std::int64_t next = wave_.first_edge_from(now + Time{1}, limit_.at_rise);
        checker_.finding_for(limit_.kind, port_.index, nullptr).tally.count +=
            (next - std::exchange(next_edge_, next)) / 2;
    }
    wake_at(must_note_each() ? wave_.edge(next_edge_) : never);
}

} // namespace wirewrap::sim
