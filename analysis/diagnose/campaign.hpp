// Runs of a board with one fault each. All its pins are measured, and kept for later questions.
#pragma once

#include "analysis/probe/readings.hpp"

namespace wirewrap::analysis {

class Campaign {
public:
    /// Runs a sweep with this journal. False if it was interrupted.
    using Runner = std::function<bool(const std::filesystem::path& journal,
                                      const Sweep::Planner& plan, JobResults& results)>;
    using Deadline = std::chrono::steady_clock::time_point;

    /// A fault, or none, in one of the samples of Probing::sample().
    struct Trial {
        std::string fault;
        unsigned sample;
    };
    struct Interrupted {};

    static constexpr unsigned healthy_samples = 6;

    /// Measures the healthy board. This and run() throw Interrupted.
    Campaign(const Probing& probing, std::vector<ProbePin> pins, Runner runner);

    /// Starts the trials in order until the deadline, skipping those that are cached. One that is
    /// refuted stops there, and is run again only for a question that its start does not settle.
    void run(const std::vector<Trial>& trials, Deadline deadline, const EarlyVerdict& refutes = {});
    /// Null if the trial has not been run to its end, or could not be.
    const Measurement* find(const Trial& trial) const;
    /// By all that is known of the trial.
    bool is_refuted(const Trial& trial, const EarlyVerdict& refutes) const;

    const Measurement& healthy(unsigned sample = 0) const { return *find({"", sample}); }
    /// The healthy board, from power-on to the end of the window.
    const Measurement& lifelong() const { return *find({whole_run, 0}); }
    /// How many runs were not in the cache.
    std::size_t simulated() const { return simulated_; }

private:
    static constexpr const char* whole_run = "from power-on";

    static bool has_fault(const Trial& trial) {
        return !trial.fault.empty() && trial.fault != whole_run;
    }
    /// Uses up `first_sample`, if the trial is of sample 0.
    std::string simulate(const Trial& trial, std::unique_ptr<RunSetup>& first_sample,
                         const EarlyVerdict& refutes) const;
    const Measurement* stored(const std::string& key) const;
    bool was_cut_short(const Trial& trial) const;

    Probing probing_;
    std::vector<ProbePin> pins_;
    Runner runner_;
    std::filesystem::path journal_;
    JobResults results_;
    std::size_t simulated_ = 0;
    mutable std::map<std::string, Measurement> decoded_;
};

} // namespace wirewrap::analysis
