// gzip, through zlib.
#pragma once

#include "support/mapped_file.hpp"

#include <string>

namespace wirewrap::media {

bool is_gzip(ByteView bytes);
bool has_gzip_name(const std::filesystem::path& file);
/// "disk.dsk" for "disk.dsk.gz", and any other name as it is.
std::filesystem::path unpacked_name(const std::filesystem::path& file);

/// It stops once it has more than `limit` bytes. `file` is for messages.
Bytes gunzip(ByteView packed, std::uintmax_t limit, const std::string& file);
Bytes gzip(ByteView bytes);

} // namespace wirewrap::media
