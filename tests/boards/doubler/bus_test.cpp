// The DOUBLER as the S-100 bus sees it: decoding, wait states and jumpers.
#include "support/files.hpp"
#include "tests/boards/doubler/doubler.hpp"

namespace wirewrap::test {
namespace {

/// Runs machine code at 0100 until it halts.
Reported execute(const std::string& bytes, const Words& arguments = {},
                 const std::string& expect = "") {
    const Scratch scratch;
    const auto scenario =
        scratch.write("code.toml", "start = '0100'\nfor = '200ms'\n[[step]]\npoke.0100 = '" +
                                       bytes + "'\nuntil = 'halt'\n" + expect);
    return doubler(Words{scenario} + arguments);
}

long states(const Reported& result) {
    return std::lround(std::stod(result["simulated_s"]) * 2e6);
}

TEST_CASE("The scratch RAM repeats every 64 bytes, and the EPROM cannot be written") {
    // MVI A,5A; STA FC05; STA F800; LDA FDC5; MOV B,A; LDA F800; HLT
    const Reported result = execute("3E 5A 32 05 FC 32 00 F8 3A C5 FD 47 3A 00 F8 76");
    CHECK(result["registers.b"] == "90");
    CHECK(result["registers.a"] == "195");
}

TEST_CASE("An I/O cycle does not select the board") {
    // Port F8 puts F8F8 on the address lines. IN F8; HLT
    CHECK(execute("DB F8 76")["registers.a"] == "255");
}

TEST_CASE("WAIT adds one state to each access to the board, through either ready line") {
    const std::string two_accesses = "3A 00 F8 3A 00 FC 76";
    const long without = states(execute(two_accesses, {"--set", "WAIT=out"}));
    // The jump that --start goes through makes three more.
    CHECK(states(execute(two_accesses)) == without + 5);
    CHECK(states(execute(two_accesses, {"--set", "XRDY=out"})) == without + 5);
    CHECK(states(execute(two_accesses, {"--set", "PRDY=out"})) == without + 5);
    CHECK(states(execute(two_accesses, {"--set", "XRDY=out", "--set", "PRDY=out"})) == without);
}

TEST_CASE("memory.waits slows each access to the host's RAM") {
    const std::string nops = "00*9 76";
    CHECK(states(execute(nops, {"--set", "memory.waits=2"})) == states(execute(nops)) + 20);
}

TEST_CASE("A search that finds nothing is ended after eight byte times") {
    // WRCONT = density; WRCLK = C7; LDA RDMARK; HLT
    const std::string search = " 32 00 FE 3E C7 32 01 FE 3A 05 FE 76";
    const std::string expect = "expect.signal = { name = 'WAITING', rises = 1, high = '";
    CHECK(execute("3E FF" + search, {}, expect + "252us..260us' }").status == 0);
    CHECK(execute("3E FB" + search, {}, expect + "126us..131us' }").status == 0);
}

TEST_CASE("A 4 MHz Z80 gets one byte from each EOC, though in FM it can come back within one") {
    // FM; a read of RDDATA; then 40 more reads, or writes, with nothing between. The CPU's clock
    // slides against the board's.
    const std::string access = GENERATE("7E", "77");
    const auto status = [&](const Words& fault) {
        return execute("3E FF 32 00 FE 21 06 FE 7E " + access + "*40 76",
                       Words{"--set", "cpu=z80", "--set", "cpu.clock=3.997MHz"} + fault,
                       "expect.signal = { name = 'EOC', rises = '41..42' }")
            .status;
    };
    CAPTURE(access);
    CHECK(status({}) == 0);
    if (access == "7E") CHECK(status({"--fault", "SERVED_n=high"}) == 1);
}

TEST_CASE("A read that comes just as EOC ends breaks only the limit that is waived for it") {
    // MFM; then LDA RDDATA every 32 states, which at this clock is a little later in each EOC.
    const Scratch scratch;
    const auto scenario = scratch.write("slide.toml", R"(start = "0100"
        [[step]]
        poke.0100 = "3E FB 32 00 FE 3A 06 FE 00*2 C3 05 01"
        wait = "10ms")");
    const Reported result = doubler({scenario, "--set", "cpu.clock=1.86MHz"});
    CHECK(result.findings().empty());
    CHECK_THAT(result.findings("waived"),
               Catch::VectorContains(std::string("pulse-width U5.1CLR_n")));
}

TEST_CASE("A stray write to the data port does not open the write gate") {
    const std::string expect = "expect.signal = { name = 'cable.WRITE_GATE_n', level = ";
    CHECK(execute("32 06 FE 32 06 FE 76", {}, expect + "'high', rises = 0 }").status == 0);
    CHECK(execute("3E 10 32 01 FE 3A 06 FE 76", {}, expect + "'high', rises = 0 }").status == 0);
    CHECK(execute("3E 10 32 01 FE 32 06 FE 76", {}, expect + "'low' }").status == 0);
}

TEST_CASE("Without POJ the CPU starts in RAM, and without PHANTOM the RAM fights the EPROM") {
    const Words reach_prom{"--until", "pc=COLDBOOT", "--for", "100us"};
    CHECK(doubler(reach_prom).status == 0);
    CHECK(doubler(reach_prom + Words{"--set", "POJ=out"}).status == 1);

    const Reported fight =
        doubler({"--for", "100us", "--set", "PHANTOM=out", "--fail-on", "violation=contention"});
    CHECK(fight.status == 1);
    CHECK(fight["violations.0.kind"] == "contention");
    CHECK_THAT(fight["violations.0.net"], Catch::StartsWith("bus.DI"));
}

TEST_CASE("With HEAD at persci, the drives are deselected until the head is loaded") {
    const std::string select_a = "3E BF 32 00 FE ";
    const std::string expect = "expect.signal = { name = 'cable.SELECT_A_n', level = ";
    CHECK(execute(select_a + "76", {}, expect + "'low' }").status == 0);
    CHECK(execute(select_a + "76", {"--set", "HEAD=persci"}, expect + "'high' }").status == 0);
    CHECK(execute(select_a + "3A 05 FE 76", {"--set", "HEAD=persci"}, expect + "'low' }").status ==
          0);
}

TEST_CASE("A PerSci takes a burst of steps, settles after 95 ms, and moves both of its heads") {
    // Select A, direction in; 76 pulses on STEP; select B; HLT
    const Scratch scratch;
    const auto scenario = scratch.write("seek.toml", R"(start = "0100"
        [[step]]
        poke.0100 = "21 00 FE 36 BD 06 4C 36 BC 36 BD 05 C2 07 01 36 DD 76"
        wait = "94.5ms"
        expect.signal = { name = "cable.SEEK_DONE_n", level = "high" }
        [[step]]
        wait = "1ms"
        expect.signal = [{ name = "cable.SEEK_DONE_n", level = "low" },
                         { name = "cable.TRACK0_n", level = "high" }])");
    const Reported result = doubler({scenario, "--set", "drive.type=PerSci277"});
    CAPTURE(result.err);
    CHECK(result.status == 0);
    CHECK(result.findings().empty());
}

TEST_CASE("Each position of BAUD prints at its rate, and the last character survives a halt") {
    // Mode 4E and command 37 to FE0A; 'U' to FE02; HLT
    const std::string print = "3E 4E 32 0A FE 3E 37 32 0A FE 3E 55 32 02 FE 76";
    const int baud = GENERATE(110, 150, 300, 600, 1200, 2400, 4800, 9600);
    const auto hertz = [&](double factor) { return std::to_string(baud / 2.0 * factor); };
    const Reported result = execute(print, {"--set", "BAUD=" + std::to_string(baud)},
                                    "expect.signal = { name = 'doubler.TXD', frequency = '" +
                                        hertz(0.98) + ".." + hertz(1.02) + "' }");
    CAPTURE(baud, result.err);
    CHECK(result.status == 0);
    CHECK(result.out == "U");
}

TEST_CASE("At the max corner the carry between the PLO's counters misses its set-up time") {
    const Words slowest{"--for", "1ms", "--corner", "max"};
    CHECK_THAT(doubler(slowest).findings(), Catch::VectorContains(std::string("setup 3A.ENT")));
    CHECK_THAT(doubler(slowest + Words{"--set", "2A=74S163"}).findings(),
               !Catch::VectorContains(std::string("setup 3A.ENT")));
}

TEST_CASE("The PLO locks even if the pulses begin at the edge of a cell") {
    const std::string seed = GENERATE("6", "7", "12");
    // A pulse is then on time, a tick late, or a tick early.
    const std::string pulse = "500th PULSE1 rises while ";
    CHECK(doubler({"read-loop", "--seed", seed, "--for", "45ms", "--until",
                   pulse + "COUNT3=low COUNT2=low COUNT1=low", "--until",
                   pulse + "COUNT5=high COUNT2=high COUNT1=high"})
              .status == 0);
}

TEST_CASE("A short run says that a dead clock holds the CPU up") {
    const Reported result = execute("3A 06 FE 76", {"--fault", "Y1=dead", "--for", "5ms"});
    CHECK_THAT(result.err, Catch::Contains("held up in the instruction at 0100"));
}

TEST_CASE("The log has the first instruction as the first step poked it") {
    const Scratch scratch;
    execute("3A 34 12 76", {"--log", scratch / "a.log"});
    CHECK_THAT(read_text(scratch / "a.log"), Catch::Contains("LDA 1234H"));
}

TEST_CASE("Steps that come too fast are reported") {
    // Select A, direction in; two pulses on STEP.
    const Reported result = execute("21 00 FE 36 BD 36 BC 36 BD 36 BC 36 BD 76");
    CHECK_THAT(result.findings(), Catch::VectorContains(std::string("step-rate DRIVE_A.STEP_n")));
}

} // namespace
} // namespace wirewrap::test
