#include "export/exports.hpp"
#include "export/verilog/replay.hpp"
#include "support/text.hpp"

#include <fmt/format.h>

namespace wirewrap::exports {
namespace {

constexpr std::string_view board_targets = R"(.PHONY: lint synth icarus verilator

lint:
	verilator --lint-only -Wall --timing --top-module board board.v

synth:
	yosys -qq -p 'read_verilog -sv board.v; hierarchy -top board; proc; flatten; tribuf -logic; techmap' \
	    -p 'synth -top board; tee -o cells.txt stat; write_verilog gates.v'
)";

constexpr std::string_view bench_targets = R"(
# Each fails if any net differs from wirewrap's. DEFINES may be -DNO_CHECK, or that and -DNO_BOARD.
icarus:
	iverilog -g2012 -DREPLAY $(DEFINES) -s testbench -o icarus.vvp board.v testbench.v
	vvp -n icarus.vvp

verilator:
	verilator --binary --timing -O3 -j 0 -Wno-lint -Wno-style -DREPLAY $(DEFINES) --top-module testbench \
	    -MAKEFLAGS '-s OPT_FAST=-O2' board.v testbench.v >/dev/null
	obj_dir/Vtestbench
)";

} // namespace

void export_verilog(const Definition& definition, const std::string& scenario,
                    const Options& options, const std::filesystem::path& folder,
                    Warnings& warnings) {
    const bool has_run =
        !scenario.empty() || options.last("for") != nullptr || options.last("until") != nullptr;
    const Experiment experiment(definition, scenario, options);
    verilog::BoardModule board;
    {
        const auto run = (has_run ? experiment : experiment.with("for", "1ns")).prepare();
        warnings = run->warnings();
        board = verilog::BoardModule::of(run->machine());
    }
    Files files = board.files;
    files["Makefile"] = board_targets;
    std::string readme =
        fmt::format("{}\n\nboard.v is the board, with a module for each type of part. "
                    "wirewrap's docs/verilog.md describes it.\n",
                    definition.file().title);
    if (!board.blanks.empty())
        readme += fmt::format("These are blank modules, for you to fill: {}.\n",
                              fmt::join(board.blanks, ", "));
    if (has_run) {
        verilog::Replay replay = verilog::Replay::record(experiment, board, warnings);
        files["testbench.v"] = verilog::testbench_text(board, replay.length) + "\n";
        const std::string_view player = verilog::library_files().at("replay.v");
        files["testbench.v"] += player.substr(player.find("module "));
        files["stimulus.txt"] = std::move(replay.stimulus);
        files["expected.txt"] = std::move(replay.expected);
        files["Makefile"] += bench_targets;
        readme +=
            fmt::format("'make icarus' and 'make verilator' check it against this run:\n  {}\n",
                        experiment.command());
    }
    write_folder(folder, std::move(files), readme, warnings);
}

} // namespace wirewrap::exports
