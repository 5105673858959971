#include "analysis/diagnose/diagnosis.hpp"

#include "analysis/diagnose/doubts.hpp"
#include "analysis/probe/voltages.hpp"
#include "support/text.hpp"
#include "support/units.hpp"

#include <algorithm>

namespace wirewrap::analysis {
namespace {

using Clock = std::chrono::steady_clock;

/// A fault may leave a flip-flop as it powered up, or send the CPU into random RAM. So the best
/// candidates that do not fit exactly are tried in more samples, in the time left after
/// `first_round` of the budget.
constexpr std::size_t finalists = 8;
constexpr unsigned finalist_samples = 3;
constexpr double first_round = 0.85;
/// A part with less than this much of the best one's share is not worth naming.
constexpr double least_share = 1e-3;
/// A candidate is refuted only at this much less again, since it may stand for many faults.
constexpr double refuting_margin = 1e-4;

void check_origin(const ReadingsFile& file, Diagnosis& diagnosis, Time window) {
    if (!file.scenario.empty() && !same_name(file.scenario, diagnosis.scenario)) {
        diagnosis.not_examined.add(
            "the scenario " + escape(file.scenario),
            fmt::format("its readings were set against {}'s", diagnosis.scenario));
    } else if (file.window && std::chrono::abs(*file.window - window) > window / 100) {
        diagnosis.not_examined.add(
            "the readings' window of " + format_time(*file.window),
            fmt::format("this one is {}; give the same --window", format_time(window)));
    }
}

std::vector<unsigned> distances_to_wrong(const Evidence& evidence,
                                         const netlist::Assembly& assembly) {
    std::set<sim::NetId> wrong_nets;
    for (const Observation& seen : evidence.observations) {
        if (seen.wrong) wrong_nets.insert(seen.net);
    }
    return SignalPaths(assembly).distances_to(wrong_nets);
}

/// Steady pins come first, and of each kind those with no wrong reading upstream.
std::vector<const Observation*> wrong_readings(const Evidence& evidence,
                                               const std::vector<unsigned>& distances) {
    std::vector<const Observation*> wrong;
    for (const Observation& seen : evidence.observations) {
        if (seen.wrong) wrong.push_back(&seen);
    }
    std::ranges::stable_sort(wrong, {}, [&](const Observation* seen) {
        return std::pair(!seen->reading.is_steady(), distances[seen->net]);
    });
    return wrong;
}

/// The candidates that no reading rules out and that can reach a wrong reading, likeliest first.
std::vector<const Candidate*> worth_trying(const std::vector<Candidate>& candidates,
                                           const Evidence& evidence,
                                           const std::vector<unsigned>& distances) {
    std::multimap<std::pair<bool, unsigned>, const Candidate*> ordered;
    for (const Candidate& candidate : candidates) {
        unsigned distance = SignalPaths::unreachable;
        for (const sim::NetId net : candidate.nets) distance = std::min(distance, distances[net]);
        const bool direct = evidence.points_at(candidate);
        const bool reaches = !candidate.run.empty() && distance != SignalPaths::unreachable;
        if ((direct || reaches) && !evidence.rules_out(candidate))
            ordered.emplace(std::pair(!direct, distance), &candidate);
    }
    std::vector<const Candidate*> worth;
    worth.reserve(ordered.size());
    for (const auto& [order, candidate] : ordered) worth.push_back(candidate);
    return worth;
}

/// The candidate's samples that have been run. Every candidate that was tried has sample 0.
std::vector<const Measurement*> samples_of(const Candidate& candidate, unsigned count,
                                           const Campaign& campaign) {
    std::vector<const Measurement*> samples;
    for (unsigned sample = 0; sample < count; ++sample) {
        if (const Measurement* run = campaign.find({candidate.run, sample})) samples.push_back(run);
    }
    return samples;
}

/// The leaders by overall fit, and those that best predict which pins are active, since power-on
/// states seldom change that. Beside one that fits exactly, only those worth naming are left.
/// Gain of that, in runs: 1.14 times on the DOUBLER's read-loop.
std::set<std::string> finalist_runs(const std::vector<Hypothesis>& best_first) {
    std::vector<const Hypothesis*> order;
    order.reserve(best_first.size());
    for (const Hypothesis& each : best_first) {
        const Hypothesis& best = best_first.front();
        if (!best.fits_exactly() || each.share >= least_share * best.share) order.push_back(&each);
    }
    std::set<std::string> runs;
    const auto take_leaders = [&] {
        for (const Hypothesis* each : std::span(order).first(std::min(finalists, order.size()))) {
            if (!each->fits_exactly()) runs.insert(each->candidate->run);
        }
    };
    take_leaders();
    std::ranges::stable_sort(order, {}, &Hypothesis::wrongly_active);
    take_leaders();
    return runs;
}

/// The runs of candidates that force a pin whose wrong reading the best candidate does not explain.
std::set<std::string> rival_runs(const std::vector<Hypothesis>& best_first,
                                 const Evidence& evidence) {
    std::set<std::size_t> unexplained;
    for (std::size_t i = 0; i < evidence.observations.size() && !best_first.empty(); ++i) {
        const Observation& seen = evidence.observations[i];
        if (seen.wrong && best_first.front().misfits[i] >= clear_misfit)
            unexplained.insert(seen.pin);
    }
    std::set<std::string> runs;
    for (const Hypothesis& each : best_first) {
        const auto holds = [&](std::size_t pin) { return each.forced.contains(pin); };
        if (runs.size() < finalists && std::ranges::any_of(unexplained, holds))
            runs.insert(each.candidate->run);
    }
    return runs;
}

void resample(std::vector<Hypothesis>& hypotheses, const std::set<std::string>& runs,
              unsigned samples, const Evidence& evidence, Campaign& campaign,
              Campaign::Deadline deadline) {
    std::vector<Campaign::Trial> trials;
    for (const std::string& run : runs) {
        for (unsigned sample = 1; sample < samples; ++sample) trials.push_back({run, sample});
    }
    campaign.run(trials, deadline);
    for (Hypothesis& each : hypotheses) {
        const Candidate& candidate = *each.candidate;
        if (runs.contains(candidate.run))
            each = Hypothesis(candidate, samples_of(candidate, samples, campaign), evidence);
    }
    weigh(hypotheses, evidence);
}

/// Once one fits every reading: whether a fault's pulses on steady pins leave it no chance.
/// Gain in CPU time: 1.2 times on the DOUBLER's read-loop.
EarlyVerdict refutation(const std::vector<Hypothesis>& best_first, const Evidence& evidence) {
    if (best_first.empty() || !best_first.front().fits_exactly()) return {};
    const double fatal = fatal_weight(best_first.front(), least_share * refuting_margin);
    return [fatal, &evidence](const std::vector<bool>& pulsing) {
        return evidence.weight_of_steady(pulsing) >= fatal;
    };
}

/// Adds a hypothesis for each candidate that can be run by the deadline, unless it is refuted.
void try_out(std::span<const Candidate* const> candidates, std::vector<Hypothesis>& hypotheses,
             const Evidence& evidence, Campaign& campaign, Campaign::Deadline deadline,
             Diagnosis::Counts& counts) {
    const EarlyVerdict refutes = refutation(hypotheses, evidence);
    std::vector<Campaign::Trial> trials;
    trials.reserve(candidates.size());
    for (const Candidate* candidate : candidates) trials.push_back({candidate->run, 0});
    campaign.run(trials, deadline, refutes);

    for (const Candidate* candidate : candidates) {
        counts.ruled_out -= candidate->faults.size();
        if (campaign.is_refuted({candidate->run, 0}, refutes)) continue;
        if (const auto samples = samples_of(*candidate, 1, campaign); !samples.empty()) {
            hypotheses.emplace_back(*candidate, samples, evidence);
        } else {
            counts.untried += candidate->faults.size();
        }
    }
    weigh(hypotheses, evidence);
}

std::vector<Hypothesis> hypothesize(std::vector<const Candidate*> candidates,
                                    const Evidence& evidence, Campaign& campaign,
                                    Clock::time_point began, const DiagnosisLimits& limits,
                                    Diagnosis::Counts& counts) {
    const auto after = [&](double part) {
        return began + std::chrono::duration_cast<Clock::duration>(limits.budget * part);
    };
    std::vector<Hypothesis> hypotheses;
    const auto try_each = [&](std::span<const Candidate* const> some) {
        try_out(some, hypotheses, evidence, campaign, after(first_round), counts);
    };
    // Those that a reading speaks against wait, and are dropped if another fits every reading.
    // Gain in runs: 1.5 times on the DOUBLER's read-loop.
    const auto unlikely = std::ranges::stable_partition(
        candidates, [&](const Candidate* each) { return !evidence.speaks_against(*each); });
    const std::span likely(candidates.begin(), unlikely.begin());
    const std::size_t leaders = std::min(finalists, likely.size());
    try_each(likely.first(leaders));
    try_each(likely.subspan(leaders));
    if (std::ranges::none_of(hypotheses, &Hypothesis::fits_exactly)) try_each(unlikely);
    resample(hypotheses, finalist_runs(hypotheses), finalist_samples, evidence, campaign, after(1));
    resample(hypotheses, rival_runs(hypotheses, evidence), Campaign::healthy_samples, evidence,
             campaign, after(1));
    std::erase_if(hypotheses, [](const Hypothesis& each) { return each.explained == 0; });
    weigh(hypotheses, evidence);
    return hypotheses;
}

bool is_inferred(const Fault& fault, const netlist::PlacedPart& part) {
    const std::string_view where = std::string_view(fault.text).substr(0, fault.text.rfind('='));
    const auto pin = where == part.designator
                         ? std::nullopt
                         : part.type->pinout.find_pin(where.substr(part.designator.size() + 1));
    return pin ? part.is_inferred_at(*pin) : part.origin == netlist::Origin::inferred;
}

std::vector<Diagnosis::Suspect> name_suspects(const std::vector<Hypothesis>& hypotheses,
                                              const Evidence& evidence,
                                              const netlist::Schematic& schematic,
                                              std::size_t most) {
    struct Blame {
        const Fault* fault;
        const Hypothesis* hypothesis;
        double fault_share;
        double part_share;
    };
    std::vector<Blame> parts;
    for (const Hypothesis& hypothesis : hypotheses) {
        for (const Fault& fault : hypothesis.candidate->faults) {
            const double share = hypothesis.share * fault.odds / hypothesis.odds();
            auto part = std::ranges::find_if(
                parts, [&](const Blame& each) { return each.fault->part == fault.part; });
            if (part == parts.end()) part = parts.insert(part, {&fault, &hypothesis, share, 0});
            if (share > part->fault_share) *part = {&fault, &hypothesis, share, part->part_share};
            part->part_share += share;
        }
    }
    std::ranges::stable_sort(parts, std::greater(), &Blame::part_share);

    std::vector<Diagnosis::Suspect> suspects;
    for (const Blame& blame : parts) {
        if (suspects.size() == most || blame.part_share < least_share * parts[0].part_share) break;
        const netlist::PlacedPart& part = *schematic.find_part(blame.fault->part);
        suspects.push_back({part.designator,
                            part.type->name,
                            part.role,
                            is_inferred(*blame.fault, part),
                            blame.fault->text,
                            blame.part_share,
                            blame.hypothesis->explained,
                            blame.hypothesis->contradicted,
                            {}});
        for (const Blame& other : parts) {
            if (&other != &blame && look_alike(*blame.hypothesis, *other.hypothesis, evidence))
                suspects.back().same_as.push_back(other.fault->text);
        }
    }
    return suspects;
}

/// A part that has lost its supply needs no campaign, and makes any other reading doubtful.
void blame_supplies(const ReadingsFile& file, const netlist::Schematic& schematic,
                    Diagnosis& diagnosis) {
    for (const NotedReading& noted : file.readings) {
        if (supply_verdict(schematic, noted).value_or(true)) continue;
        const auto [part, pin] = find_service_pin(schematic, noted.signal);
        const Reading expected{.level = pin->name == "VCC" ? Activity::high : Activity::low};
        const std::string label = fmt::format("{}.{}", part->designator, pin->number);
        diagnosis.wrong.push_back(
            {{0, 0, label, pin->name, pin->name}, noted.reading, expected, noted.volts});
        diagnosis.suspects.push_back(
            {part->designator, part->type->name, part->role, false, label + "=open", 1, 1, 0, {}});
    }
    for (Diagnosis::Suspect& each : diagnosis.suspects)
        each.share /= static_cast<double>(diagnosis.suspects.size());
    diagnosis.lacks_supply = !diagnosis.suspects.empty();
}

} // namespace

Diagnosis diagnose(const Probing& probing, ReadingsFile file, const DiagnosisLimits& limits,
                   const Campaign::Runner& runner) {
    const Clock::time_point began = Clock::now();
    const Experiment& experiment = probing.experiment();
    Diagnosis diagnosis;
    diagnosis.machine = experiment.definition.name();
    diagnosis.scenario = experiment.scenario ? experiment.scenario->name : "";
    if (!file.machine.empty() && !same_name(file.machine, diagnosis.machine)) {
        throw InputError("the readings are of the machine {}, not {}", escape(file.machine),
                         diagnosis.machine);
    }

    diagnosis.not_examined = file.not_examined;
    diagnosis.scenario_failure = probing.scenario_failure();

    // This run is never simulated: it only shows the wiring.
    const auto run = experiment.prepare();
    const netlist::Assembly& assembly = run->machine().assembly();
    diagnosis.roms = run->machine().roms();
    diagnosis.warnings = run->warnings();
    diagnosis.readings = file.readings.size();
    for (NotedReading& noted : file.readings)
        noted.signal = usual_pin_name(assembly.schematic(), noted.signal);
    blame_supplies(file, assembly.schematic(), diagnosis);
    if (diagnosis.lacks_supply) return diagnosis;

    const std::vector<ProbePin> pins = select_pins(assembly, "*");
    std::vector<Observation> placed =
        place_readings(file, probing, assembly, pins, diagnosis.not_examined);

    Campaign campaign(probing, pins, runner);
    const Measurement& healthy = campaign.healthy();
    check_origin(file, diagnosis, healthy.span.length());
    settle_doubts(placed, campaign, diagnosis.not_examined);
    const Evidence evidence(std::move(placed), campaign,
                            {limits.tolerance, healthy.span.length(), file.shows_floating});
    note_unjudged(evidence, campaign, diagnosis.not_examined);
    diagnosis.readings = evidence.observations.size() +
                         std::ranges::count_if(file.readings, [&](const NotedReading& noted) {
                             return supply_verdict(assembly.schematic(), noted).has_value();
                         });
    const std::vector<unsigned> distances = distances_to_wrong(evidence, assembly);
    for (const Observation* seen : wrong_readings(evidence, distances))
        diagnosis.wrong.push_back({pins[seen->pin], seen->reading, healthy.pins[seen->pin]});

    const auto candidates = list_candidates(assembly, pins, campaign.lifelong().pins);
    for (const Candidate& candidate : candidates) diagnosis.counts.all += candidate.faults.size();
    diagnosis.counts.ruled_out = diagnosis.counts.all;
    const std::vector<Hypothesis> hypotheses =
        hypothesize(worth_trying(candidates, evidence, distances), evidence, campaign, began,
                    limits, diagnosis.counts);
    diagnosis.counts.runs = campaign.simulated();
    diagnosis.suspects =
        name_suspects(hypotheses, evidence, assembly.schematic(), limits.most_suspects);
    if (const auto split = best_split(hypotheses, evidence))
        diagnosis.next = {pins[split->pin], healthy.pins[split->pin], split->prospects};
    return diagnosis;
}

} // namespace wirewrap::analysis
