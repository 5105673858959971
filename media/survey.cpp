#include "media/survey.hpp"

#include "media/codecs/track_coding.hpp"
#include "support/table.hpp"
#include "support/text.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>

namespace wirewrap::media {
namespace {

using Json = nlohmann::ordered_json;

struct State {
    char letter;
    const char* key;
    const char* words;
};
constexpr std::array<State, 5> states{{{'.', "good", "good"},
                                       {'d', "deleted", "good, with a deleted mark"},
                                       {'X', "bad_crc", "with a bad CRC"},
                                       {'-', "no_data", "with an ID but no data"},
                                       {'?', "missing", "not found"}}};

const State& state_of(const Sector* sector) {
    return states[!sector ? 4 : sector->data_missing ? 3 : sector->bad_crc ? 2 : sector->deleted];
}

/// The usual sectors in order of number, and then any others.
std::string map_of(const FoundTrack& track) {
    if (track.content.sectors.empty()) return "";
    const auto placed = place_sectors(track.content, track.density);
    std::string map;
    for (const Sector* sector : placed) map += state_of(sector).letter;
    for (const Sector& sector : track.content.sectors)
        if (std::ranges::count(placed, &sector) == 0) map += state_of(&sector).letter;
    for (const Sector& sector : track.content.other_encoding) map += state_of(&sector).letter;
    return map;
}

std::ptrdiff_t count_of(const State& state, const std::vector<FoundTrack>& tracks) {
    std::ptrdiff_t count = 0;
    for (const FoundTrack& track : tracks) count += std::ranges::count(map_of(track), state.letter);
    return count;
}

double rpm_of(const Rotation& rotation) {
    return 60 * static_cast<double>(rotation.turns.size()) / to_seconds(rotation.length());
}

std::string remarks_on(const FoundTrack& track, const Rotation& rotation) {
    const std::vector<Sector>& sectors = track.content.sectors;
    std::vector<std::string> remarks;
    if (!rotation.indexed && rotation.turns.size() > 1)
        remarks.push_back(fmt::format("{} turns at {:.1f} rpm, with no index",
                                      rotation.turns.size(), rpm_of(rotation)));
    else if (!rotation.indexed)
        remarks.push_back(fmt::format("a loop of {:.1f} ms, with no index",
                                      1000 * to_seconds(rotation.length())));
    else if (rotation.recorded)
        remarks.push_back(fmt::format("{} at {:.1f} rpm", counted(rotation.turns.size(), "turn"),
                                      rpm_of(rotation)));
    if (!std::ranges::is_sorted(sectors, {}, &Sector::number)) {
        std::string& order = remarks.emplace_back("order");
        for (const Sector& sector : sectors) order += fmt::format(" {}", sector.number);
    }
    const auto stray = std::ranges::find_if(
        sectors, [&](const Sector& sector) { return sector.cylinder != track.cylinder; });
    if (stray != sectors.end())
        remarks.push_back(fmt::format("an ID says track {}", stray->cylinder));
    if (const auto count = track.content.other_encoding.size(); count > 0)
        remarks.push_back(fmt::format("the last {} in a second encoding", count));
    return fmt::format("{}", fmt::join(remarks, "; "));
}

Json json_of(const std::vector<Sector>& sectors) {
    Json list = Json::array();
    for (const Sector& sector : sectors)
        list.push_back({{"cylinder", sector.cylinder},
                        {"head", sector.head},
                        {"number", sector.number},
                        {"size", sector_size(sector.size_code)},
                        {"state", state_of(&sector).key}});
    return list;
}

} // namespace

Survey::Survey(const Disk& disk, std::string file, std::string format)
    : disk_(disk), file_(std::move(file)), format_(std::move(format)), tracks_(find_layout(disk)) {}

std::string Survey::text() const {
    std::string text = fmt::format(
        "{}: format={}, {}, {}, {:.0f} rpm{}{}\n\n", file_, format_,
        counted(disk_.cylinders(), "cylinder"), disk_.heads() == 1 ? "one side" : "two sides",
        60 / to_seconds(disk_.revolution()),
        disk_.sector_holes() > 0 ? fmt::format(", {} sector holes", disk_.sector_holes()) : "",
        disk_.write_protected() ? ", write-protected" : "");

    Rows rows{{"Track", "Side", "Format", "From", "Sectors", ""}};
    int blank = 0;
    int unreadable = 0;
    for (const FoundTrack& track : tracks_) {
        if (disk_.is_blank(track.cylinder, track.head)) {
            ++blank;
            continue;
        }
        const bool has_sectors = !track.content.sectors.empty();
        unreadable += !has_sectors;
        rows.push_back({std::to_string(track.cylinder), std::to_string(track.head),
                        has_sectors ? describe(track.density) : "no sectors found",
                        has_sectors ? std::to_string(track.density.first_sector) : "",
                        map_of(track),
                        remarks_on(track, disk_.rotation(Place::of(track.cylinder, track.head)))});
    }
    if (rows.size() > 1) text += format_table(rows) + "\n";

    Rows totals;
    for (const State& state : states)
        if (const auto count = count_of(state, tracks_); count > 0 || &state == states.data())
            totals.push_back({{state.letter}, std::to_string(count), state.words});
    if (unreadable > 0)
        totals.push_back({"", std::to_string(unreadable), "tracks with flux but no sectors"});
    if (blank > 0) totals.push_back({"", std::to_string(blank), "tracks with no flux"});
    return text + format_table(totals);
}

std::string Survey::json(const std::vector<std::string>& warnings) const {
    Json report{{"file", file_},
                {"format", format_},
                {"cylinders", disk_.cylinders()},
                {"heads", disk_.heads()},
                {"rpm", std::lround(60 / to_seconds(disk_.revolution()))},
                {"sector_holes", disk_.sector_holes()},
                {"write_protected", disk_.write_protected()},
                {"warnings", warnings}};
    for (const State& state : states) report["sectors"][state.key] = count_of(state, tracks_);
    report["tracks"] = Json::array();
    for (const FoundTrack& track : tracks_) {
        const Rotation& rotation = disk_.rotation(Place::of(track.cylinder, track.head));
        Json entry{{"cylinder", track.cylinder},
                   {"head", track.head},
                   {"blank", disk_.is_blank(track.cylinder, track.head)},
                   {"indexed", rotation.indexed},
                   {"turns_s", Json::array()},
                   {"holes_s", Json::array()}};
        for (std::size_t turn = 0; turn < rotation.turns.size(); ++turn)
            entry["turns_s"].push_back(to_seconds(rotation.turns[turn] - rotation.start_of(turn)));
        for (const Time hole : rotation.sector_holes) entry["holes_s"].push_back(to_seconds(hole));
        if (!track.content.sectors.empty()) {
            entry["encoding"] = encoding_name(track.content.encoding);
            entry["data_rate"] = track.content.data_rate;
        }
        entry["map"] = map_of(track);
        entry["sectors"] = json_of(track.content.sectors);
        entry["other_encoding"] = json_of(track.content.other_encoding);
        report["tracks"].push_back(std::move(entry));
    }
    return report.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

} // namespace wirewrap::media
