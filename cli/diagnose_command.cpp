#include "cli/commands.hpp"

#include "analysis/diagnose/diagnosis.hpp"
#include "cli/probe_options.hpp"
#include "cli/terminal.hpp"
#include "support/units.hpp"

namespace wirewrap::cli {
namespace {

using namespace analysis;

double parse_tolerance(std::string_view text) {
    const double tolerance = parse_fraction(text);
    if (tolerance <= 0 || tolerance > 0.5) throw InputError("must be above 0% and at most 50%");
    return tolerance;
}

DiagnosisLimits read_limits(const Arguments& arguments) {
    DiagnosisLimits limits;
    if (const Option* tolerance = arguments.last("tolerance"))
        limits.tolerance = tolerance->parse(parse_tolerance);
    if (const Option* budget = arguments.last("budget"))
        limits.budget = budget->parse(parse_duration);
    limits.most_suspects = arguments.number("top", 1, 1000, limits.most_suspects);
    return limits;
}

ExitStatus diagnose_board(const Arguments& arguments) {
    const Probing probing(Definition::find(arguments.text("MACHINE")), arguments.text("SCENARIO"),
                          arguments);
    require_output(arguments, "json");
    try {
        const Diagnosis diagnosis =
            diagnose(probing, load_readings(arguments.text("READINGS")), read_limits(arguments),
                     std::bind_front(run_sweep, arguments));
        print_roms(diagnosis.machine, diagnosis.roms);
        print_warnings(diagnosis.warnings);
        deliver(arguments, summary(diagnosis), to_json(diagnosis));
        return done;
    } catch (const Campaign::Interrupted&) {
        return interrupted;
    }
}

} // namespace

void add_diagnose_command(const Command& program) {
    const Command command = program.subcommand(
        "diagnose", "Which part could give these readings, and where to probe next");
    command.positional("MACHINE", "A machine's name or folder")
        .positional("SCENARIO", "The scenario in which the readings were taken")
        .positional("READINGS", "The JSON that probe writes, or CSV such as '2A.15, 1.0 MHz'")
        .option("tolerance", "PERCENT", "The instrument's error (default 5%)")
        .option("budget", "TIME", "Wall time after which no more faults are tried (default 100s)")
        .option("top", "N", "How many suspects to name at most (default 10)");
    add_sweep_options(command);
    add_probing_options(command);
    command.does(diagnose_board);
}

} // namespace wirewrap::cli
