// 74S287 and 74S471 bipolar PROMs, and the EPROMs from 2708 to 27128. An output keeps its old level
// until the access time is up; a real one may glitch meanwhile.
#include "chips/catalogue.hpp"
#include "chips/memory/memory.hpp"
#include "chips/parameters.hpp"

namespace wirewrap::chips {
namespace {

enum class Kind {
    /// A PROM that serves as logic is read all the time, so it has no read cycle to check.
    logic,
    memory,
    /// CE_n also powers the array, so it takes as long as the address. These come in speed grades.
    memory_with_standby,
};

class Rom final : public Memory {
public:
    Rom(const Setup& setup, Kind kind, Blank blank)
        : Memory(setup, std::size_t{1} << setup.type.pinout.ports().front().numbers.size(), blank),
          select_n_(port(kind == Kind::memory_with_standby ? "OE_n" : "CS_n")) {
        if (kind == Kind::logic) return;
        address_access_ = limit("address access");
        select_access_ = limit("select access");
        if (kind == Kind::memory) return;
        standby_ = port("CE_n");
        const Time access = parameter("access", time_between(select_access_, 1us));
        const double grade = to_seconds(access) / to_seconds(address_access_);
        address_delay_ = {scaled(address_delay_.rise, grade), scaled(address_delay_.fall, grade)};
        address_access_ = access;
    }

private:
    void react() override {
        const Pins enables = select_n_.mask | standby_.mask;
        const bool has_standby = standby_.mask != 0;
        if ((levels() & enables) == 0) {
            listen(enables | address_.mask);
            if (changed(address_) && steady_for(address_) >= address_access_) served_until_ = now();
            const Time began =
                std::max(changed_at(address_), has_standby ? changed_at(standby_) : long_ago);
            return drive(
                data_, contents_[read(address_)],
                slower(remaining(address_delay_, began), remaining(enable_delay_, select_n_)));
        }
        listen(high(standby_) ? standby_.mask : select_n_.mask);
        if (was_low(select_n_) && was_low(standby_)) {
            // An address that comes just before the end of a good read belongs to the next cycle.
            if (now() - served_until_ >= select_access_) {
                require(sim::Check::access, address_, steady_for(address_), address_access_);
            }
            require(sim::Check::access, select_n_, steady_for(select_n_), select_access_);
            if (has_standby)
                require(sim::Check::access, standby_, steady_for(standby_), address_access_);
        }
        release(data_, disable_delay_);
    }

    /// One that serves as logic has no read cycle to remember.
    bool carry_state(sim::State& /*state*/) override { return address_access_ == 0ns; }

    const Port address_ = port("A"), data_ = port("O"), select_n_;
    Port standby_;
    Delay address_delay_ = delay("address");
    const Delay enable_delay_ = delay("enable");
    const Delay disable_delay_ = delay("disable");
    Time address_access_{};
    Time select_access_{};
    Time served_until_ = long_ago; ///< when an address last left after its full access time
};

void add_eproms_with_standby(Catalogue& catalogue) {
    using enum PinRole;
    const sim::Pinout i2732{{{"A", input, {8, 7, 6, 5, 4, 3, 2, 1, 23, 22, 19, 21}},
                             {"CE_n", input, {18}},
                             {"OE_n", input, {20}},
                             {"O", three_state, {9, 10, 11, 13, 14, 15, 16, 17}}},
                            sim::corner_supplies(24)};
    const auto with_28_pins = [](std::size_t address_bits) {
        std::vector address{10, 9, 8, 7, 6, 5, 4, 3, 25, 24, 21, 23, 2, 26};
        address.resize(address_bits);
        std::vector<sim::ServicePin> service{{"VPP", 1}, {"GND", 14}, {"PGM_n", 27}, {"VCC", 28}};
        if (address.back() != 26) service.push_back({"NC", 26});
        return sim::Pinout{{{"A", input, address},
                            {"CE_n", input, {20}},
                            {"OE_n", input, {22}},
                            {"O", three_state, {11, 12, 13, 15, 16, 17, 18, 19}}},
                           service};
    };
    const auto make = maker<Rom>(Kind::memory_with_standby, Blank{0xFF});
    const std::vector<Parameter> grade{{"access", "250ns"}};
    catalogue.add({"2732", "4K x 8 EPROM", i2732, nmos, make, grade});
    catalogue.add({"2764", "8K x 8 EPROM", with_28_pins(13), nmos, make, grade});
    catalogue.add({"27128", "16K x 8 EPROM", with_28_pins(14), nmos, make, grade});
}

} // namespace

void add_roms(Catalogue& catalogue) {
    using enum PinRole;
    const sim::Pinout s287{{{"A", input, {5, 6, 7, 4, 3, 2, 1, 15}},
                            {"CS_n", input, {13, 14}, "CS1_n CS2_n"},
                            {"O", three_state, {12, 11, 10, 9}}},
                           sim::corner_supplies(16)};
    const sim::Pinout s471{{{"A", input, {1, 2, 3, 4, 5, 17, 18, 19}},
                            {"CS_n", input, {15, 16}, "CS1_n CS2_n"},
                            {"O", three_state, {6, 7, 8, 9, 11, 12, 13, 14}}},
                           sim::corner_supplies(20)};
    const sim::Pinout i2708{{{"A", input, {8, 7, 6, 5, 4, 3, 2, 1, 23, 22}},
                             {"CS_n", input, {20}},
                             {"O", three_state, {9, 10, 11, 13, 14, 15, 16, 17}}},
                            {{"GND", 12}, {"PROGRAM", 18}, {"+12V", 19}, {"-5V", 21}, {"VCC", 24}}};
    const Loading bipolar{sim::InputKind::ttl, 0.25, 16};
    catalogue.add({"74S287", "256 x 4 PROM", s287, bipolar, maker<Rom>(Kind::logic, Blank{0x0F})});
    catalogue.add({"74S471", "256 x 8 PROM; pin numbers recalled, unverified", s471, bipolar,
                   maker<Rom>(Kind::logic, Blank{0x00})});
    catalogue.add({"2708", "1K x 8 EPROM; pin numbers recalled, unverified", i2708, nmos,
                   maker<Rom>(Kind::memory, Blank{0xFF})});
    add_eproms_with_standby(catalogue);
}

} // namespace wirewrap::chips
