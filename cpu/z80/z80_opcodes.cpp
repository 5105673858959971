// The Z80's opcode maps, and their operands.
#include "cpu/z80/z80_opcodes.hpp"

#include <array>
#include <cstdlib>
#include <string_view>

#include "cpu/intel_notation.hpp"

namespace wirewrap::cpu {
namespace {

// In a pattern, # stands for a byte, @ for a word and $ for a relative jump. Lower case marks what
// DD and FD replace: m is the operand (HL), x is HL, and h and l are its halves.
// clang-format off
constexpr std::array<std::string_view, 64> opcodes_00_to_3f{
    "NOP",       "LD BC,@",  "LD (BC),A", "INC BC", "INC B", "DEC B", "LD B,#", "RLCA",
    "EX AF,AF'", "ADD x,BC", "LD A,(BC)", "DEC BC", "INC C", "DEC C", "LD C,#", "RRCA",
    "DJNZ $",    "LD DE,@",  "LD (DE),A", "INC DE", "INC D", "DEC D", "LD D,#", "RLA",
    "JR $",      "ADD x,DE", "LD A,(DE)", "DEC DE", "INC E", "DEC E", "LD E,#", "RRA",
    "JR NZ,$",   "LD x,@",   "LD (@),x",  "INC x",  "INC h", "DEC h", "LD h,#", "DAA",
    "JR Z,$",    "ADD x,x",  "LD x,(@)",  "DEC x",  "INC l", "DEC l", "LD l,#", "CPL",
    "JR NC,$",   "LD SP,@",  "LD (@),A",  "INC SP", "INC m", "DEC m", "LD m,#", "SCF",
    "JR C,$",    "ADD x,SP", "LD A,(@)",  "DEC SP", "INC A", "DEC A", "LD A,#", "CCF",
};
constexpr std::array<std::string_view, 64> opcodes_c0_to_ff{
    "RET NZ", "POP BC",  "JP NZ,@", "JP @",      "CALL NZ,@", "PUSH BC", "ADD A,#", "RST 00H",
    "RET Z",  "RET",     "JP Z,@",  "",          "CALL Z,@",  "CALL @",  "ADC A,#", "RST 08H",
    "RET NC", "POP DE",  "JP NC,@", "OUT (#),A", "CALL NC,@", "PUSH DE", "SUB #",   "RST 10H",
    "RET C",  "EXX",     "JP C,@",  "IN A,(#)",  "CALL C,@",  "",        "SBC A,#", "RST 18H",
    "RET PO", "POP x",   "JP PO,@", "EX (SP),x", "CALL PO,@", "PUSH x",  "AND #",   "RST 20H",
    "RET PE", "JP (x)",  "JP PE,@", "EX DE,HL",  "CALL PE,@", "",        "XOR #",   "RST 28H",
    "RET P",  "POP AF",  "JP P,@",  "DI",        "CALL P,@",  "PUSH AF", "OR #",    "RST 30H",
    "RET M",  "LD SP,x", "JP M,@",  "EI",        "CALL M,@",  "",        "CP #",    "RST 38H",
};
constexpr std::array<std::string_view, 64> opcodes_ed40_to_ed7f{
    "IN B,(C)", "OUT (C),B", "SBC HL,BC", "LD (@),BC",  "NEG",  "RETN",  "IM 0",  "LD I,A",
    "IN C,(C)", "OUT (C),C", "ADC HL,BC", "LD BC,(@)",  "*NEG", "RETI",  "*IM 0", "LD R,A",
    "IN D,(C)", "OUT (C),D", "SBC HL,DE", "LD (@),DE",  "*NEG", "*RETN", "IM 1",  "LD A,I",
    "IN E,(C)", "OUT (C),E", "ADC HL,DE", "LD DE,(@)",  "*NEG", "*RETN", "IM 2",  "LD A,R",
    "IN H,(C)", "OUT (C),H", "SBC HL,HL", "*LD (@),HL", "*NEG", "*RETN", "*IM 0", "RRD",
    "IN L,(C)", "OUT (C),L", "ADC HL,HL", "*LD HL,(@)", "*NEG", "*RETN", "*IM 0", "RLD",
    "IN F,(C)", "OUT (C),0", "SBC HL,SP", "LD (@),SP",  "*NEG", "*RETN", "*IM 1", "*NOP",
    "IN A,(C)", "OUT (C),A", "ADC HL,SP", "LD SP,(@)",  "*NEG", "*RETN", "*IM 2", "*NOP",
};
constexpr std::array<std::string_view, 16> block_opcodes{
    "LDI",  "CPI",  "INI",  "OUTI",
    "LDD",  "CPD",  "IND",  "OUTD",
    "LDIR", "CPIR", "INIR", "OTIR",
    "LDDR", "CPDR", "INDR", "OTDR",
};
// clang-format on

constexpr std::string_view registers = "BCDEhlmA";
/// Beside (IX+d), H and L are themselves.
constexpr std::string_view registers_beside_memory = "BCDEHLmA";
constexpr int memory = 6;

std::string main_pattern(std::uint8_t opcode) {
    constexpr std::array arithmetic{"ADD A,", "ADC A,", "SUB ", "SBC A,",
                                    "AND ",   "XOR ",   "OR ",  "CP "};
    const int target = opcode >> 3 & 7;
    const int source = opcode & 7;
    const auto names = target == memory || source == memory ? registers_beside_memory : registers;
    switch (opcode >> 6) {
    case 0: return std::string(opcodes_00_to_3f[opcode]);
    case 1: return opcode == 0x76 ? "HALT" : fmt::format("LD {},{}", names[target], names[source]);
    case 2: return fmt::format("{}{}", arithmetic[target], registers[source]);
    default: return std::string(opcodes_c0_to_ff[opcode - 0xC0]);
    }
}

std::string bits_pattern(std::uint8_t opcode, bool indexed) {
    constexpr std::array shifts{"RLC", "RRC", "RL", "RR", "SLA", "SRA", "SLL", "SRL"};
    constexpr std::array groups{"BIT", "RES", "SET"};
    const int group = opcode >> 6;
    const int number = opcode >> 3 & 7;
    const char operand = registers_beside_memory[opcode & 7];
    const std::string start = group == 0 ? fmt::format("{} ", shifts[number])
                                         : fmt::format("{} {},", groups[group - 1], number);
    if (!indexed || operand == 'm') return start + operand;
    return group == 1 ? '*' + start + 'm' : start + "m," + operand;
}

std::string_view extended_pattern(std::uint8_t opcode) {
    if (opcode >> 6 == 1) return opcodes_ed40_to_ed7f[opcode - 0x40];
    if ((opcode & 0xE4) == 0xA0) return block_opcodes[(opcode >> 1 & 0x0C) | (opcode & 3)];
    return "*NOP";
}

/// Takes the bytes of one instruction in order.
class Reader {
public:
    Reader(std::uint16_t address, std::span<const std::uint8_t, 4> bytes, const AddressNamer& name)
        : address_(address), bytes_(bytes), name_(name) {}

    Instruction instruction() {
        std::uint8_t opcode = next();
        if (opcode == 0xED) return expand(extended_pattern(next()));
        if (opcode == 0xCB) return expand(bits_pattern(next(), false));
        if (opcode != 0xDD && opcode != 0xFD) return expand(main_pattern(opcode));

        index_ = opcode == 0xDD ? "IX" : "IY";
        opcode = next();
        // Here the opcode comes last, after the displacement.
        if (opcode == 0xCB) return {expand(bits_pattern(bytes_[3], true)).text, 4};
        const std::string pattern = main_pattern(opcode);
        if (pattern.find_first_of("mxhl") == std::string::npos) return {"*NOP", 1};
        return expand(pattern);
    }

private:
    std::uint8_t next() { return bytes_[length_++]; }
    int next_signed() { return static_cast<std::int8_t>(next()); }

    Instruction expand(std::string_view pattern) {
        std::string text;
        for (const char mark : pattern) text += operand(mark);
        return {text, length_};
    }

    std::string operand(char mark) {
        switch (mark) {
        case '#': return intel_hex(next(), 2);
        case '@': {
            const int low = next();
            return intel_address(low | next() << 8, name_);
        }
        case '$': {
            const int offset = next_signed();
            return intel_address(address_ + length_ + offset, name_);
        }
        case 'm': {
            if (index_.empty()) return "(HL)";
            const int offset = next_signed();
            return fmt::format("({}{}{})", index_, offset < 0 ? '-' : '+',
                               intel_hex(std::abs(offset), 2));
        }
        case 'x': return index_.empty() ? "HL" : std::string(index_);
        case 'h': return fmt::format("{}H", index_);
        case 'l': return fmt::format("{}L", index_);
        default: return {mark};
        }
    }

    std::uint16_t address_;
    std::span<const std::uint8_t, 4> bytes_;
    const AddressNamer& name_;
    int length_ = 0;
    std::string_view index_; ///< "IX" or "IY" after a prefix.
};

} // namespace

Instruction disassemble_z80(std::uint16_t address, std::span<const std::uint8_t, 4> bytes,
                            const AddressNamer& name) {
    return Reader(address, bytes, name).instruction();
}

} // namespace wirewrap::cpu
