// A CSV file's rows and cells, whichever separator it has.
#pragma once

#include <string>
#include <vector>

namespace wirewrap::analysis {

struct CsvRow {
    std::size_t line;
    std::vector<std::string> cells; ///< without quotes, but with their spaces
};

/// A comma, a semicolon or a tab: whichever comes first on most lines.
char separator_of(const std::string& text);

/// Quotes are as in RFC 4180. Blank rows and those that begin with # are left out. `name` is for
/// messages.
std::vector<CsvRow> split_rows(const std::string& text, char separator, const std::string& name);

} // namespace wirewrap::analysis
