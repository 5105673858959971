// Percom LFD-400 images: a 268-byte record for each sector, in order of track and physical sector.
// A record is the header, the trailer and 256 bytes for data. One of all zeros was never written.
#include "media/codecs/percom_codec.hpp"
#include "media/formats/disk_format.hpp"
#include "media/formats/sector_image.hpp"

#include <algorithm>
#include <array>

namespace wirewrap::media {
namespace {

constexpr std::size_t data_offset = percom::header_size + percom::trailer_size;
constexpr std::size_t record_size = data_offset + sector_size(percom::size_code);
constexpr std::size_t track_size = percom::sectors_per_track * record_size;
constexpr std::array track_counts{35, 40, 77};
constexpr std::size_t largest_size = track_counts.back() * track_size;

int cylinders_to_hold(std::size_t size) {
    for (const int count : track_counts)
        if (size <= count * track_size) return count;
    return track_counts.back();
}

bool is_unwritten(std::span<const std::uint8_t> record) {
    return std::ranges::count(record, 0) == std::ssize(record);
}

std::vector<Sector> written_sectors(ByteView bytes) {
    std::vector<Sector> sectors;
    for (std::size_t i = 0; i < bytes.size() / record_size; ++i) {
        const auto record = bytes.subspan(i * record_size, record_size);
        if (is_unwritten(record)) continue;
        sectors.push_back(
            percom::make_sector(i / percom::sectors_per_track, i % percom::sectors_per_track,
                                record, record.subspan(data_offset, percom::data_size(record)),
                                record.subspan(percom::header_size)));
    }
    return sectors;
}

bool mostly_good(const std::vector<Sector>& sectors) {
    return 2 * std::ranges::count(sectors, false, &Sector::bad_crc) > std::ssize(sectors);
}

Disk read(ByteView bytes, const std::string& file, Warnings& warnings) {
    if (bytes.size() < record_size || bytes.size() > largest_size)
        throw InputError("{}: {} bytes is not the size of a Percom image, which has from one "
                         "record of {} bytes to {} bytes",
                         file, bytes.size(), record_size, largest_size);
    const int cylinders = cylinders_to_hold(bytes.size());
    if (bytes.size() < cylinders * track_size)
        warnings.push_back(fmt::format("{}: the image stops after {} of {} bytes; it is read as "
                                       "format=percom with the rest unwritten",
                                       file, bytes.size(), cylinders * track_size));
    const std::vector<Sector> sectors = written_sectors(bytes);
    if (sectors.size() >= percom::sectors_per_track && !mostly_good(sectors))
        warnings.push_back(
            fmt::format("{}: most check words are wrong, so this may not be a Percom image", file));

    std::vector tracks(cylinders, SectorTrack{Encoding::percom_fm, percom::data_rate});
    for (const Sector& sector : sectors) tracks[sector.cylinder].sectors.push_back(sector);
    Disk disk = Disk::blank(cylinders, 1, revolution_300_rpm, percom::sectors_per_track);
    for (int cylinder = 0; cylinder < cylinders; ++cylinder)
        disk.format_track(cylinder, 0, std::move(tracks[cylinder]));
    return disk;
}

Bytes write(const Disk& disk, Losses& losses) {
    const int cylinders = cylinders_to_hold(disk.cylinders() * track_size);
    Bytes out(cylinders * track_size);
    for (int cylinder = 0; cylinder < cylinders; ++cylinder) {
        for (auto& sector : numbered_sectors(disk, cylinder, Encoding::percom_fm,
                                             percom::sectors_per_track, losses)) {
            if (!sector) continue;
            // The check word covers the track number, and a good one has to stay good.
            sector->cylinder = cylinder;
            const auto record = std::span(out).subspan(
                cylinder * track_size + sector->number * record_size, record_size);
            std::ranges::copy(percom::header_of(*sector), record.begin());
            std::ranges::copy(percom::trailer_of(*sector), &record[percom::header_size]);
            std::ranges::copy(sector->data, &record[data_offset]);
            if (is_unwritten(record))
                losses.add("records of all zeros, which will load as unwritten", cylinder, 0,
                           sector->number);
        }
    }
    note_tracks_outside(disk, cylinders, losses);
    return out;
}

/// A record may have bytes past its count, which the disk does not hold.
std::optional<Bytes> update(const Disk& disk, Losses& losses) {
    if (is_reformatted(disk, Encoding::percom_fm)) return std::nullopt;
    const Origin& origin = *disk.origin();
    Losses ignored;
    Bytes before = write(origin.disk, ignored);
    Bytes out = write(disk, losses);
    before.resize(out.size());
    const ByteView old = origin.bytes;
    const std::size_t whole = old.size() / record_size * record_size;
    for (std::size_t at = 0; at < whole; at += record_size)
        if (std::equal(&out[at], &out[at] + record_size, &before[at]))
            std::ranges::copy(old.subspan(at, record_size), &out[at]);
    if (std::ranges::count(old.subspan(whole), old.back()) != std::ssize(old.subspan(whole)))
        losses.add("the part of a record at the end of the old file left out");
    return out;
}

} // namespace

DiskFormat percom_format() {
    DiskFormat format{.name = "percom",
                      .title = "a Percom LFD-400 image",
                      .resembles =
                          [](ByteView bytes) {
                              return bytes.size() <= largest_size &&
                                     mostly_good(written_sectors(bytes));
                          },
                      .fill = 0,
                      .encodings = {Encoding::percom_fm},
                      .read = read,
                      .write = write,
                      .update = update};
    for (const int count : track_counts) format.sizes.push_back(count * track_size);
    return format;
}

} // namespace wirewrap::media
