// Apple II sector images: 16 to a track in DOS order (DO) or ProDOS order (PO), or 13 (D13).
#include "media/codecs/gcr_codec.hpp"
#include "media/formats/apple_image.hpp"
#include "media/formats/sector_image.hpp"

#include <algorithm>
#include <array>

namespace wirewrap::media {
namespace {

using namespace apple;

constexpr std::size_t sector_bytes = sector_size(gcr::size_code);
constexpr int catalogue_track = 17;

struct Layout {
    std::string_view name;
    Encoding encoding;
    int sectors;
    /// Where in its track of the file each physical sector is.
    std::array<std::uint8_t, 16> places;
    int number_step = 1; ///< From one sector to the next that passes the head.

    constexpr std::size_t track_bytes() const { return sectors * sector_bytes; }
    std::size_t offset(int cylinder, int number) const {
        return cylinder * track_bytes() + places[number] * sector_bytes;
    }
};
constexpr Layout dos_order{
    "do", Encoding::apple_gcr, 16, {0, 7, 14, 6, 13, 5, 12, 4, 11, 3, 10, 2, 9, 1, 8, 15}};
constexpr Layout prodos_order{
    "po", Encoding::apple_gcr, 16, {0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15}};
/// DOS 3.2 has its interleave on the disk.
constexpr Layout thirteen{
    "d13", Encoding::apple_gcr13, 13, {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}, 10};

const Layout& layout_of(Order order) {
    return order == Order::dos ? dos_order : order == Order::prodos ? prodos_order : thirteen;
}

/// Whether a ProDOS directory or a DOS 3.3 catalogue is where it would be in a PO file.
bool is_in_prodos_order(ByteView bytes) {
    constexpr std::size_t directory = 0x400; // block 2
    if (bytes.size() < (catalogue_track + 1) * prodos_order.track_bytes()) return false;
    // No block before it, a volume header, and 13 entries of 39 bytes to a block.
    if (bytes[directory] == 0 && bytes[directory + 1] == 0 && bytes[directory + 4] > 0xF0 &&
        bytes[directory + 0x23] == 39 && bytes[directory + 0x24] == 13)
        return true;
    // Each catalogue sector names the one numbered below it.
    for (int number = 0; number < prodos_order.sectors; ++number) {
        const std::size_t at = prodos_order.offset(catalogue_track, number);
        const int logical = dos_order.places[number];
        if (logical > 1 && (bytes[at + 1] != catalogue_track || bytes[at + 2] != logical - 1))
            return false;
    }
    return true;
}

/// Whether DOS 3.2's table of contents is there, and gives the disk 13 sectors of 256 bytes.
bool has_thirteen_sectors(ByteView bytes) {
    if (bytes.size() != usual_tracks * thirteen.track_bytes()) return false;
    const ByteView table = bytes.subspan(thirteen.offset(catalogue_track, 0));
    return table[1] == catalogue_track && table[0x34] == usual_tracks &&
           table[0x35] == thirteen.sectors;
}

DiskFormat sector_format(Order order) {
    const Layout& layout = layout_of(order);
    return {.name = std::string(layout.name),
            .title = "an Apple II sector image",
            .sizes = {usual_tracks * layout.track_bytes()},
            .extensions = {fmt::format(".{}", layout.name)},
            .fill = 0,
            .encodings = {layout.encoding},
            .read = std::bind_front(read_sectors, order, gcr::usual_volume),
            .write = std::bind_front(write_sectors, order, gcr::usual_volume),
            .update = [order](const Disk& disk, Losses& losses) -> std::optional<Bytes> {
                if (is_reformatted(disk, layout_of(order).encoding)) return std::nullopt;
                return write_sectors(order, gcr::usual_volume, disk, losses);
            }};
}

} // namespace

Disk apple::read_sectors(Order order, std::uint8_t volume, ByteView bytes, const std::string& file,
                         Warnings& warnings) {
    const Layout& layout = layout_of(order);
    const std::size_t track_bytes = layout.track_bytes();
    const std::size_t usual_size = usual_tracks * track_bytes;
    if (bytes.size() > usual_size &&
        (bytes.size() % track_bytes != 0 || bytes.size() > most_tracks * track_bytes))
        throw InputError("{}: {} bytes is not the size of an Apple II 5.25-inch sector image, "
                         "which has {} to {} tracks of {} bytes",
                         file, bytes.size(), usual_tracks, most_tracks, track_bytes);
    if (bytes.size() < usual_size)
        warnings.push_back(fmt::format("{}: the image stops after {} of {} bytes; it is read as "
                                       "format={} with the rest filled with 00",
                                       file, bytes.size(), usual_size, layout.name));
    Bytes image(bytes.begin(), bytes.end());
    image.resize(std::max(bytes.size(), usual_size));

    Disk disk = Disk::blank(image.size() / track_bytes, 1, revolution_300_rpm);
    for (int cylinder = 0; cylinder < disk.cylinders(); ++cylinder) {
        SectorTrack track{layout.encoding, gcr::data_rate};
        for (int place = 0; place < layout.sectors; ++place) {
            const std::uint8_t number = place * layout.number_step % layout.sectors;
            const std::uint8_t* data = &image[layout.offset(cylinder, number)];
            track.sectors.push_back({.cylinder = static_cast<std::uint8_t>(cylinder),
                                     .number = number,
                                     .size_code = gcr::size_code,
                                     .data = Bytes(data, data + sector_bytes),
                                     .volume = volume});
        }
        disk.format_track(cylinder, 0, std::move(track));
    }
    return disk;
}

Bytes apple::write_sectors(Order order, std::uint8_t volume, const Disk& disk, Losses& losses) {
    const Layout& layout = layout_of(order);
    int cylinders = most_tracks;
    while (cylinders > usual_tracks && disk.sectors(cylinders - 1, 0).sectors.empty()) --cylinders;
    Bytes out(cylinders * layout.track_bytes());
    for (int cylinder = 0; cylinder < cylinders; ++cylinder) {
        const auto sectors =
            numbered_sectors(disk, cylinder, layout.encoding, layout.sectors, losses);
        if (std::ranges::none_of(sectors, &std::optional<Sector>::has_value)) {
            losses.add("tracks with no sectors filled with 00", cylinder, 0);
            continue;
        }
        for (int number = 0; number < layout.sectors; ++number) {
            const std::optional<Sector>& sector = sectors[number];
            if (!sector) {
                losses.add("missing sectors filled with 00", cylinder, 0, number);
                continue;
            }
            std::ranges::copy(sector->data, &out[layout.offset(cylinder, number)]);
            if (sector->bad_crc)
                losses.add("sectors with a bad checksum saved as if good", cylinder, 0, number);
            if (sector->volume != volume)
                losses.add(fmt::format("the volume number is lost, and will load as {}", volume));
        }
    }
    note_tracks_outside(disk, cylinders, losses);
    return out;
}

std::vector<DiskFormat> apple_formats() {
    DiskFormat prodos = sector_format(Order::prodos);
    prodos.resembles = is_in_prodos_order;
    // Its size is that of 35 tracks of an 8-inch disk too.
    DiskFormat d13 = sector_format(Order::thirteen);
    d13.resembles = has_thirteen_sectors;
    d13.is_told_by_size = false;
    return {sector_format(Order::dos), prodos, d13};
}

} // namespace wirewrap::media
