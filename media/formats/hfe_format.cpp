#include "media/formats/hfe.hpp"

#include "media/formats/byte_reader.hpp"
#include "media/formats/captured_disk.hpp"
#include "media/formats/disk_format.hpp"

namespace wirewrap::media {
namespace {

using namespace hfe;

constexpr std::size_t slowest_rate = 50;
constexpr std::size_t fastest_rate = 2000;

Disk read(ByteView bytes, const std::string& file, Warnings& warnings) {
    Contents contents = parse(bytes, file);
    CapturedDisk captured(file);
    for (int cylinder = 0; cylinder < std::ssize(contents.cylinders); ++cylinder)
        for (int head = 0; head < contents.heads; ++head)
            captured.add(cylinder, head,
                         std::bind_front(play, std::move(contents.cylinders[cylinder][head]),
                                         cell_seconds(contents.rate), contents.has_opcodes,
                                         fmt::format("{}: {}", file, track_name(cylinder, head))));
    Disk disk = captured.finish(warnings);
    if (bytes[writable_offset] == 0) disk.protect();
    return disk;
}

} // namespace

Contents hfe::parse(ByteView bytes, const std::string& file) {
    ByteReader in(bytes, file);
    const bool has_opcodes = in.skip(version_3);
    if (!has_opcodes && !in.skip(version_1))
        throw in.error(0, "not an HFE file: it does not begin with 'HXCPICFE' or 'HXCHFEV3'");
    // Revision 1 differs only in how it pads a track's last block.
    in.byte_up_to(1, "revision");
    const int cylinders = in.byte();
    const int heads = in.byte_up_to(2, "number of sides");
    in.seek(rate_offset);
    Contents contents{has_opcodes, in.number(2), heads};
    if (contents.rate < slowest_rate || contents.rate > fastest_rate)
        throw in.error(rate_offset, fmt::format("{} kbit/s is not a valid rate", contents.rate));
    in.seek(table_offset);
    const std::size_t table = in.number(2) * block_size;
    in.take(1); // whether it is writable

    for (int cylinder = 0; cylinder < cylinders && heads > 0; ++cylinder) {
        in.seek(table + 4 * cylinder);
        const std::size_t start = in.number(2) * block_size;
        const std::size_t size = in.number(2) / 2;
        in.seek(size == 0 ? 0 : start);
        const ByteView both_sides = in.take(size == 0 ? 0 : place_of(size - 1, heads - 1) + 1);
        std::array<Bytes, 2>& sides = contents.cylinders.emplace_back();
        for (int head = 0; head < heads; ++head)
            for (std::size_t i = 0; i < size; ++i)
                sides[head].push_back(reversed(both_sides[place_of(i, head)]));
    }
    return contents;
}

Track hfe::play(const Bytes& bytes, double cell, bool has_opcodes, const std::string& name) {
    std::vector<Time> flux;
    std::vector<Time> pulses;
    double now = 0;
    const auto pass = [&](unsigned cells, int count) {
        for (; count-- > 0; now += cell)
            if (cells >> count & 1) flux.push_back(from_seconds(now + cell / 2));
    };
    // Some writers cut off an opcode at the end of a track.
    std::size_t at = 0;
    const auto next = [&]() -> unsigned { return at < bytes.size() ? bytes[at++] : 0; };
    while (at < bytes.size()) {
        const unsigned byte = next();
        if (!has_opcodes || byte < nop) {
            pass(byte, 8);
        } else if (byte == hole) {
            pulses.push_back(from_seconds(now));
        } else if (byte == set_cell) {
            if (const unsigned clocks = next()) cell = clocks / cell_clock;
        } else if (byte == skip_cells) {
            const unsigned skipped = next() % 8;
            const unsigned cells = next();
            pass(cells == weak_cells ? 0 : cells, 8 - skipped);
        } else if (byte == weak_cells) {
            pass(0, 8); // Where there is no flux, the drive makes noise.
        } else if (byte != nop) {
            throw InputError("{}: {:02X} is not an opcode", name, byte);
        }
    }

    const FluxTrack ring{from_seconds(now), std::move(flux)};
    if (pulses.empty()) pulses.emplace_back();
    if (auto track = recorded_ring(ring, pulses)) return std::move(*track);
    return track_of({ring.transitions, {}, ring.revolution}, name);
}

DiskFormat hfe_format() {
    return {.name = "hfe",
            .title = "an HxC (HFE) image",
            .signatures = {version_1, version_3},
            .extensions = {".hfe"},
            .limit = 2 * sector_image_limit,
            .read = read,
            .write = hfe::write,
            .update = hfe::update};
}

} // namespace wirewrap::media
