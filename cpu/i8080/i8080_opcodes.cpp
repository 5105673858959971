// The 8080's opcode map, and operands in the notation of Intel's assembler.
#include "cpu/i8080/i8080_opcodes.hpp"

#include <array>
#include <string_view>

#include "cpu/intel_notation.hpp"

namespace wirewrap::cpu {
namespace {

// A closing # stands for a byte operand, and @ for a word.
// clang-format off
constexpr std::array<std::string_view, 64> opcodes_00_to_3f{
    "NOP",  "LXI B,@",  "STAX B", "INX B",  "INR B", "DCR B", "MVI B,#", "RLC",
    "*NOP", "DAD B",    "LDAX B", "DCX B",  "INR C", "DCR C", "MVI C,#", "RRC",
    "*NOP", "LXI D,@",  "STAX D", "INX D",  "INR D", "DCR D", "MVI D,#", "RAL",
    "*NOP", "DAD D",    "LDAX D", "DCX D",  "INR E", "DCR E", "MVI E,#", "RAR",
    "*NOP", "LXI H,@",  "SHLD @", "INX H",  "INR H", "DCR H", "MVI H,#", "DAA",
    "*NOP", "DAD H",    "LHLD @", "DCX H",  "INR L", "DCR L", "MVI L,#", "CMA",
    "*NOP", "LXI SP,@", "STA @",  "INX SP", "INR M", "DCR M", "MVI M,#", "STC",
    "*NOP", "DAD SP",   "LDA @",  "DCX SP", "INR A", "DCR A", "MVI A,#", "CMC",
};
constexpr std::array<std::string_view, 64> opcodes_c0_to_ff{
    "RNZ", "POP B",   "JNZ @", "JMP @",  "CNZ @", "PUSH B",   "ADI #", "RST 0",
    "RZ",  "RET",     "JZ @",  "*JMP @", "CZ @",  "CALL @",   "ACI #", "RST 1",
    "RNC", "POP D",   "JNC @", "OUT #",  "CNC @", "PUSH D",   "SUI #", "RST 2",
    "RC",  "*RET",    "JC @",  "IN #",   "CC @",  "*CALL @",  "SBI #", "RST 3",
    "RPO", "POP H",   "JPO @", "XTHL",   "CPO @", "PUSH H",   "ANI #", "RST 4",
    "RPE", "PCHL",    "JPE @", "XCHG",   "CPE @", "*CALL @",  "XRI #", "RST 5",
    "RP",  "POP PSW", "JP @",  "DI",     "CP @",  "PUSH PSW", "ORI #", "RST 6",
    "RM",  "SPHL",    "JM @",  "EI",     "CM @",  "*CALL @",  "CPI #", "RST 7",
};
// clang-format on

std::string pattern(std::uint8_t opcode) {
    constexpr std::string_view registers = "BCDEHLMA";
    constexpr std::array arithmetic{"ADD", "ADC", "SUB", "SBB", "ANA", "XRA", "ORA", "CMP"};
    const int middle = opcode >> 3 & 7;
    const char source = registers[opcode & 7];
    switch (opcode >> 6) {
    case 0: return std::string(opcodes_00_to_3f[opcode]);
    case 1: return opcode == 0x76 ? "HLT" : fmt::format("MOV {},{}", registers[middle], source);
    case 2: return fmt::format("{} {}", arithmetic[middle], source);
    default: return std::string(opcodes_c0_to_ff[opcode - 0xC0]);
    }
}

} // namespace

Instruction disassemble_8080(std::span<const std::uint8_t, 3> bytes, const AddressNamer& name) {
    std::string text = pattern(bytes[0]);
    const char operand = text.back();
    if (operand != '#' && operand != '@') return {text, 1};

    text.pop_back();
    if (operand == '#') return {text + intel_hex(bytes[1], 2), 2};
    return {text + intel_address(bytes[1] | bytes[2] << 8, name), 3};
}

} // namespace wirewrap::cpu
