#include "netlist/assembly.hpp"

#include "chips/memory/data_outputs.hpp"
#include "chips/memory/memory.hpp"
#include "chips/programmable/pld.hpp"
#include "netlist/kicad/kicad_names.hpp"
#include "netlist/part_spread.hpp"
#include "netlist/prom_rules.hpp"
#include "netlist/timer_wiring.hpp"
#include "sim/waivers.hpp"
#include "support/text.hpp"

#include <algorithm>
#include <bit>

namespace wirewrap::netlist {
namespace {

void program(chips::Chip& chip, const PlacedPart& placed) {
    auto* memory = dynamic_cast<chips::Memory*>(&chip);
    if (memory == nullptr || !memory->is_rom()) {
        throw InputError("{}: {} is not a PROM, so it takes no rules", placed.place,
                         placed.designator);
    }
    const Bytes words = generate_prom(placed.rules, std::countr_zero(memory->contents().size()),
                                      std::popcount(chips::data_outputs(chip.pinout()).mask));
    std::ranges::copy(words, memory->contents().begin());
}

/// A part names a bad parameter first, and then the message can point to where that was given.
std::string place_of_error(const PlacedPart& placed, std::string_view message) {
    for (const auto& [name, given] : placed.parameters) {
        if (message.starts_with(name + ":")) return given.place;
    }
    return placed.place;
}

} // namespace

Assembly::Assembly(const Schematic& schematic, chips::Corner corner, std::uint64_t seed,
                   bool marks_delays)
    : schematic_(schematic) {
    for (const std::string& name : schematic.net_names) circuit_.add_net(name);
    circuit_.net(ground_net).rail = false;
    circuit_.net(supply_net).rail = true;
    for (const auto& [net, is_high] : schematic.other_supplies) circuit_.net(net).rail = is_high;
    add_jumpers();
    add_series_resistors();
    add_pulls();
    for (const PlacedPart& placed : schematic.parts) {
        add_part(placed, {.type = *placed.type,
                          .designator = placed.designator,
                          .corner = corner,
                          .seed = seed,
                          .delay_factor = placed.delay_factor,
                          .standing = placed.standing,
                          .marks_delays = marks_delays});
    }
    note_grounded_timers(circuit_);
}

void Assembly::add_jumpers() {
    for (const Jumper& jumper : schematic_.jumpers) {
        for (const auto& nets : jumper.joins) {
            for (const sim::NetId net : nets) {
                // The lower id survives, so that the supplies keep theirs.
                const auto [kept, merged] =
                    std::minmax({circuit_.canonical(nets.front()), circuit_.canonical(net)});
                at_place(jumper.place, [&, a = kept, b = merged] { circuit_.join(a, b); });
            }
        }
    }
}

void Assembly::add_pulls() {
    // A divider that gives TTL's threshold of 1.4 V or more, as 220/330 does, rests high.
    constexpr double least_share = 1.4 / 5;
    std::map<sim::NetId, std::array<double, 2>> siemens; // down and up
    for (const Passive& passive : schematic_.passives) {
        if (passive.is_capacitor || passive.duty == Passive::Duty::absorbed) continue;
        if (is_timing_resistor(passive, schematic_, circuit_)) continue;
        for (sim::NetId end : passive.to) {
            sim::NetId supply = passive.from;
            if (!circuit_.net(supply).rail) std::swap(supply, end);
            if (const auto is_high = circuit_.net(supply).rail) {
                siemens[circuit_.canonical(end)][*is_high ? 1 : 0] += 1 / passive.value;
            } else if (passive.duty == Passive::Duty::on_supply) {
                throw InputError(
                    "{}: {} must have one end on VCC or GND; there is no analog solver",
                    passive.place, passive.designator);
            }
        }
    }
    for (const auto& [net, each] : siemens) {
        const bool is_up = each[1] >= least_share * (each[0] + each[1]);
        circuit_.net(net).pull = is_up ? sim::Pull::up : sim::Pull::down;
    }
}

void Assembly::add_timing_network(const std::string& pin, sim::NetId net,
                                  chips::Setup& setup) const {
    chips::TimingNetwork& network = setup.timing_networks[pin];
    if (circuit_.net(net).rail) return;
    const auto touches = [&](const Passive& passive, sim::NetId there) {
        const auto is_there = [&](sim::NetId end) {
            return circuit_.canonical(end) == circuit_.canonical(there);
        };
        return is_there(passive.from) || std::ranges::any_of(passive.to, is_there);
    };
    double siemens = 0;
    for (const Passive& passive : schematic_.passives) {
        if (passive.duty == Passive::Duty::absorbed || !touches(passive, net)) continue;
        chips::TimingNetwork& tolerances = setup.tolerances[pin];
        double& widest = passive.is_capacitor ? tolerances.farads : tolerances.ohms;
        widest = std::max(widest, tolerance_of(passive));
        if (passive.is_capacitor) {
            network.farads += passive.value;
        } else if (touches(passive, supply_net)) {
            siemens += 1 / passive.value;
        }
    }
    network.ohms = siemens > 0 ? 1 / siemens : 0;
}

void Assembly::add_part(const PlacedPart& placed, chips::Setup setup) {
    for (const auto& [name, given] : placed.parameters) {
        if (!given.text.empty()) setup.parameters[name] = given.text;
    }
    const auto& pins = placed.type->pinout.pins();
    for (std::size_t pin = 0; pin < pins.size(); ++pin) {
        if (const auto& net = placed.pins[pin].net) add_timing_network(pins[pin].name, *net, setup);
    }
    describe_timer(placed, schematic_, circuit_, setup);

    std::unique_ptr<chips::Chip> made;
    try {
        made = placed.type->make(setup);
    } catch (const InputError& error) {
        throw InputError("{}: {} {}", place_of_error(placed, error.what()), placed.designator,
                         error.what());
    }
    chips::Chip& chip = circuit_.add(std::move(made));
    placements_[&chip] = &placed;
    for (std::size_t pin = 0; pin < pins.size(); ++pin) {
        if (const auto& net = placed.pins[pin].net) circuit_.connect({&chip, pin}, *net);
    }
    if (!placed.rules.empty()) program(chip, placed);
    if (auto* pld = dynamic_cast<chips::Pld*>(&chip)) pld->set_directions(circuit_);
}

sim::Waiver Assembly::resolve(const Waiver& waiver, const sim::Pinout& pinout) const {
    sim::Waiver resolved{.kind = sim::parse_check(waiver.check),
                         .pins = waiver.pins_in(pinout),
                         .worst_slack = waiver.worst_slack.value_or(long_ago),
                         .within = waiver.within.value_or(0ns),
                         .reason = waiver.reason};
    for (const auto& [name, high] : waiver.qualifiers)
        resolved.qualifiers.push_back({net(name), high});
    for (const std::string& name : waiver.after) resolved.after.push_back(net(name));
    return resolved;
}

void Assembly::waive(const PlacedPart& placed, std::vector<Waiver> others) {
    others.insert(others.begin(), placed.waivers.begin(), placed.waivers.end());
    std::vector<sim::Waiver> waivers;
    for (const Waiver& waiver : others) {
        try {
            if (std::ranges::count(sim::check_names, waiver.check) != 0)
                waivers.push_back(resolve(waiver, placed.type->pinout));
        } catch (const InputError&) {
            continue;
        }
    }
    if (!waivers.empty()) circuit_.waive(part(placed.designator), std::move(waivers));
}

const PlacedPart& Assembly::placement(const sim::Part& part) const {
    return *placements_.at(&part);
}

chips::Chip& Assembly::part(std::string_view designator) const {
    if (const PlacedPart* placed = schematic_.find_part(designator)) {
        return static_cast<chips::Chip&>(*circuit_.parts()[placed - schematic_.parts.data()]);
    }
    for (const Passive& passive : schematic_.passives) {
        if (!same_name(passive.designator, designator)) continue;
        throw InputError("{} is a resistor or capacitor; change it with --set", passive.designator);
    }
    if (const Box* box = schematic_.find_box(designator)) {
        throw InputError("{} ({}) is not simulated; name the net on one of its pins instead",
                         box->designator, printable(box->value));
    }
    for (const Jumper& jumper : schematic_.jumpers) {
        if (!same_name(jumper.designator, designator)) continue;
        throw InputError("{} is a jumper or link; change it with --set", jumper.designator);
    }
    std::vector<std::string> names;
    names.reserve(schematic_.parts.size());
    for (const PlacedPart& placed : schematic_.parts) names.push_back(placed.designator);
    throw InputError("there is no part '{}'{}", designator, suggestion(designator, names));
}

std::optional<sim::Terminal> Assembly::find_pin(std::string_view name) const {
    const std::size_t dot = name.find('.');
    if (dot == std::string::npos || schematic_.find_part(name.substr(0, dot)) == nullptr) return {};
    chips::Chip& chip = part(name.substr(0, dot));
    const std::string_view pin = name.substr(dot + 1);
    if (const auto index = chip.pinout().find_pin(pin)) return sim::Terminal{&chip, *index};
    if (schematic_.find_net(name)) return {};
    if (const sim::ServicePin* service = chip.pinout().find_service_pin(pin)) {
        throw InputError("{} is the {} pin, which carries no signal", name, service->name);
    }
    throw InputError("{} ({}) has no pin '{}'{}", chip.designator(), chip.type().name, pin,
                     suggestion(pin, chip.pinout().pin_names()));
}

sim::NetId Assembly::net(std::string_view name) const {
    if (const auto net = schematic_.find_net(name)) return *net;
    if (const auto pin = find_pin(name)) return circuit_.net_of(*pin);
    for (const Box& box : schematic_.boxes) {
        for (const Box::Pin& pin : box.pins) {
            if (same_name(box.designator + "." + pin.number, name)) return pin.net;
        }
    }

    std::vector<std::string> matches;
    std::vector<std::string> names;
    for (const std::string& full : schematic_.net_names) {
        const std::string bare = full.substr(full.find('.') + 1);
        if (same_name(bare, name)) matches.push_back(full);
        names.push_back(name.find('.') == std::string::npos ? bare : full);
    }
    if (matches.size() == 1) return net(matches.front());
    if (!matches.empty()) throw InputError("'{}' could be {} or {}", name, matches[0], matches[1]);
    if (schematic_.find_part(name) != nullptr) {
        throw InputError("{0} is a part; name one of its pins, as in {0}.1", name);
    }
    if (schematic_.find_net(std::string(name) + "1")) {
        throw InputError("{0} is a bus; name one of its lines, as in {0}1", name);
    }
    throw InputError("there is no net or pin '{}'{}", name, suggestion(name, names));
}

} // namespace wirewrap::netlist
