// Each shipped waiver covers what its reason names, and not a real fault of the same pin and check.
#include "tests/cli/verdicts/workbench.hpp"

namespace wirewrap::test {
namespace {

using Catch::VectorContains;

Words slowed(const std::string& part, const std::string& change) {
    return {"--set", part + ".delay=" + change};
}

/// A pin that is wired to the wrong net.
Words moved(const std::string& pin, const std::string& net) {
    return {"--fault", pin + "=open", "--fault", pin + "+" + net + "=short"};
}

struct Fault {
    Words run;
    Words cause;
    Words reported;
};

TEST_CASE("a real fault is reported, though its pin has a waiver of that check") {
    const Words doubler{"doubler", "idle", "--for", "5ms"};
    const Words doubler_reading{"doubler", "read-loop", "--for", "40ms"};
    const Words lfd400{"lfd400", "idle", "--for", "5ms"};
    const Words lfd400_reading{"lfd400", "read-loop", "--for", "300ms"};
    const Words gm809{"gm809", "idle", "--for", "15ms"};
    const Words disk2_reading{"disk2", "read-loop", "--for", "150ms"};
    const Words fast_crystal{"--set", "Y1.frequency=45MHz"};
    const std::vector<Fault> faults{
        {doubler_reading, slowed("U8", "+100%"), {"setup U8.D"}},
        {doubler_reading, slowed("U8", "-90%"), {"hold U8.D"}},
        {doubler, moved("U6.1D", "OSC"), {"setup U6.1D"}},
        {doubler, moved("U6.1D", "DPLO_n"), {"hold U6.1D"}},
        {doubler_reading, moved("U6.2D", "OSC"), {"setup U6.2D"}},
        {doubler_reading, moved("U6.2D", "DPLO_n"), {"hold U6.2D"}},
        // Flux moves the cells, so that their edges come to meet the baud clock's.
        {doubler_reading, moved("13A.RESET", "X9600"), {"recovery 13A.RESET"}},
        {doubler_reading,
         moved("U21.RESET", "X9600") + moved("U21.CLK_n", "HALF_CELL"),
         {"recovery U21.RESET"}},
        {doubler, slowed("U7", "+2300%"), {"setup H8.1D"}},
        {doubler, slowed("U7", "+2500%"), {"hold H8.1D"}},

        {lfd400, slowed("RAM", "+160%"), {"setup CPU.D"}},
        {lfd400, slowed("B12", "+112%"), {"setup CPU.D"}},
        {lfd400, slowed("B12", "+188%"), {"hold CPU.D"}},
        {lfd400, slowed("A11", "+1100%"), {"setup CPU.D"}},
        {lfd400, slowed("A11", "+1500%"), {"hold CPU.D"}},
        {lfd400, slowed("A12", "+1500%"), {"setup CPU.D"}},
        {lfd400, slowed("A12", "+1830%"), {"hold CPU.D"}},
        {lfd400_reading, slowed("B2", "+70%"), {"setup B2.1D"}},
        {lfd400_reading, slowed("B2", "-95%"), {"hold B2.1D"}},
        {lfd400_reading,
         fast_crystal,
         {"pulse-width B3.R0", "pulse-width B7.2CLR_n", "period B12.TCP"}},
        {{"lfd400", "one-sector"}, slowed("B7", "+15%"), {"setup B5.DATA"}},

        {{"gm809", "idle"}, slowed("RAM", "+150%"), {"setup CPU.D"}},
        {gm809, slowed("U19", "+2300%"), {"setup CPU.D"}},
        {gm809, slowed("U19", "+2500%"), {"hold CPU.D"}},
        {gm809, moved("U20.IP_n", "FDC_CLOCK"), {"pulse-width U20.IP_n"}},

        {disk2_reading, slowed("B3", "+750%"), {"setup A3.D"}},
        {disk2_reading, moved("A3.2D", "cable.RDDATA"), {"setup A3.D", "hold A3.D"}},
        {{"disk2", "--for", "1ms"}, {"--set", "master.clock=14.4MHz"}, {"period CPU.PHI0"}},
    };
    for (const Fault& fault : faults) {
        const Words found = run(fault.run + fault.cause).findings();
        INFO(fault.run.front() << " " << fault.cause.back());
        for (const std::string& violation : fault.reported)
            CHECK_THAT(found, VectorContains(violation));
    }
}

TEST_CASE("waivers that only some runs need still cover their cases") {
    const auto [arguments, waived] = GENERATE(table<Words, std::string>({
        {{"gm809", "write-read", "--corner", "max"}, "hold CPU.D"},
        {{"gm809", "--disk", "blank", "--set", "drive.speed=+50%", "--start", "PROMPT", "--type",
          R"(OE0 D0\rOE4 01\rOE0 0B\r)", "--for", "3.3s"},
         "pulse-width U20.IP_n"},
    }));
    const Reported result = run(arguments);
    CHECK(result.findings().empty());
    CHECK_THAT(result.findings("waived"), VectorContains(waived));
}

TEST_CASE_METHOD(Workbench, "the C2 PROM's waiver of settling covers only its read after homing") {
    const auto shared = shared_folder();
    if (!shared) return;
    const std::string hasty = replaced(contents(board_file("doubler", "scenarios/write-read.toml")),
                                       "STEPTIME = \"0A\"", "STEPTIME = \"02\"");
    const Reported result = run({"doubler", write("hasty.toml", hasty), "--for", "1s", "--rom",
                                 *shared / "roms/c2prom.bin"});
    CHECK_THAT(result.findings(), VectorContains(std::string("settling DRIVE_A.READ_DATA_n")));
}

TEST_CASE_METHOD(Workbench, "a waiver of fan-out does not cover a heavier load") {
    const auto [machine, net, pin] = GENERATE(table<std::string, std::string, std::string>({
        {"doubler", "cable.STEP_n", "10A.2 "},
        {"disk2", "bus.A0", "CPU.9 "},
        {"gm809", "WG", "U20.30 "},
        {"ec65", "INT_n", "IC22.38 "},
    }));
    copy_machine(machine);
    CHECK_THAT(output_of("wirewrap check mine"), Contains("waived: fan-out: " + pin));
    append("mine/board.toml", "[resistor.RMORE]\nvalue = '4.7k'\nrole = 'More'\norigin = 'manual'\n"
                              "from = 'VCC'\nto = '" +
                                  net + "'");
    CHECK_THAT(shell("wirewrap check mine").out, Contains("error: fan-out: " + pin));
}

TEST_CASE("margins does not call a missed set-up time within data sheets") {
    const Reported result =
        report_of({"margins", "lfd400", "idle", "--vary", "RAM.delay=0..+160%"});
    CHECK(std::stod(result["datasheet_ranges.0.high"]) < 1.5);
    CHECK(result["edges.0.first.part"] == "CPU");
}

TEST_CASE_METHOD(Workbench, "a waiver that makes no sense is refused, and one of no net is idle") {
    copy_machine("disk2");
    const std::string board = read("mine/board.toml");
    const auto with = [&](const std::string& terms) {
        write("mine/board.toml", replaced(board, "pin = \"5D\"", terms));
        return shell("wirewrap run mine read-loop --fail-on violation");
    };
    for (const auto& [terms, cause] :
         std::map<std::string, std::string>{{"pin = '7D'", "no pin '7D'"},
                                            {"while = 'ON'", "not NET=high or NET=low"},
                                            {"after = 'ON'", "'after' and 'within' go together"},
                                            {"slack = '5ns'", "negative"},
                                            {"load = '5mA'", "only fan-out"}}) {
        const Finished result = with(terms);
        CHECK(result.status == 2);
        CHECK_THAT(result.err, Contains("board.toml:") && Contains(cause));
    }
    CHECK(with("pin = 13").status == 0);
    const Finished idle = with("while = 'NOWHERE=low'");
    CHECK(idle.status == 1);
    CHECK_THAT(idle.err, Contains("covers nothing"));
}

TEST_CASE_METHOD(Workbench, "a KiCad export keeps each term of its waivers") {
    output_of("wirewrap export lfd400 -o board.net");
    CHECK_THAT(read("board.net"), Contains("period TCP while lfd400.GATE=low slack -300ns: "));
    const Words replica{"lfd400", "one-sector", "--netlist", *this / "board.net"};
    CHECK(run(replica).findings().empty());
    CHECK_THAT(run(replica + slowed("B2", "+70%")).findings(),
               VectorContains(std::string("setup B2.1D")));
}

} // namespace
} // namespace wirewrap::test
