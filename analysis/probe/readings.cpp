#include "analysis/probe/readings.hpp"

#include "support/quantity.hpp"
#include "support/text.hpp"
#include "support/units.hpp"
#include "testbench/recording/window.hpp"

namespace wirewrap::analysis {
namespace {

constexpr Time brief_window = 20ms;
constexpr Time session_tick = 1ms;
/// The difference between samples' crystals: enough for two clocks to slip by a microsecond in a
/// few milliseconds.
constexpr double crystal_step = 200e-6;
constexpr std::uint64_t seed_step = 1'000'003;

/// What the machine's probes.toml says of one of its own scenarios, as options.
Options preset_options(const Definition& machine, const std::string& scenario) {
    Options options;
    const std::filesystem::path file = machine.folder() / "probes.toml";
    std::error_code unreadable;
    if (!std::filesystem::exists(file, unreadable)) return options;
    const Entry root = Entry::load(file);
    root.allow_only({"format", "scenario"});
    std::vector<std::string> keys{"window", "program"};
    keys.insert(keys.end(), lead_options.begin(), lead_options.end());
    for (const Entry& preset : root.table_of("scenario")) {
        preset.allow_only(keys);
        if (!same_name(preset.key(), scenario)) continue;
        for (const std::string& key : keys) {
            for (const Entry& value : preset.items_of(key))
                options.add(key, {{value.text(), value.place()}, {machine.folder()}});
        }
    }
    return options;
}

Lead parse_lead(std::string_view text, const Machine& machine) {
    text = trim(text);
    const std::size_t space = text.find(' ');
    const std::string edge = space == std::string::npos ? "rises" : lower(trim(text.substr(space)));
    if (edge != "rises" && edge != "falls")
        throw InputError("'{}' is not SIGNAL rises or SIGNAL falls", text);
    Lead lead{std::string(text.substr(0, space)), edge == "rises"};
    machine.assembly().net(lead.signal);
    return lead;
}

std::optional<SignatureGate> read_gate(const Options& options, const Machine& machine) {
    std::vector<Lead> leads;
    for (const std::string_view name : lead_options) {
        if (const Option* lead = options.last(std::string(name)))
            leads.push_back(lead->parse([&](auto& text) { return parse_lead(text, machine); }));
    }
    if (leads.empty()) return std::nullopt;
    if (leads.size() < lead_options.size()) {
        throw InputError("a signature needs all of --{}, --{} and --{}", lead_options[0],
                         lead_options[1], lead_options[2]);
    }
    return SignatureGate{leads[0], leads[1], leads[2]};
}

/// Runs until the CPU gets there, or else to the end.
std::optional<Time> time_of_reaching(Run& run, Location place) {
    std::optional<Time> reached;
    Session& session = run.session();
    const Watch watch(session.events(),
                      Event::instruction_of(*place.cpu, {place.address, place.address}),
                      [&](Time now) {
                          if (!reached) reached = session.limit = now;
                      });
    run.simulate();
    return reached;
}

bool is_far_from(const Reading& a, const Reading& b, Time window) {
    if (!a.frequency || !b.frequency) return a.level != b.level;
    return std::abs(*a.frequency - *b.frequency) > *a.frequency / 5 + 1 / to_seconds(window);
}

} // namespace

Probing::Probing(const Definition& machine, const std::string& scenario, const Options& options)
    : experiment_(machine, scenario, options) {
    Options setup = preset_options(machine, scenario);
    for (const Option& file : setup.all("program")) programs_.push_back(file.input_file(file.text));
    setup.add_all(options);
    if (setup.last("window") == nullptr && !scenario.empty()) {
        keeps_brief_ = true;
        const Options own = Scenario::load(machine.scenario_file(scenario), machine).options;
        for (const Option& window : own.all("window")) setup.add("window", window);
    }
    if (const Option* window = setup.last("window")) window_ = *window;
    gate_ = read_gate(setup, experiment_.prepare()->machine());
}

Probing Probing::sample(unsigned number) const {
    if (number == 0) return *this;
    const auto run = experiment_.prepare();
    const std::uint64_t seed = run->options().machine.seed;
    Probing other = *this;
    Experiment& changed = other.experiment_;
    changed = changed.with("seed", std::to_string((seed + number * seed_step) % INT64_MAX));
    double error = 0;
    for (const netlist::PlacedPart& part : run->machine().assembly().schematic().parts) {
        const std::optional<double> crystal = part.frequency();
        if (!crystal) continue;
        const double hertz = *crystal * (1 + error);
        changed = changed.with("set", fmt::format("{}.frequency={:.0f}", part.designator, hertz));
        error += number % 2 == 0 ? crystal_step : -crystal_step;
    }
    return other;
}

Span Probing::find_span() const {
    Experiment healthy = experiment_;
    healthy.options.remove("fault");
    const auto run = healthy.prepare();
    if (!window_) {
        const Time end = run->simulate().simulated;
        if (end == Time::zero()) throw InputError("the run takes no time; give a --window");
        return {std::max(Time::zero(), end - brief_window), end};
    }
    return window_->parse([&](std::string_view text) {
        const Window window = Window::parse(text, run->machine());
        Span span{window.from, window.to};
        if (window.from_pc) {
            const auto reached = time_of_reaching(*run, *window.from_pc);
            if (!reached)
                throw InputError("a healthy machine never reaches {}", split_range(text).first);
            span.from = *reached;
        }
        if (window.to_is_length) span.to += span.from;
        if (keeps_brief_ || window.to == never)
            span.to = std::min(span.to, span.from + brief_window);
        if (span.to <= span.from) throw InputError("the window '{}' is empty", text);
        return span;
    });
}

std::string Probing::scenario_failure() const {
    Experiment healthy = experiment_;
    healthy.options.remove("fault");
    const bool has_steps = healthy.scenario && !healthy.scenario->steps.empty();
    // With nothing to wait for, it would run for seconds after the window.
    const Time measured_until = has_steps || !window_ ? never : find_span().to;
    const auto run = healthy.prepare();
    Time& limit = run->session().limit;
    if (run->options().until.empty()) limit = std::min(limit, measured_until);
    return run->simulate().failure;
}

Measurement Probing::measure(const std::vector<ProbePin>& pins, Span span,
                             std::unique_ptr<RunSetup> setup,
                             const EarlyVerdict& is_settled) const {
    const auto run = Experiment::power_on(std::move(setup));
    const Machine& machine = run->machine();
    std::vector<sim::NetId> nets;
    nets.reserve(pins.size() + 1);
    for (const ProbePin& pin : pins) nets.push_back(pin.net_in(machine.assembly().circuit()));
    nets.push_back(netlist::supply_net);
    Instruments instruments(machine.assembly(), nets, gate_, span);

    Session& session = run->session();
    session.limit = span.to;
    session.on_tick = [&] {
        if (session.now() + session_tick > span.from) instruments.connect(machine.kernel());
        if (is_settled && session.now() > span.from && is_settled(instruments.pulsing()))
            instruments.end_at(session.limit = span.to = session.now());
        return true;
    };
    session.on_tick();
    run->simulate();
    // The scenario may have ended, or failed, but the machine runs on.
    session.stop_at({});
    session.run({});

    Measurement measured{span, instruments.readings(), ""};
    measured.supply_signature = measured.pins.back().signature;
    measured.pins.pop_back();
    return measured;
}

void Probing::fingerprint(Fingerprint& print) const {
    experiment_.fingerprint(print);
    print.add(fmt::format("{} {}", window_ ? window_->text : "", keeps_brief_));
    if (gate_) print.add(gate_->start.text() + gate_->stop.text() + gate_->clock.text());
}

ProbeReport probe_pins(const Probing& probing, const std::vector<std::string>& patterns) {
    ProbeReport report;
    std::vector<ProbePin> pins;
    {
        const auto run = probing.experiment().prepare();
        for (const std::string& pattern : patterns) {
            const std::vector<ProbePin> more = select_pins(run->machine().assembly(), pattern);
            pins.insert(pins.end(), more.begin(), more.end());
        }
        report.roms = run->machine().roms();
        report.warnings = run->warnings();
    }
    const Measurement first = probing.measure(pins, probing.find_span());
    const Probing twin = probing.sample(1);
    const Measurement second = twin.measure(pins, twin.find_span());

    const auto repeated = [](const std::string& signature, const std::string& again) {
        return signature == again ? signature : std::string(unstable_signature);
    };
    const Experiment& experiment = probing.experiment();
    report.machine = experiment.definition.name();
    report.scenario = experiment.scenario ? experiment.scenario->name : "";
    report.span = first.span;
    report.gate = probing.gate();
    report.supply_signature = repeated(first.supply_signature, second.supply_signature);
    for (std::size_t i = 0; i < pins.size(); ++i) {
        Reading reading = first.pins[i];
        reading.signature = repeated(reading.signature, second.pins[i].signature);
        report.rows.push_back(
            {pins[i], reading, is_far_from(reading, second.pins[i], first.span.length())});
    }
    return report;
}

} // namespace wirewrap::analysis
