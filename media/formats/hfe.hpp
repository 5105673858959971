// HxC (HFE) images: a header, a table of cylinders, and each cylinder's cells in blocks that are
// half one side and half the other. In version 3 some bytes of a track are opcodes.
#pragma once

#include "media/disk.hpp"
#include "media/formats/losses.hpp"
#include "support/mapped_file.hpp"

#include <array>

namespace wirewrap::media::hfe {

inline constexpr std::string_view version_1 = "HXCPICFE";
inline constexpr std::string_view version_3 = "HXCHFEV3";

inline constexpr std::size_t cylinders_offset = 9, heads_offset = 10, rate_offset = 12;
inline constexpr std::size_t table_offset = 18, writable_offset = 20;
inline constexpr std::size_t block_size = 512;

/// Where a byte of a track is, from the start of its cylinder.
constexpr std::size_t place_of(std::size_t byte, int head) {
    constexpr std::size_t half = block_size / 2;
    return byte / half * block_size + head * half + byte % half;
}

/// The file has the first cell in the lowest bit, but opcodes are given the other way round.
constexpr std::uint8_t reversed(unsigned byte) {
    byte = (byte & 0x0F) << 4 | byte >> 4;
    byte = (byte & 0x33) << 2 | (byte >> 2 & 0x33);
    return (byte & 0x55) << 1 | (byte >> 1 & 0x55);
}

enum Opcode : std::uint8_t { nop = 0xF0, hole, set_cell, skip_cells, weak_cells };

/// What `set_cell` counts.
inline constexpr double cell_clock = 36e6;

/// The header's rate is in kbit/s, of two cells a bit.
constexpr double cell_seconds(std::size_t rate) {
    return 1 / (2000.0 * static_cast<double>(rate));
}

/// One side's bytes, each with its first cell in its highest bit. `cell` is in seconds.
Track play(const Bytes& bytes, double cell, bool has_opcodes, const std::string& name);

struct Contents {
    bool has_opcodes;
    std::size_t rate;
    int heads;
    /// Each side's bytes, as play() takes them. Both sides of a cylinder have one length.
    std::vector<std::array<Bytes, 2>> cylinders{};
};

Contents parse(ByteView bytes, const std::string& file);

Bytes write(const Disk& disk, Losses& losses);
std::optional<Bytes> update(const Disk& disk, Losses& losses);

} // namespace wirewrap::media::hfe
