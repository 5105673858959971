#include "sim/fast/sections.hpp"

#include "sim/fast/island.hpp"
#include "sim/model/state.hpp"

#include <algorithm>

namespace wirewrap::sim {

std::vector<Part*> Sections::cut_out(const Circuit& circuit, std::span<const Piece> island,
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

Part& Sections::add_twin(Part& part) {
    Part& twin = *part.twins_.emplace_back(part.make_twin());
    twin.index_ = part.index_;
    twin.waivers_ = part.waivers_;
    std::array<char, State::most_bytes> bytes{};
    State saving = State::saving(Time::zero(), bytes.data());
    part.carry_whole_state(saving);
    State loading = State::loading(Time::zero(), bytes.data());
    twin.carry_whole_state(loading);
    return twin;
}

} // namespace wirewrap::sim
