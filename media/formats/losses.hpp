// What a saved image could not hold.
#pragma once

#include "media/codecs/sectors.hpp"
#include "support/error.hpp"

#include <map>
#include <set>
#include <string>
#include <vector>

namespace wirewrap::media {

/// Gathers places under each kind of loss, so that a whole disk takes a few lines.
class Losses {
public:
    void add(const std::string& kind);
    void add(const std::string& kind, int cylinder, int head);
    void add(const std::string& kind, int cylinder, int head, int sector);
    void add_other_encoding(const SectorTrack& track, int cylinder, int head);

    /// No loss, but the file will load as the same disk only with this format named.
    void advise_format(const std::string& format) { format_ = format; }

    bool empty() const { return places_.empty(); }
    bool has_track(int cylinder, int head) const { return tracks_.contains({cylinder, head}); }

    /// One warning for each kind.
    void report(const std::string& file, Warnings& warnings) const;

private:
    std::map<std::string, std::vector<std::string>> places_;
    std::set<std::pair<int, int>> tracks_;
    std::string format_;
};

/// "track 5", or "track 5 side 1".
std::string track_name(int cylinder, int head);

} // namespace wirewrap::media
