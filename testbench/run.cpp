#include "testbench/run.hpp"

#include "chips/host/remarking.hpp"
#include "netlist/pld_rules.hpp"
#include "support/text.hpp"
#include "support/units.hpp"
#include "testbench/discovery/computer.hpp"

#include <fmt/format.h>

#include <ctime>

#include <deque>

namespace wirewrap::testbench {
namespace {

using Outcome = Session::Outcome;

/// Without it, a machine that hangs on its way to `until` would never be reported.
constexpr Time default_limit = 10s;

Options merged(const Definition& definition, const std::optional<Scenario>& scenario,
               const Options& options) {
    Options all = scenario ? scenario->options : Options{};
    // The user's list of signals replaces the scenario's, and the view that goes with it.
    if (options.last("signals") != nullptr) {
        all.remove("signals");
        all.remove("focus");
    }
    if (options.last("until") != nullptr) all.remove("until");
    if (options.last("trigger") != nullptr) all.remove("window");
    if (options.last("window") != nullptr) all.remove("trigger");
    all.add_all(options);
    all.look_in({"", definition.folder(), rom_folder()});
    return all;
}

RunOptions read_options(const Definition& definition, const std::optional<Scenario>& scenario,
                        const Options& given) {
    RunOptions options(merged(definition, scenario, given));
    if (!scenario) return options;
    for (const Entry& step : scenario->steps) {
        // The first step begins at power-on, so its levels are there with no edge.
        const bool is_first = &step == scenario->steps.data() && step.find("at") == nullptr;
        auto& drives = is_first ? options.machine.drives : options.machine.later_drives;
        for (const Option& drive : scenario->drives_of(step)) drives.push_back(drive);
    }
    return options;
}

/// The parts whose timing is another family's, scaled.
std::vector<std::string> borrowed_timing(const netlist::Schematic& schematic) {
    std::map<std::string, std::vector<std::string>> designators; // by what is said of them
    for (const netlist::PlacedPart& part : schematic.parts) {
        const chips::Figures& figures = part.type->figures;
        if (!figures.has_borrowed()) continue;
        designators[fmt::format("{}, scaled from the {}", part.type->name, figures.lender)]
            .push_back(part.designator);
    }
    std::vector<std::string> parts;
    parts.reserve(designators.size());
    for (const auto& [type, names] : designators)
        parts.push_back(fmt::format("{} ({})", fmt::join(names, " "), type));
    return parts;
}

void add_remarks(std::vector<std::string>& notes, const netlist::Assembly& assembly) {
    for (const netlist::PlacedPart& placed : assembly.schematic().parts) {
        const auto* part = dynamic_cast<chips::Remarking*>(&assembly.part(placed.designator));
        if (part != nullptr && !part->remark().empty()) notes.push_back(part->remark());
    }
}

std::unique_ptr<RunSetup> powered_on(std::unique_ptr<RunSetup> setup) {
    setup->machine.power_on(setup->options.machine);
    return setup;
}

std::deque<Step> read_steps(const std::optional<Scenario>& scenario, Machine& machine,
                            Warnings& warnings) {
    std::deque<Step> steps;
    if (!scenario) return steps;
    for (const Entry& entry : scenario->steps)
        steps.emplace_back(entry, *scenario, machine, warnings);
    return steps;
}

std::string state_of(const Machine& machine, const CpuView& cpu, const Whereabouts& where) {
    using enum Whereabouts::State;
    if (where.state == never_ran) return "has not begun an instruction";
    const std::string at =
        fmt::format("{}, {}", cpu.describe(where.pc), machine.disassemble({&cpu, where.pc}));
    if (where.state == halted)
        return (cpu.processor.is_jammed() ? "is jammed at " : "is halted at ") + at;
    if (where.state == stalled) return "is held up in the instruction at " + at;
    return fmt::format("is looping at {}, within {:04X}-{:04X}", at, where.first, where.last);
}

std::string describe(const Machine& machine, const CpuView& cpu, const Whereabouts& where) {
    return fmt::format("the {} {}", upper(cpu.name), state_of(machine, cpu, where));
}

std::optional<Hang> describe_hang(const Machine& machine, const Session& session) {
    if (machine.cpus().empty()) return std::nullopt;
    const auto whereabouts = [&](const CpuView& cpu) {
        return session.history(cpu).whereabouts(session.now());
    };
    const Whereabouts host = whereabouts(machine.host());
    const bool has_run = host.state != Whereabouts::State::never_ran;
    Hang hang{host, has_run ? machine.host().labels.describe(host.pc) : "", ""};
    for (const CpuView& cpu : machine.cpus()) {
        hang.description +=
            (cpu.prefix.empty() ? "" : "; ") + describe(machine, cpu, whereabouts(cpu));
    }
    return hang;
}

std::vector<std::string> last_instructions(const Machine& machine, const Session& session) {
    constexpr std::size_t shown = 8;
    std::vector<std::string> lines;
    for (const CpuView& cpu : machine.cpus()) {
        const CpuHistory& history = session.history(cpu);
        for (std::size_t back = std::min(shown, history.remembered()); back-- > 0;) {
            const auto [pc, at] = history.before_latest(back);
            lines.push_back(describe_instruction(machine, {&cpu, pc}, at));
        }
    }
    return lines;
}

} // namespace

RunSetup::RunSetup(Definition its_definition, std::optional<Scenario> its_scenario,
                   Options given_options, Measuring measuring)
    : definition(std::move(its_definition)), scenario(std::move(its_scenario)),
      given(std::move(given_options)), options(read_options(definition, scenario, given)),
      machine(definition, options.machine, warnings, measuring) {}

Run::Run(std::unique_ptr<RunSetup> setup)
    : setup_(powered_on(std::move(setup))), steps_(read_steps(scenario_, machine_, warnings_)),
      outputs_(machine_, options_, steps_), recorder_(machine_, options_.recording, warnings_),
      session_(machine_, recorder_, options_.typing) {
    read_stops();
    for (const Step& step : steps_) {
        const std::optional<Time> time = step.time();
        if (time) session_.at(*time, [this, &step] { step.prepare(session_); });
        last_timed_step_ = std::max(last_timed_step_, time.value_or(0ns));
        steps_in_turn_ += time ? 0 : 1;
    }
    if (!options_.limit && !has_job()) options_.limit = machine_.stimulus().length();
    if (options_.recording.trigger) {
        waits_for_trigger_ = !options_.limit && steps_.empty() && options_.until.empty();
        trigger_.emplace(machine_, session_, recorder_, options_.recording, waits_for_trigger_);
    }
    if (!options_.limit && !has_job() && machine_.cpus().empty())
        throw InputError("{} has {}, so a run needs a scenario, --stimulus or --for",
                         setup_->definition.name(), lack_of_cpu(machine_.assembly().schematic()));
    if (const Computer* computer = machine_.computer(); computer && !computer->obstacle().empty())
        throw InputError("{}", computer->obstacle());
    // A trigger at power-on has set the limit already.
    if (session_.limit == never)
        session_.limit = options_.limit.value_or(has_job() ? default_limit : never);
    for (const char* name : {"before", "after"}) {
        if (setup_->given.last(name) != nullptr && !trigger_)
            warnings_.push_back(fmt::format("--{} does nothing without --trigger", name));
    }
    for (const char* name : {"signals", "window", "focus"}) {
        if (setup_->given.last(name) != nullptr && !options_.recording.trace &&
            !options_.recording.log)
            warnings_.push_back(fmt::format("--{} does nothing without --trace or --log", name));
    }
    for (const Option& option : options_.starts) {
        const Location start =
            option.parse([&](std::string_view text) { return machine_.locate(text); });
        std::erase_if(starts_, [&](const Location& earlier) { return earlier.cpu == start.cpu; });
        starts_.push_back(start);
    }
    session_.type(options_.keys);
}

void Run::read_stops() {
    std::vector<Event> stops;
    for (const Option& until : options_.until) {
        stops.push_back(
            until.parse([&](std::string_view text) { return Event::parse(text, machine_); }));
        waits_for_end_ |= stops.back().kind == Event::Kind::end;
    }
    session_.stop_at(stops);
}

void Run::stop_once_spoilt() {
    if (!has_job()) return;
    session_.on_tick = [this] {
        was_spoilt_ = std::ranges::any_of(session_.violations(), &ExplainedViolation::spoils_run);
        return !was_spoilt_;
    };
}

Report Run::simulate() {
    Report report;
    report.machine = machine_.definition().name();
    report.scenario = scenario_ ? scenario_->name : "";
    report.checked = steps_in_turn_ != 0 || (!options_.until.empty() && !waits_for_end_) ||
                     !options_.fatal_checks.empty() || waits_for_trigger_;
    report.kernel = kernel_names.at(static_cast<std::size_t>(options_.machine.kernel));
    report.corner = corner_names.at(static_cast<std::size_t>(options_.machine.corner));

    const auto wall_start = std::chrono::steady_clock::now();
    const std::clock_t cpu_start = std::clock();
    play(report);
    session_.events().ended();
    if (trigger_) trigger_->run_ended();
    if (trigger_ && waits_for_trigger_ && !trigger_->has_fired() && report.passed())
        explain_stop(report, Outcome::out_of_time, "the trigger");
    report.cpu_seconds = static_cast<double>(std::clock() - cpu_start) / CLOCKS_PER_SEC;
    report.wall_seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - wall_start).count();

    report.simulated = session_.now();
    report.transitions = machine_.kernel().transitions();
    if (auto* screen = dynamic_cast<chips::Screen*>(machine_.display())) screen->flush();
    report.console = session_.console();
    for (const CpuView& cpu : machine_.cpus()) {
        for (const cpu::Register& each : cpu.processor.registers()) {
            report.registers.push_back({cpu.prefix + each.name, each.bits, each.value});
        }
    }
    report.slacks = machine_.assembly().circuit().slacks();
    report.roms = machine_.roms();
    report.violations = session_.violations();
    report.warnings = warnings_;
    report.wiring_errors = machine_.wiring_errors().size();
    if (const auto index = session_.stopped_by(); index && options_.until.size() > 1)
        report.caveats.push_back(
            fmt::format("it was '{}' that ended the run", as_typed(options_.until[*index].text)));
    for (const std::string& caveat : machine_.stimulus().caveats())
        report.caveats.push_back(caveat);
    if (const Computer* computer = machine_.computer()) {
        report.notes = computer->notes();
        for (const std::string& caveat : computer->caveats()) report.caveats.push_back(caveat);
    }
    add_remarks(report.notes, machine_.assembly());
    if (const auto parts = borrowed_timing(machine_.assembly().schematic()); !parts.empty())
        report.caveats.push_back(fmt::format("timing is assumed for {}", fmt::join(parts, ", ")));
    for (const netlist::Box& box : machine_.assembly().schematic().boxes) {
        if (box.kind == netlist::Box::Kind::unknown)
            report.caveats.push_back(fmt::format("{} is not simulated", box.designator));
    }
    for (const netlist::PlacedPart* part : netlist::unprogrammed_parts(machine_.assembly()))
        report.caveats.push_back(part->designator + " is unprogrammed");
    if (was_spoilt_) {
        report.interrupted = false;
        judge_violations(report);
    }
    if (report.passed()) judge_cpus(report);
    report.job_done = report.passed();
    if (report.passed()) judge_violations(report);
    if (const std::size_t keys = session_.keys_waiting();
        keys != 0 && !report.interrupted && (!report.passed() || !report.checked))
        report.caveats.push_back(fmt::format("keys that were never waited for: {}", keys));
    if (!report.passed()) report.last_instructions = last_instructions(machine_, session_);
    return report;
}

/// A run can come to its end with a CPU that has stopped, and nobody waiting for that.
void Run::judge_cpus(Report& report) const {
    using enum Whereabouts::State;
    for (const CpuView& cpu : machine_.cpus()) {
        const Whereabouts where = session_.history(cpu).whereabouts(session_.now());
        const bool is_jammed = cpu.processor.is_jammed();
        const bool was_awaited = session_.was_awaited_to_halt(cpu);
        if (where.state == looping || (was_awaited && !is_jammed)) continue;
        // A program may halt to wait, and a second CPU may be held until it is wanted.
        if (!is_jammed && (!cpu.prefix.empty() || (where.state == halted && report.checked)))
            continue;
        if (is_jammed || where.state == stalled) report.hang = describe_hang(machine_, session_);
        if (is_jammed && !was_awaited && (has_job() || report.checked)) {
            report.failure = fmt::format("an undocumented opcode jammed the {}", upper(cpu.name));
        } else {
            report.caveats.push_back(describe(machine_, cpu, where));
        }
    }
}

void Run::judge_violations(Report& report) const {
    for (const ExplainedViolation& violation : report.violations) {
        if (has_job() && violation.spoils_run()) {
            report.failure =
                violation.ringing.empty()
                    ? fmt::format("contention on {} between {}", violation.net, violation.part)
                    : fmt::format("a loop of gates rings at {}", violation.part);
            return;
        }
        if (violation.waiver.empty() && options_.fatal_checks.contains(violation.kind)) {
            report.failure =
                fmt::format("{} violation at {}", name_of(violation.kind), violation.part);
            return;
        }
    }
}

void Run::play(Report& report) {
    for (const Location& start : starts_) {
        // A log or a trace disassembles the first instruction as the CPU is started.
        const Outcome outcome = session_.start_at(start, [&] {
            if (&start == &starts_.back() && !steps_.empty() && !steps_.front().time())
                steps_.front().poke();
        });
        if (outcome == Outcome::stop_met && steps_in_turn_ != 0)
            report.caveats.emplace_back("--until came before any of the scenario's checks");
        if (outcome != Outcome::reached) return explain_stop(report, outcome, "the CPU to start");
    }

    for (std::size_t index = 0; index < steps_.size(); ++index) {
        Step& step = steps_[index];
        if (step.time()) continue;
        const Step::Result result = step.run(session_);
        if (result.outcome == Outcome::stop_met) {
            report.caveats.push_back(fmt::format("--until came during step {} of {}, so the "
                                                 "scenario's checks from there on were not made",
                                                 index + 1, steps_.size()));
            return;
        }
        explain_stop(report, result.outcome, step.goal());
        if (report.passed()) report.failure = result.failure;
        if (report.passed()) continue;
        report.failure = fmt::format("step {} ({}): {}", index + 1, step.place(), report.failure);
        return;
    }

    play_on(report);
}

/// After the last step.
void Run::play_on(Report& report) {
    std::vector<std::string> goals;
    goals.reserve(options_.until.size());
    for (const Option& until : options_.until) goals.push_back(as_typed(until.text));
    if (waits_for_end_) goals.clear();
    if (goals.empty() && !steps_.empty()) {
        if (session_.now() >= last_timed_step_) return;
        const Outcome outcome = session_.run({}, last_timed_step_);
        if (session_.now() < last_timed_step_) explain_stop(report, outcome, "the last step");
        return;
    }
    const Outcome outcome = session_.run({});
    if (!goals.empty()) {
        explain_stop(report, outcome, fmt::format("'{}'", fmt::join(goals, "' or '")));
    } else if (outcome == Outcome::interrupted && !is_open_ended()) {
        explain_stop(report, outcome, format_time(session_.limit) + " to pass");
    }
}

void Run::explain_stop(Report& report, Outcome outcome, const std::string& waiting_for) const {
    if (outcome == Outcome::reached || outcome == Outcome::stop_met) return;
    report.interrupted = outcome == Outcome::interrupted;
    const bool by_default = outcome == Outcome::out_of_time && !options_.limit;
    report.failure = fmt::format(
        "{} at {}{}, waiting for {}", report.interrupted ? "interrupted" : "time ran out",
        format_time(session_.now()), by_default ? " (--for allows more)" : "", waiting_for);
    if (!report.interrupted) report.hang = describe_hang(machine_, session_);
}

void Run::write_outputs(Report& report) {
    // First, so that a trace which has filled the volume is gone before a disk is saved.
    report.unwritten = recorder_.finish(report.warnings);
    if (report.unwritten.empty()) report.recorded = recorder_.covered();
    if (trigger_) trigger_->record(report);
    outputs_.write(report);
}

} // namespace wirewrap::testbench
