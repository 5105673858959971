// A voltmeter's readings, and those of supply pins.
#pragma once

#include "analysis/probe/readings_file.hpp"

namespace wirewrap::analysis {

/// Whether a VCC or GND pin is as it should be. Nothing for another pin, or if the reading cannot
/// show that.
std::optional<bool> supply_verdict(const netlist::Schematic& schematic, const NotedReading& noted);

/// The level of a steady pin at this voltage, to a TTL input. Nothing if it is neither.
std::optional<Activity> level_of_volts(double volts);

/// A voltmeter shows the mean, so a pin that pulses as it should may seem steady.
bool could_be_mean(double volts, const Reading& healthy);

} // namespace wirewrap::analysis
