// How the Apple II turns a sector's 256 bytes into bytes that a disk can hold.
#pragma once

#include "media/codecs/sectors.hpp"
#include "support/mapped_file.hpp"

namespace wirewrap::media::gcr {

struct GroupCode {
    std::uint8_t address_mark; ///< The last byte of an address field's prologue.
    std::size_t value_count;   ///< In a data field, before its check.
    ByteView byte_of_value;    ///< In rising order, up to FF.
    Bytes (*split)(ByteView data);
    Bytes (*join)(ByteView values);
};

/// 6-and-2 for 16 sectors, and 5-and-3 for 13.
const GroupCode& group_code(Encoding encoding);

} // namespace wirewrap::media::gcr
