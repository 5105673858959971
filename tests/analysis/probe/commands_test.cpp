// probe and diagnose, as a user runs them.
#include "tests/program.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace wirewrap::test {
namespace {

using Catch::Contains;

std::string output_of(const Finished& result) {
    INFO(result.err);
    REQUIRE(result.status == 0);
    return result.out;
}

/// A folder for the readings, with a cache of campaigns that lasts from one command to the next.
struct Workshop : Scratch {
    std::string diagnose(const Words& arguments) const {
        return output_of(run_program(Words{"env", "WIREWRAP_ROMS=" + (*this / "roms").string(),
                                           "XDG_CACHE_HOME=" + (*this / "cache").string(),
                                           WIREWRAP_PROGRAM, "diagnose"} +
                                     arguments));
    }

    /// What jq makes of a JSON text.
    std::string query(const std::string& json, const std::string& filter) const {
        return run_program({"jq", "-j", filter, write("queried.json", json)}).out;
    }
};

std::string probe(const Words& arguments) {
    return output_of(wirewrap(Words{"probe"} + arguments));
}

void check_refused(const Words& arguments, const std::string& cause) {
    const Finished result = wirewrap(arguments);
    CHECK(result.status == 2);
    CHECK_THAT(result.err, Contains(cause));
}

TEST_CASE("probe shows the DOUBLER's documented clocks and pulses") {
    const std::string text = probe({"doubler", "read-loop", "2a.clk", "4B.2", "4B.1", "U19.13"});
    CHECK_THAT(text, Contains("2A.2") && Contains("doubler.OSC") && Contains("20 MHz, duty 50.0%"));
    CHECK_THAT(text, Contains("doubler.DPLO_n") && Contains(" 1 MHz"));
    CHECK_THAT(text, Contains("high\n") && Contains("low\n") && !Contains("signature"));
    CHECK_THAT(probe({"doubler", "write-loop", "U19.13"}), Contains("high 249.5 ns"));
    CHECK_THAT(probe({"doubler", "idle", "13D.TxD"}), Contains("1.202 kHz"));
}

TEST_CASE("probe takes a net for the board's pins on it, and marks inferred wiring") {
    const std::string text = probe({"doubler", "write-loop", "osc"});
    CHECK_THAT(text,
               Contains("2A.2") && Contains("doubler.OSC *") && Contains("* Rests on inferred"));
    CHECK(text == probe({"doubler", "write-loop", "doubler.OSC"}));
    CHECK_THAT(probe({"doubler", "write-loop", "OSC", "--fault", "2A.2=open"}), Contains("2A.2 "));
    CHECK_THAT(probe({"disk2", "idle", "A3.9"}), !Contains("*"));
}

TEST_CASE("A supply pin at the wrong level is the whole diagnosis") {
    const Workshop shop;
    const auto diagnosis = [&](const std::string& notes) {
        return shop.diagnose({"disk2", "idle", shop.write("r.csv", notes), "--json", "-"});
    };
    const std::string found = diagnosis("A3.9, ~2 MHz\nA3.16, stuck low\nA3.8, low\n");
    CHECK(shop.query(found, "[.suspects[].fault] | join(\" \")") == "A3.16=open");
    CHECK(shop.query(diagnosis("A3.9, high\nA3.16, high\n"), ".suspects | length") == "0");
}

TEST_CASE("Volts, 0 Hz and a duty of 100% are set against what the pin should show") {
    const Workshop shop;
    const auto wrong = [&](const std::string& notes) {
        const Words question{"disk2",  "idle", shop.write("r.csv", notes), "--budget", "0",
                             "--json", "-"};
        return shop.query(shop.diagnose(question), "[.wrong[].pin] | join(\" \")");
    };
    CHECK(wrong("C2.16, 5.0 V\nC2.4, active\nC2.5, 0.1 V\n") == "C2.5");
    CHECK(wrong("C2.16, 4.2 V\nC2.4, active\n") == "C2.16");
    CHECK(wrong("A3.9, duty 100%\nA3.1, duty 100%\n") == "A3.1");
    CHECK(wrong("A3-1, duty 0%\nC2.7, duty 0%\n") == "C2.7");
    CHECK(wrong("A3 pin 1, 0 Hz\npin 4 of C2, 0 Hz\n") == "C2.4");
    CHECK(wrong("A3.1, contended\n") == "A3.1");
}

TEST_CASE("What diagnose did not examine is in its last line and in its JSON") {
    const Workshop shop;
    const auto [notes, omission] = GENERATE(table<std::string, std::string>({
        {"A3.9, high\nC2.5, 0.9 V", "the voltage of C2.5"},
        {"A3.9, high, signature 7F7F", "the signature of A3.9"},
        {"A3.1, 6 Hz", "A3.1"},
        {"A3.9, high\nA3.16, 7F7F", "A3.16"},
        {R"({"readings": [{"pin": "C2.4", "level": "active", "freq": 9}]})", "the key 'freq'"},
        {R"({"scenario": "boot", "readings": [{"pin": "A3.9", "level": "high"}]})",
         "the scenario boot"},
    }));
    const Words question{"disk2", "idle", shop.write("r", notes)};
    CHECK_THAT(shop.diagnose(question),
               Contains("Not examined: " + omission) && !Contains("healthy board's."));
    CHECK(shop.query(shop.diagnose(question + Words{"--json", "-"}), ".not_examined[0].what[0]") ==
          omission);
}

TEST_CASE("A simulated board that fails its scenario is not passed off as a healthy one") {
    const Workshop shop;
    const std::string failing =
        shop.write("idle.toml", replaced(contents(board_file("disk2", "scenarios/idle.toml")),
                                         "50..56", "5..6"));
    const Finished probed = wirewrap({"probe", "disk2", failing, "A3.1"});
    CHECK(probed.status == 1);
    CHECK_THAT(probed.out, Contains("fails the scenario"));
    CHECK_THAT(shop.diagnose({"disk2", failing, shop.write("r", "A3.9, high")}),
               Contains("fails the scenario"));
}

TEST_CASE("Both kernels give the same readings of a whole board") {
    const Words board{"doubler", "write-loop", "*", "--window", "0..1ms"};
    CHECK(probe(board) == probe(board + Words{"--kernel", "reference"}));
}

// A divider has the signatures of a counter's bits, and VCC's tells the length of the gate.
TEST_CASE("The analyser gates 65536 clocks of a free-running counter as a 5004A does") {
    const Workshop shop;
    std::string netlist = contents(board_file("gm809", "board.toml"));
    for (int stage = 0; stage < 4; ++stage) {
        netlist += fmt::format(
            "[part.N{0}]\ntype = '74LS161A'\nrole = 'Counts'\norigin = 'inferred'\n"
            "inferred = {{ CLK = 'bus.AUX_CLOCK', DATA = 'GND', LOAD_n = 'VCC', CLR_n = 'VCC', "
            "ENP = 'VCC', ENT = '{1}', Q = 'N{0}Q[0..3]', RCO = 'CARRY{0}' }}\n",
            stage, stage == 0 ? "VCC" : fmt::format("CARRY{}", stage - 1));
    }
    const std::string json =
        probe({"gm809", "idle", "N0.Q?", "N0.ENP", "--netlist", shop.write("board.toml", netlist),
               "--window", "0..33ms", "--signature-start", "N3.QD falls", "--signature-stop",
               "N3.QD falls", "--signature-clock", "N0.CLK", "--json", "-"});
    CHECK(shop.query(json, R"(.readings[] | .name + "=" + .signature + " ")") ==
          "QD=7F7F QC=CCCC QB=5555 QA=UUUU ENP=0001 ");
}

TEST_CASE("A signal of another clock has an unstable signature") {
    CHECK_THAT(probe({"doubler", "write-loop", "13D.CLK"}), Contains("signature unstable"));
    CHECK_THAT(probe({"doubler", "write-loop", "10B.QH"}),
               Contains("signature") && !Contains("unst"));
}

TEST_CASE("A test loop's ROM image gives the readings of the loaded program") {
    const Workshop shop;
    const Words pin{"U20.6", "--window", "5ms..+2.865ms", "--json", "-"};
    const std::string booting = shop.write("rom.toml", "format = 1\nrom = 'write-loop.rom'\n");
    const Words leads{"--signature-start",
                      "ABOVE43_n falls",
                      "--signature-stop",
                      "ABOVE43_n rises",
                      "--signature-clock",
                      "PLO",
                      "10B.QH"};
    const std::string signature = ".readings[0].signature";
    const std::string loaded = probe(Words{"doubler", "write-loop", "10B.QH"} + pin);
    CHECK(shop.query(loaded, signature).size() == 4);
    CHECK(shop.query(probe(Words{"doubler", booting} + leads + pin), signature) ==
          shop.query(loaded, signature));

    const std::string gm809 = shop.write("gm809.toml", "format = 1\nrom = 'idle.rom'\n");
    CHECK_THAT(probe({"gm809", gm809, "U2.2", "--window", "2ms..+1ms"}), Contains("7.752 kHz"));
}

TEST_CASE("A board that never reaches the window is measured over the healthy board's") {
    const Words pins{"gm809", "write-loop", "U20.WG", "--window", "pc=SENT..+1ms"};
    const std::string healthy = probe(pins);
    const std::string faulty = probe(pins + Words{"--fault", "U20=dead"});
    CHECK(faulty.substr(0, faulty.find('\n')) == healthy.substr(0, healthy.find('\n')));
    CHECK_THAT(faulty, Contains("floating"));
}

TEST_CASE("A lifted pin is found from the JSON of another seed, which does not betray it") {
    const Workshop shop;
    const std::string readings = probe(
        {"doubler", "write-loop", "*", "--fault", "U16.8=open", "--seed", "9", "--json", "-"});
    CHECK_THAT(readings, !Contains("open") && !Contains("fault") && !Contains("seed"));

    const Words question{"doubler", "write-loop", shop.write("r.json", readings), "--json", "-"};
    const std::string first = shop.diagnose(question);
    CHECK(shop.query(first, ".suspects[0] | .part, \" \", .fault") == "U16 U16.8=open");
    CHECK(shop.query(first, ".new_runs > 0 and .faults.untried == 0") == "true");

    const std::string again = shop.diagnose(question);
    CHECK(shop.query(again, ".new_runs") == "0");
    CHECK(shop.query(again, ".suspects") == shop.query(first, ".suspects"));
}

TEST_CASE("Runs that one question cut short are finished for another, with the same answer") {
    const Words machine{"doubler", "write-loop"};
    const Words brief{"--window", "0..3ms", "--json", "-"};
    const auto ask = [&](const Workshop& shop, const std::string& fault) {
        const std::string readings = probe(machine + Words{"*", "--fault", fault} + brief);
        return shop.diagnose(machine + Words{shop.write("r.json", readings)} + brief);
    };
    const Workshop used;
    const Workshop fresh;
    CHECK(used.query(ask(used, "7D.14=high"), ".suspects[0].against") == "0");
    const std::string expected = ask(fresh, "U30.5=low");
    CHECK(fresh.query(expected, ".suspects[0].fault") == "3B.3=low"); // on the same net
    CHECK(used.query(ask(used, "U30.5=low"), ".suspects, .faults") ==
          fresh.query(expected, ".suspects, .faults"));
}

TEST_CASE("An output that pulses with its net is tried as lifted only if nothing else fits") {
    const Workshop shop;
    const Words machine{"doubler", "write-loop"};
    const Words brief{"--window", "0..3ms", "--json", "-"};
    const auto ask = [&](const std::string& readings) {
        return shop.diagnose(machine + Words{shop.write("r.json", readings)} + brief);
    };
    const std::string readings = probe(machine + Words{"*", "--fault", "10D.16=open"} + brief);
    const std::string plain = ask(readings);
    CHECK(shop.query(plain, ".suspects[0] | .fault, .against") == "10D.16=open0");

    // As if the probe had touched the pad, and not the lifted pin.
    const std::string misled = ask(shop.query(readings, R"(
        (.readings[] | select(.pin == "11D.2")) as $pad
        | .readings |= map(if .pin == "10D.16" then $pad + {pin, name} else . end) | tojson)"));
    CHECK(shop.query(misled, ".suspects[0] | .fault, .against") == "10D.16=open1");
    CHECK(std::stoi(shop.query(misled, ".faults.ruled_out")) <
          std::stoi(shop.query(plain, ".faults.ruled_out")));
}

TEST_CASE("Probing where diagnose says, and typing what is seen, leads to the part") {
    const Workshop shop;
    const Words machine{"gm809", "idle"};
    const Words brief{"--window", "300us..+516us", "--json", "-"};
    std::string notes = "\xEF\xBB\xBFPin,Reading\r\n";
    std::string pin = "U8.2";
    std::string answer;
    for (int turn = 0; turn < 8 && pin != "null"; ++turn) {
        const std::string seen = probe(machine + Words{pin, "--fault", "U24.13=high"} + brief);
        notes += shop.query(seen, R"jq(.readings[0] | "\(.pin),\(if .frequency_hz then
                                       "\(.frequency_hz * 1.03) Hz" else .level end)\r\n")jq");
        answer = shop.diagnose(machine + Words{shop.write("notes.csv", notes)} + brief);
        pin = shop.query(answer, ".next.pin");
    }
    CAPTURE(notes, answer);
    CHECK(pin == "null");
    CHECK(shop.query(answer, "[.suspects[:2][].part] | sort | join(\" \")") == "U24 U25");
    CHECK_THAT(shop.query(answer, ".suspects[0].same_as"), Contains("U24.13=high"));
}

TEST_CASE("diagnose says when all is well, and when its budget ran out") {
    const Workshop shop;
    const Words machine{"doubler", "idle"};
    const std::string healthy = probe(machine + Words{"*", "--seed", "4", "--json", "-"});
    CHECK_THAT(shop.diagnose(machine + Words{shop.write("r.json", healthy)}),
               Contains("No reading was found wrong") && Contains("a healthy board's is unstable"));
    CHECK_THAT(shop.diagnose(machine + Words{shop.write("r.csv", "2A.2, 20 MHz\n2A.16, 5 V")}),
               Contains("None of the 2 readings"));
    CHECK_THAT(shop.diagnose(machine + Words{shop.write("r.csv", "2A.15, low"), "--budget", "0"}),
               Contains("The budget ran out"));
}

TEST_CASE("probe and diagnose refuse bad input, and name its place") {
    const Workshop shop;
    const Words probing{"probe", "doubler", "write-loop"};
    check_refused(probing + Words{"2Z"}, "there is no part '2Z'");
    check_refused(probing + Words{"2A.99"}, "has no pin '99'");
    check_refused(probing + Words{"2A.16"}, "is the VCC pin");
    check_refused(probing + Words{"2A", "--window", "5ms..4ms"}, "--window: the window");
    check_refused(probing + Words{"2A", "--window", "pc=4000..+1ms"}, "never reaches pc=4000");
    check_refused(probing + Words{"2A", "--signature-stop", "PLO up"}, "is not SIGNAL rises");
    check_refused({"probe", "doubler", "read-loop", "2A", "--signature-clock", "PLO"},
                  "needs all of");

    const auto refuses = [&](const std::string& readings, const std::string& cause) {
        check_refused({"diagnose", "doubler", "read-loop", shop.write("r", readings)}, cause);
    };
    refuses("", "r: it holds no readings");
    refuses("2A.1, high\n=1+1, low\n", "r:2: there is no net or pin '=1+1'");
    refuses("2A.15, 9600\n", "r:1: '9600' is a signature");
    refuses("{\n\"readings\": [", "r: parse error at line 2");
    refuses(R"({"passed": true})", "it has no list of readings");
    refuses(R"({"readings": [{"pin": "2A.1", "duty": "half"}]})", "reading 1: duty must be");
    refuses(R"({"machine": "gm809", "readings": [{"pin": "U2.1", "level": "low"}]})", "gm809, not");
    refuses(R"({"readings": [{"pin": "2A.1", "level": "low", "level": "high"}]})", "two values of");
    refuses(R"({"readings": [{"pin": "2A.1", "level": "low", "frequency_hz": 9}]})", "be both");
    refuses(std::string(100'000, '['), "beyond the limits");
    check_refused({"diagnose", "disk2", "write-loop", shop.write("r", "A3.9, 2041")},
                  "unit is missing");
    check_refused({"diagnose", "disk2", "idle", shop.write("r", "A3.1, 1.4 V")},
                  "r:1: 1.4 V is neither");
    const std::string notes = shop.write("r", "2A.15, low");
    check_refused({"diagnose", "doubler", "idle", notes, "--json", notes}, "would overwrite");
    check_refused({"diagnose", "doubler", "idle", notes, "--tolerance", "5"}, "--tolerance");
}

} // namespace
} // namespace wirewrap::test
