// A track as the head sees it: a ring of flux transitions.
#pragma once

#include "support/time.hpp"

#include <span>
#include <vector>

namespace wirewrap::media {

/// One turn at 360 rpm (8-inch drives) and at 300 rpm (5.25-inch drives).
inline constexpr Time revolution_360_rpm = Time{1min} / 360;
inline constexpr Time revolution_300_rpm = Time{1min} / 300;

struct FluxTrack {
    Time revolution{};
    /// Rising, measured from the index and less than `revolution`. Empty on a blank track.
    std::vector<Time> transitions;
};

/// Erases the arc of `length` that begins at `from`, and lays a transition at each offset within
/// it. The arc may pass the index. Where it passes its own start, the last turn wins.
void overwrite(FluxTrack& track, Time from, Time length, std::span<const Time> offsets);

} // namespace wirewrap::media
