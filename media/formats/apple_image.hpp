// The Apple II's images that have no header, which a 2MG file wraps.
#pragma once

#include "media/formats/disk_format.hpp"

namespace wirewrap::media::apple {

inline constexpr int usual_tracks = 35;
inline constexpr int most_tracks = 40;

enum class Order { dos, prodos, thirteen };

/// `volume` is for the address fields, since the image has none.
Disk read_sectors(Order order, std::uint8_t volume, ByteView bytes, const std::string& file,
                  Warnings& warnings);
Bytes write_sectors(Order order, std::uint8_t volume, const Disk& disk, Losses& losses);

Disk read_nib(ByteView bytes, const std::string& file);

} // namespace wirewrap::media::apple
