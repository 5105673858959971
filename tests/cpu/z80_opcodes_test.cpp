// The Z80 disassembler: its notation, and its lengths against the core.
#include "cpu/z80/z80_opcodes.hpp"

#include <array>
#include <catch2/catch.hpp>

#include "tests/cpu/z80_bench.hpp"

namespace wirewrap::test {
namespace {

using Code = std::array<std::uint8_t, 4>;

cpu::Instruction disassemble(const Code& code) {
    return cpu::disassemble_z80(
        0x0100, code, [](std::uint16_t address) { return address == 0x00EF ? "RLOOP" : ""; });
}

/// The number of bytes that the core reads at PC, from address 0.
int bytes_fetched(const Code& code) {
    cpu::Z80Core::Registers far_away{};
    far_away.b = far_away.d = far_away.h = 0x80;
    far_away.sp = far_away.ix = far_away.iy = 0x8000;
    Z80Bench bench({code.begin(), code.end()}, far_away);
    int count = 0;
    do {
        bench.clock();
        if (bench.out.mreq && bench.out.rd && bench.out.address == count) ++count;
    } while (!bench.out.at_boundary && !bench.out.halt);
    return count;
}

TEST_CASE("Z80 instructions are written in Zilog's mnemonics") {
    const auto [code, text] = GENERATE(table<Code, std::string>({
        {{0x08}, "EX AF,AF'"},
        {{0x76}, "HALT"},
        {{0x9E}, "SBC A,(HL)"},
        {{0xEF}, "RST 28H"},
        {{0xDB, 0xE4}, "IN A,(0E4H)"},
        {{0x2A, 0xEF, 0x00}, "LD HL,(RLOOP)"},
        {{0xCD, 0x00, 0xF8}, "CALL 0F800H"},
        {{0x20, 0xED}, "JR NZ,RLOOP"},
        {{0x10, 0x7F}, "DJNZ 0181H"},
        {{0xCB, 0x34}, "SLL H"},
        {{0xCB, 0x7E}, "BIT 7,(HL)"},
        {{0xED, 0x73, 0x80, 0x00}, "LD (0080H),SP"},
        {{0xED, 0xAB}, "OUTD"},
        {{0xED, 0xB2}, "INIR"},
        {{0xED, 0x4C}, "*NEG"},
        {{0xED, 0x00}, "*NOP"},
        {{0xDD, 0x29}, "ADD IX,IX"},
        {{0xDD, 0xE9}, "JP (IX)"},
        {{0xFD, 0x65}, "LD IYH,IYL"},
        {{0xFD, 0x66, 0x80}, "LD H,(IY-80H)"},
        {{0xDD, 0x36, 0xFE, 0xEF}, "LD (IX-02H),0EFH"},
        {{0xDD, 0xCB, 0x05, 0xDE}, "SET 3,(IX+05H)"},
        {{0xFD, 0xCB, 0x00, 0x04}, "RLC (IY+00H),H"},
        {{0xDD, 0xCB, 0x01, 0x40}, "*BIT 0,(IX+01H)"},
        {{0xDD, 0xEB}, "*NOP"},
        {{0xDD, 0xED, 0x44}, "*NOP"},
    }));
    CHECK(disassemble(code).text == text);
}

TEST_CASE("Z80 instruction lengths equal the number of bytes that the core fetches") {
    for (int number = 0; number < 256; ++number) {
        const auto opcode = static_cast<std::uint8_t>(number);
        for (const Code& code :
             {Code{opcode, 0x34, 0x12}, Code{0xCB, opcode}, Code{0xED, opcode, 0x34, 0x12},
              Code{0xDD, opcode, 0x34, 0x12}, Code{0xFD, 0xCB, 0x34, opcode}}) {
            const cpu::Instruction instruction = disassemble(code);
            CAPTURE(instruction.text);
            // The core runs an idle prefix together with the instruction after it.
            const bool idle_prefix = code[0] == 0xDD && instruction.length == 1;
            const int rest = idle_prefix ? disassemble({code[1], code[2], code[3]}).length : 0;
            CHECK(bytes_fetched(code) == instruction.length + rest);
        }
    }
}

} // namespace
} // namespace wirewrap::test
