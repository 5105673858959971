// A logic probe, a counter, a scope and a signature analyser, on many nets at once.
#pragma once

#include "analysis/probe/reading.hpp"
#include "analysis/probe/signature.hpp"
#include "netlist/assembly.hpp"
#include "sim/kernel.hpp"

namespace wirewrap::analysis {

struct Span {
    Time from;
    Time to;

    Time length() const { return to - from; }
};

/// Watching costs speed, so connect them just before the span, and keep them until the run ends.
class Instruments final : private sim::Watcher {
public:
    /// Throws InputError if a lead of the gate names no signal.
    Instruments(const netlist::Assembly& assembly, const std::vector<sim::NetId>& nets,
                const std::optional<SignatureGate>& gate, Span span);

    /// Only the first call counts.
    void connect(sim::Kernel& kernel);
    /// For each of the nets: whether it has been seen to make a low pulse and a high one.
    std::vector<bool> pulsing() const;
    /// Ends the span early, at the present.
    void end_at(Time now) { span_.to = now; }
    /// One for each of the nets, once the run has reached the end of the span.
    std::vector<Reading> readings() const;

private:
    struct Channel {
        sim::NetId net;
        /// A steady clock is not watched, since its edges can be worked out afterwards.
        /// Gain in CPU time: 1.07 times on a probe of all the DOUBLER's pins.
        const sim::Wave* wave = nullptr;
        sim::Level level = sim::Level::floating;
        Time level_since{};
        std::array<Time, 4> time_at = {}; ///< by level

        bool high = true;
        Time last_edge = long_ago;
        std::uint64_t edges = 0;
        std::array<std::optional<PulseWidths>, 2> pulses = {}; ///< low, and high
        std::uint64_t rises = 0;
        Time first_rise{};
        Time last_rise{};
        std::optional<PulseWidths> periods = {};

        SignatureRegister running = {};
        SignatureRegister shown = {};
        bool unstable = false;

        /// So that the order of an instant's changes does not matter.
        bool high_before(Time now) const {
            return wave != nullptr ? wave->high_at(now - Time{1}) : high != (last_edge == now);
        }
        /// True if it is an edge within the span.
        bool change(sim::Level to, Time now, Span span);
        void count_edge(Time now);
        double frequency(Span span) const;
    };
    struct ClippedLead {
        std::size_t channel;
        bool rising;
        bool was_active = true; ///< at the last clock, so that the first sees no edge
    };

    std::size_t channel_on(sim::NetId net);
    void changed(std::size_t tag, sim::Level level, Time now) override;
    bool sees_edge(ClippedLead& lead, Time now) const;
    void clock_signatures(Time now);
    Reading read(Channel channel) const;

    Span span_;
    Time connected_at_ = never;
    std::vector<Channel> channels_;
    std::vector<std::size_t> asked_for_; ///< channels
    std::vector<ClippedLead> leads_;     ///< start, stop and clock; or none
    bool gate_open_ = false;
    unsigned gates_ = 0;
};

} // namespace wirewrap::analysis
