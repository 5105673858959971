// The CPC's DSK and Extended DSK images: a block about the disk, and then for each track a block
// that lists its sectors as a uPD765 reported them, followed by their data.
#pragma once

#include "media/formats/archived_disk.hpp"

namespace wirewrap::media::edsk {

inline constexpr std::string_view extended_signature = "EXTENDED";
inline constexpr std::string_view standard_signature = "MV - CPC";
inline constexpr std::string_view track_signature = "Track-Info";
inline constexpr std::size_t block_size = 256;
inline constexpr std::size_t geometry_offset = 0x30;
inline constexpr std::size_t number_offset = 0x10;
inline constexpr std::size_t rate_offset = 0x12; ///< In a track's block.
inline constexpr std::size_t entry_size = 8;

// Zero is "unknown" in both.
inline constexpr int low_density = 1;
inline constexpr int high_density = 2;
inline constexpr int fm_mode = 1;
inline constexpr int mfm_mode = 2;

// The uPD765's status registers 1 and 2, as one number.
inline constexpr std::size_t no_mark = 0x0001;
inline constexpr std::size_t crc_error = 0x0020;
inline constexpr std::size_t no_data_mark = 0x0100;
inline constexpr std::size_t data_crc_error = 0x2000;
inline constexpr std::size_t deleted_mark = 0x4000;

Bytes write(const Disk& disk, Losses& losses);
/// `archive` has read the disk's origin.
std::optional<Bytes> update(const Disk& disk, const ArchivedDisk& archive, Losses& losses);

} // namespace wirewrap::media::edsk
