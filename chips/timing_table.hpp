// The data-book figures of every part, each with its source.
#pragma once

#include "sim/model/delay.hpp"

#include <array>
#include <span>
#include <string_view>

namespace wirewrap::chips {

/// In nanoseconds. Zero stands for a figure that the data book does not give.
struct Spread {
    double typ;
    double max;
    double min = 0;
};

/// Paths read "cause>output". For "enable", rise and fall are tPZH and tPZL; for "disable", they
/// are tPLZ and tPHZ.
struct DelayRow {
    std::string_view type;
    std::string_view path;
    Spread rise;
    Spread fall;
    std::string_view source;
};

struct LimitRow {
    std::string_view type;
    std::string_view name;
    double nanoseconds;
    std::string_view source;
};

inline constexpr std::string_view recalled = "recalled, unverified";
inline constexpr std::string_view assumed = "assumed: no data sheet was found";

struct Figures {
    std::span<const DelayRow> delays;
    std::span<const LimitRow> limits;
};

// The rows are in chips/figures.
extern const Figures logic_figures;
extern const Figures lsi_figures;
extern const Figures cpu_figures;
extern const Figures m6800_figures;
extern const Figures m6502_figures;
extern const Figures serial_figures;
extern const Figures pia_figures;
extern const Figures dram_figures;
extern const Figures ss50_figures;
extern const Figures apple2_figures;
inline constexpr std::array timing_table{
    &logic_figures,  &lsi_figures, &cpu_figures,  &m6800_figures, &m6502_figures,
    &serial_figures, &pia_figures, &dram_figures, &ss50_figures,  &apple2_figures};

} // namespace wirewrap::chips
