#include "testbench/report.hpp"

#include "support/text.hpp"
#include "support/units.hpp"
#include "testbench/json.hpp"

#include <fmt/format.h>

namespace wirewrap::testbench {
namespace {

/// In the order of Whereabouts::State.
constexpr std::array state_names{"never-ran", "halted", "stalled", "looping"};

Json to_json(const ExplainedViolation& violation) {
    Json json{{"kind", name_of(violation.kind)},
              {"part", violation.part},
              {"pin", violation.pin},
              {"net", violation.net},
              {"count", violation.tally.count},
              {"first_s", to_seconds(violation.tally.first)},
              {"instruction", violation.during},
              {"slack_ns", to_nanoseconds(violation.tally.worst_slack)},
              {"inferred", violation.inferred},
              {"assumed", violation.assumed}};
    if (!violation.ringing.empty()) json["ringing"] = violation.ringing;
    if (!violation.memories.empty()) json["memories"] = violation.memories;
    if (!violation.waiver.empty()) json["reason"] = violation.waiver;
    return json;
}

std::size_t count_waived(const Report& report) {
    return std::ranges::count_if(report.violations,
                                 [](const sim::Violation& each) { return !each.waiver.empty(); });
}

} // namespace

std::string describe(const ExplainedViolation& violation) {
    const sim::Tally& tally = violation.tally;
    const std::string where =
        violation.kind == sim::Check::contention
            ? fmt::format("on {}, driven by {}", violation.net, violation.part)
            : fmt::format("at {}.{}", violation.part, violation.pin);
    std::string how = violation.ringing.empty() ? "worst slack " + format_time(tally.worst_slack)
                                                : fmt::format("the loop of {} rings after a tie",
                                                              fmt::join(violation.ringing, ", "));
    if (!violation.memories.empty())
        how += fmt::format(", on data from {}", fmt::join(violation.memories, " and "));
    return fmt::format("{} {}: {} from {}{}, {}{}{}", name_of(violation.kind), where,
                       counted(tally.count, "time"), format_time(tally.first),
                       violation.during.empty() ? "" : " in " + violation.during, how,
                       violation.inferred ? " (inferred wiring)" : "",
                       violation.assumed ? " (assumed timing)" : "");
}

std::string verdict(const Report& report) {
    if (!report.passed()) return "FAILED: " + report.failure;
    const std::size_t waived = count_waived(report);
    const std::size_t open = report.violations.size() - waived;
    std::vector<std::string> faults;
    if (open != 0) faults.push_back(counted(open, "violation"));
    if (report.wiring_errors != 0) faults.push_back(counted(report.wiring_errors, "wiring error"));

    std::string text = report.checked ? "passed" : "ended, with nothing to check";
    if (!faults.empty()) text += fmt::format(", but with {}", fmt::join(faults, " and "));
    if (waived != 0) text += fmt::format("; {} waived", counted(waived, "violation"));
    for (const std::string& caveat : report.caveats) text += "; " + caveat;
    return text;
}

std::string summary(const Report& report) {
    std::string text;
    for (const ExplainedViolation& violation : report.violations) {
        if (violation.waiver.empty()) text += "violation: " + describe(violation) + "\n";
    }
    // Parts that work side by side, as DRAMs do, get one line between them.
    std::set<sim::Check> shown;
    for (const sim::Slack& slack : report.slacks) {
        if (!slack.gauged || !shown.insert(slack.kind).second) continue;
        text += fmt::format("least {} slack: {} at {}.{}\n", name_of(slack.kind),
                            format_time(slack.least), slack.part, slack.pin);
    }
    if (report.triggered) text += fmt::format("triggered at {}\n", format_time(*report.triggered));
    if (report.recorded) {
        text += fmt::format("recorded {} from {}\n",
                            format_time(report.recorded->second - report.recorded->first),
                            format_time(report.recorded->first));
    }
    const std::size_t waived = count_waived(report);
    const std::size_t open = report.violations.size() - waived;
    text += fmt::format("{} simulated in {:.2f} s, {} transitions, {} at {}{}\n",
                        format_time(report.simulated), report.wall_seconds, report.transitions,
                        open == 0 ? "no violations" : counted(open, "violation"), report.corner,
                        waived == 0 ? "" : fmt::format(" ({} waived; --json lists them)", waived));
    text += verdict(report) + "\n";
    if (!report.passed()) {
        for (const std::string& caveat : report.caveats) text += "note: " + caveat + "\n";
    }
    if (report.hang && !report.passed()) text += "hang: " + report.hang->description + "\n";
    return text;
}

std::string to_json(const Report& report) {
    Json json{{"format", 1},
              {"machine", report.machine},
              {"scenario", report.scenario},
              {"kernel", report.kernel},
              {"corner", report.corner},
              {"passed", report.passed()},
              {"failure", report.passed() ? Json() : Json(report.failure)},
              {"checked", report.checked},
              {"verdict", verdict(report)},
              {"caveats", report.caveats},
              {"wiring_errors", report.wiring_errors},
              {"hang", nullptr},
              {"triggered_s", report.triggered ? Json(to_seconds(*report.triggered)) : Json()},
              {"simulated_s", to_seconds(report.simulated)},
              {"wall_s", report.wall_seconds},
              {"cpu_s", report.cpu_seconds},
              {"transitions", report.transitions},
              {"console", report.console},
              {"registers", Json::object()},
              {"roms", roms_json(report.roms)},
              {"violations", Json::array()},
              {"waived", Json::array()},
              {"slacks", Json::array()},
              {"notes", report.notes},
              {"warnings", report.warnings},
              {"unwritten", report.unwritten}};
    if (const auto& hang = report.hang) {
        json["hang"] = {{"state", state_names[static_cast<int>(hang->where.state)]},
                        {"pc", hang->where.pc},
                        {"symbol", hang->symbol},
                        {"description", hang->description}};
    }
    for (const cpu::Register& each : report.registers) json["registers"][each.name] = each.value;
    for (const ExplainedViolation& violation : report.violations) {
        json[violation.waiver.empty() ? "violations" : "waived"].push_back(to_json(violation));
    }
    for (const sim::Slack& slack : report.slacks) {
        if (!slack.gauged) continue;
        json["slacks"].push_back({{"kind", name_of(slack.kind)},
                                  {"part", slack.part},
                                  {"pin", slack.pin},
                                  {"at_s", to_seconds(slack.at)},
                                  {"slack_ns", to_nanoseconds(slack.least)}});
    }
    return json_text(json);
}

} // namespace wirewrap::testbench
