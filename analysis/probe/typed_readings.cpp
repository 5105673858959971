// Readings in a CSV file, as people type them and as spreadsheets save them.
#include "analysis/probe/csv_rows.hpp"
#include "analysis/probe/typed_columns.hpp"
#include "support/brief_list.hpp"
#include "support/text.hpp"

#include <algorithm>

namespace wirewrap::analysis {
namespace {

using Role = Column::Role;

/// True for "A3.9" and "A3 pin 9".
bool begins_with_pin(std::string_view cell) {
    const std::string text = plain_text(cell);
    const std::string_view word = std::string_view(text).substr(0, text.find(' '));
    const std::string_view part = word.substr(0, word.find('.'));
    const bool is_part = std::ranges::any_of(part, is_digit) &&
                         std::ranges::any_of(part, [](char c) { return c >= 'a' && c <= 'z'; });
    return is_part &&
           (part.size() + 1 < word.size() || text.substr(word.size()).starts_with(" pin"));
}

/// Where a # begins a comment, and not a spreadsheet's #N/A, #VALUE! or ####.
std::size_t comment_in(std::string_view cell) {
    const std::string_view text = trim(cell);
    const bool is_spreadsheet_error =
        text.starts_with('#') && text.find(' ') == std::string_view::npos &&
        (text == "#N/A" || text.ends_with('!') || text.ends_with('?') || text.starts_with("###"));
    if (is_spreadsheet_error) return std::string_view::npos;
    return text.starts_with('#') ? 0 : cell.find(" #");
}

class Table {
public:
    Table(const std::string& text, const std::string& name)
        : name_(name), separator_(separator_of(text)), rows_(split_rows(text, separator_, name)) {}

    ReadingsFile read() {
        style_.separator = separator_;
        each_row([&](const CsvRow& row) {
            for (std::size_t index = 0; index < row.cells.size(); ++index) {
                const std::string_view cell = row.cells[index];
                if (column(index).role == Role::reading)
                    style_.learn_from(cell.substr(0, comment_in(cell)));
            }
        });
        each_row([&](const CsvRow& row) { add_row(row); });
        if (file_.readings.empty() && !unknown_.empty()) {
            throw InputError("{}: the readings could be in any of {}; name their column Reading",
                             name_, brief_list({unknown_.begin(), unknown_.end()}));
        }
        for (const std::string& heading : unknown_)
            file_.not_examined.add("the column " + heading, "its heading names no kind of reading");
        return std::move(file_);
    }

private:
    std::string place_of(const CsvRow& row) const { return fmt::format("{}:{}", name_, row.line); }

    /// The row's columns if it is a row of headings, or else empty. A second such row must have its
    /// pin heading in the same column as the first.
    std::vector<Column> headings_in(const CsvRow& row) const {
        return at_place(place_of(row), [&] {
            const std::size_t pin = index_of(Role::pin).value_or(0);
            if (pin < row.cells.size() && begins_with_pin(row.cells[pin]))
                return std::vector<Column>();
            if (has_headings_ &&
                (pin >= row.cells.size() || read_headings({row.cells[pin]}).empty()))
                return std::vector<Column>();
            return read_headings(row.cells);
        });
    }

    /// Visits the rows that are neither headings nor a title above them, with their columns set.
    template <typename Visit>
    void each_row(Visit visit) {
        columns_ = {{Role::pin}};
        has_headings_ = false;
        const auto first_headings = std::ranges::find_if(
            rows_, [&](const CsvRow& row) { return !headings_in(row).empty(); });
        for (const CsvRow& row : rows_) {
            if (std::vector<Column> headed = headings_in(row); !headed.empty()) {
                columns_ = std::move(headed);
                has_headings_ = true;
            } else if (has_headings_ || first_headings == rows_.end() || !is_title(row)) {
                visit(row);
            }
        }
    }

    bool is_title(const CsvRow& row) const {
        if (begins_with_pin(row.cells[0])) return false;
        NotedReading noted;
        for (const std::string& cell : std::span(row.cells).subspan(1)) {
            try {
                read_cell(noted, std::string_view(cell).substr(0, comment_in(cell)), {}, {});
            } catch (const InputError&) {
                break;
            }
        }
        // A year would pass for a signature.
        return noted.is_blank() || noted.may_lack_unit;
    }

    const Column& column(std::size_t index) const {
        static const Column unheaded;
        return index < columns_.size() ? columns_[index] : unheaded;
    }

    std::optional<std::size_t> index_of(Role role) const {
        const auto found = std::ranges::find(columns_, role, &Column::role);
        return found == columns_.end() ? std::nullopt : std::optional(found - columns_.begin());
    }

    std::string signal_of(const CsvRow& row) const {
        const auto cell = [&](Role role) {
            const std::size_t index = index_of(role).value_or(row.cells.size());
            return std::string(index < row.cells.size() ? trim(row.cells[index]) : "");
        };
        std::string pin = cell(Role::pin);
        const std::string part = cell(Role::part);
        if (part.empty() || pin.empty() || pin.find('.') != std::string::npos) return pin;
        return part + "." + pin;
    }

    /// Unquoted, 2,041 and 0,1 V become two cells, of which each may pass for a reading.
    void refuse_split_number(const CsvRow& row, std::size_t index) const {
        if (separator_ != ',' || index + 1 == row.cells.size()) return;
        const std::string& left = row.cells[index];
        const std::string& right = row.cells[index + 1];
        const std::string_view digits =
            std::string_view(left).substr(left.find_last_of(" ~=:") + 1);
        const auto number = TypedNumber::take(right);
        if (digits.empty() || !std::ranges::all_of(digits, is_digit) || !is_digit(right[0]) ||
            !number)
            return;
        const Column& next = column(index + 1);
        const std::string unit = plain_text(number->unit);
        const bool may_be_signature = unit.empty() && number->digits.size() == 4;
        if ((!unit.empty() && !measure_in(unit)) || may_be_signature ||
            number->digits.find('.') < 3 || next.meaning.measure == Measure::signature)
            return;
        const bool has_own_column = row.cells.size() <= columns_.size() && !next.heading.empty() &&
                                    next.role != Role::remark;
        if (has_own_column && !(right[0] == '0' && is_digit(right[1]))) return;
        throw InputError("the comma in '{},{}' is ambiguous; write one number without it, or put a "
                         "space after it if they are two",
                         escape(trim(left)), escape(trim(right)));
    }

    void read_cells(NotedReading& noted, const CsvRow& row) {
        for (std::size_t index = 0; index < row.cells.size(); ++index) {
            const Column& headed = column(index);
            const std::string_view cell = row.cells[index];
            const std::size_t comment = comment_in(cell);
            if (headed.role == Role::unknown && !trim(cell).empty()) {
                unknown_.insert(headed.heading.empty() ? std::to_string(index + 1)
                                                       : "'" + escape(headed.heading) + "'");
            }
            try {
                if (headed.role == Role::reading) {
                    if (comment == std::string_view::npos) refuse_split_number(row, index);
                    read_cell(noted, cell.substr(0, comment), headed.meaning, style_);
                }
            } catch (const InputError& error) {
                throw InputError("{} (column {})", error.what(), index + 1);
            }
            // A comment takes the rest of its line, but not a cell that has a heading.
            if (comment != std::string_view::npos && column(index + 1).heading.empty()) break;
        }
    }

    void add_row(const CsvRow& row) {
        NotedReading noted{signal_of(row), place_of(row), {}};
        at_place(noted.place, [&] {
            const bool is_bare_pin = has_headings_ && begins_with_pin(noted.signal) &&
                                     noted.signal.find_first_of(" \t;,:=") == std::string::npos;
            if (row.cells.size() < 2 && !is_bare_pin) {
                throw InputError("write a pin and then its reading, as in 2A.15, 1.0 MHz; or begin "
                                 "a remark with #");
            }
            read_cells(noted, row);
            settle_level(noted.reading);
            noted.may_lack_unit &= !noted.reading.frequency;
            if (noted.signal.empty() && !noted.is_blank())
                throw InputError("the reading has no pin");
        });
        file_.shows_floating |= noted.reading.level == Activity::floating;
        // A list of pins may be filled in bit by bit, and a spreadsheet pads a title with commas.
        if (!noted.is_blank())
            file_.readings.push_back(noted);
        else if (begins_with_pin(noted.signal) || (has_headings_ && !noted.signal.empty()))
            file_.not_examined.add(escape(noted.signal), "no reading");
    }

    const std::string& name_;
    const char separator_;
    const std::vector<CsvRow> rows_;
    std::vector<Column> columns_;
    bool has_headings_ = false;
    NumberStyle style_;
    std::set<std::string> unknown_; ///< columns that are not read, and not empty
    ReadingsFile file_;
};

} // namespace

ReadingsFile parse_typed_readings(const std::string& text, const std::string& name) {
    return Table(text, name).read();
}

} // namespace wirewrap::analysis
