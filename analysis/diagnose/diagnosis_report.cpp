// A diagnosis for people, and as JSON.
#include "analysis/diagnose/diagnosis.hpp"
#include "analysis/probe/omissions_json.hpp"
#include "support/brief_list.hpp"
#include "support/table.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace wirewrap::analysis {
namespace {

constexpr std::size_t most_rows = 8;

/// The expected reading, cut down to the kinds of measurement that the user took.
Reading as_taken(Reading expected, const Reading& seen) {
    if (seen.signature.empty() || seen.signature == no_gate || seen.is_steady())
        expected.signature.clear();
    if (!seen.low && !seen.high && !seen.either_pulse) expected.low = expected.high = std::nullopt;
    if (!seen.duty) expected.duty = expected.undriven = std::nullopt;
    return expected;
}

std::string seen_text(const Diagnosis::WrongReading& wrong) {
    return wrong.volts ? fmt::format("{:g} V", *wrong.volts) : describe(wrong.seen);
}

std::string expected_text(const Diagnosis::WrongReading& wrong, const Reading& expected) {
    if (!wrong.volts) return describe(expected);
    return expected.level == Activity::high ? "4.75 to 5.25 V" : "0 V";
}

/// Sentences for the last line, each after a space.
std::string reservations(const Diagnosis& diagnosis) {
    std::string text = diagnosis.not_examined.sentence();
    if (diagnosis.scenario_failure.empty()) return text;
    return text + fmt::format(" The simulated board is not a healthy one, for it fails the "
                              "scenario: {}.",
                              diagnosis.scenario_failure);
}

std::string no_wrong_readings(const Diagnosis& diagnosis) {
    if (const std::string reserved = reservations(diagnosis); !reserved.empty())
        return "No reading was found wrong." + reserved + "\n";
    return (diagnosis.readings == 1
                ? "The reading matches a healthy board's."
                : fmt::format("None of the {} readings differs from a healthy board's.",
                              diagnosis.readings)) +
           " Probe other pins, or in another scenario.\n";
}

std::string wrong_readings(const Diagnosis& diagnosis) {
    Rows rows{{"Pin", "Net", "Reading"}};
    for (std::size_t i = 0; i < std::min(diagnosis.wrong.size(), most_rows); ++i) {
        const Diagnosis::WrongReading& wrong = diagnosis.wrong[i];
        rows.push_back({wrong.pin.label, wrong.pin.net,
                        seen_text(wrong) + "; should be " +
                            expected_text(wrong, as_taken(wrong.expected, wrong.seen))});
    }
    if (diagnosis.wrong.size() > most_rows)
        rows.push_back({fmt::format("and {} more", diagnosis.wrong.size() - most_rows)});
    return fmt::format("Wrong readings: {} of {}.\n{}", diagnosis.wrong.size(), diagnosis.readings,
                       format_table(rows, "  "));
}

std::string look_alikes(const std::vector<Diagnosis::Suspect>& suspects) {
    std::string text;
    std::set<std::string> told;
    for (const Diagnosis::Suspect& suspect : suspects) {
        if (suspect.same_as.empty() || told.contains(suspect.fault)) continue;
        told.insert(suspect.same_as.begin(), suspect.same_as.end());
        text +=
            fmt::format("No pin tells {} from {}.\n", suspect.fault, brief_list(suspect.same_as));
    }
    return text;
}

std::string suspects_text(const Diagnosis& diagnosis) {
    const std::string_view other_causes =
        diagnosis.counts.untried != 0
            ? "But some faults have yet to be tried.\n"
            : "Think of a second fault, a short, the host or the drive; or of a jumper, a ROM or "
              "an inferred wire that differs from the simulation's.\n";
    if (diagnosis.suspects.empty()) return fmt::format("No fault explains them. {}", other_causes);
    Rows rows{{"Part", "Type", "Share", "Fault", "Explains", "Against", "Role"}};
    for (const Diagnosis::Suspect& each : diagnosis.suspects) {
        rows.push_back({each.part, each.type, fmt::format("{:.0f}%", each.share * 100), each.fault,
                        std::to_string(each.explained), std::to_string(each.contradicted),
                        each.role + (each.inferred ? " (inferred)" : "")});
    }
    std::string text = "Suspects:\n" + format_table(rows, "  ") + look_alikes(diagnosis.suspects);
    if (diagnosis.suspects.front().contradicted != 0)
        text += fmt::format("The best does not fit every reading. {}", other_causes);
    return text;
}

std::string next_text(const Diagnosis& diagnosis) {
    if (!diagnosis.next) {
        if (diagnosis.suspects.size() < 2 || diagnosis.counts.untried != 0) return "";
        return "\nNo other pin would narrow it down. Try another scenario, or take the suspects "
               "off the net one at a time.\n";
    }
    const auto& [pin, expected, prospects] = *diagnosis.next;
    Rows rows;
    for (std::size_t i = 0; i < std::min(prospects.size(), most_rows); ++i) {
        Reading reading = prospects[i].reading;
        if (reading.is_steady()) reading.signature.clear();
        rows.push_back({fmt::format("{}: {}", describe(reading), brief_list(prospects[i].parts))});
    }
    return fmt::format("\nNext, probe {} ({}{}{}). It should be {}.\n"
                       "For each reading that it may give, the suspects would be:\n{}",
                       pin.label, pin.name, pin.net.empty() ? "" : ", on ", pin.net,
                       describe(expected), format_table(rows, "  "));
}

std::string counts_text(const Diagnosis::Counts& counts) {
    std::string text = fmt::format("\nOf {} single faults, {} were ruled out at once and {} were "
                                   "evaluated, with {} new runs.\n",
                                   counts.all, counts.ruled_out,
                                   counts.all - counts.ruled_out - counts.untried, counts.runs);
    if (counts.untried == 0) return text;
    return text + fmt::format("The budget ran out with {} untried, those furthest from the wrong "
                              "readings. The same command goes on from there.\n",
                              counts.untried);
}

Json next_json(const Diagnosis::NextProbe& next) {
    Json outcomes = Json::array();
    for (const Prospect& prospect : next.prospects)
        outcomes.push_back({{"reading", describe(prospect.reading)}, {"parts", prospect.parts}});
    return {{"pin", next.pin.label},
            {"name", next.pin.name},
            {"net", next.pin.net},
            {"expected", describe(next.expected)},
            {"outcomes", outcomes}};
}

} // namespace

std::string summary(const Diagnosis& diagnosis) {
    if (diagnosis.wrong.empty()) return no_wrong_readings(diagnosis);
    std::string text = wrong_readings(diagnosis) + "\n" + suspects_text(diagnosis);
    text += diagnosis.lacks_supply
                ? "\nMend the supply first, and then take the other readings again.\n"
                : next_text(diagnosis) + counts_text(diagnosis.counts);
    return text.insert(text.size() - 1, reservations(diagnosis));
}

std::string to_json(const Diagnosis& diagnosis) {
    Json wrong = Json::array();
    for (const Diagnosis::WrongReading& each : diagnosis.wrong) {
        wrong.push_back({{"pin", each.pin.label},
                         {"net", each.pin.net},
                         {"reading", seen_text(each)},
                         {"expected", expected_text(each, each.expected)}});
    }
    Json suspects = Json::array();
    for (const Diagnosis::Suspect& each : diagnosis.suspects) {
        suspects.push_back({{"part", each.part},
                            {"fault", each.fault},
                            {"share", each.share},
                            {"explains", each.explained},
                            {"against", each.contradicted},
                            {"inferred", each.inferred},
                            {"same_as", each.same_as}});
    }
    const Diagnosis::Counts& counts = diagnosis.counts;
    return json_text(
        {{"format", 1},
         {"machine", diagnosis.machine},
         {"scenario", diagnosis.scenario},
         {"roms", roms_json(diagnosis.roms)},
         {"readings", diagnosis.readings},
         {"wrong", wrong},
         {"suspects", suspects},
         {"next", diagnosis.next ? next_json(*diagnosis.next) : Json()},
         {"faults",
          {{"all", counts.all}, {"ruled_out", counts.ruled_out}, {"untried", counts.untried}}},
         {"not_examined", omissions_json(diagnosis.not_examined)},
         {"scenario_failure", text_or_null(diagnosis.scenario_failure)},
         {"new_runs", counts.runs},
         {"warnings", diagnosis.warnings}});
}

} // namespace wirewrap::analysis
