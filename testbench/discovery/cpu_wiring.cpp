#include "testbench/discovery/cpu_wiring.hpp"

#include "netlist/kicad/import/derived_types.hpp"
#include "support/text.hpp"
#include "support/units.hpp"
#include "testbench/discovery/signal_paths.hpp"
#include "testbench/machine/definition.hpp"

#include <algorithm>
#include <ranges>

namespace wirewrap::testbench {
namespace {

using netlist::Assembly;
using netlist::PlacedPart;

std::vector<Line> lines_to_input(cpu::Processor& cpu, const std::vector<std::string>& names,
                                 const Assembly& assembly) {
    const auto pin = find_input(cpu, names);
    return pin ? lines_to(*pin, assembly) : std::vector<Line>{};
}

const std::vector<std::string> clock_names{"CLK", "PHI0", "PHI2", "EXTAL"};
const std::vector<std::string> reset_names{"RESET_n", "RES_n", "RESET"};

/// The farthest that nothing drives, which is where a button or a connector would.
const Line* open_end(const std::vector<Line>& lines, const Assembly& assembly) {
    for (const Line& line : lines | std::views::reverse) {
        if (assembly.circuit().net(line.net).drivers.empty()) return &line;
    }
    return nullptr;
}

/// The part itself if it has a frequency; or else the nearest that has one, among its inputs.
const PlacedPart* oscillator_behind(const PlacedPart& divider, const Assembly& assembly) {
    const sim::Circuit& circuit = assembly.circuit();
    std::vector<sim::Part*> parts{&assembly.part(divider.designator)};
    for (std::size_t next = 0; next < parts.size(); ++next) {
        const PlacedPart& placed = assembly.placement(*parts[next]);
        if (placed.frequency()) return &placed;
        const sim::Pinout& pinout = parts[next]->pinout();
        if (pinout.with_role(sim::PinRole::timing) != 0) return nullptr;
        for (const sim::Terminal pin :
             terminals_of(*parts[next], pinout.with_role(sim::PinRole::input))) {
            for (const sim::Terminal driver : circuit.net(circuit.net_of(pin)).drivers) {
                if (std::ranges::count(parts, driver.part) == 0 &&
                    dynamic_cast<cpu::Processor*>(driver.part) == nullptr)
                    parts.push_back(driver.part);
            }
        }
    }
    return nullptr;
}

/// Without its scope, unless another net has that name too.
std::string short_name(sim::NetId net, const Assembly& assembly) {
    const std::string& full = assembly.circuit().net(net).name;
    const auto bare = [](const std::string& name) { return name.substr(name.find('.') + 1); };
    const std::vector<std::string>& names = assembly.schematic().net_names;
    const auto is_alike = [&](const std::string& name) {
        return same_name(bare(name), bare(full));
    };
    const bool is_unique = net < names.size() && std::ranges::count_if(names, is_alike) == 1;
    return is_unique && bare(full).find('.') == std::string::npos ? bare(full) : full;
}

std::string name_of(const PlacedPart& source) {
    return source.designator.starts_with("stimulus#") ? "--drive" : source.designator;
}

std::string describe_clock(cpu::Processor& cpu, const Assembly& assembly) {
    if (const auto hertz = assembly.placement(cpu).frequency())
        return "has a crystal of " + format_frequency(*hertz);
    const PlacedPart* source = source_on(lines_to_input(cpu, clock_names, assembly), assembly);
    if (source == nullptr) return "has no clock";
    std::string text = "is clocked by " + name_of(*source);
    if (const PlacedPart* oscillator = oscillator_behind(*source, assembly)) {
        text += fmt::format(" ({}{})",
                            oscillator == source ? "" : "from " + oscillator->designator + ", ",
                            format_frequency(oscillator->frequency().value_or(0)));
    }
    return text;
}

} // namespace

cpu::Processor* find_processor(const Assembly& assembly, const Overrides& overrides) {
    if (const Entry* named = overrides.root.find("processor"))
        return &assembly.part_as<cpu::Processor>({named->text(), named->place()}, "CPU");
    cpu::Processor* found = nullptr;
    for (const auto& part : assembly.circuit().parts()) {
        auto* cpu = dynamic_cast<cpu::Processor*>(part.get());
        if (cpu != nullptr && found != nullptr) {
            throw InputError("{} and {} are both CPUs; to follow the first, {}",
                             found->designator(), cpu->designator(),
                             overrides.advice("processor", found->designator()));
        }
        if (cpu != nullptr) found = cpu;
    }
    return found;
}

void add_missing_reset(netlist::Schematic& schematic, cpu::Processor& cpu, const Assembly& assembly,
                       netlist::Settings& settings) {
    const std::vector<Line> lines = lines_to_input(cpu, reset_names, assembly);
    const Line* end = open_end(lines, assembly);
    if (source_on(lines, assembly) != nullptr || end == nullptr ||
        end->net >= schematic.net_names.size())
        return;
    const std::string& place = assembly.placement(cpu).place;
    const netlist::Given width = settings.declare(
        {"reset", "The pulse that is added at power-on, or none", {}, {"1ms", place}});
    if (same_name(width.text, "none")) return;

    const bool level = cpu.pinout().find_pin("RESET").has_value() != end->is_inverted;
    netlist::Component pulse{"POWER_ON", "Stands for a press of the reset button",
                             netlist::Origin::inferred, place, schematic.scopes.size() - 1};
    schematic.parts.push_back(
        netlist::kicad::derived_reset(pulse, full_catalogue(), end->net, level, 1));
    schematic.parts.back().parameters["width"] = width;
    schematic.assumptions.push_back(
        fmt::format("the board has no power-on reset, so {} is held {} for {}",
                    short_name(end->net, assembly), level ? "high" : "low", escape(width.text)));
    // What is plugged in, or is unknown, may have the resistor. Otherwise its lack is a fault.
    const bool may_have_pull =
        schematic.drawing.empty() ||
        std::ranges::any_of(schematic.boxes, [&](const netlist::Box& box) {
            return std::ranges::any_of(box.pins, [&](const netlist::Box::Pin& pin) {
                return assembly.circuit().canonical(pin.net) ==
                       assembly.circuit().canonical(end->net);
            });
        });
    if (assembly.circuit().net(end->net).pull != sim::Pull::none || !may_have_pull) return;
    pulse.designator += "_PULL";
    schematic.passives.push_back(
        {pulse, false, "10k", 10e3, level ? netlist::ground_net : netlist::supply_net, {end->net}});
}

std::string describe_cpu(cpu::Processor& cpu, const Assembly& assembly) {
    const PlacedPart* reset = source_on(lines_to_input(cpu, reset_names, assembly), assembly);
    return fmt::format("{} ({}) {}, and is {}", cpu.designator(), cpu.type().name,
                       describe_clock(cpu, assembly),
                       reset != nullptr ? "reset by " + name_of(*reset) : "never reset");
}

std::string missing_clock(cpu::Processor& cpu, const Assembly& assembly,
                          const Overrides& overrides) {
    const auto pin = find_input(cpu, clock_names);
    if (!pin || assembly.placement(cpu).frequency()) return "";
    return missing_clock(*pin, cpu.designator(), "1MHz", assembly, overrides);
}

std::string missing_clock(sim::Terminal input, const std::string& owner, const char* likely,
                          const Assembly& assembly, const Overrides& overrides) {
    const std::vector<Line> lines = lines_to(input, assembly);
    if (source_on(lines, assembly) != nullptr) return "";
    std::string message = "nothing that is simulated clocks " + owner;
    if (const Line* end = open_end(lines, assembly)) {
        message += "; with the true frequency, " +
                   overrides.advice("drive " + short_name(end->net, assembly), likely);
    }
    return message;
}

Warnings floating_controls(cpu::Processor& cpu, const Assembly& assembly,
                           const Overrides& overrides) {
    Warnings warnings;
    for (const char* name :
         {"WAIT_n", "BUSRQ_n", "INT_n", "IRQ_n", "NMI_n", "HALT_n", "RDY", "READY", "BE", "MR"}) {
        const auto pin = find_input(cpu, {name});
        if (!pin) continue;
        const sim::Net& net = assembly.circuit().net(assembly.circuit().net_of(*pin));
        const auto is_other = [&](sim::Terminal driver) { return driver != *pin; };
        if (net.rail || net.pull != sim::Pull::none || std::ranges::any_of(net.drivers, is_other))
            continue;
        warnings.push_back(fmt::format(
            "{}.{} floats; if something off the board holds it high, {}", cpu.designator(), name,
            overrides.advice("pull " + short_name(assembly.circuit().net_of(*pin), assembly),
                             "high")));
    }
    return warnings;
}

} // namespace wirewrap::testbench
