// The Verilated Z80 of rtl/z80, stepped one edge of its clock at a time.
#pragma once

#include <array>
#include <cstdint>
#include <memory>

namespace wirewrap::cpu {

/// A T-state is clock_rises() and then clock_falls(). Control signals are true when active.
class Z80Core {
public:
    /// `wz` is the address latch. `q` is the flags if the last instruction computed them, else 0,
    /// and `p` says that it was LD A,I or LD A,R.
    struct Registers {
        std::uint16_t pc, sp, a, f, b, c, d, e, h, l, ix, iy;
        std::uint16_t af2, bc2, de2, hl2;
        std::uint16_t i, r, im, iff1, iff2, wz, q, p;

        bool operator==(const Registers&) const = default;
    };

    struct Field {
        const char* name;
        std::uint16_t Registers::*member;
        int bits;
        int place; ///< Of its lowest bit, in the design's registers_t.
    };
    static const std::array<Field, 24> fields;

    /// The rising edge takes `interrupt`, `nmi`, `busrq` and `reset`; the falling edge takes
    /// `wait`; both take `data`.
    struct Inputs {
        std::uint8_t data;
        bool wait, interrupt, nmi, busrq, reset;
    };

    // As rtl/z80/z80_pkg.sv has them. `ta` is the first wait of an interrupt acknowledge.
    enum class State : std::uint8_t { t1, t2, ta, tw, t3, t4, t5, t6, granted, reset, wake };
    enum class Bus : std::uint8_t { fetch, acknowledge, read, input, write, output, idle };

    /// The design's strobes_t, from its lowest bit.
    struct Strobes {
        bool m1 : 1, mreq : 1, iorq : 1, rd : 1, wr : 1, rfsh : 1, busak : 1, drives_data : 1;

        bool operator==(const Strobes&) const = default;
    };

    struct Outputs : Strobes {
        std::uint16_t address;
        std::uint8_t data;
        bool halt;
        /// The controls that can float are MREQ, IORQ, RD and WR.
        bool drives_address, drives_controls;

        // The rest change as the clock falls, and describe the state that follows.
        State state;
        Bus bus;
        bool samples_wait;
        /// The last state of a machine cycle.
        bool cycle_ends;
        /// T1 of an instruction or of the response to an interrupt, and registers() is complete.
        /// False after a prefix and in a halt.
        bool at_boundary;
        /// Held by WAIT, BUSRQ or RESET. Until one of those or NMI changes, a whole clock changes
        /// nothing and so may be skipped.
        bool stalled;

        bool operator==(const Outputs&) const = default;
    };

    /// A CMOS part writes FF for OUT (C),0, and an interrupt does not spoil P/V after LD A,I.
    enum class Process { nmos, cmos };

    /// As after restart() with every register zero.
    explicit Z80Core(Process process = Process::nmos);
    ~Z80Core();

    const Outputs& clock_rises(const Inputs& inputs);
    const Outputs& clock_falls(const Inputs& inputs);
    /// In place of a rising edge that moves no pin and takes no opcode, if its other inputs have
    /// not changed since one that ended a machine cycle.
    void clock_rises_idly();

    const Outputs& outputs() const { return outputs_; }
    Registers registers() const;
    /// The same as registers().pc, and quick enough to ask at every instruction.
    std::uint16_t pc() const;

    /// Abandons whatever the core is doing, so that the next rising edge begins the fetch at pc. A
    /// falling edge that comes first does nothing.
    void restart(const Registers& registers);

private:
    void copy_strobes();
    void copy_falling_outputs();

    struct Model;
    std::unique_ptr<Model> model_;
    Outputs outputs_{};
};

} // namespace wirewrap::cpu
