// The timing table's rows for the 4164 and 41256. Makers differ by 5 to 10 ns, and some 4164s take
// up to 35 ns longer from CAS.
#include "chips/data/graded.hpp"

namespace wirewrap::chips {
namespace {

using Types = std::array<std::string_view, 3>;
using Figure = GradedFigure<3>;

constexpr Types small{"4164-12", "4164-15", "4164-20"};
constexpr Types large{"41256-12", "41256-15", "41256-20"};

constexpr std::string_view nte = "NTE21256 data sheet";

// clang-format off
constexpr auto access = std::to_array<Figure>({
    {"tRAC",      {120, 150, 200}},
    {"tCAC",      {60,  75,  100}},
    {"tOFF",      {30,  40,  50}},
});

constexpr auto strobes = std::to_array<Figure>({
    {"tRC",       {230, 260, 330}},
    {"tRP",       {90,  100, 120}},
    {"tRAS",      {120, 150, 200}},
    {"tCAS",      {60,  75,  100}},
    {"tRCD",      {25,  30,  30}},
    {"tRSH",      {60,  75,  100}},
    {"tCSH",      {120, 150, 200}},
    {"tRAH",      {15,  20,  25}},
    {"tCAH",      {25,  30,  45}},
    {"longest tRAS allowed", {10e3, 10e3, 10e3}},
});

constexpr auto other_cycles = std::to_array<Figure>({
    {"tWP,tWCH",  {35,  45,  55}},
    {"tRWL,tCWL", {40,  45,  55}},
    {"tDH",       {35,  45,  55}},
    {"tCP",       {50,  60,  80}},
    {"tCSR",      {10,  10,  10}},
    {"tCHR",      {30,  30,  30}},
});

constexpr auto refresh = std::to_array<LimitRow>({
    {small[0], "tREF allowed", 2e6, recalled},
    {small[1], "tREF allowed", 2e6, "NTE6664 data sheet"},
    {small[2], "tREF allowed", 2e6, recalled},
    {large[0], "tREF allowed", 4e6, recalled},
    {large[1], "tREF allowed", 4e6, nte},
    {large[2], "tREF allowed", 4e6, recalled},
});
// clang-format on

/// The one table that was found is the 41256-15's, for reading alone.
constexpr std::string_view source_for(std::string_view type) {
    return type == large[1] ? nte : recalled;
}

constexpr auto delays_of(const Types& types) {
    return graded_rows(access, [&](const Figure& figure, std::size_t grade) {
        const Spread spread{0, figure.nanoseconds[grade]};
        return DelayRow{types[grade], figure.name, spread, spread, source_for(types[grade])};
    });
}

constexpr auto limits_of(const Types& types) {
    const auto row = [&](const Figure& figure, std::size_t grade) {
        return LimitRow{types[grade], figure.name, figure.nanoseconds[grade], recalled};
    };
    auto sourced = graded_rows(strobes, row);
    for (LimitRow& each : sourced) each.source = source_for(each.type);
    return joined(sourced, graded_rows(other_cycles, row));
}

constexpr auto delays = joined(delays_of(small), delays_of(large));
constexpr auto limits = joined(limits_of(small), limits_of(large), refresh);

} // namespace

const Figures dram_figures{delays, limits};

} // namespace wirewrap::chips
