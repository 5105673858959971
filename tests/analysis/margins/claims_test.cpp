#include "tests/program.hpp"

#include <catch2/catch.hpp>

using namespace wirewrap::test;
using Catch::Contains;

namespace {

/// With the originals if they are at hand, since some claims are about them.
void check_recorded_verdicts(const std::string& machine) {
    const char* named = std::getenv("WIREWRAP_SHARED");
    const std::string shared = named != nullptr ? named : WIREWRAP_SOURCE_DIR "/../shared";
    const Finished claims = run_program({"env", "WIREWRAP_ROMS=" + shared + "/roms",
                                         WIREWRAP_PROGRAM, "claims", machine, "--jobs", "1"});
    INFO(claims.out << claims.err);
    CHECK(claims.status == 0);
    int measured = 0;
    std::istringstream lines(claims.out);
    for (std::string line; std::getline(lines, line);) {
        const bool is_unmeasured = line.find("needs the original") != std::string::npos;
        measured += line.starts_with("holds") || line.starts_with("fails") || is_unmeasured ? 1 : 0;
    }
    CHECK(measured >= 12);
}

/// The DOUBLER with other claims, on a run of 1 ms.
Reported claims_of(const std::string& claims, const Words& more = {}) {
    const Scratch scratch;
    std::filesystem::copy(board_file("doubler", ""), scratch / "mine",
                          std::filesystem::copy_options::recursive);
    scratch.write("mine/claims.toml", "format = 1\nrun = { short = { for = '1ms' }, endless = { "
                                      "for = '1ms', until = 'halt' } }\nclaim = [" +
                                          claims + "]");
    return report_of(Words{"claims", scratch / "mine"} + more);
}

std::string claim(const std::string& keys) {
    return "{ says = 'So', where = '1', run = 'short', verdict = 'holds', " + keys + " },\n";
}

} // namespace

TEST_CASE("The DOUBLER's claims keep their verdicts") {
    check_recorded_verdicts("doubler");
}
TEST_CASE("The GM809's claims keep their verdicts") {
    check_recorded_verdicts("gm809");
}
TEST_CASE("The LFD-400's claims keep their verdicts") {
    check_recorded_verdicts("lfd400");
}
TEST_CASE("The Disk II's claims keep their verdicts") {
    check_recorded_verdicts("disk2");
}
TEST_CASE("The EC-65's claims keep their verdicts") {
    check_recorded_verdicts("ec65");
}

TEST_CASE("A claim measures a rate, a time, a count or whether a run passes") {
    const Reported report =
        claims_of(claim("rate = 'bus.CLOCK rises', claimed = '2MHz'") +
                  claim("from = 'bus.CLOCK rises', to = 'bus.CLOCK falls', claimed = '..251ns'") +
                  claim("from = 'X9600 rises', count = 'bus.CLOCK falls', after = 'X4800 rises', "
                        "claimed = '13'") +
                  claim("claimed = 'passes'"));
    CHECK(report.status == 0);
    CHECK(report["claims.0.measured"] == "2 MHz");
    CHECK(report["claims.1.measured"] == "250 ns");
    CHECK(report["claims.2.measured"] == "13");
    CHECK(report["claims.3.measured"] == "passes");
}

TEST_CASE("A verdict that changes fails the command, unless the user changed the machine") {
    const std::string clock = claim("rate = 'bus.PHI2 rises', claimed = '2.1MHz'");
    const Reported changed = claims_of(clock);
    CHECK(changed.status == 1);
    CHECK_THAT(changed.out, Contains("CHANGED from 'holds' to 'fails'"));
    CHECK(claims_of(clock, {"--set", "cpu.clock=1MHz"}).status == 0);

    const Reported silent = claims_of(claim("rate = 'cable.ABOVE43_n falls', claimed = '1MHz'"));
    CHECK(silent["claims.0.verdict"] == "cannot tell");
    CHECK(silent.status == 1);
}

TEST_CASE("A claim can be about a check that passes, but not about a run that failed") {
    CHECK(claims_of(claim("slack = 'hold', claimed = '1ns..20ns'"))["claims.0.verdict"] == "holds");
    const std::string steps = claim("count = 'cable.ABOVE43_n falls', claimed = '0'");
    CHECK(claims_of(steps)["claims.0.verdict"] == "holds");
    CHECK(claims_of(replaced(steps, "short", "endless"))["claims.0.measured"] == "the run failed");
}

TEST_CASE("A mistake in a claim is named before anything runs") {
    CHECK_THAT(claims_of(claim("rate = 'PLO rizes', claimed = '1MHz'")).err,
               Contains("claims.toml:3") && Contains("is not an event"));
    CHECK_THAT(claims_of(claim("rate = 'PLOO rises', claimed = '1MHz'")).err,
               Contains("did you mean PLO"));
    CHECK_THAT(claims_of(claim("rate = 'PLO rises', claimed = '1ms'")).err,
               Contains("is not a frequency"));
}
