// 74LS367A: three-state buffers in a group of four and a group of two.
#include "chips/catalogue.hpp"

namespace wirewrap::chips {
namespace {

class Buffer367 final : public Chip {
public:
    using Chip::Chip;

private:
    struct Group {
        Port enable_n, a, y;
    };

    Group group(const std::string& n) const {
        return {port(n + "G_n"), port(n + "A"), port(n + "Y")};
    }

    bool carry_state(sim::State& /*state*/) override { return true; }

    void react() override {
        for (const auto& [enable_n, a, y] : groups_) {
            if (high(enable_n)) {
                release(y, disable_delay_);
            } else {
                drive(y, read(a), slower(data_delay_, remaining(enable_delay_, enable_n)));
            }
        }
    }

    const std::array<Group, 2> groups_{group("1"), group("2")};
    const Delay data_delay_ = delay("data");
    const Delay enable_delay_ = delay("enable");
    const Delay disable_delay_ = delay("disable");
};

} // namespace

void add_buffer_367(Catalogue& catalogue) {
    using enum PinRole;
    const sim::Pinout pins{{{"1G_n", input, {1}},
                            {"1A", input, {2, 4, 6, 10}, "1A1 1A2 1A3 1A4"},
                            {"1Y", three_state, {3, 5, 7, 9}, "1Y1 1Y2 1Y3 1Y4"},
                            {"2G_n", input, {15}},
                            {"2A", input, {12, 14}, "2A1 2A2"},
                            {"2Y", three_state, {11, 13}, "2Y1 2Y2"}},
                           sim::corner_supplies(16)};
    catalogue.add({"74LS367A",
                   "Hex three-state buffer",
                   pins,
                   {sim::InputKind::ttl, 0.4, 24},
                   maker<Buffer367>()});
}

} // namespace wirewrap::chips
