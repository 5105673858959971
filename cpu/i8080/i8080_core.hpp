// The Verilated 8080 of rtl/i8080, stepped one edge of phi2 at a time.
#pragma once

#include <cstdint>
#include <memory>

namespace wirewrap::cpu {

/// A T-state is phi2_rises() and then phi2_falls(). A whole clock changes nothing, and so may be
/// skipped, while the core waits with READY low or is halted with INT and HOLD low, unless RESET is
/// high.
class I8080Core {
public:
    struct Registers {
        std::uint16_t pc, sp;
        std::uint8_t a, f, b, c, d, e, h, l;
        bool inte;

        bool operator==(const Registers&) const = default;
    };

    /// The rising edge takes `data`; the falling edge takes `ready`, `interrupt` and `hold`; both
    /// take `reset`.
    struct Inputs {
        std::uint8_t data;
        bool ready, interrupt, hold, reset;
    };

    struct Outputs {
        // These change as phi2 rises.
        std::uint16_t address;
        std::uint8_t data;
        bool drives_address, drives_data, sync, dbin, inte;

        // After phi2_falls(), the levels from the next phi1. `write` is /WR active.
        bool wait, write, hlda;

        /// After phi2_rises(): this state's falling edge looks at READY.
        bool samples_ready;
        /// After phi2_falls(): the next rising edge takes the data bus.
        bool takes_data;
        /// After phi2_falls(): the next state is T1 of an opcode fetch or interrupt acknowledge,
        /// and registers() is complete, with pc at that instruction. False during RESET.
        bool at_boundary;
        /// In the halt state, and neither leaving it nor granting a hold.
        bool halted;

        bool operator==(const Outputs&) const = default;
    };

    /// As after restart() with every register zero.
    I8080Core();
    ~I8080Core();

    const Outputs& phi2_rises(const Inputs& inputs);
    const Outputs& phi2_falls(const Inputs& inputs);

    Registers registers() const;

    /// Abandons whatever the core is doing, so that the next rising edge begins the fetch at pc. A
    /// falling edge that comes first does nothing.
    void restart(const Registers& registers);

private:
    void copy_rising_outputs();
    void copy_falling_outputs();

    struct Model;
    std::unique_ptr<Model> model_;
    Outputs outputs_{};
};

} // namespace wirewrap::cpu
