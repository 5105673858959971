// What to do about a worst case. The paths suggest each item, and a run confirms it.
#include "analysis/worst/worst_case.hpp"
#include "support/units.hpp"

#include <algorithm>

namespace wirewrap::analysis {
namespace {

constexpr std::size_t most_cured = 10;
constexpr std::size_t candidates_tried = 3;
constexpr int clocks_tried = 10;

bool has_same_pins(const sim::Pinout& a, const sim::Pinout& b) {
    return std::ranges::equal(a.pins(), b.pins(), [](const auto& one, const auto& other) {
        return one.name == other.name && one.number == other.number;
    });
}

struct Candidate {
    std::string part;
    const chips::PartType* type;
    double slack;
};

/// Those that cure the race and break no other, by their paths. The same family comes first, and
/// then the least change.
std::vector<Candidate> candidates_for(const Race& race, const WorstCase& worst,
                                      const netlist::Schematic& schematic) {
    std::set<std::string> parts{race.part};
    for (const auto& [setting, value] : race.choices)
        parts.insert(setting.substr(0, setting.rfind('.')));
    std::vector<Candidate> all;
    for (const std::string& part : parts) {
        const netlist::PlacedPart* placed = schematic.find_part(part);
        if (placed == nullptr) continue;
        for (const chips::PartType* type : other_types(*placed->type)) {
            const auto slack = [&](const Race& each) {
                return slack_with(each, part, *placed->type, *type);
            };
            const auto is_spoilt = [&](const Race& each) {
                return each.slack >= 0 && slack(each) < 0;
            };
            if (slack(race) >= 0 && std::ranges::none_of(worst.rows, is_spoilt))
                all.push_back({part, type, slack(race)});
        }
    }
    std::ranges::stable_sort(all, {}, [&](const Candidate& each) {
        const bool is_cmos = schematic.find_part(each.part)->type->loading.is_cmos;
        return std::tuple(each.type->loading.is_cmos != is_cmos, each.type->figures.has_borrowed(),
                          each.slack);
    });
    return all;
}

std::size_t wiring_errors_of(const Experiment& experiment) {
    return experiment.prepare()->machine().wiring_errors().size();
}

bool is_cured(const WorstRow& row, const Survey& survey, const WorstCase& worst) {
    const auto was_broken = [&](const std::string& id) {
        const auto is_it = [&](const Race& race) { return race.id() == id && race.slack < 0; };
        return std::ranges::any_of(worst.rows, is_it) ||
               std::ranges::any_of(worst.unconfirmed, is_it);
    };
    return (survey.passed || !worst.nominal.passed) &&
           std::ranges::none_of(survey.races, [&](const auto& each) {
               return each.second.slack < 0 && (each.first == row.id() || !was_broken(each.first));
           });
}

void find_cures(WorstCase& worst, Surveyor& surveyor) {
    const std::size_t errors = wiring_errors_of(surveyor.experiment());
    std::map<WorstRow*, std::vector<Candidate>> open;
    for (WorstRow& row : std::span(worst.rows).first(std::min(worst.broken(), most_cured))) {
        for (const Candidate& each : candidates_for(row, worst, surveyor.schematic())) {
            const Mix fitted{"typ", {{each.part + ".type", each.type->name}}};
            if (open[&row].size() < candidates_tried &&
                wiring_errors_of(fitted.apply(surveyor.experiment())) <= errors)
                open[&row].push_back(each);
        }
    }
    for (std::size_t turn = 0; turn < candidates_tried; ++turn) {
        std::erase_if(open, [&](const auto& each) {
            return each.second.size() <= turn || !each.first->cure.empty();
        });
        std::vector<Mix> mixes;
        mixes.reserve(open.size());
        for (const auto& [row, all] : open)
            mixes.push_back(row->proof.with({{all[turn].part + ".type", all[turn].type->name}}));
        const std::vector<Survey> surveys = surveyor.survey(mixes);
        auto survey = surveys.begin();
        for (const auto& [row, all] : open) {
            if (is_cured(*row, *survey++, worst))
                row->cure = fmt::format("{}={}", all[turn].part, all[turn].type->name);
        }
    }
}

/// The setting of the CPU's clock, or else of the clock behind the tightest race that has one.
std::optional<SafeClock> clock_to_vary(const WorstCase& worst, const Surveyor& surveyor) {
    netlist::Settings settings;
    const Experiment& experiment = surveyor.experiment();
    load_schematic(experiment.definition, experiment.prepare()->options().machine, settings);
    if (const auto* declared = settings.find("cpu.clock"))
        return SafeClock{"cpu.clock", parse_frequency(declared->value.text)};
    for (const Race& race : worst.rows) {
        if (race.first.stages.empty() || race.span() <= 0) continue;
        const auto* origin = surveyor.schematic().find_part(race.first.stages.front().part);
        if (const auto hertz = origin != nullptr ? origin->frequency() : std::nullopt)
            return SafeClock{origin->designator + ".frequency", *hertz};
    }
    return std::nullopt;
}

Mix at_clock(const SafeClock& clock, double hertz, const char* corner) {
    return {corner, {{clock.setting, fmt::format("{:.6g}kHz", hertz / 1e3)}}};
}

/// The parts whose frequency that setting changes.
std::set<std::string> clocked_by(const SafeClock& clock, const Surveyor& surveyor) {
    const auto run =
        at_clock(clock, clock.nominal * 0.9, "typ").apply(surveyor.experiment()).prepare();
    std::set<std::string> parts;
    for (const netlist::PlacedPart& part : surveyor.schematic().parts) {
        const auto* changed = run->machine().assembly().schematic().find_part(part.designator);
        if (changed != nullptr && changed->frequency() != part.frequency())
            parts.insert(part.designator);
    }
    return parts;
}

double to_three_figures(double hertz) {
    const double unit = std::pow(10, std::floor(std::log10(hertz)) - 2);
    return std::floor(hertz / unit + 1e-6) * unit;
}

/// Data that has missed its edge altogether leaves no race to stretch. It shows as a violation with
/// no paths, as a new one elsewhere, or as a job that fails.
bool has_gone_wrong(const Survey& survey, bool is_faster, const WorstCase& worst) {
    const auto is_new_trouble = [&](const auto& each) {
        const Race& race = each.second;
        const auto is_known = [&](const Race& row) {
            return row.id() == race.id() && row.slack < 0;
        };
        if (race.slack >= 0) return false;
        if (race.first.stages.empty() && race.kind == "setup") return true;
        return is_faster && race.seen < 0 && std::ranges::none_of(worst.rows, is_known) &&
               std::ranges::none_of(worst.unconfirmed, is_known);
    };
    return (is_faster && worst.nominal.passed && !survey.passed) ||
           std::ranges::any_of(survey.races, is_new_trouble);
}

void find_fastest(SafeClock& clock, const WorstCase& worst, Surveyor& surveyor) {
    const std::set<std::string> sources = clocked_by(clock, surveyor);
    double hertz = clock.nominal;
    double unsafe = 1e9;
    for (int tried = 0; tried < clocks_tried && hertz > clock.hertz; ++tried) {
        // Checks with much to spare go unseen, so a step is at most a half as fast again.
        double stretch = 2.0 / 3;
        bool is_wrong = false;
        for (const Survey& survey :
             surveyor.survey({at_clock(clock, hertz, "typ"), at_clock(clock, hertz, "max")})) {
            for (const auto& [source, needed] : survey.stretch)
                stretch = std::max(stretch, sources.contains(source) ? needed : 0);
            is_wrong |= has_gone_wrong(survey, hertz > clock.nominal, worst);
        }
        (stretch <= 1 + 1e-9 && !is_wrong ? clock.hertz : unsafe) = hertz;
        hertz = to_three_figures(hertz / std::min(stretch, 2.0));
        if (hertz >= unsafe || (hertz <= clock.hertz && stretch > 1.05))
            hertz = to_three_figures((clock.hertz + unsafe) / 2);
    }
    if (clock.hertz == 0) return;
    const Mix slowest = at_clock(clock, clock.hertz, "max");
    clock.job_passes = surveyor.trials({slowest}).front().passed;
    clock.command = slowest.apply(surveyor.experiment()).command();
}

} // namespace

std::vector<const chips::PartType*> other_types(const chips::PartType& type) {
    static const std::vector<const chips::PartType*> all = full_catalogue().types();
    std::vector<const chips::PartType*> others;
    if (type.pinout.service_pins().empty()) return others;
    for (const chips::PartType* other : all) {
        if (other->function == type.function && other->name != type.name &&
            has_same_pins(other->pinout, type.pinout))
            others.push_back(other);
    }
    return others;
}

void WorstCase::advise(Surveyor& surveyor) {
    has_advice = true;
    find_cures(*this, surveyor);
    safe_clock = clock_to_vary(*this, surveyor);
    if (safe_clock) find_fastest(*safe_clock, *this, surveyor);
}

} // namespace wirewrap::analysis
