// The readings, or parts of them, that a healthy board's cannot be set against.
#pragma once

#include "analysis/diagnose/evidence.hpp"

namespace wirewrap::analysis {

/// Turns voltages into levels, and drops those that a pulsing pin would give as well. Throws an
/// InputError for a voltage or a bare number that may mean two things.
void settle_doubts(std::vector<Observation>& placed, const Campaign& campaign,
                   Omissions& omissions);

/// Of the readings that are not wrong, notes what has not been shown to be right either.
void note_unjudged(const Evidence& evidence, const Campaign& campaign, Omissions& omissions);

} // namespace wirewrap::analysis
