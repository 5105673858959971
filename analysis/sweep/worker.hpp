// One job, running in a forked process.
#pragma once

#include "analysis/sweep/sweep.hpp"

#include <sys/types.h>

#include <optional>

namespace wirewrap::analysis {

class Worker {
public:
    explicit Worker(const Job& job);
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;
    /// Kills the process if it is still running.
    ~Worker();

    /// Readable when collect() has something to do.
    int pipe() const { return pipe_; }
    /// Takes what the process has written, without waiting. Gives the result once there is one.
    std::optional<JobResult> collect(std::chrono::duration<double> time_limit);

private:
    int reap();

    pid_t process_ = 0;
    int pipe_ = -1;
    std::string output_;
    std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
};

} // namespace wirewrap::analysis
