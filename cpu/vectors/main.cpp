// cpu-vectors: runs a file of bus-cycle test vectors on one of the CPU cores.
#include <iostream>
#include <map>

#include "cpu/programs/test_program.hpp"
#include "cpu/vectors/cpus.hpp"
#include "cpu/vectors/vector_file.hpp"
#include "support/error.hpp"

namespace wirewrap::cpu::vectors {
namespace {

constexpr std::string_view usage = R"(usage: cpu-vectors CPU FILE

Runs each case of FILE (.jsonl or .jsonl.gz) on a core, and compares every bus cycle and the final
state. Cycles are numbered from 0. Cases that are known to be unreliable are left out, and counted.
Exit status: 0 all the others pass, 1 some fail, 2 bad input.
)";

constexpr std::size_t most_failures_shown = 20;

struct Runner {
    Difference (*run)(const Json&);
    Excuse (*excuse)(const Json&) = [](const Json&) { return Excuse{}; };
};

bool run_file(const Arguments& arguments) {
    const auto runner = runner_for<Runner>(arguments[0], {{"8080", {run_8080}},
                                                          {"i8080", {run_8080}},
                                                          {"z80", {run_z80}},
                                                          {"6800", {run_6800}},
                                                          {"6502", {run_6502, excuse_6502}}});
    const std::string& path = arguments[1];
    VectorFile file(path);
    std::size_t cases = 0;
    std::size_t failures = 0;
    std::map<std::string, std::size_t> left_out; // by excuse
    std::string report; // Held back, so that a malformed file gets its one message alone.
    while (const auto vector = file.next()) {
        try {
            const std::string& name = text(member(*vector, "name"), "name");
            if (const Excuse excuse = runner.excuse(*vector)) {
                ++left_out[*excuse];
                continue;
            }
            ++cases;
            const Difference difference = runner.run(*vector);
            if (difference && ++failures <= most_failures_shown)
                report += fmt::format("{}: case \"{}\": {}\n", file.place(), name, *difference);
        } catch (const InputError& error) {
            throw InputError("{}: {}", file.place(), error.what());
        }
    }
    if (cases == 0 && !left_out.empty())
        throw InputError("{}: every case is left out: {}", path, left_out.begin()->first);
    if (cases == 0) throw InputError("{}: the file is empty", path);

    if (failures > most_failures_shown)
        report += fmt::format("and {} more\n", failures - most_failures_shown);
    for (const auto& [excuse, count] : left_out)
        report += fmt::format("{} left out: {}\n", count, excuse);
    std::cout << report << cases - failures << " of " << cases << " cases pass\n";
    return failures == 0;
}

} // namespace
} // namespace wirewrap::cpu::vectors

int main(int argc, char** argv) {
    using namespace wirewrap::cpu;
    return TestProgram{"cpu-vectors", vectors::usage, 2, vectors::run_file}.run(
        {argv + 1, argv + argc});
}
