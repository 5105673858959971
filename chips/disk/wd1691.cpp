// WD1691 floppy support logic: the digital half of a data separator, and write precompensation.
//
// No data sheet was found. The pin numbers are those on Gemini's drawing of the GM829. Zenith's
// service manual for the Z-90, p. 3-4, describes a WD1797's separator with the same signals: PU
// speeds up a 2 MHz VCO and PD slows it, RCLK is divided from it, and EARLY and LATE are latched to
// pick a phase. The rest is recalled. That a pump pulse lasts as long as its read pulse was off
// centre is assumed.
#include "chips/catalogue.hpp"

namespace wirewrap::chips {
namespace {

class Wd1691 final : public Chip {
public:
    explicit Wd1691(const Setup& setup) : Chip(setup) {
        listen(~(vco_.mask | rdd_n_.mask | early_.mask | late_.mask), ~(early_.mask | late_.mask));
    }

private:
    void react() override {
        separate();
        if (changes() != vco_.mask) precompensate();
    }

    /// Each half cycle of RCLK is a window, and the pumps steer the VCO to centre pulses in them.
    void separate() {
        const unsigned window = low(dden_n_) ? 4 : 8; // cycles of the VCO
        if (clock_.tick() && (++count_ & (window - 1)) == window / 2) {
            centre_at_ = now();
            pumping_up_ = false;
        }
        if (fell(rdd_n_) && low(vfoe_n_) && low(wg_)) {
            if ((count_ & window / 2) == 0) {
                pumping_up_ = true;
            } else if (centre_at_ < now()) {
                pump_down_until_ = now() + (now() - centre_at_);
                wake_at(pump_down_until_);
            }
        }
        drive(rclk_, (count_ & window) != 0, rclk_delay_);
        pumping_up_ ? drive(pu_, 1, pump_delay_) : release(pu_, pump_delay_);
        drive(pd_n_, now() >= pump_down_until_, pump_delay_);
    }

    /// STB starts a WD2143. One of its first three phases is the pulse, and the fourth ends STB.
    void precompensate() {
        const bool enabled = low(dden_n_) && high(tg43_);
        if (enabled && rose(wdin_)) {
            strobe_ = true;
            chosen_ = was_high(early_) ? 0 : was_high(late_) ? 2 : 1;
        }
        const unsigned phases = ~read(phases_n_);
        if ((phases & 0b1000) != 0) strobe_ = false;
        drive(stb_, strobe_, write_delay_);
        drive(wdout_, enabled ? phases >> chosen_ & 1 : read(wdin_), write_delay_);
    }

    const Port vco_ = port("VCO"), rdd_n_ = port("RDD_n"), rclk_ = port("RCLK");
    const Port pu_ = port("PU"), pd_n_ = port("PD_n"), vfoe_n_ = port("VFOE_n");
    const Port dden_n_ = port("DDEN_n"), wg_ = port("WG"), tg43_ = port("TG43");
    const Port wdin_ = port("WDIN"), early_ = port("EARLY"), late_ = port("LATE");
    const Port phases_n_ = port("PH_n"), stb_ = port("STB"), wdout_ = port("WDOUT");
    ClockInput clock_{*this, vco_, sim::Edge::falling};
    unsigned count_ = power_on_bits(4);
    Time centre_at_{};
    Time pump_down_until_{};
    bool pumping_up_ = false;
    bool strobe_ = power_on_bits(1) != 0;
    unsigned chosen_ = 1;
    const Delay rclk_delay_ = delay("VCO>RCLK"), pump_delay_ = delay("pump");
    const Delay write_delay_ = delay("write");
};

} // namespace

void add_wd1691(Catalogue& catalogue) {
    catalogue.add("wd1691", maker<Wd1691>());
}

} // namespace wirewrap::chips
