// 74LS164: 8-bit serial-in, parallel-out shift register. It shifts in A AND B.
#include "chips/catalogue.hpp"
#include "chips/registers/clearable_register.hpp"

namespace wirewrap::chips {
namespace {

class ShiftRegister164 final : public ClearableRegister {
public:
    explicit ShiftRegister164(const Setup& setup) : ClearableRegister(setup, "SER") {}

private:
    void react() override {
        const Delay& delay = update(
            [&](unsigned state) { return (state << 1 & 0xFF) | (before(data_) == 0b11 ? 1 : 0); });
        drive(q_, state(), delay);
    }

    const Port q_ = port("Q");
};

} // namespace

void add_shift_register_164(Catalogue& catalogue) {
    using enum PinRole;
    const sim::Pinout pins{{{"CLK", input, {8}},
                            {"CLR_n", input, {9}},
                            {"SER", input, {1, 2}, "A B"},
                            {"Q", output, {3, 4, 5, 6, 10, 11, 12, 13}, "QA QB QC QD QE QF QG QH"}},
                           sim::corner_supplies(14)};
    catalogue.add(
        {"74LS164", "8-bit serial-in shift register", pins, ls_ttl, maker<ShiftRegister164>()});
}

} // namespace wirewrap::chips
