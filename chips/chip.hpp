// A part from the catalogue: it knows its type, its data-book figures and its own random stream.
#pragma once

#include "chips/corner.hpp"
#include "sim/model/clock_input.hpp"
#include "sim/model/state.hpp"
#include "support/error.hpp"
#include "support/random.hpp"

#include <functional>
#include <map>
#include <memory>

namespace wirewrap::chips {

using sim::ClockInput;
using sim::Delay;
using sim::PinRole;
using sim::Pins;
using sim::Port;

class Chip;
struct PartType;

/// The resistor to VCC and the capacitor that a netlist puts on a pin's net.
struct TimingNetwork {
    double ohms = 0;
    double farads = 0;
};

/// All that one placed part is told.
struct Setup {
    const PartType& type;
    std::string designator;
    Corner corner = Corner::typ;
    std::uint64_t seed = 1;
    std::map<std::string, std::string> parameters = {};
    std::map<std::string, TimingNetwork> timing_networks = {}; ///< by pin name
    double delay_factor = 1;                                   ///< on top of the corner
    std::shared_ptr<const PartType> own_type = nullptr; ///< `type`, if no catalogue holds that
};

/// Low-state currents in milliamperes, for the fan-out check.
struct Loading {
    sim::InputKind input_kind;
    double input;
    double output;
};

inline constexpr Loading ls_ttl{sim::InputKind::ttl, 0.4, 8};
inline constexpr Loading ls_bus_driver{sim::InputKind::ttl, 0.2, 24};
inline constexpr Loading s_ttl{sim::InputKind::ttl, 2, 20};
inline constexpr Loading nmos{sim::InputKind::mos, 0.01, 1.6};
inline constexpr Loading cmos{sim::InputKind::mos, 0, 0.51};

struct Parameter {
    std::string name;
    std::string standard; ///< the value if a netlist gives none; empty if it must
};

struct PartType {
    std::string name;
    std::string summary;
    sim::Pinout pinout;
    Loading loading;
    std::function<std::unique_ptr<Chip>(const Setup&)> make;
    std::vector<Parameter> parameters = {};
};

/// A PartType's `make`, for a class whose constructor takes the setup and then these.
template <typename C, typename... Extra>
auto maker(Extra... extra) {
    return [... extra = std::move(extra)](const Setup& setup) -> std::unique_ptr<Chip> {
        return std::make_unique<C>(setup, extra...);
    };
}

class Chip : public sim::Part {
public:
    explicit Chip(const Setup& setup);

    const PartType& type() const { return setup_.type; }

protected:
    /// For make_gang(): this part's own setup, with a pin for each of `members` in each lane.
    Setup gang_setup(std::size_t members) const;

    std::unique_ptr<sim::Part> make_twin() const override { return type().make(setup_); }

    /// From the timing table. A missing row is a programming error.
    Delay delay(std::string_view path) const;
    Time limit(std::string_view name) const;

    Time longest_memory() const override { return longest_figure_; }

    Random& random() { return random_; }
    /// What `width` flip-flops hold at power-on.
    unsigned power_on_bits(int width) { return random_.bits() >> (64 - width); }

    /// Parses a parameter, and names it in any InputError.
    template <typename Parse>
    auto parameter(const std::string& name, Parse parse) const {
        try {
            return parse(parameter_text(name));
        } catch (const InputError& error) {
            throw InputError("{}: {}", name, error.what());
        }
    }
    TimingNetwork timing_network(const std::string& pin) const;

private:
    const std::string& parameter_text(const std::string& name) const;

    Setup setup_;
    Random random_;
    double draw_;
    mutable Time longest_figure_{}; ///< of those that it has asked for
};

} // namespace wirewrap::chips
