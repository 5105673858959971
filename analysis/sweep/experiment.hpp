// A machine, a scenario and options: a run that can be made many times over, with changes.
#pragma once

#include "analysis/sweep/journal.hpp"
#include "testbench/run.hpp"

namespace wirewrap::analysis {

using namespace testbench;

struct Experiment {
    /// `scenario` is a name or a file, or empty. The files that it would write are left out.
    Experiment(const Definition& machine, const std::string& scenario, const Options& options);

    Experiment with(const std::string& option, const std::string& text) const;
    /// Builds the machine. Only the newest run of a process can be simulated. Throws InputError.
    std::unique_ptr<Run> prepare(Measuring measuring = {}) const;
    /// The two halves of prepare().
    std::unique_ptr<RunSetup> set_up(Measuring measuring = {}) const;
    static std::unique_ptr<Run> power_on(std::unique_ptr<RunSetup> setup);
    /// The `wirewrap run` command that does the same, quoted for a shell.
    std::string command() const;
    /// Adds all that a run depends on, except the program itself and the names of the machine and
    /// its ROM files. Throws InputError.
    void fingerprint(Fingerprint& print) const;
    /// Likewise, but whatever the ROMs hold. It suits results that name their ROMs.
    void fingerprint_circuit(Fingerprint& print) const;

    Definition definition;
    std::string scenario_name; ///< as it was given
    std::optional<Scenario> scenario;
    Options options;
};

} // namespace wirewrap::analysis
