#include "netlist/rule_check.hpp"

#include "chips/timing/one_shot.hpp"
#include "netlist/board.hpp"
#include "netlist/kicad/kicad_names.hpp"
#include "netlist/level_rules.hpp"
#include "netlist/pin_directions.hpp"
#include "netlist/pld_rules.hpp"
#include "netlist/resistor_sides.hpp"
#include "netlist/timer_wiring.hpp"
#include "sim/waivers.hpp"
#include "support/brief_list.hpp"
#include "support/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace wirewrap::netlist {
namespace {

using enum Finding::Severity;
using sim::PinRole;
using sim::Terminal;

/// From a 5 V supply to a TTL low of 0.4 V.
constexpr double pull_up_volts = 4.6;

/// What is on a net that the simulation leaves out.
struct Unmodelled {
    bool has_connector = false;
    bool may_drive = false; ///< an analog circuit, or an unknown part
    std::vector<std::pair<const Box*, const Box::Pin*>> inputs;
    std::vector<std::pair<const Box*, const Box::Pin*>> outputs;
};

bool is_open_collector(Terminal pin) {
    return pin.spec().role == PinRole::open_collector;
}

/// A CPU's inputs that a bus shares between open collectors.
bool is_wired_or_input(Terminal pin) {
    constexpr auto names = std::to_array<std::string_view>(
        {"INT_n", "IRQ_n", "NMI_n", "WAIT_n", "BUSRQ_n", "BUSREQ_n", "HALT_n", "RDY", "SO_n"});
    return std::ranges::count(names, pin.spec().name) != 0;
}

std::string without_scope(const std::string& net, const Schematic& schematic) {
    const std::string scope = net.substr(0, net.find('.'));
    const bool is_own = scope == "edge" || scope == schematic.scopes.front();
    return is_own && !schematic.drawing.empty() ? net.substr(net.find('.') + 1) : net;
}

std::string names_of(const std::vector<Terminal>& pins) {
    std::vector<std::string> names;
    names.reserve(pins.size());
    for (const Terminal pin : pins) names.push_back(name_of(pin));
    return fmt::format("{}", fmt::join(names, ", "));
}

class RuleCheck {
public:
    RuleCheck(const Assembly& assembly, Extent extent)
        : assembly_(assembly), schematic_(assembly.schematic()), extent_(extent),
          findings_(schematic_.pin_errors) {
        for (sim::NetId id = 0; extent == Extent::one_netlist && id < schematic_.net_names.size();
             ++id) {
            if (!lower(schematic_.net_names[id])
                     .starts_with(lower(schematic_.scopes.front()) + ".")) {
                leaves_the_board_.insert(assembly.circuit().canonical(id));
            }
        }
        note_boxes();
        note_open_paths();
    }

    RuleResults run() {
        append(schematic_.remarks);
        for (const PlacedPart& part : schematic_.parts) check_waivers(part);
        for (const PlacedPart* part : unprogrammed_parts(assembly_)) warn_of_blank(*part);
        for (sim::NetId id = 0; id < schematic_.net_names.size(); ++id) {
            if (assembly_.circuit().canonical(id) != id) continue;
            const sim::Net& net = assembly_.circuit().net(id);
            check_drivers(net);
            check_fan_out(id, net);
            const Unmodelled& rest = unmodelled_[id];
            check_box_pins(id, rest);
            if (net.rail || net.readers.empty() || rest.may_drive) continue;
            if (leaves_the_board_.contains(id) || rest.has_connector) {
                check_connector_pull_up(net, rest);
            } else {
                check_levels(net);
                check_high_level(net);
            }
        }
        for (const PlacedPart& part : schematic_.parts) check_open_inputs(part);
        for (const PlacedPart& part : schematic_.parts) check_timing_resistors(part);
        RuleResults decoding;
        // A machine's own boards cross lines on purpose, and their hosts are proved by running.
        if (!schematic_.drawing.empty() && extent_ == Extent::one_netlist) {
            append(check_line_order(assembly_));
            decoding = check_address_decoding(assembly_);
        }
        append(decoding.findings);
        append(unknown_parts(schematic_));
        return {findings_, decoding.unjudged_selects};
    }

private:
    void add(Finding::Severity severity, const char* rule, Terminal at,
             const std::string& message) {
        findings_.push_back(finding_at(assembly_, at, severity, rule, message));
    }

    void append(const std::vector<Finding>& more) {
        findings_.insert(findings_.end(), more.begin(), more.end());
    }

    Unmodelled& unmodelled_on(sim::NetId net) {
        return unmodelled_[assembly_.circuit().canonical(net)];
    }

    void note_boxes() {
        for (const Box& box : schematic_.boxes) {
            for (const Box::Pin& pin : box.pins) {
                Unmodelled& rest = unmodelled_on(pin.net);
                if (box.kind == Box::Kind::connector) {
                    rest.has_connector = extent_ == Extent::one_netlist;
                } else if (pin.direction == Box::Direction::input) {
                    rest.inputs.emplace_back(&box, &pin);
                } else {
                    rest.may_drive = true;
                }
                if (pin.direction == Box::Direction::output) rest.outputs.emplace_back(&box, &pin);
            }
        }
    }

    /// Coupling capacitors, and resistors that are not taken as wires.
    void note_open_paths() {
        const sim::Circuit& circuit = assembly_.circuit();
        for (const Passive& passive : schematic_.passives) {
            for (const sim::NetId end : passive.to) {
                if (passive.duty == Passive::Duty::on_supply || circuit.net(passive.from).rail ||
                    circuit.net(end).rail ||
                    circuit.canonical(passive.from) == circuit.canonical(end))
                    continue;
                unmodelled_on(passive.from).may_drive = unmodelled_on(end).may_drive = true;
            }
        }
    }

    /// A symbol's directions may be wrong, and an unknown part may have pull-ups of its own, so
    /// these are only warnings.
    void check_box_pins(sim::NetId id, const Unmodelled& rest) {
        const sim::Net& net = assembly_.circuit().net(id);
        const auto warn = [&](const char* rule, const auto& at, const std::string& message) {
            const auto& [box, pin] = at;
            findings_.push_back(
                {warning, rule,
                 fmt::format("{}.{} ({}) {}", box->designator, pin->number, pin->name, message),
                 box->place, box->designator, box->sheet, pin->number,
                 without_scope(net.name, schematic_)});
        };
        const auto totem_pole = std::ranges::find(net.drivers, PinRole::output,
                                                  [](Terminal pin) { return pin.spec().role; });
        if (!rest.outputs.empty() && totem_pole != net.drivers.end() &&
            !assembly_.has_series_resistor(id)) {
            warn(
                "outputs-tied", rest.outputs.front(),
                fmt::format("is an output by its symbol, and is tied to {}", name_of(*totem_pole)));
        }
        if (rest.inputs.size() > 1 && net.readers.empty() && net.drivers.empty() && !net.rail &&
            net.pull == sim::Pull::none && !rest.may_drive && !leaves_the_board_.contains(id)) {
            warn("undriven-net", rest.inputs.front(),
                 fmt::format("is an input by its symbol, and {} is undriven", net.name));
        }
    }

    void check_waivers(const PlacedPart& part) {
        for (const Waiver& waiver : part.waivers) {
            try {
                const sim::Pins pins = waiver.pins_in(part.type->pinout);
                if (std::ranges::count(sim::check_names, waiver.check) == 0) {
                    rule_waivers_.emplace(&part, std::pair(pins, &waiver));
                } else if (extent_ == Extent::whole_machine) {
                    assembly_.resolve(waiver, part.type->pinout);
                }
            } catch (const InputError& unknown) {
                findings_.push_back({warning, "waiver",
                                     fmt::format("{}'s waiver of {} covers nothing: {}",
                                                 part.designator, waiver.check, unknown.what()),
                                     part.place, part.designator, part.sheet});
            }
        }
    }

    const Waiver* waiver_of(std::string_view rule, Terminal driver, double load = 0) const {
        auto [each, end] = rule_waivers_.equal_range(&assembly_.placement(*driver.part));
        for (; each != end; ++each) {
            const auto [pins, waiver] = each->second;
            if (waiver->check == rule && (pins & driver.mask()) != 0 &&
                load <= waiver->most_milliamperes.value_or(load))
                return waiver;
        }
        return nullptr;
    }

    void warn_of_blank(const PlacedPart& part) {
        add(warning, "unprogrammed", {&assembly_.part(part.designator), 0},
            fmt::format("{0} ({1}) is unprogrammed, so it drives nothing; give its fuse map with "
                        "--rom {0}=FILE.jed",
                        part.designator, part.type->name));
    }

    Drives drives(Terminal pin) const {
        return is_totem_pole(pin) ? Drives::yes
                                  : netlist::drives(assembly_.placement(*pin.part), pin.pin);
    }

    void check_drivers(sim::Net net) {
        std::erase_if(net.drivers, [&](Terminal pin) { return drives(pin) != Drives::yes; });
        const auto totem_pole = std::ranges::find_if(net.drivers, is_totem_pole);
        if (totem_pole == net.drivers.end()) return;
        if (net.rail) {
            add(error, "outputs-tied", *totem_pole,
                fmt::format("the output {} is tied to {}", name_of(*totem_pole), net.name));
        } else if (net.drivers.size() > 1) {
            add(error, "outputs-tied", net.drivers.back(),
                fmt::format("outputs are tied together on {}: {}", net.name,
                            names_of(net.drivers)));
        }
    }

    /// What it plugs into may have the resistor.
    void check_connector_pull_up(const sim::Net& net, const Unmodelled& rest) {
        if (!rest.has_connector || net.pull != sim::Pull::none ||
            !std::ranges::all_of(net.drivers, is_open_collector))
            return;
        const auto input = std::ranges::find_if(net.readers, is_wired_or_input);
        if (net.drivers.empty() && input == net.readers.end()) return;
        const Terminal reader = input != net.readers.end() ? *input : net.readers.front();
        add(warning, "no-pull-up", reader,
            fmt::format("{} has no pull-up on this board, so {} floats unless what is plugged in "
                        "has one",
                        net.name, name_of(reader)));
    }

    bool has_lone_label(const sim::Net& net) const {
        const std::string name = without_scope(net.name, schematic_);
        return net.readers.size() == 1 &&
               std::ranges::any_of(schematic_.remarks, [&](const Finding& finding) {
                   return finding.rule == "lone-label" && finding.severity == error &&
                          finding.part == net.readers[0].part->designator() &&
                          name.starts_with(finding.net);
               });
    }

    void check_levels(const sim::Net& net) {
        if (net.drivers.empty()) {
            if (net.pull != sim::Pull::none || has_lone_label(net)) return;
            if (awaits_fuses(net, assembly_)) return;
            add(error, "undriven-net", net.readers.front(),
                fmt::format("{} is undriven, but is read by {}", net.name, names_of(net.readers)));
        } else if (net.pull != sim::Pull::up &&
                   std::ranges::all_of(net.drivers, is_open_collector)) {
            add(error, "no-pull-up", net.drivers.front(),
                fmt::format("{} has no pull-up for the open collector of {}", net.name,
                            names_of(net.drivers)));
        }
    }

    /// Those beyond a series resistor are left out.
    double pull_up_milliamperes(sim::NetId id, Terminal driver) const {
        const sim::NetId own = *assembly_.placement(*driver.part).pins[driver.pin].net;
        const sim::Circuit& circuit = assembly_.circuit();
        double total = 0;
        for (const Passive& passive : schematic_.passives) {
            for (const sim::NetId end : passive.to) {
                const auto ends =
                    std::minmax({circuit.canonical(passive.from), circuit.canonical(end)});
                const bool is_near =
                    !assembly_.has_series_resistor(id) || end == own || passive.from == own;
                if (!passive.is_capacitor && is_near && ends == std::pair(supply_net, id)) {
                    total += 1000 * pull_up_volts / passive.value;
                }
            }
        }
        return total;
    }

    /// Boards that work often go somewhat beyond a rating, which only raises the low level. A pin
    /// of a parallel port may never be made an output.
    Finding::Severity overload_severity(Terminal driver, double ratio) const {
        const bool is_mild = ratio <= 2 || drives(driver) == Drives::maybe;
        return is_mild && extent_ == Extent::one_netlist && !schematic_.drawing.empty() ? warning
                                                                                        : error;
    }

    void check_fan_out(sim::NetId id, const sim::Net& net) {
        if (net.rail) return;
        for (const Terminal driver : net.drivers) {
            const PlacedPart& part = assembly_.placement(*driver.part);
            if (part.is_derived || !part.pins[driver.pin].net || drives(driver) == Drives::no)
                continue;
            double load = pull_up_milliamperes(id, driver);
            for (const Terminal reader : net.readers) {
                if (reader != driver && !sides_.are_apart(driver, reader))
                    load += assembly_.placement(*reader.part).type->loading.input;
            }
            const double limit = part.type->loading.output;
            if (load <= limit + 1e-9) continue;

            const Waiver* waiver = waiver_of("fan-out", driver, load);
            add(waiver != nullptr ? waived : overload_severity(driver, load / limit), "fan-out",
                driver,
                fmt::format("fan-out: {} must sink {:.4g} mA on {}, and is rated for {:g} mA{}",
                            name_of(driver), load, net.name, limit,
                            waiver != nullptr ? ". " + waiver->reason : ""));
        }
    }

    void check_high_level(const sim::Net& net) {
        const std::optional<WeakHigh> weak = find_weak_high(net, assembly_);
        if (!weak) return;
        const Waiver* waiver = waiver_of("high-level", weak->driver);
        add(waiver != nullptr ? waived : weak->severity, "high-level", weak->driver,
            fmt::format("{} {}{}", name_of(weak->driver), weak->problem,
                        waiver != nullptr ? ". " + waiver->reason : ""));
    }

    /// Only a warning, because many boards that work go beyond the limits.
    void check_timing_resistors(const PlacedPart& part) {
        chips::Chip& chip = assembly_.part(part.designator);
        for (const auto& [name, ohms, allowed] : chips::timing_resistors_out_of_range(chip)) {
            const Terminal pin{&chip, *chip.pinout().find_pin(name)};
            const Waiver* waiver = waiver_of("timing-resistor", pin);
            add(waiver != nullptr ? waived : warning, "timing-resistor", pin,
                fmt::format("the timing resistor on {} is {:g}k, and a {} is specified for {:g}k "
                            "to {:g}k{}",
                            name_of(pin), ohms / 1e3, part.type->name, allowed.least / 1e3,
                            allowed.most / 1e3, waiver != nullptr ? ". " + waiver->reason : ""));
        }
    }

    void check_open_inputs(const PlacedPart& part) {
        chips::Chip& chip = assembly_.part(part.designator);
        for (std::size_t pin = 0; pin < part.pins.size(); ++pin) {
            const Terminal input{&chip, pin};
            const Connection& connection = part.pins[pin];
            if (connection.net || !connection.mentioned || input.spec().role != PinRole::input)
                continue;
            if (is_crystal_pin(part, pin) || is_unused_by_fuses(input)) continue;
            if (part.type->loading.is_cmos) {
                add(error, "floating-cmos", input,
                    fmt::format("the CMOS input {} is open, so it floats; tie it to VCC or GND",
                                name_of(input)));
                continue;
            }
            add(warning, "open-input", input,
                fmt::format("the input {} is open, so it {}", name_of(input),
                            chip.input_kind() == sim::InputKind::ttl ? "floats high"
                                                                     : "has no level"));
        }
    }

    const Assembly& assembly_;
    const Schematic& schematic_;
    Extent extent_;
    ResistorSides sides_{assembly_};
    std::vector<Finding> findings_;
    std::multimap<const PlacedPart*, std::pair<sim::Pins, const Waiver*>> rule_waivers_;
    std::set<sim::NetId> leaves_the_board_;
    std::map<sim::NetId, Unmodelled> unmodelled_;
};

} // namespace

std::string name_of(Terminal pin) {
    const sim::PinSpec& spec = pin.spec();
    const std::string& part = pin.part->designator();
    return spec.number == 0 ? fmt::format("{}.{}", part, spec.name)
                            : fmt::format("{}.{} ({})", part, spec.number, spec.name);
}

Finding finding_at(const Assembly& assembly, Terminal pin, Finding::Severity severity,
                   const char* rule, const std::string& message) {
    const Schematic& schematic = assembly.schematic();
    const PlacedPart& part = assembly.placement(*pin.part);
    const auto& net = part.pins[pin.pin].net;
    return {severity,
            rule,
            message,
            part.place,
            part.designator,
            part.sheet,
            pad_of(pin.spec()),
            net ? without_scope(schematic.net_names[*net], schematic) : ""};
}

std::vector<Finding> unknown_parts(const Schematic& schematic) {
    std::vector<Finding> findings;
    for (const Box& box : schematic.boxes) {
        if (box.kind != Box::Kind::unknown) continue;
        findings.push_back(
            {warning, "unknown-part",
             fmt::format("{} ({}) {}", box.designator, printable(box.value), box.why), box.place,
             box.designator, box.sheet});
    }
    return findings;
}

std::string left_floating(const Assembly& assembly, const std::string& designator) {
    const Schematic& schematic = assembly.schematic();
    std::vector<std::string> names;
    for (const Box::Pin& pin : schematic.find_box(designator)->pins) {
        const sim::Net& net = assembly.circuit().net(pin.net);
        const std::string name = without_scope(schematic.net_names[pin.net], schematic);
        if (pin.direction != Box::Direction::input && !net.rail && net.drivers.empty() &&
            net.pull == sim::Pull::none && !net.readers.empty() &&
            std::ranges::count(names, name) == 0)
            names.push_back(name);
    }
    if (names.empty()) return "";
    return fmt::format(". So nothing drives {}, which may cause violations; --drive sets a level",
                       brief_list(names));
}

RuleResults check_rules(const Assembly& assembly, Extent extent) {
    return RuleCheck(assembly, extent).run();
}

} // namespace wirewrap::netlist
