// The 6502 disassembler: its notation, its table against dasm, and its lengths against the core.
#include "cpu/m6502/m6502_opcodes.hpp"

#include <array>
#include <catch2/catch.hpp>
#include <map>
#include <set>

#include "tests/cpu/m6502_bench.hpp"
#include "tests/environment.hpp"

namespace wirewrap::test {
namespace {

using Code = std::array<std::uint8_t, 3>;

cpu::Instruction disassemble(const Code& code, std::uint16_t address = 0x0200) {
    return cpu::disassemble_6502(address, code, [](std::uint16_t place) {
        return place == 0x003E ? "BUF" : place == 0xFCA8 ? "WAIT" : "";
    });
}

TEST_CASE("6502 instructions are written in MOS notation") {
    const auto [code, text] = GENERATE(table<Code, std::string>({
        {{0x60}, "RTS"},
        {{0x0A}, "ASL A"},
        {{0xA9, 0x3E}, "LDA #$3E"},
        {{0xB6, 0x08}, "LDX $08,Y"},
        {{0xA1, 0x08}, "LDA ($08,X)"},
        {{0x91, 0x3E}, "STA (BUF),Y"},
        {{0xAD, 0x08, 0x00}, "LDA $0008"},
        {{0xBD, 0x8C, 0xC0}, "LDA $C08C,X"},
        {{0x6C, 0xFC, 0xFF}, "JMP ($FFFC)"},
        {{0x20, 0xA8, 0xFC}, "JSR WAIT"},
        {{0x10, 0xFB}, "BPL $01FD"},
        {{0xA7, 0x12}, "*LAX $12"},
    }));
    CHECK(disassemble(code).text == text);
}

TEST_CASE("6502 branch targets wrap around memory") {
    CHECK(disassemble({0xD0, 0x40}, 0xFFFC).text == "BNE BUF");
}

TEST_CASE("6502 disassembly assembles to the same bytes with dasm") {
    const std::map<std::string, std::string> dasm_names{
        {"ISC", "ISB"}, {"ALR", "ASR"}, {"TAS", "SHS"}};
    std::string source = " processor 6502\n org 0\n", expected;
    int documented = 0;
    for (int opcode = 0; opcode < 256; ++opcode) {
        const cpu::M6502Opcode entry = cpu::opcode_6502(opcode);
        const std::string mnemonic(entry.mnemonic);
        documented += entry.documented;
        // An assembler can give only one of the opcodes that share a name.
        const bool shares =
            mnemonic == "NOP" || mnemonic == "JAM" || opcode == 0x2B || opcode == 0xEB;
        if (shares && !entry.documented) continue;

        const Code code{static_cast<std::uint8_t>(opcode), 0x34, 0x12};
        const cpu::Instruction instruction = disassemble(code, expected.size());
        const std::string operand = instruction.text.substr(entry.documented ? 3 : 4);
        source += " " + (dasm_names.contains(mnemonic) ? dasm_names.at(mnemonic) : mnemonic) +
                  (operand == " A" ? "" : operand) + "\n";
        expected.append(code.begin(), code.begin() + instruction.length);
    }
    CHECK(documented == 151);

    const Scratch scratch;
    const Finished run = run_program(
        {DASM, scratch.write("all.asm", source), "-f3", "-o" + (scratch / "all.bin").string()});
    INFO(run.out);
    CHECK(contents(scratch / "all.bin") == expected);
}

TEST_CASE("6502 opcode table agrees with the core on lengths and jams") {
    const std::set<std::string_view> jumps{"BRK", "JMP", "JSR", "RTI", "RTS"};
    for (int opcode = 0; opcode < 256; ++opcode) {
        const cpu::M6502Opcode entry = cpu::opcode_6502(opcode);
        M6502Bench bench({static_cast<std::uint8_t>(opcode), 0, 0});
        bench.step();
        CAPTURE(opcode);
        CHECK(bench.core.outputs().halted == (entry.mnemonic == "JAM"));
        if (!jumps.contains(entry.mnemonic))
            CHECK(bench.core.registers().pc == M6502Bench::standard.pc + entry.length());
    }
}

} // namespace
} // namespace wirewrap::test
