// How OCR misreads print. Every cost in this folder is in the units of `distance`.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace wirewrap::listing {

inline constexpr int look_alike_cost = 1; ///< 8 for B
inline constexpr int misread_cost = 3;    ///< any other character, or one more or fewer

/// No word of a listing is longer, and comparisons look no further.
inline constexpr std::size_t longest_word = 32;

/// Matches any character at no cost.
inline constexpr char wildcard = '\1';

/// A line of UTF-8 as ASCII. Foreign letters become the Latin ones that they look like, or `?`, and
/// Markdown's escapes and table rules go.
std::string to_ascii(std::string_view line);

/// In upper case and with 0 for O, which OCR cannot tell apart. All that is compared is folded.
std::string fold(std::string_view text);

/// The cost of the cheapest misreading that turns one text into the other.
int distance(std::string_view a, std::string_view b);

struct Spelling {
    std::string text;
    int cost;
};

/// The word itself, and then each that differs from it by one look-alike.
std::vector<Spelling> spellings(std::string_view word);

/// Nothing unless all of it is digits, and fits.
std::optional<std::uint32_t> number_in_base(std::string_view digits, int base);

bool is_hex(std::string_view text);

} // namespace wirewrap::listing
