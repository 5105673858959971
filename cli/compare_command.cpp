#include "cli/commands.hpp"

#include "analysis/compare/comparison.hpp"
#include "cli/terminal.hpp"
#include "waveforms/write/trace_writer.hpp"

namespace wirewrap::cli {
namespace {

ExitStatus compare(const Arguments& arguments) {
    const auto definition = testbench::Definition::find(arguments.text("MACHINE"));
    require_output(arguments, "json");
    require_output(arguments, "trace");
    if (arguments.has("trace")) waveforms::require_trace_name(arguments.text("trace"));
    const analysis::Comparison comparison = analysis::compare(
        definition, arguments.text("SCENARIO"), arguments.text("CAPTURE"), arguments);

    print_roms(definition.name(), comparison.roms);
    print_warnings(comparison.warnings);
    deliver(arguments, summary(comparison), to_json(comparison));
    if (arguments.has("trace")) {
        write_trace(comparison, arguments.text("trace"));
        print_how_to_view(arguments.text("trace"));
    }
    return comparison.is_equal() ? done : machine_failed;
}

} // namespace

void add_compare_command(const Command& program) {
    program
        .subcommand("compare",
                    "Find where a logic analyser's recording differs from the simulation")
        .positional("MACHINE", "A machine's name or folder")
        .positional("SCENARIO", "A scenario's name or TOML file")
        .positional("CAPTURE", "A sigrok .sr, a DSView .dsl, Saleae's CSV or a VCD file")
        .option("channel", "CHANNEL=PIN",
                "Where a probe was. Repeatable. With none, channels go by their names")
        .option("window", "FROM..TO",
                "Where in the run the recording may begin; by default anywhere")
        .option("clock-error", "PERCENT",
                "How far the board's clock may be from nominal (default 2%)")
        .option("skew", "TIME", "How far a real edge may be from the simulated one (default 20ns)")
        .option("sample-rate", "FREQUENCY", "The analyser's, if the file does not show it")
        .option("trace", "FILE",
                "Write both as .vcd or .fst, with a .gtkw that opens on the first difference")
        .simulation_options()
        .run_options({"json"})
        .does(compare);
}

} // namespace wirewrap::cli
