// Signs in a raw image's contents of the layout that it has. Any bytes may be given.
#pragma once

#include "support/mapped_file.hpp"

namespace wirewrap::media {

/// Whether a CP/M directory begins at this offset.
bool has_cpm_directory(ByteView bytes, std::size_t offset);
/// Whether it opens as a DOS disk of its size does.
bool has_fat(ByteView bytes);
bool has_polydos_directory(ByteView bytes);

/// Whether it could be the start of an 8-inch disk: it has a directory, or nothing from there on.
bool may_be_short_cpm_disk(ByteView bytes);

// Of 8-inch disks. Two sides of FM have the size of one side of MFM.
bool shows_two_sides_of_fm(ByteView bytes);
bool shows_micromation_mfm(ByteView bytes);

} // namespace wirewrap::media
