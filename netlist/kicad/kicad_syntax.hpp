// The S-expressions in which KiCad writes its files.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace wirewrap::netlist {

/// `(name word... (list...)...)`. KiCad gives no meaning to the order of words among lists.
struct Expression {
    std::string name;
    std::vector<std::string> words;
    std::vector<Expression> lists;
    std::size_t line = 0;

    /// The first list of that name; an empty one if there is none.
    const Expression& operator[](std::string_view list) const;
    /// The first word, or nothing.
    std::string word() const { return words.empty() ? "" : words.front(); }
};

/// `file` is for messages. Throws InputError.
Expression parse_expression(std::string_view text, const std::string& file);

std::string quote_word(std::string_view text);

} // namespace wirewrap::netlist
