// Weighs candidate faults against the evidence, and finds the pin that would best tell them apart.
#pragma once

#include "analysis/diagnose/evidence.hpp"

namespace wirewrap::analysis {

/// A candidate that has been simulated.
struct Hypothesis {
    Hypothesis(const Candidate& of, std::vector<const Measurement*> runs, const Evidence& evidence);

    /// What it would show at a pin, in one of its samples.
    const Reading& predicted(std::size_t pin, std::size_t sample = 0) const;
    double odds() const;
    bool fits_exactly() const { return contradicted == 0; }

    const Candidate* candidate;
    std::vector<const Measurement*> samples;
    std::map<std::size_t, Reading> forced; ///< by pin
    std::vector<double> misfits;           ///< by observation
    std::size_t explained = 0;             ///< of the wrong readings
    std::size_t contradicted = 0;          ///< of all the readings
    std::size_t wrongly_active = 0; ///< readings that are steady where it is active, or the reverse
    double luck = 0;  ///< how much worse a sample fits on average than the best one does
    double cost = 0;  ///< minus the logarithm of its likelihood
    double share = 0; ///< of belief, among those that were weighed with it
};

/// Sets their costs and shares, and puts the best first.
void weigh(std::vector<Hypothesis>& hypotheses, const Evidence& evidence);

/// A hypothesis that flatly contradicts readings of this weight has less than that share of the
/// best one's belief, for equal odds.
double fatal_weight(const Hypothesis& best, double share);

/// What the user might see at a pin, and the parts that would then remain suspect.
struct Prospect {
    Reading reading;
    std::vector<std::string> parts;
};

struct Split {
    std::size_t pin;
    std::vector<Prospect> prospects; ///< likeliest first
};

/// The pin, of those not yet read, at which two suspects drawn by their shares are likeliest to
/// differ. Nothing if no pin tells any two apart.
std::optional<Split> best_split(const std::vector<Hypothesis>& hypotheses,
                                const Evidence& evidence);

/// No pin of the board shows a difference.
bool look_alike(const Hypothesis& a, const Hypothesis& b, const Evidence& evidence);

} // namespace wirewrap::analysis
