// The Z80 at its pins, against the data sheet's diagrams and figures.
#include <catch2/catch.hpp>

#include "cpu/processor.hpp"
#include "support/units.hpp"
#include "tests/bench.hpp"

namespace wirewrap::test {
namespace {

constexpr auto outputs = "M1_n MREQ_n IORQ_n RD_n WR_n RFSH_n HALT_n BUSAK_n";

const chips::Catalogue& catalogue() {
    static const chips::Catalogue all = [] {
        chips::Catalogue parts = chips::chip_catalogue();
        cpu::add_processors(parts);
        return parts;
    }();
    return all;
}

/// A Z80 with its longest delays, about to fetch from 1234H. Times are from T1 of that fetch, and
/// at 4 MHz a state is 250 ns. A test that makes one is run on each kernel.
class Z80OnBench : public Bench, private cpu::ProcessorObserver {
public:
    cpu::Processor& z80;
    Lines seen;

    explicit Z80OnBench(std::uint8_t opcode, const std::string& grade = "Z80A",
                        const std::string& clock = "4MHz")
        : Bench(GENERATE(from_range(both_kernels)), catalogue()),
          z80(dynamic_cast<cpu::Processor&>(place("U1", grade, {chips::Corner::max}))) {
        place("X1", "oscillator", {.parameters = {{"frequency", clock}}});
        wire("X1.OUT", "CLK").drive("WAIT_n INT_n NMI_n RESET_n BUSRQ_n", 0x1F).drive("D", opcode);
        z80.restart({{"pc", 0x1234}, {"a", 0xFF}, {"h", 0x80}, {"l", 0}, {"i", 0x56}, {"r", 0x78}});
        z80.restart({{"iff1", 1}, {"iff2", 1}, {"im", 1}});
        z80.observe(*this);
        origin_ = sim::Wave(parse_frequency(clock), 0.5, 1).edge(0);
        wait(1ns).record(outputs).record("A0 D0");
    }

    Bench& at(Time time) { return wait_until(origin_ + time); }
    std::string wave(std::string_view name) { return waveform(name, origin_); }
    /// How long the net held the level that its nth change gave it.
    Time width(std::string_view name, std::size_t n) {
        return changes(name).at(n + 1).time - changes(name).at(n).time;
    }

private:
    void instruction(std::uint16_t pc, Time now) override {
        note(fmt::format("pc {:04X}", pc), now);
    }
    void halted(Time now) override { note("halted", now); }
    void bus_cycle(const cpu::BusCycle& cycle, Time now) override {
        constexpr std::array kinds{"fetch", "read", "write", "input", "output", "acknowledge"};
        note(fmt::format("{} {:04X} {:02X} from {}", kinds.at(static_cast<int>(cycle.kind)),
                         cycle.address, cycle.data, to_nanoseconds(cycle.began - origin_)),
             now);
    }
    void note(const std::string& event, Time now) {
        seen.push_back(fmt::format("{} at {}", event, to_nanoseconds(now - origin_)));
    }

    Time origin_{};
};

constexpr std::uint8_t nop = 0x00, halt = 0x76, ld_hl_a = 0x77, ld_a_hl = 0x7E;
constexpr std::uint8_t out_n_a = 0xD3, in_a_n = 0xDB;

/// The strobes of an opening fetch.
const std::string fetch_mreq = "1, 0 at 210, 1 at 585, 0 at 710, 1 at 960";
const std::string fetch_rd = "1, 0 at 220, 1 at 585";

TEST_CASE("Z80 fetch and refresh") {
    Z80OnBench b(nop);
    CHECK(b.at(110ns - ps).levels("A0") == "Z");
    CHECK(b.at(110ns).word("A") == 0x1234);
    CHECK(b.at(610ns - ps).word("A") == 0x1234);
    CHECK(b.at(610ns).word("A") == 0x5678);
    b.at(1150ns);
    CHECK(b.wave("M1_n") == "1, 0 at 100, 1 at 600, 0 at 1100");
    CHECK(b.wave("MREQ_n") == fetch_mreq);
    CHECK(b.wave("RD_n") == fetch_rd);
    CHECK(b.wave("RFSH_n") == "1, 0 at 630, 1 at 1120");
    CHECK(b.violations().empty());
}

TEST_CASE("Z80 memory read") {
    Z80OnBench b(ld_a_hl);
    b.at(1575ns).drive("D", 0x5A);
    b.at(1740ns);
    CHECK(b.wave("MREQ_n") == fetch_mreq + ", 0 at 1210, 1 at 1710");
    CHECK(b.wave("RD_n") == fetch_rd + ", 0 at 1220, 1 at 1710");
    CHECK(b.seen == Lines{"fetch 1234 7E from 0 at 500", "read 8000 5A from 1000 at 1625",
                          "pc 1235 at 1625"});
    CHECK(b.violations().empty());
}

TEST_CASE("Z80 memory write") {
    Z80OnBench b(ld_hl_a);
    b.at(600ns).release("D");
    b.at(1850ns);
    CHECK(b.wave("MREQ_n") == fetch_mreq + ", 0 at 1210, 1 at 1710");
    CHECK(b.wave("WR_n") == "1, 0 at 1455, 1 at 1705");
    CHECK(b.wave("D0") == "1, Z at 600, 1 at 1275, Z at 1840");
    CHECK(b.seen.at(1) == "write 8000 FF from 1000 at 1625");
}

TEST_CASE("Z80 input, with its automatic wait") {
    Z80OnBench b(in_a_n);
    b.at(2740ns);
    CHECK(b.wave("IORQ_n") == "1, 0 at 2075, 1 at 2710");
    CHECK(b.wave("RD_n") == fetch_rd + ", 0 at 1220, 1 at 1710, 0 at 2085, 1 at 2710");
    CHECK(b.seen.at(2) == "input FFDB DB from 1750 at 2625");
}

TEST_CASE("Z80 output, with its automatic wait") {
    Z80OnBench b(out_n_a);
    b.at(1750ns).release("D");
    b.at(2850ns);
    CHECK(b.wave("IORQ_n") == "1, 0 at 2075, 1 at 2710");
    CHECK(b.wave("WR_n") == "1, 0 at 2065, 1 at 2705");
    CHECK(b.wave("D0") == "1, Z at 1750, 1 at 2025, Z at 2840");
    CHECK(b.seen.at(2) == "output FFD3 FF from 1750 at 2625");
}

TEST_CASE("Z80 interrupt acknowledge, with its two automatic waits") {
    Z80OnBench b(nop);
    b.at(670ns).drive("INT_n", 0);
    b.at(2700ns);
    CHECK(b.wave("M1_n") == "1, 0 at 100, 1 at 600, 0 at 1100, 1 at 2100");
    CHECK(b.wave("IORQ_n") == "1, 0 at 1710, 1 at 2085");
    CHECK(b.wave("RD_n") == fetch_rd);
    CHECK(b.wave("MREQ_n") == fetch_mreq + ", 0 at 2210, 1 at 2460");
    CHECK(b.seen.back() == "acknowledge 1235 00 from 1000 at 2000");
    CHECK(b.violations().empty());
}

TEST_CASE("each Z80 grade keeps its least strobe widths at its rated clock") {
    const auto [grade, clock, mreq_high, strobe_low] =
        GENERATE(table<std::string, std::string, Time, Time>({
            {"Z80", "2.5MHz", 170ns, 360ns},
            {"Z80A", "4MHz", 110ns, 220ns},
            {"Z80B", "6MHz", 65ns, 135ns},
            {"Z80H", "8MHz", 45ns, 100ns},
            {"Z84C0004", "4MHz", 110ns, 220ns},
            {"Z84C0006", "6MHz", 65ns, 132ns},
            {"Z84C0008", "8MHz", 45ns, 100ns},
            {"Z84C0010", "10MHz", 30ns, 75ns},
            {"Z84C0020", "20MHz", 10ns, 25ns},
        }));
    Z80OnBench b(ld_hl_a, grade, clock);
    CHECK(b.z80.type().name == grade);
    b.at(3us);
    CHECK(b.width("MREQ_n", 2) >= mreq_high);
    CHECK(b.width("MREQ_n", 3) >= strobe_low);
    CHECK(b.width("WR_n", 1) >= strobe_low);
}

TEST_CASE("a Z80 that is clocked too fast says so, and still raises MREQ before a refresh") {
    Z80OnBench b(nop, "Z80A", "8MHz");
    b.at(550ns);
    CHECK(b.wave("MREQ_n") == "1, 0 at 147.5, 1 at 335, 0 at 397.5, 1 at 522.5");
    CHECK_THAT(b.violations(), Catch::VectorContains(std::string("period U1.CLK -125 x4")));
}

TEST_CASE("Z80 WAIT counts only at the falling edges of T2 and TW") {
    Z80OnBench b(nop);
    b.at(305ns).drive("WAIT_n", 0);
    b.at(10'200ns).drive("WAIT_n", 1);
    b.at(10'380ns).drive("WAIT_n", 0);
    b.at(11'000ns);
    CHECK(b.wave("MREQ_n") == "1, 0 at 210, 1 at 10585, 0 at 10710, 1 at 10960");
    CHECK(b.violations().empty());
}

TEST_CASE("Z80 WAIT in an I/O cycle counts only from the automatic wait") {
    const auto [from, iorq] = GENERATE(table<Time, std::string>({
        {2000ns, "1, 0 at 2075, 1 at 2710"},
        {2250ns, "1, 0 at 2075, 1 at 2960"},
    }));
    Z80OnBench b(in_a_n);
    b.at(from).drive("WAIT_n", 0).wait(250ns).drive("WAIT_n", 1);
    b.at(3us);
    CHECK(b.wave("IORQ_n") == iorq);
}

TEST_CASE("Z80 reports an input that misses its window") {
    const auto [pin, time, violation] = GENERATE(table<std::string, Time, std::string>({
        {"D7", 470ns, "setup U1.D -5"},
        {"D7", 580ns, "hold U1.D -5"},
        {"D7", 1580ns, "setup U1.D -5"},
        {"D7", 1625ns, "hold U1.D -85"},
        {"WAIT_n", 310ns, "setup U1.WAIT_n -5"},
        {"INT_n", 1425ns, "setup U1.INT_n -5"},
        {"BUSRQ_n", 705ns, "setup U1.BUSRQ_n -5"},
    }));
    Z80OnBench b(ld_a_hl);
    b.at(time).drive(pin, pin == "D7" ? 1 : 0);
    b.at(1740ns);
    CHECK(b.violations() == Lines{violation});
}

TEST_CASE("Z80 floats its buses for BUSRQ after the machine cycle") {
    Z80OnBench b(nop);
    b.at(700ns).drive("BUSRQ_n", 0);
    CHECK(b.at(5us).levels(outputs) == "1ZZZZ110");
    b.at(5200ns).drive("BUSRQ_n", 1);
    b.at(5750ns);
    CHECK(b.wave("BUSAK_n") == "1, 0 at 1100, 1 at 5475");
    CHECK(b.wave("A0") == "Z, 0 at 110, Z at 1090, 1 at 5610");
    CHECK(b.wave("MREQ_n") == fetch_mreq + ", Z at 1080, 1 at 5585, 0 at 5710");
    CHECK(b.seen == Lines{"fetch 1234 00 from 0 at 500", "pc 1235 at 5375"});
}

TEST_CASE("Z80 halts once, and a pulse on NMI between two rising edges wakes it") {
    Z80OnBench b(halt);
    b.at(2010ns).pulse("NMI_n", false, 80ns);
    b.at(3200ns);
    CHECK(b.wave("HALT_n") == "1, 0 at 1175, 1 at 3175");
    CHECK(b.seen == Lines{"fetch 1234 76 from 0 at 500", "halted at 875",
                          "fetch 1235 76 from 1000 at 1500", "fetch 1235 76 from 2000 at 2500",
                          "pc 1235 at 2875"});
    CHECK(b.violations().empty());
}

TEST_CASE("Z80 remembers an NMI that comes in a wait") {
    Z80OnBench b(nop);
    b.drive("WAIT_n", 0);
    b.at(2010ns).pulse("NMI_n", false, 80ns);
    b.at(4us).drive("WAIT_n", 1);
    b.at(7500ns);
    CHECK(b.seen.back() == "pc 0066 at 7375");
}

TEST_CASE("Z80 RESET floats the address, and fetches from 0 two states after it ends") {
    Z80OnBench b(nop);
    b.at(400ns).drive("RESET_n", 0);
    CHECK(b.at(650ns).levels(outputs) == "11111111");
    CHECK(b.levels("A") == std::string(16, 'Z'));
    b.at(4900ns).drive("RESET_n", 1);
    b.at(6100ns);
    CHECK(b.seen.back() == "fetch 0000 00 from 5500 at 6000");
}

TEST_CASE("Z80 restarts from a halt") {
    Z80OnBench b(halt);
    b.at(1950ns).drive("D", nop);
    b.z80.restart({{"PC", 0x0100}});
    b.kernel().nudge(b.z80);
    b.at(2900ns);
    CHECK(b.seen.back() == "pc 0101 at 2875");
    CHECK(b.level("HALT_n") == Level::high);
    CHECK_THROWS_WITH(b.z80.restart({{"im", 3}}), "register im must be 0, 1 or 2");
}

TEST_CASE("Z80 registers power up from the seed") {
    const auto hl_at_power_on = [](std::uint64_t seed) {
        Bench bench(KernelKind::fast, catalogue());
        auto all =
            dynamic_cast<cpu::Processor&>(bench.place("U1", "Z80", {.seed = seed})).registers();
        return cpu::find_register(all, "hl_").value;
    };
    CHECK(hl_at_power_on(1) == hl_at_power_on(1));
    CHECK(hl_at_power_on(1) != hl_at_power_on(2));
}

TEST_CASE("A Z84C00 needs BUSRQ and INT held after the rise that ends a cycle, and no other") {
    const std::string pin = GENERATE("BUSRQ_n", "INT_n");
    const auto [rise, is_checked] = GENERATE(table<Time, bool>({{1250ns, false}, {1750ns, true}}));
    Z80OnBench b(nop, "Z84C0004");
    b.at(rise + 4ns).drive(pin, 0);
    CHECK(b.at(2us).violations() == (is_checked ? Lines{"hold U1." + pin + " -6"} : Lines{}));
}

TEST_CASE("A Z84C00 needs WAIT held after the clock falls") {
    const std::string grade = GENERATE("Z80A", "Z84C0004");
    Z80OnBench b(nop, grade);
    b.at(379ns).drive("WAIT_n", 0);
    CHECK(b.at(450ns).violations() == (grade == "Z80A" ? Lines{} : Lines{"hold U1.WAIT_n -6"}));
}

} // namespace
} // namespace wirewrap::test
