// The 6800 core, cycle by cycle: the data sheet's diagrams for reset, interrupts, WAI and HALT.
// Where they leave a case open, the result is that of visual6502's transistor model of the die.
#include "cpu/m6800/m6800_core.hpp"

#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <map>

#include "cpu/m6800/m6800_opcodes.hpp"

namespace wirewrap::test {
namespace {

constexpr std::uint8_t nop = 0x01, tap = 0x06, cli = 0x0E, sei = 0x0F, rti = 0x3B, wai = 0x3E;
constexpr std::uint8_t swi = 0x3F, ldaa_extended = 0xB6, jsr_extended = 0xBD;
constexpr std::uint8_t unmasked = 0xC0, masked = 0xD0;

/// A character for each cycle: '_' while the pin is low. The last one lasts.
struct Waves {
    std::string irq = "-", nmi = "-", halt = "-", reset = "-";
};

/// A program at 0100 in a memory full of NOPs. IRQ, SWI, NMI and RESET lead to 2000 ... 5000.
class M6800Bench {
public:
    cpu::M6800Core core;
    std::map<std::uint16_t, std::uint8_t> memory;

    explicit M6800Bench(const std::vector<std::uint8_t>& program, std::uint8_t cc = unmasked) {
        put(0x0100, program);
        put(0xFFF8, {0x20, 0, 0x30, 0, 0x40, 0, 0x50, 0});
        core.restart({.pc = 0x0100, .sp = 0x0FFF, .x = 0x1234, .a = 0x0A, .b = 0x0B, .cc = cc});
    }

    void put(std::uint16_t address, const std::vector<std::uint8_t>& bytes) {
        for (const std::uint8_t byte : bytes) memory[address++] = byte;
    }

    /// "^0100" begins an instruction, "0101" reads, "0FFF=01" writes, "(0FF8)" has VMA low and "BA"
    /// has given up the bus.
    std::string run(std::size_t cycles, const Waves& waves = {}) {
        std::string trace;
        for (std::size_t i = 0; i < cycles; ++i) {
            const cpu::M6800Core::Outputs out = core.outputs();
            trace += (i > 0 ? " " : "") + show(out);
            if (out.vma && out.write) memory[out.address] = out.data;
            const auto low = [&](const std::string& wave) {
                return wave[std::min(i, wave.size() - 1)] == '_';
            };
            core.phi2_falls({memory.contains(out.address) ? memory[out.address] : nop,
                             low(waves.irq), low(waves.nmi), low(waves.halt), low(waves.reset)});
        }
        return trace;
    }

private:
    static std::string show(const cpu::M6800Core::Outputs& out) {
        if (out.ba) return out.vma ? "BA with VMA" : "BA";
        const std::string text = fmt::format("{}{:04X}{}", out.at_boundary ? "^" : "", out.address,
                                             out.write ? fmt::format("={:02X}", out.data) : "");
        return out.vma ? text : "(" + text + ")";
    }
};

/// The seven writes that save the bench's registers.
std::string stacking(int pc, int cc = unmasked) {
    return fmt::format("0FFF={:02X} 0FFE={:02X} 0FFD=34 0FFC=12 0FFB=0A 0FFA=0B 0FF9={:02X}",
                       pc & 0xFF, pc >> 8, cc);
}

const std::string to_irq = " (0FF8) FFF8 FFF9 ^2000";
const std::string to_swi = " (0FF8) FFFA FFFB ^3000";
const std::string to_nmi = " (0FF8) FFFC FFFD ^4000";

TEST_CASE("6800 RESET shows FFFE with VMA low, then takes the vector and sets I") {
    M6800Bench b({});
    CHECK(b.run(8, {.nmi = "--_", .reset = "____-"}) ==
          "^0100 (FFFE) (FFFE) (FFFE) (FFFE) FFFE FFFF ^5000");
    CHECK(b.core.registers() == cpu::M6800Core::Registers{0x5001, 0x0FFF, 0x1234, 10, 11, masked});
    // The NMI that fell meanwhile is forgotten.
    CHECK(b.run(4, {.irq = "_", .nmi = "_"}) == "5001 ^5001 5002 ^5002");
}

TEST_CASE("6800 RESET ends a wait or a halt") {
    M6800Bench waiting({wai});
    waiting.run(9);
    CHECK(waiting.run(6, {.reset = "__-"}) == "BA (FFFE) (FFFE) FFFE FFFF ^5000");
    CHECK(M6800Bench({}).run(9, {.halt = "_", .reset = "--__-"}) ==
          "^0100 0101 BA (FFFE) (FFFE) FFFE FFFF BA BA");
}

TEST_CASE("6800 SWI stacks the registers, and RTI restores them") {
    M6800Bench b({swi});
    b.put(0x3000, {0x4F, 0x5F, 0x08, rti}); // CLRA, CLRB, INX
    CHECK(b.run(13) == "^0100 0101 " + stacking(0x0101) + to_swi);
    CHECK(b.core.registers().cc == masked);
    b.run(7);
    CHECK(b.run(10) == "^3003 3004 (0FF8) 0FF9 0FFA 0FFB 0FFC 0FFD 0FFE 0FFF");
    CHECK(b.core.registers() ==
          cpu::M6800Core::Registers{0x0101, 0x0FFF, 0x1234, 10, 11, unmasked});
}

TEST_CASE("6800 takes twelve cycles over an interrupt that comes in any cycle of an instruction") {
    const std::string pulse = GENERATE("_-", "-_-", "--_-", "---_-");
    const std::vector<std::uint8_t> program{0xB1, 0x80, 0x00}; // CMPA, which sets no flag here
    const std::string entry = "^0100 0101 0102 8000 0103 0103 ";
    CHECK(M6800Bench(program).run(17, {.irq = pulse}) == entry + stacking(0x0103) + to_irq);
    CHECK(M6800Bench(program, masked).run(17, {.nmi = pulse}) ==
          entry + stacking(0x0103, masked) + to_nmi);
}

TEST_CASE("6800 runs one more instruction if the interrupt misses the last cycle") {
    CHECK(M6800Bench({}).run(7, {.irq = "--_"}) == "^0100 0101 ^0101 0102 0102 0102 0FFF=02");
}

TEST_CASE("6800 NMI is an edge, and goes before IRQ even while that is being stacked") {
    const std::string entry = "^0100 0101 0101 0101 " + stacking(0x0101);
    CHECK(M6800Bench({}).run(19, {.irq = "_", .nmi = "_"}) ==
          entry + to_nmi + " 4001 ^4001 4002 ^4002");
    CHECK(M6800Bench({}).run(15, {.irq = "_", .nmi = "----------_"}) == entry + to_nmi);
    CHECK(M6800Bench({}).run(17, {.irq = "_", .nmi = "-----------_"}) ==
          entry + " (0FF8) FFF8 FFF9 2000 2000 0FF8=00");
    CHECK(M6800Bench({swi}).run(15, {.nmi = "_"}) ==
          "^0100 0101 " + stacking(0x0101) + " (0FF8) FFFA FFFB 3000 3000 0FF8=00");
}

TEST_CASE("6800 masks IRQ at once, and unmasks it an instruction late") {
    const std::string not_taken = "^0100 0101 ^0101 0102 ^0102 0103 ^0103";
    const std::string after_two = "^0100 0101 ^0101 0102 0102 0102 0FFF=02";
    CHECK(M6800Bench({}, masked).run(7, {.irq = "_"}) == not_taken);
    CHECK(M6800Bench({sei}).run(7, {.irq = "_"}) == not_taken);
    CHECK(M6800Bench({cli, sei}, masked).run(7, {.irq = "_"}) == not_taken);
    CHECK(M6800Bench({cli}, masked).run(7, {.irq = "_"}) == after_two);
    CHECK(M6800Bench({cli}, masked).run(7, {.irq = "-_-"}) == after_two);
    CHECK(M6800Bench({cli}, masked).run(7, {.irq = "_-"}) == not_taken);
    CHECK(M6800Bench({tap}).run(7, {.irq = "_"}) == after_two);
}

TEST_CASE("6800 RTI forgets an IRQ that ends before the flags are pulled") {
    const std::string returning = "^0100 0101 (0FFF) 1000 1001 1002 1003 1004 1005 1006 ";
    CHECK(M6800Bench({rti}).run(11, {.irq = "____-"}) == returning + "^0101");
    CHECK(M6800Bench({rti}).run(11, {.irq = "----_-"}) == returning + "0101");
}

TEST_CASE("6800 WAI stacks, gives up the bus, and needs four cycles to answer an interrupt") {
    M6800Bench b({wai}, masked);
    CHECK(b.run(12, {.irq = "_"}) == "^0100 0101 " + stacking(0x0101, masked) + " BA BA BA");
    CHECK(b.core.outputs().halted);
    CHECK(b.run(6, {.nmi = "_"}) == "BA (0FF9)" + to_nmi);

    const std::string stacked = "^0100 0101 " + stacking(0x0101);
    CHECK(M6800Bench({wai}).run(16, {.irq = "----------_"}) == stacked + " BA BA (0FF9)" + to_irq);
    CHECK(M6800Bench({wai}).run(13, {.irq = "_"}) == stacked + to_irq);
}

TEST_CASE("6800 HALT is taken in an instruction's last cycle") {
    const auto run = [](const std::string& halt) {
        return M6800Bench({ldaa_extended, 0x80, 0x00}).run(9, {.halt = halt});
    };
    const std::string load = "^0100 0101 0102 8000 ";
    CHECK(run("___-") == load + "^0103 0104 ^0104 0105 ^0105");
    CHECK(run("---___-") == load + "BA BA BA ^0103 0104");
    CHECK(run("----_") == load + "^0103 0104 BA BA BA");
    // One cycle high makes a single step.
    CHECK(run("____-_") == load + "BA ^0103 0104 BA BA");
}

TEST_CASE("6800 keeps an interrupt through HALT, and takes it after one more instruction") {
    const std::string entry = "^0100 0101 BA BA BA ^0101 0102 0102 0102 " + stacking(0x0102);
    CHECK(M6800Bench({}).run(20, {.irq = "--_-", .halt = "____-"}) == entry + to_irq);
    CHECK(M6800Bench({}).run(20, {.nmi = "_-", .halt = "____-"}) == entry + to_nmi);
}

TEST_CASE("6800 JSR jumps by the low byte that it reads last") {
    M6800Bench b({jsr_extended, 0x80, 0x00});
    CHECK(b.run(8) == "^0100 0101 0102 8000 0FFF=03 0FFE=01 (0FFD) (0103)");
    b.put(0x0102, {0x55});
    CHECK(b.run(2) == "0102 ^8055");
}

TEST_CASE("6800 stops until RESET at just those opcodes that the table lacks") {
    for (int opcode = 0; opcode < 256; ++opcode) {
        CAPTURE(opcode);
        M6800Bench b({static_cast<std::uint8_t>(opcode)});
        b.run(1);
        CHECK(b.core.outputs().halted == !cpu::opcode_6800(opcode));
        if (!b.core.outputs().halted) continue;
        CHECK(b.run(7, {.irq = "_", .nmi = "_", .reset = "--_-"}) ==
              "(0100) (0100) (0100) (FFFE) FFFE FFFF ^5000");
    }
}

} // namespace
} // namespace wirewrap::test
