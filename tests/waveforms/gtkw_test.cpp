// GTKWave save files.
#include "waveforms/write/gtkw.hpp"

#include "tests/environment.hpp"

#include <catch2/catch.hpp>

namespace wirewrap::waveforms {
namespace {

using Catch::Contains;

std::string save_file(TraceOptions options) {
    const test::Scratch scratch;
    write_gtkw(scratch / "boot.fst",
               {{"The\nbus", {{"bus.A", 2}, {"bus.my net", 1}}}, {"CPU", {{"cpu.doing", 0}}}}, 1ms,
               2ms, options);
    return test::contents(scratch / "boot.gtkw");
}

TEST_CASE("a save file names its trace without a folder, and lists each group") {
    const std::string text = save_file({.resolution = 1ns});
    CHECK(text.starts_with("[dumpfile] \"boot.fst\"\n[savefile] \"boot.gtkw\"\n"));
    CHECK_THAT(text, Contains("[timestart] 1000000\n"));
    CHECK_THAT(text, Contains("-The bus\n@22\nbus.A[1:0]\n@28\nbus.my_net\n@1000200\n-The bus\n"));
    CHECK_THAT(text, Contains("\ncpu.doing\n"));
}

TEST_CASE("a save file for single bits follows its trace") {
    CHECK_THAT(save_file({.single_bits = true}),
               Contains("[timestart] 0\n") && Contains("\nbus.A1\n") && !Contains("CPU"));
}

} // namespace
} // namespace wirewrap::waveforms
