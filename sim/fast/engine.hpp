// The heart of the fast kernel: it calls parts directly from a timing wheel, and knows nothing of
// SystemC. The kernel has one, and so has each of its islands.
//
// engine_layout.cpp lays the parts and nets out, and engine.cpp runs them.
#pragma once

#include "sim/fast/bundles.hpp"
#include "sim/fast/wires.hpp"
#include "sim/part_events.hpp"

#include <deque>
#include <map>

namespace wirewrap::sim {

/// A steady clock. Its edges are events only while a part or a watcher needs every one.
struct ClockSource : Event {
    Wave wave;
    std::int64_t next_number = 0;
};

/// Outputs of one port, and the bits of their drive that change.
struct Move {
    const OutputEvent* output; ///< the event of the lowest of them
    Drive flips;
};

/// What an island does if no input changes: these moves, after a wait that may be `never`.
struct alignas(64) Plan {
    std::span<const Move> moves;
    Time wait{};
    /// The next plan, if it is known and taking it only adds `transitions` to the count.
    Plan* next = nullptr;
    std::uint64_t transitions = 0;
    Move only_move = {}; ///< holds a lone move, to keep the plan in one cache line
};

/// Makes a plan's moves. It then takes the next plan, or has the island react to find one.
struct StepEvent : Event {
    Plan* plan = nullptr;
    Time planned_at{};
    std::uint64_t count = 0; ///< of plans so far

    /// This event must be off the wheel.
    void take(Plan& next_plan, Time now, TimingWheel& wheel) {
        plan = &next_plan;
        planned_at = now;
        ++count;
        time = next_plan.wait == never ? never : now + next_plan.wait;
        if (next_plan.wait != never) wheel.insert(*this);
    }
};

class Engine : public Scheduler {
public:
    /// Is told of each instant, which is slow.
    class Observer {
    public:
        /// `first` heads the instant's events. True if it has scheduled an earlier one.
        virtual bool before_instant(Engine& engine, const Event& first) = 0;
        /// The instant's changes have been applied.
        virtual void before_reactions(Engine& /*engine*/) {}
        virtual void after_instant(Engine& /*engine*/) {}

    protected:
        ~Observer() = default;
    };

    void add_part(Runtime& part);
    /// Takes a part from another engine, with its events.
    void take_part(Runtime& part);
    /// Call it after adding every part that is on these nets, and after forget_nets() on each
    /// engine that had their outputs.
    void add_nets(std::span<const Net> nets);
    void forget_nets();

    /// Completes every instant up to and including `limit`.
    void run(Time limit);
    /// Has a part react at that time. Ignored if an earlier nudge of the part is still pending.
    void nudge(Runtime& part, Time at);
    bool has_nudge() const { return last_nudge_ > instant || !has_run_; }
    void start_clock(ClockSource& clock);

    bool can_change(NetId net) const { return places_[net].wires != nullptr; }
    /// For a net that can change.
    Level level(NetId net) const;
    /// A net has one seat, which may be empty.
    void set_watcher(NetId net, Seat seat);

    TimingWheel wheel;
    Time instant{}; ///< the last instant in which anything happened
    std::uint64_t transitions = 0;
    std::vector<Observer*> observers;

protected:
    ~Engine() = default;

    virtual void note_peace(NetId /*net*/) {}
    /// A net is contended, and one of its drivers may have moved.
    virtual void note_fight(NetId /*net*/) {}

private:
    struct Place {
        Wires* wires = nullptr;
        Pins bit = 0;
    };

    struct EndOfQueue final : Runtime {
        void react() override;
    };

    void add_wires(const Bundle& bundle);
    const Reader* add_readers(const Bundle& bundle, Pins bits);
    bool add_shuffled_reader(std::span<const Tap> taps);
    static Reader reader_of(const Tap& tap);
    static Pins two_level_bits(const Wires& wires);

    bool run_alone(Event& event, Time now);
    void toggle_alone(const OutputEvent& output, Pins pin, Time now);
    void run_observed();
    void apply_together(Event* event, Time now);
    void react_queued();
    void react_together();
    void take(Event& event, Time now);
    void take_other(Event& event, Time now);
    void queue(Runtime& part);
    Pins pins_of(const Reader& reader, Pins bits) const;
    void deliver(const Reader& reader, Pins toggled, Time now);
    void toggle(const OutputEvent& output, Pins pins, Time now);
    void move(const OutputEvent& output, Drive flips);
    void move_apart(const OutputEvent& output, Drive flips);
    void move_alone(Wires& wires, Runtime& part, Drive flips);
    static Levels levels_alone(const Wires& wires, const Runtime& driver);
    static Levels gather(Wires& wires);
    void publish(Wires& wires, Levels before, Levels after);
    void announce(const Wires& wires, Pins moved, Pins at_peace, Pins low, Pins contended,
                  Pins floating);
    void tell(const Wires& wires, Pins bits, Levels levels) const;
    void toggle_watched(const OutputEvent& output, Pins pins, Time now);
    void note_fights(const Wires& wires);
    void resolve_shared();

    void drive(Runtime& part, Pins outputs, Pins low, Delay delay) override;
    void release(Runtime& part, Pins outputs, Delay delay) override;
    void redirect(Runtime& part, Pins overtaken, Pins outputs, Pins falling, Delay delay);
    void take_back(Runtime& part, Pins overtaken, Pins in_flight);

    // What is left to do in this instant. Each list is chained through its members.
    EndOfQueue end_of_queue_;
    Runtime* reacting_ = &end_of_queue_;
    Wires* unresolved_ = nullptr;
    Event* struck_ = nullptr;

    std::map<const Runtime*, Event> nudges_;
    Time last_nudge_{};
    bool has_run_ = false;
    std::vector<Place> places_; ///< by net
    std::vector<Wires> wires_;
    std::vector<Reader> readers_;
    std::vector<std::array<std::uint8_t, 256>> shuffles_;
};

} // namespace wirewrap::sim
