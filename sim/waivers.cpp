#include "sim/waivers.hpp"

#include "sim/model/clock_input.hpp"

#include <algorithm>
#include <utility>

namespace wirewrap::sim {
namespace {

/// These checks measure how long an input has been steady. The rest are made as an input changes.
bool looks_back(Check kind) {
    return kind == Check::setup || kind == Check::recovery || kind == Check::access;
}

/// The circuit detects these on a part's outputs. The part detects the others, on its inputs.
bool is_found_outside(Check kind) {
    return kind == Check::contention || kind == Check::undefined;
}

/// Whether the part's copy of this input always matches a TTL probe on the net. It may not, since
/// the fast kernel can withhold a steady clock's edges from a clock pin or a clock buffer.
bool knows_level_of(Terminal input) {
    const std::vector<ClockInput*>& clocks = input.part->runtime().clocks_in;
    const auto is_its_pin = [&](const ClockInput* clock) { return clock->pin() == input.mask(); };
    return input.part->input_kind() == InputKind::ttl && !clocks.empty() &&
           std::ranges::none_of(clocks, is_its_pin);
}

} // namespace

Waivers::Waivers(const Circuit& circuit, Part& part, std::vector<Waiver> waivers) {
    const Pinout& pinout = part.pinout();
    for (Waiver& given : waivers) {
        Terms& terms = terms_.emplace_back(Terms{std::move(given)});
        const Waiver& waiver = terms.waiver;
        for (const Waiver::Qualifier qualifier : waiver.qualifiers)
            add_qualifier(terms, qualifier, circuit, part);
        for (const NetId net : waiver.after) terms.after.push_back(probe_on(net));
        for (const Pins group : std::exchange(groups_, {})) {
            for (const Pins half : {group & waiver.pins, group & ~waiver.pins}) {
                if (half != 0) groups_.push_back(half);
            }
        }
        for (std::size_t index = 0; index < pinout.ports().size(); ++index) {
            const Pins port = pinout.port(index).mask;
            const bool divides = (waiver.pins & port) != 0 && (waiver.pins & port) != port;
            if (divides && !is_found_outside(waiver.kind)) divided_ports_ |= port;
        }
    }
}

/// A net that the part reads for itself needs no probe, so the part may still be on an island.
void Waivers::add_qualifier(Terms& terms, Waiver::Qualifier qualifier, const Circuit& circuit,
                            Part& part) {
    const Waiver& waiver = terms.waiver;
    for (const Terminal reader : circuit.net(qualifier.net).readers) {
        if (reader.part == &part && knows_level_of(reader) &&
            (waiver.pins & ~part.section_of(reader.pin)) == 0 && !is_found_outside(waiver.kind)) {
            terms.own_pins |= reader.mask();
            if (qualifier.high) terms.own_levels |= reader.mask();
            return;
        }
    }
    terms.qualifiers.emplace_back(probe_on(qualifier.net), qualifier.high);
}

std::size_t Waivers::probe_on(NetId net) {
    const std::size_t index = std::ranges::find(probes_, net, &Probe::net) - probes_.begin();
    if (index == probes_.size()) probes_.push_back({net});
    return index;
}

void Waivers::watch(Kernel& kernel) {
    for (std::size_t index = 0; index < probes_.size(); ++index) {
        probes_[index].high = high_to_ttl(kernel.level(probes_[index].net));
        kernel.watch(probes_[index].net, *this, index);
    }
}

void Waivers::changed(std::size_t tag, Level level, Time now) {
    Probe& probe = probes_[tag];
    if (high_to_ttl(level) == probe.high) return;
    probe.high = !probe.high;
    probe.changes = {now, probe.changes[0], probe.changes[1]};
}

/// Changes in this very instant are left out, since they come in no fixed order.
bool Waivers::holds(const Terms& terms, Pins inputs, Time now) const {
    const auto is_at_level = [&](std::pair<std::size_t, bool> qualifier) {
        const Probe& probe = probes_[qualifier.first];
        return (probe.high != (probe.changes[0] == now)) == qualifier.second;
    };
    const auto just_changed = [&](std::size_t index) {
        return now - probes_[index].changes_before(now)[0] <= terms.waiver.within;
    };
    return (inputs & terms.own_pins) == terms.own_levels &&
           std::ranges::all_of(terms.qualifiers, is_at_level) &&
           (terms.after.empty() || std::ranges::any_of(terms.after, just_changed));
}

std::vector<const Waiver*> Waivers::in_force(Check kind, Pins pins, Time now) const {
    std::vector<const Waiver*> found;
    for (const Terms& terms : terms_) {
        if (terms.waiver.kind == kind && (pins & ~terms.waiver.pins) == 0 && holds(terms, 0, now))
            found.push_back(&terms.waiver);
    }
    return found;
}

bool Waivers::has_lasted(const Waiver& waiver, Time since, Time margin, Time now) const {
    const auto terms =
        std::ranges::find(terms_, &waiver, [](const Terms& each) { return &each.waiver; });
    return std::ranges::all_of(terms->qualifiers, [&](std::pair<std::size_t, bool> qualifier) {
        const auto changes = probes_[qualifier.first].changes_before(now);
        return changes[now - changes[0] <= margin ? 1 : 0] < since;
    });
}

bool Waivers::may_cover(Check kind, Pins pins) const {
    return std::ranges::any_of(terms_, [&](const Terms& terms) {
        return terms.waiver.kind == kind && (terms.waiver.pins & pins) != 0;
    });
}

const Waiver* Waivers::find(Check kind, Pins pins, Time slack, Pins inputs, Time now) const {
    for (const Terms& terms : terms_) {
        const Waiver& waiver = terms.waiver;
        if (waiver.kind == kind && (pins & ~waiver.pins) == 0 && slack >= waiver.worst_slack &&
            holds(terms, inputs, now))
            return &waiver;
    }
    return nullptr;
}

/// If the change is older than the history in `changes_`, returns the oldest time in the history.
Time Waivers::last_change(Pins pins, Time latest) const {
    Time at = long_ago;
    for (std::size_t age = 0; age < changes_.size(); ++age) {
        const Change& change = changes_[(newest_ - age) % changes_.size()];
        at = change.at;
        if (at <= latest && (change.pins & pins) != 0) break;
    }
    return at;
}

std::span<const Waivers::Share> Waivers::share_out(Check kind, Port port, Time slack, Pins inputs,
                                                   Time now) {
    shares_.clear();
    if ((port.mask & divided_ports_) == 0) {
        shares_.push_back({find(kind, port.mask, slack, inputs, now), slack});
        return shares_;
    }

    const Time cause = last_change(port.mask, looks_back(kind) ? now - Time{1} : now);
    for (const Pins group : groups_) {
        const Pins pins = group & port.mask;
        if (pins == 0) continue;
        // A pin that changed in this very instant may be the cause of any kind of violation.
        const Time earlier = std::max(cause - last_change(pins, now), Time::zero());
        if (!looks_back(kind) && earlier != Time::zero()) continue;
        const Time own = slack + earlier;
        const Waiver* waiver = find(kind, pins, own, inputs, now);
        const auto share = std::ranges::find(shares_, waiver, &Share::waiver);
        if (share == shares_.end()) {
            shares_.push_back({waiver, own});
        } else {
            share->slack = std::min(share->slack, own);
        }
    }
    return shares_;
}

} // namespace wirewrap::sim
