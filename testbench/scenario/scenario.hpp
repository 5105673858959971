// A scenario file: options, and steps that act on a machine and expect things of it.
#pragma once

#include "testbench/scenario/expectation.hpp"

namespace wirewrap::testbench {

struct Scenario {
    std::string name;
    std::string description;
    Options options;
    std::vector<Entry> steps;
    std::vector<std::filesystem::path> folders; ///< its own, the machine's, and the ROM folder

    /// `depth` counts the scenarios that extend this one.
    static Scenario load(const std::filesystem::path& file, const Definition& definition,
                         int depth = 0);
    /// From a table of another file, which is in `folder`. The caller checks its keys.
    static Scenario read(const Entry& table, const std::filesystem::path& folder,
                         const Definition& definition);
    /// The options, "description" and "step", and then these.
    static std::vector<std::string> keys(std::vector<std::string> more);

    /// What one of its steps drives, as "NET=LEVEL".
    std::vector<Option> drives_of(const Entry& step) const;
};

/// It prepares (disk, load, poke, type, drive, reset), then runs (call, until or wait), and then
/// checks. One with a time of its own only prepares.
class Step {
public:
    /// Reads every file and name now, so that bad input is found before anything runs.
    Step(const Entry& entry, const Scenario& scenario, Machine& machine, Warnings& warnings);

    struct Result {
        Session::Outcome outcome;
        std::string failure; ///< of an expectation, once the outcome is `reached`
    };
    Result run(Session& session);
    void prepare(Session& session) const;
    /// The part of prepare() that writes to memory.
    void poke() const;
    /// If it has one, it is not taken in its turn.
    std::optional<Time> time() const { return at_; }

    const std::string& place() const { return place_; }
    const std::vector<DiskChange>& disks() const { return disks_; }
    /// What it was waiting for, in words that follow "waiting for".
    const std::string& goal() const { return goal_; }

private:
    Session::Outcome act(Session& session) const;

    const Machine& machine_;
    std::string place_;
    std::string goal_;
    std::vector<DiskChange> disks_;
    std::vector<Program> programs_;
    std::string keys_;
    std::vector<Stimulus::Change> drives_;
    std::vector<sim::Part*> resets_;
    std::optional<Time> at_;
    std::optional<Location> call_;
    std::map<std::string, std::uint32_t> registers_;
    std::optional<Event> until_;
    Time wait_{};
    Time within_ = never;
    Expectations expectations_;
};

} // namespace wirewrap::testbench
