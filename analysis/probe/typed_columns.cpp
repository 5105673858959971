#include "analysis/probe/typed_columns.hpp"

#include "support/text.hpp"

#include <algorithm>

namespace wirewrap::analysis {
namespace {

using Role = Column::Role;
using Words = std::vector<std::string>;
using Vocabulary = std::initializer_list<std::string_view>;

Words words_of(const std::string& heading) {
    std::string text;
    for (const char c : plain_text(heading)) {
        if (c == '%')
            text += " % ";
        else
            text += std::string_view("()[]_-/.,:#").find(c) != std::string_view::npos ? ' ' : c;
    }
    Words words = split(text, ' ');
    std::erase(words, "");
    return words;
}

bool is_in(Vocabulary vocabulary, std::string_view word) {
    return std::ranges::count(vocabulary, word) != 0;
}

bool has_any(const Words& words, Vocabulary vocabulary) {
    return std::ranges::any_of(words, [&](const auto& word) { return is_in(vocabulary, word); });
}

bool has_only(const Words& words, Vocabulary vocabulary) {
    return !words.empty() &&
           std::ranges::all_of(words, [&](const auto& word) { return is_in(vocabulary, word); });
}

/// A heading with a word that is not known may be of anything: "Frequency error", "Duty limit".
Column column_of_readings(const Words& words) {
    Column column{words.empty() ? Role::unknown : Role::reading};
    std::set<Measure> named;
    for (const std::string& word : words) {
        const auto measure = measure_called(word);
        if (measure) named.insert(*measure);
        if (measure_in(word)) {
            if (!column.meaning.unit.empty()) return {Role::unknown};
            column.meaning.unit = word;
        } else if (!measure && !std::ranges::all_of(word, is_digit) &&
                   !is_in({"reading", "readings", "measured", "measurement", "value",  "level",
                           "state",   "logic",    "seen",     "observed",    "actual", "result",
                           "got",     "pin",      "signal",   "cycle",       "time",   "mean",
                           "average", "dc",       "in",       "of",          "or"},
                          word)) {
            column.role = Role::unknown;
        }
    }
    // "High pulse" is of high ones, and "High or low" of levels.
    if (named.size() > 1) named.erase(Measure::pulse);
    if (named.size() == 1) column.meaning.measure = *named.begin();
    const std::string& unit = column.meaning.unit;
    if (unit.empty()) return column;
    if (named.empty()) column.meaning.measure = *measure_in(unit);
    return suits(unit, column.meaning.measure) ? column : Column{Role::unknown};
}

Column column_headed(const Words& words) {
    if (has_any(words, {"expected", "expect", "simulated", "simulation", "sim", "should", "nominal",
                        "typical", "predicted", "healthy", "good", "spec", "target"}))
        return {Role::reference};
    if (has_only(words, {"part", "chip", "ic", "ref", "reference", "designator"}))
        return {Role::part};
    if (has_any(words, {"note", "notes", "comment", "comments", "remark", "remarks", "name",
                        "description", "function", "date"}) ||
        has_only(words, {"net", "signal"}))
        return {Role::remark};
    return column_of_readings(words);
}

} // namespace

std::vector<Column> read_headings(const std::vector<std::string>& cells) {
    std::vector<Words> headings(cells.size());
    std::ranges::transform(cells, headings.begin(), words_of);
    auto pin = std::ranges::find_if(headings, [](const Words& words) {
        return has_any(words, {"pin", "point"}) &&
               has_only(words,
                        {"pin", "point", "test", "no", "number", "ic", "chip", "ref", "or", "net"});
    });
    if (pin == headings.end()) {
        pin = std::ranges::find_if(headings, [](const Words& words) {
            return has_any(words, {"signal", "net"}) && has_only(words, {"signal", "net", "name"});
        });
    }
    if (pin == headings.end()) return {};

    std::vector<Column> columns;
    for (const Words& words : headings) {
        columns.push_back(&words == &*pin ? Column{Role::pin} : column_headed(words));
        columns.back().heading = trim(cells[columns.size() - 1]);
    }
    // Where only one column can hold the readings, it does, whatever it is called.
    const auto is_named_unknown = [](const Column& each) {
        return each.role == Role::unknown && !each.heading.empty();
    };
    const bool has_known = std::ranges::count(columns, Role::reading, &Column::role) != 0;
    if (!has_known && std::ranges::count_if(columns, is_named_unknown) == 1)
        std::ranges::find_if(columns, is_named_unknown)->role = Role::reading;
    // A spreadsheet gives every row as many cells as the longest has.
    for (auto last = columns.rbegin(); last->heading.empty(); ++last) last->role = Role::reading;
    return columns;
}

} // namespace wirewrap::analysis
