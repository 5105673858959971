#include "cli/commands.hpp"

#include "analysis/claims/claims.hpp"
#include "cli/terminal.hpp"

#include <algorithm>

namespace wirewrap::cli {
namespace {

ExitStatus claims(const Arguments& arguments) {
    const auto definition = testbench::Definition::find(arguments.text("MACHINE"));
    const analysis::Claims claims(definition, arguments);
    require_output(arguments, "json");
    print_roms(definition.name(), claims.roms());

    analysis::JobResults results;
    if (!run_sweep(
            arguments, {}, [&](const auto& /*so_far*/) { return claims.jobs(); }, results))
        return interrupted;
    const std::vector<analysis::ClaimResult> judged = claims.judge(results);
    deliver(arguments, summary(judged), to_json(definition.name(), claims.roms(), judged));
    return std::ranges::any_of(judged, &analysis::ClaimResult::has_changed) ? machine_failed : done;
}

} // namespace

void add_claims_command(const Command& program) {
    const Command command =
        program.subcommand("claims", "The manual's figures beside measured ones");
    command.positional("MACHINE", "A machine's name or folder")
        .run_options({"rom", "set", "corner", "seed", "kernel", "fault", "netlist", "json"});
    add_sweep_options(command);
    command.does(claims);
}

} // namespace wirewrap::cli
