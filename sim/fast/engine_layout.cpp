// How an engine lays parts and nets out, and what may be asked of them between runs.
#include "sim/fast/engine.hpp"

#include <algorithm>

namespace wirewrap::sim {
namespace {

bool are_apart(const Reader* first) {
    for (const Reader* reader = first; reader->part != nullptr; ++reader) {
        if (std::ranges::count(first, reader, reader->part, &Reader::part) != 0) return false;
    }
    return true;
}

} // namespace

// Defined away from engine.cpp, or the compiler would speculatively devirtualize the hot loop's
// react() calls to this one.
void Engine::EndOfQueue::react() {}

void Engine::add_part(Runtime& part) {
    const OutputEvent idle{{.pins = 0, .part = &part, .kind = Event::Kind::outputs}};
    part.outputs.assign(part.owner->pinout().pins().size(), idle);
    part.output_events = part.outputs.data();
    part.wheel = &wheel;
    part.use(this, false);
    if (part.timer.time != never) wheel.insert(part.timer);
}

void Engine::take_part(Runtime& part) {
    const auto take_event = [&](Event& event) {
        part.wheel->remove(event);
        wheel.insert(event);
    };
    for (OutputEvent& output : part.outputs) {
        if (output.pins != 0) take_event(output);
    }
    if (part.timer.time != never) take_event(part.timer);
    for (ClockInput* clock : part.clocks_in) {
        if (clock->edge_.time != never) take_event(clock->edge_);
    }
    part.wheel = &wheel;
    part.use(this, false);
}

void Engine::nudge(Runtime& part, Time at) {
    Event& nudge = nudges_[&part];
    if (nudge.time != never) return;
    nudge.part = &part;
    last_nudge_ = nudge.time = at;
    wheel.insert(nudge);
}

void Engine::forget_nets() {
    for (const Wires& wires : wires_) {
        for (const Driver& driver : wires.drivers) {
            for (Pins rest = driver.pins; rest != 0; rest &= rest - 1) {
                OutputEvent& output = driver.part->output_events[std::countr_zero(rest)];
                output.indirect = all_pins;
                output.readers_apart = false;
                output.driver = nullptr;
            }
        }
    }
    wires_.clear();
    readers_.clear();
    shuffles_.clear();
    places_.clear();
}

void Engine::add_nets(std::span<const Net> nets) {
    const std::vector<Bundle> bundles = bundle_nets(nets);
    std::size_t most_readers = 0;
    for (const Bundle& bundle : bundles) {
        most_readers += bundle.readers.size() + 1 + bundle.nets.size();
        for (const Tap& tap : bundle.readers) most_readers += std::popcount(tap.pins);
    }
    // Readers and wires point to each other, so these vectors must never reallocate.
    readers_.reserve(most_readers);
    wires_.reserve(bundles.size());
    places_.resize(nets.size());
    for (const Bundle& bundle : bundles) add_wires(bundle);

    const auto reads_low = [](Terminal reader) {
        return reader.part->input_kind() == InputKind::mos &&
               (reader.part->runtime().input_levels & reader.mask()) == 0;
    };
    for (NetId net = 0; net < nets.size(); ++net) {
        const auto& [wires, bit] = places_[net];
        if (wires != nullptr && std::ranges::any_of(nets[net].readers, reads_low))
            wires->low_to_mos |= bit & wires->levels.floating;
    }
}

void Engine::add_wires(const Bundle& bundle) {
    Wires& wires = wires_.emplace_back();
    wires.readers = add_readers(bundle, bundle.bits);
    wires.bits = bundle.bits;
    wires.pulled_up = bundle.pulled_up;
    wires.pulled_down = bundle.pulled_down;
    wires.is_shared = bundle.is_shared;
    wires.is_one_net = bundle.nets.size() == 1;
    wires.nets = bundle.nets;
    for (const Tap& tap : bundle.drivers) {
        wires.drivers.push_back(
            {&wires, wires.readers, &tap.part->runtime(), tap.pins, tap.rotation});
    }
    wires.direct = wires.two_level = two_level_bits(wires);

    for (Driver& driver : wires.drivers) {
        for (Pins rest = driver.pins; rest != 0; rest &= rest - 1) {
            OutputEvent& output = driver.part->output_events[std::countr_zero(rest)];
            output.indirect = output.pins != 0 ? all_pins : ~wires.direct;
            output.driver = &driver;
            if (bundle.is_shared) continue;
            output.readers = add_readers(bundle, rest & -rest);
            output.readers_apart = are_apart(output.readers);
        }
        wires.activate(driver);
    }
    for (Pins rest = wires.bits; rest != 0; rest &= rest - 1) {
        places_[wires.net_at(rest & -rest)] = {&wires, rest & -rest};
    }
    wires.levels = gather(wires);
}

const Reader* Engine::add_readers(const Bundle& bundle, Pins bits) {
    std::vector<Tap> taps = bundle.readers;
    for (Tap& tap : taps) tap.pins &= std::rotl(bits, tap.rotation);
    std::erase_if(taps, [](const Tap& tap) { return tap.pins == 0; });

    const std::size_t first = readers_.size();
    for (std::span rest = taps; !rest.empty();) {
        const Tap lead = rest.front();
        const auto others = std::ranges::stable_partition(
            rest, [&](const Tap& tap) { return tap.part == lead.part && tap.port == lead.port; });
        const std::span<const Tap> of_port(rest.begin(), others.begin());
        rest = others;
        if (of_port.size() > 1 && add_shuffled_reader(of_port)) continue;
        for (const Tap& tap : of_port) readers_.push_back(reader_of(tap));
    }
    readers_.emplace_back();
    return &readers_[first];
}

/// Merges a port's taps into one reader with a look-up table, if their bundle bits span at most a
/// byte and so do their pins.
/// Gain: 1.05 times on the Disk II, whose data bus is reversed.
bool Engine::add_shuffled_reader(std::span<const Tap> taps) {
    Pins bits = 0;
    Pins pins = 0;
    for (const Tap& tap : taps) {
        bits |= std::rotr(tap.pins, tap.rotation);
        pins |= tap.pins;
    }
    const int from = std::countr_zero(bits);
    const int to = std::countr_zero(pins);
    if (bits >> from > 0xFF || pins >> to > 0xFF || shuffles_.size() == 0xFFFF) return false;

    auto& table = shuffles_.emplace_back();
    for (Pins byte = 0; byte < table.size(); ++byte) {
        for (const Tap& tap : taps)
            table[byte] |= (std::rotl(byte << from, tap.rotation) & tap.pins) >> to;
    }
    Reader& reader = readers_.emplace_back(reader_of(taps.front()));
    reader.pins = pins;
    reader.rotation = to;
    reader.from = from;
    reader.shuffle = shuffles_.size();
    return true;
}

Reader Engine::reader_of(const Tap& tap) {
    return {&tap.part->runtime(), &tap.part->runtime().port_at[tap.port], tap.pins, tap.rotation,
            tap.part->input_kind() == InputKind::mos};
}

Pins Engine::two_level_bits(const Wires& wires) {
    if (wires.is_shared) return 0;
    const Pins go_high = wires.pulled_up | ~wires.drivers.front().part->open_collectors;
    return wires.bits & go_high;
}

Level Engine::level(NetId net) const {
    const auto& [wires, bit] = places_[net];
    if (wires->is_shared) return wires->levels.at(bit);
    return levels_alone(*wires, *wires->drivers.front().part).at(bit);
}

void Engine::set_watcher(NetId net, Seat seat) {
    const auto& [wires, bit] = places_[net];
    if (wires == nullptr) return;
    wires->seats.resize(std::bit_width(wires->bits));
    wires->seats[std::countr_zero(bit)] = seat;
    wires->watched = (wires->watched & ~bit) | (seat.watcher == nullptr ? 0 : bit);
    wires->direct = wires->two_level & ~wires->watched;
    if (wires->is_shared) return;
    for (Pins rest = wires->bits; rest != 0; rest &= rest - 1) {
        OutputEvent& output = wires->drivers.front().part->output_events[std::countr_zero(rest)];
        // A pending event keeps its `indirect` bits, since it may be more than a plain toggle.
        output.indirect = (output.pins != 0 ? output.indirect : 0) | ~wires->direct;
    }
}

} // namespace wirewrap::sim
