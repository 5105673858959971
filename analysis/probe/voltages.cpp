#include "analysis/probe/voltages.hpp"

namespace wirewrap::analysis {
namespace {

// In volts, from the 74LS family's data sheets.
constexpr double least_supply = 4.75;
constexpr double most_supply = 5.25;
constexpr double most_low_input = 0.8;
constexpr double least_high_input = 2.0;
constexpr double most_low_output = 0.5;
constexpr double least_high_output = 2.4;
constexpr double most_input = 5.5;

} // namespace

std::optional<bool> supply_verdict(const netlist::Schematic& schematic, const NotedReading& noted) {
    const sim::ServicePin* pin = find_service_pin(schematic, noted.signal).second;
    if (pin == nullptr || (pin->name != "VCC" && pin->name != "GND")) return std::nullopt;
    const bool is_vcc = pin->name == "VCC";
    const std::optional<Activity>& level = noted.reading.level;
    if (level && level != (is_vcc ? Activity::high : Activity::low)) return false;
    if (!noted.volts) return level ? std::optional(true) : std::nullopt;
    return is_vcc ? *noted.volts >= least_supply && *noted.volts <= most_supply
                  : std::abs(*noted.volts) < most_low_output;
}

std::optional<Activity> level_of_volts(double volts) {
    if (std::abs(volts) <= most_low_input) return Activity::low;
    if (volts >= least_high_input && volts <= most_input) return Activity::high;
    return std::nullopt;
}

bool could_be_mean(double volts, const Reading& healthy) {
    if (!healthy.duty) return false;
    const double high = *healthy.duty;
    return std::max(volts, 0.0) >= high * least_high_output &&
           volts <= high * most_supply + (1 - high) * most_low_output;
}

} // namespace wirewrap::analysis
