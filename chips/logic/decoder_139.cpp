// 74LS139: two separate 2-to-4 decoders. Every select path takes the data book's three-level delay.
#include "chips/catalogue.hpp"

namespace wirewrap::chips {
namespace {

class Decoder139 final : public Chip {
public:
    using Chip::Chip;

private:
    struct Half {
        Port enable_n, select, y_n;
    };

    Half half(const std::string& n) const {
        return {port(n + "G_n"), port(n + "SELECT"), port(n + "Y_n")};
    }

    bool carry_state(sim::State& /*state*/) override { return true; }

    void react() override {
        Pins ignored = 0;
        for (const auto& [enable_n, select, y_n] : halves_) {
            if (high(enable_n)) {
                ignored |= select.mask;
                drive(y_n, ~0U, enable_delay_);
            } else {
                drive(y_n, ~(1U << read(select)),
                      slower(remaining(select_delay_, select), remaining(enable_delay_, enable_n)));
            }
        }
        listen(~ignored);
    }

    const std::array<Half, 2> halves_{half("1"), half("2")};
    const Delay select_delay_ = delay("select>Y");
    const Delay enable_delay_ = delay("G>Y");
};

} // namespace

void add_decoder_139(Catalogue& catalogue) {
    using enum PinRole;
    const sim::Pinout pins{{{"1G_n", input, {1}},
                            {"1SELECT", input, {2, 3}, "1A 1B"},
                            {"1Y_n", output, {4, 5, 6, 7}, "1Y0_n 1Y1_n 1Y2_n 1Y3_n"},
                            {"2G_n", input, {15}},
                            {"2SELECT", input, {14, 13}, "2A 2B"},
                            {"2Y_n", output, {12, 11, 10, 9}, "2Y0_n 2Y1_n 2Y2_n 2Y3_n"}},
                           sim::corner_supplies(16)};
    catalogue.add(
        {"74LS139", "Dual 2-to-4 decoder, separate selects", pins, ls_ttl, maker<Decoder139>()});
}

} // namespace wirewrap::chips
