// Writing over part of a track.
#include "media/flux/flux.hpp"

#include <algorithm>

namespace wirewrap::media {

void overwrite(FluxTrack& track, Time from, Time length, std::span<const Time> offsets) {
    const Time turn = track.revolution;
    const auto wrapped = [turn](Time time) { return (time % turn + turn) % turn; };
    auto& transitions = track.transitions;

    const Time start = wrapped(from);
    std::erase_if(transitions,
                  [&](Time old) { return (old < start ? old + turn : old) - start < length; });
    const auto kept = std::ssize(transitions);
    const Time last_turn = std::max(length - turn, Time::zero());
    for (const Time offset : offsets)
        if (offset >= last_turn && offset < length) transitions.push_back(wrapped(from + offset));

    std::sort(transitions.begin() + kept, transitions.end());
    std::ranges::inplace_merge(transitions, transitions.begin() + kept);
}

} // namespace wirewrap::media
