// Finding the turns in a recording that has no index.
#pragma once

#include "media/flux/track.hpp"

namespace wirewrap::media {

/// The whole turns of a recording, from a stretch of flux round to the same stretch, so that they
/// join with no seam. They have no index. Empty if nothing that is unique in a turn comes again.
std::optional<Track> repeated_turns(const FluxTrack& recording);

} // namespace wirewrap::media
