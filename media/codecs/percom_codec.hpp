// The Percom LFD-400's records: FM, lowest bit first, one after each of ten sector holes.
#pragma once

#include "media/codecs/sectors.hpp"
#include "media/flux/cells.hpp"
#include "media/flux/flux.hpp"

namespace wirewrap::media::percom {

inline constexpr int sectors_per_track = 10;
inline constexpr int data_rate = 125'000;
inline constexpr std::uint8_t size_code = 1;

/// From a sector hole to midway between the end of one whole record and the start of the next.
inline constexpr Time middle_of_gap = 13200us;

/// The header after its track and sector: two links, the count, the address and the file type.
inline constexpr std::size_t header_size = 8;
/// The check word and the postamble.
inline constexpr std::size_t trailer_size = 4;

Bytes header_of(const Sector& sector);
Bytes trailer_of(const Sector& sector);
/// How many bytes of data follow this header.
std::size_t data_size(std::span<const std::uint8_t> header);
Sector make_sector(std::uint8_t track, std::uint8_t number, std::span<const std::uint8_t> header,
                   std::span<const std::uint8_t> data, std::span<const std::uint8_t> trailer);

/// What the sector's check word should be. The manual calls it a CRC, but it is a rotating sum.
std::uint16_t check_word(const Sector& sector);

bool fits(const SectorTrack& track, Time revolution);
/// A sector that the track lacks is left without flux.
FluxTrack encode(const SectorTrack& track, Time revolution);
/// Every record, wherever it lies in relation to the holes.
std::vector<Sector> read(const CellRing& cells, std::uint8_t head);

} // namespace wirewrap::media::percom
