// The kernels' side of a part: its levels, the moves that are under way, and its checks. A part's
// author needs none of this; see part.hpp.
#pragma once

#include "sim/model/checker.hpp"
#include "sim/model/delay.hpp"
#include "sim/model/event.hpp"
#include "sim/model/wave.hpp"

#include <memory>

namespace wirewrap::sim {

class ClockInput;
class Part;
class State;
class TimingWheel;

/// What a floating input reads: high to TTL, and its last level to MOS.
enum class InputKind { ttl, mos };

struct GeneratedClock {
    std::size_t pin;
    Wave wave;
};

/// When a clock's sampled inputs last changed, and until when a change needs the clock's attention.
struct Sampling {
    Time changed_at = long_ago;  ///< of the last such input to change
    Time alert_until = long_ago; ///< a change before this may break a hold time, or end a rest
    ClockInput* clock = nullptr;
};

/// An output that is in neither word is high or, if it is an open collector, floating.
struct Drive {
    Pins low;
    Pins off; ///< three-stated
};

/// What a part needs of a kernel.
class Scheduler {
public:
    /// These schedule outputs to go to a level, or to high impedance. None may be heading there
    /// already.
    virtual void drive(Runtime& part, Pins outputs, Pins low, Delay delay) = 0;
    virtual void release(Runtime& part, Pins outputs, Delay delay) = 0;
    /// Replaces the part's one alarm; `never` clears it. A part with a wheel schedules its own.
    virtual void set_alarm(Runtime& /*part*/, Time /*at*/) {}
    /// Ends the current run once this instant is complete.
    virtual void stop() = 0;

protected:
    ~Scheduler() = default;
};

/// When a port last changed, and what must be checked when it changes again.
struct alignas(32) PortState {
    Time changed_at = long_ago;
    Time changed_before = long_ago;
    Time longest_width{}; ///< of the least that its pulses may have
    Sampling* sampling = nullptr;
};

struct alignas(64) Runtime {
    /// Set a port's `longest_width` to this to have attend_to() called on every change.
    static constexpr Time every_change = 2 * never;

    Runtime() = default;
    Runtime(Part& part, const Pinout& pinout);
    Runtime(const Runtime&) = delete;
    Runtime& operator=(const Runtime&) = delete;

    /// All changes of this instant have been applied. At power-on it is called with no change.
    virtual void react() = 0;

    // Inputs. Those that run for every transition are inline in sim/part_events.hpp.

    void sense(PortState& state, Pins toggled, Time now, auto wake);
    void sense_alone(PortState& state, Pins toggled, Time now, auto wake);
    void note_change(PortState& state, Pins toggled, Time now, auto wake);
    bool hears(Pins toggled, Pins levels) const {
        return (toggled & ((levels & heard_on_one_edge) ^ heard_falling)) != 0;
    }
    void enter(Time now);
    /// For a change that may end too short a pulse, break a hold time or end a clock's rest. True
    /// if the part must react.
    bool attend_to(const PortState& state);
    /// A port that is only partly waived has changed again in the same instant.
    void attend_again(const PortState& state);

    // Outputs.

    Pins in_flight() const { return (intended.low ^ actual.low) | (intended.off ^ actual.off); }
    Pins driven_high() const { return ~(actual.low | actual.off | open_collectors); }
    bool is_driving(Pins outputs) const { return ((actual.low | driven_high()) & outputs) != 0; }
    Pins heads_elsewhere(const Port& bus, Pins low) const {
        return ((low ^ intended.low) | intended.off) & bus.mask;
    }
    void aim(Pins outputs, Pins low) {
        intended.low ^= (intended.low ^ low) & outputs;
        intended.off &= ~outputs;
        reroute();
    }
    void aim_off(Pins outputs) {
        intended.low &= ~outputs;
        intended.off |= outputs & ~open_collectors;
        reroute();
    }
    /// The bits of `actual` that flip when these outputs' delays run out.
    Drive moves_of(Pins outputs) const {
        return {(actual.low ^ intended.low) & outputs, (actual.off ^ intended.off) & outputs};
    }
    void flip(Drive bits) {
        actual.low ^= bits.low;
        actual.off ^= bits.off;
        reroute();
    }
    void arrive(Pins outputs) { flip(moves_of(outputs)); }
    void set_clock_output(Pins pin, bool high) {
        aim(pin, high ? 0 : pin);
        arrive(pin);
    }

    // Scheduling.

    /// A part with a wheel schedules a plain toggle for itself, unless it is intercepted.
    void use(Scheduler* kernel, bool intercepts) {
        scheduler = kernel;
        intercepted = intercepts ? all_pins : 0;
        reroute();
    }
    void reroute() { via_scheduler = intercepted | actual.off | intended.off; }
    /// These schedule outputs to go to a level. None may be heading there already.
    void send(Pins outputs, Pins low, Delay delay);
    void send_one(Pins output, Pins low, const Delay& delay);
    void send_both(Pins outputs, Pins falling, Delay delay);
    template <typename Schedule>
    void launch(Pins outputs, Pins falling, Delay delay, Schedule schedule);
    OutputEvent& schedule(Pins outputs, Time at);
    Time after(Time delay) const { return present + (delay > Time::zero() ? delay : Time{1}); }
    void set_timer(Time time);

    // Checks.

    void require(Check kind, Port where, Time measured, Time limit) {
        if (measured - limit < slack_horizon) measure(kind, where, measured - limit, limit);
    }
    void measure(Check kind, Port where, Time slack, Time limit,
                 Checker::Result result = Checker::Result::measured);
    void set_waivers(Waivers& waivers);
    /// The part's own findings, and those of its gang or twins.
    std::vector<Checker::Finding> all_findings() const;

    /// How long after an input's change its time can still matter.
    Time memory_span() const;
    /// As Part::carry_state(), but includes the Runtime's own variables.
    void carry_whole_state(State& state);

    // Every event uses these. With the vtable pointer they fill two cache lines.
    Pins input_levels = 0;
    Pins changed_pins = 0; ///< at `present`
    Pins heard_falling = all_pins;
    Pins heard_on_one_edge = 0; ///< pins on which a rise does the opposite of `heard_falling`
    Time present{};
    Runtime* next_reacting = nullptr; ///< while it waits its turn on the fast kernel
    PortState* port_at = nullptr;     ///< the start of `port_states`
    Drive actual{};
    Drive intended{}; ///< where the outputs will be when their delays have run out
    Pins via_scheduler = all_pins;
    OutputEvent* output_events = nullptr; ///< the start of `outputs`
    TimingWheel* wheel = nullptr;         ///< the fast kernel lends it
    Time slack_horizon{};                 ///< checks that pass by less than this are noted too

    Pins open_collectors = 0;
    Scheduler* scheduler = nullptr;
    Pins intercepted = all_pins;
    Sampling unsampled;
    Event timer{.part = this};

    Part* owner = nullptr;
    std::size_t place_in_circuit = 0;
    std::vector<PortState> port_states;
    std::vector<OutputEvent> outputs; ///< by pin, on the fast kernel
    std::vector<ClockInput*> clocks_in;
    std::vector<GeneratedClock> clocks_out;
    Checker checker;
    /// Parts that the fast kernel runs in its place: its gang, or twins for some of its sections.
    std::vector<std::shared_ptr<Part>> stand_ins;
    bool is_in_gang = false;
    /// The testbench reads its state directly, so it must stay off the islands.
    bool is_looked_into = false;
    /// Whether each port's last change is known. An island forgets old ones.
    bool keeps_times = true;

protected:
    ~Runtime() = default;
};

} // namespace wirewrap::sim
