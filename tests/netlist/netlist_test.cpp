// The netlist loader, the rule check, faults and PROM rules, on small netlists.
#include "netlist/prom_rules.hpp"
#include "netlist/rule_check.hpp"
#include "sim/kernel.hpp"
#include "tests/program.hpp"

#include <catch2/catch.hpp>

namespace wirewrap::netlist {
namespace {

using Catch::Contains;
using test::replaced;
using test::Words;

const chips::Catalogue catalogue = chips::chip_catalogue();

/// IN is pulled up. U1 makes LOW of it, and U2's open collector makes WIRED of that.
const std::string sound = R"(format = 1
scope = "t"
[part.U1]
type = "74LS00"
role = "Gates"
origin = "manual"
manual.1 = { A = "IN", B = "IN", Y = "LOW" }
inferred.4 = "WIRED"
inferred.5 = "VCC"
inferred.6 = "OUT"
inferred.3 = { A = "GND", B = "GND", Y = "open" }
firmware.4A = "GND"
firmware.4B = "GND"
firmware.4Y = "open"
[part.U2]
type = "7438"
role = "Drivers"
origin = "inferred"
inferred = { A = "LOW_BUS[0..3]", B = "VCC", Y = ["WIRED", "open", "open", "open"] }
[resistor.R1]
value = "1k"
role = "Pull-ups"
origin = "inferred"
from = "VCC"
to = ["IN", "WIRED"]
[jumper.J1]
role = "Feeds U2"
origin = "manual"
shipped = "in"
position = { in = ["LOW", "LOW_BUS[0..3]"], out = [] }
)";

Schematic load(const std::string& text, const Words& assignments = {}) {
    const test::Scratch scratch;
    Settings settings;
    for (const std::string& assignment : assignments) settings.assign({assignment, "--set"});
    Schematic schematic;
    schematic.load(scratch.write("net.toml", text), catalogue, settings);
    settings.require_all_known();
    return schematic;
}

Words broken_rules(const std::string& text, const Words& assignments = {},
                   Extent extent = Extent::whole_machine) {
    const Schematic schematic = load(text, assignments);
    Words rules;
    for (const Finding& finding :
         check_rules(Assembly(schematic, chips::Corner::typ, 1), extent).findings) {
        rules.push_back((finding.severity == Finding::Severity::waived ? "waived " : "") +
                        finding.rule);
    }
    return rules;
}

TEST_CASE("Pins connect by name, number, section and port, each with its origin") {
    const Schematic schematic = load(sound);
    const PlacedPart& part = *schematic.find_part("u1");
    const auto pin = [&](const char* name) {
        return part.pins[part.type->pinout.find_pin(name).value_or(99)];
    };
    CHECK(pin("1Y").net == schematic.find_net("T.low"));
    CHECK(pin("1Y").origin == Origin::manual);
    CHECK(pin("2A").net == schematic.find_net("t.WIRED"));
    CHECK(pin("4A").origin == Origin::firmware);
    CHECK(!pin("4Y").net);
    REQUIRE(schematic.buses().size() == 1);
    CHECK(schematic.buses()[0].name == "t.LOW_BUS");
    CHECK(schematic.buses()[0].nets.size() == 4);
}

TEST_CASE("The rule check finds each kind of mistake, and nothing in a sound netlist") {
    CHECK(broken_rules(sound).empty());
    CHECK(broken_rules(replaced(sound, "firmware.4B", "firmware.4C")) ==
          Words{"unknown-pin", "unmentioned-pin"});
    CHECK(broken_rules(replaced(sound, "firmware.4Y = \"open\"", "")) == Words{"unmentioned-pin"});
    CHECK(broken_rules(replaced(sound, "firmware.4Y", "manual.12 = 'IN'\nfirmware.4Y")) ==
          Words{"repeated-pin"});
    CHECK(broken_rules(replaced(sound, "4A = \"GND\"", "4A = 'NOWHERE'")) == Words{"undriven-net"});
    CHECK(broken_rules(replaced(sound, "4A = \"GND\"", "4A = 'open'")) == Words{"open-input"});
    CHECK(broken_rules(replaced(sound, "4Y = \"open\"", "4Y = 'OUT'")) == Words{"outputs-tied"});
    CHECK(broken_rules(replaced(sound, "4Y = \"open\"", "4Y = 'GND'")) == Words{"outputs-tied"});
    CHECK(broken_rules(replaced(sound, "[\"IN\", \"WIRED\"]", "'IN'")) == Words{"no-pull-up"});
    CHECK(broken_rules(sound, {"J1=out"}) == Words(4, "undriven-net"));
}

TEST_CASE("Fan-out counts inputs and pull-ups against the output's rating") {
    // Four 7438 inputs take 6.4 mA of a 74LS00's 8; four 74S00 inputs take all 8.
    CHECK(broken_rules(sound, {"U2=74S00"}).empty());
    const std::string five_loads = replaced(sound, "4A = \"GND\"", "4A = 'LOW'");
    CHECK(broken_rules(five_loads, {"U2=74S00"}) == Words{"fan-out"});
    CHECK(broken_rules(sound, {"R1=100"}).empty());
    CHECK(broken_rules(sound, {"R1=91"}) == Words{"fan-out"});
    CHECK(broken_rules(replaced(sound, "role = \"Drivers\"",
                                "role = ''\nwaive = [{ check = 'fan-out', reason = 'Brief' }]"),
                       {"R1=91"}) == Words{"waived fan-out"});
}

/// U9 fires for 4.5 us in each millisecond.
const std::string timed = std::string(sound) + R"(
[part.Y9]
type = "oscillator"
role = "Trigger"
origin = "manual"
frequency = "1kHz"
manual.OUT = "TICK"

[part.U9]
type = "74LS122"
role = "Timer"
origin = "manual"
manual = { 1 = "GND", 2 = "GND", 3 = "TICK", 4 = "VCC", 5 = "VCC", 6 = "open", 8 = "PULSE", 9 = "open", 11 = "open", 13 = "RC" }

[resistor.R9]
value = "10k"
role = "Width"
origin = "manual"
from = "VCC"
to = "RC"

[capacitor.C9]
value = "1nF"
role = "Width"
origin = "manual"
from = "GND"
to = "RC"
)";

TEST_CASE("A one-shot whose capacitor is grounded does not time out") {
    for (const std::string fault : {"", "RC=low", "U9.13=low", "RC+GND=short"}) {
        CAPTURE(fault);
        const Schematic schematic = load(timed);
        Assembly assembly(schematic, chips::Corner::typ, 1);
        if (!fault.empty()) assembly.add_fault(fault);
        const auto kernel = sim::Kernel::create(sim::KernelKind::fast, assembly.circuit());
        kernel->run_until(1900us);
        CHECK("01ZX"[static_cast<int>(kernel->level(assembly.net("U9.8")))] ==
              (fault.empty() ? '0' : '1'));
    }
}

TEST_CASE("A one-shot's resistor must be within its data sheet's limits") {
    for (const char* within : {"R9=5k", "R9=260k"}) CHECK(broken_rules(timed, {within}).empty());
    for (const char* beyond : {"R9=4.7k", "R9=270k"})
        CHECK(broken_rules(timed, {beyond}) == Words{"timing-resistor"});
    CHECK(broken_rules(timed, {"U9=74122", "R9=51k"}) == Words{"timing-resistor"});
    const std::string waiver = "role = ''\nwaive = [{ check = 'timing-resistor', reason = 'Old' }]";
    CHECK(broken_rules(replaced(timed, "role = \"Timer\"", waiver), {"R9=1M"}) ==
          Words{"waived timing-resistor"});
}

TEST_CASE("A netlist on its own is not blamed for what it plugs into") {
    const std::string plugged = replaced(sound, "4A = \"GND\"", "4A = 'bus.A0'");
    CHECK(broken_rules(plugged) == Words{"undriven-net"});
    CHECK(broken_rules(plugged, {}, Extent::one_netlist).empty());
}

TEST_CASE("A bad netlist gets its line, its cause and the nearest name") {
    const auto rejects = [](const std::string& from, const std::string& to,
                            const std::string& message) {
        CHECK_THROWS_WITH(broken_rules(replaced(sound, from, to)), Contains("net.toml" + message));
    };
    rejects("format = 1", "format = 2", ":1: this is format 2");
    rejects("74LS00", "74LS0O", ":4: the catalogue has no part type '74LS0O'; did you mean 74LS0");
    rejects("role = \"Gates\"", "rol = 'Gates'", ":5: unknown key 'rol'; did you mean role?");
    rejects("origin = \"manual\"", "", ":3: U1 needs 'origin'");
    rejects("origin = \"manual\"", "origin = 'public'",
            ":3: U1 has a public origin, so it needs a 'source'");
    rejects("\"OUT\"", "'O U T'", ":10: 'O U T' cannot be a name");
    rejects("LOW_BUS[0..3]", "LOW_BUS[0..2]", ":19: U2 A has 4 pins, but 3 nets are given");
    rejects("LOW_BUS[0..3]", "LOW_BUS[0..99999999999]", ":19: a range of nets runs within 0..63");
    rejects("[part.U2]", "[part.u1]", ":15: the designator u1 is used twice");
    rejects("[part.U2]", "[part.U2", ":15: ");
    rejects("\"1k\"", "'0'", ":21: R1 must be more than zero");
    rejects("from = \"VCC\"", "from = 'OUT'", ":20: R1 must have one end on VCC or GND");
    rejects("[\"LOW\", \"LOW_BUS[0..3]\"]", "['VCC', 'GND']",
            ":26: joining GND and VCC would short");
    rejects(sound, "", ": this is not a netlist");
    CHECK_THROWS_WITH(load(sound, {"J2=in"}),
                      Contains("no setting, jumper or part 'J2'; did you mean"));
    CHECK_THROWS_WITH(load(sound, {"J1=half"}),
                      Contains("J1 cannot be 'half'; choose from in, out"));
}

TEST_CASE("A netlist of more than 10,000 parts is refused") {
    std::string huge;
    for (int i = 0; i <= 10'000; ++i) huge += "[part.U" + std::to_string(i) + "]\n";
    CHECK_THROWS_WITH(load(huge), Contains("10001 parts are more than the limit"));
}

TEST_CASE("A netlist that Windows saved in lower case means the same") {
    std::string utf16 = "\xFF\xFE";
    for (const char c : sound + "\x1A") {
        if (c == '\n') utf16 += std::string{'\r', 0};
        utf16 += std::string{static_cast<char>(std::tolower(c)), 0};
    }
    CHECK(broken_rules(utf16).empty());
    CHECK(load(utf16).net_names.size() == load(sound).net_names.size());
}

/// The levels of LOW, WIRED and OUT.
std::string levels_with(const Words& faults) {
    const Schematic schematic = load(sound);
    Assembly assembly(schematic, chips::Corner::typ, 1);
    for (const std::string& fault : faults) assembly.add_fault(fault);
    const auto kernel = sim::Kernel::create(sim::KernelKind::fast, assembly.circuit());
    kernel->run_until(1us);
    std::string levels;
    for (const char* net : {"LOW", "t.WIRED", "U1.2Y"})
        levels += "01ZX"[static_cast<int>(kernel->level(assembly.net(net)))];
    return levels;
}

TEST_CASE("Faults change the wiring") {
    CHECK(levels_with({}) == "010");
    CHECK(levels_with({"U1.3=high"}) == "101");
    CHECK(levels_with({"u2.1y=LOW"}) == "001");
    CHECK(levels_with({"U2.1=open"}) == "001");
    CHECK(levels_with({"U1=dead"}) == "Z0Z");
    CHECK(levels_with({"U1.14=open"}) == "Z0Z");
    CHECK(levels_with({"U1.5=low"}) == "011"); // a pin on a supply goes alone
    CHECK(levels_with({"U2=dead", "IN=low", "LOW+OUT=short"}) == "X1X");

    CHECK_THROWS_WITH(levels_with({"U3=dead"}), Contains("no part 'U3'; did you mean U"));
    CHECK_THROWS_WITH(levels_with({"U1.15=low"}), Contains("U1 (74LS00) has no pin '15'"));
    CHECK_THROWS_WITH(levels_with({"WIRD=low"}), Contains("did you mean WIRED?"));
    CHECK_THROWS_WITH(levels_with({"U1=ded"}), Contains("did you mean dead?"));
    CHECK_THROWS_WITH(levels_with({"VCC+GND=short"}), Contains("short the supply"));
}

TEST_CASE("A PROM is generated from its rules") {
    const std::string rules = R"toml([inputs]
        n = "0..1"
        negate = 2
        [rules]
        half = "trunc(n / 2)"
        value = "negate ? 3 - n : n"
        even = "!mod(n, 2) && half * 2 == n"
        [outputs]
        value = "2..3"
        even = 0)toml";
    const auto generate = [](const std::string& text) {
        return generate_prom(test::Scratch().write("prom.toml", text), 3, 4);
    };
    CHECK(generate(rules) == Bytes{1, 4, 9, 12, 13, 8, 5, 0});
    CHECK_THROWS_WITH(generate(replaced(rules, "3 - n", "4 - n")),
                      Contains("prom.toml:9: value is 4 at address 04"));
    CHECK_THROWS_WITH(generate(replaced(rules, "3 - n", "3 - m")),
                      Contains("prom.toml:6: in the rule for value"));
    CHECK_THROWS_WITH(generate(replaced(rules, "negate = 2", "negate = 3")),
                      Contains("prom.toml:3: negate should be"));
}

} // namespace
} // namespace wirewrap::netlist

TEST_CASE("A netlist that pasting has spoilt says how") {
    const wirewrap::test::Scratch scratch;
    const auto error = [&](const std::string& text) {
        return wirewrap::test::wirewrap({"check", scratch.write("pasted.toml", text)}).err;
    };
    CHECK_THAT(error("format\u00A0= 1\n"),
               Catch::Contains("pasted.toml:1:") && Catch::Contains("no-break space"));
    CHECK_THAT(error("```toml\nformat = 1\n"), Catch::Contains("backticks"));
    CHECK_THAT(error("format = 1\nscope = \u201Cmine\u201D\n"),
               Catch::Contains("pasted.toml:2:") && Catch::Contains("plain quotes"));
}
