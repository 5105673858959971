// Finds a loop of gates that rings although it has a state to rest in.
//
// A latch whose inputs are let go together does that, since its simulated gates tie exactly. A real
// one would fall to one side, and nothing says which. A ring oscillator has no state to rest in, so
// it is not reported.
#pragma once

#include "sim/gate_loops.hpp"
#include "sim/kernel.hpp"

namespace wirewrap::sim {

class RingMonitor final : private Watcher {
public:
    RingMonitor(const Circuit& circuit, GateLoop loop);

    void watch(Kernel& kernel);
    /// Adds those so far.
    void report(std::vector<Violation>& violations) const;

private:
    struct Wire {
        NetId net;
        bool is_input = true; ///< no gate of the loop drives it
        bool high = false;
        bool rings = false; ///< it has changed since the loop's state first came round again
    };
    using Levels = std::vector<bool>; ///< by wire

    std::size_t wire_of(NetId net);
    void changed(std::size_t tag, Level level, Time now) override;
    void end_instant(Time now);
    bool can_rest() const;
    bool resolves_high(std::size_t wire, const Levels& levels) const;
    void count(Time now);

    const Circuit& circuit_;
    GateLoop gates_; ///< with wires in place of nets
    std::vector<Wire> wires_;

    Time instant_{};
    bool input_changed_ = false; ///< in that instant
    Time left_alone_at_{};
    std::uint64_t state_ = 0;          ///< a hash of the levels
    std::vector<std::uint64_t> since_; ///< the states since an input last changed
    bool came_round_ = false;
    bool judged_ = false;

    std::vector<Violation> found_;
};

} // namespace wirewrap::sim
