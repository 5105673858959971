// A Verilated design that owns its context, so that any number can live in one process.
#pragma once

#include <verilated.h>

#include <array>
#include <utility>

// Verilator's eval() is two steps that matter at a clock edge, and loops that wait for logic to
// settle. A design whose clocked blocks read only inputs and registers needs only the two steps.
// They are private to Verilator, so they are called only in the version that this was written for.
// Gain: 1.11 times on the GM809.
#if VERILATOR_VERSION_INTEGER == 5006000 && !defined(WIREWRAP_ANY_VERILATOR)

/// Put it outside any namespace, before a Standalone of that design.
#define WIREWRAP_USE_DESIGN(Design)                                                                \
    void Design##___024root___eval_triggers__act(Design##___024root*);                             \
    void Design##___024root___eval_nba(Design##___024root*);                                       \
    template <>                                                                                    \
    struct wirewrap::cpu::EvalSteps<Design> {                                                      \
        static constexpr auto find_edges = Design##___024root___eval_triggers__act;                \
        static constexpr auto run_blocks = Design##___024root___eval_nba;                          \
    }

namespace wirewrap::cpu {

template <class Design>
struct EvalSteps;

template <class Design>
class Evaluator {
public:
    Evaluator(Design& design, CData& clock) : root_(*design.rootp) {
        static_assert(
            !requires(Root root) { root.__VicoTriggered; }, "logic follows an input");
        for (const bool level : {true, false}) {
            clock = level;
            EvalSteps<Design>::find_edges(&root_);
            edges_[level] = root_.__VactTriggered;
        }
    }

    void clock_changed(bool level) {
        root_.__VnbaTriggered = edges_[level];
        if (edges_[level].any()) EvalSteps<Design>::run_blocks(&root_);
    }
    void clock_changed_idly() {}

    /// The design's own ports are references to these.
    auto& ports() { return root_; }

private:
    using Root = std::remove_pointer_t<std::remove_const_t<decltype(Design::rootp)>>;

    Root& root_;
    std::array<decltype(Root::__VactTriggered), 2> edges_; ///< by the clock's new level
};

} // namespace wirewrap::cpu

#else

#define WIREWRAP_USE_DESIGN(Design) static_assert(true)

namespace wirewrap::cpu {

template <class Design>
class Evaluator {
public:
    Evaluator(Design& design, CData& /*clock*/) : design_(design) {}
    void clock_changed(bool /*level*/) { design_.eval(); }
    void clock_changed_idly() { design_.eval(); }
    Design& ports() { return design_; }

private:
    Design& design_;
};

} // namespace wirewrap::cpu

#endif

namespace wirewrap::cpu {

/// By default a context starts a worker thread for each processor, and those do not survive a fork.
struct SingleThreadContext : VerilatedContext {
    SingleThreadContext() { threads(1); }
};

template <class Design>
class Standalone {
public:
    /// `clock` gives the design's one clock input.
    explicit Standalone(CData& (*clock)(Design&))
        : clock_(clock(design_)), evaluator_(settled(), clock_) {}

    void set_clock(bool level) {
        if (std::exchange(clock_, level) != level) evaluator_.clock_changed(level);
    }
    /// For an edge that is known to change nothing.
    void set_clock_idly(bool level) {
        clock_ = level;
        evaluator_.clock_changed_idly();
    }

    void pulse_clock() {
        set_clock(true);
        set_clock(false);
    }

    auto& ports() { return evaluator_.ports(); }

private:
    Design& settled() {
        clock_ = 0;
        design_.eval();
        return design_;
    }

    SingleThreadContext context_;
    Design design_{&context_};
    CData& clock_;
    Evaluator<Design> evaluator_;
};

} // namespace wirewrap::cpu
