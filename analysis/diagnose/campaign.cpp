#include "analysis/diagnose/campaign.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>

namespace wirewrap::analysis {
namespace {

std::string key_of(const Campaign::Trial& trial) {
    return fmt::format("{} {}", trial.sample, trial.fault);
}

/// For a trial whose first run was cut short.
std::string second_key_of(const Campaign::Trial& trial) {
    return key_of(trial) + " to the end";
}

using nlohmann::json;

json serialize(const Reading& reading) {
    json fields{reading.level.value_or(Activity::active), reading.signature};
    if (reading.is_steady()) return fields;
    fields.insert(fields.end(), {reading.frequency.value_or(0), reading.duty.value_or(0)});
    for (const auto& pulses : {reading.low, reading.high}) {
        const PulseWidths widths = pulses.value_or(PulseWidths{});
        fields.insert(fields.end(), {widths.shortest.count(), widths.longest.count()});
    }
    return fields;
}

Reading parse_reading(const json& fields) {
    Reading reading{.level = fields.at(0).get<Activity>(), .signature = fields.at(1)};
    if (reading.is_steady()) return reading;
    reading.frequency = fields.at(2).get<double>();
    reading.duty = fields.at(3).get<double>();
    for (std::size_t at = 4; auto* pulses : {&reading.low, &reading.high}) {
        const PulseWidths widths{Time{fields.at(at).get<Time::rep>()},
                                 Time{fields.at(at + 1).get<Time::rep>()}};
        if (widths.longest != Time::zero()) *pulses = widths;
        at += 2;
    }
    return reading;
}

/// Most pins read the same as an earlier pin, and are stored as that pin's index.
std::string serialize(const Measurement& measured) {
    json pins = json::array();
    for (const Reading& reading : measured.pins) {
        const auto first = std::ranges::find(measured.pins, reading);
        pins.push_back(&*first == &reading ? serialize(reading)
                                           : json(first - measured.pins.begin()));
    }
    return json{{"from", measured.span.from.count()},
                {"to", measured.span.to.count()},
                {"supply", measured.supply_signature},
                {"pins", pins}}
        .dump();
}

Measurement parse_measurement(const std::string& text) {
    const json fields = json::parse(text);
    Measurement measured{
        {Time{fields.at("from").get<Time::rep>()}, Time{fields.at("to").get<Time::rep>()}},
        {},
        fields.at("supply")};
    for (const json& pin : fields.at("pins"))
        measured.pins.push_back(pin.is_number() ? measured.pins.at(pin) : parse_reading(pin));
    return measured;
}

} // namespace

Campaign::Campaign(const Probing& probing, std::vector<ProbePin> pins, Runner runner)
    : probing_(probing), pins_(std::move(pins)), runner_(std::move(runner)) {
    Fingerprint print;
    probing.fingerprint(print);
    journal_ = journal_for("faults", print);
    const Journal earlier(journal_, results_);

    std::vector<Trial> trials{{whole_run, 0}};
    for (unsigned sample = 0; sample < healthy_samples; ++sample) trials.push_back({"", sample});
    run(trials, Deadline::max());
    for (const Trial& trial : trials) {
        if (find(trial) == nullptr) throw InputError("{}", results_.at(key_of(trial)).text);
    }
}

std::string Campaign::simulate(const Trial& trial, std::unique_ptr<RunSetup>& first_sample,
                               const EarlyVerdict& refutes) const {
    const Probing sample = probing_.sample(trial.sample);
    Span span = has_fault(trial) ? healthy(trial.sample).span : sample.find_span();
    if (trial.fault == whole_run) span.from = Time::zero();
    auto setup = trial.sample == 0 ? std::move(first_sample) : sample.experiment().set_up();
    if (has_fault(trial)) setup->options.machine.faults.push_back({{trial.fault, "--fault"}});
    return serialize(
        sample.measure(pins_, span, std::move(setup), has_fault(trial) ? refutes : nullptr));
}

void Campaign::run(const std::vector<Trial>& trials, Deadline deadline,
                   const EarlyVerdict& refutes) {
    // Most trials are of sample 0. Each is run in a fork, which has its own copy of this machine.
    // Gain in CPU time: 1.1 times on the DOUBLER's read-loop.
    std::unique_ptr<RunSetup> first_sample;
    std::vector<Job> jobs;
    for (const Trial& trial : trials) {
        if (!results_.contains(key_of(trial))) {
            jobs.push_back({key_of(trial), [&] { return simulate(trial, first_sample, refutes); }});
        } else if (was_cut_short(trial) && !is_refuted(trial, refutes) &&
                   !results_.contains(second_key_of(trial))) {
            jobs.push_back(
                {second_key_of(trial), [&] { return simulate(trial, first_sample, {}); }});
        }
    }
    if (jobs.empty()) return;
    if (std::ranges::count(trials, 0U, &Trial::sample) != 0)
        first_sample = probing_.experiment().set_up();
    const auto plan = [&](const JobResults& /*so_far*/) {
        return std::chrono::steady_clock::now() < deadline ? jobs : std::vector<Job>();
    };
    const std::size_t known = results_.size();
    if (!runner_(journal_, plan, results_)) throw Interrupted{};
    simulated_ += results_.size() - known;
}

bool Campaign::was_cut_short(const Trial& trial) const {
    if (!has_fault(trial)) return false;
    const Measurement* first = stored(key_of(trial));
    return first != nullptr && first->span.to < healthy(trial.sample).span.to;
}

const Measurement* Campaign::find(const Trial& trial) const {
    return stored(was_cut_short(trial) ? second_key_of(trial) : key_of(trial));
}

bool Campaign::is_refuted(const Trial& trial, const EarlyVerdict& refutes) const {
    if (!refutes) return false;
    const Measurement* known = find(trial);
    if (known == nullptr) known = stored(key_of(trial));
    if (known == nullptr) return false;
    std::vector<bool> pulsing;
    pulsing.reserve(known->pins.size());
    for (const Reading& reading : known->pins) pulsing.push_back(reading.low && reading.high);
    return refutes(pulsing);
}

const Measurement* Campaign::stored(const std::string& key) const {
    const auto result = results_.find(key);
    if (result == results_.end() || result->second.status != JobResult::Status::done)
        return nullptr;
    const auto [entry, is_new] = decoded_.try_emplace(result->first);
    if (is_new) entry->second = parse_measurement(result->second.text);
    return &entry->second;
}

} // namespace wirewrap::analysis
