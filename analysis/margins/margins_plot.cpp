// Searches and shmoos as one SVG picture.
#include "analysis/margins/margins.hpp"
#include "support/markup.hpp"

#include <algorithm>

namespace wirewrap::analysis {
namespace {

constexpr double width = 760;
constexpr double left = 90;
constexpr double right = width - 40;
constexpr double bar_height = 20;
constexpr double cell_height = 22;

/// In the order of Grade. They differ in lightness too, for print and for colour-blind readers.
constexpr std::array colours{"#e3e3e3", "#e69f00", "#0b6a8f"};
constexpr std::array meanings{"fails", "works, but violates a data sheet", "works"};
constexpr const char* crash_colour = "#222";

class Plot {
public:
    void add(const Finding& finding) {
        label(20, y_ + 14, finding.study->title(), "start", "bold");
        y_ += 24;
        if (finding.study->axes().size() == 2) {
            add_shmoo(finding);
        } else {
            add_bar(finding);
        }
    }

    std::string finish() {
        double x = left;
        for (int grade = 2; grade >= 0; --grade) {
            box(x, y_, 14, 14, colours.at(grade));
            label(x + 20, y_ + 12, meanings.at(grade), "start");
            x += 50 + 6.5 * static_cast<double>(std::string_view(meanings.at(grade)).size());
        }
        return fmt::format(
            R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
            R"(font-family="sans-serif" font-size="12">)"
            "\n"
            R"(<rect width="{0}" height="{1}" fill="white"/>)"
            "\n{2}</svg>\n",
            width, y_ + 28, body_);
    }

private:
    static const char* colour(const Outcome& outcome) {
        return outcome.crashed() ? crash_colour : colours.at(static_cast<int>(outcome.grade()));
    }

    void box(double x, double y, double across, double down, const char* fill) {
        body_ +=
            fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="{}"/>)"
                        "\n",
                        x, y, across, down, fill);
    }

    void label(double x, double y, std::string_view text, const char* anchor = "middle",
               const char* weight = "normal") {
        body_ +=
            fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}" font-weight="{}">{}</text>)"
                        "\n",
                        x, y, anchor, weight, escape_markup(text));
    }

    /// Each point colours the bar as far as halfway to its neighbours. A tick shows each run.
    void add_bar(const Finding& finding) {
        const Axis& axis = finding.study->axes().front();
        const auto x_of = [&](double value) {
            return std::lerp(left, right,
                             (value - axis.range().low) / (axis.range().high - axis.range().low));
        };
        const std::vector<Point>& points = finding.points;
        y_ += 12;
        for (std::size_t index = 0; index < points.size(); ++index) {
            const double x = x_of(points[index].values[0]);
            const double from = index == 0 ? left : (x_of(points[index - 1].values[0]) + x) / 2;
            box(from, y_, right - from, bar_height, colour(points[index].outcome));
            box(x - 0.5, y_ + bar_height, 1, 4, "#666");
        }
        if (const auto nominal = axis.nominal(); nominal && axis.range().contains(*nominal)) {
            box(x_of(*nominal) - 1, y_ - 3, 2, bar_height + 3, "black");
            label(x_of(*nominal), y_ - 6, "nominal " + axis.format(*nominal));
        }

        // Edges are labelled first, and then the ends where there is room.
        std::vector<double> values;
        for (const Edge& edge : finding.study->edges(points)) values.push_back(edge.inside);
        values.insert(values.end(), {axis.range().low, axis.range().high});
        std::vector<double> taken;
        for (const double value : values) {
            const auto crowds = [&](double x) { return std::abs(x - x_of(value)) < 62; };
            if (std::ranges::any_of(taken, crowds)) continue;
            label(taken.emplace_back(x_of(value)), y_ + bar_height + 17, axis.format(value));
        }
        label((left + right) / 2, y_ + bar_height + 33, axis.name());
        y_ += bar_height + 48;
    }

    void add_shmoo(const Finding& finding) {
        const std::vector<Axis>& axes = finding.study->axes();
        const std::vector<Point>& points = finding.points;
        const std::size_t rows = std::ranges::count_if(points, [&](const Point& point) {
            return point.values[0] == points.front().values[0];
        });
        const std::size_t columns = points.size() / rows;
        const double cell_width = (right - left) / static_cast<double>(columns);
        label(20, y_ + 6, axes[1].name(), "start");
        const double bottom = y_ + 12 + static_cast<double>(rows) * cell_height;
        for (std::size_t index = 0; index < points.size(); ++index) {
            const std::size_t column = index / rows;
            const std::size_t row = index % rows;
            const double x = left + static_cast<double>(column) * cell_width;
            const double y = bottom - static_cast<double>(row + 1) * cell_height;
            box(x, y, cell_width - 1, cell_height - 1, colour(points[index].outcome));
            if (column == 0)
                label(left - 6, y + 15, axes[1].format(points[index].values[1]), "end");
            if (row == 0 && column % (1 + (columns - 1) / 9) == 0) {
                label(x + cell_width / 2, bottom + 14, axes[0].format(points[index].values[0]));
            }
        }
        label((left + right) / 2, bottom + 30, axes[0].name());
        y_ = bottom + 46;
    }

    std::string body_;
    double y_ = 10;
};

} // namespace

std::string to_svg(const std::vector<Finding>& findings) {
    Plot plot;
    for (const Finding& finding : findings) {
        if (!finding.study->axes().empty()) plot.add(finding);
    }
    return plot.finish();
}

} // namespace wirewrap::analysis
