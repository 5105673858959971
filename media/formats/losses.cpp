// What a saved image could not hold.
#include "media/formats/losses.hpp"

#include "support/brief_list.hpp"

namespace wirewrap::media {

void Losses::add(const std::string& kind) {
    places_.try_emplace(kind);
}

void Losses::add(const std::string& kind, int cylinder, int head) {
    tracks_.emplace(cylinder, head);
    places_[kind].push_back(track_name(cylinder, head));
}

void Losses::add(const std::string& kind, int cylinder, int head, int sector) {
    tracks_.emplace(cylinder, head);
    places_[kind].push_back(fmt::format("{} sector {}", track_name(cylinder, head), sector));
}

void Losses::add_other_encoding(const SectorTrack& track, int cylinder, int head) {
    for (const Sector& sector : track.other_encoding)
        add("sectors in a track's second encoding left out", cylinder, head, sector.number);
}

void Losses::report(const std::string& file, Warnings& warnings) const {
    constexpr std::size_t most_named = 32;
    for (const auto& [kind, places] : places_) {
        std::string& line = warnings.emplace_back(fmt::format("{}: {}", file, kind));
        if (!places.empty()) line += ": " + brief_list(places, most_named);
    }
    if (!format_.empty())
        warnings.push_back(fmt::format(
            "{}: the file does not show its layout; load it with ,format={}", file, format_));
}

std::string track_name(int cylinder, int head) {
    if (head == 0) return fmt::format("track {}", cylinder);
    return fmt::format("track {} side {}", cylinder, head);
}

} // namespace wirewrap::media
