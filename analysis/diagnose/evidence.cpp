#include "analysis/diagnose/evidence.hpp"

#include "analysis/probe/voltages.hpp"
#include "support/text.hpp"

#include <algorithm>

namespace wirewrap::analysis {
namespace {

/// A pin that is tied to a supply can read wrong only by its own fault, whatever the rest of the
/// board does. So such a reading outweighs all the others together, and has at least this weight.
constexpr double off_supply_weight = 50;

/// Finds the board's pin for a name. A net, or a pin that is off the board, maps to an input of the
/// board on that net, or failing that an output.
std::optional<std::size_t> find_on_board(std::string_view name, const netlist::Assembly& assembly,
                                         const std::vector<ProbePin>& pins) {
    if (find_service_pin(assembly.schematic(), name).second != nullptr) return std::nullopt;
    const sim::Circuit& circuit = assembly.circuit();
    const auto named = assembly.find_pin(name);
    const sim::NetId net = circuit.canonical(named ? circuit.net_of(*named) : assembly.net(name));
    std::optional<std::size_t> found;
    for (std::size_t pin = 0; pin < pins.size(); ++pin) {
        if (pins[pin].net_in(circuit) != net) continue;
        if (pins[pin].terminal(circuit) == named) return pin;
        if (!found || pins[*found].terminal(circuit).spec().drives()) found = pin;
    }
    return found;
}

} // namespace

std::vector<Observation> place_readings(const ReadingsFile& file, const Probing& probing,
                                        const netlist::Assembly& assembly,
                                        const std::vector<ProbePin>& pins, Omissions& omissions) {
    std::vector<Observation> placed;
    for (const NotedReading& noted : file.readings) {
        const std::string name = escape(noted.signal);
        const auto pin = at_place(noted.place, [&] { return find_on_board(name, assembly, pins); });
        if (!pin) {
            if (!supply_verdict(assembly.schematic(), noted))
                omissions.add(name, "on no logic signal of the board");
            continue;
        }
        const Reading& reading = noted.reading;
        if (reading == Reading{.signature = reading.signature} && !noted.volts && !probing.gate()) {
            throw InputError("{}: '{}' is a signature, but this scenario has no start, stop and "
                             "clock; a frequency needs its unit",
                             noted.place, reading.signature);
        }
        placed.push_back({*pin, pins[*pin].net_in(assembly.circuit()), reading, &noted});
    }
    if (placed.empty()) throw InputError("none of the readings is of the board's logic");
    return placed;
}

Evidence::Evidence(std::vector<Observation> placed, const Campaign& campaign,
                   const Matcher& instrument)
    : matcher(instrument), observations(std::move(placed)),
      made_at(campaign.healthy().pins.size()) {
    // To someone without an analyser, pins that differ only in signature look alike.
    const bool lacks_analyser = std::ranges::all_of(
        observations, [](const Observation& seen) { return seen.reading.signature.empty(); });
    std::vector<std::vector<const Reading*>> samples(made_at.size());
    for (std::size_t pin = 0; pin < samples.size(); ++pin) {
        for (unsigned sample = 0; sample < Campaign::healthy_samples; ++sample)
            samples[pin].push_back(&campaign.healthy(sample).pins[pin]);
        scatter.push_back(matcher.scatter(samples[pin], {.signature = lacks_analyser}));
    }

    for (std::size_t index = 0; index < observations.size(); ++index) {
        Observation& seen = observations[index];
        made_at[seen.pin].push_back(index);
        // Power-on states and the disk can change a pin's level, but cannot make it float.
        Scatter figures = scatter[seen.pin];
        figures.level &= seen.reading.level != Activity::floating;
        seen.wrong = std::ranges::all_of(samples[seen.pin], [&](const Reading* healthy) {
            return matcher.misfit(seen.reading, *healthy, figures) >= clear_misfit;
        });
        const auto alike = std::ranges::count_if(observations, [&](const Observation& other) {
            return other.net == seen.net && other.reading.level == seen.reading.level &&
                   matcher.misfit(seen.reading, other.reading) < clear_misfit;
        });
        seen.weight = 1 / static_cast<double>(alike);
        if (seen.wrong && seen.net <= netlist::supply_net)
            seen.weight = std::max(off_supply_weight, static_cast<double>(observations.size()));
    }
}

bool Evidence::rules_out(const Candidate& candidate) const {
    return std::ranges::any_of(candidate.forced, [&](const Candidate::ForcedPin& forced) {
        return std::ranges::any_of(made_at[forced.pin], [&](std::size_t index) {
            return matcher.rules_out(observations[index].reading, forced.level);
        });
    });
}

bool Evidence::speaks_against(const Candidate& candidate) const {
    if (!candidate.lifted) return false;
    const auto has_rate = [](const Observation& seen) { return seen.reading.frequency > 0.0; };
    return std::ranges::any_of(made_at[*candidate.lifted], [&](std::size_t index) {
        const Observation& own = observations[index];
        return has_rate(own) && std::ranges::any_of(observations, [&](const Observation& other) {
                   return other.net == own.net && other.pin != own.pin && has_rate(other) &&
                          matcher.misfit(own.reading, other.reading) == 0;
               });
    });
}

double Evidence::weight_of_steady(const std::vector<bool>& pins) const {
    double weight = 0;
    for (const Observation& seen : observations) {
        if (pins[seen.pin] && seen.reading.is_steady() && !scatter[seen.pin].level)
            weight += seen.weight;
    }
    return weight;
}

bool Evidence::points_at(const Candidate& candidate) const {
    return std::ranges::any_of(candidate.forced, [&](const Candidate::ForcedPin& forced) {
        return std::ranges::any_of(made_at[forced.pin],
                                   [&](std::size_t index) { return observations[index].wrong; });
    });
}

} // namespace wirewrap::analysis
