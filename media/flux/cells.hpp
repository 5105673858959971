// Bytes to and from FM and MFM cells. A bit takes two cells, clock then data, and a cell that holds
// 1 is a flux transition.
#pragma once

#include "support/files.hpp"

#include <cstdint>
#include <span>
#include <vector>

namespace wirewrap::media {

enum class Modulation { fm, mfm };

inline constexpr std::size_t cells_per_byte = 16;

/// The cells of one byte, the first in the highest bit.
constexpr std::uint16_t interleave(std::uint8_t data, std::uint8_t clock) {
    const auto spread = [](unsigned bits) {
        bits = (bits | bits << 4) & 0x0F0F;
        bits = (bits | bits << 2) & 0x3333;
        return (bits | bits << 1) & 0x5555;
    };
    return static_cast<std::uint16_t>(spread(clock) << 1 | spread(data));
}

/// Lays out a track, byte after byte.
class CellWriter {
public:
    CellWriter(Modulation modulation, std::uint8_t gap_byte)
        : modulation_(modulation), gap_byte_(gap_byte) {}

    void gap(std::size_t count);

    /// The zeros that open a field. Its CRC covers all that follows them.
    void sync(std::size_t count);

    /// A byte with some of its clock cells left out, which no data can imitate.
    void mark(std::uint8_t data, std::uint8_t clock);

    void byte(std::uint8_t data);
    void bytes(std::span<const std::uint8_t> data);

    /// Closes a field with its CRC or, if `bad`, with a wrong one.
    void crc(bool bad = false);

    /// Turns everything after the first `size` bytes into gap.
    void blank_from(std::size_t size);

    /// One word of cells for each byte so far.
    const std::vector<std::uint16_t>& words() const { return words_; }

private:
    Modulation modulation_;
    std::uint8_t gap_byte_;
    std::uint16_t crc_ = 0;
    std::vector<std::uint16_t> words_;
};

/// The cells of one revolution. Positions count cells and carry on round, past the index.
class CellRing {
public:
    explicit CellRing(std::vector<std::uint8_t> cells) : cells_(std::move(cells)) {}

    /// Each position, in rising order, where a zero byte is followed by a mark with these cells.
    /// Only the cells set in `mask` are compared.
    std::vector<std::size_t> find_marks(std::uint16_t mark, std::uint16_t mask = 0xFFFF) const;

    Bytes read(std::size_t position, std::size_t count) const;

    /// The position that many bytes earlier.
    std::size_t before(std::size_t position, std::size_t bytes) const {
        return position + cells_.size() - bytes * cells_per_byte % cells_.size();
    }

    /// Whole bytes from one position forward to another.
    std::size_t bytes_between(std::size_t from, std::size_t to) const {
        return (to + cells_.size() - from) % cells_.size() / cells_per_byte;
    }

private:
    std::vector<std::uint8_t> cells_;
};

} // namespace wirewrap::media
