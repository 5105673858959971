#include "netlist/wiring_graph.hpp"

#include "support/quantity.hpp"
#include "support/text.hpp"
#include "support/units.hpp"

#include <algorithm>
#include <numeric>

namespace wirewrap::netlist {
namespace {

bool is_one_of(std::string_view name, std::initializer_list<std::string_view> names) {
    return std::ranges::count(names, name) != 0;
}

/// Where a pin belongs: in which sections of the package, and with what job there.
struct Place {
    std::vector<std::string> sections; ///< "" is the rest of the package
    std::string job;
};

bool is_gate_package(const sim::Pinout& pinout) {
    return pinout.find_port("Y") && std::ranges::all_of(pinout.ports(), [](const auto& port) {
               return is_one_of(port.name, {"A", "B", "C", "D", "E", "F", "G", "H", "Y"});
           });
}

/// Data books put a section's number first: 2CLK, or 1A3 for the third buffer of the first bank.
Place place_of(const chips::PartType& type, std::size_t index) {
    const sim::Pinout& pinout = type.pinout;
    const sim::PinSpec& pin = pinout.pins()[index];
    const sim::PortSpec& port = pinout.ports()[pin.port];
    const bool has_section = pin.name[0] >= '1' && pin.name[0] <= '9';
    const std::string section = pin.name.substr(0, has_section ? 1 : 0);
    const std::string job = pin.name.substr(section.size());

    if (is_gate_package(pinout) || type.name == "1488")
        return {{section}, pin.reads() ? "in" : job};
    if (has_section && pinout.find_pin(section + "A1") && pinout.find_pin(section + "Y1")) {
        if (job[0] != 'G') return {{section + job.substr(1)}, job.substr(0, 1)};
        Place enable{{}, job};
        for (char bit = '1'; pinout.find_pin(section + 'A' + bit); ++bit)
            enable.sections.push_back(section + bit);
        return enable;
    }
    if (is_one_of(type.function, {"8304", "74245", "8T26", "8835", "74688"}) &&
        port.numbers.size() >= 4) {
        return {{std::to_string(index - pinout.port(pin.port).shift)},
                type.function == "74688" ? "in" : port.name};
    }
    // Pairs of inputs that one gate inside the part combines.
    if (port.numbers.size() == 2 &&
        is_one_of(port.name, {"G_n", "G2_n", "OC_n", "CS_n", "SER", "R0", "R9"}))
        return {{section}, port.name};
    return {{section},
            type.function == "74122" && job.find_first_of("AB") == 0 ? job.substr(0, 1) : job};
}

bool has_twin(const Board& other, const Jumper& jumper, const Header& header) {
    for (std::size_t i = 0; i < other.headers.size(); ++i) {
        if (same_name(other.schematic.jumpers[i].designator, jumper.designator))
            return other.headers[i].pins.size() == header.pins.size();
    }
    return false;
}

/// By function. No part is made here, so its summary has to tell.
std::map<std::string, int> count_roms(const Board& board) {
    std::map<std::string, int> counts;
    for (const PlacedPart& part : board.schematic.parts) {
        const chips::PartType& type = *part.type;
        if (type.pinout.find_port("A") &&
            (glob_match("* *ROM*", type.summary) || glob_match("* flash*", type.summary)))
            ++counts[type.function];
    }
    return counts;
}

/// The kinds of ROM that one board has more of, provided that the other has more of another.
std::set<std::string> exchanged_roms(const Board& board, const Board& other) {
    std::map<std::string, int> surplus = count_roms(board);
    for (const auto& [function, count] : count_roms(other)) surplus[function] -= count;
    std::array<std::set<std::string>, 2> kinds;
    for (const auto& [function, count] : surplus) {
        if (count != 0) kinds[count > 0 ? 0 : 1].insert(function);
    }
    if (kinds[0].empty() || kinds[1].empty()) return {};
    kinds[0].merge(kinds[1]);
    return kinds[0];
}

std::string name_of_pin(const PlacedPart& part, const sim::PinSpec& spec) {
    return part.designator + "." + pad_of(spec) + (spec.number != 0 ? " (" + spec.name + ")" : "");
}

} // namespace

WiringGraph::WiringGraph(const Board& board, const Board& other) {
    const Schematic& schematic = board.schematic;
    for (sim::NetId net = 0; net < schematic.net_names.size(); ++net)
        nodes.push_back({board.short_name(net), board.leaves(net)});
    join_by_jumpers(board, other);
    const std::set<std::string> exchanged = exchanged_roms(board, other);
    for (const PlacedPart& part : schematic.parts) {
        if (exchanged.contains(part.type->function)) {
            add_rom_by_pins(part);
        } else {
            add_part(part);
        }
    }
    for (const Passive& passive : schematic.passives) add_passive(passive);
    for (std::size_t i = 0; i < board.headers.size(); ++i) {
        if (jumper_is_wire[i]) continue;
        const Jumper& jumper = schematic.jumpers[i];
        Cell cell{&jumper, jumper.designator, "jumper " + lower(jumper.designator), "jumper"};
        const std::vector<sim::NetId>& pins = board.headers[i].pins;
        for (std::size_t pin = 0; pin < pins.size(); ++pin) {
            if (pin == 0 || pins.size() > 2) cell.groups.push_back({std::to_string(pin), {}});
            cell.groups.back().pins.push_back(
                {fmt::format("{}.{}", jumper.designator, pin + 1), node_of_net[pins[pin]]});
        }
        cells.push_back(std::move(cell));
    }
}

WiringGraph::NodeId WiringGraph::add_node(std::string name) {
    nodes.push_back({std::move(name)});
    return nodes.size() - 1;
}

void WiringGraph::join_by_jumpers(const Board& board, const Board& other) {
    node_of_net.resize(nodes.size());
    std::iota(node_of_net.begin(), node_of_net.end(), 0);
    // A supply stands for the joined nets, or else one that leaves the board.
    const auto is_better = [&](NodeId a, NodeId b) {
        return std::tuple(a > supply_net, !nodes[a].leaves, a) <
               std::tuple(b > supply_net, !nodes[b].leaves, b);
    };
    for (std::size_t i = 0; i < board.headers.size(); ++i) {
        const Jumper& jumper = board.schematic.jumpers[i];
        jumper_is_wire.push_back(!has_twin(other, jumper, board.headers[i]));
        if (!jumper_is_wire.back()) continue;
        for (const auto& nets : jumper.joins) {
            for (const sim::NetId net : nets) {
                const auto [kept, merged] =
                    std::minmax({node_of_net[nets.front()], node_of_net[net]}, is_better);
                std::ranges::replace(node_of_net, merged, kept);
            }
        }
    }
}

void WiringGraph::add_part(const PlacedPart& part) {
    const chips::PartType& type = *part.type;
    const NodeId package = package_of_part.emplace_back(add_node(part.designator));
    if (part.is_derived) return;
    std::map<std::string, std::map<std::string, Group>> sections;
    for (std::size_t index = 0; index < part.pins.size(); ++index) {
        const sim::PinSpec& spec = type.pinout.pins()[index];
        const auto& net = part.pins[index].net;
        const Pin pin{name_of_pin(part, spec), net ? node_of_net[*net] : add_node("")};
        const Place place = place_of(type, index);
        for (const std::string& section : place.sections) {
            Group& group = sections[section][place.job];
            group.job = place.job;
            group.pins.push_back(pin);
            group.weight = 1.0 / static_cast<double>(place.sections.size());
        }
    }
    for (const auto& [section, groups] : sections) {
        Cell cell{&part, groups.rbegin()->second.pins.front().name, "", type.name};
        cell.hertz = part.frequency().value_or(0);
        for (const auto& [job, group] : groups) {
            cell.shape += fmt::format("{}*{} ", job, group.pins.size());
            cell.groups.push_back(group);
        }
        cell.groups.push_back({std::string(package_job), {{part.designator, package}}});
        cells.push_back(std::move(cell));
    }
}

/// A ROM's lines may be in any order, since its contents can be laid out to suit. Pins that are
/// tied off tell nothing.
void WiringGraph::add_rom_by_pins(const PlacedPart& part) {
    const sim::Pinout& pinout = part.type->pinout;
    const NodeId package = package_of_part.emplace_back(add_node(part.designator));
    std::set<std::pair<std::string, NodeId>> seen;
    for (std::size_t index = 0; index < part.pins.size(); ++index) {
        const sim::PinSpec& spec = pinout.pins()[index];
        const auto& net = part.pins[index].net;
        const bool is_address = pinout.ports()[spec.port].name == "A";
        const std::string job = is_address ? "address" : spec.drives() ? "data" : "enable";
        if (!net || node_of_net[*net] <= supply_net || !seen.emplace(job, node_of_net[*net]).second)
            continue;
        const Pin pin{name_of_pin(part, spec), node_of_net[*net]};
        cells.push_back({&part,
                         pin.name,
                         "ROM " + job,
                         std::string(any_rom),
                         {{job, {pin}}, {std::string(package_job), {{part.designator, package}}}}});
    }
}

/// A pack is the same as its resistors, one by one.
void WiringGraph::add_passive(const Passive& passive) {
    const std::string& name = passive.designator;
    const Dimension unit = passive.is_capacitor ? Dimension::capacitance : Dimension::resistance;
    for (std::size_t i = 0; i < passive.to.size(); ++i) {
        const Pin far{fmt::format("{}.{}", name, i + 2), node_of_net[passive.to[i]]};
        const Pin common{name + ".1", node_of_net[passive.from]};
        cells.push_back({&passive,
                         passive.to.size() == 1 ? name : far.name,
                         passive.is_capacitor ? "capacitor" : "resistor",
                         format_quantity(passive.value, unit),
                         {{"end", {common, far}}}});
    }
}

} // namespace wirewrap::netlist
