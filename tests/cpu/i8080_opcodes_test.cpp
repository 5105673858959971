// The 8080 disassembler: its notation, and its lengths against the core.
#include "cpu/i8080/i8080_opcodes.hpp"

#include <array>
#include <catch2/catch.hpp>
#include <set>

#include "tests/cpu/i8080_bench.hpp"

namespace wirewrap::test {
namespace {

using Code = std::array<std::uint8_t, 3>;

cpu::Instruction disassemble(const Code& code) {
    return cpu::disassemble_8080(
        code, [](std::uint16_t address) { return address == 0x00EF ? "RLOOP" : ""; });
}

TEST_CASE("8080 instructions are written as Intel's assembler takes them") {
    const auto [code, text] = GENERATE(table<Code, std::string>({
        {{0x1A}, "LDAX D"},
        {{0x70}, "MOV M,B"},
        {{0x76}, "HLT"},
        {{0x9E}, "SBB M"},
        {{0xF5}, "PUSH PSW"},
        {{0xEF}, "RST 5"},
        {{0xD3, 0x09}, "OUT 09H"},
        {{0x3E, 0xEF}, "MVI A,0EFH"},
        {{0x31, 0x80, 0x00}, "LXI SP,0080H"},
        {{0xCD, 0x00, 0xF8}, "CALL 0F800H"},
        {{0xC2, 0xEF, 0x00}, "JNZ RLOOP"},
        {{0xCB, 0xEF, 0x00}, "*JMP RLOOP"},
    }));
    CHECK(disassemble(code).text == text);
}

TEST_CASE("8080 has 244 distinct instructions, and a star marks each of the 12 aliases") {
    std::set<std::string> documented;
    std::vector<std::string> aliased;
    for (int opcode = 0; opcode < 256; ++opcode) {
        const std::string text = disassemble({static_cast<std::uint8_t>(opcode)}).text;
        if (text.starts_with('*'))
            aliased.push_back(text.substr(1));
        else
            documented.insert(text);
    }
    CHECK(documented.size() == 244);
    CHECK(aliased.size() == 12);
    for (const auto& text : aliased) CHECK(documented.contains(text));
}

TEST_CASE("8080 instruction lengths equal the core's advance of PC") {
    const Code code{static_cast<std::uint8_t>(GENERATE(range(0, 256))), 0x34, 0x12};
    const cpu::Instruction instruction = disassemble(code);
    CAPTURE(instruction.text);

    // A jump comes in the last state, so PC just before that has passed the whole instruction.
    I8080Bench bench({code.begin(), code.end()});
    int advance = 0;
    do {
        advance = bench.core.registers().pc;
        bench.clock();
    } while (!bench.low.at_boundary && !bench.low.halted);
    CHECK(advance == instruction.length);
}

} // namespace
} // namespace wirewrap::test
