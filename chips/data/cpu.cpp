// The timing table's rows for CPUs.
#include "chips/timing_table.hpp"

#include <array>

namespace wirewrap::chips {
namespace {

constexpr std::string_view intel = "Intel MCS-80 User's Manual, 5-16, by way of a transcription";
constexpr std::string_view zilog =
    "Zilog Z8400/Z84C00 Product Specification, 4 MHz, by way of transcriptions";
constexpr std::string_view zilog_cmos =
    "Zilog Z8400/Z84C00 Product Specification, by way of transcriptions; the figure is that of "
    "the CMOS part of the same speed";

// clang-format off
constexpr auto delays = std::to_array<DelayRow>({
    {"8080A",    "tDA",        {0, 200},    {0, 200},     intel},
    {"8080A",    "tDD",        {0, 220},    {0, 220},     intel},
    {"8080A",    "tDC",        {0, 120},    {0, 120},     intel},
    {"8080A",    "tDF",        {0, 140, 25}, {0, 140, 25}, intel},
    {"8080A",    "tIE",        {0, 200},    {0, 200},     intel},
    {"8080A",    "tFD",        {0, 120},    {0, 120},     intel},

    // A Z80's paths begin at the rise or the fall of CLK.
    {"Z80",      "rise>A",            {0, 145}, {0, 145}, recalled},
    {"Z80",      "rise>A off",        {0, 110}, {0, 110}, recalled},
    {"Z80",      "fall>D",            {0, 230}, {0, 230}, recalled},
    {"Z80",      "rise>D off",        {0, 90},  {0, 90},  recalled},
    {"Z80",      "rise>MREQ_n",       {0, 100}, {0, 100}, recalled},
    {"Z80",      "fall>MREQ_n",       {0, 100}, {0, 100}, recalled},
    {"Z80",      "rise>IORQ_n",       {0, 100}, {0, 90},  recalled},
    {"Z80",      "fall>IORQ_n",       {0, 110}, {0, 110}, recalled},
    {"Z80",      "rise>RD_n",         {0, 100}, {0, 100}, recalled},
    {"Z80",      "fall>RD_n",         {0, 110}, {0, 130}, recalled},
    {"Z80",      "rise>WR_n",         {0, 80},  {0, 80},  recalled},
    {"Z80",      "fall>WR_n",         {0, 100}, {0, 90},  recalled},
    {"Z80",      "rise>controls off", {0, 110}, {0, 110}, recalled},
    {"Z80",      "rise>M1_n",         {0, 130}, {0, 130}, recalled},
    {"Z80",      "rise>RFSH_n",       {0, 150}, {0, 180}, recalled},
    {"Z80",      "fall>HALT_n",       {0, 300}, {0, 300}, recalled},
    {"Z80",      "CLK>BUSAK_n",       {0, 110}, {0, 120}, recalled},

    {"Z80A",     "rise>A",            {0, 110}, {0, 110}, zilog},
    {"Z80A",     "rise>A off",        {0, 90},  {0, 90},  recalled},
    {"Z80A",     "fall>D",            {0, 150}, {0, 150}, zilog},
    {"Z80A",     "rise>D off",        {0, 90},  {0, 90},  zilog},
    {"Z80A",     "rise>MREQ_n",       {0, 85},  {0, 85},  zilog},
    {"Z80A",     "fall>MREQ_n",       {0, 85},  {0, 85},  zilog},
    {"Z80A",     "rise>IORQ_n",       {0, 85},  {0, 75},  zilog},
    {"Z80A",     "fall>IORQ_n",       {0, 85},  {0, 85},  zilog},
    {"Z80A",     "rise>RD_n",         {0, 85},  {0, 85},  zilog},
    {"Z80A",     "fall>RD_n",         {0, 85},  {0, 95},  zilog},
    {"Z80A",     "rise>WR_n",         {0, 65},  {0, 65},  zilog},
    {"Z80A",     "fall>WR_n",         {0, 80},  {0, 80},  zilog},
    {"Z80A",     "rise>controls off", {0, 80},  {0, 80},  recalled},
    {"Z80A",     "rise>M1_n",         {0, 100}, {0, 100}, zilog},
    {"Z80A",     "rise>RFSH_n",       {0, 120}, {0, 130}, zilog},
    {"Z80A",     "fall>HALT_n",       {0, 300}, {0, 300}, recalled},
    {"Z80A",     "CLK>BUSAK_n",       {0, 100}, {0, 100}, recalled},

    {"Z80B",     "rise>A",            {0, 90},  {0, 90},  zilog_cmos},
    {"Z80B",     "rise>A off",        {0, 80},  {0, 80},  zilog_cmos},
    {"Z80B",     "fall>D",            {0, 130}, {0, 130}, zilog_cmos},
    {"Z80B",     "rise>D off",        {0, 80},  {0, 80},  zilog_cmos},
    {"Z80B",     "rise>MREQ_n",       {0, 70},  {0, 70},  zilog_cmos},
    {"Z80B",     "fall>MREQ_n",       {0, 70},  {0, 70},  zilog_cmos},
    {"Z80B",     "rise>IORQ_n",       {0, 70},  {0, 65},  zilog_cmos},
    {"Z80B",     "fall>IORQ_n",       {0, 70},  {0, 70},  zilog_cmos},
    {"Z80B",     "rise>RD_n",         {0, 70},  {0, 70},  zilog_cmos},
    {"Z80B",     "fall>RD_n",         {0, 70},  {0, 80},  zilog_cmos},
    {"Z80B",     "rise>WR_n",         {0, 60},  {0, 60},  zilog_cmos},
    {"Z80B",     "fall>WR_n",         {0, 70},  {0, 70},  zilog_cmos},
    {"Z80B",     "rise>controls off", {0, 70},  {0, 70},  zilog_cmos},
    {"Z80B",     "rise>M1_n",         {0, 80},  {0, 80},  zilog_cmos},
    {"Z80B",     "rise>RFSH_n",       {0, 100}, {0, 110}, zilog_cmos},
    {"Z80B",     "fall>HALT_n",       {0, 260}, {0, 260}, zilog_cmos},
    {"Z80B",     "CLK>BUSAK_n",       {0, 90},  {0, 90},  zilog_cmos},

    {"Z80H",     "rise>A",            {0, 80},  {0, 80},  zilog_cmos},
    {"Z80H",     "rise>A off",        {0, 70},  {0, 70},  zilog_cmos},
    {"Z80H",     "fall>D",            {0, 115}, {0, 115}, zilog_cmos},
    {"Z80H",     "rise>D off",        {0, 70},  {0, 70},  zilog_cmos},
    {"Z80H",     "rise>MREQ_n",       {0, 60},  {0, 60},  zilog_cmos},
    {"Z80H",     "fall>MREQ_n",       {0, 60},  {0, 60},  zilog_cmos},
    {"Z80H",     "rise>IORQ_n",       {0, 60},  {0, 55},  zilog_cmos},
    {"Z80H",     "fall>IORQ_n",       {0, 60},  {0, 60},  zilog_cmos},
    {"Z80H",     "rise>RD_n",         {0, 60},  {0, 60},  zilog_cmos},
    {"Z80H",     "fall>RD_n",         {0, 60},  {0, 70},  zilog_cmos},
    {"Z80H",     "rise>WR_n",         {0, 60},  {0, 60},  zilog_cmos},
    {"Z80H",     "fall>WR_n",         {0, 60},  {0, 60},  zilog_cmos},
    {"Z80H",     "rise>controls off", {0, 60},  {0, 60},  zilog_cmos},
    {"Z80H",     "rise>M1_n",         {0, 70},  {0, 70},  zilog_cmos},
    {"Z80H",     "rise>RFSH_n",       {0, 85},  {0, 95},  zilog_cmos},
    {"Z80H",     "fall>HALT_n",       {0, 225}, {0, 225}, zilog_cmos},
    {"Z80H",     "CLK>BUSAK_n",       {0, 80},  {0, 80},  zilog_cmos},
});

constexpr auto limits = std::to_array<LimitRow>({
    {"8080A",    "tCY",            480,   intel},
    {"8080A",    "phi1 high",      60,    intel},
    {"8080A",    "phi2 high",      220,   intel},
    {"8080A",    "tDS2",           150,   intel},
    {"8080A",    "tDH",            25,    "Intel gives the lesser of 50 ns and tDF; this is the least tDF"},
    {"8080A",    "tRS",            120,   intel},

    {"Z80",      "TcC",            400,   recalled},
    {"Z80",      "TwCh",           180,   recalled},
    {"Z80",      "TwCl",           180,   recalled},
    {"Z80",      "TsD(Cr)",        50,    recalled},
    {"Z80",      "TsD(Cf)",        60,    recalled},
    {"Z80",      "TsWAIT",         70,    recalled},
    {"Z80",      "TsINT",          80,    recalled},
    {"Z80",      "TsBUSREQ",       80,    recalled},
    {"Z80",      "TwNMI",          80,    recalled},

    {"Z80A",     "TcC",            250,   zilog},
    {"Z80A",     "TwCh",           110,   zilog},
    {"Z80A",     "TwCl",           110,   zilog},
    {"Z80A",     "TsD(Cr)",        35,    zilog},
    {"Z80A",     "TsD(Cf)",        50,    zilog},
    {"Z80A",     "TsWAIT",         70,    zilog},
    {"Z80A",     "TsINT",          80,    recalled},
    {"Z80A",     "TsBUSREQ",       50,    recalled},
    {"Z80A",     "TwNMI",          80,    recalled},

    {"Z80B",     "TcC",            162,   zilog_cmos},
    {"Z80B",     "TwCh",           65,    zilog_cmos},
    {"Z80B",     "TwCl",           65,    zilog_cmos},
    {"Z80B",     "TsD(Cr)",        30,    zilog_cmos},
    {"Z80B",     "TsD(Cf)",        40,    zilog_cmos},
    {"Z80B",     "TsWAIT",         60,    zilog_cmos},
    {"Z80B",     "TsINT",          70,    zilog_cmos},
    {"Z80B",     "TsBUSREQ",       50,    zilog_cmos},
    {"Z80B",     "TwNMI",          60,    zilog_cmos},

    {"Z80H",     "TcC",            125,   zilog_cmos},
    {"Z80H",     "TwCh",           55,    zilog_cmos},
    {"Z80H",     "TwCl",           55,    zilog_cmos},
    {"Z80H",     "TsD(Cr)",        30,    zilog_cmos},
    {"Z80H",     "TsD(Cf)",        30,    zilog_cmos},
    {"Z80H",     "TsWAIT",         50,    zilog_cmos},
    {"Z80H",     "TsINT",          55,    zilog_cmos},
    {"Z80H",     "TsBUSREQ",       40,    zilog_cmos},
    {"Z80H",     "TwNMI",          60,    zilog_cmos},
});
// clang-format on

} // namespace

const Figures cpu_figures{delays, limits};

} // namespace wirewrap::chips
