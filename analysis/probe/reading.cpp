#include "analysis/probe/reading.hpp"

#include "support/units.hpp"

#include <fmt/format.h>

#include <vector>

namespace wirewrap::analysis {
namespace {

std::string widths_text(const PulseWidths& widths) {
    // A crystal's edges are rounded to picoseconds, which no instrument shows.
    if (widths.longest - widths.shortest < std::max<Time>(1ns, widths.longest / 200))
        return format_time(widths.shortest);
    return format_time(widths.shortest) + ".." + format_time(widths.longest);
}

std::string percent(double fraction) {
    return fmt::format("{:.1f}%", fraction * 100);
}

} // namespace

std::string describe(const Reading& reading) {
    std::vector<std::string> words;
    if (reading.level && !reading.frequency) words.emplace_back(name_of(*reading.level));
    if (reading.frequency) words.push_back(format_frequency(*reading.frequency));
    if (reading.duty) words.push_back("duty " + percent(*reading.duty));
    if (reading.undriven) words.push_back("undriven " + percent(*reading.undriven));
    if (reading.low) words.push_back("low " + widths_text(*reading.low));
    if (reading.high) words.push_back("high " + widths_text(*reading.high));
    if (reading.either_pulse) words.push_back("pulse " + format_time(*reading.either_pulse));
    if (!reading.signature.empty() && reading.signature != no_gate)
        words.push_back("signature " + reading.signature);
    return fmt::format("{}", fmt::join(words, ", "));
}

} // namespace wirewrap::analysis
