#include "analysis/diagnose/campaign.hpp"

#include <algorithm>
#include <iomanip>
#include <sstream>

namespace wirewrap::analysis {
namespace {

std::string key_of(const Campaign::Trial& trial) {
    return fmt::format("{} {}", trial.sample, trial.fault);
}

void write(std::ostream& out, const Reading& reading) {
    out << ' ' << static_cast<int>(reading.level.value_or(Activity::active)) << ' '
        << std::quoted(reading.signature);
    if (reading.is_steady()) return;
    out << ' ' << reading.frequency.value_or(0) << ' ' << reading.duty.value_or(0);
    for (const auto& pulses : {reading.low, reading.high}) {
        const PulseWidths widths = pulses.value_or(PulseWidths{});
        out << ' ' << widths.shortest.count() << ' ' << widths.longest.count();
    }
}

template <typename Value>
Value next(std::istream& in) {
    Value value{};
    in >> value;
    return value;
}

Reading read(std::istream& in) {
    Reading reading{.level = static_cast<Activity>(next<int>(in))};
    in >> std::quoted(reading.signature);
    if (reading.is_steady()) return reading;
    reading.frequency = next<double>(in);
    reading.duty = next<double>(in);
    for (auto* pulses : {&reading.low, &reading.high}) {
        const PulseWidths widths{Time{next<Time::rep>(in)}, Time{next<Time::rep>(in)}};
        if (widths.longest != Time::zero()) *pulses = widths;
    }
    return reading;
}

/// Each pin is the number of the first that reads the same, and the reading if that is itself.
std::string encode(const Measurement& measured) {
    std::ostringstream out;
    out << measured.span.from.count() << ' ' << measured.span.to.count() << ' '
        << std::quoted(measured.supply_signature);
    for (const Reading& reading : measured.pins) {
        const auto first = std::ranges::find(measured.pins, reading);
        out << ' ' << first - measured.pins.begin();
        if (&*first == &reading) write(out, reading);
    }
    return out.str();
}

Measurement decode(const std::string& text, std::size_t pin_count) {
    std::istringstream in(text);
    Measurement measured{{Time{next<Time::rep>(in)}, Time{next<Time::rep>(in)}}, {}, ""};
    in >> std::quoted(measured.supply_signature);
    measured.pins.reserve(pin_count);
    for (std::size_t pin = 0; pin < pin_count; ++pin) {
        const auto first = next<std::size_t>(in);
        measured.pins.push_back(first < pin ? measured.pins[first] : read(in));
    }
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

std::string Campaign::simulate(const Trial& trial) const {
    const Probing sample = probing_.sample(trial.sample);
    if (trial.fault.empty()) return encode(sample.measure(pins_, sample.find_span()));
    if (trial.fault == whole_run)
        return encode(sample.measure(pins_, {Time::zero(), sample.find_span().to}));
    return encode(sample.with_fault(trial.fault).measure(pins_, healthy(trial.sample).span));
}

void Campaign::run(const std::vector<Trial>& trials, Deadline deadline) {
    std::vector<Job> jobs;
    for (const Trial& trial : trials) {
        if (results_.contains(key_of(trial))) continue;
        jobs.push_back({key_of(trial), [this, &trial] { return simulate(trial); }});
    }
    if (jobs.empty()) return;
    const auto plan = [&](const JobResults& /*so_far*/) {
        return std::chrono::steady_clock::now() < deadline ? jobs : std::vector<Job>();
    };
    const std::size_t known = results_.size();
    if (!runner_(journal_, plan, results_)) throw Interrupted{};
    simulated_ += results_.size() - known;
}

const Measurement* Campaign::find(const Trial& trial) const {
    const auto result = results_.find(key_of(trial));
    if (result == results_.end() || result->second.status != JobResult::Status::done)
        return nullptr;
    const auto [entry, is_new] = decoded_.try_emplace(result->first);
    if (is_new) entry->second = decode(result->second.text, pins_.size());
    return &entry->second;
}

} // namespace wirewrap::analysis
