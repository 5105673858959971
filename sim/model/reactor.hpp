// What a part and the kernel that runs it share.
#pragma once

#include "sim/model/delay.hpp"
#include "sim/model/event.hpp"

namespace wirewrap::sim {

class ClockInput;
class TimingWheel;

/// What a change of an input has to tell the clock that samples it.
struct Sampling {
    Time changed_at = long_ago;  ///< of the last such input to change
    Time alert_until = long_ago; ///< a change before this may break a hold time, or end a rest
    ClockInput* clock = nullptr;
};

/// An output that is in neither word is high or, if it is an open collector, lets go.
struct Drive {
    Pins low;
    Pins off; ///< three-stated
};

/// What a part needs of a kernel.
class Scheduler {
public:
    /// These send outputs, none of which is heading there yet, to a level or to the third state.
    virtual void drive(Part& part, Pins outputs, Pins low, Delay delay) = 0;
    virtual void release(Part& part, Pins outputs, Delay delay) = 0;
    /// Replaces the part's one alarm; `never` clears it. A part that has a wheel does not ask.
    virtual void set_alarm(Part& /*part*/, Time /*at*/) {}
    /// Ends the current run once this instant is complete.
    virtual void stop() = 0;

protected:
    ~Scheduler() = default;
};

/// When a port last changed, and what a change of it must look out for.
struct alignas(32) PortState {
    Time changed_at = long_ago;
    Time changed_before = long_ago;
    Time longest_width{}; ///< of the least that its pulses may have
    Sampling* sampling = nullptr;
};

/// The words of a part that every event uses. As its first base they take two cache lines, with the
/// pointer by which react() is called.
class alignas(64) Reactor {
protected:
    ~Reactor() = default;

    /// All changes of this instant have been applied. At power-on it is called with no change.
    virtual void react() = 0;

private:
    friend class CauseRecorder;
    friend class Circuit;
    friend class ClockInput;
    friend class Engine;
    friend class FastKernel;
    friend class Gangs;
    friend class Island;
    friend class Part;
    friend class ReferenceKernel;

    Pins inputs_ = 0;
    Pins changed_ = 0; ///< at now_
    Pins on_fall_ = all_pins;
    Pins on_one_edge_ = 0; ///< a rise is heard if a fall is not, and the other way round
    Time now_{};
    Reactor* next_reacting_ = nullptr; ///< while it waits its turn on the fast kernel
    PortState* ports_ = nullptr;

    Drive outputs_{};
    Drive intended_{}; ///< where the outputs will be when their delays have run out
    Pins via_scheduler_ = all_pins;
    OutputEvent* events_ = nullptr; ///< by pin; the fast kernel lends these and the wheel
    TimingWheel* wheel_ = nullptr;
    Time slack_horizon_{}; ///< checks that pass by less than this are noted too
};

} // namespace wirewrap::sim
