// A Verilated design that owns its context, so that any number can live in one process.
#pragma once

#include <verilated.h>

#include <array>
#include <utility>

namespace wirewrap::cpu {

/// By default a context starts a worker thread for each processor, and those do not survive a fork.
struct SingleThreadContext : VerilatedContext {
    SingleThreadContext() { threads(1); }
};

/// `find_edges` and `run_blocks` are the two steps of the design's eval() that matter at a clock
/// edge. Verilator generates them, but declares them in no header.
///
/// The rest of eval() is loops that wait for logic to settle. A design whose clocked blocks read
/// only inputs and registers has no need of it. Gain: 1.11 times on the GM809.
template <class Design, auto find_edges, auto run_blocks>
class Standalone {
public:
    /// `clock` gives the design's one clock input.
    explicit Standalone(CData& (*clock)(Design&)) : clock_(clock(design)) {
        clock_ = 0;
        design.eval();
#if VERILATOR_VERSION_INTEGER == 5006000
        static_assert(
            !requires(Root root) { root.__VicoTriggered; }, "logic follows an input");
        for (const bool level : {true, false}) {
            clock_ = level;
            find_edges(design.rootp);
            edges_[level] = design.rootp->__VactTriggered;
        }
#endif
    }

    void set_clock(bool level) {
        if (std::exchange(clock_, level) == level) return;
#if VERILATOR_VERSION_INTEGER == 5006000
        design.rootp->__VnbaTriggered = edges_[level];
        if (edges_[level].any()) run_blocks(design.rootp);
#else
        design.eval();
#endif
    }

    void pulse_clock() {
        set_clock(true);
        set_clock(false);
    }

    /// The design's own ports are references to these.
    auto& ports() {
        return *design.rootp;
    }

    SingleThreadContext context;
    Design design{&context};

private:
    using Root = std::remove_pointer_t<std::remove_const_t<decltype(Design::rootp)>>;

    CData& clock_;
    std::array<decltype(Root::__VactTriggered), 2> edges_; ///< by the clock's new level
};

} // namespace wirewrap::cpu
