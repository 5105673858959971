#include "analysis/diagnose/ranking.hpp"

#include <algorithm>
#include <numeric>

namespace wirewrap::analysis {
namespace {

/// The least cost of failing to explain a reading. It is higher if few candidates explain it.
constexpr double least_surprise = 3;
/// When even the best hypothesis has this cost, differences in cost count half, since a crashed
/// machine misses many readings at once by chance.
constexpr double doubting_cost = 10;
/// A hypothesis with less than this much of the best one's share has no say in the next probe.
constexpr double least_ranked_share = 0.002;
/// A probe is not worth making if its chance of telling two suspects apart is below this.
constexpr double least_worth = 0.01;

struct Group {
    const Reading* reading;
    double share = 0;
    std::map<std::string, double> parts = {};
};

std::vector<Group> group_at(std::size_t pin, const std::vector<const Hypothesis*>& suspects,
                            const Evidence& evidence) {
    std::vector<Group> groups;
    for (const Hypothesis* suspect : suspects) {
        const Reading& reading = suspect->predicted(pin);
        auto group = std::ranges::find_if(groups, [&](const Group& each) {
            return evidence.matcher.misfit(reading, *each.reading, evidence.scatter[pin]) <
                   clear_misfit;
        });
        if (group == groups.end()) group = groups.insert(group, {&reading});
        group->share += suspect->share;
        for (const Fault& fault : suspect->candidate->faults)
            group->parts[fault.part] += suspect->share * fault.odds / suspect->odds();
    }
    return groups;
}

/// The chance that two faults, in different parts, fall in different groups.
double separation(const std::vector<Group>& groups) {
    double all = 0;
    double apart = 0;
    std::map<std::string_view, double> of_part;
    for (const Group& group : groups) {
        apart += group.share * all;
        all += group.share;
        for (const auto& [part, share] : group.parts) {
            apart -= share * of_part[part];
            of_part[part] += share;
        }
    }
    return apart;
}

/// A level is quicker to take than a frequency or a signature.
double ease(const std::vector<Group>& groups) {
    const auto active = std::ranges::count_if(
        groups, [](const Group& group) { return !group.reading->is_steady(); });
    return active > 1 ? 0.8 : 1;
}

Prospect prospect_of(const Group& group) {
    Prospect prospect{*group.reading, {}};
    for (const auto& [part, share] : group.parts) {
        if (share >= least_worth * group.share) prospect.parts.push_back(part);
    }
    std::ranges::stable_sort(prospect.parts, std::greater(),
                             [&](const std::string& part) { return group.parts.at(part); });
    return prospect;
}

} // namespace

Hypothesis::Hypothesis(const Candidate& of, std::vector<const Measurement*> runs,
                       const Evidence& evidence)
    : candidate(&of), samples(std::move(runs)) {
    const std::string& supply = samples.front()->supply_signature;
    for (const auto& [pin, level] : of.forced) {
        const bool has_zeros = level == Activity::low && !supply.empty() && supply != no_gate;
        forced[pin] = {.level = level, .signature = has_zeros ? "0000" : supply};
    }

    std::vector<const Reading*> readings(samples.size());
    for (const Observation& seen : evidence.observations) {
        for (std::size_t i = 0; i < samples.size(); ++i) readings[i] = &predicted(seen.pin, i);
        Scatter scatter = evidence.matcher.scatter(readings, evidence.scatter[seen.pin]);
        scatter.level &= seen.reading.level != Activity::floating;
        double best = 1;
        double mean = 0;
        for (const Reading* reading : readings) {
            best = std::min(best, evidence.matcher.misfit(seen.reading, *reading, scatter));
            mean += evidence.matcher.misfit(seen.reading, *reading, evidence.scatter[seen.pin]) /
                    static_cast<double>(readings.size());
        }
        misfits.push_back(best);
        luck += std::max(0.0, mean - best) * seen.weight;
        const bool other_activity =
            seen.reading.level && seen.reading.is_steady() != readings[0]->is_steady();
        wrongly_active += other_activity && best >= clear_misfit ? 1 : 0;
        contradicted += best >= clear_misfit ? 1 : 0;
        explained += best < clear_misfit && seen.wrong ? 1 : 0;
    }
}

const Reading& Hypothesis::predicted(std::size_t pin, std::size_t sample) const {
    const auto held = forced.find(pin);
    return held != forced.end() ? held->second : samples[sample]->pins[pin];
}

double Hypothesis::odds() const {
    return std::accumulate(candidate->faults.begin(), candidate->faults.end(), 0.0,
                           [](double sum, const Fault& fault) { return sum + fault.odds; });
}

void weigh(std::vector<Hypothesis>& hypotheses, const Evidence& evidence) {
    if (hypotheses.empty()) return;
    // Penalise a fault that fits only in some samples, or an erratic one would explain anything.
    // The penalty is logarithmic, since one power-on bit can change every pin.
    for (Hypothesis& each : hypotheses) each.cost = std::log1p(least_surprise * each.luck);
    for (std::size_t index = 0; index < evidence.observations.size(); ++index) {
        // A reading that few faults explain is stronger evidence than one that any crash would
        // give.
        double agreeing = 1;
        for (const Hypothesis& each : hypotheses) agreeing += 1 - each.misfits[index];
        const double surprise =
            least_surprise + std::log(static_cast<double>(hypotheses.size() + 1) / agreeing);
        for (Hypothesis& each : hypotheses)
            each.cost += each.misfits[index] * evidence.observations[index].weight * surprise;
    }

    const double least = std::ranges::min_element(hypotheses, {}, &Hypothesis::cost)->cost;
    double total = 0;
    for (Hypothesis& each : hypotheses) {
        each.share = each.odds() * std::exp((least - each.cost) / (1 + least / doubting_cost));
        total += each.share;
    }
    for (Hypothesis& each : hypotheses) each.share /= total;
    std::ranges::stable_sort(hypotheses, std::greater(), &Hypothesis::share);
}

double fatal_weight(const Hypothesis& best, double share) {
    return (best.cost - std::log(share) * (1 + best.cost / doubting_cost)) / least_surprise;
}

std::optional<Split> best_split(const std::vector<Hypothesis>& hypotheses,
                                const Evidence& evidence) {
    std::vector<const Hypothesis*> suspects;
    for (const Hypothesis& each : hypotheses) {
        if (each.share >= least_ranked_share * hypotheses.front().share) suspects.push_back(&each);
    }
    std::optional<Split> best;
    double best_worth = least_worth;
    for (std::size_t pin = 0; pin < evidence.made_at.size(); ++pin) {
        if (!evidence.made_at[pin].empty()) continue;
        std::vector<Group> groups = group_at(pin, suspects, evidence);
        const double worth = separation(groups) * ease(groups);
        if (worth <= best_worth * (1 + 1e-9)) continue;
        best_worth = worth;
        std::ranges::stable_sort(groups, std::greater(), &Group::share);
        best = Split{pin, {}};
        for (const Group& group : groups) best->prospects.push_back(prospect_of(group));
    }
    return best;
}

bool look_alike(const Hypothesis& a, const Hypothesis& b, const Evidence& evidence) {
    for (std::size_t pin = 0; pin < evidence.scatter.size(); ++pin) {
        if (evidence.matcher.misfit(a.predicted(pin), b.predicted(pin), evidence.scatter[pin]) >=
            clear_misfit) {
            return false;
        }
    }
    return true;
}

} // namespace wirewrap::analysis
