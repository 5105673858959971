// 74x157: quad 2-to-1 multiplexer. The strobe forces all outputs low.
#include "chips/catalogue.hpp"
#include "chips/ttl.hpp"

namespace wirewrap::chips {
namespace {

class Multiplexer157 final : public Chip {
public:
    using Chip::Chip;

private:
    bool carry_state(sim::State& /*state*/) override { return true; }

    void react() override {
        if (high(strobe_n_)) {
            listen(strobe_n_.mask);
            return drive(y_, 0, strobe_delay_);
        }
        const Port& data = high(select_) ? b_ : a_;
        listen(strobe_n_.mask | select_.mask | data.mask);
        drive(y_, read(data), [&] {
            return slower(
                remaining(data_delay_, data),
                slower(remaining(select_delay_, select_), remaining(strobe_delay_, strobe_n_)));
        });
    }

    const Port a_ = port("A"), b_ = port("B"), y_ = port("Y");
    const Port select_ = port("S"), strobe_n_ = port("G_n");
    const Delay data_delay_ = delay("data>Y");
    const Delay select_delay_ = delay("select>Y");
    const Delay strobe_delay_ = delay("G>Y");
};

} // namespace

void add_multiplexer_157(Catalogue& catalogue) {
    using enum PinRole;
    const sim::Pinout pins{{{"S", input, {1}},
                            {"G_n", input, {15}},
                            {"A", input, {2, 5, 11, 14}, "1A 2A 3A 4A"},
                            {"B", input, {3, 6, 10, 13}, "1B 2B 3B 4B"},
                            {"Y", output, {4, 7, 9, 12}, "1Y 2Y 3Y 4Y"}},
                           sim::corner_supplies(16)};
    catalogue.add({"74LS157", "Quad 2-to-1 multiplexer", pins, ls_ttl, maker<Multiplexer157>()});
    catalogue.add({"74F157", "Quad 2-to-1 multiplexer", pins, f_ttl, maker<Multiplexer157>()});
}

} // namespace wirewrap::chips
