// The base of every part: its pins, its delays and its timing checks, on either kernel.
//
// A part implements react(), which reads its inputs and drives its outputs. The reference kernel
// calls it on every change of any input. The fast kernel takes hints, and calls it less: listen(),
// listen_briefly(), pass_clock(), make_gang(), carry_state(), section_of() and ClockInput's rest().
// A hint must never change what the part does, and comparing the kernels proves that it does not.
#pragma once

#include "sim/model/runtime.hpp"

#include <sysc/kernel/sc_module.h>

#include <bit>
#include <concepts>
#include <memory>
#include <optional>
#include <span>

namespace wirewrap::sim {

/// A steady clock on one of a part's inputs, with what is known about its other inputs.
struct ClockOffer {
    std::size_t pin;
    const Wave& wave;
    Pins tied; ///< inputs that can never change
    /// For each input: the part's own output that is its only driver, or 0.
    std::vector<Pins> fed_by;
};

/// The steady clocks that a part derives from another.
struct PassedClocks {
    std::vector<GeneratedClock> outputs;
    Pins feedback = 0;       ///< inputs fed by those outputs, which need no edges
    bool also_ticks = false; ///< the part still needs the input clock's edges
};

class Part : private Runtime, public sc_core::sc_module {
public:
    Part(std::string designator, const Pinout& pinout, InputKind input_kind);

    const std::string& designator() const { return designator_; }
    const Pinout& pinout() const { return pinout_; }
    InputKind input_kind() const { return input_kind_; }

    /// For the kernels.
    sim::Runtime& runtime() { return *this; }
    const sim::Runtime& runtime() const { return *this; }

    // Hints, which a part may override.

    /// The pins of the section that has this one, if the part has sections that work
    /// independently and make no checks on the same port. Each may be on an island of its own.
    virtual Pins section_of(std::size_t /*pin*/) const { return all_pins; }
    /// Whether its outputs follow from its present inputs alone.
    virtual bool is_combinational();

    /// A part that derives other steady clocks from this one may return them, and must then leave
    /// those outputs alone. It gets no more edges on this input unless it sets `also_ticks`.
    virtual PassedClocks pass_clock(const ClockOffer& /*offer*/) { return {}; }

    /// The ports, of one pin each, in which this part may differ from others of its type and still
    /// be run with them as a gang. All their other pins must be on the same nets.
    virtual Pins lanes() const { return 0; }
    /// Makes one part that does the work of all `members`, the first of which is this part; or
    /// returns null. The gang has the same ports, with a pin for each member in each lane. Its
    /// findings count against every member.
    virtual std::unique_ptr<Part> make_gang(std::span<Part* const> /*members*/) { return nullptr; }

    /// For a part with sections: a new instance, built with the same parameters.
    virtual std::unique_ptr<Part> make_twin() const { return nullptr; }

    /// A part may be on an island if it passes here every variable that a reaction changes. It then
    /// returns true.
    virtual bool carry_state(State& /*state*/) { return false; }
    /// For a part on an island: how long after an input's change its time can still matter.
    virtual Time longest_memory() const { return Time::zero(); }

protected:
    /// All changes of this instant have been applied. At power-on it is called with no change.
    void react() override = 0;

    // Inputs.

    Port port(std::string_view name) const { return pinout_.port(name); }
    Time now() const { return present; }

    Pins levels() const { return input_levels; }
    Pins levels_before() const { return input_levels ^ changed_pins; }
    bool high(Port pin) const { return (input_levels & pin.mask) != 0; }
    bool low(Port pin) const { return !high(pin); }
    unsigned read(Port bus) const { return (input_levels & bus.mask) >> bus.shift; }
    /// The value just before this instant, which is what a clock edge takes.
    unsigned before(Port bus) const { return (levels_before() & bus.mask) >> bus.shift; }
    bool was_high(Port pin) const { return (levels_before() & pin.mask) != 0; }
    bool was_low(Port pin) const { return !was_high(pin); }
    bool changed(Port bus) const { return (changed_pins & bus.mask) != 0; }
    Pins changes() const { return changed_pins; }
    bool any_changed(Pins pins) const { return (changed_pins & pins) != 0; }
    bool rose(Port pin) const { return (changed_pins & input_levels & pin.mask) != 0; }
    bool fell(Port pin) const { return (changed_pins & ~input_levels & pin.mask) != 0; }
    Time changed_at(Port bus) const { return port_at[bus.index].changed_at; }
    /// How long the port held the value that `before` returns.
    Time steady_for(Port bus) const {
        const PortState& state = port_at[bus.index];
        return present - (state.changed_at == present ? state.changed_before : state.changed_at);
    }
    /// What is left of a delay that began earlier, or when a port last changed. It may be negative.
    Delay remaining(Delay delay, Time began) const {
        return {delay.rise - (present - began), delay.fall - (present - began)};
    }
    Delay remaining(Delay delay, Port cause) const { return remaining(delay, changed_at(cause)); }

    // Outputs.

    /// Delays are inertial: driving an output again before its delay runs out cancels the change.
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
        const Pins differing = (intended.low | ~(intended.off | open_collectors)) & bus.mask;
        if (differing != 0) scheduler->release(*this, differing, delay);
    }
    /// Makes an output a free-running clock, which drive() must leave alone. For constructors only.
    void generate(Port pin, const Wave& wave) { clocks_out.push_back({pin.shift, wave}); }

    // When to react.

    /// Has react() called at that time, in place of any earlier request; `never` withdraws it.
    void wake_at(Time time) {
        if (time != timer.time) set_timer(time);
    }
    /// A hint: until the next call, only these input changes matter.
    /// Gain: 1.24 times on the GM809.
    void listen(Pins rising, Pins falling) {
        heard_falling = falling;
        heard_on_one_edge = rising ^ falling;
    }
    void listen(Pins any_change) { listen(any_change, any_change); }
    /// For this long, listens also to every input that no ClockInput samples.
    void listen_briefly(Time hold) {
        unsampled.alert_until = std::max(unsampled.alert_until, present + hold + slack_horizon);
    }
    void stop_run() { scheduler->stop(); }

    // Checks. A ClockInput makes those that belong to an edge.

    void require_width(Port pin, Time low, Time high);
    /// require(kind, port, measured, limit) reports a violation if `measured` is short of `limit`.
    using Runtime::require;
    /// As require(), but every report gives the slack. For limits that designs come close to.
    void gauge(Check kind, Port where, Time measured, Time limit) {
        measure(kind, where, measured - limit, limit, Checker::Result::gauged);
    }
    void report(Check kind, Port where, Time slack) {
        measure(kind, where, slack, never, Checker::Result::violated);
    }
    /// Whether checks that pass are noted too.
    bool measures_slacks() const { return slack_horizon != Time::zero(); }
    /// For a gang: gives a member the present time, before the member reports a violation itself.
    void share_time(Part& member) const { member.present = present; }

private:
    std::string designator_;
    const Pinout& pinout_;
    InputKind input_kind_;
};

} // namespace wirewrap::sim
