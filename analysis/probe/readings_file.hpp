// Readings as text, as the JSON that `probe` writes, and as the CSV that a person types.
#pragma once

#include "analysis/probe/omissions.hpp"
#include "analysis/probe/readings.hpp"

namespace wirewrap::analysis {

std::string summary(const ProbeReport& report);
/// It holds measurements alone: nothing of the faults or the options that led to them.
std::string to_json(const ProbeReport& report);

struct NotedReading {
    std::string signal; ///< a pin or a net, as it was written
    std::string place;
    Reading reading;
    std::optional<double> volts = {};
    /// Its signature is four digits that nothing marks as one, and may be a frequency.
    bool may_lack_unit = false;

    bool is_blank() const { return reading == Reading{} && !volts; }
};

inline constexpr std::size_t most_readings = 50'000;

struct ReadingsFile {
    std::vector<NotedReading> readings;
    /// The instrument can tell a floating pin from a high one, as a logic analyser cannot.
    bool shows_floating = false;
    // Only JSON says where and for how long it was measured.
    std::string machine = {};
    std::string scenario = {};
    std::optional<Time> window = {};
    Omissions not_examined = {};
};

/// Either form, told by its contents. Throws InputError.
ReadingsFile load_readings(const std::filesystem::path& file);

/// `name` is for messages.
ReadingsFile parse_typed_readings(const std::string& text, const std::string& name);
/// Four of the analyser's characters, or a word for their absence. Throws InputError.
std::string parse_signature(std::string_view text);

} // namespace wirewrap::analysis
