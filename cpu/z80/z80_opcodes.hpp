// The Z80 disassembler.
#pragma once

#include <cstdint>
#include <span>

#include "cpu/instruction.hpp"

namespace wirewrap::cpu {

/// The instruction that `bytes` begins at `address`, in Zilog's mnemonics: "LD (IX-02H),0EFH".
/// Undocumented instructions have their usual names: "SLL B", "INC IXH", "RLC (IX+00H),B". A star
/// marks a second encoding, "*NEG", and a prefix that does nothing is a "*NOP" of its own. Every
/// 16-bit operand and the target of every relative jump is offered to `name`.
Instruction disassemble_z80(std::uint16_t address, std::span<const std::uint8_t, 4> bytes,
                            const AddressNamer& name);

} // namespace wirewrap::cpu
