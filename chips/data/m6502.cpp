// The timing table's rows for the 6502.
#include "chips/timing_table.hpp"

#include <array>

namespace wirewrap::chips {
namespace {

constexpr std::string_view mos_6510 =
    "MOS 6510 data sheet, by way of a transcription; that the 6502's figure is the same is "
    "recalled, and so is any minimum delay";
constexpr std::string_view mos = "MOS MCS6500 data sheet, recalled, unverified";
constexpr std::string_view synertek =
    "Synertek SY6500 data sheet, recalled, unverified; any typical figure is assumed";

// The bus is timed from the fall of PHI2, but tMDS from its rise. The minimum of tADS and tRWS is
// the hold time, and tHW ends with the data bus afloat.
// clang-format off
constexpr auto delays = std::to_array<DelayRow>({
    {"6502",  "PHI0>PHI1", {35, 70, 10},   {30, 65, 5},    synertek},
    {"6502",  "PHI0>PHI2", {40, 75, 15},   {30, 65, 5},    synertek},
    {"6502",  "tADS",      {100, 300, 30}, {100, 300, 30}, mos_6510},
    {"6502",  "tRWS",      {100, 300, 30}, {100, 300, 30}, mos_6510},
    {"6502",  "tSYNC",     {0, 350},       {0, 350},       mos},
    {"6502",  "tMDS",      {150, 200},     {150, 200},     mos_6510},
    {"6502",  "tHW",       {60, 150, 30},  {60, 150, 30},  recalled},

    {"6502A", "PHI0>PHI1", {35, 70, 10},   {30, 65, 5},    synertek},
    {"6502A", "PHI0>PHI2", {40, 75, 15},   {30, 65, 5},    synertek},
    {"6502A", "tADS",      {100, 150, 30}, {100, 150, 30}, mos_6510},
    {"6502A", "tRWS",      {100, 150, 30}, {100, 150, 30}, mos_6510},
    {"6502A", "tSYNC",     {0, 175},       {0, 175},       mos},
    {"6502A", "tMDS",      {75, 100},      {75, 100},      mos_6510},
    {"6502A", "tHW",       {60, 150, 30},  {60, 150, 30},  recalled},
});

constexpr auto limits = std::to_array<LimitRow>({
    {"6502",  "tCYC",      1000, mos_6510},
    {"6502",  "PHI0 low",  480,  synertek},
    {"6502",  "PHI0 high", 460,  mos},
    {"6502",  "tDSU",      100,  mos_6510},
    {"6502",  "tHR",       10,   mos},
    {"6502",  "tRS",       200,  synertek},

    {"6502A", "tCYC",      500,  mos_6510},
    {"6502A", "PHI0 low",  240,  synertek},
    {"6502A", "PHI0 high", 240,  mos},
    {"6502A", "tDSU",      50,   mos_6510},
    {"6502A", "tHR",       10,   mos},
    {"6502A", "tRS",       200,  synertek},
});
// clang-format on

} // namespace

const Figures m6502_figures{delays, limits};

} // namespace wirewrap::chips
