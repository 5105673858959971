// Rows of the timing table for a family that comes in speed grades, written as its data sheet has
// them: a line for each figure and a column for each grade.
#pragma once

#include "chips/timing_table.hpp"

#include <algorithm>

namespace wirewrap::chips {

template <std::size_t Grades>
struct GradedFigure {
    std::string_view name;
    std::array<double, Grades> nanoseconds;
    double min = 0; ///< of a delay, at every grade
};

/// One row for each figure of each type; `row` makes it from the figure and the grade's index.
template <std::size_t Grades, std::size_t Count, typename MakeRow>
constexpr auto graded_rows(const std::array<GradedFigure<Grades>, Count>& figures, MakeRow row) {
    std::array<decltype(row(figures[0], 0)), Grades * Count> rows{};
    for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = row(figures[i % Count], i / Count);
    return rows;
}

template <typename Row, std::size_t... Sizes>
constexpr auto joined(const std::array<Row, Sizes>&... parts) {
    std::array<Row, (Sizes + ...)> rows{};
    auto* next = rows.data();
    ((next = std::copy(parts.begin(), parts.end(), next)), ...);
    return rows;
}

} // namespace wirewrap::chips
