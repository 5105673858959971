#include "netlist/board.hpp"

#include "support/text.hpp"

#include <algorithm>

namespace wirewrap::netlist {

void Header::add_position(const Jumper& jumper) {
    Position& position = positions.emplace_back(Position{jumper.position, {}});
    for (const auto& nets : jumper.joins) {
        auto& link = position.links.emplace_back();
        for (const sim::NetId net : nets) {
            link.push_back(std::ranges::find(pins, net) - pins.begin());
            if (link.back() == pins.size()) pins.push_back(net);
        }
    }
}

std::vector<std::vector<sim::NetId>> Header::joins(std::string_view position) const {
    std::vector<std::vector<sim::NetId>> all;
    for (const Position& each : positions) {
        if (!same_name(each.name, position)) continue;
        for (const auto& link : each.links) {
            auto& nets = all.emplace_back();
            for (const std::size_t pin : link) nets.push_back(pins[pin]);
        }
    }
    return all;
}

bool Board::leaves(sim::NetId net) const {
    return net > supply_net && short_name(net) == schematic.net_names[net];
}

std::string Board::short_name(sim::NetId net) const {
    const std::string& name = schematic.net_names[net];
    const std::string prefix = schematic.scopes.front() + ".";
    return same_name(name.substr(0, prefix.size()), prefix) ? name.substr(prefix.size()) : name;
}

Board load_board(const std::filesystem::path& file, const chips::Catalogue& catalogue,
                 Settings& settings) {
    const Settings as_given = settings;
    Board board;
    board.schematic.load(file, catalogue, settings);
    // A schematic holds one position of each jumper, and numbers its nets alike in all of them.
    for (const Jumper& jumper : board.schematic.jumpers) {
        Header header;
        for (const std::string& position : settings.find(jumper.designator)->choices) {
            Settings moved = as_given;
            moved.assign({jumper.designator + "=" + position, jumper.place});
            Schematic other;
            other.load(file, catalogue, moved);
            header.add_position(other.jumpers[board.headers.size()]);
        }
        board.headers.push_back(std::move(header));
    }
    return board;
}

int package_pins(const chips::PartType& type) {
    int highest = 0;
    for (const sim::PinSpec& pin : type.pinout.pins()) {
        if (pin.number == 0) return 0;
        highest = std::max(highest, pin.number);
    }
    for (const sim::ServicePin& pin : type.pinout.service_pins())
        highest = std::max(highest, pin.number);
    return highest + highest % 2;
}

std::string pad_of(const sim::PinSpec& pin) {
    return pin.number != 0 ? std::to_string(pin.number) : pin.name;
}

} // namespace wirewrap::netlist
