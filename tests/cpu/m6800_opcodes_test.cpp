// The 6800 disassembler: its notation, and every opcode through another author's assembler.
#include "cpu/m6800/m6800_opcodes.hpp"

#include <fmt/core.h>

#include <array>
#include <catch2/catch.hpp>

#include "tests/environment.hpp"

namespace wirewrap::test {
namespace {

using Code = std::array<std::uint8_t, 3>;

cpu::Instruction disassemble(const Code& code, std::uint16_t at = 0x0100) {
    return cpu::disassemble_6800(at, code,
                                 [](std::uint16_t address) { return address == 0xEF ? "TW" : ""; });
}

TEST_CASE("6800 instructions are written in Motorola's notation") {
    const auto [code, text] = GENERATE(table<Code, std::string>({
        {{0x58}, "ASLB"},
        {{0xB6, 0xCC, 0x00}, "LDAA $CC00"},
        {{0xCE, 0x12, 0x34}, "LDX #$1234"},
        {{0xE7, 0x03}, "STAB 3,X"},
        {{0x6F, 0xEF}, "CLR $EF,X"},
        {{0x81, 0xEF}, "CMPA #$EF"},
        {{0x9F, 0x08}, "STS $08"},
        {{0x7C, 0x00, 0x08}, "INC $0008"},
        {{0x26, 0xFE}, "BNE $0100"},
        {{0x20, 0x7F}, "BRA $0181"},
        {{0x8D, 0xED}, "BSR TW"},
        {{0xDE, 0xEF}, "LDX TW"},
        {{0xBD, 0x00, 0xEF}, "JSR TW"},
        {{0x8C, 0x00, 0xEF}, "CPX #TW"},
        {{0x9D, 0x12}, "FCB $9D"},
    }));
    CHECK(disassemble(code).text == text);
}

TEST_CASE("6800 branch targets wrap round the address space") {
    CHECK(disassemble({0x20, 0x10}, 0xFFFE).text == "BRA $0010");
    CHECK(disassemble({0x20, 0x80}, 0x0000).text == "BRA $FF82");
}

TEST_CASE("dasm assembles all 197 disassembled 6800 opcodes to the same bytes") {
    constexpr std::uint16_t origin = 0x1000;
    std::string source = fmt::format(" processor 6803\n org {}\n", origin);
    std::string bytes;
    int documented = 0;
    for (int opcode = 0; opcode < 256; ++opcode) {
        const Code code{static_cast<std::uint8_t>(opcode), 0x92, 0x34};
        const cpu::Instruction instruction = disassemble(code, origin + bytes.size());
        if (!cpu::opcode_6800(opcode)) {
            CHECK(instruction.length == 1);
            continue;
        }
        ++documented;
        source += " " + instruction.text + "\n";
        bytes.append(code.begin(), code.begin() + instruction.length);
    }
    CHECK(documented == 197);

    const Scratch scratch;
    const Finished run = run_program(
        {"dasm", scratch.write("all.asm", source), "-f3", "-o" + (scratch / "all.bin").string()});
    CAPTURE(run.out);
    REQUIRE(run.status == 0);
    CHECK(contents(scratch / "all.bin") == bytes);
}

} // namespace
} // namespace wirewrap::test
