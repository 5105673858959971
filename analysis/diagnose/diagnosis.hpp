// From readings of a faulty board to the parts that could have caused them.
#pragma once

#include "analysis/diagnose/ranking.hpp"

namespace wirewrap::analysis {

struct Diagnosis {
    struct WrongReading {
        ProbePin pin;
        Reading seen;
        Reading expected;
        std::optional<double> volts = {}; ///< if that is what was seen
    };
    /// A suspect part, with the likeliest of its faults.
    struct Suspect {
        std::string part;
        std::string type;
        std::string role;
        bool inferred; ///< the part, or the wiring of the fault's pin, is a reconstruction
        std::string fault;
        double share;             ///< of belief, over all its faults
        std::size_t explained;    ///< of the wrong readings
        std::size_t contradicted; ///< of all the readings
        /// Other parts' faults that no pin would show to be different.
        std::vector<std::string> same_as;
    };
    struct NextProbe {
        ProbePin pin;
        Reading expected;
        std::vector<Prospect> prospects;
    };
    /// Counts of single faults.
    struct Counts {
        std::size_t all = 0;
        std::size_t ruled_out = 0; ///< with no run: by a reading, or as they reach no wrong one
        std::size_t untried = 0;   ///< when the budget ran out
        std::size_t runs = 0;      ///< simulated now, for want of a cache
    };

    std::string machine;
    std::string scenario;
    std::vector<FittedRom> roms;
    Warnings warnings;
    std::size_t readings = 0;
    std::vector<WrongReading> wrong;
    std::vector<Suspect> suspects; ///< best first
    bool lacks_supply = false;     ///< the suspects do, and no other reading was weighed
    std::optional<NextProbe> next;
    Counts counts;
    Omissions not_examined;
    std::string scenario_failure; ///< of the simulated board, with no fault
};

struct DiagnosisLimits {
    double tolerance = 0.05;
    /// No run starts after this much wall time.
    std::chrono::duration<double> budget = 100s;
    std::size_t most_suspects = 10;
};

/// Throws InputError, and Campaign::Interrupted.
Diagnosis diagnose(const Probing& probing, ReadingsFile file, const DiagnosisLimits& limits,
                   const Campaign::Runner& runner);

std::string summary(const Diagnosis& diagnosis);
std::string to_json(const Diagnosis& diagnosis);

} // namespace wirewrap::analysis
