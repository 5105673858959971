// One run of a machine, from its options to its report and its output files.
#pragma once

#include "testbench/outputs.hpp"
#include "testbench/recording/trigger.hpp"

#include <deque>

namespace wirewrap::testbench {

class Run {
public:
    /// Builds the machine and checks all input, but simulates nothing. `options` win over the
    /// scenario's. Throws InputError.
    Run(const Definition& definition, const std::optional<Scenario>& scenario,
        const Options& options, Measuring measuring = {});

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

    const Definition definition_;
    const std::optional<Scenario> scenario_;
    RunOptions options_;
    Warnings warnings_;
    Machine machine_;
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
