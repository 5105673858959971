// What a trace holds, and in what form.
#pragma once

#include "support/time.hpp"

#include <cstdint>
#include <string>

namespace wirewrap::waveforms {

struct Signal {
    static constexpr std::size_t widest = 64;

    std::string name; ///< Dots separate scopes, as in "bus.A".
    int width = 1;    ///< In bits, or 0 for text.
};

/// The bits that are 1, Z and X. Where masks overlap, X comes first and then Z.
struct Value {
    std::uint64_t ones = 0;
    std::uint64_t floating = 0;
    std::uint64_t unknown = 0;
};

struct TraceOptions {
    /// The file's unit of time, to which times are rounded down: a power of ten from 1 ps to 1 us.
    Time resolution = Time{1};
    /// For logic-analyser software. A bus A becomes A0, A1 and so on, text is left out, and time
    /// counts from the first change.
    bool single_bits = false;
};

} // namespace wirewrap::waveforms
