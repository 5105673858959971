// DP8304: octal bus transceiver. T/R high sends A to B. Both directions take port B's delays.
#include "chips/catalogue.hpp"

namespace wirewrap::chips {
namespace {

class Transceiver8304 final : public Chip {
public:
    using Chip::Chip;

private:
    bool carry_state(sim::State& /*state*/) override { return true; }

    void react() override {
        const Port from = high(transmit_) ? a_ : b_;
        const Port to = high(transmit_) ? b_ : a_;
        listen(disable_.mask | transmit_.mask | (high(disable_) ? 0 : from.mask));
        release(from, disable_delay_);
        if (high(disable_)) return release(to, disable_delay_);
        const Time enabled_at = std::max(changed_at(disable_), changed_at(transmit_));
        drive(to, read(from), slower(data_delay_, remaining(enable_delay_, enabled_at)));
    }

    const Port disable_ = port("CD"), transmit_ = port("TR"), a_ = port("A"), b_ = port("B");
    const Delay data_delay_ = delay("data");
    const Delay enable_delay_ = delay("enable");
    const Delay disable_delay_ = delay("disable");
};

} // namespace

void add_transceiver_8304(Catalogue& catalogue) {
    using enum PinRole;
    const sim::Pinout pins{{{"CD", input, {9}},
                            {"TR", input, {11}},
                            {"A", bidirectional, {1, 2, 3, 4, 5, 6, 7, 8}},
                            {"B", bidirectional, {19, 18, 17, 16, 15, 14, 13, 12}}},
                           sim::corner_supplies(20)};
    catalogue.add({"8304",
                   "Octal bus transceiver; pin numbers recalled, unverified",
                   pins,
                   {sim::InputKind::ttl, 0.2, 16},
                   maker<Transceiver8304>()});
}

} // namespace wirewrap::chips
