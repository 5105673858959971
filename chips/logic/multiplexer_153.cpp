// 74x153: two 4-to-1 multiplexers that share their select inputs. A strobe forces its output low.
#include "chips/catalogue.hpp"
#include "chips/ttl.hpp"

namespace wirewrap::chips {
namespace {

class Multiplexer153 final : public Chip {
public:
    using Chip::Chip;

private:
    struct Half {
        Port strobe_n, data, y;
    };

    Half half(const std::string& n) const {
        return {port(n + "G_n"), port(n + "C"), port(n + "Y")};
    }

    bool carry_state(sim::State& /*state*/) override { return true; }

    void react() override {
        const unsigned choice = read(select_);
        Pins heard = 0;
        for (const Half& half : halves_) {
            const auto& [strobe_n, data, y] = half;
            heard |= strobe_n.mask;
            if (high(strobe_n)) {
                drive(y, 0, strobe_delay_);
                continue;
            }
            const Port chosen{Pins{1} << (data.shift + choice)};
            heard |= select_.mask | chosen.mask;
            // A change of an input that is not chosen must not hold the output up.
            drive(y, high(chosen), [&] {
                return slower(changed(chosen) ? data_delay_ : Delay{},
                              slower(remaining(select_delay_, select_),
                                     remaining(strobe_delay_, half.strobe_n)));
            });
        }
        listen(heard);
    }

    const Port select_ = port("SELECT");
    const std::array<Half, 2> halves_{half("1"), half("2")};
    const Delay data_delay_ = delay("data>Y");
    const Delay select_delay_ = delay("select>Y");
    const Delay strobe_delay_ = delay("G>Y");
};

} // namespace

void add_multiplexer_153(Catalogue& catalogue) {
    using enum PinRole;
    const sim::Pinout pins{{{"SELECT", input, {14, 2}, "A B"},
                            {"1G_n", input, {1}},
                            {"1C", input, {6, 5, 4, 3}},
                            {"1Y", output, {7}},
                            {"2G_n", input, {15}},
                            {"2C", input, {10, 11, 12, 13}},
                            {"2Y", output, {9}}},
                           sim::corner_supplies(16)};
    catalogue.add({"74LS153", "Dual 4-to-1 multiplexer", pins, ls_ttl, maker<Multiplexer153>()});
    catalogue.add({"74F153", "Dual 4-to-1 multiplexer", pins, f_ttl, maker<Multiplexer153>()});
}

} // namespace wirewrap::chips
