// The signature register against published signatures, and readings as people type them.
#include "analysis/diagnose/match.hpp"
#include "analysis/probe/readings_file.hpp"

#include <catch2/catch.hpp>

namespace wirewrap::analysis {
namespace {

std::string signature_of(unsigned clocks, const std::function<bool(unsigned)>& data) {
    SignatureRegister signature;
    for (unsigned clock = 0; clock < clocks; ++clock) signature.shift(data(clock));
    return signature.text();
}

/// "PIN: reading" for each, in the words that probe prints.
std::vector<std::string> typed(const std::string& text) {
    std::vector<std::string> lines;
    for (const NotedReading& noted : parse_typed_readings(text, "r.csv").readings)
        lines.push_back(noted.signal + ": " + describe(noted.reading));
    return lines;
}

Reading reading(const std::string& text) {
    return parse_typed_readings("pin1, " + text, "r.csv").readings.at(0).reading;
}

TEST_CASE("A constant high over 65536 clocks has the signature 0001, and a low 0000") {
    CHECK(signature_of(65536, [](unsigned) { return true; }) == "0001");
    CHECK(signature_of(65536, [](unsigned) { return false; }) == "0000");
}

// As owners of a 5004A list them: www.vectorlist.org/TechTools/2002/10/0035.html
TEST_CASE("The address lines of a free-running CPU have their published signatures") {
    const std::array published{"UUUU", "5555", "CCCC", "7F7F", "5H21",
                               "0AFA", "UPFH", "52F8", "HC89"};
    for (unsigned line = 0; line < published.size(); ++line) {
        const auto bit = [&](unsigned address) { return (address >> line & 1) != 0; };
        CHECK(signature_of(65536, bit) == published[line]);
    }
}

TEST_CASE("Typed readings are understood in the forms that people and spreadsheets give them") {
    using Lines = std::vector<std::string>;
    CHECK(typed("2A.15, 1.0 MHz\n4B.9, high") == Lines{"2A.15: 1 MHz", "4B.9: high"});
    CHECK(typed("# Monday\n\n2A.10,L # or so\n2A.1,0\n2A.3,\nPLO, pulsing, 250ns\n2A.4, 7f7f\n") ==
          Lines{"2A.10: low", "2A.1: low", "PLO: active, pulse 250 ns", "2A.4: signature 7F7F"});
    CHECK(typed("sep=;\n\"2A.15\";\"1,5 MHz\";12,5%\n;;\n") == Lines{"2A.15: 1.5 MHz, duty 12.5%"});
    CHECK(typed("2A.15\tperiod 2 \u00B5s\tlow 50 ns\n") == Lines{"2A.15: 500 kHz, low 50 ns"});
    CHECK(
        typed("Pin,Frequency (kHz),Signature,Notes\n2A.15,1000,1,\"hot, \"\"very\"\"\n=1+1\"\n") ==
        Lines{"2A.15: 1 MHz, signature 0001"});

    const std::string printed = "1 MHz, duty 5.0%, low 900 ns..1 us, high 50 ns, signature 7F7F";
    CHECK(describe(reading(printed)) == printed);
}

TEST_CASE("A typed line that makes no sense is refused with its line and cause") {
    using Catch::Contains;
    CHECK_THROWS_WITH(typed("2A.1, low\n2A.15, fast"),
                      Contains("r.csv:2: 'fast' is not a reading"));
    CHECK_THROWS_WITH(typed("2A.15 high"), Contains("r.csv:1: write a pin and then its reading"));
    CHECK_THROWS_WITH(typed("2A.15, low, 1 MHz"), Contains("cannot be both low and active"));
    CHECK_THROWS_WITH(typed("2A.15, 140%"), Contains("not from 0% to 100%"));
    CHECK_THROWS_WITH(typed("2A.15, signature 12BD"), Contains("four of 0123456789ACFHPU"));
    CHECK_THROWS_WITH(typed("\n2A.15, \"low\n"), Contains("r.csv:2: a quote is not closed"));
    CHECK_THROWS_WITH(typed("2A.15, \x1b[2J"), Contains("'\\e[2J'"));
}

TEST_CASE("Readings agree within the instrument's tolerance and the board's own scatter") {
    const Matcher analyser{0.05, 4ms, false};
    const auto differ = [&](const char* seen, const char* simulated, Scatter scatter = {}) {
        return analyser.misfit(reading(seen), reading(simulated), scatter) >= clear_misfit;
    };
    CHECK(analyser.misfit(reading("1.05 MHz"), reading("1 MHz")) == 0);
    CHECK(analyser.misfit(reading("950 kHz"), reading("1 MHz")) == 0);
    CHECK(differ("1.2 MHz", "1 MHz"));
    CHECK_FALSE(differ("1.2 MHz", "1 MHz", {.frequency = 0.1}));
    CHECK(differ("duty 30%", "1 MHz, duty 50%"));
    CHECK(differ("pulse 400 ns", "1 MHz, low 250 ns, high 750 ns"));
    CHECK_FALSE(differ("pulse 740 ns", "1 MHz, low 250 ns, high 750 ns"));
    CHECK(differ("7F7F", "1 MHz, 5555"));
    CHECK_FALSE(differ("7F7F", "1 MHz, 5555", {.signature = true}));
    CHECK(differ("low", "high"));
    CHECK_FALSE(differ("low", "high", {.level = true}));

    // An index pulse comes too seldom for the window, and an analyser takes a floating pin for
    // high.
    CHECK_FALSE(differ("6 Hz", "high"));
    CHECK(differ("60 kHz", "high"));
    CHECK_FALSE(differ("high", "floating"));
    CHECK(Matcher{0.05, 4ms, true}.misfit(reading("high"), reading("floating")) == 1);
}

} // namespace
} // namespace wirewrap::analysis
