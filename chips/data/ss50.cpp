// The timing table's rows for the cards of an SS-50 computer.
#include "chips/timing_table.hpp"

namespace wirewrap::chips {
namespace {

constexpr std::string_view host = "assumed: typical of a host's card";

// clang-format off
constexpr auto delays = std::to_array<DelayRow>({
    {"ss50-clock",   "PHI2>bus", {0, 18},  {0, 18},  host},
    {"ss50-buffers", "buffer",   {0, 24},  {0, 24},  host},
    {"ss50-ram",     "address",  {0, 450}, {0, 450}, host},
    {"ss50-ram",     "enable",   {0, 45},  {0, 45},  host},
    {"ss50-ram",     "disable",  {0, 30},  {0, 30},  host},
    {"ss50-rom",     "address",  {0, 450}, {0, 450}, host},
    {"ss50-rom",     "enable",   {0, 45},  {0, 45},  host},
    {"ss50-rom",     "disable",  {0, 30},  {0, 30},  host},
    {"ss50-io",      "select",   {0, 45},  {0, 45},  host},
    {"ss50-io",      "enable",   {0, 30},  {0, 30},  host},
    {"ss50-io",      "disable",  {0, 30},  {0, 30},  host},
});

constexpr auto limits = std::to_array<LimitRow>({
    {"ss50-ram", "address access", 450, host},
    {"ss50-ram", "setup data",     150, host},
});
// clang-format on

} // namespace

const Figures ss50_figures{delays, limits};

} // namespace wirewrap::chips
