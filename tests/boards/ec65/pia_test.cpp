// The 6821 at its pins.
#include "tests/chips/script.hpp"

#include <catch2/catch.hpp>

namespace wirewrap::test {
namespace {

/// A side's register addresses and pins.
struct Side {
    unsigned data;
    unsigned control;
    std::string pins, c1, c2, irq_n;
};

const Side a{0, 1, "PA", "CA1", "CA2", "IRQA_n"};
const Side b{2, 3, "PB", "CB1", "CB2", "IRQB_n"};

// Bits of a control register.
constexpr unsigned c1_irq = 0x01, c1_rise = 0x02, data = 0x04, c2_irq = 0x08, c2_rise = 0x10;
constexpr unsigned handshake = 0x20, pulse = 0x28, c2_low = 0x30, c2_high = 0x38;
constexpr unsigned c2_flag = 0x40, c1_flag = 0x80;

/// A cycle lasts 6 us, with E high for the middle two, so that all delays run out within each part.
class Pia : public Bench {
public:
    explicit Pia(KernelKind kind, const std::string& type = "6821") : Bench(kind) {
        place("U", type, {.corner = chips::Corner::max});
        play(*this, "RESET_n=0 E=0 CS=3 CS2_n=1 RS=0 RW=1 CA1=1 CB1=1 CA2=Z CB2=Z PA=Z PB=Z D=Z");
        record("CA2 CB2 PB0 D0 IRQA_n");
        play(*this, "| RESET_n=1");
        idle();
    }

    Pia& idle() {
        play(*this, "| E=1 | E=0 |");
        return *this;
    }

    Pia& put(unsigned address, unsigned value) {
        drive("RS", address).drive("D", value);
        play(*this, "RW=0 CS2_n=0 | E=1 | E=0 [ +20 RW=1 CS2_n=1 D=Z ]", settled);
        return *this;
    }

    unsigned get(unsigned address) {
        play(drive("RS", address), "CS2_n=0 | E=1 +1000");
        const unsigned value = word("D");
        play(*this, "+1000 E=0 [ +20 CS2_n=1 ]", settled);
        return value;
    }

    unsigned flags(const Side& side) { return get(side.control) & (c1_flag | c2_flag); }

    /// Moves a control line, after a pulse of E has prepared it.
    Pia& move(const std::string& line, bool level) {
        idle().drive(line, level).wait(3us);
        return *this;
    }

    /// What a recorded pin has done since a time, in ns from then.
    std::string since(const std::string& pin, Time origin) {
        std::string text;
        for (const Change& change : changes(pin)) {
            if (change.time <= origin) continue;
            text += fmt::format("{}{} at {:g}", text.empty() ? "" : ", ",
                                "01ZX"[static_cast<int>(change.level)],
                                to_nanoseconds(change.time - origin));
        }
        return text;
    }
};

TEST_CASE("6821: reset clears every register and frees every pin") {
    Pia pia(GENERATE(from_range(both_kernels)));
    for (const Side& side : {a, b})
        pia.put(side.data, 0xFF).put(side.control, c2_low | data | c1_irq).put(side.data, 0x5A);
    pia.move("CA1", false);
    REQUIRE(pia.levels("PA PB CA2 CB2 IRQA_n") == "01011010"
                                                  "01011010"
                                                  "000");

    play(pia, "RESET_n=0 | RESET_n=1");
    CHECK(pia.levels("PA PB CA2 CB2 IRQA_n") == std::string(19, 'Z'));
    for (unsigned address = 0; address < 4; ++address) CHECK(pia.get(address) == 0);
    CHECK(pia.put(b.data, 0xFF).word("PB") == 0);
    CHECK(pia.violations() == none);
}

TEST_CASE("6821: bit 2 chooses the direction or the data, and the flags cannot be written") {
    const KernelKind kind = GENERATE(from_range(both_kernels));
    for (const Side& side : {a, b}) {
        Pia pia(kind);
        pia.put(side.data, 0x0F).put(side.control, 0xC0 | data).put(side.data, 0xA5);
        CHECK(pia.levels(side.pins) == "ZZZZ0101");
        CHECK(pia.get(side.control) == data);
        CHECK(pia.put(side.control, 0).get(side.data) == 0x0F);
        CHECK(pia.put(side.data, 0xF0).levels(side.pins) == "1010ZZZZ");
        pia.drive(side.pins + "0", 0).drive(side.pins + "1", 1).drive(side.pins + "2", 0);
        CHECK((pia.put(side.control, data).get(side.data) & 0xF7) == 0xA2);
    }
}

TEST_CASE("6821: side A reads its pins and pulls them up, and side B reads its register") {
    Pia pia(GENERATE(from_range(both_kernels)));
    CHECK(pia.put(a.control, data).get(a.data) == 0xFF);
    for (const Side& side : {a, b}) {
        pia.put(side.control, 0).put(side.data, 0xFF).put(side.control, data).put(side.data, 0xFF);
        pia.drive(side.pins + "3", 0);
    }
    CHECK(pia.get(a.data) == 0xF7);
    CHECK(pia.get(b.data) == 0xFF);
}

TEST_CASE("6821: it answers only when all three selects agree") {
    Pia pia(GENERATE(from_range(both_kernels)));
    for (const unsigned selects : {0, 1, 2}) {
        pia.drive("CS", selects);
        pia.put(a.control, 0x3F);
        CHECK(play(pia, "CS2_n=0 | E=1 |").levels("D") == "ZZZZZZZZ");
        play(pia, "E=0 | CS2_n=1");
    }
    pia.drive("CS", 3);
    CHECK(pia.get(a.control) == 0);
}

TEST_CASE("6821: each control input flags its chosen edge, and interrupts only if enabled") {
    const KernelKind kind = GENERATE(from_range(both_kernels));
    for (const Side& side : {a, b}) {
        for (const bool second : {false, true}) {
            for (const bool on_rise : {false, true}) {
                CAPTURE(side.pins, second, on_rise);
                const std::string& line = second ? side.c2 : side.c1;
                const unsigned flag = second ? c2_flag : c1_flag;
                const unsigned control = data | (!on_rise ? 0 : second ? c2_rise : c1_rise);
                Pia pia(kind);
                pia.put(side.control, control).move(line, on_rise).get(side.data);

                CHECK(pia.move(line, !on_rise).flags(side) == 0);
                CHECK(pia.move(line, on_rise).flags(side) == flag);
                pia.put(side.control, control | (second ? c1_irq : c2_irq));
                CHECK(pia.levels(side.irq_n) == "Z");
                pia.put(side.control, control | (second ? c2_irq : c1_irq));
                CHECK(pia.levels(side.irq_n) == "0");

                // Only a read of this side's data clears it.
                pia.put(side.data, 0).put((side.control + 2) % 4, data).get((side.data + 2) % 4);
                pia.put(side.control, control & ~data).get(side.data);
                CHECK(pia.put(side.control, control | c1_irq | c2_irq).flags(side) == flag);
                pia.get(side.data);
                CHECK(pia.flags(side) == 0);
                CHECK(pia.levels("IRQA_n IRQB_n") == "ZZ");
                CHECK(pia.violations() == none);
            }
        }
    }
}

TEST_CASE("6821: an edge is lost unless E has prepared the line and re-armed the flag") {
    Pia pia(GENERATE(from_range(both_kernels)));
    pia.put(a.control, data).move("CA1", false).get(a.data);
    pia.idle();
    play(pia, "CA1=1 | CA1=0 |");
    CHECK(pia.flags(a) == 0);

    // Selected pulses prepare the line, but do not re-arm.
    pia.move("CA1", true).get(a.data);
    pia.get(a.control);
    play(pia, "CA1=0 |");
    CHECK(pia.flags(a) == 0);
    CHECK(pia.move("CA1", true).move("CA1", false).flags(a) == c1_flag);
}

TEST_CASE("6821: C2 follows bit 3, ignores transfers, and has no flag as an output") {
    const KernelKind kind = GENERATE(from_range(both_kernels));
    for (const Side& side : {a, b}) {
        Pia pia(kind);
        pia.move(side.c2, false).release(side.c2);
        REQUIRE(pia.flags(side) == c2_flag);
        CHECK(pia.put(side.control, c2_high | data).flags(side) == 0);
        pia.put(side.data, 0).get(side.data);
        CHECK(pia.idle().levels(side.c2 + " " + side.irq_n) == "1Z");
        pia.put(side.control, c2_low | data).move(side.c1, false);
        CHECK(pia.idle().levels(side.c2) == "0");
        CHECK(pia.flags(side) == c1_flag);
        CHECK(pia.put(side.control, 0).levels(side.c2) == "Z");
    }
}

TEST_CASE("6821: CA2's handshake runs from the end of a read to the edge on CA1") {
    Pia pia(GENERATE(from_range(both_kernels)));
    pia.put(a.control, handshake).get(a.data);
    pia.put(a.control, handshake | data).put(a.data, 0).idle();
    REQUIRE(pia.levels("CA2") == "1");
    const Time start = pia.idle().now();
    pia.get(a.data);
    pia.idle().move("CA1", false);
    CHECK(pia.since("CA2", start) == "0 at 5000, 1 at 20000");
}

TEST_CASE("6821: CA2's pulse runs from the end of a read to the end of a deselected cycle") {
    Pia pia(GENERATE(from_range(both_kernels)));
    pia.put(a.control, pulse | data).put(a.data, 0).idle();
    const Time start = pia.now();
    pia.get(a.data);
    pia.idle().get(a.data);
    pia.get(a.control);
    pia.idle();
    CHECK(pia.since("CA2", start) == "0 at 5000, 1 at 11000, 0 at 17000, 1 at 29000");
}

TEST_CASE("6821: CB2's handshake runs from the cycle after a write until CB1 sets its flag") {
    Pia pia(GENERATE(from_range(both_kernels)));
    pia.put(b.control, handshake).put(b.data, 0xFF).put(b.control, handshake | data).get(b.data);
    REQUIRE(pia.idle().levels("CB2") == "1");
    const Time start = pia.idle().now();
    pia.put(b.data, 1).idle().move("CB1", false);
    CHECK(pia.since("CB2", start) == "0 at 9000, 1 at 20000");
    CHECK(pia.since("PB0", start) == "1 at 5000");

    // The flag is still set, so the next edge does not end the next handshake.
    pia.put(b.data, 0).move("CB1", true).move("CB1", false);
    CHECK(pia.levels("CB2") == "0");
    pia.get(b.data);
    CHECK(pia.move("CB1", true).move("CB1", false).levels("CB2") == "1");
}

TEST_CASE("6821: CB2's pulse runs from the cycle after a write to that after a deselected one") {
    Pia pia(GENERATE(from_range(both_kernels)));
    pia.put(b.control, pulse | data).get(b.data);
    const Time start = pia.idle().now();
    pia.put(b.data, 0).idle().idle().put(b.data, 0).get(b.control);
    pia.idle().idle();
    CHECK(pia.since("CB2", start) == "0 at 9000, 1 at 15000, 0 at 27000, 1 at 39000");
}

TEST_CASE("6821: a strobe that is shorter than its delay keeps its width") {
    Pia pia(GENERATE(from_range(both_kernels)));
    const Time start = pia.put(a.control, pulse | data).now();
    play(pia, "RS=0 CS2_n=0 +500 E=1 +500 E=0 +20 CS2_n=1 +80 E=1 +500 E=0 | |");
    CHECK(pia.since("CA2", start) == "0 at 2000, 1 at 2600");
}

TEST_CASE("6821: each grade has its own delays") {
    const auto [type, read, port, irq] = GENERATE(table<const char*, int, int, int>(
        {{"6821", 290, 1000, 1600}, {"68A21", 180, 670, 1100}, {"68B21", 150, 500, 850}}));
    Pia pia(KernelKind::fast, type);
    pia.put(b.data, 1).put(b.control, data).put(a.control, data | c1_irq).idle();
    Time start = pia.now();
    pia.drive("CA1", 0).wait(6us);
    pia.get(a.data);
    CHECK(pia.since("D0", start) == fmt::format("1 at {}, Z at 10050", 8000 + read));
    CHECK(pia.since("IRQA_n", start) == fmt::format("0 at 1000, Z at {}", 10000 + irq));
    start = pia.idle().now();
    CHECK(pia.put(b.data, 1).since("PB0", start) == fmt::format("1 at {}", 4000 + port));
}

TEST_CASE("6821: each limit is met exactly, and missed by a nanosecond") {
    struct Limit {
        const char* type;
        const char* script;
        Time least;
        const char* violation;
    };
    const KernelKind kind = GENERATE(from_range(both_kernels));
    for (const Limit& limit :
         std::vector<Limit>{{"6821", "[ E=1 ] E=0", 450ns, "pulse-width U.E"},
                            {"68A21", "[ E=1 ] E=0", 280ns, "pulse-width U.E"},
                            {"68B21", "E=1 | [ E=0 ] E=1", 210ns, "pulse-width U.E"},
                            {"6821", "E=1 | [ E=0 +100 CS2_n=0 +400 E=1 ] E=0", 1us, "period U.E"},
                            {"6821", "[ CS2_n=0 ] E=1", 80ns, "setup U.CS2_n"},
                            {"68A21", "CS2_n=0 | [ RS=1 ] E=1", 60ns, "setup U.RS"},
                            {"68B21", "CS2_n=0 | [ RW=0 ] E=1", 40ns, "setup U.RW"},
                            {"6821", "CS2_n=0 | E=1 | [ E=0 ] CS=1", 10ns, "hold U.CS"},
                            {"6821", "CS2_n=0 RW=0 D=0 | E=1 | [ D=1 ] E=0", 165ns, "setup U.D"},
                            {"6821", "CS2_n=0 RW=0 D=0 | E=1 | [ E=0 ] D=1", 10ns, "hold U.D"},
                            {"6821", "CS2_n=0 | [ PA=0 ] E=1", 200ns, "setup U.PA"},
                            {"6821", "[ CB1=0 ] CB1=1", 500ns, "pulse-width U.CB1"},
                            {"6821", "[ RESET_n=0 ] RESET_n=1", 1us, "pulse-width U.RESET_n"}}) {
        for (const bool met : {true, false}) {
            CAPTURE(limit.type, limit.script);
            Pia pia(kind, limit.type);
            play(pia.put(a.control, data), "RS=0 |");
            play(pia, limit.script, met ? limit.least : limit.least - 1ns).wait(settled);
            CHECK(pia.violations() == (met ? none : Lines{limit.violation + std::string(" -1")}));
        }
    }
}

TEST_CASE("6821: a select or address that moves while E is high is reported") {
    Pia pia(GENERATE(from_range(both_kernels)));
    play(pia, "E=1 +100 CS2_n=0 | E=0 | E=1 | RS=2 +30 E=0 |");
    CHECK(pia.violations() == Lines{"setup U.CS2_n -180", "hold U.RS -40"});
}

} // namespace
} // namespace wirewrap::test
