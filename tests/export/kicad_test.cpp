// KiCad netlists, out and in, through the command line.
#include "export/exports.hpp"
#include "tests/export/export.hpp"

#include <regex>

namespace wirewrap::test {
namespace {

const std::string replica = WIREWRAP_SOURCE_DIR "/tests/export/disk2-replica.net";

std::string node(const std::string& ref, const std::string& pin) {
    return fmt::format("(node (ref \"{}\") (pin \"{}\")", ref, pin);
}

TEST_CASE("each board, exported to KiCad and read back, has no differences and no errors") {
    const Scratch scratch;
    for (const std::string& machine : all_boards) {
        CAPTURE(machine);
        const std::string text = exported(machine, "kicad");
        const std::string file = scratch.write("board.net", text);
        CHECK_THAT(wirewrap({"check", machine, "--against", file}).out,
                   Contains(": 0 differences"));
        CHECK(wirewrap({"check", file}).status == 0);
        CHECK(wirewrap({"check", machine, "--netlist", file}).status == 0);
        // So roles, origins, parameters, rules, waivers and jumpers have all come back.
        CHECK(exported(machine, "kicad", {"--netlist", file}) == text);
    }
}

TEST_CASE("the DOUBLER boots from its KiCad netlist, edge for edge as from its own") {
    const Scratch scratch;
    const std::string file = scratch.write("doubler.net", exported("doubler", "kicad"));
    const Reported own = run({"doubler", "boot", "--seed", "7"});
    const Reported read_back = run({"doubler", "boot", "--seed", "7", "--netlist", file});
    CHECK(read_back.status == 0);
    CHECK_THAT(read_back["console"], Contains("Hello from the DOUBLER"));
    CHECK(read_back["simulated_s"] == own["simulated_s"]);
    CHECK(read_back["transitions"] == own["transitions"]);
}

TEST_CASE("an export has footprints and supplies, and invents no pin numbers") {
    const Finished done = wirewrap({"export", "doubler", "--format", "kicad", "-o", "-"});
    CHECK_THAT(done.out, Contains("(comp (ref \"2A\")\n      (value \"74LS163A\")\n"
                                  "      (footprint \"Package_DIP:DIP-16_W7.62mm\")"));
    CHECK_THAT(done.out, Contains("(name \"-5V\")\n      " + node("9D", "21")));
    CHECK_THAT(done.out, Contains("(comp (ref \"8B\")\n      (value \"8506\")\n      (fields"));
    CHECK_THAT(done.out, Contains(node("8B", "SDI")));
    CHECK_THAT(done.err, Contains("8B (8506) has no footprint"));
}

TEST_CASE("one wire that is moved in the file is one finding, and the board no longer boots") {
    const Scratch scratch;
    const std::string enable = node("2A", "7") + " (pinfunction \"ENP\") (pintype \"input\"))";
    const std::string text = replaced(replaced(exported("doubler", "kicad"), enable, ""),
                                      "(name \"GND\")", "(name \"GND\")" + enable);
    const std::string file = scratch.write("moved.net", text);
    const Finished done = wirewrap({"check", "doubler", "--against", file});
    CHECK(done.status == 1);
    CHECK_THAT(done.out,
               Contains("their 2A.7 (ENP) is on GND; our 2A.7 (ENP) is on VCC, inferred"));
    CHECK_THAT(done.out, Contains(": 1 difference\n"));
    CHECK(run({"doubler", "boot", "--seed", "7", "--for", "150ms", "--netlist", file}).status == 1);
}

TEST_CASE(
    "a replica with its own names, gates and connectors is the same board, and reads a disk") {
    CHECK_THAT(wirewrap({"check", "disk2", "--against", replica}).out, Contains(": 0 differences"));
    CHECK(wirewrap({"check", replica}).status == 0);
    const Finished checked = wirewrap({"check", "disk2", "--netlist", replica});
    CHECK(checked.status == 0);
    CHECK_THAT(checked.out, Contains("SECOND_n is taken to be cable.ENABLE2_n"));
    CHECK_THAT(checked.out, !Contains("taken to be bus.A0"));
    CHECK(run({"disk2", "read-sector", "--netlist", replica}).status == 0);
}

TEST_CASE("settings reach a replica by our names and by its own") {
    const auto bom = [](const std::string& setting) {
        return exported("disk2", "bom", {"--netlist", replica, "--set", setting});
    };
    CHECK_THAT(bom("RMOTOR=68k"), Contains("R4,68k"));
    CHECK_THAT(bom("R4=33k"), Contains("R4,33k"));
    CHECK_THAT(bom("C2=74LS259"), Contains("U1,74LS259"));
    CHECK_THAT(exported("disk2", "kicad", {"--netlist", replica, "--set", "sectors=13"}),
               Contains("proms/p6-13.toml"));
}

TEST_CASE("a jumper can be moved in a KiCad netlist, and a wire may stand for it") {
    const Scratch scratch;
    const std::string text = exported("gm809", "kicad");
    const std::string file = scratch.write("board.net", text);
    CHECK_THAT(exported("gm809", "bom", {"--netlist", file, "--set", "PORTS=C0"}),
               Contains("Set to C0"));

    const auto wired_to = [&](const std::string& net) {
        const std::string unplugged = replaced(text, "(comp (ref \"PORTS\")",
                                               "(comp (ref \"PORTS\") (property (name \"dnp\"))");
        // The pins of SELECT_n join the other net.
        const std::regex select(
            "\\(net \\(code \"\\d+\"\\) \\(name \"/SELECT_n\"\\)((\n      .*\\))+)\\)");
        std::smatch found;
        REQUIRE(std::regex_search(unplugged, found, select));
        const std::string name = "(name \"/" + net + "\")";
        return scratch
            .write("wired.net",
                   replaced(replaced(unplugged, found.str(), ""), name, name + found.str(1)))
            .string();
    };
    CHECK(wirewrap({"check", "gm809", "--against", wired_to("PORTS_E0_n")}).status == 0);
    CHECK(wirewrap({"check", "gm809", "--netlist", wired_to("PORTS_E0_n")}).status == 0);
    CHECK(wirewrap({"check", "gm809", "--against", wired_to("PORTS_C0_n")}).status == 1);
    CHECK_THAT(
        wirewrap({"check", "gm809", "--netlist", wired_to("PORTS_E0_n"), "--set", "PORTS=C0"}).err,
        Contains("there is no jumper PORTS"));
}

TEST_CASE("KiCad 5's form is read too") {
    const Scratch scratch;
    const Finished done = wirewrap({"check", scratch.write("old.net", R"net((export (version D)
      (components (comp (ref U1) (value 74LS04) (tstamp 5C1A2B3D))
                  (comp (ref X1) (value 4MHz) (libsource (lib Oscillator) (part CXO_DIP8))))
      (nets (net (code 1) (name VCC) (node (ref U1) (pin 14)) (node (ref X1) (pin 8)))
            (net (code 2) (name GND) (node (ref U1) (pin 7)) (node (ref U1) (pin 2)))
            (net (code 3) (name "Net-(U1-Pad4)")
              (node (ref U1) (pin 4)) (node (ref X1) (pin 5))))))net")});
    CHECK_THAT(done.out, Contains("the output U1.2 (1Y) is tied to GND"));
    CHECK_THAT(done.out, Contains("tied together on board.Net-(U1-Pad4): U1.4 (2Y), X1.OUT"));
}

TEST_CASE("a netlist that cannot be read gets one error, with its line") {
    const Scratch scratch;
    const std::string good = contents(replica);
    const std::vector<Words> cases{
        {"", ":1: this is not a KiCad netlist"},
        {"<?xml version=\"1.0\"?>", ":1: this is not a KiCad netlist"},
        {"(kicad_symbol_lib (version 20211014))", ":1: this begins with 'kicad_symbol_lib'"},
        {"(export (version \"E\"))", ": the netlist has no components"},
        {"(export\n(components\n(comp (ref U1)", ":3: the file ends before"},
        {"(export\n(design \"x))", ":2: a quotation mark is not closed"},
        {std::string(100'000, '('), ":1: brackets are nested too deeply"},
        {good + ")", "there is text after"},
        {replaced(good, "(comp (ref \"U2\")", "(comp (ref \"U1\")"),
         "the designator U1 is used twice"},
        {replaced(good, "(comp (ref \"U2\")", "(comp (ref \"U?\")"), "annotate the schematic"},
        {replaced(good, node("U1", "13"), node("U99", "13")), "there is no component 'U99'"},
        {replaced(good, node("U1", "13"), node("U1", "14")), "U1 pin 14 is on two nets"}};
    for (const Words& each : cases) {
        const Finished done = wirewrap({"check", scratch.write("bad.net", each[0])});
        CAPTURE(each[1]);
        CHECK(done.status == 2);
        CHECK_THAT(done.err, Contains("bad.net:") && Contains(each[1]));
        CHECK(std::ranges::count(done.err, '\n') == 1);
    }
}

TEST_CASE("an unknown part qualifies the verdicts of check and run, and is a difference") {
    const Scratch scratch;
    const std::string file =
        scratch.write("odd.net", replaced(contents(replica), "SN74LS132N", "XC9536"));
    const Finished checked = wirewrap({"check", file});
    CHECK(checked.status == 0);
    CHECK_THAT(checked.out, Contains("0 errors") && Contains("1 unknown part was not checked"));
    CHECK(wirewrap({"check", file, "--strict"}).status == 1);
    CHECK_THAT(wirewrap({"check", "disk2", "--against", file}).out,
               Contains("U6 (XC9536) is not in the catalogue"));
    CHECK_THAT(run({"disk2", "--for", "1ms", "--netlist", file})["verdict"],
               Contains("U6 is not simulated"));
}

TEST_CASE("an unknown part that both boards have is no difference, in either case of its name") {
    const Scratch scratch;
    const std::string odd = replaced(contents(replica), "SN74LS132N", "XC9536");
    std::string renamed = odd;
    for (std::size_t at = 0; (at = renamed.find("\"U6\"", at)) != std::string::npos;)
        renamed[at + 1] = 'u';
    REQUIRE(renamed != odd);
    const Finished compared = wirewrap({"check", scratch.write("upper.net", odd), "--against",
                                        scratch.write("lower.net", renamed)});
    CHECK_THAT(compared.out, Contains(": 0 differences") && Contains("which both have"));
}

TEST_CASE("a part that is unpowered or wrongly pinned is listed by check, and refused by run") {
    const Scratch scratch;
    const std::string good = contents(replica);
    for (const Words& each :
         {Words{node("U1", "16"), node("J1", "39"), "U1 pin 16 is VCC, but is open"},
          {node("U1", "13"), node("U1", "17"), "U1 (9334) has no pin '17'"}}) {
        const std::string file = scratch.write("bad.net", replaced(good, each[0], each[1]));
        const Finished checked = wirewrap({"check", file});
        CHECK(checked.status == 1);
        CHECK_THAT(checked.out, Contains(each[2]));
        CHECK_THAT(wirewrap({"check", "disk2", "--against", file}).out, Contains(each[2]));
        CHECK_THAT(wirewrap({"run", "disk2", "--for", "1ms", "--netlist", file}).err,
                   Contains(each[2]));
    }
}

} // namespace
} // namespace wirewrap::test
