#include "sim/fast/activity.hpp"

#include "sim/model/state.hpp"

#include <algorithm>

namespace wirewrap::sim {
namespace {

/// A prime, so that snapshots do not keep step with a cycle of the circuit.
constexpr std::size_t instants_to_a_snapshot = 23;
constexpr int narrowest_data = 4;

} // namespace

void Activity::Votes::add(Origin origin) {
    ++all;
    for (auto& [known, count] : tallies) {
        if (known == origin) return static_cast<void>(++count);
    }
    tallies.emplace_back(origin, 1);
}

unsigned Activity::Votes::of(Origin origin) const {
    for (const auto& [known, count] : tallies) {
        if (known == origin) return count;
    }
    return 0;
}

Activity::Origin Activity::Votes::winner() const {
    const auto most = std::ranges::max_element(tallies, {}, &std::pair<Origin, unsigned>::second);
    return most == tallies.end() ? nullptr : most->first;
}

Activity::Activity(std::span<const Net> nets, std::span<const Piece> candidates,
                   std::vector<Clock> clocks)
    : uses(nets.size()), clocks_(std::move(clocks)), actors_(candidates.size()),
      inputs_(nets.size()), flipped_(nets.size()) {
    for (const Piece& piece : candidates) {
        std::vector<Pin>& pins = pins_of(*piece.part);
        for (std::size_t pin = 0; pin < pins.size(); ++pin) {
            if ((piece.pins >> pin & 1) != 0) pins[pin].actor = cells.size();
        }
        Cell& cell = cells.emplace_back(Cell{piece});
        for (const ClockInput* clock : piece.part->runtime().clocks_in) {
            if ((clock->pin() & piece.pins) != 0 && clock->followed() != nullptr)
                cell.followed.push_back(&clock_with(clock->followed()));
        }
        if (piece.part->section_of(0) == all_pins && !piece.part->is_combinational())
            cell.memories.resize(snapshots);
    }
    for (NetId id = 0; id < nets.size(); ++id) add_net(id, nets[id]);
    for (const Clock& clock : clocks_) {
        if (clock.is_alone) uses[clock.net].clock = &clock;
    }
}

std::vector<Activity::Pin>& Activity::pins_of(const Part& part) {
    std::vector<Pin>& pins = pins_[&part.runtime()];
    if (pins.empty()) {
        pins.assign(part.pinout().pins().size(), {no_net, actors_.size()});
        actors_.push_back({&part.runtime()});
    }
    return pins;
}

void Activity::add_net(NetId id, const Net& net) {
    if (net.rail || net.drivers.empty()) return;
    NetUse& use = uses[id];
    use.bus = id;
    for (const Terminal driver : net.drivers) {
        std::vector<Pin>& pins = pins_of(*driver.part);
        const Port port = driver.part->pinout().port(driver.spec().port);
        for (Pins rest = port.mask; rest != 0 && driver == net.drivers.front(); rest &= rest - 1)
            use.bus = std::min(use.bus, pins[std::countr_zero(rest)].net);
        use.is_wide |= std::popcount(port.mask) >= narrowest_data;
        Pin& pin = pins[driver.pin];
        pin.net = id;
        if (pin.actor >= cells.size()) continue;
        cells[pin.actor].outputs.push_back(id);
        if (net.drivers.size() == 1) use.driver = pin.actor;
    }
    for (const Terminal reader : net.readers) {
        const std::size_t actor = pins_of(*reader.part)[reader.pin].actor;
        Pins clocks = 0;
        for (const ClockInput* clock : reader.part->runtime().clocks_in) clocks |= clock->pin();
        if (actor < cells.size()) clocks &= cells[actor].piece.pins;
        inputs_[id].push_back({&reader.part->runtime(), reader.mask(), actor,
                               clocks == 0 || (clocks & reader.mask()) != 0});
        use.has_other_readers |= actor >= cells.size();
        if (actor >= cells.size() || std::ranges::count(use.readers, actor) != 0) continue;
        use.readers.push_back(actor);
        cells[actor].inputs.push_back(id);
    }
}

const Activity::Clock& Activity::clock_with(const Wave* wave) const {
    return *std::ranges::find(clocks_, wave, &Clock::wave);
}

bool Activity::before_instant(Engine& engine, const Event& first) {
    if (is_complete()) return false;
    first_ = std::min(first_, last_ = first.time);
    if (++instants_ % instants_to_a_snapshot == 0) take_snapshot(first.time);
    for (const Event* event = &first; event->time == first.time; event = event->next)
        note_event(*event);
    if (is_complete()) engine.wheel.shorten(first.time);
    return false;
}

void Activity::note_event(const Event& event) {
    ++events;
    const std::vector<Pin>& pins = pins_of(*event.part->owner);
    if (event.kind == Event::Kind::edge_in) {
        const ClockInput& clock = *static_cast<const ClockInput::EdgeEvent&>(event).clock;
        const std::size_t actor = pins[std::countr_zero(clock.pin())].actor;
        if (actor < cells.size()) ++cells[actor].ticks;
        react(actor, clock_with(clock.followed()).origin, event.time);
    } else if (event.kind == Event::Kind::edge_out) {
        const Origin origin = clock_with(&static_cast<const ClockSource&>(event).wave).origin;
        note_move(pins[std::countr_zero(event.pins)], origin, true, 1, event.time);
    } else if (event.kind == Event::Kind::alarm) {
        if (pins.empty()) return;
        const std::size_t actor = pins.front().actor;
        if (actor < cells.size()) ++cells[actor].ticks;
        react(actor, event.part, event.time);
    } else {
        const Pins flips = event.part->moves_of(event.pins).low;
        const double share = 1.0 / std::popcount(event.pins);
        for (Pins rest = event.pins; rest != 0; rest &= rest - 1) {
            const Pin& pin = pins[std::countr_zero(rest)];
            if (pin.actor < cells.size()) cells[pin.actor].moves += share;
            note_move(pin, actors_[pin.actor].origin, (flips & rest & -rest) != 0, share,
                      event.time);
        }
    }
}

void Activity::note_move(const Pin& pin, Origin origin, bool flips, double share, Time now) {
    if (pin.net == no_net) return;
    NetUse& use = uses[pin.net];
    if (use.changes.all == 0 && (pin.actor < cells.size() || !use.readers.empty()))
        moved_.push_back(pin.net);
    use.changes.add(origin);
    use.share += share;
    if (!flips) return;
    flipped_[pin.net] ^= 1;
    for (const Input& input : inputs_[pin.net]) {
        if (input.actor < cells.size() &&
            std::exchange(actors_[input.actor].delivered_at, now) != now)
            ++cells[input.actor].deliveries;
        if (input.part->hears(input.pin, ~input.part->input_levels))
            react(input.actor, origin, now, input.sets_time);
    }
}

void Activity::react(std::size_t actor, Origin origin, Time now, bool sets_time) {
    if (sets_time) actors_[actor].origin = origin;
    if (std::exchange(actors_[actor].reacted_at, now) == now) return;
    if (actor >= cells.size()) return;
    cells[actor].reactions.add(origin);
    if (!cells[actor].memories.empty() && std::ranges::count(stirred_, actor) == 0)
        stirred_.push_back(actor);
}

void Activity::take_snapshot(Time now) {
    for (const NetId id : moved_) {
        if (flipped_[id] != 0) uses[id].flipped_at.push_back(taken_);
    }
    std::array<char, State::most_bytes> bytes; // NOLINT: only what is saved is read
    for (const std::size_t index : stirred_) {
        Cell& cell = cells[index];
        State state = State::saving(now, bytes);
        cell.piece.part->carry_state(state);
        cell.memories[taken_] = std::hash<std::string_view>()({bytes.data(), state.end()}) | 1;
    }
    stirred_.clear();
    if (++taken_ == snapshots) sum_up();
}

void Activity::sum_up() {
    std::vector<NetId> data;
    for (NetId id = 0; id < uses.size(); ++id) {
        if (uses[id].is_wide && !uses[id].driver) data.push_back(id);
    }
    while (!data.empty()) {
        NetUse& use = uses[data.back()];
        data.pop_back();
        if (std::exchange(use.is_data, true) || use.changes.all == 0) continue;
        for (const std::size_t reader : use.readers) {
            if (!cells[reader].piece.part->is_combinational()) continue;
            std::ranges::copy_if(cells[reader].outputs, std::back_inserter(data),
                                 [&](NetId output) { return uses[output].is_wide; });
        }
    }
    for (Cell& cell : cells) {
        for (std::size_t at = 1; at < cell.memories.size(); ++at) {
            if (cell.memories[at] == 0) cell.memories[at] = cell.memories[at - 1];
        }
    }
}

} // namespace wirewrap::sim
