// The Verilated 6800 of rtl/m6800, stepped one cycle at a time.
#pragma once

#include <cstdint>
#include <memory>

namespace wirewrap::cpu {

class M6800Core {
public:
    struct Registers {
        std::uint16_t pc, sp, x;
        std::uint8_t a, b, cc; ///< bits 7 and 6 of cc read as ones

        bool operator==(const Registers&) const = default;
    };

    /// True is active. `halt` is as phi1 ended, and the rest as phi2 ends.
    struct Inputs {
        std::uint8_t data;
        bool irq, nmi, halt, reset;
    };

    /// These describe one cycle, from its start.
    struct Outputs {
        std::uint16_t address;
        std::uint8_t data; ///< of a write
        bool write, vma;
        bool ba; ///< the address, the data and R/W float

        /// The cycle fetches an opcode that will be executed, and registers() is complete.
        bool at_boundary;
        /// Waiting for an interrupt after WAI, or for RESET after an undocumented opcode.
        bool halted;
        bool ignores_irq;
    };

    /// As after restart() with every register zero.
    M6800Core();
    ~M6800Core();

    const Outputs& outputs() const { return outputs_; }
    /// Ends the cycle that outputs() describes.
    void phi2_falls(const Inputs& inputs);

    Registers registers() const;

    /// Abandons whatever the core is doing, so that outputs() describes the fetch at pc.
    void restart(const Registers& registers);

private:
    void pulse();

    struct Model;
    std::unique_ptr<Model> model_;
    Outputs outputs_{};
};

} // namespace wirewrap::cpu
