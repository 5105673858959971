// Gathers what the page shows, as JSON. The scripts in the folder `page` draw it.
#include "export/exports.hpp"
#include "export/page/findings_json.hpp"
#include "export/page/page_files.hpp"
#include "export/page/scope_capture.hpp"
#include "export/schematic/sheet.hpp"
#include "support/markup.hpp"
#include "support/text.hpp"
#include "support/units.hpp"
#include "testbench/json.hpp"

#include <algorithm>

namespace wirewrap::exports {
namespace {

namespace fs = std::filesystem;

constexpr std::array loop_scenarios{"idle", "read-loop", "write-loop"};
/// In the order of sim::PinRole.
constexpr std::array role_names{"input",          "output",        "three-state",
                                "open collector", "bidirectional", "timing"};

Json component_json(const netlist::Component& item) {
    return {{"ref", item.designator},
            {"role", item.role},
            {"origin", name_of(item.origin)},
            {"source", item.source}};
}

Json part_json(const netlist::PlacedPart& part) {
    const sim::Pinout& pinout = part.type->pinout;
    Json json = component_json(part);
    json.update({{"label", part.label},
                 {"type", part.type->name},
                 {"function", part.type->function},
                 {"summary", part.type->summary},
                 {"size", netlist::package_pins(*part.type)}});
    for (const char* list : {"pins", "service", "notes"}) json[list] = Json::array();
    for (std::size_t index = 0; index < part.pins.size(); ++index) {
        const sim::PinSpec& spec = pinout.pins()[index];
        const netlist::Connection& pin = part.pins[index];
        json["pins"].push_back({{"number", spec.number},
                                {"name", spec.name},
                                {"kind", role_names.at(static_cast<std::size_t>(spec.role))},
                                {"net", pin.net ? Json(*pin.net) : Json()},
                                {"origin", name_of(pin.origin)}});
    }
    for (const sim::ServicePin& pin : pinout.service_pins())
        json["service"].push_back({{"number", pin.number}, {"name", pin.name}});
    for (const auto& [name, given] : part.parameters) {
        if (!given.text.empty()) json["notes"].push_back(name + " " + given.text);
    }
    for (const netlist::Waiver& waiver : part.waivers)
        json["notes"].push_back(fmt::format("Waives {}: {}", waiver.terms(), waiver.reason));
    return json;
}

void add_board(Json& page, const netlist::Board& board) {
    const netlist::Schematic& schematic = board.schematic;
    for (sim::NetId net = 0; net < schematic.net_names.size(); ++net)
        page["nets"].push_back({{"name", board.short_name(net)}, {"leaves", board.leaves(net)}});
    for (const netlist::PlacedPart& part : schematic.parts)
        page["parts"].push_back(part_json(part));
    for (const netlist::Passive& passive : schematic.passives) {
        Json json = component_json(passive);
        json.update({{"value", passive.value_text},
                     {"kind", passive.is_capacitor ? "Capacitor" : "Resistor"},
                     {"from", passive.from},
                     {"to", passive.to}});
        page["passives"].push_back(json);
    }
    for (std::size_t i = 0; i < schematic.jumpers.size(); ++i) {
        const netlist::Header& header = board.headers[i];
        Json json = component_json(schematic.jumpers[i]);
        json["position"] = schematic.jumpers[i].position;
        for (const auto& position : header.positions)
            json["positions"].push_back(
                {{"name", position.name}, {"joins", header.joins(position.name)}});
        page["jumpers"].push_back(json);
    }
}

/// What the rest of the machine does with each net of the board.
void add_outside(Json& page, const netlist::Schematic& machine) {
    for (const netlist::PlacedPart& part : machine.parts) {
        for (std::size_t pin = 0; part.netlist != 0 && pin < part.pins.size(); ++pin) {
            const auto& net = part.pins[pin].net;
            if (!net || *net >= page["nets"].size()) continue;
            const sim::PinSpec& spec = part.type->pinout.pins()[pin];
            if (spec.drives()) page["nets"][*net]["drivenOutside"] = true;
            if (spec.reads()) page["nets"][*net]["readOutside"] = true;
        }
    }
}

Json symbol_json(const Symbol& symbol) {
    Json pins = Json::array();
    for (const SymbolPin& pin : symbol.pins) {
        if (pin.net) pins.push_back({*pin.net, pin.is_on_right, pin.y, pin.is_inferred});
    }
    return {{"ref", symbol.designator},
            {"width", symbol.width()},
            {"bottom", symbol.bottom},
            {"pins", pins}};
}

void add_drawing(Json& page, const Drawing& drawing) {
    page["caution"] = drawing.blocks.caution;
    page["sheetStyle"] = sheet_style;
    for (const Block& block : drawing.blocks.list) {
        Json parts = Json::array();
        for (const netlist::PlacedPart* part : block.parts)
            parts.push_back(part - drawing.board.schematic.parts.data());
        page["blocks"].push_back({{"title", block.title}, {"parts", parts}});
    }
    for (const Symbol& symbol : drawing.symbols) page["symbols"].push_back(symbol_json(symbol));
    for (const Sheet& sheet : drawing.sheets)
        page["sheets"].push_back(
            {{"title", sheet.title}, {"about", sheet.about}, {"svg", sheet_svg(sheet, drawing)}});
}

/// "8080A at 2MHz"
std::string describe_cpu(const Machine& built, const Options& options) {
    if (built.cpus().empty()) return "none";
    netlist::Settings settings;
    load_schematic(built.definition(), options, settings);
    const netlist::Settings::Declared* clock = settings.find("cpu.clock");
    std::string text;
    for (const CpuView& cpu : built.cpus())
        text +=
            (text.empty() ? "" : " and ") + built.assembly().placement(cpu.processor).type->name;
    return clock != nullptr ? text + " at " + clock->value.text : text;
}

void add_signal_groups(Json& page, const Definition& machine, const netlist::Schematic& schematic) {
    const std::vector<netlist::Bus> buses = schematic.buses();
    for (const MachineFile::SignalGroup& group : machine.file().signals) {
        Json signals = Json::array();
        for (const std::string& pattern : group.patterns) {
            for (sim::NetId net = 0; net < schematic.net_names.size(); ++net) {
                if (glob_match(pattern, schematic.net_names[net]))
                    signals.push_back(std::vector{net});
            }
            for (const netlist::Bus& bus : buses) {
                if (glob_match(pattern, bus.name)) signals.push_back(bus.nets);
            }
        }
        page["groups"].push_back({{"title", group.title}, {"signals", signals}});
    }
}

/// What fits beside a pin.
std::string brief(const Reading& reading) {
    if (reading.frequency) return format_frequency(*reading.frequency);
    return reading.level ? std::string(name_of(*reading.level)) : "";
}

/// Each change is a number: the nanoseconds since the last, times four, plus the level.
Json waves_json(const ScopeCapture& capture) {
    Json waves = Json::array();
    for (const auto& changes : capture.changes) {
        std::vector<std::int64_t> steps;
        std::int64_t before = 0;
        for (const auto& [time, level] : changes) {
            const std::int64_t at = (time - capture.span.from) / 1ns;
            steps.push_back((at - before) * 4 + static_cast<int>(level));
            before = at;
        }
        waves.push_back(steps);
    }
    return waves;
}

Json scenario_json(const Definition& machine, const std::string& name, const Options& options,
                   std::size_t nets) {
    const Probing probing(machine, name, options);
    const ProbeReport report = probe_pins(probing);
    const ScopeCapture capture = capture_busiest(probing.experiment(), nets, report.span);
    const auto& scenario = probing.experiment().scenario;
    Json json{{"name", name.empty() ? "power-on" : name},
              {"description", scenario ? scenario->description : "The machine, just switched on"},
              {"window", format_time(report.span.length())},
              {"from", format_time(capture.span.from)},
              {"instructions", Json::array()},
              {"programs", Json::array()},
              {"length", (capture.span.to - capture.span.from) / 1ns},
              {"waves", waves_json(capture)},
              {"readings", Json::array()}};
    for (const auto& [time, text] : capture.instructions)
        json["instructions"].push_back({(time - capture.span.from) / 1ns, text});
    for (const fs::path& file : probing.programs())
        json["programs"].push_back(
            {{"name", file.filename()}, {"bytes", read_bytes(file, text_file_limit)}});
    if (const auto& gate = report.gate) {
        json["analyser"] =
            fmt::format("start {}, stop {}, clock {}. VCC reads {}", gate->start.text(),
                        gate->stop.text(), gate->clock.text(), report.supply_signature);
    }
    for (const ProbeReport::Row& row : report.rows) {
        json["readings"].push_back({row.pin.part, row.pin.pin, brief(row.reading),
                                    row.reading.signature, describe(row.reading), row.varies,
                                    row.pin.rests_on});
    }
    return json;
}

void add_scenarios(Json& page, const Definition& machine, const Options& options) {
    const std::size_t nets = page["nets"].size();
    const std::vector<std::string> known = machine.scenario_names();
    for (const char* name : loop_scenarios) {
        if (std::ranges::count(known, name) != 0)
            page["scenarios"].push_back(scenario_json(machine, name, options, nets));
    }
    if (!page["scenarios"].empty()) return;
    Options briefly = options;
    briefly.add("for", {{"100ms", "export"}});
    page["scenarios"].push_back(scenario_json(machine, "", briefly, nets));
}

/// Inside a script element, only "<" could end the data early.
std::string script_data(const Json& json) {
    std::string text;
    for (const char c : json.dump(-1, ' ', false, Json::error_handler_t::replace))
        text += c == '<' ? "\\u003c" : std::string(1, c);
    return text;
}

} // namespace

std::string bench_page(const Definition& machine, const Options& options, Warnings& warnings) {
    const netlist::Board board = load_sound_board(machine, options);
    const std::string title = machine.file().title.empty() ? machine.name() : machine.file().title;
    Json page{{"machine", machine.name()}, {"title", title}};
    for (const char* list : {"changes", "nets", "parts", "passives", "jumpers", "blocks", "groups",
                             "scenarios", "symbols", "sheets"})
        page[list] = Json::array();
    for (const char* name : {"netlist", "set", "corner"}) {
        for (const Option& option : options.all(name))
            page["changes"].push_back(fmt::format("--{} {}", name, option.text));
    }
    add_board(page, board);
    {
        Machine built(machine, options, warnings);
        built.power_on(options);
        page["roms"] = roms_json(built.roms());
        page["cpu"] = describe_cpu(built, options);
        page["isReconstruction"] = board.schematic.drawing.empty();
        add_outside(page, built.assembly().schematic());
    }
    add_drawing(page, Drawing(board, machine.folder()));
    add_signal_groups(page, machine, board.schematic);
    add_findings(page, machine, options);
    add_scenarios(page, machine, options);

    // Replace the later mark first, so that neither is searched for inside a user's text.
    std::string html(page_template);
    for (const auto& [mark, text] :
         {std::pair<std::string_view, std::string>{"{{data}}", script_data(page)},
          {"{{title}}", escape_markup(title)}})
        html.replace(html.find(mark), mark.size(), text);
    return html;
}

} // namespace wirewrap::exports
