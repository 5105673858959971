// The timing table's rows for the Z-5023 and the 6850.
#include "chips/timing_table.hpp"

namespace wirewrap::chips {
namespace {

constexpr std::string_view lost = "assumed: the manual's copy of the data sheet has no figures";
constexpr std::string_view s2350 = "the S2350's 500 kHz: recalled, unverified";

// clang-format off
constexpr auto delays = std::to_array<DelayRow>({
    {"Z-5023", "enable",  {0, 200},     {0, 200},     lost},
    {"Z-5023", "disable", {0, 150},     {0, 150},     lost},
    {"Z-5023", "TCP>TSO", {0, 700},     {0, 700},     lost},
    {"Z-5023", "status",  {0, 700},     {0, 700},     lost},
    {"6850",   "enable",  {0, 290},     {0, 290},     recalled},
    {"6850",   "disable", {0, 50, 20},  {0, 50, 20},  recalled},
    {"6850",   "TxC>TxD", {0, 600},     {0, 600},     recalled},
    {"6850",   "RTS",     {0, 560},     {0, 560},     recalled},
    {"6850",   "IRQ",     {0, 1200},    {0, 1200},    recalled},
});

constexpr auto limits = std::to_array<LimitRow>({
    {"Z-5023", "period",        2000, s2350},
    {"Z-5023", "strobe width",  200,  lost},
    {"Z-5023", "setup data",    100,  lost},
    {"6850",   "E period",      1000, recalled},
    {"6850",   "hold",          10,   recalled},
    {"6850",   "E low",         430,  recalled},
    {"6850",   "E high",        450,  recalled},
    {"6850",   "setup address", 80,   recalled},
    {"6850",   "setup data",    165,  recalled},
    {"6850",   "period",        1250, recalled},
});
// clang-format on

} // namespace

const Figures serial_figures{delays, limits};

} // namespace wirewrap::chips
