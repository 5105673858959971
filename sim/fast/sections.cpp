#include "sim/fast/sections.hpp"

#include "sim/fresh_context.hpp"
#include "sim/model/state.hpp"

#include <algorithm>

namespace wirewrap::sim {
namespace {

void copy_state(Runtime& from, Runtime& to, Pins pins, Time now) {
    to.slack_horizon = from.slack_horizon;
    for (std::size_t index = 0; index < from.clocks_in.size(); ++index)
        to.clocks_in[index]->imitate(*from.clocks_in[index]);
    std::array<char, State::most_bytes> bytes{};
    State saving = State::saving(now, bytes).forgetting_nothing();
    from.carry_whole_state(saving);
    State loading = State::loading(now, bytes.data()).forgetting_nothing();
    to.carry_whole_state(loading);
    for (std::size_t index = 0; index < from.clocks_in.size(); ++index)
        ((from.clocks_in[index]->pin() & pins) != 0 ? from : to).clocks_in[index]->stop_following();
}

void hand_over_moves(Runtime& from, Runtime& to, Pins pins) {
    for (OutputEvent& event : from.outputs) {
        if ((event.pins & pins) == 0) continue;
        from.wheel->remove(event);
        const Pins moving = std::exchange(event.pins, 0);
        to.schedule(moving & pins, event.time).indirect = all_pins;
        if ((moving & ~pins) != 0) from.schedule(moving & ~pins, event.time).indirect = all_pins;
    }
    from.arrive(pins);
    to.arrive(~pins);
}

/// Those on a steady clock's pin stay, since a ClockBreach adds to them.
void hand_over_findings(Runtime& original, Runtime& twin, Pins pins) {
    for (const ClockInput* clock : twin.clocks_in)
        pins &= clock->followed() != nullptr ? ~clock->pin() : all_pins;
    Checker& from = original.checker;
    Checker& to = twin.checker;
    to.waivers = from.waivers;
    const auto is_theirs = [&](const Checker::Finding& finding) {
        return (from.limits[finding.port].port.mask & pins) != 0;
    };
    std::ranges::copy_if(from.findings, std::back_inserter(to.findings), is_theirs);
    std::erase_if(from.findings, is_theirs);
}

} // namespace

std::vector<Piece> sections_of(const Piece& piece) {
    std::vector<Piece> sections;
    for (Pins rest = piece.pins; rest != 0; rest &= ~sections.back().pins)
        sections.push_back({piece.part, piece.part->section_of(std::countr_zero(rest)) & rest});
    return sections;
}

Piece split_off(Piece& piece, Pins pins, const Circuit& circuit, std::vector<Net>& nets,
                Engine& engine, Time now) {
    Runtime& own = piece.part->runtime();
    const Workshop workshop;
    Part& twin = *circuit.parts()[own.place_in_circuit]->runtime().stand_ins.emplace_back(
        piece.part->make_twin());
    twin.runtime().place_in_circuit = own.place_in_circuit;
    engine.add_part(twin.runtime());
    copy_state(own, twin.runtime(), pins, now);
    hand_over_moves(own, twin.runtime(), pins);
    hand_over_findings(own, twin.runtime(), pins);
    for (Pins rest = pins; rest != 0; rest &= rest - 1) {
        const Terminal old{piece.part, static_cast<std::size_t>(std::countr_zero(rest))};
        Net& net = nets[circuit.net_of(old)];
        std::ranges::replace(net.readers, old, Terminal{&twin, old.pin});
        std::ranges::replace(net.drivers, old, Terminal{&twin, old.pin});
    }
    own.keeps_times = false;
    piece.pins &= ~pins;
    return {&twin, pins};
}

} // namespace wirewrap::sim
