// What fails a run, and what its last line owns up to.
#include "tests/cli/verdicts/workbench.hpp"

namespace wirewrap::test {
namespace {

struct Blinker : Workbench {
    void add_part(const std::string& name, const std::string& type, const std::string& keys) const {
        append("mine/board.toml", "[part." + name + "]\ntype = '" + type +
                                      "'\nrole = 'Under test'\norigin = 'manual'\n" + keys);
    }

    /// The first of a package's four gates, each as "A B Y".
    void add_gates(const std::string& name, const std::string& type, Words gates,
                   std::string keys = "") const {
        gates.resize(4, "GND GND open");
        for (int number = 1; const std::string& gate : gates) {
            keys += "\nmanual." + std::to_string(number++) + " = { A = '" +
                    replaced(replaced(gate, " ", "',B='"), " ", "',Y='") + "' }";
        }
        add_part(name, type, keys);
    }

    /// The first holds LINE high, and the second pulls it low while the lamps are being written.
    void add_fighters(const std::string& waiver = "") const {
        const auto buffer = [](const std::string& enable, const std::string& level) {
            return "manual.1 = { G_n = '" + enable + "', A = '" + level +
                   "', Y = ['LINE', 'open', 'open', 'open'] }\n"
                   "manual.2 = { G_n = 'VCC', A = 'GND', Y = 'open' }\n";
        };
        add_part("HIGH", "74LS367A", buffer("GND", "VCC"));
        add_part("IDLE", "74LS367A", buffer("VCC", "GND"));
        add_part("LOW", "74LS367A", buffer("STROBE_n", "GND") + waiver);
    }

    std::string machine = copy_machine("blinker");
};

TEST_CASE_METHOD(Blinker, "contention fails a scenario, and names only the drivers that fought") {
    add_fighters();
    const Reported result = run({machine, "count", "--kernel", GENERATE("fast", "reference")});
    CHECK(result.status == 1);
    CHECK(result.findings() == Words{"contention HIGH, LOW.1Y1, 1Y1"});
    CHECK(last_line(result.err) == "FAILED: contention on blinker.LINE between HIGH, LOW");

    const Reported unchecked = run({machine, "--for", "2ms"});
    CHECK(unchecked.status == 0);
    CHECK(last_line(unchecked.err) == "ended, with nothing to check, but with 1 violation");
}

TEST_CASE_METHOD(Blinker, "a waiver of contention covers only fights on its terms") {
    const auto [terms, status] = GENERATE(table<std::string, int>({
        {"pin = '1Y1', slack = '-2us', while = 'WR_n=low'", 0},
        {"pin = '1Y2'", 1},
        {"slack = '-100ns'", 1},
        {"while = 'RD_n=low'", 1},
    }));
    add_fighters("waive = [{ check = 'contention', " + terms + ", reason = 'By design' }]");
    const Reported result = run({machine, "count"});
    CHECK(result.status == status);
    if (status == 0) CHECK(last_line(result.err) == "passed; 1 violation waived");
}

TEST_CASE_METHOD(Blinker, "a latch of gates that is let go at both ends at once fails a scenario") {
    SECTION("NANDs") {
        add_gates("U6", "74LS00", {"RESET_n AQN AQ", "RESET_n AQ AQN"});
    }
    SECTION("NORs") {
        add_gates("U6", "74LS02", {"RESET AQN AQ", "RESET AQ AQN", "RESET_n GND RESET"});
    }
    SECTION("in two packages, with a buffer in each leg") {
        add_gates("U6", "74LS00", {"RESET_n BQN AQ", "RESET_n BQ AQN"});
        add_gates("U7", "74LS08", {"AQ VCC BQ", "AQN VCC BQN"});
    }
    SECTION("open collectors") {
        add_gates("U6", "7438", {"RESET_n AQN AQ", "RESET_n AQ AQN"});
        edit("mine/board.toml", "to = \"RESET_n\"", "to = ['RESET_n', 'AQ', 'AQN']");
    }
    for (const char* kernel : {"fast", "reference"}) {
        const Reported result = run({machine, "count", "--kernel", kernel});
        CHECK(result.status == 1);
        CHECK(result.findings() == Words{"undefined U6.1Y"});
        CHECK(result["violations.0.count"] == "1");
        CHECK_THAT(result.err, Contains("blinker.AQN") && Contains("rings after a tie"));
    }
    CHECK(run({machine, "--for", "2ms", "--fail-on", "violation"}).status == 1);
}

TEST_CASE_METHOD(Blinker, "such a latch is reported even if one of its gates wins the race") {
    add_gates("U6", "74LS00", {"RESET_n AQN AQ"});
    add_gates("U7", "74LS00", {"RESET_n AQ AQN"});
    const Reported result = run({machine, "count", "--set", "U7.delay=+5%"});
    CHECK(result.findings() == Words{"undefined U6.1Y"});
    CHECK(last_line(result.err) == "passed, but with 1 violation");
}

TEST_CASE_METHOD(Blinker, "an oscillator that is built round a latch runs") {
    add_gates("U6", "74LS00", {"S AQN AQ", "R AQ AQN", "AQ RESET_n Y1", "AQN VCC Y2"});
    add_gates("U7", "74LS00", {"Y1 Y1 Y3", "Y3 Y3 R", "Y2 Y2 Y4", "Y4 Y4 S"});
    append("mine/scenarios/count.toml",
           "[[step]]\nwait = '5us'\nexpect.signal = { name = 'AQ', frequency = '10MHz..15MHz' }");
    CHECK(last_line(run({machine, "count"}).err) == "passed");
}

TEST_CASE_METHOD(Blinker, "a waiver does not cover a fight between two other outputs") {
    add_fighters();
    add_part("THIRD", "74LS367A",
             "manual.1 = { G_n = 'GND', A = 'VCC', Y = ['LINE', 'open', 'open', 'open'] }\n"
             "manual.2 = { G_n = 'VCC', A = 'GND', Y = 'open' }\n"
             "waive = [{ check = 'contention', reason = 'By design' }]");
    CHECK(run({machine, "count"}).status == 1);
}

TEST_CASE_METHOD(Blinker, "a waiver does not cover a fight that outlasts its condition") {
    add_fighters("waive = [{ check = 'contention', while = 'RESET_n=low', reason = 'In reset' }]");
    edit("mine/board.toml", "G_n = 'STROBE_n'", "G_n = 'RESET_n'");
    CHECK(run({machine, "count"}).status == 0);
    edit("mine/board.toml", "G_n = 'RESET_n'", "G_n = 'GND'");
    CHECK(run({machine, "count"}).status == 1);
}

TEST_CASE_METHOD(Blinker, "settings that grow without end are refused") {
    std::string settings = "[setting]\ns0 = { value = 'x' }\n";
    for (int number = 1; number < 44; ++number) {
        const std::string last = "${s" + std::to_string(number - 1) + "}";
        settings.append("s" + std::to_string(number))
            .append(" = { value = '")
            .append(last)
            .append(last)
            .append("' }\n");
    }
    edit("mine/board.toml", "[setting]\n", settings);
    CHECK_THAT(wirewrap({"check", machine}).err, Contains("limit of 4096 characters"));
}

TEST_CASE_METHOD(Workbench, "a scenario with no steps has nothing to check") {
    CHECK(last_line(run({"gm809", write("empty.toml", "for = '1ms'")}).err) ==
          "ended, with nothing to check");
}

TEST_CASE("margins says that --until cut the scenario short") {
    const Finished result =
        wirewrap({"margins", "doubler", "idle", "--until", "text=U", "--trials", "1"});
    CHECK_THAT(last_line(result.out), Contains("checks from there on were not made"));
}

TEST_CASE_METHOD(Blinker, "a ring oscillator runs, and a latch that is set and reset is no fault") {
    add_gates("U6", "74LS00", {"RESET_n C A", "A A B", "B B C"});
    add_gates("U7", "74LS00", {"RD_n QN Q", "STROBE_n Q QN"});
    append("mine/scenarios/count.toml",
           "[[step]]\nwait = '50us'\nexpect.signal = [{ name = 'C', frequency = '10MHz..25MHz' }, "
           "{ name = 'Q', rises = '2..9' }]");
    const Reported result = run({machine, "count", "--for", "3ms", "--fail-on", "violation"});
    CHECK(last_line(result.err) == "passed");
}

TEST_CASE("a pass owns up to violations, to waivers and to checks that were not made") {
    const auto [arguments, line] = GENERATE(table<Words, std::string>({
        {{"doubler", "--until", "pc=COLDBOOT"}, "passed"},
        {{"doubler", "--until", "pc=COLDBOOT", "--corner", "min"},
         "passed, but with 2 violations; 1 violation waived"},
        {{"disk2", "idle"}, "passed; 1 violation waived"},
        {{"doubler", "--until", "pc=COLDBOOT", "--set", "R5=10"},
         "passed, but with 20 wiring errors"},
        {{"doubler", "idle", "--until", "pc=0104"},
         "passed; --until came during step 1 of 2, so the scenario's checks from there on were "
         "not made"},
    }));
    const Reported result = run(arguments);
    CHECK(last_line(result.err) == line);
    CHECK(result["verdict"] == line);
}

TEST_CASE_METHOD(Workbench, "a jammed CPU is reported, and fails a run that has a job to do") {
    const std::string machine = GENERATE("disk2", "lfd400");
    const Words jam{machine, "--load", write("jam.bin", "\x02").string() + "@0300", "--start",
                    "0300"};
    const Reported alone = run(jam + Words{"--for", "300ms"});
    CHECK(alone.status == 0);
    CHECK_THAT(last_line(alone.err), Contains("the CPU is jammed at 0300"));
    CHECK(alone["hang.pc"] == "768");

    const Reported waiting = run(jam + Words{write("wait.toml", "[[step]]\nwait = '5ms'")});
    CHECK(waiting.status == 1);
    CHECK_THAT(waiting["failure"], Contains("jammed"));
    const Reported awaited = run(jam + Words{"--until", "text=OK", "--until", "halt"});
    CHECK(awaited.status == 0);
    CHECK_THAT(last_line(awaited.err), Contains("'halt' that ended") && Contains("jammed"));
}

TEST_CASE("a CPU that never ran is reported") {
    CHECK_THAT(last_line(run({"gm809", "--for", "20ms", "--fault", "CLOCK=dead"}).err),
               Contains("the CPU has not begun an instruction"));
}

TEST_CASE("either of two --until ends a run") {
    const Words never{"--until", "text=never shown"};
    const Words soon{"--until", "text=U"};
    const Words idle{"doubler", "--load", "idle.hex", "--start", "0100", "--for", "20ms"};
    CHECK(run(idle + never + soon).status == 0);
    CHECK(run(idle + soon + never).status == 0);
    CHECK_THAT(run(idle + never + Words{"--until", "halt"})["failure"],
               Contains("'text=never shown' or 'halt'"));
}

TEST_CASE("margins counts an overloaded output, and names what it did not count") {
    const Reported result =
        report_of({"margins", "disk2", "idle", "--vary", "RREAD=100..3k", "--steps", "2"});
    CHECK(result["edges.0.first.kind"] == "wiring");
    CHECK(last_line(result.out) == "  Waived, and not counted: period at CPU.PHI0.");
}

TEST_CASE("slack obeys --fail-on") {
    CHECK(wirewrap({"slack", "doubler", "idle", "--corner", "min", "--fail-on", "violation"})
              .status == 1);
}

TEST_CASE_METHOD(Workbench, "text that nests too deeply is refused with its line and the limit") {
    std::string key = "a";
    for (int part = 0; part < 100'000; ++part) key += part % 2 == 0 ? ".a" : " . 'b,='";
    const std::string deep = std::string(200'000, '[') + std::string(200'000, ']');
    write("key.toml", "format = 1\n" + key + " = 1\n");
    write("table.toml", "format = 1\n[" + key + "]\n");
    write("list.toml", "format = 1\nx = " + deep);
    write("deep.json", "{\n\"format\": " + deep + ", \"x\": 1}");
    copy_machine("gm809");
    write("mine/margins.json", read("deep.json"));
    for (const char* command :
         {"check key.toml", "run doubler table.toml", "check list.toml",
          "margins doubler idle --vary cpu.clock=1MHz..2MHz --merge deep.json",
          "export mine -o page.html"}) {
        const Finished result = shell(std::string("wirewrap ") + command);
        CHECK(result.status == 2);
        CHECK_THAT(result.err, Contains(":2: ") && Contains("the limit of 32"));
    }
}

TEST_CASE_METHOD(Workbench, "dots and brackets in strings and comments are not nesting") {
    const std::string many = std::string(100, '.') + std::string(100, '[');
    write("dots.toml", "# it's " + many + "\ndescription = \"\"\"\n" + many +
                           "\\\"\"\"\"\ntype = ['" + many + "', \"\\\"" + many +
                           "\"]\nfor = '1us'");
    CHECK(shell("wirewrap run doubler dots.toml").status == 0);
}

} // namespace
} // namespace wirewrap::test
