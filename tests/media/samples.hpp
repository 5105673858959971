// Tracks and disks for the media tests.
#pragma once

#include "media/codecs/track_coding.hpp"
#include "media/disk.hpp"
#include "support/random.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

#include <algorithm>
#include <string>

namespace wirewrap::media {

/// What Catch prints for a track: each sector's number and flags.
inline std::ostream& operator<<(std::ostream& out, const SectorTrack& track) {
    out << encoding_name(track.encoding) << " at " << track.data_rate << ':';
    for (const Sector& sector : track.sectors)
        out << fmt::format(" {}{}{}{}", sector.number, sector.deleted ? "(deleted)" : "",
                           sector.bad_crc ? "(bad)" : "", sector.data_missing ? "(missing)" : "");
    return out;
}

struct Shape {
    Encoding encoding;
    int data_rate;
    int sectors;
    std::uint8_t size_code;
};
inline constexpr Shape ibm3740{Encoding::ibm_fm, 250'000, 26, 0};
inline constexpr Shape micromation{Encoding::micromation_mfm, 500'000, 52, 0};
inline constexpr Shape system34{Encoding::ibm_mfm, 500'000, 8, 3};

inline SectorTrack random_track(const Shape& shape, int cylinder = 0, int head = 0) {
    Random random(2 * cylinder + head, "sector data");
    SectorTrack track{shape.encoding, shape.data_rate};
    for (int number = 1; number <= shape.sectors; ++number) {
        Sector sector{std::uint8_t(cylinder), std::uint8_t(head), std::uint8_t(number),
                      shape.size_code, Bytes(sector_size(shape.size_code))};
        for (std::uint8_t& byte : sector.data) byte = random.bits();
        track.sectors.push_back(sector);
    }
    return track;
}

/// Tracks 0 and 1 have the first shape, and the rest the second.
inline Disk random_disk(const Shape& first, const Shape& rest, int heads = 1, int cylinders = 77) {
    Disk disk = Disk::blank(cylinders, heads, revolution_360_rpm);
    for (int cylinder = 0; cylinder < cylinders; ++cylinder)
        for (int head = 0; head < heads; ++head)
            disk.format_track(cylinder, head,
                              random_track(cylinder < 2 ? first : rest, cylinder, head));
    return disk;
}

/// Reorders a track and gives it one sector with each flaw that its encoding can hold.
inline SectorTrack with_flaws(SectorTrack track) {
    auto& sectors = track.sectors;
    sectors[1].deleted = track.encoding != Encoding::micromation_mfm;
    sectors[2].bad_crc = true;
    sectors[3].data_missing = true;
    sectors[3].data.clear();
    sectors[4].cylinder = 0xFF;
    std::swap(sectors[0], sectors[6]);
    return track;
}

/// Moves each inner transition toward its nearer neighbour by `precompensation`, then at random.
inline FluxTrack mistreated(const FluxTrack& ideal, double stretch, Time precompensation,
                            Time jitter, Random& random) {
    const auto& times = ideal.transitions;
    FluxTrack flux{scaled(ideal.revolution, stretch), {scaled(times.front(), stretch)}};
    for (std::size_t i = 1; i + 1 < times.size(); ++i) {
        const Time lean = (times[i] - times[i - 1]) - (times[i + 1] - times[i]);
        flux.transitions.push_back(scaled(times[i], stretch) +
                                   std::clamp(lean, -precompensation, precompensation) +
                                   scaled(jitter, random.between(-1, 1)));
    }
    flux.transitions.push_back(scaled(times.back(), stretch));
    return flux;
}

/// The same flux, begun `angle` of a turn later.
inline FluxTrack turned(const FluxTrack& flux, double angle) {
    FluxTrack result{flux.revolution, {}};
    overwrite(result, scaled(flux.revolution, angle), flux.revolution, flux.transitions);
    return result;
}

inline SectorTrack in_order(SectorTrack track) {
    std::ranges::sort(track.sectors, {}, &Sector::number);
    return track;
}

/// Makes the disk forget its sectors, so that they must be decoded from its flux.
inline void keep_only_flux(Disk& disk) {
    for (int cylinder = 0; cylinder < disk.cylinders(); ++cylinder)
        for (int head = 0; head < disk.heads(); ++head) disk.track_for_writing(cylinder, head);
}

inline void check_same(const Disk& actual, const Disk& expected) {
    REQUIRE(actual.cylinders() == expected.cylinders());
    REQUIRE(actual.heads() == expected.heads());
    for (int cylinder = 0; cylinder < actual.cylinders(); ++cylinder)
        for (int head = 0; head < actual.heads(); ++head) {
            CAPTURE(cylinder, head);
            REQUIRE(actual.sectors(cylinder, head) == expected.sectors(cylinder, head));
        }
}

/// The data of the sectors that have any, in order of number.
inline std::string data_of(SectorTrack track) {
    std::ranges::stable_sort(track.sectors, {}, &Sector::number);
    std::string data;
    for (const Sector& sector : track.sectors) data.append(sector.data.begin(), sector.data.end());
    return data;
}

inline std::string data_of(const Disk& disk) {
    std::string data;
    for (int cylinder = 0; cylinder < disk.cylinders(); ++cylinder)
        for (int head = 0; head < disk.heads(); ++head)
            data += data_of(disk.sectors(cylinder, head));
    return data;
}

inline std::string joined(const std::vector<std::string>& lines) {
    std::string text;
    for (const auto& line : lines) text += line + '\n';
    return text;
}

} // namespace wirewrap::media
