// Teledisk's "advanced compression": LZSS with adaptive Huffman codes, after Okumura and Yoshizaki.
#pragma once

#include "support/mapped_file.hpp"

namespace wirewrap::media {

/// Appends to `out` until the input ends. False if `out` passed `limit` bytes first.
bool expand_lzhuf(ByteView packed, Bytes& out, std::size_t limit);

} // namespace wirewrap::media
