// Data that is still on its way when a reader takes its bus.
//
// A set-up check sees only the changes that have reached the pins. One that would come well after
// the edge may never reach them, since the end of the cycle cancels it. So this looks at the moves
// that the bus's drivers have under way.
//
// Most moves are over long before the edge. So they are only logged, and the log is worked through
// if one of them may still matter. Gain in CPU time: 1.14 times on the LFD-400.
#pragma once

#include "sim/circuit.hpp"

#include <algorithm>
#include <deque>
#include <utility>

namespace wirewrap::sim {

class LateData {
public:
    /// An output that can reach the reader.
    struct Source {
        Terminal output;
        /// Each change of a memory's output is data that was asked for. Another part's may be news,
        /// such as a status bit's, so it counts only as the output turns on.
        bool is_memory;
        std::vector<Terminal> buffers; ///< the outputs that must be on for it to get through
    };

    /// The circuit must have a kernel that has yet to run.
    LateData(const Circuit& circuit, const std::vector<Source>& sources);

    /// For each edge at which the reader takes data: how long until all of it is there, or zero.
    Time lateness(Time now) {
        const Time cycle = now - std::exchange(taken_at_, now);
        late_.clear();
        return quiet_from_ > now ? find_late(now, cycle) : Time::zero();
    }
    /// The parts that were late at this instant; and if none is a memory, those that are being
    /// read.
    std::vector<const Part*> suspects(Time now) const;

private:
    /// An output, on whatever runs it: its own part, or a gang.
    struct Output {
        Runtime* part;
        Pins pin;

        bool is_on() const { return part->is_driving(pin); }
    };
    struct Route {
        Output output;
        const Part* part;
        NetId net;
        bool is_memory;
        std::vector<Output> buffers;

        bool is_open() const { return std::ranges::all_of(buffers, &Output::is_on); }
    };
    struct Move {
        const Runtime* part;
        Pins pins;
        Time asked_at; ///< for a buffer's move, when the one that caused it began
        Time began;
        Time due;
        Time cancelled_at = never;
    };

    /// A driver's call to the kernel, and how that left its outputs.
    struct Call {
        const Runtime* part;
        Time at;
        Pins outputs;
        Pins moving; ///< none, for a release
        Pins asked_now;
        Pins low;
        Delay delay;
    };

    /// Stands between one driver and the kernel.
    class Tap final : public Scheduler {
    public:
        Tap(LateData& owner, const Runtime& driver, bool is_memory)
            : owner_(owner), kernel_(*driver.scheduler), is_memory_(is_memory) {}
        Pins pins = 0;

    private:
        void drive(Runtime& part, Pins outputs, Pins low, Delay delay) override;
        void release(Runtime& part, Pins outputs, Delay delay) override;
        void set_alarm(Runtime& part, Time at) override { kernel_.set_alarm(part, at); }
        void stop() override { kernel_.stop(); }

        LateData& owner_;
        Scheduler& kernel_;
        bool is_memory_;
    };

    static Output output_of(const Circuit& circuit, Terminal terminal);
    /// The place for a call at this time.
    Call& log(Time now);
    void work_through_log();
    void cancel(const Call& call);
    void add(const Call& call, Pins outputs, Time asked_at);
    /// When the data that is arriving now was asked for; never, if none is.
    Time cause_at(Time now) const;
    bool is_driven(NetId net) const;
    Time find_late(Time now, Time cycle);

    std::vector<Route> routes_;
    std::deque<Tap> taps_;
    std::vector<Move> moves_;
    std::vector<const Route*> late_;
    std::array<Call, 64> log_{};
    std::size_t logged_ = 0;
    Time quiet_from_ = long_ago; ///< when no move so far can matter
    Time taken_at_ = long_ago;
};

} // namespace wirewrap::sim
