// An instant takes two delta cycles. In the first, outputs whose delay has run out move, and their
// nets resolve in its update phase. In the second, the parts on the nets that changed react.
#include "sim/reference/reference_kernel.hpp"

#include "sim/part_events.hpp"
#include "sim/systemc.hpp"

#include <bit>
#include <deque>
#include <utility>

namespace wirewrap::sim {

using sc_core::sc_event;
using sc_core::SC_ZERO_TIME;

class ReferenceKernel final : public Kernel, private Scheduler {
public:
    explicit ReferenceKernel(Circuit& circuit) : Kernel(circuit) {
        for (NetId id = 0; id < circuit.nets().size(); ++id) wires_.emplace_back(*this, id);
        for (const auto& part : circuit.parts()) add_processes(*part);
        on_event(deadline_, [this] { stop(); });
        on_event(last_delta_, [this] {
            if (std::exchange(stopping_, false)) sc_core::sc_pause();
        });
    }

    void run_until(Time end) override {
        stopping_ = false;
        deadline_.notify(to_sc_time(reachable(end) - now()));
        sc_core::sc_start();
        deadline_.cancel();
    }
    Level level(NetId net) const override { return wires_[circuit_.canonical(net)].level(); }
    std::uint64_t transitions() override { return transitions_; }
    void nudge(Part& part) override {
        events_[part.runtime().place_in_circuit].nudge.notify(to_sc_time(Time{1}));
    }

private:
    class Wire final : public sc_core::sc_prim_channel {
    public:
        Wire(ReferenceKernel& kernel, NetId id)
            : kernel_(kernel), id_(id), level_(kernel.circuit_.nets()[id].initial) {}
        Level level() const { return level_; }
        using sc_prim_channel::request_update;

    private:
        void update() override { level_ = kernel_.resolve(id_, level_); }

        ReferenceKernel& kernel_;
        NetId id_;
        Level level_;
    };

    struct Events {
        sc_event react;
        sc_event alarm;
        sc_event nudge;
        std::deque<sc_event> output_due; ///< by pin
    };

    void add_processes(Part& part) {
        part.runtime().use(this, true);
        Events& events = events_.emplace_back();
        on_event(events.react, [this, &part] {
            now_ = systemc_now();
            part.runtime().enter(now_);
            if (part.runtime().timer.time == now_) part.runtime().timer.time = never;
            part.runtime().react();
        });
        for (const sc_event* cause : {&events.alarm, &events.nudge}) {
            on_event(*cause, [&events] { events.react.notify(SC_ZERO_TIME); });
        }
        events.nudge.notify(SC_ZERO_TIME);
        set_alarm(part.runtime(), part.runtime().timer.time);

        for (std::size_t pin = 0; pin < part.pinout().pins().size(); ++pin) {
            const Terminal output{&part, pin};
            const sc_event& due = events.output_due.emplace_back();
            if (!output.spec().drives()) continue;
            on_event(due, [output, &wire = wires_[circuit_.net_of(output)]] {
                output.part->runtime().arrive(output.mask());
                wire.request_update();
            });
        }
        for (const GeneratedClock& clock : part.runtime().clocks_out)
            add_clock({&part, clock.pin}, clock.wave);
    }

    void add_clock(Terminal output, const Wave& wave) {
        sc_event& due = clock_edges_.emplace_back();
        due.notify(to_sc_time(wave.edge(0)));
        on_event(due, [output, &wave, &due, &wire = wires_[circuit_.net_of(output)],
                       number = std::int64_t{0}]() mutable {
            output.part->runtime().set_clock_output(output.mask(), wave.rises_at(number));
            wire.request_update();
            due.notify(to_sc_time(wave.edge(++number) - systemc_now()));
        });
    }

    Level resolve(NetId id, Level old) {
        Net& net = circuit_.nets()[id];
        bool low = false;
        bool high = false;
        for (const Terminal driver : net.drivers) {
            low |= (driver.part->runtime().actual.low & driver.mask()) != 0;
            high |= (driver.part->runtime().driven_high() & driver.mask()) != 0;
        }
        const Level level = net.resolve(low, high);
        if (level == Level::contended) circuit_.fights().note(id, net.drivers, systemc_now());
        if (level == old) return level;

        now_ = systemc_now();
        ++transitions_;
        if (level != Level::contended) circuit_.fights().end(id, now_);
        audience_of(id).changed(0, level, now_);
        for (const Terminal reader : net.readers) {
            const bool last = (reader.part->runtime().input_levels & reader.mask()) != 0;
            if (reads_high(level, reader.part->input_kind(), last) == last) continue;
            reader.part->runtime().sense(reader.part->runtime().port_at[reader.spec().port],
                                         reader.mask(), now_, [] {});
            events_[reader.part->runtime().place_in_circuit].react.notify(SC_ZERO_TIME);
        }
        return level;
    }

    void drive(Runtime& part, Pins outputs, Pins low, Delay delay) override {
        part.aim(outputs, low);
        redirect(part, outputs, low, delay);
    }
    void release(Runtime& part, Pins outputs, Delay delay) override {
        part.aim_off(outputs);
        redirect(part, outputs, ~part.actual.low, delay);
    }
    /// Cancels the outputs' pending changes. Any that are already at the new level need no event.
    void redirect(Runtime& part, Pins outputs, Pins falling, Delay delay) {
        std::deque<sc_event>& due = events_[part.place_in_circuit].output_due;
        for (Pins rest = outputs; rest != 0; rest &= rest - 1) due[std::countr_zero(rest)].cancel();
        const Pins moving = outputs & part.in_flight();
        if (moving == 0) return;
        part.launch(moving, moving & falling, delay, [&](Pins pins, Time at) {
            for (; pins != 0; pins &= pins - 1) {
                due[std::countr_zero(pins)].notify(to_sc_time(at - now_));
            }
        });
    }

    void set_alarm(Runtime& part, Time at) override {
        sc_event& alarm = events_[part.place_in_circuit].alarm;
        alarm.cancel();
        if (at != never) alarm.notify(to_sc_time(at - now_));
    }

    // Pause only after the delta cycle in which parts react, so that the instant is complete.
    void stop() override {
        stopping_ = true;
        last_delta_.notify(SC_ZERO_TIME);
    }
    Time last_instant() const override { return now_; }
    void watching_changed(NetId /*net*/) override {}

    std::deque<Wire> wires_;    ///< by net
    std::deque<Events> events_; ///< by part
    std::deque<sc_event> clock_edges_;
    sc_event deadline_;
    sc_event last_delta_;
    Time now_{};
    bool stopping_ = false;
    std::uint64_t transitions_ = 0;
};

std::unique_ptr<Kernel> make_reference_kernel(Circuit& circuit) {
    return std::make_unique<ReferenceKernel>(circuit);
}

} // namespace wirewrap::sim
