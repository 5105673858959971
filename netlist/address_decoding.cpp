// Finds two chips that answer one read, by trying each address on the gates that decode it. Where a
// select depends on anything else, such as a latch or an unknown part, it is left unjudged.
#include "chips/memory/memory.hpp"
#include "netlist/kicad/kicad_names.hpp"
#include "netlist/resistor_sides.hpp"
#include "netlist/rule_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

namespace wirewrap::netlist {
namespace {

using sim::NetId;
using sim::Pins;
using sim::Terminal;

/// Bounds the time that a large or odd board can take.
constexpr std::size_t most_steps = 20'000'000;
constexpr int deepest_decoder = 12;
constexpr int most_gate_inputs = 16;

/// The CPU's other outputs during a read. A Z80 has two kinds.
struct Cycle {
    const char* space;
    const char* needs_pin;
    std::vector<std::pair<const char*, bool>> levels;
    unsigned address_lines;
};

const std::vector<Cycle> cycles{
    {"address",
     "MREQ_n",
     {{"MREQ_n", false},
      {"IORQ_n", true},
      {"RD_n", false},
      {"WR_n", true},
      {"M1_n", true},
      {"RFSH_n", true}},
     0xFFFF},
    {"port",
     "IORQ_n",
     {{"MREQ_n", true},
      {"IORQ_n", false},
      {"RD_n", false},
      {"WR_n", true},
      {"M1_n", true},
      {"RFSH_n", true}},
     0xFF},
    {"address",
     "RW",
     {{"RW", true}, {"VMA", true}, {"PHI0", true}, {"PHI2", true}, {"PHI1", false}, {"E", true}},
     0xFFFF},
    // An 8080 says on its data bus whether it reads memory, so only the address tells chips apart.
    {"address", "DBIN", {{"DBIN", true}, {"WR_n", true}}, 0xFFFF},
};

/// A net's level, as a function of the address.
struct Node {
    enum class Kind { unknown, constant, address, gate };

    Kind kind = Kind::unknown;
    bool level = false;
    unsigned lines = 0; ///< of the address, on which it depends
    Terminal output = {};
    std::vector<std::pair<Pins, const Node*>> inputs = {};
    Pins unknown_inputs = 0;
    mutable std::map<unsigned, std::optional<bool>> memo = {}; ///< by those lines
};

class Decoder {
public:
    Decoder(const Assembly& assembly, sim::Part& processor, const Cycle& cycle)
        : assembly_(assembly), circuit_(assembly.circuit()) {
        const auto node_at = [&](const std::string& name) -> Node* {
            const auto pin = processor.pinout().find_pin(name);
            return pin ? &nodes_[circuit_.net_of({&processor, *pin})] : nullptr;
        };
        for (unsigned bit = 0; bit < 16; ++bit) {
            if ((cycle.address_lines >> bit & 1) != 0)
                *node_at(fmt::format("A{}", bit)) = {Node::Kind::address, false, 1U << bit};
        }
        for (const auto& [name, level] : cycle.levels) {
            if (Node* node = node_at(name)) *node = {Node::Kind::constant, level};
        }
    }

    /// A pin on a jumper whose position was guessed could be on another net.
    const Node& node_of(Terminal pin, int depth = 0) {
        static const Node unknown;
        const auto& own = assembly_.placement(*pin.part).pins[pin.pin].net;
        if (!own || is_guessed(*own)) return unknown;
        const NetId id = circuit_.canonical(*own);
        const auto [entry, is_new] = nodes_.try_emplace(id);
        if (is_new && depth < deepest_decoder) entry->second = build(circuit_.net(id), depth);
        return entry->second;
    }

    std::optional<bool> level_of(const Node& node, unsigned address) {
        if (node.kind == Node::Kind::unknown || ++steps_ > most_steps) return {};
        if (node.kind == Node::Kind::constant) return node.level;
        if (node.kind == Node::Kind::address) return (address & node.lines) != 0;
        const auto [entry, is_new] = node.memo.try_emplace(address & node.lines);
        if (is_new) entry->second = output_of(node, address);
        return entry->second;
    }

    bool is_spent() const { return steps_ > most_steps; }

private:
    bool is_guessed(NetId net) const {
        const sim::Net& joined = circuit_.net(net);
        const auto is_source = [&](Terminal driver) {
            return assembly_.placement(*driver.part).pins[driver.pin].net == net;
        };
        if (net <= supply_net || std::ranges::any_of(joined.drivers, is_source)) return false;
        return std::ranges::any_of(assembly_.schematic().jumpers, [&](const Jumper& jumper) {
            return jumper.is_guessed && std::ranges::any_of(jumper.joins, [&](const auto& nets) {
                       return std::ranges::count(nets, net) != 0;
                   });
        });
    }

    Node build(const sim::Net& net, int depth) {
        if (net.rail) return {Node::Kind::constant, *net.rail};
        if (net.drivers.size() != 1) return {};
        const Terminal output = net.drivers.front();
        sim::Part& gate = *output.part;
        if (output.spec().role != sim::PinRole::output || !gate.is_combinational() ||
            dynamic_cast<chips::Memory*>(&gate) != nullptr)
            return {};
        Node node{.kind = Node::Kind::gate, .output = output};
        const Pins inputs =
            gate.section_of(output.pin) & gate.pinout().with_role(sim::PinRole::input);
        if (std::popcount(inputs) > most_gate_inputs) return {};
        for (Pins rest = inputs; rest != 0; rest &= rest - 1) {
            const Node& input = node_of({&gate, std::size_t(std::countr_zero(rest))}, depth + 1);
            if (input.kind == Node::Kind::unknown) {
                node.unknown_inputs |= rest & -rest;
            } else {
                node.inputs.emplace_back(rest & -rest, &input);
                node.lines |= input.lines;
            }
        }
        return node;
    }

    /// Known only if it is the same for every level of the inputs that are not.
    std::optional<bool> output_of(const Node& gate, unsigned address) {
        Pins high = 0;
        Pins unknown = gate.unknown_inputs;
        for (const auto& [pin, input] : gate.inputs) {
            const std::optional<bool> level = level_of(*input, address);
            (level ? high : unknown) |= level.value_or(true) ? pin : 0;
        }
        const sim::Level first = sim::Circuit::response(gate.output, high);
        for (Pins trial = unknown; trial != 0; trial = (trial - 1) & unknown) {
            if (++steps_ > most_steps || sim::Circuit::response(gate.output, high | trial) != first)
                return {};
        }
        return first == sim::Level::high;
    }

    const Assembly& assembly_;
    const sim::Circuit& circuit_;
    std::map<NetId, Node> nodes_;
    std::size_t steps_ = 0;
};

/// A chip on the data bus, and the levels that make it drive the bus.
struct Responder {
    Terminal select;
    std::vector<std::pair<const Node*, bool>> conditions = {};
    unsigned lines = 0;
};

std::optional<Responder> responder_of(sim::Part& part, Decoder& decoder) {
    std::optional<Responder> responder;
    std::vector<Terminal> enables;
    for (std::size_t pin = 0; pin < part.pinout().pins().size(); ++pin) {
        const sim::PinSpec& spec = part.pinout().pins()[pin];
        if (spec.role != sim::PinRole::input) continue;
        const bool is_select = matches_any(spec.name, {"CS*", "CE*"});
        if (is_select && !responder) responder = Responder{{&part, pin}};
        if (is_select || matches_any(spec.name, {"OE*", "RD_n", "IORQ_n", "RW", "E", "PHI2"}))
            enables.push_back({&part, pin});
    }
    if (!responder) return {};
    for (const Terminal pin : enables) {
        const Node& node = decoder.node_of(pin);
        responder->conditions.emplace_back(&node, pin.spec().name.find("_n") == std::string::npos);
        responder->lines |= node.lines;
    }
    return responder;
}

struct Overlap {
    std::optional<unsigned> address; ///< the lowest that selects both
    bool is_possible = false;
};

Overlap overlap_of(const Responder& one, const Responder& other, Decoder& decoder) {
    const unsigned lines = one.lines | other.lines;
    unsigned address = 0;
    const auto both = [&](const auto& test) {
        return std::ranges::all_of(one.conditions, test) &&
               std::ranges::all_of(other.conditions, test);
    };
    const auto holds = [&](const auto& condition) {
        return decoder.level_of(*condition.first, address) == condition.second;
    };
    const auto may_hold = [&](const auto& condition) {
        return decoder.level_of(*condition.first, address) != !condition.second;
    };
    const auto is_known = [](const auto& condition) {
        return condition.first->kind != Node::Kind::unknown;
    };
    Overlap overlap;
    do {
        if (both(may_hold)) {
            if (both(holds)) return {address};
            overlap.is_possible = true;
            if (!both(is_known) || decoder.is_spent()) break;
        }
        address = (address - lines) & lines;
    } while (address != 0);
    return overlap;
}

void check_cycle(RuleResults& decoding, const Assembly& assembly, sim::Part& processor,
                 const Cycle& cycle) {
    constexpr std::size_t most_responders = 64;
    const auto leave_unjudged = [&](const Responder& chip) {
        const std::string& name = chip.select.part->designator();
        if (std::ranges::count(decoding.unjudged_selects, name) == 0)
            decoding.unjudged_selects.push_back(name);
    };
    Decoder decoder(assembly, processor, cycle);
    const sim::Circuit& circuit = assembly.circuit();
    const sim::NetId data = circuit.net_of({&processor, *processor.pinout().find_pin("D0")});
    const ResistorSides sides(assembly);
    std::vector<std::pair<Responder, Terminal>> earlier;
    for (const Terminal driver : circuit.net(data).drivers) {
        const auto responder = responder_of(*driver.part, decoder);
        if (!responder) continue;
        if (earlier.size() == most_responders) {
            leave_unjudged(*responder);
            continue;
        }
        for (const auto& [other, its_data] : earlier) {
            if (sides.are_apart(driver, its_data)) continue;
            const auto [address, is_possible] = overlap_of(other, *responder, decoder);
            if (is_possible) {
                leave_unjudged(other);
                leave_unjudged(*responder);
            }
            if (!address) continue;
            decoding.findings.push_back(finding_at(
                assembly, responder->select, Finding::Severity::error, "address-overlap",
                fmt::format("{} and {} are both selected by a read of {} {:0{}X}",
                            other.select.part->designator(), driver.part->designator(), cycle.space,
                            *address, std::popcount(cycle.address_lines) / 4)));
        }
        earlier.emplace_back(*responder, driver);
    }
}

} // namespace

sim::Part* processor_of(const Assembly& assembly) {
    std::vector<sim::Part*> found;
    for (const auto& part : assembly.circuit().parts()) {
        const sim::Pinout& pinout = part->pinout();
        const auto address = pinout.find_port("A");
        if (address && std::popcount(address->mask) == 16 &&
            pinout.pins()[address->shift].drives() && pinout.find_pin("A15") &&
            pinout.find_pin("D0"))
            found.push_back(part.get());
    }
    return found.size() == 1 ? found.front() : nullptr;
}

RuleResults check_address_decoding(const Assembly& assembly) {
    RuleResults decoding;
    sim::Part* processor = processor_of(assembly);
    for (const Cycle& cycle : cycles) {
        if (processor != nullptr && processor->pinout().find_pin(cycle.needs_pin))
            check_cycle(decoding, assembly, *processor, cycle);
    }
    return decoding;
}

} // namespace wirewrap::netlist
