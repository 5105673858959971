// A person's readings, placed on the board's pins and set beside the healthy board's.
#pragma once

#include "analysis/diagnose/campaign.hpp"
#include "analysis/diagnose/candidates.hpp"
#include "analysis/diagnose/match.hpp"
#include "analysis/probe/readings_file.hpp"

namespace wirewrap::analysis {

struct Observation {
    std::size_t pin; ///< among the board's
    sim::NetId net;
    Reading reading;
    const NotedReading* noted;
    /// Pins of one net that read alike are one piece of evidence, and share a weight of 1.
    double weight = 1;
    /// No sample of the healthy board agrees with it.
    bool wrong = false;
};

/// Leaves out supply pins, and readings that are not of the board's logic. `file` must outlive the
/// result. Throws InputError.
std::vector<Observation> place_readings(const ReadingsFile& file, const Probing& probing,
                                        const netlist::Assembly& assembly,
                                        const std::vector<ProbePin>& pins, Omissions& omissions);

struct Evidence {
    Evidence(std::vector<Observation> placed, const Campaign& campaign, const Matcher& instrument);

    /// Whether a reading contradicts a level that the candidate would force.
    bool rules_out(const Candidate& candidate) const;
    /// Whether the output that the candidate would lift pulses at the same rate as another pin of
    /// its net. Only by chance would it do so without being joined to it.
    bool speaks_against(const Candidate& candidate) const;
    /// Whether the candidate forces a pin whose reading is wrong.
    bool points_at(const Candidate& candidate) const;
    /// The weight of the steady readings at those pins, where a healthy board's level never varies.
    double weight_of_steady(const std::vector<bool>& pins) const;

    Matcher matcher;
    std::vector<Observation> observations;
    std::vector<Scatter> scatter;                  ///< by pin, on the healthy board
    std::vector<std::vector<std::size_t>> made_at; ///< by pin: which of the observations
};

} // namespace wirewrap::analysis
