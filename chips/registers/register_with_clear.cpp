// 74LS174, 74LS175 and 74LS273: D flip-flops with a common clock and clear.
#include "chips/catalogue.hpp"
#include "chips/registers/clearable_register.hpp"

namespace wirewrap::chips {
namespace {

class RegisterWithClear final : public ClearableRegister {
public:
    explicit RegisterWithClear(const Setup& setup) : ClearableRegister(setup, "D") {}

private:
    void react() override {
        const Delay& delay = update([&](unsigned /*state*/) { return before(data_); });
        drive(q_, state(), delay);
        if (q_n_.mask != 0) drive(q_n_, ~state(), delay);
    }

    const Port q_ = port("Q"), q_n_ = pinout().find_port("Q_n").value_or(Port{});
};

} // namespace

void add_registers_with_clear(Catalogue& catalogue) {
    using enum PinRole;
    const auto make = maker<RegisterWithClear>();
    const sim::Pinout hex{{{"CLK", input, {9}},
                           {"CLR_n", input, {1}},
                           {"D", input, {3, 4, 6, 11, 13, 14}, "1D 2D 3D 4D 5D 6D"},
                           {"Q", output, {2, 5, 7, 10, 12, 15}, "1Q 2Q 3Q 4Q 5Q 6Q"}},
                          sim::corner_supplies(16)};
    const sim::Pinout quad{{{"CLK", input, {9}},
                            {"CLR_n", input, {1}},
                            {"D", input, {4, 5, 12, 13}, "1D 2D 3D 4D"},
                            {"Q", output, {2, 7, 10, 15}, "1Q 2Q 3Q 4Q"},
                            {"Q_n", output, {3, 6, 11, 14}, "1Q_n 2Q_n 3Q_n 4Q_n"}},
                           sim::corner_supplies(16)};
    const sim::Pinout octal{
        {{"CLK", input, {11}},
         {"CLR_n", input, {1}},
         {"D", input, {3, 4, 7, 8, 13, 14, 17, 18}, "1D 2D 3D 4D 5D 6D 7D 8D"},
         {"Q", output, {2, 5, 6, 9, 12, 15, 16, 19}, "1Q 2Q 3Q 4Q 5Q 6Q 7Q 8Q"}},
        sim::corner_supplies(20)};
    catalogue.add({"74LS174", "Hex D flip-flop with clear", hex, ls_ttl, make});
    catalogue.add({"74LS175", "Quad D flip-flop with clear", quad, ls_ttl, make});
    catalogue.add({"74LS273", "Octal D flip-flop with clear", octal, ls_ttl, make});
}

} // namespace wirewrap::chips
