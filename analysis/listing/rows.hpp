// The rows of a listing, as words.
#pragma once

#include "analysis/listing/instruction_set.hpp"

namespace wirewrap::listing {

struct Word {
    std::string text; ///< folded
    std::size_t end;  ///< in the row's text
};

struct Row {
    std::size_t line;
    std::string text; ///< ASCII, without its comment
    std::vector<Word> words;
};

/// The rows that are not comments, program by program: NAM begins one, and END ends it. Where OCR
/// has run several rows into one line of a table, they are taken apart.
std::vector<std::vector<Row>> find_rows(std::string_view text, const InstructionSet& cpu);

} // namespace wirewrap::listing
