#include "sim/fast/sections.hpp"

#include "sim/fast/island.hpp"
#include "sim/model/state.hpp"

#include <algorithm>

namespace wirewrap::sim {
namespace {

Part& add_twin(Part& part) {
    Part& twin = *part.runtime().stand_ins.emplace_back(part.make_twin());
    twin.runtime().place_in_circuit = part.runtime().place_in_circuit;
    twin.runtime().checker.waivers = part.runtime().checker.waivers;
    std::array<char, State::most_bytes> bytes{};
    State saving = State::saving(Time::zero(), bytes);
    part.runtime().carry_whole_state(saving);
    State loading = State::loading(Time::zero(), bytes.data());
    twin.runtime().carry_whole_state(loading);
    return twin;
}

} // namespace

std::vector<Part*> cut_out_island(const Circuit& circuit, std::span<const Piece> island,
                                  std::vector<Net>& nets, std::vector<Part*>& running) {
    std::vector<Part*> members;
    std::map<const Part*, Part*> twins;
    for (const auto [part, pins] : island) {
        if (!Island::can_take(*part)) continue;
        if (pins == all_pins) {
            members.push_back(part);
            continue;
        }
        Part*& twin = twins[part];
        if (twin == nullptr) running.push_back(members.emplace_back(twin = &add_twin(*part)));
        for (Pins rest = pins; rest != 0; rest &= rest - 1) {
            const Terminal own{part, static_cast<std::size_t>(std::countr_zero(rest))};
            Net& net = nets[circuit.net_of(own)];
            std::ranges::replace(net.readers, own, Terminal{twin, own.pin});
            std::ranges::replace(net.drivers, own, Terminal{twin, own.pin});
        }
    }
    return members;
}

} // namespace wirewrap::sim
