// The timing table's rows for the 6821.
#include "chips/data/graded.hpp"

namespace wirewrap::chips {
namespace {

using Figure = GradedFigure<3>;

constexpr std::array<std::string_view, 3> types{"6821", "68A21", "68B21"};

constexpr std::string_view chipdb = "msarnoff.org/chipdb/6821";

// clang-format off
constexpr auto paths = std::to_array<Figure>({
    {"E>D",        {290,  180,  150}},
    {"E>D off",    {50,   50,   50}, 20},
    {"E>P",        {1000, 670,  500}},
    {"E>C2",       {1000, 670,  500}},
    {"C1>C2",      {2000, 1350, 1000}},
    {"C>IRQ_n",    {1000, 1000, 1000}},
    {"E>IRQ_n",    {1600, 1100, 850}},
});

constexpr auto widths = std::to_array<Figure>({
    {"E low",      {430,  280,  210}},
    {"E high",     {450,  280,  220}},
    {"E period",   {1000, 666,  500}},
    {"RESET low",  {1000, 1000, 1000}},
});

constexpr auto inputs = std::to_array<Figure>({
    {"setup address", {80,  60,  40}},
    {"hold address",  {10,  10,  10}},
    {"setup D",       {165, 80,  60}},
    {"hold D",        {10,  10,  10}},
    {"setup P",       {200, 135, 100}},
    {"C pulse",       {500, 500, 500}},
});
// clang-format on

constexpr auto delays = graded_rows(paths, [](const Figure& figure, std::size_t grade) {
    const Spread spread{0, figure.nanoseconds[grade], figure.min};
    return DelayRow{types[grade], figure.name, spread, spread, recalled};
});

constexpr auto limits_from(const auto& figures, std::string_view source) {
    return graded_rows(figures, [=](const Figure& figure, std::size_t grade) {
        return LimitRow{types[grade], figure.name, figure.nanoseconds[grade], source};
    });
}

constexpr auto limits = joined(limits_from(widths, chipdb), limits_from(inputs, recalled));

} // namespace

const Figures pia_figures{delays, limits};

} // namespace wirewrap::chips
