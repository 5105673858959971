// Both kernels on every machine, at every corner, with and without faults. Only a few milliseconds
// are traced, so the fast kernel spends the rest with all its short cuts in use.
#include "tests/program.hpp"

#include <catch2/catch.hpp>

namespace wirewrap::test {
namespace {

void check_kernels_agree(const Words& arguments) {
    const Scratch scratch;
    std::vector<Reported> results;
    for (const std::string kernel : {"fast", "reference"}) {
        results.push_back(
            run(arguments + Words{"--kernel", kernel, "--trace", scratch / (kernel + ".vcd")}));
        for (const char* key : {"wall_s", "cpu_s", "kernel"})
            REQUIRE(results.back().report.erase(key) == 1);
    }
    CHECK(std::stoi(results[0]["transitions"]) > 100'000);
    CHECK(results[0].report == results[1].report);
    CHECK(read_vcd(scratch / "fast.vcd").size() > 10);
    CHECK((contents(scratch / "fast.vcd") == contents(scratch / "reference.vcd")));
}

/// Each runs a read loop for long enough to be reading, and has faults on its busiest parts.
void check_every_corner(const std::string& machine, int milliseconds, const Words& faults) {
    const std::string corner = GENERATE("typ", "min", "max", "random");
    const bool faulty = GENERATE(false, true);
    CAPTURE(corner, faulty);
    check_kernels_agree(Words{machine, "read-loop", "--corner", corner, "--seed", "3", "--for",
                              std::to_string(milliseconds) + "ms", "--window",
                              std::to_string(milliseconds - 3) + "ms..+1ms"} +
                        (faulty ? faults : Words{}));
}

TEST_CASE("The kernels agree at every corner on the DOUBLER") {
    check_every_corner("doubler", 42, {"--fault", "COUNT1+PHASE0=short", "--fault", "U10.15=open"});
}

TEST_CASE("The kernels agree at every corner on the LFD-400") {
    check_every_corner("lfd400", 20, {"--fault", "PHASE1+MISSED=short", "--fault", "B7.12=open"});
}

TEST_CASE("The kernels agree at every corner on the Disk II") {
    check_every_corner("disk2", 12, {"--fault", "STATE0+STATE1=short", "--fault", "C3.8=open"});
}

TEST_CASE("The kernels agree at every corner on the GM809") {
    check_every_corner("gm809", 15, {"--fault", "RCLK+HALF=short", "--fault", "U19.18=open"});
}

TEST_CASE("The kernels agree at every corner on the EC-65") {
    check_every_corner("ec65", 8, {"--fault", "Q0+Q1=short", "--fault", "IC20.3=open"});
}

/// The tutorial's machine, with these islands.
Finished run_with_islands(const std::string& islands) {
    const Scratch scratch;
    std::filesystem::copy(WIREWRAP_SOURCE_DIR "/examples/blinker", scratch / "blinker",
                          std::filesystem::copy_options::recursive);
    scratch.write("blinker/machine.toml",
                  replaced(contents(scratch / "blinker/machine.toml"), "format = 1",
                           "format = 1\nislands = " + islands));
    return wirewrap({"run", scratch / "blinker", "count"});
}

TEST_CASE("A machine's islands are checked") {
    const auto [islands, status, message] = GENERATE(table<std::string, int, std::string>({
        {R"([["U3", "U4"]])", 0, "passed"},
        {R"([["U3", "U99"]])", 0, "machine.toml:2: there is no part or section U99 to put"},
        {R"([["U3.1Y"], ["u3.2y", "U4"]])", 0, "passed"},
        {R"([["U3.9Y"]])", 0, "machine.toml:2: there is no part or section U3.9Y to put"},
        {R"([["U4.CLK"]])", 0, "machine.toml:2: there is no part or section U4.CLK to put"},
        {R"([["U3.1Y"], ["U3.1A"]])", 2, "machine.toml:2: U3.1A is already on an island"},
        {R"([["U3.1Y", "U3"]])", 2, "machine.toml:2: U3 is already on an island"},
        {R"([["U3"], ["u3"]])", 2, "machine.toml:2: u3 is already on an island"},
        {R"([["U2"]])", 2, "machine.toml:2: U2 is in a memory map"},
        {R"(["U3", "U4"])", 2, "machine.toml:2: each island is a list of designators"},
    }));
    const Finished result = run_with_islands(islands);
    CHECK(result.status == status);
    CHECK_THAT(result.err, Catch::Contains(message));
}

} // namespace
} // namespace wirewrap::test
