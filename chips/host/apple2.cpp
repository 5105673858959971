// An Apple II's main board in large blocks: its timing generator, address decoders and ROM sockets.
//
// Pin numbers are the slots', where a signal reaches them.
#include "chips/catalogue.hpp"
#include "chips/host/apple2_scanner.hpp"
#include "chips/memory/memory.hpp"
#include "chips/parameters.hpp"

#include <cmath>

namespace wirewrap::chips {
namespace {

/// Counts ticks of the master clock, which is not modelled as a net. Each half of a CPU cycle has
/// seven ticks, and Q3 is high for the first four. Once a scan line, phase 0 lasts two more.
/// Every line is the same whole number of picoseconds.
class Timing final : public Chip {
public:
    using Chip::Chip;

private:
    static constexpr unsigned q3 = 1;

    void react() override {
        if (now() >= due_) {
            drive(clocks_, levels_after(quarter_), delay_);
            due_ += start_of(quarter_ + 1) - start_of(quarter_);
            if (++quarter_ == 4 * apple2::cycles_a_line) quarter_ = 0;
        }
        wake_at(due_);
    }

    static unsigned levels_after(unsigned quarter) { return quarter % 4 ^ q3; }
    Time start_of(unsigned quarter) const {
        const unsigned ticks = quarter / 2 * 7 + quarter % 2 * 4 + (quarter > 3 ? 2 : 0);
        return Time{std::llround(ticks * tick_ps_)};
    }

    /// Gain in CPU time, of an island with a timer: 1.2 times on the Disk II.
    bool carry_state(sim::State& state) override {
        state.values(quarter_);
        state.moments(due_);
        return true;
    }

    const Port clocks_ = port("CLOCK");
    const double tick_ps_ = 1e12 / crystal(parameter("frequency", frequency_between(1e6, 50e6)));
    const Delay delay_ = delay("clock");
    unsigned quarter_ = 0; ///< of a cycle, from the start of the line
    Time due_{};
};

/// Every select is low during phase 0, on reads and writes alike. A type may lack the last ports.
class Decoder final : public Chip {
public:
    using Chip::Chip;

private:
    void react() override {
        const unsigned address = read(address_) << 4;
        const unsigned page = address >> 8, row = address >> 4 & 0xF;
        const bool active = high(phi0_) && address >= 0xC000;
        const bool io = active && page == 0xC0;
        const bool is_inhibited = (~levels() & inhibit_n_.mask) != 0;
        drive(rom_n_, !(active && address >= 0xD000) || is_inhibited, rom_delay_);
        drive(io_select_n_, active && page < 0xC8 ? ~(1U << (page - 0xC0) >> 1) : ~0U, page_delay_);
        drive(device_select_n_, io ? ~(1U << row >> 9) : ~0U, device_delay_);
        drive(keyboard_n_, io ? ~(1U << row) : ~0U, device_delay_);
        drive(others_n_, io ? ~(1U << row >> 2) : ~0U, device_delay_);
        // Nothing is selected until phase 0, A14 and A15 are all high.
        const Pins gates = phi0_.mask | (high(phi0_) ? Pins{0xC00} << address_.shift : 0);
        active ? listen(sim::all_pins) : listen(gates, 0);
    }

    const Port address_ = port("A"), phi0_ = port("PHI0"), rom_n_ = port("ROM_n");
    const Port io_select_n_ = port("IOSEL_n"), device_select_n_ = port("DEVSEL_n");
    const Port keyboard_n_ = port("KEYBOARD_n");
    const Port others_n_ = pinout().find_port("IO_n").value_or(Port{}); ///< C02x to C08x
    const Port inhibit_n_ = pinout().find_port("INH_n").value_or(Port{});
    const Delay rom_delay_ = delay("ROM"), page_delay_ = delay("IOSEL");
    const Delay device_delay_ = delay("DEVSEL");
};

/// The six sockets from D000 up. A write there is ignored.
class Roms final : public Memory {
public:
    explicit Roms(const Setup& setup) : Memory(setup, 0x3000, Blank{0xFF}) {}

private:
    void react() override {
        const unsigned offset = read(address_) - 0x1000;
        if (low(select_n_) && high(rw_) && offset < contents_.size()) {
            drive(data_, contents_[offset],
                  slower(remaining(address_delay_, address_), enable_delay_));
        } else {
            release(data_, disable_delay_);
        }
        listen(select_n_.mask | (low(select_n_) ? address_.mask | rw_.mask : 0));
    }

    const Port address_ = port("A"), data_ = port("D"), rw_ = port("RW"), select_n_ = port("CS_n");
    const Delay address_delay_ = delay("address");
    const Delay enable_delay_ = delay("enable"), disable_delay_ = delay("disable");
};

} // namespace

void add_apple2_host(Catalogue& catalogue) {
    catalogue.add("apple2-timing", maker<Timing>());
    catalogue.add("apple2-decoder", maker<Decoder>());
    catalogue.add("apple2-rom", maker<Roms>());
}

} // namespace wirewrap::chips
