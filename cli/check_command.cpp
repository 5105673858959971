#include "cli/commands.hpp"

#include "analysis/probe/omissions_json.hpp"
#include "cli/terminal.hpp"
#include "export/exports.hpp"
#include "netlist/kicad/kicad_replica.hpp"
#include "netlist/rule_check.hpp"
#include "netlist/wiring_match.hpp"

namespace wirewrap::cli {
namespace {

using Severity = netlist::Finding::Severity;

ExitStatus compare(const netlist::Board& ours, const Arguments& options) {
    netlist::Settings none;
    const netlist::Board theirs = exports::load_netlist(options.text("against"), none);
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
    text +=
        fmt::format("{} parts against {}{}{}: {} difference{}\n", ours.schematic.parts.size(),
                    theirs.schematic.parts.size(), not_examined.empty() ? "" : ", not examining ",
                    omissions.list(), findings.size(), findings.size() == 1 ? "" : "s");
    deliver(
        options, text,
        testbench::json_text(
            {{"format", 1}, {"differences", list}, {"not_examined", omissions_json(omissions)}}));
    return findings.empty() ? done : machine_failed;
}

ExitStatus check_rules_of(const netlist::Schematic& schematic, netlist::Extent extent) {
    const netlist::Assembly assembly(schematic, chips::Corner::typ, 1);
    std::map<Severity, int> counts;
    for (const netlist::Finding& finding : check_rules(assembly, extent)) {
        constexpr std::array words{"error", "warning", "waived"};
        fmt::print("{}: {}: {} [{}]\n", finding.place, words[static_cast<int>(finding.severity)],
                   finding.message, finding.rule);
        ++counts[finding.severity];
    }
    fmt::print("{} parts, {} nets: {} errors, {} warnings, {} waived{}\n", schematic.parts.size(),
               schematic.net_names.size(), counts[Severity::error], counts[Severity::warning],
               counts[Severity::waived],
               extent == netlist::Extent::one_netlist
                   ? "; any net that leaves the board is taken to be driven and pulled up"
                   : "");
    return counts[Severity::error] == 0 ? done : machine_failed;
}

ExitStatus check(const Arguments& options) {
    const std::string machine_or_netlist = options.text("MACHINE");
    const std::filesystem::path path = machine_or_netlist;
    std::error_code unreadable;
    const bool is_netlist =
        std::filesystem::is_regular_file(path, unreadable) ||
        (path.has_extension() && !std::filesystem::is_directory(path, unreadable));

    if (options.has("json") && !options.has("against"))
        throw InputError("--json goes with --against");
    require_output(options, "json");

    netlist::Settings settings;
    if (is_netlist) {
        if (options.has("netlist")) throw InputError("--netlist goes with a machine");
        for (const testbench::Option& assignment : options.all("set")) settings.assign(assignment);
        const netlist::Board board = exports::load_netlist(path, settings);
        settings.require_all_known();
        return options.has("against")
                   ? compare(board, options)
                   : check_rules_of(board.schematic, netlist::Extent::one_netlist);
    }

    const auto definition = testbench::Definition::find(machine_or_netlist);
    Warnings notes;
    const netlist::Board board = exports::load_board(definition, options, &notes);
    if (options.has("against")) return compare(board, options);
    for (const std::string& note : notes)
        fmt::print("{}: note: {}\n", options.text("netlist"), note);
    return check_rules_of(load_schematic(definition, options, settings),
                          netlist::Extent::whole_machine);
}

} // namespace

void add_check_command(const Command& program) {
    program.subcommand("check", "Electrical rule check")
        .positional("MACHINE", "A machine, or a netlist file (TOML or KiCad) on its own")
        .run_options({"set", "netlist"})
        .option("against", "FILE",
                "List instead how the board's wiring differs from this netlist's")
        .option("json", "FILE", "With --against, write the list; - is standard output")
        .does(check);
}

} // namespace wirewrap::cli
