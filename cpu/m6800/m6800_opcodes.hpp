// The 6800's opcode table and disassembler.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "cpu/instruction.hpp"

namespace wirewrap::cpu {

struct M6800Opcode {
    enum class Mode { inherent, immediate, immediate_word, direct, indexed, extended, relative };

    std::string mnemonic; ///< with its accumulator: "LDAA"
    Mode mode;

    /// In bytes.
    int length() const;
};

/// Nothing for the 59 that Motorola does not document.
std::optional<M6800Opcode> opcode_6800(std::uint8_t opcode);

/// The instruction that `bytes` begins, in Motorola's notation: "LDAA $CC00". An undocumented
/// opcode is "FCB $02". Every address and 16-bit operand is offered to `name`.
Instruction disassemble_6800(std::uint16_t address, std::span<const std::uint8_t, 3> bytes,
                             const AddressNamer& name);

} // namespace wirewrap::cpu
