// The timing table's rows for the MC6800, under the symbols of Motorola's data sheet.
#include "chips/timing_table.hpp"

#include <array>

namespace wirewrap::chips {
namespace {

constexpr std::string_view no_maximum =
    "recalled, unverified; no maximum is given, so the typical figure is assumed";

// tAD, for a load of 90 pF, and tBA are from the rise of phi1. tDDW and tH, the hold of write data,
// are from the rise and fall of DBE. The address hold needs no row: the least tAD exceeds its 30
// ns.
// clang-format off
constexpr auto delays = std::to_array<DelayRow>({
    {"6800",  "tAD",  {0, 270},     {0, 270},     recalled},
    {"6800",  "tBA",  {0, 250},     {0, 250},     recalled},
    {"6800",  "tDDW", {0, 225},     {0, 225},     recalled},
    {"6800",  "tH",   {25, 25, 10}, {25, 25, 10}, no_maximum},
    {"6800",  "tTSD", {0, 270},     {0, 270},     recalled},

    {"68A00", "tAD",  {0, 180},     {0, 180},     recalled},
    {"68A00", "tBA",  {0, 165},     {0, 165},     recalled},
    {"68A00", "tDDW", {0, 200},     {0, 200},     recalled},
    {"68A00", "tH",   {25, 25, 10}, {25, 25, 10}, no_maximum},
    {"68A00", "tTSD", {0, 270},     {0, 270},     recalled},

    {"68B00", "tAD",  {0, 150},     {0, 150},     recalled},
    {"68B00", "tBA",  {0, 135},     {0, 135},     recalled},
    {"68B00", "tDDW", {0, 160},     {0, 160},     recalled},
    {"68B00", "tH",   {25, 25, 10}, {25, 25, 10}, no_maximum},
    {"68B00", "tTSD", {0, 220},     {0, 220},     recalled},
});

constexpr auto limits = std::to_array<LimitRow>({
    {"6800",  "tcyc",     1000,  recalled},
    {"6800",  "tcyc max", 10000, recalled},
    {"6800",  "PWphiH",   400,   recalled},
    {"6800",  "tEH",      450,   recalled},
    {"6800",  "tDBE low", 150,   recalled},
    {"6800",  "tDSR",     100,   recalled},
    {"6800",  "tH",       10,    recalled},
    {"6800",  "tPCS",     200,   recalled},

    {"68A00", "tcyc",     666,   recalled},
    {"68A00", "tcyc max", 10000, recalled},
    {"68A00", "PWphiH",   230,   recalled},
    {"68A00", "tEH",      280,   recalled},
    {"68A00", "tDBE low", 120,   recalled},
    {"68A00", "tDSR",     60,    recalled},
    {"68A00", "tH",       10,    recalled},
    {"68A00", "tPCS",     140,   recalled},

    {"68B00", "tcyc",     500,   recalled},
    {"68B00", "tcyc max", 10000, recalled},
    {"68B00", "PWphiH",   180,   recalled},
    {"68B00", "tEH",      220,   recalled},
    {"68B00", "tDBE low", 75,    recalled},
    {"68B00", "tDSR",     40,    recalled},
    {"68B00", "tH",       10,    recalled},
    {"68B00", "tPCS",     110,   recalled},
});
// clang-format on

} // namespace

const Figures m6800_figures{delays, limits};

} // namespace wirewrap::chips
