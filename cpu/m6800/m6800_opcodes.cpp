// The 6800's opcode map, and operands in the notation of Motorola's assembler.
#include "cpu/m6800/m6800_opcodes.hpp"

#include <fmt/core.h>

#include <array>
#include <string_view>

namespace wirewrap::cpu {
namespace {

using Mode = M6800Opcode::Mode;

// clang-format off
constexpr std::array<std::string_view, 64> opcodes_00_to_3f{
    "",    "NOP", "",     "",     "",    "",    "TAP",  "TPA",
    "INX", "DEX", "CLV",  "SEV",  "CLC", "SEC", "CLI",  "SEI",
    "SBA", "CBA", "",     "",     "",    "",    "TAB",  "TBA",
    "",    "DAA", "",     "ABA",  "",    "",    "",     "",
    "BRA", "",    "BHI",  "BLS",  "BCC", "BCS", "BNE",  "BEQ",
    "BVC", "BVS", "BPL",  "BMI",  "BGE", "BLT", "BGT",  "BLE",
    "TSX", "INS", "PULA", "PULB", "DES", "TXS", "PSHA", "PSHB",
    "",    "RTS", "",     "RTI",  "",    "",    "WAI",  "SWI",
};
// The columns of rows 4 to 7, and of rows 8 to F.
constexpr std::array<std::string_view, 16> unary{
    "NEG", "",    "",    "COM", "LSR", "",    "ROR", "ASR",
    "ASL", "ROL", "DEC", "",    "INC", "TST", "JMP", "CLR",
};
constexpr std::array<std::string_view, 12> binary{
    "SUB", "CMP", "SBC", "", "AND", "BIT", "LDA", "STA", "EOR", "ADC", "ORA", "ADD",
};
constexpr std::array<std::string_view, 8> columns_c_to_f{
    "CPX", "JSR", "LDS", "STS",
    "",    "",    "LDX", "STX",
};
// clang-format on

std::optional<M6800Opcode> entry(std::string_view stem, Mode mode,
                                 std::string_view accumulator = "") {
    if (stem.empty()) return std::nullopt;
    return M6800Opcode{fmt::format("{}{}", stem, accumulator), mode};
}

} // namespace

int M6800Opcode::length() const {
    if (mode == Mode::inherent) return 1;
    return mode == Mode::immediate_word || mode == Mode::extended ? 3 : 2;
}

std::optional<M6800Opcode> opcode_6800(std::uint8_t opcode) {
    using enum M6800Opcode::Mode;
    const int row = opcode >> 4;
    const int column = opcode & 15;
    const Mode mode = std::array{immediate, direct, indexed, extended}[row & 3];
    switch (opcode) {
    case 0x8D: return entry("BSR", relative);
    // The map has gaps for a jump to an accumulator, an immediate store and a direct JSR.
    case 0x4E:
    case 0x5E:
    case 0x87:
    case 0x8F:
    case 0xC7:
    case 0xCF:
    case 0x9D: return std::nullopt;
    default: break;
    }
    if (row < 4) return entry(opcodes_00_to_3f[opcode], row == 2 ? relative : inherent);
    if (row < 6) return entry(unary[column], inherent, row == 4 ? "A" : "B");
    if (row < 8) return entry(unary[column], mode);
    if (column < 12) return entry(binary[column], mode, row < 12 ? "A" : "B");
    return entry(columns_c_to_f[column - (row < 12 ? 12 : 8)],
                 mode == immediate ? immediate_word : mode);
}

Instruction disassemble_6800(std::uint16_t address, std::span<const std::uint8_t, 3> bytes,
                             const AddressNamer& name) {
    const auto opcode = opcode_6800(bytes[0]);
    if (!opcode) return {fmt::format("FCB ${:02X}", bytes[0]), 1};

    const auto named = [&](std::uint16_t value, int digits) {
        const std::string symbol = name(value);
        return symbol.empty() ? fmt::format("${:0{}X}", value, digits) : symbol;
    };
    const std::uint8_t byte = bytes[1];
    const std::uint16_t word = byte << 8 | bytes[2];
    std::string text = opcode->mnemonic;
    switch (opcode->mode) {
    case Mode::inherent: break;
    case Mode::immediate: text += fmt::format(" #${:02X}", byte); break;
    case Mode::immediate_word: text += " #" + named(word, 4); break;
    case Mode::direct: text += " " + named(byte, 2); break;
    case Mode::extended: text += " " + named(word, 4); break;
    case Mode::relative:
        text += " " + named(address + 2 + static_cast<std::int8_t>(byte), 4);
        break;
    case Mode::indexed:
        text += byte < 10 ? fmt::format(" {},X", byte) : fmt::format(" ${:02X},X", byte);
        break;
    }
    return {text, opcode->length()};
}

} // namespace wirewrap::cpu
