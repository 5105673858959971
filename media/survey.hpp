// What `disk info` says about a disk.
#pragma once

#include "media/formats/found_layout.hpp"

namespace wirewrap::media {

class Survey {
public:
    /// `disk` must outlive it.
    Survey(const Disk& disk, std::string file, std::string format);

    /// A summary, and a map with a letter for each sector.
    std::string text() const;
    std::string json(const std::vector<std::string>& warnings) const;

private:
    const Disk& disk_;
    std::string file_;
    std::string format_;
    std::vector<FoundTrack> tracks_;
};

/// An SVG chart of the intervals between transitions, on one cylinder or else on all.
std::string flux_histogram(const Disk& disk, const std::string& title, std::optional<int> cylinder);

} // namespace wirewrap::media
