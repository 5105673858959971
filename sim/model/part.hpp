// The base of every part: its pins, its delays and its timing checks, on either kernel.
//
// A part implements react(), which reads its inputs and drives its outputs. The reference kernel
// calls it on every change of any input. The fast kernel takes hints, and calls it less: listen(),
// listen_briefly(), pass_clock(), make_gang(), carry_state(), section_of() and ClockInput's rest().
// A hint must never change what the part does, and comparing the kernels proves that it does not.
#pragma once

#include "sim/model/reactor.hpp"
#include "sim/model/violation.hpp"
#include "sim/model/wave.hpp"

#include <sysc/kernel/sc_module.h>

#include <bit>
#include <concepts>
#include <memory>
#include <optional>
#include <span>

namespace wirewrap::sim {

class State;
class Waivers;
struct Waiver;

/// What a floating input reads: high to TTL, and its last level to MOS.
enum class InputKind { ttl, mos };

struct GeneratedClock {
    std::size_t pin;
    Wave wave;
};

/// A steady clock on one of a part's inputs, with what is certain of the others.
struct ClockOffer {
    std::size_t pin;
    const Wave& wave;
    Pins tied; ///< inputs that can never change
    /// By input: the part's own output that alone drives it, if there is one.
    std::vector<Pins> fed_by;
};

/// The steady clocks that a part makes of another.
struct PassedClocks {
    std::vector<GeneratedClock> outputs;
    Pins feedback = 0;       ///< inputs that need not hear of them
    bool also_ticks = false; ///< the part does more with the clock than that
};

class Part : public Reactor, public sc_core::sc_module {
public:
    Part(std::string designator, const Pinout& pinout, InputKind input_kind);

    const std::string& designator() const { return designator_; }
    const Pinout& pinout() const { return pinout_; }
    InputKind input_kind() const { return input_kind_; }

    /// A hint: the pins of the section that has this one, if the part has sections that work
    /// independently and make no checks on the same port. Each may be on an island of its own.
    virtual Pins section_of(std::size_t /*pin*/) const { return all_pins; }
    /// Whether its outputs follow from its present inputs alone.
    virtual bool is_combinational();

    bool is_driving(Pins outputs) const { return ((outputs_.low | driven_high()) & outputs) != 0; }
    /// Whether it always has this input as a TTL probe would read it. A clock's edges may skip it.
    bool knows_level_of(Pins input) const;
    /// Null if it has none.
    const Waivers* waivers() const { return waivers_; }

protected:
    /// A part that makes other steady clocks of this one may return them, and must then leave those
    /// outputs alone. Unless it also ticks, it hears no more of this input.
    virtual PassedClocks pass_clock(const ClockOffer& /*offer*/) { return {}; }

    /// The ports, of one pin each, in which this part may differ from others of its type and still
    /// be run with them as a gang. All their other pins must be on the same nets.
    virtual Pins lanes() const { return 0; }
    /// One part that does the work of all these, of which this is the first; or none. It has the
    /// same ports, with a pin for each member in each lane. Its findings count against every
    /// member.
    virtual std::unique_ptr<Part> make_gang(std::span<Part* const> /*members*/) { return nullptr; }
    /// For a gang, before it has a member make a finding of its own.
    void share_time(Part& member) const { member.now_ = now_; }

    /// For a part with sections: another, as this one was made.
    virtual std::unique_ptr<Part> make_twin() const { return nullptr; }

    /// A part may be on an island if it has no timer, and passes here every variable that a
    /// reaction changes. It then returns true.
    virtual bool carry_state(State& /*state*/) { return false; }
    /// For such a part: after how long the time of a change no longer matters to it.
    virtual Time longest_memory() const { return Time::zero(); }

    Port port(std::string_view name) const { return pinout_.port(name); }
    Time now() const { return now_; }

    Pins levels() const { return inputs_; }
    Pins levels_before() const { return inputs_ ^ changed_; }
    bool high(Port pin) const { return (inputs_ & pin.mask) != 0; }
    bool low(Port pin) const { return !high(pin); }
    unsigned read(Port bus) const { return (inputs_ & bus.mask) >> bus.shift; }
    /// The value just before this instant, which is what a clock edge takes.
    unsigned before(Port bus) const { return (levels_before() & bus.mask) >> bus.shift; }
    bool was_high(Port pin) const { return (levels_before() & pin.mask) != 0; }
    bool was_low(Port pin) const { return !was_high(pin); }
    bool changed(Port bus) const { return (changed_ & bus.mask) != 0; }
    Pins changes() const { return changed_; }
    bool any_changed(Pins pins) const { return (changed_ & pins) != 0; }
    bool rose(Port pin) const { return (changed_ & inputs_ & pin.mask) != 0; }
    bool fell(Port pin) const { return (changed_ & ~inputs_ & pin.mask) != 0; }
    Time changed_at(Port bus) const { return ports_[bus.index].changed_at; }
    /// How long the port held the value that `before` returns.
    Time steady_for(Port bus) const {
        const PortState& state = ports_[bus.index];
        return now_ - (state.changed_at == now_ ? state.changed_before : state.changed_at);
    }
    /// What is left of a delay that began earlier, or when a port last changed. It may be negative.
    Delay remaining(Delay delay, Time began) const {
        return {delay.rise - (now_ - began), delay.fall - (now_ - began)};
    }
    Delay remaining(Delay delay, Port cause) const { return remaining(delay, changed_at(cause)); }

    /// Delays are inertial: an output that is told otherwise before it has moved never moves.
    void drive(Port bus, unsigned value, const Delay& delay) {
        drive(bus, value, [&] { return delay; });
    }
    /// For a single pin.
    void drive(const Port& pin, std::same_as<bool> auto high, const Delay& delay) {
        const Pins low = Pins{high} - 1;
        if (heads_elsewhere(pin, low) != 0) send_one(pin.mask, low, delay);
    }
    /// For a delay that takes some working out, which is done only if an output has to move.
    void drive(Port bus, unsigned value, std::invocable auto delay) {
        const Pins low = ~(Pins{value} << bus.shift);
        if (const Pins differing = heads_elsewhere(bus, low)) send(differing, low, delay());
    }
    /// Drives adjacent pins, of any ports, that each have a delay of their own.
    void drive_each(const Port& pins, unsigned value, const Delay* delays) {
        const Pins low = ~(Pins{value} << pins.shift);
        for (Pins rest = heads_elsewhere(pins, low); rest != 0; rest &= rest - 1) {
            send_one(rest & -rest, low & rest & -rest, delays[std::countr_zero(rest) - pins.shift]);
        }
    }
    void release(Port bus, const Delay& delay) {
        const Pins differing = (intended_.low | ~(intended_.off | open_collectors_)) & bus.mask;
        if (differing != 0) scheduler_->release(*this, differing, delay);
    }
    /// Makes an output a free-running clock, which drive() must leave alone. For constructors only.
    void generate(Port pin, const Wave& wave) { clocks_out_.push_back({pin.shift, wave}); }

    /// Has react() called at that time, in place of any earlier request; `never` withdraws it.
    void wake_at(Time time) {
        if (time != timer_.time) set_timer(time);
    }
    /// A hint: until further notice, other input changes do not matter.
    /// Gain: 1.24 times on the GM809.
    void listen(Pins rising, Pins falling) {
        on_fall_ = falling;
        on_one_edge_ = rising ^ falling;
    }
    void listen(Pins any_change) { listen(any_change, any_change); }
    /// For this long, listens also to every input that no ClockInput samples.
    void listen_briefly(Time hold) {
        unsampled_.alert_until = std::max(unsampled_.alert_until, now_ + hold + slack_horizon_);
    }
    void stop_run() { scheduler_->stop(); }

    void require_width(Port pin, Time low, Time high);
    void report(Check kind, Port where, Time slack);
    /// Whether checks that pass are noted too.
    bool measures_slacks() const { return slack_horizon_ != Time::zero(); }
    /// Reports a violation if `actual` is short of `limit`.
    void require(Check kind, Port where, Time actual, Time limit) {
        if (actual - limit < slack_horizon_) measure(kind, where, actual - limit);
    }
    /// As require(), for a limit that designs run so near that every report should give its slack.
    void gauge(Check kind, Port where, Time actual, Time limit);

private:
    friend class CauseRecorder;
    friend class ClockInput;
    friend class Circuit;
    friend class Engine;
    friend class FastKernel;
    friend class Gangs;
    friend class Island;
    friend class ReferenceKernel;
    friend class Sections;

    struct PortLimits {
        std::array<Time, 2> min_width{}; ///< low, high
        std::array<Time, 2> setup{};     ///< of a low and a high level, for a single pin
        Time hold{};
        Port port;
        bool is_recovery = false;
    };
    struct Finding {
        Check kind;
        std::uint8_t port;
        const Waiver* waiver;
        Tally tally = {};
        Time least_slack = never;
        Time least_at = never;
        Time counted_at = never; ///< on a port that a waiver divides
        bool gauged = false;
    };
    enum class Result { measured, gauged, violated };

    /// As a port's `longest_width`, this has attend_to() see its every change.
    static constexpr Time every_change = 2 * never;

    Pins in_flight() const {
        return (intended_.low ^ outputs_.low) | (intended_.off ^ outputs_.off);
    }
    Pins driven_high() const { return ~(outputs_.low | outputs_.off | open_collectors_); }
    void aim(Pins outputs, Pins low) {
        intended_.low ^= (intended_.low ^ low) & outputs;
        intended_.off &= ~outputs;
        reroute();
    }
    void aim_off(Pins outputs) {
        intended_.low &= ~outputs;
        intended_.off |= outputs & ~open_collectors_;
        reroute();
    }
    /// The bits of its drive that change when these outputs arrive.
    Drive moves_of(Pins outputs) const {
        return {(outputs_.low ^ intended_.low) & outputs, (outputs_.off ^ intended_.off) & outputs};
    }
    void flip(Drive bits) {
        outputs_.low ^= bits.low;
        outputs_.off ^= bits.off;
        reroute();
    }
    void arrive(Pins outputs) { flip(moves_of(outputs)); }
    void set_clock_output(Pins pin, bool high) {
        aim(pin, high ? 0 : pin);
        arrive(pin);
    }
    void reroute() { via_scheduler_ = intercepted_ | outputs_.off | intended_.off; }
    /// A part with a wheel schedules a plain toggle for itself, unless it is intercepted.
    void use(Scheduler* scheduler, bool intercepts) {
        scheduler_ = scheduler;
        intercepted_ = intercepts ? all_pins : 0;
        reroute();
    }
    Pins heads_elsewhere(const Port& bus, Pins low) const {
        return ((low ^ intended_.low) | intended_.off) & bus.mask;
    }
    /// These send outputs, none of which is heading there yet, to a level.
    void send(Pins outputs, Pins low, Delay delay);
    void send_one(Pins output, Pins low, const Delay& delay);
    void send_both(Pins outputs, Pins falling, Delay delay);
    void set_timer(Time time);
    /// A part's own findings, and those of its gang and its twins.
    std::vector<Finding> findings() const;
    /// Deals with a change that came early or at a wakeful time. True if the part must react.
    bool attend_to(const PortState& state);
    /// A port that a waiver divides has changed again in the same instant.
    void attend_again(const PortState& state);
    /// Notes the slack, and reports a violation if it is negative.
    void measure(Check kind, Port where, Time slack, Result result = Result::measured);
    void note(Finding& finding, Time slack, Result result);
    void set_waivers(Waivers& waivers);
    /// Adds findings that came no earlier than those it has.
    void add_finding(const Finding& later);
    Finding& finding_for(Check kind, std::uint8_t port, const Waiver* waiver);
    /// As carry_state(), with all that the kernel keeps in the part.
    void carry_whole_state(State& state);

    // These run for every transition; sim/part_events.hpp has them inline for the kernels.
    void sense(PortState& state, Pins toggled, Time now, auto wake);
    void sense_alone(PortState& state, Pins toggled, Time now, auto wake);
    void note_change(PortState& state, Pins toggled, Time now, auto wake);
    bool hears(Pins toggled, Pins levels) const {
        return (toggled & ((levels & on_one_edge_) ^ on_fall_)) != 0;
    }
    void enter(Time now);
    template <typename Schedule>
    void launch(Pins outputs, Pins falling, Delay delay, Schedule schedule);
    OutputEvent& schedule(Pins outputs, Time at);
    Time after(Time delay) const { return now_ + (delay > Time::zero() ? delay : Time{1}); }

    Pins open_collectors_;
    Scheduler* scheduler_ = nullptr;
    Pins intercepted_ = all_pins;
    Sampling unsampled_;
    Event timer_{.part = this};

    std::vector<PortState> port_states_;
    std::vector<PortLimits> limits_; ///< by port
    std::size_t index_ = 0;          ///< in its circuit
    std::shared_ptr<Part> gang_;
    std::vector<std::unique_ptr<Part>> twins_;
    std::vector<ClockInput*> clocks_in_;
    std::vector<GeneratedClock> clocks_out_;
    std::vector<Finding> findings_;
    Waivers* waivers_ = nullptr;
    std::string designator_;
    const Pinout& pinout_;
    InputKind input_kind_;
};

} // namespace wirewrap::sim
