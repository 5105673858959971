// Recovers a program from the OCR text of its assembly listing.
#pragma once

#include "analysis/listing/instruction_set.hpp"
#include "media/rom/rom_file.hpp"

namespace wirewrap::listing {

using Image = std::map<std::uint16_t, std::uint8_t>;
using KnownSymbols = std::map<std::string, std::uint16_t>;

/// A line whose bytes are missing, or are not borne out by all of its columns.
struct Doubt {
    std::size_t line;
    std::uint16_t address;
    std::string cause;
};

struct Program {
    std::size_t line = 0; ///< of its first byte
    Image image;
    std::vector<Doubt> doubts; ///< in order of line
};

/// Each program in UTF-8 text, which may have prose around them. `symbols` are trusted above the
/// listing's own.
std::vector<Program> read_listing(std::string_view text, const InstructionSet& cpu,
                                  const KnownSymbols& symbols = {});

/// A program that overlaps an earlier one is left out, with a doubt to say so.
Program merge(const std::vector<Program>& programs);

std::vector<media::Segment> segments_of(const Image& image);

} // namespace wirewrap::listing
