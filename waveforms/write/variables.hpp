// How signals appear in a file. Traces and GTKWave save files must agree on it.
#pragma once

#include "waveforms/write/trace.hpp"

#include <string>
#include <vector>

namespace wirewrap::waveforms {

struct Variable {
    std::vector<std::string> scopes; ///< Outermost first.
    std::string name;
    int width;
};

/// One variable or, with `single_bits`, one for each bit from the lowest. A character that a reader
/// could take for syntax becomes an underscore.
std::vector<Variable> variables_of(const Signal& signal, const TraceOptions& options);

} // namespace wirewrap::waveforms
