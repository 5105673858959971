// A limit that a steady clock breaks at a part's pin, such as a CPU's shortest period.
//
// The violations depend on the wave alone, so the part need not see each edge for their sake. They
// are noted one by one until the worst has come, and then only counted. This relies on a part
// asking tick() at every active edge, since that is where the reference kernel checks a period.
//
// Gain in CPU time: 1.8 times on the example Z80 computer at 4.5 MHz.
#pragma once

#include "sim/fast/engine.hpp"

namespace wirewrap::sim {

class ClockBreach final : public Part {
public:
    /// One for each limit that the wave breaks at this pin; nothing if only the part can judge
    /// them.
    static std::optional<std::vector<std::unique_ptr<ClockBreach>>> of(Terminal pin,
                                                                       const Wave& wave);

    /// Counts the violations up to and including that instant, which must be complete.
    void catch_up(Time now);

private:
    /// It is measured at every second edge of the wave.
    struct Limit {
        Check kind;
        Time least;
        bool at_rise;
    };

    ClockBreach(Terminal pin, const Wave& wave, Limit limit);
    void react() override;
    bool must_note_each() const;

    Checker& checker_;
    const Port port_;
    const Wave& wave_;
    const Limit limit_;
    const int edges_spanned_;
    const Time worst_possible_;
    Time worst_ = never;
    std::int64_t next_edge_;
};

} // namespace wirewrap::sim
