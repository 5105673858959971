// Runs many simulations, each in a process of its own, and remembers their results.
#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace wirewrap::analysis {

struct JobResult {
    enum class Status { done, refused, crashed, hung };

    Status status;
    std::string text; ///< what the job returned; else what went wrong

    bool operator==(const JobResult&) const = default;
};

/// By the job's key.
using JobResults = std::map<std::string, JobResult>;

struct Job {
    std::string key;
    /// Runs in a forked process. An InputError makes the result `refused`.
    std::function<std::string()> work;
    int follow_ups = 0; ///< about how many more jobs its result will lead to
};

struct SweepProgress {
    std::size_t done;
    std::size_t left;                        ///< an estimate
    std::chrono::duration<double> time_left; ///< zero until there is something to go by
};

struct Sweep {
    /// Given the results so far, the jobs that are wanted. Those that have a result are ignored.
    using Planner = std::function<std::vector<Job>(const JobResults&)>;

    unsigned workers = 0;                                                ///< 0 is one for each core
    std::chrono::duration<double> time_limit = std::chrono::minutes(30); ///< of one job
    /// If not empty, results are read from this file first, and added to it as they come.
    std::filesystem::path journal = {};
    /// Called several times a second. False interrupts the sweep.
    std::function<bool(const SweepProgress&)> on_progress = [](const SweepProgress&) {
        return true;
    };

    /// Adds to `results` until the planner wants no more. False if it was interrupted.
    bool run(const Planner& plan, JobResults& results) const;
    bool run(const std::vector<Job>& jobs, JobResults& results) const;
};

} // namespace wirewrap::analysis
