#include "cli/commands.hpp"

#include "analysis/probe/omissions_json.hpp"
#include "cli/terminal.hpp"
#include "export/exports.hpp"
#include "netlist/kicad/files/project.hpp"
#include "netlist/kicad/kicad_names.hpp"
#include "netlist/kicad/kicad_replica.hpp"
#include "netlist/pld_rules.hpp"
#include "netlist/plugging.hpp"
#include "netlist/rule_check.hpp"
#include "netlist/wiring_match.hpp"
#include "support/text.hpp"
#include "testbench/discovery/overrides.hpp"
#include "testbench/machine/fuse_maps.hpp"

#include <fmt/format.h>

namespace wirewrap::cli {
namespace {

using Severity = netlist::Finding::Severity;

ExitStatus compare(const netlist::Board& ours, const Arguments& options,
                   const netlist::Connectors& connectors = {}) {
    netlist::Settings none;
    netlist::Board theirs = exports::load_netlist(options.text("against"), none);
    plug_in(theirs, connectors);
    const auto [findings, not_examined] = compare_wiring(ours, theirs);
    analysis::Omissions omissions;
    for (const auto& [what, why] : not_examined) omissions.add(what, why);

    std::string text;
    testbench::Json list = testbench::Json::array();
    for (const netlist::Finding& finding : findings) {
        text += fmt::format("{}: {} [{}]\n", finding.place, finding.message, finding.rule);
        list.push_back(
            {{"rule", finding.rule}, {"message", finding.message}, {"place", finding.place}});
    }
    for (const netlist::Board* board : {&ours, &std::as_const(theirs)}) {
        for (const std::string& note : board->schematic.notes())
            text += fmt::format("{}: note: {}\n", board->schematic.drawing.string(), note);
    }
    text +=
        fmt::format("{} parts against {}{}{}: {}\n", ours.schematic.parts.size(),
                    theirs.schematic.parts.size(), not_examined.empty() ? "" : ", not examining ",
                    omissions.list(), counted(findings.size(), "difference"));
    deliver(
        options, text,
        testbench::json_text(
            {{"format", 1}, {"differences", list}, {"not_examined", omissions_json(omissions)}}));
    return findings.empty() ? done : machine_failed;
}

const char* word_for(Severity severity) {
    constexpr std::array words{"error", "warning", "waived"};
    return words.at(static_cast<std::size_t>(severity));
}

testbench::Json finding_json(const netlist::Finding& finding) {
    using analysis::text_or_null;
    return {{"rule", finding.rule},
            {"severity", word_for(finding.severity)},
            {"part", text_or_null(finding.part)},
            {"pin", text_or_null(finding.pin)},
            {"net", text_or_null(finding.net)},
            {"sheet", text_or_null(finding.sheet)},
            {"place", finding.place},
            {"message", finding.message}};
}

std::string rules_json(const netlist::Schematic& schematic,
                       const std::vector<netlist::Finding>& findings, const Warnings& notes,
                       const std::string& verdict) {
    using testbench::Json;
    Json found = Json::array();
    Json waived = Json::array();
    for (const netlist::Finding& finding : findings) {
        if (finding.rule == "unknown-part") continue;
        (finding.severity == Severity::waived ? waived : found).push_back(finding_json(finding));
    }
    Json unknown = Json::array();
    for (const netlist::Box& box : schematic.boxes) {
        if (box.kind != netlist::Box::Kind::unknown) continue;
        unknown.push_back({{"part", box.designator}, {"value", box.value}, {"why", box.why}});
    }
    Json known = Json::array();
    for (const netlist::PlacedPart& part : schematic.parts)
        known.push_back({{"part", part.designator}, {"type", part.type->name}});
    return testbench::json_text({{"format", 1},
                                 {"verdict", verdict},
                                 {"findings", found},
                                 {"waived", waived},
                                 {"unknown_parts", unknown},
                                 {"parts", known},
                                 {"notes", notes}});
}

/// Returns what the last line must say of the PLDs that stay unprogrammed.
std::string program_plds(netlist::Assembly& assembly, const Arguments& options,
                         const testbench::Definition* machine) {
    const auto given = options.all("rom");
    std::vector<testbench::Option> roms(given.begin(), given.end());
    Warnings warnings;
    fit_fuse_maps(machine, roms, assembly, warnings);
    if (!roms.empty()) {
        throw InputError(
            "{}: '{}' is not for a PAL or GAL, and no other contents bear on the check",
            roms.front().place, roms.front().text);
    }
    print_warnings(warnings);
    std::string caveats;
    for (const netlist::PlacedPart* part : unprogrammed_parts(assembly))
        caveats +=
            fmt::format("; {} is unprogrammed, so its outputs are not checked", part->designator);
    return caveats;
}

/// `machine` is null for a netlist alone.
ExitStatus check_rules_of(const netlist::Schematic& schematic, const testbench::Definition* machine,
                          const Warnings& notes, const Arguments& options) {
    const auto extent =
        machine != nullptr ? netlist::Extent::whole_machine : netlist::Extent::one_netlist;
    netlist::Assembly assembly(schematic, chips::Corner::typ, 1);
    const std::string caveats = program_plds(assembly, options, machine);
    const auto [findings, unjudged_selects] = check_rules(assembly, extent);
    std::string text;
    for (const std::string& note : notes)
        text += fmt::format("{}: note: {}\n", schematic.drawing.string(), note);
    std::map<Severity, int> counts;
    int unknown = 0;
    for (const netlist::Finding& finding : findings) {
        const bool is_unknown = finding.rule == "unknown-part";
        ++(is_unknown ? unknown : counts[finding.severity]);
        text += fmt::format(
            "{}: {}: {}{} [{}]\n", finding.place, is_unknown ? "note" : word_for(finding.severity),
            finding.sheet.empty() ? "" : "on sheet " + netlist::printable(finding.sheet) + ", ",
            finding.message, finding.rule);
    }
    std::string verdict = fmt::format(
        "{}, {}: {}, {}, {} waived", counted(schematic.parts.size(), "part"),
        counted(schematic.net_names.size(), "net"), counted(counts[Severity::error], "error"),
        counted(counts[Severity::warning], "warning"), counts[Severity::waived]);
    verdict += caveats;
    if (unknown != 0)
        verdict += fmt::format("; {} unknown part{} not checked", unknown,
                               unknown == 1 ? " was" : "s were");
    if (!unjudged_selects.empty())
        verdict += fmt::format("; whether two of {} answer one read was not checked",
                               fmt::join(unjudged_selects, ", "));
    if (extent == netlist::Extent::one_netlist)
        verdict += "; any net that leaves the board is taken to be driven and pulled up";
    deliver(options, text + verdict + "\n", rules_json(schematic, findings, notes, verdict));

    const int doubts = options.has("strict") ? counts[Severity::warning] + unknown : 0;
    return counts[Severity::error] + doubts == 0 ? done : machine_failed;
}

/// A machine's name takes precedence over a folder of the same name.
bool is_netlist(const std::filesystem::path& path) {
    std::error_code unreadable;
    if (!std::filesystem::is_directory(path, unreadable))
        return std::filesystem::is_regular_file(path, unreadable) || path.has_extension();
    const auto is_it = [&](const std::string& name) { return same_name(name, path.string()); };
    return netlist::is_kicad_netlist(path) &&
           std::ranges::none_of(testbench::Definition::names(), is_it);
}

/// Of the file beside a project, only the settings and fuse maps bear on the check.
Arguments with_overrides(const std::filesystem::path& project, Arguments options) {
    std::error_code unreadable;
    const bool is_folder = std::filesystem::is_directory(project, unreadable);
    testbench::Overrides overrides(is_folder ? netlist::kicad::main_file_in(project) : project);
    const std::vector<testbench::Option> roms = overrides.options.list("rom");
    overrides.options.remove("rom");
    for (const testbench::Option& rom : roms) {
        if (lower(rom.text).ends_with(".jed")) overrides.options.add("rom", rom);
    }
    static_cast<testbench::Options&>(options) = overrides.beneath(options);
    return options;
}

ExitStatus check_alone(const std::filesystem::path& path, const Arguments& options) {
    if (options.has("netlist")) throw InputError("--netlist goes with a machine");
    netlist::Settings settings;
    for (const testbench::Option& assignment : options.all("set")) settings.assign(assignment);
    const netlist::Board board = exports::load_netlist(path, settings);
    settings.require_all_known();
    return options.has("against")
               ? compare(board, options)
               : check_rules_of(board.schematic, nullptr, board.schematic.notes(), options);
}

ExitStatus check(const Arguments& options) {
    const std::string machine_or_netlist = options.text("MACHINE");
    const std::filesystem::path path = machine_or_netlist;
    require_output(options, "json");

    if (is_netlist(path)) return check_alone(path, with_overrides(path, options));

    netlist::Settings settings;
    const auto definition = testbench::Definition::find(machine_or_netlist);
    Warnings notes;
    const netlist::Board board = exports::load_board(definition, options, &notes);
    if (options.has("against"))
        return compare(board, options, netlist::Connectors::beside(definition.file().board));
    return check_rules_of(load_schematic(definition, options, settings), &definition, notes,
                          options);
}

} // namespace

void add_check_command(const Command& program) {
    program.subcommand("check", "Electrical rule check")
        .positional("MACHINE", "A machine, a KiCad project or one of its files, or a TOML netlist")
        .run_options({"set", "netlist", "rom"})
        .option("against", "FILE",
                "List instead how the board's wiring differs from this netlist's")
        .option("json", "FILE", "Write the findings or differences; - is standard output")
        .flag("strict", "Exit 1 for a warning or an unknown part too")
        .does(check);
}

} // namespace wirewrap::cli
