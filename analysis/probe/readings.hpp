// Measures a machine's pins while it runs a scenario.
#pragma once

#include "analysis/probe/instruments.hpp"
#include "analysis/probe/pins.hpp"
#include "analysis/sweep/experiment.hpp"

namespace wirewrap::analysis {

/// The options that set up the signature analyser, in the order of SignatureGate.
inline constexpr auto lead_options =
    std::to_array<std::string_view>({"signature-start", "signature-stop", "signature-clock"});

struct Measurement {
    Span span;
    std::vector<Reading> pins;
    std::string supply_signature; ///< of VCC, by which a user checks the analyser's set-up
};

/// Given which pins have pulsed so far, whether the rest of the window would tell nothing more.
using EarlyVerdict = std::function<bool(const std::vector<bool>& pulsing)>;

/// An experiment, with the instruments set up: from the options, or else the machine's probes.toml,
/// or else the scenario's window.
class Probing {
public:
    /// Throws InputError.
    Probing(const Definition& machine, const std::string& scenario, const Options& options);

    const Experiment& experiment() const { return experiment_; }
    const std::optional<SignatureGate>& gate() const { return gate_; }
    /// Files of the scenario's test program, for a real machine.
    const std::vector<std::filesystem::path>& programs() const { return programs_; }

    /// Another sample of the same machine: with other power-on states and disk angles, and its
    /// crystals a little apart as real ones are. Sample 0 is this one.
    Probing sample(unsigned number) const;

    /// The window's span in a run without faults, since a fault might keep it from opening.
    Span find_span() const;
    /// Why a run without faults fails the scenario. Empty if it passes.
    std::string scenario_failure() const;
    /// `setup` must be one of this experiment's, to which a fault may have been added. An early
    /// verdict shortens the measurement's span.
    Measurement measure(const std::vector<ProbePin>& pins, Span span,
                        std::unique_ptr<RunSetup> setup, const EarlyVerdict& is_settled = {}) const;
    Measurement measure(const std::vector<ProbePin>& pins, Span span) const {
        return measure(pins, span, experiment_.set_up());
    }

    void fingerprint(Fingerprint& print) const;

private:
    Experiment experiment_;
    std::optional<Option> window_;
    bool keeps_brief_ = false; ///< the window was chosen for a trace, and may be long
    std::optional<SignatureGate> gate_;
    std::vector<std::filesystem::path> programs_;
};

struct ProbeReport {
    struct Row {
        ProbePin pin;
        Reading reading;
        /// Another sample of the machine shows another level, or a frequency that is well apart.
        bool varies;
    };

    std::string machine;
    std::string scenario;
    std::vector<FittedRom> roms;
    Warnings warnings;
    Span span;
    std::optional<SignatureGate> gate;
    std::string supply_signature;
    std::vector<Row> rows;
    std::string scenario_failure; ///< for the caller to fill in
};

/// Measures the pins that the patterns name; see select_pins(). A signature that a second sample of
/// the machine does not repeat is unstable. Throws InputError.
ProbeReport probe_pins(const Probing& probing, const std::vector<std::string>& patterns = {"*"});

} // namespace wirewrap::analysis
