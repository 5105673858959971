// A CPU in its package, with the view of it that an in-circuit emulator would give.
#pragma once

#include "chips/catalogue.hpp"
#include "cpu/instruction.hpp"

namespace wirewrap::cpu {

struct Register {
    std::string name; ///< in lower case
    int bits;
    std::uint32_t value;

    /// Throws InputError if it does not fit.
    void set(std::uint32_t new_value);
};

/// Ignores case. Throws InputError.
Register& find_register(std::vector<Register>& registers, std::string_view name);

struct BusCycle {
    enum class Kind { fetch, read, write, input, output, acknowledge };

    Kind kind;
    std::uint16_t address;
    std::uint8_t data;
    Time began;
};

/// Called while the kernel runs, so it may stop the run.
class ProcessorObserver {
public:
    /// The last instruction is complete, and the one at `pc` is about to be fetched.
    virtual void instruction(std::uint16_t pc, Time now) = 0;
    /// As the data is transferred.
    virtual void bus_cycle(const BusCycle& cycle, Time now) = 0;
    virtual void halted(Time now) = 0;

protected:
    ~ProcessorObserver() = default;
};

class Processor : public chips::Chip {
public:
    using Chip::Chip;

    void observe(ProcessorObserver& observer) { observer_ = &observer; }

    /// Includes "pc" and "sp". Complete between instructions.
    virtual std::vector<Register> registers() const = 0;
    /// Sets some registers and goes on from pc. Call it between instructions or in a halt, and then
    /// nudge the part. Throws InputError for an unknown name or a value that does not fit.
    void restart(const std::map<std::string, std::uint32_t>& values);

    /// What a subroutine call leaves on the stack, lowest address first, and sp after it.
    struct CallFrame {
        std::uint16_t address;
        std::vector<std::uint8_t> bytes;
        std::uint16_t sp;
    };
    /// For a stack that grows down from just below `top`.
    virtual CallFrame call_frame(std::uint16_t top, std::uint16_t return_to) const = 0;

    /// Whether an undocumented opcode has stopped it, so that only a reset will start it again.
    virtual bool is_jammed() const { return false; }
    /// Bytes that the halt which it is in has pushed, and would push again.
    virtual unsigned stacked_by_halt() const { return 0; }

    static constexpr std::size_t longest_instruction = 4;
    virtual Instruction disassemble(std::uint16_t address,
                                    std::span<const std::uint8_t, longest_instruction> bytes,
                                    const AddressNamer& name) const = 0;

protected:
    /// `all` is what registers() gave, in its order, with new values.
    virtual void load(const std::vector<Register>& all) = 0;

    ProcessorObserver* observer_ = nullptr;
};

/// Adds every CPU.
void add_processors(chips::Catalogue& catalogue);
void add_8080(chips::Catalogue& catalogue);
void add_z80(chips::Catalogue& catalogue);
void add_6800(chips::Catalogue& catalogue);
void add_6502(chips::Catalogue& catalogue);

/// The call frame of the 8080 and Z80, which push the high byte first.
Processor::CallFrame intel_call_frame(std::uint16_t top, std::uint16_t return_to);

} // namespace wirewrap::cpu
