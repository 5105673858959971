// Runs a machine until an event, typing keys at its console and recording as it goes.
#pragma once

#include "testbench/recording/recorder.hpp"
#include "testbench/scenario/typist.hpp"

#include <deque>

namespace wirewrap::testbench {

class Session {
public:
    enum class Outcome {
        reached,     ///< the goal of this call
        deadline,    ///< of this call
        stop_met,    ///< one of the whole run's stops
        out_of_time, ///< the whole run's `limit`
        interrupted,
    };

    Session(const Machine& machine, Recorder& recorder, Typing typing);

    /// These hold for the whole run.
    Time limit = never;
    std::function<void(char)> on_character = [](char) {};
    /// Called once a simulated millisecond. False interrupts the run.
    std::function<bool()> on_tick = [] { return true; };
    /// Called when all else at an instant is done, before time goes on. It gives the time by which
    /// it must be called again.
    std::function<Time()> on_pause = [] { return never; };
    /// Does something at that time, whatever else is going on.
    void at(Time time, std::function<void()> action) { timed_.emplace(time, std::move(action)); }
    /// The first of these ends the run. They replace any earlier ones.
    void stop_at(const std::vector<Event>& events);

    Outcome run(const std::optional<Event>& goal, Time deadline = never);
    /// Sends the CPU to an address, with the machine's stack, in place of what it was about to do.
    Outcome start_at(Location start, const std::function<void()>& just_before);
    /// Calls a subroutine, as an interrupt would. The program that was running resumes, with its
    /// own registers, at the next run().
    Outcome call(Location routine, std::map<std::string, std::uint32_t> registers, Time deadline);

    void type(std::string_view keys) { typist_.type(keys, typing_); }
    void type_ahead(std::string_view keys) { typist_.type(keys, Typing::ahead); }
    std::size_t keys_waiting() const { return typist_.keys_waiting(); }
    const std::string& console() const { return console_; }
    /// The offset in console() just past the last text that a goal waited for.
    std::size_t text_seen() const { return text_seen_; }
    Time now() const { return machine_.kernel().now(); }
    Events& events() { return events_; }
    const CpuHistory& history(const CpuView& cpu) const { return follower(cpu).history; }
    /// Whether a goal or a stop has been met by this CPU's halting.
    bool was_awaited_to_halt(const CpuView& cpu) const { return follower(cpu).halt_awaited; }
    /// Which of the stops has ended the run.
    std::optional<std::size_t> stopped_by() const { return stopped_by_; }
    /// So far, earliest first.
    std::vector<ExplainedViolation> violations();

private:
    using Registers = std::map<std::string, std::uint32_t>;

    struct Follower final : cpu::ProcessorObserver {
        Follower(Session& owner, const CpuView& followed) : session(owner), cpu(followed) {}

        void instruction(std::uint16_t pc, Time now) override;
        void bus_cycle(const cpu::BusCycle& cycle, Time now) override;
        void halted(Time now) override;
        void jump(const Registers& registers);
        std::uint16_t address_of(const netlist::Given& given) const;
        std::uint16_t stack_top() const;

        Session& session;
        const CpuView& cpu;
        CpuHistory history;
        std::optional<Registers> interrupted_program;
        bool halt_awaited = false;
    };

    Follower& follower(const CpuView& cpu) const;
    void show(char character);
    bool is_met(const Awaited& awaited) const;
    bool has_stopped();
    Outcome advance(const std::function<bool()>& is_reached, Time deadline);
    Outcome await(const Event& goal, Time deadline);
    Outcome finish_instruction(const Follower& follower, Time deadline);
    void drain_console();
    Outcome take_over(Follower& follower, Time deadline);
    const std::string& instruction_at(Time time);

    const Machine& machine_;
    Recorder& recorder_;
    std::vector<std::unique_ptr<Follower>> followers_;
    std::string console_;
    Events events_;
    std::deque<Awaited> stops_;
    std::optional<std::size_t> stopped_by_;
    bool taking_over_ = false;
    std::multimap<Time, std::function<void()>> timed_;

    Typist typist_;
    Typing typing_;
    std::size_t text_seen_ = 0;
    Time next_tick_;
    std::map<Time, std::string> instructions_at_; ///< the moments at which violations began
};

} // namespace wirewrap::testbench
