// What runs a circuit. The two kernels give the same waveforms and violations, bit for bit.
#pragma once

#include "sim/circuit.hpp"
#include "sim/watcher.hpp"

#include <functional>

namespace wirewrap::sim {

/// `checking` is the fast kernel, which also does the work that it would have skipped, and throws
/// std::logic_error if that changes anything.
enum class KernelKind { fast, reference, checking };

class Kernel : public sc_core::sc_module {
public:
    /// Powers the circuit on. It must outlive the kernel, and its wiring is fixed from here.
    static std::unique_ptr<Kernel> create(KernelKind kind, Circuit& circuit);

    /// Completes every instant up to and including `end`, or up to one in which stop() is called.
    /// An end in the past counts as the present.
    virtual void run_until(Time end) = 0;
    /// Ends the current run once this instant is complete.
    virtual void stop() = 0;
    Time now() const;

    /// These may be called between runs, or from an ordinary SystemC process. Only level() may also
    /// be called from within a part's reaction.
    virtual Level level(NetId net) const = 0;
    void watch(NetId net, Watcher& watcher, std::size_t tag);
    void unwatch(const Watcher& watcher);
    /// Has a part react just after the present, because the testbench changed something inside it.
    virtual void nudge(Part& part) = 0;

    /// The checker is null for contention.
    using ViolationFilter = std::function<bool(Check, const Checker*)>;
    /// From now on a run stops at each unwaived violation that passes the filter, or at the end of
    /// such a fight. It may stop at other instants too. An empty filter ends this.
    void stop_at_violations(ViolationFilter filter);
    /// For whatever finds violations: whether the running kernel is to stop at this one.
    static bool awaits(Check kind, const Checker* checker);
    static void note_violation(Check kind, const Checker* checker);

    /// Has each part hold its own state, and make its own moves, until the kernel next runs. One
    /// whose outputs are then intercepted stays off the islands.
    virtual void dissolve_islands() {}
    /// For tests: these pieces are the islands, as far as they can be, in place of the kernel's own
    /// choice. No pin may be in two.
    virtual void impose_islands(const std::vector<std::vector<Piece>>& /*islands*/) {}

    bool is_watched(NetId net) const { return !audiences_[net].seats.empty(); }
    /// If this net's edges are computed, and no part schedules them: its wave.
    virtual const Wave* steady_clock(NetId /*net*/) const { return nullptr; }

    /// Brings the circuit's violations up to the present, as run_until() does at its end.
    virtual void catch_up() {}

    /// Level changes on all nets so far, counting the clock edges that nobody needed to see.
    virtual std::uint64_t transitions() = 0;

protected:
    explicit Kernel(Circuit& circuit);

    /// Clamps a requested end time to lie between now() and `never`.
    Time reachable(Time end) const { return std::clamp(end, now(), never - Time{1}); }
    /// The last instant in which anything happened. SystemC may be further on.
    virtual Time last_instant() const = 0;
    /// A net gained a watcher or lost one.
    virtual void watching_changed(NetId net) = 0;
    /// Other violations are awaited than before.
    virtual void awaiting_changed() {}
    Audience& audience_of(NetId net) { return audiences_[net]; }

    Circuit& circuit_;

private:
    std::vector<Audience> audiences_; ///< by net
};

} // namespace wirewrap::sim
