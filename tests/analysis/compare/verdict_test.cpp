// "Equal" means that all of a recording was compared.
#include "tests/program.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace wirewrap::test {
namespace {

using Catch::Contains;

const std::string folder = WIREWRAP_SOURCE_DIR "/tests/analysis/compare/";

Reported compare_idle(const std::string& recording, const Words& more = {}) {
    return report_of(Words{"compare", "doubler", "idle", recording} + more);
}

std::string last_line(const Finished& done) {
    return done.out.substr(done.out.rfind('\n', done.out.size() - 2) + 1);
}

double compared_seconds(const Reported& compared) {
    return std::stod(compared["to_s"]) - std::stod(compared["from_s"]);
}

void check_inconclusive(const Reported& compared, const std::string& cause) {
    INFO(compared.out << compared.err);
    CHECK(compared.status == 1);
    CHECK(compared["equal"] == "false");
    CHECK_THAT(last_line(compared), Contains("Inconclusive") && Contains(cause));
}

/// good.vcd, with one more channel that has these changes at its end.
std::string with_channel(const Scratch& scratch, const std::string& name,
                         const std::string& changes) {
    return scratch.write("more.vcd", replaced(contents(folder + "good.vcd"), "$enddefinitions",
                                              "$var wire 1 c " + name + " $end $enddefinitions") +
                                         changes);
}

TEST_CASE("A recording is not slid off the end of the run to hide its differences") {
    for (const Words& window : {Words{}, Words{"--window", "5ms..+500us"}}) {
        const Reported bad = compare_idle(folder + "bad.vcd", window);
        INFO(bad.out << bad.err);
        CHECK(bad.status == 1);
        CHECK(compared_seconds(bad) == Approx(2e-3).epsilon(0.01));
        CHECK(bad["differences.0.channel"] == "RDSTAT_n");
        CHECK(std::stod(bad["differences.0.in_recording_s"]) == Approx(473.8e-6).margin(0.1e-6));
        CHECK_FALSE(bad.report.contains("differences.1.channel"));

        const Reported good = compare_idle(folder + "good.vcd", window);
        CHECK(good.status == 0);
        CHECK(compared_seconds(good) == Approx(2e-3).epsilon(0.01));
        CHECK(last_line(good) == "All 2 channels are equal.\n");
    }
}

TEST_CASE("A board that stops, or starts late, differs although its edges all fit") {
    const Scratch scratch;
    const std::string good = contents(folder + "good.vcd");
    const Reported stops = compare_idle(scratch.write("stops.vcd", good + "#60000000\n"));
    CHECK(stops.status == 1);
    CHECK(compared_seconds(stops) == Approx(60e-3).epsilon(0.01));
    CHECK_THAT(stops["differences.0.description"], Contains("should go low"));

    const std::string late = "Time [s],WRCONT_n\n0,1\n0.5,0\n0.50000099,1\n0.500001,1\n";
    CHECK(compare_idle(scratch.write("late.csv", late)).status == 1);
    CHECK_THAT(
        wirewrap({"compare", "doubler", "idle", scratch.write("long.vcd", good + "#61000000000\n")})
            .err,
        Contains("the limit is 60 s"));
}

TEST_CASE("A recording with no edge shows nothing") {
    const Scratch scratch;
    const std::string flat =
        "$timescale 1ns $end $var wire 1 a VCC $end $enddefinitions $end #0 1a #9000";
    check_inconclusive(compare_idle(scratch.write("flat.vcd", flat)), "no channel has an edge");
}

TEST_CASE("Channels that were left out are named in the last line and in the JSON") {
    const Scratch scratch;
    const std::string pulse = "1c #2000100 0c\n";
    const Reported misspelt = compare_idle(with_channel(scratch, "WRCLOCK", pulse));
    check_inconclusive(misspelt, "WRCLOCK");
    CHECK(misspelt["not_examined.0.what.0"] == "WRCLOCK");
    check_inconclusive(compare_idle(with_channel(scratch, "D2", pulse)), "the analyser's own name");

    const Reported unused = compare_idle(with_channel(scratch, "spare", ""));
    CHECK(unused.status == 0);
    CHECK_THAT(last_line(unused), Contains("Not examined: spare"));
    const Reported chosen = compare_idle(folder + "bad.vcd", {"--channel", "WRCONT_n=WRCONT_n"});
    CHECK(chosen.status == 0);
    CHECK_THAT(last_line(chosen), Contains("Not examined: RDSTAT_n"));
}

TEST_CASE("To equal a simulated board that fails its scenario is no pass") {
    const Scratch scratch;
    const std::string failing =
        scratch.write("idle.toml", replaced(contents(board_file("doubler", "scenarios/idle.toml")),
                                            "22..26", "90..99"));
    const Reported compared = report_of({"compare", "doubler", failing, folder + "good.vcd"});
    check_inconclusive(compared, "fails the scenario");
    CHECK_THAT(compared["scenario_failure"], Contains("TXD"));
}

TEST_CASE("A clock that is too fast for the analyser is not called equal") {
    const Scratch scratch;
    std::string rows = "Time [s],OSC\n";
    for (int edge = 0; edge < 100; ++edge) rows += fmt::format("{}e-9,{}\n", edge * 250, edge % 2);
    check_inconclusive(compare_idle(scratch.write("slow.csv", rows), {"--sample-rate", "24MHz"}),
                       "OSC (too fast");
}

TEST_CASE("Saleae's CSV is compared to within a sample, though it gives no rate") {
    const Words command{"compare",  "disk2",     "idle",    "--channel",
                        "PH0=C2.4", "--channel", "PH1=C2.5"};
    CHECK(report_of(command + Words{folder + "changes.csv"})["equal"] == "true");

    std::istringstream lines(contents(folder + "changes.csv"));
    std::string sampled;
    for (std::string line; std::getline(lines, line);) {
        if (!line.starts_with("Time")) {
            line = fmt::format("{:.9f}{}", std::ceil(std::stod(line) * 12e6) / 12e6,
                               line.substr(line.find(',')));
        }
        sampled += line + "\n";
    }
    const Scratch scratch;
    const Reported compared = report_of(command + Words{scratch.write("12MHz.csv", sampled)});
    CHECK(compared["equal"] == "true");
    CHECK(std::stod(compared["within_s"]) == Approx(1 / 12e6 + 20e-9));
}

} // namespace
} // namespace wirewrap::test
