// The fast kernel: one SystemC process that runs an engine ahead of the rest.
//
// fast_kernel_build.cpp decides what need not be an event, fast_kernel_islands.cpp chooses the
// islands, and fast_kernel.cpp keeps in step with SystemC and the testbench.
#pragma once

#include "sim/fast/clock_breach.hpp"
#include "sim/fast/hint_checker.hpp"
#include "sim/fast/island.hpp"
#include "sim/fast/island_choice.hpp"
#include "sim/fast/review_clock.hpp"
#include "sim/kernel.hpp"

#include <sysc/kernel/sc_event.h>

#include <deque>

namespace wirewrap::sim {

class FastKernel final : public Kernel {
public:
    FastKernel(Circuit& circuit, KernelKind kind);

    void run_until(Time end) override;
    void stop() override;
    Level level(NetId net) const override;
    void nudge(Part& part) override;
    void dissolve_islands() override;
    void impose_islands(const std::vector<std::vector<Piece>>& islands) override;
    const Wave* steady_clock(NetId net) const override {
        return clock_of_[net] != nullptr ? &clock_of_[net]->wave : nullptr;
    }
    void catch_up() override;
    std::uint64_t transitions() override;

private:
    struct Clock : ClockSource {
        NetId net;
        Activity::Origin origin;  ///< the oscillator that it comes from
        bool is_read = false;     ///< by a part that needs its events
        std::int64_t skipped = 0; ///< edges before next_number that were never scheduled

        bool running() const { return time != never; }
    };

    struct Outer final : Engine {
        explicit Outer(FastKernel& owner) : kernel(owner) {}
        void note_peace(NetId net) override { kernel.circuit_.fights().end(net, instant); }
        void note_fight(NetId net) override;
        void stop() override { kernel.stop(); }

        FastKernel& kernel;
    };

    Activity::Origin origin_for(const Part& oscillator, const Wave& wave) const;
    void add_clock(Part& part, const GeneratedClock& generated, Activity::Origin origin);
    /// Generates the clocks that a part derives from this one. True if the part has no other use
    /// for it.
    /// Gain: 1.43 times on the GM809.
    bool passes_on(Terminal reader, const Clock& clock);
    PassedClocks offer_clock(Terminal reader, const Wave& wave) const;
    /// Lets a pin's ClockInputs compute a wave's edges for themselves, if all can.
    /// Gain, with their rests: 1.14 times on the GM809.
    bool follow_on_demand(Terminal reader, const Wave& wave);

    /// Returns the time by which it must be called again.
    Time review_islands();
    ReviewClock::Progress progress() const;
    void begin_sample();
    void end_sample();
    void choose_from_sample();
    bool is_movable(const Piece& section) const;
    /// The running pieces that have these sections, and only them.
    std::vector<Piece> cut_out(std::span<const Piece> pieces, Time now);
    std::unique_ptr<Island> island_for(std::vector<Piece> members);
    /// Dissolves every island, and forms these.
    void lay_out(std::span<const IslandChoice> chosen);

    /// Starts or stops a clock's events after that instant, by whether anything needs them.
    void keep_running(Clock& clock, Time now);
    void advance();
    void fit_wheel();
    void catch_up(Island& island);
    void count_breaches();
    /// Something outside the kernel's own process has given it work.
    void disturbed();
    /// The present, unless the engine has yet to run that instant.
    Time completed() const;
    Time last_instant() const override { return engine_.instant; }
    void watching_changed(NetId net) override;
    void awaiting_changed() override;

    Outer engine_{*this};
    std::vector<Net> nets_;      ///< as they are with no islands
    std::vector<Piece> running_; ///< gangs, twins and the other parts
    std::unique_ptr<HintChecker> checker_;

    std::vector<std::unique_ptr<Island>> islands_;
    std::vector<IslandChoice> choices_;                  ///< of `islands_`
    std::vector<IslandChoice> proven_;                   ///< the last that did not give up
    std::vector<std::unique_ptr<Island>> spare_islands_; ///< the latest first
    std::optional<std::vector<IslandChoice>> imposed_;
    ReviewClock reviews_;
    std::unique_ptr<Activity> sample_;
    bool samples_after_failure_ = false;
    std::uint64_t sampled_from_ = 0;    ///< in transitions
    std::uint64_t made_on_islands_ = 0; ///< transitions, on those that were dissolved
    /// By a part's place and a section's first pin. Each island that gives up raises its members'.
    std::map<std::pair<std::size_t, int>, double> doubts_;

    std::vector<std::vector<Terminal>> drivers_; ///< by net, with gangs and shadows in their places
    std::deque<Clock> clocks_;
    std::vector<std::unique_ptr<ClockBreach>> breaches_;
    std::vector<Clock*> clock_of_; ///< by net, if that alone drives it
    sc_core::sc_event due_;
    Time horizon_ = long_ago; ///< the end of run_until(); under a bare sc_start() none is known
    Time fitted_at_{};
    std::uint64_t transitions_when_fitted_ = 0;
};

} // namespace wirewrap::sim
