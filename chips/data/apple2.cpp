// The timing table's rows for the blocks of an Apple II.
#include "chips/timing_table.hpp"

namespace wirewrap::chips {
namespace {

constexpr std::string_view origin = "assumed: Q3 and phase 0 move together";
constexpr std::string_view decoders = "assumed: one, two or three 74LS138s from phase 0";
constexpr std::string_view rom = "recalled, unverified: a 9316B";
constexpr std::string_view ram = "assumed: 4116s and their latch, from the rise of phase 0";
constexpr std::string_view buffer = "assumed: a 74LS257";
constexpr std::string_view video = "assumed: the scanner's byte has gone before any select falls";

// clang-format off
constexpr auto delays = std::to_array<DelayRow>({
    {"apple2-timing",   "clock",   {10, 10, 10}, {10, 10, 10}, origin},
    {"apple2-decoder",  "ROM",     {20, 30},     {20, 30},     decoders},
    {"apple2-decoder",  "IOSEL",   {35, 55},     {35, 55},     decoders},
    {"apple2-decoder",  "DEVSEL",  {50, 80},     {50, 80},     decoders},
    {"apple2-rom",      "address", {0, 450},     {0, 450},     rom},
    {"apple2-rom",      "enable",  {0, 200},     {0, 200},     rom},
    {"apple2-rom",      "disable", {0, 150},     {0, 150},     rom},
    {"apple2-ram",      "read",    {320, 370},   {320, 370},   ram},
    {"apple2-ram",      "video",   {10, 15},     {10, 15},     video},
    {"apple2-ram",      "disable", {10, 15},     {10, 15},     buffer},
    {"apple2-keyboard", "enable",  {20, 30},     {20, 30},     buffer},
    {"apple2-keyboard", "disable", {20, 30},     {20, 30},     buffer},
});

constexpr auto limits = std::to_array<LimitRow>({
    {"apple2-ram", "setup address", 50,  ram},
    {"apple2-ram", "setup data",    150, ram},
});
// clang-format on

} // namespace

const Figures apple2_figures{delays, limits};

} // namespace wirewrap::chips
