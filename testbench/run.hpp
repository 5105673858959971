// One run of a machine, from its options to its report and its output files.
#pragma once

#include "testbench/outputs.hpp"
#include "testbench/recording/trigger.hpp"

#include <deque>

namespace wirewrap::testbench {

/// What a run starts from: its options, and a machine that has yet to be powered on. So a fault may
/// still be added, and each fork of a process can add its own to one that was built once.
struct RunSetup {
    /// `given_options` win over the scenario's. Throws InputError.
    RunSetup(Definition its_definition, std::optional<Scenario> its_scenario, Options given_options,
             Measuring measuring = {});

    const Definition definition;
    const std::optional<Scenario> scenario;
    const Options given;
    RunOptions options;
    Warnings warnings;
    Machine machine;
};

class Run {
public:
    /// Powers the machine on and checks all input, but simulates nothing. Throws InputError.
    explicit Run(std::unique_ptr<RunSetup> setup);
    Run(const Definition& definition, const std::optional<Scenario>& scenario,
        const Options& options)
        : Run(std::make_unique<RunSetup>(definition, scenario, options)) {}

    const RunOptions& options() const { return options_; }
    const Machine& machine() const { return machine_; }
    Machine& machine() { return machine_; }
    Session& session() { return session_; }
    Recorder& recorder() { return recorder_; }
    const Warnings& warnings() const { return warnings_; }
    /// Nothing tells it when to stop.
    bool is_open_ended() const { return session_.limit == never; }

    /// Has simulate() end within a millisecond of a violation that is sure to fail the run.
    void stop_once_spoilt();
    /// Simulates. A machine that fails is a result, not an error.
    Report simulate();
    /// Writes the trace, log, dumps, disks and JSON file, each even if another cannot be written.
    /// The report says which could not.
    void write_outputs(Report& report);

private:
    bool has_job() const { return scenario_ || !options_.until.empty() || waits_for_trigger_; }
    void read_stops();
    void play(Report& report);
    void play_on(Report& report);
    void explain_stop(Report& report, Session::Outcome outcome,
                      const std::string& waiting_for) const;
    void judge_cpus(Report& report) const;
    void judge_violations(Report& report) const;

    std::unique_ptr<RunSetup> setup_;
    const std::optional<Scenario>& scenario_ = setup_->scenario;
    RunOptions& options_ = setup_->options;
    Warnings& warnings_ = setup_->warnings;
    Machine& machine_ = setup_->machine;
    std::deque<Step> steps_;
    Outputs outputs_;
    Recorder recorder_;
    Session session_;
    std::optional<Trigger> trigger_;
    bool waits_for_trigger_ = false; ///< and for nothing else
    bool waits_for_end_ = false;
    bool was_spoilt_ = false;
    std::size_t steps_in_turn_ = 0;
    Time last_timed_step_{};
    std::vector<Location> starts_;
};

} // namespace wirewrap::testbench
