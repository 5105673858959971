// 74LS138: 3-to-8 decoder. Every select path takes the data book's three-level delay.
#include "chips/catalogue.hpp"

namespace wirewrap::chips {
namespace {

class Decoder138 final : public Chip {
public:
    using Chip::Chip;

private:
    bool carry_state(sim::State& /*state*/) override { return true; }

    void react() override {
        const bool enabled = high(g1_) && read(g2_n_) == 0;
        listen(g1_.mask | g2_n_.mask | (enabled ? select_.mask : 0));

        if (!enabled) return drive(y_n_, ~0U, changed(g2_n_) ? g2_delay_ : g1_delay_);
        drive(y_n_, ~(1U << read(select_)),
              slower(remaining(select_delay_, select_),
                     slower(remaining(g1_delay_, g1_), remaining(g2_delay_, g2_n_))));
    }

    const Port select_ = port("SELECT"), g1_ = port("G1"), g2_n_ = port("G2_n"), y_n_ = port("Y_n");
    const Delay select_delay_ = delay("select>Y");
    const Delay g1_delay_ = delay("G1>Y");
    const Delay g2_delay_ = delay("G2>Y");
};

} // namespace

void add_decoder_138(Catalogue& catalogue) {
    using enum PinRole;
    const sim::Pinout pins{{{"SELECT", input, {1, 2, 3}, "A B C"},
                            {"G1", input, {6}},
                            {"G2_n", input, {4, 5}, "G2A_n G2B_n"},
                            {"Y_n",
                             output,
                             {15, 14, 13, 12, 11, 10, 9, 7},
                             "Y0_n Y1_n Y2_n Y3_n Y4_n Y5_n Y6_n Y7_n"}},
                           sim::corner_supplies(16)};
    catalogue.add({"74LS138", "3-to-8 decoder", pins, ls_ttl, maker<Decoder138>()});
}

} // namespace wirewrap::chips
