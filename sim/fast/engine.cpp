// How an instant runs: outputs move, shared nets resolve, and then parts react.
#include "sim/fast/engine.hpp"

namespace wirewrap::sim {
namespace {

bool are_two_level(const OutputEvent& output, Pins pins) {
    return output.driver != nullptr && (pins & ~output.driver->wires->two_level) == 0;
}

} // namespace

// Calls within these loops would cost more than the work that they do.
[[gnu::flatten]] void Engine::run(Time limit) {
    wheel.start(instant, limit);
    has_run_ = true;
    if (!observers.empty()) [[unlikely]]
        return run_observed();
    while (Event* event = wheel.first()) {
        const Time now = instant = event->time;
        wheel.present() = event->next;
        if (event->next->time != now && run_alone(*event, now)) continue;
        apply_together(event, now);
        react_together();
    }
}

[[gnu::noinline]] void Engine::run_observed() {
    while (Event* event = wheel.first()) {
        const auto goes_back = [&](Observer* each) { return each->before_instant(*this, *event); };
        if (std::ranges::any_of(observers, goes_back)) continue;
        wheel.present() = event->next;
        apply_together(event, instant = event->time);
        for (Observer* each : observers) each->before_reactions(*this);
        react_together();
        for (Observer* each : observers) each->after_instant(*this);
    }
}

/// Most instants have one simple event. Its parts can then react at once, and need no queue.
/// Returns false, having done nothing, for any other event. Gain: 1.13 times on the DOUBLER.
inline bool Engine::run_alone(Event& event, Time now) {
    const auto is_simple = [](const OutputEvent& output, Pins pins) {
        return (pins & (output.indirect | (pins - 1))) == 0 && output.readers_apart;
    };
    if (event.kind == Event::Kind::outputs) {
        const auto& output = static_cast<OutputEvent&>(event);
        if (!is_simple(output, event.pins)) return false;
        toggle_alone(output, std::exchange(event.pins, 0), now);
    } else if (event.kind == Event::Kind::step) {
        auto& step = static_cast<StepEvent&>(event);
        const Plan& plan = *step.plan;
        if (plan.next == nullptr || plan.moves.size() != 1) return false;
        const auto& [output, flips] = plan.only_move;
        const bool is_direct = is_simple(*output, flips.low);
        if (flips.off != 0 || !(is_direct || are_two_level(*output, flips.low))) return false;
        transitions += plan.transitions;
        step.take(*plan.next, now, wheel);
        if (is_direct) {
            toggle_alone(*output, flips.low, now);
        } else {
            // Gain in CPU time: 1.05 times on the DOUBLER with every net traced.
            toggle_watched(*output, flips.low, now);
            react_queued();
        }
    } else if (event.kind == Event::Kind::edge_in) {
        auto& edge = static_cast<ClockInput::EdgeEvent&>(event);
        edge.part->present = now;
        edge.part->changed_pins = 0;
        edge.clock->strike();
        edge.struck = true;
        edge.part->react();
        edge.struck = false;
        if (edge.time != never) wheel.insert(edge);
    } else if (event.kind == Event::Kind::alarm) {
        event.time = never;
        event.part->enter(now);
        event.part->react();
    } else {
        return false;
    }
    return true;
}

inline void Engine::toggle_alone(const OutputEvent& output, Pins pin, Time now) {
    output.part->actual.low ^= pin;
    ++transitions;
    for (const Reader* reader = output.readers; reader->part != nullptr; ++reader) {
        Runtime& part = *reader->part;
        part.sense_alone(*reader->port, reader->pins, now, [&] { part.react(); });
    }
}

/// The caller has already taken `event`, the first of this instant, off the wheel.
inline void Engine::apply_together(Event* event, Time now) {
    for (Event*& present = wheel.present();; present = event->next) {
        take(*event, now);
        event = present;
        if (event->time != now) break;
    }
    if (unresolved_ != nullptr) resolve_shared();
}

inline void Engine::react_queued() {
    for (Runtime* part = std::exchange(reacting_, &end_of_queue_); part != &end_of_queue_;) {
        Runtime* next = std::exchange(part->next_reacting, nullptr);
        part->react();
        part = next;
    }
}

inline void Engine::react_together() {
    react_queued();
    while (struck_ != nullptr) {
        auto& edge = static_cast<ClockInput::EdgeEvent&>(*std::exchange(struck_, struck_->next));
        edge.struck = false;
        if (edge.time != never) wheel.insert(edge);
    }
}

inline void Engine::take(Event& event, Time now) {
    const Pins pins = event.pins;
    if ((pins & event.indirect) != 0) return take_other(event, now);
    event.pins = 0;
    toggle(static_cast<OutputEvent&>(event), pins, now);
}

inline void Engine::take_other(Event& event, Time now) {
    Runtime& part = *event.part;
    if (event.kind == Event::Kind::edge_in) {
        auto& edge = static_cast<ClockInput::EdgeEvent&>(event);
        part.enter(now);
        edge.clock->strike();
        edge.struck = true;
        edge.next = std::exchange(struck_, &edge);
    } else if (event.kind == Event::Kind::step) {
        for (const auto& [output, flips] : static_cast<StepEvent&>(event).plan->moves) {
            if ((flips.off | (flips.low & output->indirect)) == 0) {
                toggle(*output, flips.low, now);
            } else {
                move(*output, flips);
            }
        }
        event.time = never;
        part.enter(now);
    } else if (event.kind == Event::Kind::outputs) {
        auto& output = static_cast<OutputEvent&>(event);
        if (output.driver != nullptr) output.indirect = ~output.driver->wires->direct;
        return move(output, part.moves_of(std::exchange(output.pins, 0)));
    } else if (event.kind == Event::Kind::alarm) {
        event.time = never;
        part.enter(now);
    } else {
        auto& clock = static_cast<ClockSource&>(event);
        ++clock.next_number;
        start_clock(clock);
        part.intended.low ^= clock.pins;
        const OutputEvent& output = part.output_events[std::countr_zero(clock.pins)];
        if ((clock.pins & output.indirect) == 0) return toggle(output, clock.pins, now);
        return move(output, {clock.pins, 0});
    }
    queue(part);
}

inline void Engine::queue(Runtime& part) {
    if (part.next_reacting == nullptr) part.next_reacting = std::exchange(reacting_, &part);
}

inline Pins Engine::pins_of(const Reader& reader, Pins bits) const {
    if (reader.shuffle != 0) [[unlikely]]
        bits = shuffles_[reader.shuffle - 1][bits >> reader.from & 0xFF];
    return std::rotl(bits, reader.rotation) & reader.pins;
}

inline void Engine::deliver(const Reader& reader, Pins toggled, Time now) {
    Runtime& part = *reader.part;
    part.sense(*reader.port, toggled, now, [&] { queue(part); });
}

inline void Engine::toggle(const OutputEvent& output, Pins pins, Time now) {
    output.part->actual.low ^= pins;
    if ((pins & (pins - 1)) == 0) {
        ++transitions;
        for (const Reader* reader = output.readers; reader->part != nullptr; ++reader) {
            deliver(*reader, reader->pins, now);
        }
        return;
    }
    transitions += std::popcount(pins);
    for (const Reader* reader = output.driver->readers; reader->part != nullptr; ++reader) {
        if (const Pins toggled = pins_of(*reader, pins)) deliver(*reader, toggled, now);
    }
}

inline void Engine::move(const OutputEvent& output, Drive flips) {
    Driver* driver = output.driver;
    if (driver == nullptr || ((flips.low | flips.off) & ~driver->pins) != 0) [[unlikely]]
        return move_apart(output, flips);
    Wires& wires = *driver->wires;
    if (!wires.is_shared) {
        // Nets that would be direct, were they not watched, need no resolving.
        if ((flips.off | (flips.low & ~wires.two_level)) != 0)
            return move_alone(wires, *output.part, flips);
        return toggle_watched(output, flips.low, instant);
    }

    // A shared net must resolve only once, after all its drivers have moved.
    output.part->flip(flips);
    wires.activate(*driver);
    if (!std::exchange(wires.unresolved, true))
        wires.next_unresolved = std::exchange(unresolved_, &wires);
}

/// Gain in CPU time: 1.05 times on the DOUBLER with every net traced.
[[gnu::noinline, gnu::flatten]] void Engine::toggle_watched(const OutputEvent& output, Pins pins,
                                                            Time now) {
    if (pins == 0) return;
    toggle(output.part->output_events[std::countr_zero(pins)], pins, now);
    const Wires& wires = *output.driver->wires;
    tell(wires, pins & wires.watched, {.low = output.part->actual.low});
}

/// For outputs that belong to different Wires, or to none.
[[gnu::noinline]] void Engine::move_apart(const OutputEvent& output, Drive flips) {
    Runtime& part = *output.part;
    for (Pins rest = flips.low | flips.off; rest != 0;) {
        const OutputEvent& lowest = part.output_events[std::countr_zero(rest)];
        const Pins together = rest & (lowest.driver != nullptr ? lowest.driver->pins : -rest);
        const Drive theirs{flips.low & together, flips.off & together};
        lowest.driver != nullptr ? move(lowest, theirs) : part.flip(theirs);
        rest ^= together;
    }
}

[[gnu::noinline, gnu::flatten]] void Engine::move_alone(Wires& wires, Runtime& part, Drive flips) {
    const Levels before = levels_alone(wires, part);
    part.flip(flips);
    publish(wires, before, levels_alone(wires, part));
}

inline void Engine::resolve_shared() {
    do {
        Wires& wires = *std::exchange(unresolved_, unresolved_->next_unresolved);
        wires.unresolved = false;
        const Levels after = gather(wires);
        // Word by word, since a copy of the whole would stall on the stores that made it.
        const Levels before{std::exchange(wires.levels.low, after.low),
                            std::exchange(wires.levels.contended, after.contended),
                            std::exchange(wires.levels.floating, after.floating)};
        if (after != before) publish(wires, before, after);
        if (after.contended != 0) [[unlikely]]
            note_fights(wires);
    } while (unresolved_ != nullptr);
}

[[gnu::noinline]] void Engine::note_fights(const Wires& wires) {
    for (Pins bits = wires.levels.contended; bits != 0; bits &= bits - 1)
        note_fight(wires.net_at(bits & -bits));
}

Levels Engine::levels_alone(const Wires& wires, const Runtime& driver) {
    return wires.resolve(driver.actual.low, driver.driven_high());
}

Levels Engine::gather(Wires& wires) {
    Pins lows = 0;
    Pins highs = 0;
    for (Driver** link = &wires.first_active; *link != nullptr;) {
        Driver& driver = **link;
        const Pins its_lows = driver.part->actual.low & driver.pins;
        const Pins its_highs = driver.part->driven_high() & driver.pins;
        if ((its_lows | its_highs) == 0) {
            driver.active = false;
            *link = driver.next_active;
            continue;
        }
        lows |= std::rotr(its_lows, driver.rotation);
        highs |= std::rotr(its_highs, driver.rotation);
        link = &driver.next_active;
    }
    if (!wires.is_one_net) return wires.resolve(lows, highs);
    return wires.resolve(lows != 0 ? wires.bits : 0, highs != 0 ? wires.bits : 0);
}

/// Does what reads_high() says, for a word of nets at once.
inline void Engine::publish(Wires& wires, Levels before, Levels after) {
    const Pins was_low_to_mos = before.low | wires.low_to_mos;
    wires.low_to_mos = after.floating & was_low_to_mos;
    const Pins to_ttl = before.low ^ after.low;
    const Pins to_mos = was_low_to_mos ^ (after.low | wires.low_to_mos);
    const Pins fighting = before.contended ^ after.contended;
    const Pins moved = to_ttl | fighting | (before.floating ^ after.floating);
    transitions += std::popcount(moved);
    if ((fighting | (moved & wires.watched)) != 0) [[unlikely]] {
        announce(wires, moved, fighting & before.contended, after.low, after.contended,
                 after.floating);
    }

    if ((to_ttl | to_mos) == 0) return;
    const Time now = instant;
    for (const Reader* reader = wires.readers; reader->part != nullptr; ++reader) {
        const Pins toggled = pins_of(*reader, reader->is_mos ? to_mos : to_ttl);
        if (toggled != 0) deliver(*reader, toggled, now);
    }
}

/// It takes three words, because a Levels argument would be built in memory at every change.
[[gnu::noinline]] void Engine::announce(const Wires& wires, Pins moved, Pins at_peace, Pins low,
                                        Pins contended, Pins floating) {
    for (; at_peace != 0; at_peace &= at_peace - 1) note_peace(wires.net_at(at_peace & -at_peace));
    tell(wires, moved & wires.watched, {low, contended, floating});
}

inline void Engine::tell(const Wires& wires, Pins bits, Levels levels) const {
    for (; bits != 0; bits &= bits - 1)
        wires.seats[std::countr_zero(bits)].tell(levels.at(bits & -bits), instant);
}

void Engine::start_clock(ClockSource& clock) {
    clock.time = clock.wave.edge(clock.next_number);
    wheel.insert(clock);
}

// A part schedules its own plain toggles. All other output changes come through these two.
[[gnu::flatten]] void Engine::drive(Runtime& part, Pins outputs, Pins low, Delay delay) {
    const Pins overtaken = outputs & part.in_flight();
    part.aim(outputs, low);
    redirect(part, overtaken, outputs, low, delay);
}

[[gnu::flatten]] void Engine::release(Runtime& part, Pins outputs, Delay delay) {
    const Pins overtaken = outputs & part.in_flight();
    part.aim_off(outputs);
    redirect(part, overtaken, outputs, ~part.actual.low, delay);
}

/// `overtaken` outputs have a change pending, which is cancelled. Any that are already at the new
/// level then need no event.
inline void Engine::redirect(Runtime& part, Pins overtaken, Pins outputs, Pins falling,
                             Delay delay) {
    if (overtaken != 0) [[unlikely]] {
        take_back(part, overtaken, overtaken | part.in_flight());
        outputs &= part.in_flight();
        if (outputs == 0) return;
    }
    part.launch(outputs, outputs & falling, delay, [&](Pins pins, Time at) {
        OutputEvent& event = part.schedule(pins, at);
        if ((pins & (part.actual.off | part.intended.off)) != 0) event.indirect = all_pins;
    });
}

[[gnu::noinline]] void Engine::take_back(Runtime& part, Pins overtaken, Pins in_flight) {
    for (; overtaken != 0; in_flight &= in_flight - 1) {
        OutputEvent& event = part.output_events[std::countr_zero(in_flight)];
        if ((event.pins & overtaken) == 0) continue;
        wheel.remove(event);
        const Pins left = event.pins & ~overtaken;
        overtaken &= ~std::exchange(event.pins, 0);
        if (left != 0) part.schedule(left, event.time).indirect = all_pins;
    }
}

} // namespace wirewrap::sim
