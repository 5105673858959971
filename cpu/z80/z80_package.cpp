// The Z80 or Z84C00 in its 40-pin package: the Verilated core, behind a grade's delays and checks.
//
// RESET comes from an RC network on most boards, so its timing is not checked. A Z84C00's clock may
// stop at either level. An NMOS part's may not, but that is not checked either.
#include "cpu/bus_reader.hpp"
#include "cpu/z80/z80_core.hpp"
#include "cpu/z80/z80_opcodes.hpp"

#include <utility>

namespace wirewrap::cpu {
namespace {

using sim::ClockInput;
using sim::Delay;
using sim::Pins;
using sim::Port;
using Bus = Z80Core::Bus;
using State = Z80Core::State;

constexpr unsigned interrupt_modes = 3;

BusCycle::Kind kind_of(Bus bus) {
    using enum BusCycle::Kind;
    switch (bus) {
    case Bus::fetch: return fetch;
    case Bus::acknowledge: return acknowledge;
    case Bus::read: return read;
    case Bus::input: return input;
    case Bus::write: return write;
    default: return output;
    }
}

class Z80 final : public BusReader {
public:
    Z80(const chips::Setup& setup, Z80Core::Process process) : BusReader(setup), core_(process) {
        rise_.require_period(limit("TcC"));
        require_width(port("CLK"), limit("TwCl"), limit("TwCh"));
        require_width(nmi_n_, limit("TwNMI"), 0ns);
        rise_.samples(int_n_, limit("TsINT"), limit("ThINT"));
        rise_.samples(busrq_n_, limit("TsBUSREQ"), limit("ThBUSREQ"));
        rise_.samples(reset_n_, 0ns, 0ns);
        fall_.samples(wait_n_, limit("TsWAIT"), limit("ThWAIT"));
        listen(rise_.pin(), rise_.pin() | nmi_n_.mask);

        // RESET clears only PC, I, R and the interrupt state.
        std::vector<Register> all = registers();
        for (Register& each : all) each.value = power_on_bits(each.bits);
        find_register(all, "im").value %= interrupt_modes;
        load(all);
    }

    std::vector<Register> registers() const override {
        const Z80Core::Registers values = core_.registers();
        std::vector<Register> all;
        all.reserve(Z80Core::fields.size());
        for (const auto& field : Z80Core::fields)
            all.push_back({field.name, field.bits, values.*field.member});
        return all;
    }

    CallFrame call_frame(std::uint16_t top, std::uint16_t return_to) const override {
        return intel_call_frame(top, return_to);
    }

    Instruction disassemble(std::uint16_t address,
                            std::span<const std::uint8_t, longest_instruction> bytes,
                            const AddressNamer& name) const override {
        return disassemble_z80(address, bytes, name);
    }

private:
    /// The control outputs from M1 to BUSAK are in the order of the core's strobes. These are their
    /// delays from one edge of the clock.
    enum Strobe { m1, mreq, iorq, rd, wr, rfsh, busak, strobe_count };
    using StrobeDelays = std::array<Delay, strobe_count>;

    StrobeDelays strobe_delays(const std::string& edge) const {
        return {delay("rise>M1_n"),    delay(edge + ">MREQ_n"), delay(edge + ">IORQ_n"),
                delay(edge + ">RD_n"), delay(edge + ">WR_n"),   delay("rise>RFSH_n"),
                delay("CLK>BUSAK_n")};
    }

    const Z80Core::Outputs& out() const { return core_.outputs(); }

    void load(const std::vector<Register>& all) override {
        Z80Core::Registers values{};
        for (std::size_t i = 0; i < all.size(); ++i)
            values.*Z80Core::fields[i].member = all[i].value;
        if (values.im >= interrupt_modes) throw InputError("register im must be 0, 1 or 2");
        core_.restart(values);
        rise_may_pass_ = core_has_controls_ = false;
        restarted_ = true;
    }

    void react() override {
        if (now() < data_held_until_ && changed(data_))
            report(sim::Check::hold, data_, now() - data_held_until_);
        if (now() == mreq_precharged_at_ && out().mreq)
            drive(mreq_n_, 0, remaining(from_fall_[mreq], fell_at_));

        if (rise_.tick(checked_as_clock_rises())) clock_rises();
        if (fall_.tick(out().samples_wait ? wait_n_.mask : 0)) clock_falls();

        // The chip latches a pulse on NMI however it falls between the edges of the clock.
        if (fell(nmi_n_)) {
            nmi_fell_ = true;
            rise_.resume();
        }
        if (std::exchange(restarted_, false)) wake_clocks();
    }

    Pins checked_as_clock_rises() const {
        if (out().cycle_ends) return int_n_.mask | busrq_n_.mask;
        return out().state == State::granted ? busrq_n_.mask : 0;
    }

    /// True if one that can end a stall has changed.
    bool take_controls() {
        const Pins levels = levels_before() & (int_n_.mask | busrq_n_.mask | reset_n_.mask);
        const Pins moved = levels ^ controls_taken_;
        if (moved == 0 && !nmi_fell_ && !in_.nmi) return false;
        const bool had_nmi = std::exchange(in_.nmi, std::exchange(nmi_fell_, false));
        controls_taken_ = levels;
        core_has_controls_ = false;
        in_.interrupt = was_low(int_n_);
        in_.busrq = was_low(busrq_n_);
        in_.reset = was_low(reset_n_);
        return (moved & ~int_n_.mask) != 0 || had_nmi || in_.nmi;
    }

    void clock_rises() {
        const bool same = !take_controls();
        if (out().stalled && same) return rise_.rest();
        // The fall shows whether the next is needed. One that passes gives no slack of a hold time.
        if (!measures_slacks()) rise_.rest();
        fall_.resume();

        const bool takes_opcode = out().state == State::t3 && out().m1;
        if (takes_opcode) {
            take_data(opcode_setup_, from_rise_[rd]);
            mreq_precharged_at_ = now() + from_rise_[mreq].rise;
        }
        core_.clock_rises(in_);
        core_has_controls_ |= out().cycle_ends;
        show_rising_outputs();

        if (out().state == State::t1) cycle_ = {kind_of(out().bus), out().address, 0, now()};
        if (takes_opcode) announce_transfer(in_.data);
    }

    void clock_falls() {
        // The rising edge may have been skipped. If it was not, this is no edge.
        if (rise_may_pass_ && core_has_controls_ && !out().stalled) {
            core_.clock_rises_idly();
        } else if (rise_may_pass_) {
            core_.clock_rises(in_);
            core_has_controls_ |= out().cycle_ends;
        }

        const bool reads = out().state == State::t3 && out().rd;
        const bool writes = out().state == State::t3 && out().wr;
        const bool was_halted = out().halt;
        if (reads) take_data(data_setup_, from_fall_[rd]);
        in_.wait = was_low(wait_n_);
        core_.clock_falls(in_);
        show_falling_outputs();

        rise_may_pass_ = out().stalled || rise_is_idle();
        if (out().stalled) fall_.rest();
        if (out().stalled || !rise_may_pass_) rise_.resume();

        if (reads || writes) announce_transfer(reads ? in_.data : out().data);
        if (observer_ == nullptr) return;
        if (out().at_boundary) observer_->instruction(core_.pc(), now());
        if (out().halt && !was_halted) observer_->halted(now());
    }

    /// Whether the next rising edge will move no pin and take no data, unless an input changes.
    /// Then it can wait until the clock falls, and the core may not need it at all.
    /// Gain in CPU time: 1.05 times on the GM809.
    bool rise_is_idle() const {
        if (nmi_fell_ || in_.nmi || now() < mreq_precharged_at_) return false;
        // An edge that passes could not ask for its inputs to be held.
        if (out().cycle_ends && has_control_hold_) return false;
        const State state = out().state;
        switch (out().bus) {
        case Bus::fetch: return state == State::t2 || state == State::t4;
        case Bus::read:
        case Bus::write: return state == State::t2 || state == State::t3;
        case Bus::idle: return state >= State::t2 && state <= State::t6;
        default: return false;
        }
    }

    /// Either edge may take the data bus, so it cannot belong to a ClockInput. It must hold until
    /// RD rises.
    void take_data(Time setup, const Delay& of_rd) {
        in_.data = before(data_);
        check_arrival(data_, setup);
        require(sim::Check::setup, data_, steady_for(data_), setup);
        if (changed(data_)) report(sim::Check::hold, data_, -of_rd.rise);
        data_held_until_ = now() + of_rd.rise;
        listen_briefly(of_rd.rise);
    }

    void announce_transfer(std::uint8_t data) {
        cycle_.data = data;
        if (observer_ != nullptr) observer_->bus_cycle(cycle_, now());
    }

    void show_rising_outputs() {
        if (out().drives_address) {
            drive(address_, out().address, address_delay_);
        } else {
            release(address_, address_off_delay_);
        }
        if (!out().drives_data) release(data_, data_off_delay_);
        if (!out().drives_controls) {
            for (const Port pin : {mreq_n_, iorq_n_, rd_n_, wr_n_})
                release(pin, controls_off_delay_);
        }
        show_strobes(m1_n_.mask | rfsh_n_.mask | busak_n_.mask, floating_strobes_, from_rise_);
    }

    void show_falling_outputs() {
        if (out().drives_data) drive(data_, out().data, data_delay_);
        const bool holds_mreq = out().drives_controls && hold_mreq_back();
        show_strobes(busak_n_.mask, floating_strobes_ & ~(holds_mreq ? mreq_n_.mask : 0),
                     from_fall_);
        drive(halt_n_, !out().halt, halt_delay_);
    }

    /// MREQ is high for just half a clock before a refresh. That may be less than its delay, and
    /// then the pin must rise before it is told to fall, or DRAM would lose its precharge.
    bool hold_mreq_back() {
        if (now() >= mreq_precharged_at_) return false;
        fell_at_ = now();
        wake_at(mreq_precharged_at_);
        return true;
    }

    void show_strobes(Pins always, Pins unless_floating, const StrobeDelays& delays) {
        const auto active = std::bit_cast<std::uint8_t, Z80Core::Strobes>(out());
        drive_each({always | (out().drives_controls ? unless_floating : 0), m1_n_.shift}, ~active,
                   delays.data());
    }

    void wake_clocks() {
        rise_.resume();
        fall_.resume();
        if (now() > 0ns) return;
        // Until the first clock, the control outputs are inactive.
        for (const Port pin : {m1_n_, mreq_n_, iorq_n_, rd_n_, wr_n_, rfsh_n_, halt_n_, busak_n_})
            drive(pin, 1, {});
    }

    const Port address_ = port("A"), data_ = port("D");
    const Port m1_n_ = port("M1_n"), mreq_n_ = port("MREQ_n"), iorq_n_ = port("IORQ_n");
    const Port rd_n_ = port("RD_n"), wr_n_ = port("WR_n"), rfsh_n_ = port("RFSH_n");
    const Port halt_n_ = port("HALT_n"), wait_n_ = port("WAIT_n"), int_n_ = port("INT_n");
    const Port nmi_n_ = port("NMI_n"), reset_n_ = port("RESET_n");
    const Port busrq_n_ = port("BUSRQ_n"), busak_n_ = port("BUSAK_n");
    const Pins floating_strobes_ = mreq_n_.mask | iorq_n_.mask | rd_n_.mask | wr_n_.mask;
    ClockInput rise_{*this, port("CLK")};
    ClockInput fall_{*this, port("CLK"), sim::Edge::falling};

    const StrobeDelays from_rise_ = strobe_delays("rise"), from_fall_ = strobe_delays("fall");
    const Delay address_delay_ = delay("rise>A"), address_off_delay_ = delay("rise>A off");
    const Delay data_delay_ = delay("fall>D"), data_off_delay_ = delay("rise>D off");
    const Delay halt_delay_ = delay("fall>HALT_n");
    const Delay controls_off_delay_ = delay("rise>controls off");
    const Time opcode_setup_ = limit("TsD(Cr)"), data_setup_ = limit("TsD(Cf)");
    const bool has_control_hold_ = limit("ThINT") > 0ns || limit("ThBUSREQ") > 0ns;

    Z80Core core_;
    Z80Core::Inputs in_{};
    Pins controls_taken_ = int_n_.mask | busrq_n_.mask | reset_n_.mask;
    bool rise_may_pass_ = false;
    bool core_has_controls_ = false; ///< they are as they were at the end of a machine cycle
    bool nmi_fell_ = false;
    bool restarted_ = false;
    Time data_held_until_ = long_ago;
    Time mreq_precharged_at_ = long_ago;
    Time fell_at_ = long_ago;
    BusCycle cycle_{};
};

} // namespace

void add_z80(chips::Catalogue& catalogue) {
    catalogue.add("z80", chips::maker<Z80>(Z80Core::Process::nmos));
    catalogue.add("z84c00", chips::maker<Z80>(Z80Core::Process::cmos));
}

} // namespace wirewrap::cpu
