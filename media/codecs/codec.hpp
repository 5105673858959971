// What each encoding with IDs, marks and gaps supplies. The table of them is in track_coding.cpp.
#pragma once

#include "media/codecs/sectors.hpp"
#include "media/flux/cells.hpp"

#include <string_view>

namespace wirewrap::media {

struct Codec {
    Encoding encoding;
    std::string_view name;
    Modulation modulation;
    std::uint8_t gap_byte;
    std::size_t gap3; ///< Bytes between sectors, when the track has room.

    /// From the index to the first sector.
    void (*write_start)(CellWriter&);
    /// The ID field and gap 2.
    void (*write_id)(CellWriter&, const Sector&);
    void (*write_data)(CellWriter&, const Sector&);

    /// Every sector whose ID passes its check. `head` is for IDs that do not record one.
    std::vector<Sector> (*read)(const CellRing&, std::uint8_t head);
};

extern const Codec ibm_fm_codec;
extern const Codec ibm_mfm_codec;
extern const Codec micromation_mfm_codec;

} // namespace wirewrap::media
