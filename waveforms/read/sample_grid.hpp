// An analyser's sample period, for the files that do not give it.
#pragma once

#include "waveforms/read/capture.hpp"

namespace wirewrap::waveforms {

/// The period of the usual sample rate on whose grid, through `origin`, every edge lies. A board's
/// own clock puts edges on a grid too, so the pulses must also jitter by just that much.
std::optional<Time> sample_grid(const Capture& capture, Time origin);

} // namespace wirewrap::waveforms
