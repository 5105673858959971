#include "analysis/listing/ocr.hpp"

#include "support/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>

namespace wirewrap::listing {
namespace {

constexpr std::string_view look_alikes = "0C 0D 0Q 0U 06 08 1I 1L 1T 17 2Z 27 3J 38 4A 5S 56 6B 6G "
                                         "8B 8S BD BE BR CG DU EF FP HM HN IJ IT "
                                         "KX MN MW NW UV VY #* #$ $S ,.";

constexpr auto substitution_costs = [] {
    std::array<std::array<std::uint8_t, 128>, 128> costs{};
    for (int a = 0; a < 128; ++a) {
        for (int b = 0; b < 128; ++b) {
            costs[a][b] = a == b || a == wildcard || b == wildcard ? 0 : misread_cost;
        }
    }
    for (std::size_t at = 0; at < look_alikes.size(); at += 3) {
        costs[look_alikes[at]][look_alikes[at + 1]] = look_alike_cost;
        costs[look_alikes[at + 1]][look_alikes[at]] = look_alike_cost;
    }
    return costs;
}();

char latin_for(std::string_view character) {
    // Slashed zeros, Greek and Cyrillic, in two bytes each.
    constexpr std::string_view foreign = "ØøΑΔΒΕΖΗΙΚΜΝΟΡΤΥΧАВСЕНКМОРТХЗ";
    constexpr std::string_view latin = "00AABEZHIKMNOPTYXABCEHKMOPTX3";
    static_assert(foreign.size() == 2 * latin.size());
    if (character == "\u00A0") return ' ';
    if (character == "\u2018" || character == "\u2019") return '\'';
    const std::size_t at = character.size() == 2 ? foreign.find(character) : std::string_view::npos;
    return at == std::string_view::npos ? '?' : latin[at / 2];
}

} // namespace

std::string to_ascii(std::string_view line) {
    std::string text;
    for (std::size_t at = 0; at < line.size();) {
        const std::size_t start = at++;
        const auto byte = static_cast<std::uint8_t>(line[start]);
        if (byte >= 0x80) {
            while (at < line.size() && (line[at] & 0xC0) == 0x80) ++at;
            text += latin_for(line.substr(start, at - start));
        } else if (byte == '|' || byte == '\t') {
            text += '\t';
        } else if (byte != '\\') {
            text += byte < ' ' ? ' ' : line[start];
        }
    }
    return text;
}

std::string fold(std::string_view text) {
    std::string folded = upper(text);
    std::ranges::replace(folded, 'O', '0');
    return folded;
}

int distance(std::string_view a, std::string_view b) {
    a = a.substr(0, longest_word);
    b = b.substr(0, longest_word);
    std::array<int, longest_word + 1> costs{};
    for (std::size_t j = 0; j <= b.size(); ++j) costs[j] = misread_cost * j;
    for (const char c : a) {
        int diagonal = costs[0];
        costs[0] += misread_cost;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            const int substituted = diagonal + substitution_costs[c & 0x7F][b[j - 1] & 0x7F];
            diagonal = costs[j];
            costs[j] = std::min(substituted, std::min(costs[j], costs[j - 1]) + misread_cost);
        }
    }
    return costs[b.size()];
}

std::vector<Spelling> spellings(std::string_view word) {
    std::vector<Spelling> all{{std::string(word), 0}};
    for (std::size_t i = 0; i < word.size(); ++i) {
        for (char other = '!'; other <= 'Z'; ++other) {
            if (substitution_costs[word[i] & 0x7F][other] != look_alike_cost) continue;
            all.push_back({std::string(word), look_alike_cost});
            all.back().text[i] = other;
        }
    }
    return all;
}

std::optional<std::uint32_t> number_in_base(std::string_view digits, int base) {
    std::uint32_t value = 0;
    const char* const begin = digits.data();
    const char* const end = begin + digits.size();
    const auto [stop, error] = std::from_chars(begin, end, value, base);
    return error == std::errc{} && stop == end ? std::optional(value) : std::nullopt;
}

bool is_hex(std::string_view text) {
    return !text.empty() && text.find_first_not_of("0123456789ABCDEF") == std::string_view::npos;
}

} // namespace wirewrap::listing
