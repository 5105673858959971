#include "analysis/probe/instruments.hpp"

#include <algorithm>

namespace wirewrap::analysis {
namespace {

enum LeadIndex { start_lead, stop_lead, clock_lead };

void widen(std::optional<PulseWidths>& widths, Time width) {
    if (!widths) widths = {width, width};
    widths->shortest = std::min(widths->shortest, width);
    widths->longest = std::max(widths->longest, width);
}

} // namespace

Instruments::Instruments(const netlist::Assembly& assembly, const std::vector<sim::NetId>& nets,
                         const std::optional<SignatureGate>& gate, Span span)
    : span_(span) {
    const sim::Circuit& circuit = assembly.circuit();
    for (const sim::NetId net : nets) asked_for_.push_back(channel_on(circuit.canonical(net)));
    if (!gate) return;
    for (const Lead& lead : {gate->start, gate->stop, gate->clock})
        leads_.push_back({channel_on(circuit.canonical(assembly.net(lead.signal))), lead.rising});
}

std::size_t Instruments::channel_on(sim::NetId net) {
    const std::size_t index = std::ranges::find(channels_, net, &Channel::net) - channels_.begin();
    if (index == channels_.size()) channels_.push_back({.net = net, .level_since = span_.from});
    return index;
}

void Instruments::connect(sim::Kernel& kernel) {
    if (connected_at_ != never) return;
    connected_at_ = kernel.now();
    for (std::size_t index = 0; index < channels_.size(); ++index) {
        Channel& channel = channels_[index];
        channel.level = kernel.level(channel.net);
        channel.high = high_to_ttl(channel.level);
        if (std::ranges::count(leads_, index, &ClippedLead::channel) == 0)
            channel.wave = kernel.steady_clock(channel.net);
        if (channel.wave == nullptr) kernel.watch(channel.net, *this, index);
    }
}

bool Instruments::Channel::change(sim::Level to, Time now, Span span) {
    const sim::Level before = std::exchange(level, to);
    const bool was_high = std::exchange(high, high_to_ttl(to));
    if (now <= span.from) return false;
    time_at[static_cast<std::size_t>(before)] += now - std::exchange(level_since, now);
    if (high == was_high) return false;
    count_edge(now);
    return true;
}

[[gnu::flatten]] void Instruments::changed(std::size_t tag, sim::Level level, Time now) {
    Channel& channel = channels_[tag];
    if (now > span_.to || !channel.change(level, now, span_)) return;
    if (!leads_.empty() && tag == leads_[clock_lead].channel &&
        channel.high == leads_[clock_lead].rising) {
        clock_signatures(now);
    }
}

void Instruments::Channel::count_edge(Time now) {
    if (edges++ != 0) widen(pulses[high ? 0 : 1], now - last_edge);
    last_edge = now;
    if (!high) return;
    if (rises++ == 0) {
        first_rise = now;
    } else {
        widen(periods, now - last_rise);
    }
    last_rise = now;
}

bool Instruments::sees_edge(ClippedLead& lead, Time now) const {
    const bool active = channels_[lead.channel].high_before(now) == lead.rising;
    return !std::exchange(lead.was_active, active) && active;
}

[[gnu::noinline]] void Instruments::clock_signatures(Time now) {
    const bool starts = sees_edge(leads_[start_lead], now);
    if (sees_edge(leads_[stop_lead], now) && gate_open_) {
        for (Channel& channel : channels_) {
            channel.unstable |= gates_ != 0 && channel.running != channel.shown;
            channel.shown = std::exchange(channel.running, {});
        }
        ++gates_;
        gate_open_ = false;
    }
    gate_open_ |= starts;
    if (!gate_open_) return;
    for (Channel& channel : channels_) channel.running.shift(channel.high_before(now));
}

/// A steady clock is timed between its edges, as by a reciprocal counter. Bursts are only counted.
double Instruments::Channel::frequency(Span span) const {
    if (periods) {
        const Time longest_gap =
            std::max({periods->longest, first_rise - span.from, span.to - last_rise});
        if (longest_gap < periods->shortest * 3 / 2)
            return static_cast<double>(rises - 1) / to_seconds(last_rise - first_rise);
    }
    return static_cast<double>(edges) / 2 / to_seconds(span.length());
}

[[gnu::flatten]] Reading Instruments::read(Channel channel) const {
    if (const sim::Wave* wave = channel.wave) {
        const std::int64_t first = wave->first_edge_from(connected_at_ + Time{1});
        std::array edges{wave->cursor_at(first), wave->cursor_at(first + 1)};
        for (std::size_t which = 0; edges[which].time <= span_.to; which ^= 1) {
            channel.change(channel.high ? sim::Level::low : sim::Level::high, edges[which].time,
                           span_);
            wave->step(edges[which]);
        }
    }
    const auto share = [&](sim::Level level) {
        const Time last = level == channel.level ? span_.to - channel.level_since : Time::zero();
        return to_seconds(channel.time_at[static_cast<std::size_t>(level)] + last) /
               to_seconds(span_.length());
    };
    Reading reading;
    if (channel.edges != 0) {
        const double undriven = share(sim::Level::floating);
        reading = {.level = Activity::active,
                   .frequency = channel.frequency(span_),
                   .duty = share(sim::Level::high) + undriven,
                   .undriven = undriven >= 0.001 ? std::optional(undriven) : std::nullopt,
                   .low = channel.pulses[0],
                   .high = channel.pulses[1]};
    } else if (channel.high) {
        reading.level = share(sim::Level::high) != 0 ? Activity::high : Activity::floating;
    } else {
        reading.level = share(sim::Level::low) != 0 ? Activity::low : Activity::contended;
    }
    if (leads_.empty()) return reading;
    reading.signature = channel.unstable ? std::string(unstable_signature) : channel.shown.text();
    if (gates_ == 0) reading.signature = no_gate;
    return reading;
}

std::vector<bool> Instruments::pulsing() const {
    std::vector<bool> all;
    all.reserve(asked_for_.size());
    for (const std::size_t channel : asked_for_)
        all.push_back(channels_[channel].pulses[0] && channels_[channel].pulses[1]);
    return all;
}

std::vector<Reading> Instruments::readings() const {
    std::vector<Reading> by_channel;
    by_channel.reserve(channels_.size());
    for (const Channel& channel : channels_) by_channel.push_back(read(channel));
    std::vector<Reading> all;
    all.reserve(asked_for_.size());
    for (const std::size_t channel : asked_for_) all.push_back(by_channel[channel]);
    return all;
}

} // namespace wirewrap::analysis
