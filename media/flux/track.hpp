// A track with its timing: the turns that it holds, and the holes that pass the sensor meanwhile.
#pragma once

#include "media/flux/flux.hpp"

#include <optional>

namespace wirewrap::media {

/// Times are from the start of the first turn, on the same scale as the track's flux.
struct Rotation {
    /// When each turn ends. After the last, the first comes round again.
    std::vector<Time> turns;
    std::vector<Time> sector_holes{};
    /// Whether these times are real ones. If not, a turn takes as long as the drive's own.
    bool recorded = false;
    /// Whether an index hole opens each turn.
    bool indexed = true;

    Time length() const { return turns.back(); }
    Time start_of(std::size_t turn) const { return turn == 0 ? Time{} : turns[turn - 1]; }

    bool operator==(const Rotation&) const = default;
};

struct Track {
    FluxTrack flux; ///< All the turns, end to end, so its `revolution` is the rotation's length.
    Rotation rotation;
};

/// One turn at the drive's speed, with the index hole midway between two of the sector holes.
Rotation even_rotation(Time revolution, int sector_holes);

/// One turn that plays at its own timing.
Track recorded_turn(FluxTrack flux);

/// A recording that knows nothing of the index, and plays as a loop of whatever length it has.
Track recorded_loop(FluxTrack flux);

/// The whole turns of a recording, given the rising times of its flux and of every pulse from the
/// hole sensor. A hard-sectored disk's index is told by the short intervals on either side of it.
/// Empty if there is no whole turn.
std::optional<Track> recorded_turns(std::span<const Time> flux, std::span<const Time> pulses);

/// The same for a ring of flux with its holes, which may begin anywhere in a turn.
std::optional<Track> recorded_ring(const FluxTrack& ring, std::span<const Time> pulses);

/// A 300 rpm disk's track that was recorded at 360, as its own drive would play it.
Track at_300_rpm(Track track);

Track one_turn_of(const Track& track, std::size_t turn);

} // namespace wirewrap::media
