// Bytes to and from FM and MFM cells.
#include "media/flux/cells.hpp"

#include "media/codecs/crc.hpp"

namespace wirewrap::media {

void CellWriter::gap(std::size_t count) {
    while (count-- > 0) byte(gap_byte_);
}

void CellWriter::sync(std::size_t count) {
    while (count-- > 0) byte(0);
    crc_ = crc16({});
}

void CellWriter::mark(std::uint8_t data, std::uint8_t clock) {
    words_.push_back(interleave(data, clock));
    crc_ = crc16({&data, 1}, crc_);
}

void CellWriter::byte(std::uint8_t data) {
    // MFM has a clock only between two zero bits.
    const unsigned previous_bit = words_.empty() ? 0 : words_.back() & 1;
    mark(data, modulation_ == Modulation::fm ? 0xFF : ~(data | data >> 1 | previous_bit << 7));
}

void CellWriter::bytes(std::span<const std::uint8_t> data) {
    for (const std::uint8_t each : data) byte(each);
}

void CellWriter::crc(bool bad) {
    const std::uint16_t check = bad ? ~crc_ : crc_;
    byte(check >> 8);
    byte(check & 0xFF);
}

void CellWriter::blank_from(std::size_t size) {
    const std::size_t count = words_.size() - size;
    words_.resize(size);
    gap(count);
}

std::vector<std::size_t> CellRing::find_marks(std::uint16_t mark, std::uint16_t mask) const {
    constexpr std::size_t window = 2 * cells_per_byte;
    const std::uint32_t wanted = std::uint32_t{interleave(0x00, 0xFF)} << 16 | (mark & mask);
    const std::uint32_t compared = 0xFFFF0000 | mask;
    const std::size_t size = cells_.size();
    if (size < window) return {};

    std::vector<std::size_t> positions;
    std::uint32_t seen = 0;
    for (std::size_t i = size - cells_per_byte; i < size + cells_per_byte; ++i)
        seen = seen << 1 | cells_[i % size];
    for (std::size_t at = 0, next = cells_per_byte; at < size; ++at) {
        if ((seen & compared) == wanted) positions.push_back(at);
        seen = seen << 1 | cells_[next];
        if (++next == size) next = 0;
    }
    return positions;
}

Bytes CellRing::read(std::size_t position, std::size_t count) const {
    Bytes bytes(count);
    for (std::uint8_t& byte : bytes)
        for (int bit = 0; bit < 8; ++bit, position += 2)
            byte = byte << 1 | cells_[(position + 1) % cells_.size()];
    return bytes;
}

} // namespace wirewrap::media
