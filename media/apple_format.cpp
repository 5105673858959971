// Apple II images with no header: sectors in DOS order (DO) or ProDOS order (PO), and the bytes
// that the controller reads from each track (NIB).
#include "media/disk_format.hpp"
#include "media/gcr_codec.hpp"
#include "media/sector_image.hpp"

#include <algorithm>
#include <array>

namespace wirewrap::media {
namespace {

constexpr int usual_tracks = 35;
constexpr int most_tracks = 40;
constexpr std::size_t sector_bytes = sector_size(gcr::size_code);
constexpr std::size_t track_bytes = gcr::sectors_per_track * sector_bytes;
constexpr std::size_t nib_track_bytes = 6656;

struct Order {
    std::string_view name;
    /// Where in its track of the file each physical sector is.
    std::array<std::uint8_t, gcr::sectors_per_track> places;

    std::size_t offset(int cylinder, int number) const {
        return cylinder * track_bytes + places[number] * sector_bytes;
    }
};
constexpr Order dos_order{"do", {0, 7, 14, 6, 13, 5, 12, 4, 11, 3, 10, 2, 9, 1, 8, 15}};
constexpr Order prodos_order{"po", {0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15}};

/// Whether a ProDOS directory or a DOS 3.3 catalogue is where it would be in a PO file.
bool is_in_prodos_order(ByteView bytes) {
    constexpr std::size_t directory = 0x400; // block 2
    constexpr int catalogue_track = 17;
    if (bytes.size() < (catalogue_track + 1) * track_bytes) return false;
    // No block before it, a volume header, and 13 entries of 39 bytes to a block.
    if (bytes[directory] == 0 && bytes[directory + 1] == 0 && bytes[directory + 4] > 0xF0 &&
        bytes[directory + 0x23] == 39 && bytes[directory + 0x24] == 13)
        return true;
    // Each catalogue sector names the one numbered below it.
    for (int number = 0; number < gcr::sectors_per_track; ++number) {
        const std::size_t at = prodos_order.offset(catalogue_track, number);
        const int logical = dos_order.places[number];
        if (logical > 1 && (bytes[at + 1] != catalogue_track || bytes[at + 2] != logical - 1))
            return false;
    }
    return true;
}

Disk read_sectors(const Order& order, ByteView bytes, const std::string& file, Warnings& warnings) {
    constexpr std::size_t usual_size = usual_tracks * track_bytes;
    if (bytes.size() > usual_size &&
        (bytes.size() % track_bytes != 0 || bytes.size() > most_tracks * track_bytes))
        throw InputError("{}: {} bytes is not the size of an Apple II 5.25-inch sector image, "
                         "which has {} to {} tracks of {} bytes",
                         file, bytes.size(), usual_tracks, most_tracks, track_bytes);
    if (bytes.size() < usual_size)
        warnings.push_back(fmt::format("{}: the image stops after {} of {} bytes; it is read as "
                                       "format={} with the rest filled with 00",
                                       file, bytes.size(), usual_size, order.name));
    Bytes image(bytes.begin(), bytes.end());
    image.resize(std::max(bytes.size(), usual_size));

    Disk disk = Disk::blank(image.size() / track_bytes, 1, revolution_300_rpm);
    for (int cylinder = 0; cylinder < disk.cylinders(); ++cylinder) {
        SectorTrack track{Encoding::apple_gcr, gcr::data_rate};
        for (std::uint8_t number = 0; number < gcr::sectors_per_track; ++number) {
            const std::uint8_t* data = &image[order.offset(cylinder, number)];
            track.sectors.push_back({.cylinder = static_cast<std::uint8_t>(cylinder),
                                     .number = number,
                                     .size_code = gcr::size_code,
                                     .data = Bytes(data, data + sector_bytes),
                                     .volume = gcr::usual_volume});
        }
        disk.format_track(cylinder, 0, std::move(track));
    }
    return disk;
}

Bytes write_sectors(const Order& order, const Disk& disk, Losses& losses) {
    int cylinders = most_tracks;
    while (cylinders > usual_tracks && disk.sectors(cylinders - 1, 0).sectors.empty()) --cylinders;
    Bytes out(cylinders * track_bytes);
    for (int cylinder = 0; cylinder < cylinders; ++cylinder) {
        const auto sectors =
            numbered_sectors(disk, cylinder, Encoding::apple_gcr, gcr::sectors_per_track, losses);
        if (std::ranges::none_of(sectors, &std::optional<Sector>::has_value)) {
            losses.add("tracks with no sectors filled with 00", cylinder, 0);
            continue;
        }
        for (int number = 0; number < gcr::sectors_per_track; ++number) {
            const std::optional<Sector>& sector = sectors[number];
            if (!sector) {
                losses.add("missing sectors filled with 00", cylinder, 0, number);
                continue;
            }
            std::ranges::copy(sector->data, &out[order.offset(cylinder, number)]);
            if (sector->bad_crc)
                losses.add("sectors with a bad checksum saved as if good", cylinder, 0, number);
            if (sector->volume != gcr::usual_volume)
                losses.add(fmt::format("the volume number is lost, and will load as {}",
                                       gcr::usual_volume));
        }
    }
    note_tracks_outside(disk, cylinders, losses);
    return out;
}

/// NIB does not tell sync bytes from other FFs, and its tracks are longer than a turn. So a run of
/// FF that leads up to a field is taken as sync, and the longest runs are cut until the track fits.
gcr::Cells cells_of_nib_track(Bytes bytes) {
    // The last gap may run on past the end, so begin just after a byte that is no part of one.
    const auto last = std::find_if(bytes.rbegin(), bytes.rend(),
                                   [](std::uint8_t byte) { return byte != gcr::sync_byte; });
    std::rotate(bytes.begin(), last.base(), bytes.end());

    struct Piece {
        std::size_t syncs = 0;
        Bytes bytes = {};
    };
    std::vector<Piece> pieces(1);
    std::size_t run = 0;
    std::size_t length = 8 * bytes.size();
    for (const std::uint8_t byte : bytes) {
        if (byte == gcr::field_mark && run > 0) {
            pieces.back().bytes.resize(pieces.back().bytes.size() - run);
            pieces.push_back({run});
            length += run * (gcr::cells_per_sync - 8);
        }
        pieces.back().bytes.push_back(byte);
        run = byte == gcr::sync_byte ? run + 1 : 0;
    }
    for (; length * gcr::cell_time > revolution_300_rpm; length -= gcr::cells_per_sync) {
        Piece& longest = *std::ranges::max_element(pieces, {}, &Piece::syncs);
        if (longest.syncs <= gcr::fewest_syncs) break;
        --longest.syncs;
    }

    gcr::Cells cells;
    for (const Piece& piece : pieces) {
        gcr::append_syncs(cells, piece.syncs);
        for (const std::uint8_t byte : piece.bytes) gcr::append_byte(cells, byte);
    }
    return cells;
}

Disk read_nib(ByteView bytes, const std::string& file, Warnings& /*warnings*/) {
    const int cylinders = bytes.size() / nib_track_bytes;
    if (bytes.size() % nib_track_bytes != 0 || cylinders < usual_tracks || cylinders > most_tracks)
        throw InputError("{}: {} bytes is not the size of a NIB image, which has {} to {} tracks "
                         "of {} bytes",
                         file, bytes.size(), usual_tracks, most_tracks, nib_track_bytes);
    Disk disk = Disk::blank(cylinders, 1, revolution_300_rpm);
    for (int cylinder = 0; cylinder < cylinders; ++cylinder) {
        const std::uint8_t* first = &bytes[cylinder * nib_track_bytes];
        const gcr::Cells cells = cells_of_nib_track({first, first + nib_track_bytes});
        disk.set_track(cylinder, 0,
                       recorded_turn(gcr::flux_of(cells, std::ssize(cells) * gcr::cell_time)));
    }
    return disk;
}

DiskFormat sector_format(const Order& order) {
    return {.name = std::string(order.name),
            .title = "an Apple II sector image",
            .sizes = {usual_tracks * track_bytes},
            .extensions = {fmt::format(".{}", order.name)},
            .fill = 0,
            .encodings = {Encoding::apple_gcr},
            .read = std::bind_front(read_sectors, order),
            .write = std::bind_front(write_sectors, order),
            .update = [&order](const Disk& disk, Losses& losses) -> std::optional<Bytes> {
                if (is_reformatted(disk, Encoding::apple_gcr)) return std::nullopt;
                return write_sectors(order, disk, losses);
            }};
}

} // namespace

std::vector<DiskFormat> apple_formats() {
    DiskFormat prodos = sector_format(prodos_order);
    prodos.resembles = is_in_prodos_order;
    return {sector_format(dos_order),
            prodos,
            {.name = "nib",
             .title = "an Apple II NIB image",
             .sizes = {usual_tracks * nib_track_bytes},
             .extensions = {".nib"},
             .read = read_nib}};
}

} // namespace wirewrap::media
