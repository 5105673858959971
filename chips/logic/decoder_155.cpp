// 74x155: two 2-to-4 decoders that share their select inputs. Every select path takes the data
// book's three-level delay.
#include "chips/catalogue.hpp"
#include "chips/ttl.hpp"

namespace wirewrap::chips {
namespace {

class Decoder155 final : public Chip {
public:
    using Chip::Chip;

private:
    bool carry_state(sim::State& /*state*/) override { return true; }

    void react() override {
        const bool first = low(g1_n_) && high(c1_);
        const bool second = low(g2_n_) && low(c2_n_);
        listen(first || second ? sim::all_pins : ~select_.mask);
        decode(y1_n_, first, changed(c1_) ? c1_delay_ : enable_delay_,
               slower(remaining(c1_delay_, c1_), remaining(enable_delay_, g1_n_)));
        decode(y2_n_, second, enable_delay_,
               remaining(enable_delay_, std::max(changed_at(g2_n_), changed_at(c2_n_))));
    }

    void decode(Port y_n, bool enabled, Delay disabling, Delay enabling) {
        if (!enabled) return drive(y_n, ~0U, disabling);
        drive(y_n, ~(1U << read(select_)), slower(enabling, remaining(select_delay_, select_)));
    }

    const Port select_ = port("SELECT");
    const Port g1_n_ = port("1G_n"), c1_ = port("1C"), y1_n_ = port("1Y_n");
    const Port g2_n_ = port("2G_n"), c2_n_ = port("2C_n"), y2_n_ = port("2Y_n");
    const Delay select_delay_ = delay("select>Y");
    const Delay enable_delay_ = delay("G,2C>Y");
    const Delay c1_delay_ = delay("1C>Y");
};

} // namespace

void add_decoder_155(Catalogue& catalogue) {
    using enum PinRole;
    const sim::Pinout pins{{{"SELECT", input, {13, 3}, "A B"},
                            {"1G_n", input, {2}},
                            {"1C", input, {1}},
                            {"1Y_n", output, {7, 6, 5, 4}, "1Y0_n 1Y1_n 1Y2_n 1Y3_n"},
                            {"2G_n", input, {14}},
                            {"2C_n", input, {15}},
                            {"2Y_n", output, {9, 10, 11, 12}, "2Y0_n 2Y1_n 2Y2_n 2Y3_n"}},
                           sim::corner_supplies(16)};
    catalogue.add({"74LS155A", "Dual 2-to-4 decoder", pins, ls_ttl, maker<Decoder155>()});
    catalogue.add({"74F155", "Dual 2-to-4 decoder", pins, f_ttl, maker<Decoder155>()});
}

} // namespace wirewrap::chips
