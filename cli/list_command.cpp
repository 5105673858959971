#include "cli/commands.hpp"

#include "support/table.hpp"
#include "testbench/scenario/scenario.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace wirewrap::cli {
namespace {

using testbench::Definition;

void print_table(const std::string& title, const Rows& rows) {
    if (rows.empty()) return;
    if (!title.empty()) fmt::print("\n{}\n", title);
    fmt::print("{}", format_table(rows, title.empty() ? "" : "  "));
}

std::string describe_origins(const netlist::Schematic& schematic) {
    std::array<int, netlist::origin_names.size()> counts{};
    for (const netlist::PlacedPart& part : schematic.parts) {
        if (part.netlist != 0) continue;
        for (const netlist::Connection& pin : part.pins)
            counts[static_cast<int>(pin.origin)] += pin.net ? 1 : 0;
    }
    std::vector<std::string> shares;
    for (std::size_t i = 0; i < counts.size(); ++i) {
        if (counts[i] != 0)
            shares.push_back(fmt::format("{} {}", counts[i], netlist::origin_names[i]));
    }
    return fmt::format("{}", fmt::join(shares, ", "));
}

std::string describe(const chips::Spread& spread) {
    const auto figure = [](double value) { return value > 0 ? fmt::format("{:g}", value) : "-"; };
    return fmt::format("{}/{}/{}", figure(spread.min), figure(spread.typ), figure(spread.max));
}

Rows timing_rows(const chips::PartType& type) {
    Rows rows;
    for (const chips::Figures* figures : chips::timing_table) {
        for (const chips::DelayRow& row : figures->delays) {
            if (row.type != type.name) continue;
            rows.push_back({std::string(row.path),
                            fmt::format("rise {}, fall {}", describe(row.rise), describe(row.fall)),
                            std::string(row.source)});
        }
        for (const chips::LimitRow& row : figures->limits) {
            if (row.type != type.name) continue;
            rows.push_back({std::string(row.name), fmt::format("at least {:g}", row.nanoseconds),
                            std::string(row.source)});
        }
    }
    return rows;
}

Rows pin_rows(const chips::PartType& type) {
    constexpr std::array roles{"input",          "output",        "three-state",
                               "open collector", "bidirectional", "timing"};
    Rows rows;
    for (const sim::PortSpec& port : type.pinout.ports()) {
        rows.push_back({port.name, roles[static_cast<int>(port.role)], ""});
    }
    for (const sim::PinSpec& pin : type.pinout.pins()) {
        std::string& pins = rows[pin.port].back();
        pins += (pins.empty() ? "" : " ") + pin.name +
                (pin.number != 0 ? fmt::format(":{}", pin.number) : "");
    }
    for (const chips::Parameter& parameter : type.parameters) {
        rows.push_back({parameter.name, "parameter",
                        parameter.standard.empty() ? "required" : parameter.standard});
    }
    return rows;
}

ExitStatus list_machines() {
    Rows rows;
    for (const std::string& name : Definition::names()) {
        rows.push_back({name, Definition::find(name).file().title});
    }
    print_table("", rows);
    return done;
}

ExitStatus list_machine(const std::string& machine, const testbench::Options& options) {
    const Definition definition = Definition::find(machine);
    netlist::Settings settings;
    const netlist::Schematic schematic = load_schematic(definition, options, settings);

    Rows scenarios;
    for (const std::string& name : definition.scenario_names()) {
        scenarios.push_back(
            {name,
             testbench::Scenario::load(definition.scenario_file(name), definition).description});
    }
    Rows plain;
    Rows jumpers;
    for (const netlist::Settings::Declared& setting : settings.declared()) {
        const bool is_jumper =
            std::ranges::count(schematic.jumpers, setting.name, &netlist::Jumper::designator) != 0;
        const std::string choices =
            setting.choices.empty() ? "" : fmt::format(" ({})", fmt::join(setting.choices, ", "));
        (is_jumper ? jumpers : plain)
            .push_back({setting.name + "=" + setting.value.text, setting.about + choices});
    }
    std::array<Rows, 2> parts;
    const auto add_part = [&](const netlist::Component& part, const std::string& type) {
        parts[part.netlist == 0 ? 0 : 1].push_back(
            {part.designator, type, std::string(name_of(part.origin)), part.role});
    };
    for (const netlist::PlacedPart& part : schematic.parts) add_part(part, part.type->name);
    for (const netlist::Passive& part : schematic.passives) add_part(part, part.value_text);

    fmt::print("{}\nThe netlist is a reconstruction. Its connections by origin: {}.\n",
               definition.file().title, describe_origins(schematic));
    print_table("Scenarios", scenarios);
    print_table("Settings", plain);
    print_table("Jumpers", jumpers);
    print_table("Parts on the board", parts[0]);
    print_table("Parts around it", parts[1]);
    return done;
}

ExitStatus list_catalogue() {
    fmt::print(
        "Pins are NAME:NUMBER. Times are in ns, as min/typ/max. A missing typ is assumed to be\n"
        "2/3 of max, and a missing min 1/3.\n");
    for (const chips::PartType& type : testbench::full_catalogue().types()) {
        print_table(type.name + ": " + type.summary, pin_rows(type));
        print_table("  Timing", timing_rows(type));
    }
    return done;
}

ExitStatus list(const Arguments& arguments) {
    if (!arguments.has("MACHINE"))
        return arguments.has("parts") ? list_catalogue() : list_machines();
    if (arguments.has("parts"))
        throw InputError("--parts lists the catalogue, and takes no machine");
    return list_machine(arguments.text("MACHINE"), arguments);
}

} // namespace

void add_list_command(const Command& program) {
    program.subcommand("list", "Machines; or one's scenarios, settings, jumpers and parts")
        .positional("MACHINE", "A machine's name or folder", Command::Need::optional)
        .flag("parts", "The catalogue: every part type, with its pins and timing")
        .run_options({"set", "netlist"})
        .does(list);
}

} // namespace wirewrap::cli
