// The timing table's rows for memories, LSI parts and host cards.
#include "chips/timing_table.hpp"

#include <array>

namespace wirewrap::chips {
namespace {

constexpr std::string_view ti_prom = "typical: TI bulletin DL-S 7512258; maximum: recalled";
constexpr std::string_view nte = "NTE2708 data sheet";
constexpr std::string_view wd = "FD179X-02 data sheet, by way of a transcription";
constexpr std::string_view wd_flag = "fall: FD179X-02 data sheet, at 2 MHz; rise: assumed";
constexpr std::string_view wd_none = "assumed: the FD179X-02 data sheet gives no figure";
constexpr std::string_view host = "assumed: typical of a host's card";

// clang-format off
constexpr auto delays = std::to_array<DelayRow>({
    {"74S287",   "address",    {42, 65},    {42, 65},     ti_prom},
    {"74S287",   "enable",     {15, 35},    {15, 35},     ti_prom},
    {"74S287",   "disable",    {12, 35},    {12, 35},     recalled},
    {"74S471",   "address",    {50, 80},    {50, 80},     ti_prom},
    {"74S471",   "enable",     {20, 40},    {20, 40},     ti_prom},
    {"74S471",   "disable",    {15, 35},    {15, 35},     recalled},
    {"2708",     "address",    {0, 450},    {0, 450},     nte},
    {"2708",     "enable",     {60, 120},   {60, 120},    recalled},
    {"2708",     "disable",    {0, 120},    {0, 120},     recalled},
    // These are the 250 ns grade; an EPROM's `access` parameter scales its address rows.
    {"2732",     "address",    {0, 250},    {0, 250},     recalled},
    {"2732",     "enable",     {0, 100},    {0, 100},     recalled},
    {"2732",     "disable",    {0, 60},     {0, 60},      recalled},
    {"2764",     "address",    {0, 250},    {0, 250},     recalled},
    {"2764",     "enable",     {0, 100},    {0, 100},     recalled},
    {"2764",     "disable",    {0, 60},     {0, 60},      recalled},
    {"27128",    "address",    {0, 250},    {0, 250},     recalled},
    {"27128",    "enable",     {0, 100},    {0, 100},     recalled},
    {"27128",    "disable",    {0, 60},     {0, 60},      recalled},
    {"2114",     "address",    {0, 450},    {0, 450},     recalled},
    {"2114",     "enable",     {0, 120},    {0, 120},     recalled},
    {"2114",     "disable",    {0, 100},    {0, 100},     recalled},
    {"4036",     "address",    {0, 450},    {0, 450},     assumed},
    {"4036",     "enable",     {0, 200},    {0, 200},     assumed},
    {"4036",     "disable",    {0, 150},    {0, 150},     assumed},

    {"8506",     "CLK>out",    {0, 75},     {0, 75},      assumed},
    {"8506",     "SDI>SDO",    {0, 45},     {0, 45},      assumed},
    {"8251",     "enable",     {0, 250},    {0, 250},     recalled},
    {"8251",     "disable",    {0, 100, 10}, {0, 100, 10}, recalled},
    {"8251",     "TxC>TxD",    {0, 1000},   {0, 1000},    recalled},
    {"8251",     "status",     {0, 400},    {0, 400},     recalled},
    {"WD1797",   "enable",     {0, 350},    {0, 350},     wd},
    {"WD1797",   "disable",    {0, 150, 50}, {0, 150, 50}, wd},
    {"WD1797",   "DRQ",        {0, 150},    {400, 500},   wd_flag},
    {"WD1797",   "INTRQ",      {0, 150},    {500, 3000}, wd_flag},
    {"WD1797",   "CLK>out",    {0, 150},    {0, 150},     wd_none},
    {"WD1691",   "VCO>RCLK",   {0, 60},     {0, 60},      assumed},
    {"WD1691",   "pump",       {0, 60},     {0, 60},      assumed},
    {"WD1691",   "write",      {0, 60},     {0, 60},      assumed},
    {"WD2143",   "STB>PH",     {0, 90},     {0, 90},      assumed},
    {"vco",      "OUT",        {0, 15},     {0, 15},      assumed},

    {"s100-ram", "address",    {0, 250},    {0, 250},     host},
    {"s100-ram", "enable",     {0, 45},     {0, 45},      host},
    {"s100-ram", "disable",    {0, 30},     {0, 30},      host},
    {"s100-ram", "ready",      {0, 30},     {0, 30},      host},
    {"80bus-ram", "address",   {0, 250},    {0, 250},     host},
    {"80bus-ram", "enable",    {0, 45},     {0, 45},      host},
    {"80bus-ram", "disable",   {0, 30},     {0, 30},      host},
    {"80bus-ram", "wait",      {0, 30},     {0, 30},      host},
    {"80bus-rom", "address",   {0, 250},    {0, 250},     host},
    {"80bus-rom", "enable",    {0, 45},     {0, 45},      host},
    {"80bus-rom", "disable",   {0, 30},     {0, 30},      host},

    {"bus65-ram", "address", {0, 150},    {0, 150},    host},
    {"bus65-ram", "enable",  {0, 60},     {0, 60},     host},
    {"bus65-ram", "disable", {0, 45, 20}, {0, 45, 20}, host},
    {"bus65-rom", "address", {0, 250},    {0, 250},    host},
    {"bus65-rom", "enable",  {0, 100},    {0, 100},    host},
    {"bus65-rom", "disable", {0, 60, 20}, {0, 60, 20}, host},
});

constexpr auto limits = std::to_array<LimitRow>({
    {"2708",     "address access", 450,   nte},
    {"2708",     "select access",  120,   recalled},
    {"2732",     "address access", 250,   recalled},
    {"2732",     "select access",  100,   recalled},
    {"2764",     "address access", 250,   recalled},
    {"2764",     "select access",  100,   recalled},
    {"27128",    "address access", 250,   recalled},
    {"27128",    "select access",  100,   recalled},
    {"2114",     "address access", 450,   recalled},
    {"2114",     "write pulse",    200,   recalled},
    {"2114",     "setup data",     200,   recalled},
    {"4036",     "address access", 450,   assumed},
    {"4036",     "write pulse",    200,   assumed},
    {"4036",     "setup data",     200,   assumed},

    {"8506",     "setup",          30,    assumed},
    {"8506",     "hold",           5,     assumed},
    {"8506",     "CLK width",      50,    assumed},
    {"8251",     "strobe width",   250,   recalled},
    {"8251",     "setup data",     150,   recalled},
    {"8251",     "period",         320,   recalled},
    {"WD1797",   "RE low",         400,   wd},
    {"WD1797",   "WE low",         350,   wd},
    {"WD1797",   "setup address",  50,    wd},
    {"WD1797",   "hold address",   10,    wd},
    {"WD1797",   "setup data",     250,   wd},
    {"WD1797",   "hold data",      70,    wd},
    {"WD1797",   "CLK low",        230,   wd},
    {"WD1797",   "CLK high",       200,   wd},
    {"WD1797",   "MR low",         50000, wd},
    {"WD1797",   "IP low",         10000, wd},
    {"WD1797",   "RAW low",        100,   wd},
    {"WD1797",   "RAW to RCLK",    40,    wd},

    {"s100-ram", "address access", 250,   host},
    {"s100-ram", "setup data",     100,   host},
    {"80bus-ram", "address access", 250,  host},
    {"80bus-ram", "setup data",    100,   host},

    {"bus65-ram", "address access", 150, host},
    {"bus65-ram", "setup data",     60,  host},
});
// clang-format on

} // namespace

const Figures lsi_figures{delays, limits};

} // namespace wirewrap::chips
