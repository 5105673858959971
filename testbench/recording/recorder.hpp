// The trace and the instruction log of a run, and the window of time that both cover.
#pragma once

#include "support/files.hpp"
#include "testbench/recording/signal_selection.hpp"
#include "testbench/run_options.hpp"

namespace wirewrap::testbench {

class Tracer;

class Recorder {
public:
    Recorder(const Machine& machine, const RecordingOptions& options, Warnings& warnings);
    ~Recorder();

    /// For a recorder that has a trigger or no files: gives it files, and a window that has yet to
    /// begin. Throws InputError.
    void record(const RecordingOptions& options, Time from, Time to, Time marker);
    bool is_closed() const { return state_ == State::closed; }

    /// When the run must next pause for `update`.
    Time next_deadline() const;
    /// Opens or closes the window if it is time. Call it between runs of the kernel.
    void update();
    /// Writes the files, even if the window never opened. Returns why any could not be written.
    std::vector<std::string> finish(Warnings& warnings);

    /// True if the run must pause here, to open the window.
    bool instruction(Location at, Time now);
    /// `at` is the running instruction.
    void bus_cycle(Location at, const cpu::BusCycle& cycle, Time now) {
        if (state_ == State::open && log_) log_bus_cycle(at, cycle, now);
    }

    /// What was recorded, once it is finished; nothing if no file was asked for.
    std::optional<std::pair<Time, Time>> covered() const { return covered_; }

private:
    enum class State { unwanted, waiting, open, closed };

    void read_window(std::string_view text);
    std::vector<TracedSignal> choose_signals(const RecordingOptions& options,
                                             Warnings& warnings) const;
    void create_files(const RecordingOptions& options, std::vector<TracedSignal> signals);
    void open();
    void close();
    void log_instruction(Location at, Time now);
    void log_bus_cycle(Location at, const cpu::BusCycle& cycle, Time now);

    const Machine& machine_;
    State state_ = State::unwanted;
    std::unique_ptr<Tracer> tracer_;
    std::optional<OutputFile> log_;

    std::optional<Location> from_pc_;
    Time from_{};
    Time to_ = never;
    bool to_is_length_ = false;
    std::vector<std::pair<Location, Time>> running_; ///< each CPU's instruction, and its start
    std::optional<std::pair<Time, Time>> covered_;
    std::vector<std::string> failures_; ///< the run goes on, since it may have a disk to save
};

/// A line of the log, without its end.
std::string describe_instruction(const Machine& machine, Location at, Time now);

} // namespace wirewrap::testbench
