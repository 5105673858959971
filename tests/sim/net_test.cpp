// Levels, delays, contention and faults: what happens on a net.
#include "tests/bench.hpp"

#include <catch2/catch.hpp>

namespace wirewrap::test {
namespace {

using sim::Pull;

/// Two three-state buffers with their outputs on one net, 1Y1.
struct SharedNet : Bench {
    explicit SharedNet(KernelKind kind) : Bench(kind) {
        place("U1", "74LS244");
        place("U2", "74LS244");
        wire("U1.1Y1", "U2.1Y1");
    }

    /// Has the buffers drive 0, 1 or Z.
    Bench& put(std::string_view outputs) {
        drive("U1.1G_n", outputs[0] == 'Z').drive("U1.1A1", outputs[0] == '1');
        return drive("U2.1G_n", outputs[1] == 'Z').drive("U2.1A1", outputs[1] == '1');
    }
};

TEST_CASE("drivers resolve with pulls and rails") {
    const auto kind = GENERATE(from_range(both_kernels));
    const auto [pull, rail, expected] = GENERATE(table<Pull, std::optional<bool>, std::string>({
        // drivers:          00 01 0Z 10 11 1Z Z0 Z1 ZZ
        {Pull::none, {}, /**/ "0  X  0  X  1  1  0  1  Z"},
        {Pull::up, {}, /*  */ "0  X  0  X  1  1  0  1  1"},
        {Pull::down, {}, /**/ "0  X  0  X  1  1  0  1  0"},
        {Pull::up, false, /**/ "0  0  0  0  0  0  0  0  0"},
        {Pull::down, true, /**/ "1  1  1  1  1  1  1  1  1"},
    }));
    const auto prepare = [&, pull = pull, rail = rail](SharedNet& bench) {
        bench.pull("1Y1", pull);
        if (rail) bench.tie("1Y1", *rail);
    };
    const std::array drivers{"00", "01", "0Z", "10", "11", "1Z", "Z0", "Z1", "ZZ"};
    for (std::size_t i = 0; i < drivers.size(); ++i) {
        CAPTURE(kind, pull, drivers[i]);
        SharedNet bench(kind);
        prepare(bench);
        const std::string level = expected.substr(3 * i, 1);
        CHECK(bench.put(drivers[i]).levels("1Y1") == level); // from power-on
        bench.put(drivers[(i + 4) % 9]).wait(100ns);
        CHECK(bench.put(drivers[i]).wait(100ns).levels("1Y1") == level);
    }
}

TEST_CASE("open collectors make a wired AND") {
    Bench bench(GENERATE(from_range(both_kernels)));
    bench.place("U", "7438");
    bench.wire("1Y", "2Y").pull("1Y", Pull::up).wait(100ns);
    for (unsigned inputs = 0; inputs < 4; ++inputs) {
        CHECK(bench.drive("1A 2A", inputs).wait(100ns).word("1Y") == (inputs == 0 ? 1 : 0));
    }
    CHECK(bench.violations().empty());
}

TEST_CASE("a floating net is high to TTL and unchanged to MOS, and a contended one is low") {
    SharedNet bench(GENERATE(from_range(both_kernels)));
    bench.place("TTL", "74LS04");
    bench.place("MOS", "1489");
    bench.wire("1Y1", "TTL.1A MOS.1A");
    const std::vector<std::array<std::string, 2>> steps{// drivers, then what TTL and MOS read
                                                        {"ZZ", "10"}, {"1Z", "11"}, {"ZZ", "11"},
                                                        {"0Z", "00"}, {"ZZ", "10"}, {"1Z", "11"},
                                                        {"10", "00"}, {"1Z", "11"}};
    for (const auto& [drivers, read] : steps) {
        CAPTURE(drivers);
        const unsigned inverted = bench.put(drivers).wait(100ns).word("TTL.1Y MOS.1Y");
        CHECK(fmt::format("{:02b}", inverted ^ 3) == read);
    }
}

TEST_CASE("a gate swallows a pulse that is shorter than its delay") {
    const auto kind = GENERATE(from_range(both_kernels));
    // A 74LS08 rises in 8 ns and falls in 10.
    const auto [level, width, output] = GENERATE(table<bool, Time, std::string>({
        {true, 8ns - ps, "0"},
        {true, 8ns, "0, 1 at 8, 0 at 18"},
        {false, 10ns - ps, "1"},
        {false, 10ns, "1, 0 at 10, 1 at 18"},
    }));
    Bench bench(kind);
    bench.place("U", "74LS08");
    bench.record("1Y").drive("1A", !level).wait(100ns).pulse("1A", level, width).wait(100ns);
    CHECK(bench.waveform("1Y", 100ns) == output);
}

TEST_CASE("taking back one output's move leaves its neighbours on time") {
    Bench bench(GENERATE(from_range(both_kernels)));
    bench.place("U", "74LS32");
    bench.record("Y").drive("A", 0).drive("B", 0).wait(100ns);
    bench.drive("A", 0b1111).wait(5ns).drive("A", 0b1010).wait(5ns).drive("A", 0b1011).wait(50ns);
    CHECK(bench.waveform("1Y") == "0, 1 at 124");
    CHECK(bench.waveform("2Y") == "0, 1 at 114");
    CHECK(bench.waveform("3Y") == "0");
    CHECK(bench.waveform("4Y") == "0, 1 at 114");
}

TEST_CASE("a clock takes the data from just before its edge") {
    const auto kind = GENERATE(from_range(both_kernels));
    const auto [lead, taken] = GENERATE(table<Time, unsigned>({{ps, 0xA5}, {0ns, 0x3C}}));
    Bench bench(kind);
    bench.place("U", "74LS273");
    bench.drive("CLK", 0).drive("D", 0x3C).wait(100ns);
    bench.drive("D", 0xA5).wait(lead).drive("CLK", 1).wait(100ns);
    CHECK(bench.word("Q") == taken);
}

TEST_CASE("inputs that change together make no glitch") {
    Bench bench(GENERATE(from_range(both_kernels)));
    bench.place("U", "74LS165");
    // Either of these clocks the register while the other is low.
    bench.drive("CLK INH", 0b10).drive("DATA", 0x80).drive("LOAD_n", 0).wait(100ns);
    bench.drive("LOAD_n", 1).wait(100ns).drive("CLK INH", 0b01).wait(100ns);
    CHECK(bench.drive("CLK INH", 0b10).wait(100ns).word("QH") == 1);
}

TEST_CASE("drivers may overlap for a hand-over, and no longer") {
    const auto kind = GENERATE(from_range(both_kernels));
    const auto [overlap, waveform, reported] = GENERATE(table<Time, std::string, Lines>({
        {-1ns, "1, Z at 119, 0 at 120", {}},
        {0ns, "1, 0 at 120", {}},
        {40ns, "1, X at 120, 0 at 160", {}},
        {40ns + ps, "1, X at 120, 0 at 160.001", {"contention U1.1Y1 -0.001"}},
    }));
    SharedNet bench(kind);
    // A 74LS244 starts to drive low in 20 ns, and lets go of a high in 15.
    bench.put("1Z").record("1Y1").wait(100ns);
    bench.drive("U2.1G_n", 0).wait(5ns + overlap).drive("U1.1G_n", 1).wait(100ns);
    CHECK(bench.waveform("1Y1") == waveform);
    CHECK(bench.violations() == reported);
}

TEST_CASE("a fight that has not ended is reported so far") {
    SharedNet bench(GENERATE(from_range(both_kernels)));
    bench.put("10").wait(1us);
    const std::vector<sim::Violation> expected{
        {sim::Check::contention, "U1, U2", "1Y1, 1Y1", "U1.1Y1", {1, 0ns, -960ns}}};
    CHECK(bench.circuit().violations(bench.kernel().now()) == expected);
    CHECK(bench.wait(1us).violations() == Lines{"contention U1.1Y1 -1960"});
}

TEST_CASE("faults change the wiring") {
    Bench bench(GENERATE(from_range(both_kernels)));
    sim::Circuit& circuit = bench.circuit();
    const chips::Chip& first = bench.place("U1", "74LS04");
    bench.place("U2", "74LS04");
    bench.wire("U1.1Y", "U2.1A").drive("U1.1A", 1).drive("U1.2A", 0);
    // The first inverter's output, the second's input, and its output.
    const auto chain = [&](bool input) {
        return bench.drive("U1.1A", input).wait(100ns).levels("U1.1Y U2.1A U2.1Y");
    };
    const auto both_ways = [&] {
        const std::string low = chain(false);
        return low + " " + chain(true);
    };

    SECTION("none") {
        CHECK(both_ways() == "110 001");
    }
    SECTION("a lifted input floats") {
        circuit.lift(bench.pins("U2.1A").front());
        CHECK(both_ways() == "1Z0 0Z0");
    }
    SECTION("a lifted output leaves its net afloat") {
        circuit.lift(bench.pins("U1.1Y").front());
        CHECK(both_ways() == "1Z0 0Z0");
    }
    SECTION("a dead part drives nothing") {
        circuit.kill(first);
        CHECK(both_ways() == "ZZ0 ZZ0");
    }
    SECTION("a rail wins without a fight") {
        bench.tie("U1.1Y", false);
        CHECK(both_ways() == "001 001");
        CHECK(bench.violations().empty());
    }
    SECTION("shorted outputs fight, and the net keeps both its ids") {
        const sim::NetId merged = bench.net("U1.2Y");
        circuit.join(bench.net("U1.1Y"), merged);
        CHECK(both_ways() == "110 XX1");
        CHECK(bench.kernel().level(merged) == Level::contended);
    }
    SECTION("a short of the supply is refused") {
        bench.tie("U1.1Y", false).tie("U1.2Y", true);
        CHECK_THROWS_WITH(bench.wire("U1.1Y", "U1.2Y"),
                          "joining U1.1Y and U1.2Y would short the supply");
    }
}

TEST_CASE("power-on settles a chain and a latch without an edge, and starts a ring") {
    Bench bench(GENERATE(from_range(both_kernels)));
    bench.place("U", "74LS04");
    bench.wire("6Y 5Y", "5A 4A").drive("6A", 0).wire("1Y 2Y 3Y", "2A 3A 1A");
    bench.place("L", "74LS00");
    bench.wire("L.1Y L.2Y", "L.2A L.1A").record("1Y 4Y L.1Y L.2Y").wait(1us);
    CHECK(bench.waveform("L.1Y") + bench.waveform("L.2Y") == "01");
    CHECK(bench.waveform("4Y") == "1");
    const std::vector<Change>& ring = bench.changes("1Y");
    REQUIRE(ring.size() > 10);
    CHECK(ring[10].time - ring[8].time == 3 * (9ns + 10ns));
}

} // namespace
} // namespace wirewrap::test
