// An analyser's sample period, for the files that do not give it.
#pragma once

#include "waveforms/capture.hpp"

namespace wirewrap::waveforms {

/// The period of the usual sample rate on whose grid every edge lies. Nothing unless the pulses
/// also jitter by just that much, since a board's own clock puts edges on a grid too.
std::optional<Time> sample_grid(const Capture& capture);

} // namespace wirewrap::waveforms
