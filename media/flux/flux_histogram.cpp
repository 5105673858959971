// The scale of counts is logarithmic, since it is the few intervals between the peaks that misread.
#include "media/survey.hpp"

#include "support/markup.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace wirewrap::media {
namespace {

constexpr Time bin_width = 50ns;
constexpr int bins_per_us = 1us / bin_width;
constexpr int most_us = 20;

// The plot's corners, in pixels.
constexpr double left = 90, right = 880, top = 60, bottom = 340;

/// One more than the chart shows: the last takes all longer intervals.
std::vector<std::int64_t> count_intervals(const Disk& disk, std::optional<int> only) {
    std::vector<std::int64_t> bins(most_us * bins_per_us + 1);
    for (int cylinder = 0; cylinder < disk.cylinders(); ++cylinder)
        for (int head = 0; head < disk.heads() && only.value_or(cylinder) == cylinder; ++head) {
            const std::vector<Time> flux = disk.copy_of(Place::of(cylinder, head)).flux.transitions;
            for (std::size_t i = 1; i < flux.size(); ++i)
                ++bins[std::min<std::size_t>((flux[i] - flux[i - 1] + bin_width / 2) / bin_width,
                                             bins.size() - 1)];
        }
    return bins;
}

std::string label(double x, double y, std::string_view anchor, std::string_view text) {
    return fmt::format("<text x='{:.1f}' y='{:.1f}' text-anchor='{}'>{}</text>\n", x, y, anchor,
                       escape_markup(text));
}

std::string rule(double x1, double y1, double x2, double y2) {
    return fmt::format("<path d='M{:.1f} {:.1f}L{:.1f} {:.1f}' stroke='#ddd'/>\n", x1, y1, x2, y2);
}

} // namespace

std::string flux_histogram(const Disk& disk, const std::string& title,
                           std::optional<int> cylinder) {
    const std::vector<std::int64_t> bins = count_intervals(disk, cylinder);
    const std::int64_t total = std::accumulate(bins.begin(), bins.end(), std::int64_t{});
    // Far enough to leave out only a thousandth.
    int shown_us = most_us;
    const auto beyond = [&](int us) {
        return std::accumulate(bins.begin() + us * bins_per_us, bins.end(), std::int64_t{});
    };
    while (shown_us > 5 && 1000 * beyond(shown_us - 2) <= total) --shown_us;
    const int decades = 1 + std::log10(std::max<std::int64_t>(*std::ranges::max_element(bins), 1));
    const auto x_of = [&](double bin) {
        return left + (right - left) * bin / (shown_us * bins_per_us);
    };
    // A single interval still gets a bar.
    const auto y_of = [&](double decade) {
        return bottom - (bottom - top) * (decade + 0.5) / (decades + 0.5);
    };

    std::string svg = "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 900 390' "
                      "font-family='sans-serif' font-size='13'>\n"
                      "<rect width='900' height='390' fill='white'/>\n";
    svg += label(left, 22, "start",
                 cylinder ? fmt::format("{}, cylinder {}", title, *cylinder) : title);
    svg += label(left, 42, "start",
                 fmt::format("{} flux intervals in bins of 50 ns; {} are longer than shown", total,
                             beyond(shown_us)));
    for (int decade = 0; decade <= decades; ++decade)
        svg +=
            rule(left, y_of(decade), right, y_of(decade)) +
            label(left - 8, y_of(decade) + 4, "end", fmt::format("{:.0f}", std::pow(10, decade)));
    for (int us = 0; us <= shown_us; ++us)
        svg += rule(x_of(us * bins_per_us), top, x_of(us * bins_per_us), bottom) +
               label(x_of(us * bins_per_us), bottom + 18, "middle", std::to_string(us));
    svg += label((left + right) / 2, bottom + 40, "middle", "microseconds between transitions");
    for (int bin = 0; bin < shown_us * bins_per_us; ++bin) {
        if (bins[bin] == 0) continue;
        const double y = y_of(std::log10(bins[bin]));
        svg += fmt::format(
            "<rect x='{:.1f}' y='{:.1f}' width='{:.1f}' height='{:.1f}' fill='#2563a8'>"
            "<title>{:.2f} us: {}</title></rect>\n",
            x_of(bin - 0.5), y, x_of(1) - left, bottom - y, double(bin) / bins_per_us, bins[bin]);
    }
    return svg + "</svg>\n";
}

} // namespace wirewrap::media
