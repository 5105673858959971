// How the fast kernel keeps in step with SystemC and the testbench.
#include "sim/fast/fast_kernel.hpp"

#include "sim/systemc.hpp"

namespace wirewrap::sim {

void FastKernel::run_until(Time end) {
    horizon_ = reachable(end);
    disturbed();
    sc_core::sc_start();
    catch_up();
}

void FastKernel::count_breaches() {
    for (const auto& breach : breaches_) breach->catch_up(completed());
}

void FastKernel::catch_up() {
    count_breaches();
    for (const auto& island : islands_) {
        island->count_findings();
        if (island->owes_findings()) catch_up(*island);
    }
}

void FastKernel::catch_up(Island& island) {
    island.catch_up(completed());
    disturbed();
}

Time FastKernel::completed() const {
    return std::min(now(), engine_.wheel.next_time() - Time{1});
}

Level FastKernel::level(NetId net) const {
    net = circuit_.canonical(net);
    if (const Clock* clock = clock_of_[net]) {
        return clock->wave.high_at(now()) ? Level::high : Level::low;
    }
    for (const auto& island : islands_) {
        if (island->hides(net)) return island->level_at(net, completed());
    }
    return engine_.can_change(net) ? engine_.level(net) : circuit_.net(net).initial;
}

std::uint64_t FastKernel::transitions() {
    std::uint64_t count = engine_.transitions;
    for (const Clock& clock : clocks_) {
        count += clock.skipped;
        if (!clock.running() && clock_of_[clock.net] == &clock) {
            count += clock.wave.first_edge_from(now() + Time{1}) - clock.next_number;
        }
    }
    for (const auto& island : islands_) {
        catch_up(*island);
        count += island->transitions();
    }
    return count;
}

// The members of gangs take no notice of the testbench.
void FastKernel::nudge(Part& part) {
    if (part.runtime().is_in_gang) return;
    if (part.runtime().wheel != &engine_.wheel) dissolve_islands();
    engine_.nudge(part.runtime(), now() + Time{1});
    disturbed();
}

/// A step that is looked up could not stop the kernel.
void FastKernel::awaiting_changed() {
    dissolve_islands();
    spare_islands_.clear();
}

/// Runs ahead of SystemC for as long as nothing outside could look or act.
void FastKernel::advance() {
    const Time outside = systemc_now();
    Time limit = outside;
    if (horizon_ > outside && !sc_core::sc_pending_activity_at_current_time()) {
        limit = horizon_;
        if (sc_core::sc_pending_activity_at_future_time()) {
            const Time quiet = from_sc_time(sc_core::sc_time_to_pending_activity());
            limit = std::min(limit, outside + quiet - Time{1});
        }
    }

    count_breaches();
    limit = std::min(limit, review_islands());
    if (checker_ == nullptr) fit_wheel();
    engine_.run(limit);
    // Rewind the wheel: it has advanced to the limit, and the next event added may be earlier.
    engine_.wheel.start(engine_.instant, limit);

    Time next = engine_.wheel.next_time();
    if (horizon_ == outside) {
        horizon_ = long_ago;
        sc_core::sc_pause();
    }
    if (horizon_ != long_ago) next = std::min(next, horizon_);
    if (next != never) due_.notify(to_sc_time(next - outside));
}

/// A few events are quickest in one list. Many need buckets, each about as wide as the time from
/// one transition to the next.
/// Gain in CPU time: 1.1 times on the EC-65 from the one list, by fewer mispredicted branches; and
/// 1.3 on a generated board of 100 parts from the buckets.
void FastKernel::fit_wheel() {
    constexpr std::size_t most_in_one_list = 16;
    const std::uint64_t transitions = engine_.transitions - transitions_when_fitted_;
    if (transitions < 10'000) return;
    const std::uint64_t width = (engine_.instant - fitted_at_).count() / transitions;
    engine_.wheel.resize(engine_.wheel.size() <= most_in_one_list ? TimingWheel::one_bucket
                                                                  : std::bit_width(width));
    fitted_at_ = engine_.instant;
    transitions_when_fitted_ = engine_.transitions;
}

void FastKernel::Outer::note_fight(NetId net) {
    kernel.circuit_.fights().note(net, kernel.drivers_[net], instant);
}

void FastKernel::stop() {
    engine_.wheel.shorten(horizon_ = now());
    disturbed();
}

void FastKernel::disturbed() {
    due_.notify(sc_core::SC_ZERO_TIME);
}

void FastKernel::watching_changed(NetId net) {
    const auto hides_it = [&](const auto& island) { return island->hides(net); };
    if (std::ranges::any_of(islands_, hides_it)) dissolve_islands();
    if (!is_watched(net)) reviews_.hasten(progress());
    engine_.set_watcher(net, audience_of(net).spokesman());
    if (Clock* clock = clock_of_[net]) keep_running(*clock, now());
    disturbed();
}

void FastKernel::keep_running(Clock& clock, Time now) {
    if (clock.running() == (clock.is_read || is_watched(clock.net))) return;
    if (clock.running()) {
        engine_.wheel.remove(clock);
        clock.time = never;
        return;
    }
    const std::int64_t next = clock.wave.first_edge_from(now + Time{1});
    clock.skipped += next - std::exchange(clock.next_number, next);
    clock.part->set_clock_output(clock.pins, clock.wave.high_at(now));
    engine_.start_clock(clock);
}

} // namespace wirewrap::sim
