// From symbols and nets to a schematic that can be checked and run.
#include "netlist/kicad/import/order_codes.hpp"
#include "netlist/kicad/import/values.hpp"
#include "netlist/kicad/kicad_names.hpp"
#include "netlist/kicad/kicad_replica.hpp"
#include "netlist/rule_check.hpp"
#include "sim/kernel.hpp"
#include "testbench/machine/definition.hpp"
#include "tests/netlist/kicad/drawn.hpp"
#include "tests/program.hpp"

#include <catch2/catch.hpp>

namespace wirewrap::test {
namespace {

using namespace netlist;
using testbench::full_catalogue;

const std::string power = "J1 Conn Connector:Conn 1=+5V 2=GND; ";
/// Each case has it. Its first inverter reads IN and drives OUT, and its second drives HIGH.
const std::string inverters = "U1 74LS04 14=+5V 7=GND 1=IN 2=OUT 3=GND 4=HIGH 5=GND 9=GND 11=GND "
                              "13=HIGH 12=LOW; TP1 x 1=OUT; TP9 x 1=LOW; ";

Schematic loaded(const std::string& lines, const std::string& setting = "") {
    const Scratch scratch;
    Settings settings;
    if (!setting.empty()) settings.assign({setting, "--set"});
    Board board = load_kicad(scratch.write("a.net", netlist_of(lines)), full_catalogue(), settings);
    settings.require_all_known();
    return std::move(board.schematic);
}

/// "error RULE PART.PIN; ..."
std::string findings_of(const Schematic& schematic) {
    Words all;
    for (const Finding& finding :
         check_rules(Assembly(schematic, chips::Corner::typ, 1), Extent::one_netlist).findings) {
        all.push_back(fmt::format(
            "{} {} {}.{}", finding.severity == Finding::Severity::error ? "error" : "warning",
            finding.rule, finding.part, finding.pin));
    }
    return fmt::format("{}", fmt::join(all, "; "));
}

/// The level of IN at 0.1, 0.6, 1.1 and 1.6 us, and at 5 and 15 ms.
std::string levels_of(const Schematic& schematic) {
    Assembly assembly(schematic, chips::Corner::typ, 1);
    const auto kernel = sim::Kernel::create(sim::KernelKind::fast, assembly.circuit());
    std::string levels;
    for (const Time time :
         std::initializer_list<Time>{100ns, 600ns, 1100ns, 1600ns, 5ms + 100ns, 15ms + 100ns}) {
        kernel->run_until(time);
        levels += "01ZX"[static_cast<int>(
            kernel->level(assembly.circuit().canonical(assembly.net("U1.1"))))];
    }
    return levels;
}

TEST_CASE("an order code keeps its family and grade, and a likeness is no match") {
    const kicad::OrderCodes codes(full_catalogue());
    const std::map<std::string, std::string> types{{"SN74LS00N", "74LS00"},
                                                   {"dm74ls161an", "74LS161A"},
                                                   {"74HCT00", "74HCT00"},
                                                   {"M74HC04B1", "74HC04"},
                                                   {"SN54LS04J", "74LS04"},
                                                   {"MC14040BCP", "4040"},
                                                   {"CD4024BE", "4024"},
                                                   {"FD1797B-02", "WD1797"},
                                                   {"NE556", "556"},
                                                   {"Z80CPU", "Z80"},
                                                   {"Z80A-CPU", "Z80A"},
                                                   {"Z0840006PSC", "Z80B"},
                                                   {"SY6502A", "6502A"},
                                                   {"MC68B21P", "68B21"},
                                                   {"TMS4164-15NL", "4164-15"},
                                                   {"74LS259/9334", "74LS259"},
                                                   {"RC6502_Backplane", ""},
                                                   {"74LS001", ""},
                                                   {"74LVC00", "74LVC00"},
                                                   {"74AUP00", ""},
                                                   {"KR580VI53", "8253"},
                                                   {"K565RU5G", "4164-20"},
                                                   {"RU5V1", "4164-15"},
                                                   {"RU5", ""},
                                                   {"WD65C22N", "W65C22N"},
                                                   {"CP82C55A", "82C55A"},
                                                   {"6102", "2102"},
                                                   {"K561TM2", "4013"},
                                                   {"\u0421D4013\u0410N", "4013"},
                                                   {"TL16C550CFN", "16C550"},
                                                   {"PC16550DN", "16550"},
                                                   {"D8253C-5", "8253-5"},
                                                   {"MC68B45P", "68B45"},
                                                   {"AY-3-8910A", "AY-3-8910"},
                                                   {"AY-3-8913", ""},
                                                   {"AY-3-1015", ""},
                                                   {"Z84C4310AEG", "Z84C4310"},
                                                   {"Z80A-SIO/4", "Z80A-SIO4"},
                                                   {"LM4040", ""},
                                                   {"2N3906", ""},
                                                   {"HM62256BLP-7", "62256-7"},
                                                   {"AT28C256-15PU", "28C256-15"},
                                                   {"M27C256B-120", "27C256-12"},
                                                   {"SST39SF040-70-4C-PHE", "39SF040-70"},
                                                   {"Z84C0008PEG", "Z84C0008"},
                                                   {"Z80-SIO-0", "Z80-SIO0"},
                                                   {"Z80PIO", "Z80-PIO"},
                                                   {"Z80A CTC", "Z80A-CTC"},
                                                   {"GAL16V8D-15LP", "GAL16V8-15"},
                                                   {"65C22S", "W65C22S"},
                                                   {"W65C22", "W65C22S"},
                                                   {"CY7C199-15PC", "62256-45"},
                                                   {"\u041A555\u041B\u04103", "74LS00"},
                                                   {"Z80-DMA", ""},
                                                   {"Z80180", ""},
                                                   {"terminal", ""}};
    for (const auto& [code, name] : types) {
        CAPTURE(code);
        const chips::PartType* type = codes.find(code).type;
        CHECK((type != nullptr ? type->name : "") == name);
    }
}

TEST_CASE("values and labels are read as people write them") {
    const std::map<std::string, double> ohms{
        {"4k7 1%", 4700}, {"470 5%", 470}, {"10 k", 10e3}, {"4k7x8", 4700},     {"8x330R", 330},
        {"1M*", 1e6},     {"4,7K", 4700},  {"0R", 0},      {"2K2\u03A9", 2200}, {"R_0805", -1}};
    for (const auto& [text, value] : ohms)
        CHECK(kicad::ohms_in(text).value_or(-1) == Approx(value));
    const std::map<std::string, double> picofarads{{"4n7/50V", 4700}, {".1", 1e5},
                                                   {"22", 22},        {"104", 1e5},
                                                   {"220", 220},      {"16V 10\u00B5F", 1e7}};
    for (const auto& [text, value] : picofarads)
        CHECK(*kicad::farads_in(text) * 1e12 == Approx(value));
    const std::map<std::string, double> hertz{
        {"1.8432 MHz", 1'843'200}, {"3M6864", 3'686'400}, {"32768Hz", 32768}, {"CXO_DIP14", -1}};
    for (const auto& [text, value] : hertz)
        CHECK(kicad::hertz_in(text).value_or(-1) == Approx(value));
    const std::map<std::string, std::string> labels{
        {"/cpu/~{RD}", "RD_n"}, {"/~WR", "WR_n"},       {"ROM~{EN}", "ROMEN_n"},
        {"A_{15}", "A15"},      {"/{slash}M1", "M1_n"}, {"/I{slash}O SEL", "I/O_SEL"}};
    for (const auto& [label, name] : labels) CHECK(plain_name(label) == name);
}

TEST_CASE("each untidy part gives an input the level that it would on the board") {
    const std::vector<std::array<std::string, 3>> cases{
        {"R1 33 1=LOW 2=IN", "", "000000"},
        {"R1 yellow 1=GND 2=IN", "", "000000"},
        {"R1 NC 1=GND 2=IN; R2 1k 1=+5V 2=IN", "", "111111"},
        {"R1 470 1=GND 2=IN; R2 10k 1=+5V 2=IN", "", "000000"},
        {"RN1 220/330 1=GND 2=IN 4=+5V", "", "111111"},
        {"RN1 1kx4 @SIP5 1=GND 4=IN 5=OUT", "", "000000"},
        {"RN1 33 Device:R_Pack02 1=LOW 4=IN", "", "000000"},
        {"RN1 33 Device:R_Pack02_SIP 1=LOW 2=IN 3=OUT 4=Z; TP2 x 1=Z", "", "000000"},
        {"D1 1N4148 1=LOW 2=IN; D2 1N4148 1=HIGH 2=IN; R1 4k7 1=+5V 2=IN", "", "000000"},
        {"D1 1N4148 2=LOW 1=IN; D2 1N4148 2=HIGH 1=IN; R1 4k7 1=GND 2=IN", "", "111111"},
        {"Q1 2N3904 1=GND 2=B 3=IN; R1 4k7 1=HIGH 2=B; R2 4k7 1=+5V 2=IN", "", "000000"},
        {"Q1 2N3906 1=+5V 2=B 3=IN; R1 4k7 1=LOW 2=B; R2 4k7 1=GND 2=IN", "", "111111"},
        {"R1 33 1=LOW 2=IN; R2 330 1=LOW 2=K; D1 RED Device:LED 1=K 2=+5V", "", "000000"},
        {"SW1 RESET 1=IN 2=GND; R1 10k 1=+5V 2=IN", "", "111111"},
        {"SW1 RESET 1=IN 2=GND; R1 10k 1=+5V 2=IN", "SW1=in", "000000"},
        {"SW1 SW_DIP_x02 2=IN 3=GND 4=GND; R1 10k 1=+5V 2=IN", "SW1_2=in", "000000"},
        {"JP1 X 1=+5V 2=IN 3=LOW", "", "000000"},
        {"JP1 X 1=+5V 2=IN 3=LOW", "JP1=1-2", "111111"},
        {"J2 Conn 1=IN 2=LOW", "", "000000"},
        {"X1 1MHz @Oscillator_DIP-14 1=HIGH 7=GND 8=IN 14=+5V", "", "010100"},
        {"U7 1.000 @OSC_Full_Half_Can 1=HIGH 7=GND 8=IN 11=+5V 14=+5V 2=GND 3=GND 4=GND 5=GND", "",
         "010100"},
        {"Y1 1MHz @Crystal_HC49 1=IN 2=Z; R1 1M 1=IN 2=OUT; R2 1k 1=OUT 2=Z; C1 22 1=IN 2=GND", "",
         "010100"},
        {"R1 10k 1=+5V 2=IN; C1 2u2 1=IN 2=GND", "", "000001"},
        {"R1 10k 1=+5V 2=IN; C1 2u2 1=IN 2=GND", "C1=.47uF", "000011"},
        {"R1 10k 1=GND 2=IN; C1 2u2 1=IN 2=+5V", "", "111110"},
        {"U2 DS1813-5+ 1=IN 2=+5V 3=GND", "", "000001"}};
    for (const auto& [parts, setting, levels] : cases) {
        CAPTURE(parts, setting);
        const Schematic schematic = loaded(fmt::format("{}{}{}", power, inverters, parts), setting);
        CHECK(findings_of(schematic).empty());
        CHECK(levels_of(schematic) == levels);
    }
}

TEST_CASE("each mistake is one finding that names its culprit, and an unknown part adds none") {
    const std::string tied = "R9 1k 1=+5V 2=IN; ";
    const std::string spare = " 3=GND 5=GND 9=GND 11=GND 13=GND";
    std::string many_pins;
    for (int pin = 3; pin <= 30; ++pin) many_pins += fmt::format(" {}=GND", pin);
    const std::vector<std::array<std::string, 2>> cases{
        {"", "error lone-label U1.1"},
        {"TP2 x 1=IN", "error undriven-net U1.1"},
        {"U2 XC9536 1=IN 2=HIGH", "warning unknown-part U2."},
        {"U2 XC9536 1:O:output=IN 2:I:input=HIGH", "warning unknown-part U2."},
        {"U2 XC9536 1:I:input=IN 2:I:input=HIGH", "warning unknown-part U2."},
        {"U2 XC9536 1:I:input=IN 2:B:bidirectional=HIGH",
         "error undriven-net U1.1; warning unknown-part U2."},
        {"J2 RC6502_Backplane 1=IN 2=HIGH 3=LOW 39=GND", ""},
        {"R1 470 1=HIGH 2=IN; R2 1k 1=LOW 2=IN", ""},
        {"R1 470 1=OUT 2=IN; C1 1n 1=IN 2=GND", ""},
        {tied + "U2 74LS04 14=+5V 7=GND 1=GND 2=V0" + spare + "; R1 1k 1=V0 2=OUT", ""},
        {tied + "RP2040_1 RP2040 1=HIGH 2=LOW" + many_pins, "warning unknown-part RP2040_1."},
        {tied + "U2 DIGIT 1:A=LOW 2:B=LOW 3:C=LOW 4:D=LOW 5:E=LOW 6:F=LOW 7:G=LOW 8:CA=+5V", ""},
        {tied + "U2 74LS04 14=VCC 7=GND 1=GND" + spare, "error supply U2.14"},
        {tied + "U2 74LS04 14=VCC 7=GND 1=GND" + spare + "; F1 1A 1=+5V 2=VCC", ""},
        {tied + "U2 74LS04 14=+5V 7=VSS 1=GND" + spare, "error supply U2.7"},
        {tied + "U2 74LS04 14=HIGH 7=GND 1=GND" + spare, "error supply U2.14"},
        {tied + "U2 74LS04 14=+12V 7=GND 1=GND" + spare, "error supply U2.14"},
        {tied + "U2 74LS04 14=VCC 7=GND 1=GND" + spare + "; U3 L7805 1=+5V 2=GND 3=VCC", ""},
        {"U2 74LS05 14=+5V 7=GND 1=GND 2=IN" + spare + "; J2 Conn 9=IN",
         "warning no-pull-up U1.1"}};
    for (const auto& [parts, findings] : cases) {
        CAPTURE(parts);
        CHECK(findings_of(loaded(fmt::format("{}{}{}", power, inverters, parts))) == findings);
    }
}

/// Pins by name, on the nets given; A and D pins are on the bus, and other inputs are tied high.
std::string wired(const char* designator, const char* name,
                  std::map<std::string, std::string> nets) {
    const sim::Pinout& pinout = full_catalogue().find(name).pinout;
    std::string line =
        fmt::format("{} {} {}=+5V {}=GND", designator, name, pinout.find_service_pin("VCC")->number,
                    pinout.find_service_pin("GND")->number);
    for (const sim::PinSpec& pin : pinout.pins()) {
        const std::string& port = pinout.ports()[pin.port].name;
        const bool is_bus = pinout.ports()[pin.port].numbers.size() >= 8 && port != "Y_n";
        if (is_bus) nets.try_emplace(pin.name, (port == "A" ? "A" : "D") + pin.name.substr(1));
        if (pin.reads()) nets.try_emplace(pin.name, "+5V");
        if (nets.contains(pin.name)) line += fmt::format(" {}={}", pin.number, nets[pin.name]);
    }
    return line + "; ";
}

TEST_CASE("a gate may drive a port, or a transceiver unless that is turned against it") {
    const auto with = [](const std::string& part) {
        return findings_of(loaded(power + inverters + "R9 1k 1=+5V 2=IN; " + part));
    };
    CHECK(with("U2 74LS245 20=+5V 10=GND 19=GND 1=+5V 2=HIGH").empty());
    CHECK(with("U2 74LS245 20=+5V 10=GND 19=GND 1=GND 2=HIGH") == "error outputs-tied U2.2");
    CHECK_THAT(with("U2 6821 20=+5V 1=GND 2=HIGH"), !Catch::Contains("outputs-tied"));
    CHECK_THAT(with("U2 6821 20=+5V 1=GND 33=HIGH"), Catch::Contains("outputs-tied"));
}

TEST_CASE("in another package, pins go by their names and findings by its numbers") {
    const std::string gate = "U2 74LS30 @PLCC-20 20:VCC=+5V 10:GND=GND 2:A=GND 3:B=GND 4:C=GND "
                             "6:D=GND 8:E=GND 9:F=GND 16:G=GND 18:H=GND ";
    CHECK(findings_of(loaded(power + gate + "12:Y=GND")) == "error outputs-tied U2.12");
    CHECK(findings_of(loaded(power + gate + "12=GND")) == "warning unknown-part U2.");
}

TEST_CASE("with no names, a PLCC's or QFP's pins go by the maker's numbers") {
    const auto [part, pin, number] = GENERATE(table<std::string, std::string, int>({
        {"Z84C00 @LQFP-44 6=+5V 26=GND 44=X", "A6", 34},
        {"Z84C00 @PLCC-44 13=+5V 33=GND 44=X", "WR_n", 26},
        {"Z84C30 @socket 37=+5V 7=GND 44=X", "TRG0", 35},
        {"Z84C30 @LQFP-44 43=+5V 13=GND 44=X", "CS1", 35},
        {"Z84C20 @LQFP-44 34=+5V 18=GND 44=X", "M1_n", 3},
        {"16550 @PLCC-44 44=+5V 22=GND", "SOUT", 13},
        {"28C256 @PLCC-32 32=+5V 16=GND", "A11", 27},
    }));
    const Schematic schematic = loaded(power + "U2 " + part);
    const sim::Pinout& pinout = schematic.find_part("U2")->type->pinout;
    CHECK(pinout.pins()[pinout.find_pin(pin).value()].number == number);
    CHECK(schematic.pin_errors.empty());
}

TEST_CASE("inputs beyond a large resistor do not load a driver") {
    const auto with = [](const std::string& ohms) {
        return findings_of(
            loaded(power + inverters + "R9 1k 1=+5V 2=IN; R1 " + ohms +
                   " 1=OUT 2=FAR; U2 7404 14=+5V 7=GND 1=FAR 3=FAR 5=FAR 9=FAR 11=FAR 13=FAR"));
    };
    CHECK(with("1k").empty());
    CHECK(with("33") == "warning fan-out U1.2");
}

TEST_CASE("a sound generator's open selects are pulled inside it") {
    const Schematic schematic = loaded(power + "U2 AY-3-8910 40=+5V 1=GND");
    const PlacedPart& part = *schematic.find_part("U2");
    CHECK(part.pins[part.type->pinout.find_pin("A9_n").value()].net == ground_net);
    CHECK(part.pins[part.type->pinout.find_pin("A8").value()].net == supply_net);
}

TEST_CASE("two chips at one address, and lines out of order, are found from the wiring") {
    const std::string computer = power + wired("U1", "Z80A", {{"MREQ_n", "MREQ"}, {"RD_n", "RD"}}) +
                                 wired("U2", "74LS138",
                                       {{"A", "A13"},
                                        {"B", "A14"},
                                        {"C", "A15"},
                                        {"G2A_n", "MREQ"},
                                        {"G2B_n", "GND"},
                                        {"Y0_n", "LOW"},
                                        {"Y2_n", "MID"}}) +
                                 wired("U3", "2764", {{"CE_n", "MID"}, {"OE_n", "RD"}}) +
                                 "TP1 x 1=LOW; ";
    const auto with = [&](std::map<std::string, std::string> nets) {
        nets.try_emplace("OE_n", "RD");
        return loaded(computer + wired("U4", "2764", nets));
    };
    CHECK(findings_of(with({{"CE_n", "LOW"}})).empty());
    CHECK(findings_of(with({{"CE_n", "A14"}})).empty());
    CHECK(findings_of(with({{"CE_n", "LOW"}, {"A3", "A4"}, {"A4", "A3"}})) ==
          "warning line-order U4.7");
    CHECK(findings_of(with({{"CE_n", "LOW"}, {"O0", "D7"}, {"O7", "D0"}})) ==
          "warning line-order U4.11");
    const auto behind = [&](const char* ohms) {
        return findings_of(loaded(fmt::format(
            "{}{}R1 {} 1=D0 2=V0", computer,
            wired("U4", "2764", {{"CE_n", "A15"}, {"OE_n", "RD"}, {"O0", "V0"}}), ohms)));
    };
    CHECK_THAT(behind("1k"), !Catch::Contains("address-overlap"));
    CHECK_THAT(behind("33"), Catch::Contains("address-overlap"));
    const Schematic clash = with({{"CE_n", "A15"}});
    CHECK(findings_of(clash) == "error address-overlap U4.20");
    CHECK(check_address_decoding(Assembly(clash, chips::Corner::typ, 1)).findings.at(0).message ==
          "U3 and U4 are both selected by a read of address 4000");

    const auto unjudged = [](const Schematic& schematic) {
        return check_address_decoding(Assembly(schematic, chips::Corner::typ, 1)).unjudged_selects;
    };
    CHECK(unjudged(clash).empty());
    CHECK(unjudged(with({{"CE_n", "LOW"}})).empty());
    CHECK(unjudged(with({{"CE_n", "LOW"}, {"OE_n", "FROM_A_LATCH"}})).empty());
    CHECK(unjudged(with({{"CE_n", "FROM_A_LATCH"}})) == Words{"U3", "U4"});
}

TEST_CASE("a setting leaves out one of two oscillators that are drawn as alternatives") {
    const std::string board = power + inverters +
                              "X1 4MHz Oscillator:CXO_DIP14 14=+5V 7=GND 8=IN; "
                              "X2 4MHz Oscillator:CXO_DIP8 8=+5V 4=GND 5=IN";
    CHECK_THAT(findings_of(loaded(board)), Catch::Contains("outputs-tied"));
    CHECK(findings_of(loaded(board, "X2=none")).empty());
    CHECK(loaded(board, "x2=None").find_part("X1") != nullptr);
    CHECK_THROWS_WITH(loaded(board, "X3=none"), Catch::Contains("X3"));
    CHECK_THROWS_WITH(loaded(board, "J1=nothing"), Catch::Contains("J1"));
}

TEST_CASE("an open supply pin stops a run unless supplies are assumed, and stays an error") {
    const std::string board = power + inverters + "U2 74LS04 7=GND 1=OUT 2=IN";
    CHECK_THROWS_WITH(loaded(board).require_sound_pins(), Catch::Contains("supplies=assumed"));
    const Schematic assumed = loaded(board, "supplies=assumed");
    CHECK_NOTHROW(assumed.require_sound_pins());
    CHECK_THAT(findings_of(assumed), Catch::Contains("error supply U2.14"));
    CHECK_THROWS_WITH(loaded(board, "supplies=yes"), Catch::Contains("drawn, assumed"));
}

TEST_CASE("the nets that an unknown part leaves floating are named, and so are its pins") {
    const Schematic schematic = loaded(power + inverters + "U2 XC9536 1=IN 2=OUT 3=+5V 4=GND");
    const Assembly assembly(schematic, chips::Corner::typ, 1);
    CHECK_THAT(left_floating(assembly, "U2"), Catch::Contains("nothing drives IN, which"));
    CHECK(assembly.net("U2.1") == assembly.net("U1.1"));
    CHECK_THROWS_WITH(assembly.part("U2"), Catch::Contains("(XC9536) is not simulated"));
}

} // namespace
} // namespace wirewrap::test
