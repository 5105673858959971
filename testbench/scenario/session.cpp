#include "testbench/scenario/session.hpp"

#include "chips/host/screen_text.hpp"

#include <algorithm>

namespace wirewrap::testbench {
namespace {

using Kind = Event::Kind;

/// Keys are typed only at multiples of this, so pausing a run for another reason changes nothing.
constexpr Time tick = 1ms;
/// Two characters at 110 baud.
constexpr Time longest_drain = 250ms;

std::uint16_t sp_after_return(const cpu::Processor::CallFrame& frame) {
    return frame.sp + frame.bytes.size();
}

} // namespace

Session::Session(const Machine& machine, Recorder& recorder, Typing typing)
    : machine_(machine), recorder_(recorder),
      events_(machine, console_, std::bind_front(&Session::history, this)),
      typist_(machine, std::bind_front(&Session::history, this)), typing_(typing),
      next_tick_(tick) {
    for (const CpuView& cpu : machine.cpus()) {
        cpu.processor.observe(*followers_.emplace_back(std::make_unique<Follower>(*this, cpu)));
    }
    if (machine.display() != nullptr) machine.display()->on_character = [this](char c) { show(c); };
    if (auto* screen = dynamic_cast<chips::Screen*>(machine.display()))
        screen->text().on_change = [this] { events_.text_shown(); };
}

Session::Follower& Session::follower(const CpuView& cpu) const {
    return **std::ranges::find(followers_, &cpu, [](const auto& each) { return &each->cpu; });
}

void Session::Follower::instruction(std::uint16_t pc, Time now) {
    history.begin_instruction(pc, now);
    if (session.recorder_.instruction({&cpu, pc}, now)) session.events_.pause();
    session.events_.instruction(cpu, pc, now);
}

void Session::Follower::bus_cycle(const cpu::BusCycle& cycle, Time now) {
    session.recorder_.bus_cycle({&cpu, history.latest().pc}, cycle, now);
    session.events_.bus_cycle(cpu, cycle, now);
}

void Session::Follower::halted(Time now) {
    if (history.halted()) return;
    history.halt();
    session.events_.halted(cpu, now);
}

void Session::show(char character) {
    console_ += character;
    on_character(character);
    events_.text_shown();
}

void Session::stop_at(const std::vector<Event>& events) {
    stops_.clear();
    for (const Event& event : events) stops_.emplace_back(events_, event).watch.count_present(0);
}

bool Session::is_met(const Awaited& awaited) const {
    const Event& event = awaited.watch.event();
    if (awaited.is_met() && event.kind == Kind::halt)
        follower(*event.place.cpu).halt_awaited = true;
    return awaited.is_met();
}

bool Session::has_stopped() {
    for (std::size_t index = 0; index < stops_.size(); ++index) {
        const Event& event = stops_[index].watch.event();
        const bool is_of_program = event.place.cpu != nullptr || event.kind == Kind::text;
        if ((taking_over_ && is_of_program) || !is_met(stops_[index])) continue;
        stopped_by_ = index;
        return true;
    }
    return false;
}

Session::Outcome Session::run(const std::optional<Event>& goal, Time deadline) {
    for (const auto& follower : followers_) {
        if (const auto program = std::exchange(follower->interrupted_program, {})) {
            follower->jump(*program);
        }
    }

    const Outcome outcome = goal ? await(*goal, deadline) : advance({}, deadline);
    const bool halted = !followers_.empty() && followers_.front()->history.halted();
    if (halted && (outcome == Outcome::reached || outcome == Outcome::stop_met)) drain_console();
    return outcome;
}

Session::Outcome Session::await(const Event& goal, Time deadline) {
    Awaited awaited(events_, goal);
    awaited.watch.count_present(text_seen_);
    const Outcome outcome = advance([&] { return is_met(awaited); }, deadline);
    if (outcome == Outcome::reached && goal.kind == Kind::text)
        text_seen_ = awaited.watch.text_end();
    return outcome;
}

/// It is finished already if the CPU is halted, or has only just begun it.
Session::Outcome Session::finish_instruction(const Follower& follower, Time deadline) {
    const Awaited next(events_, Event::instruction_of(follower.cpu));
    const Awaited halt(events_, {.kind = Kind::halt, .place = {&follower.cpu}});
    const CpuHistory& history = follower.history;
    return advance([&] { return history.halted() || history.latest().at == now(); }, deadline);
}

Session::Outcome Session::advance(const std::function<bool()>& is_reached, Time deadline) {
    while (true) {
        recorder_.update();
        const bool has_reached_stop = has_stopped();
        if (is_reached && is_reached()) return Outcome::reached;
        if (has_reached_stop) return Outcome::stop_met;
        if (now() >= limit) return Outcome::out_of_time;
        if (now() >= deadline) return Outcome::deadline;
        if (now() >= next_tick_) {
            next_tick_ += tick;
            if (!on_tick()) return Outcome::interrupted;
            if (!taking_over_) typist_.tick(console_.size());
            // Name the violations' instructions now, while they are still in the CPU's history.
            for (const sim::Violation& each : machine_.assembly().circuit().violations(now())) {
                instruction_at(each.tally.first);
            }
        }
        while (!timed_.empty() && timed_.begin()->first <= now())
            timed_.extract(timed_.begin()).mapped()();
        const Time wanted = std::min(on_pause(), timed_.empty() ? never : timed_.begin()->first);
        events_.run_until(std::min({limit, deadline, next_tick_, wanted, recorder_.next_deadline(),
                                    events_.next_deadline()}));
        events_.paused(now() >= next_tick_);
    }
}

/// A program that prints and halts has its last characters still in the UART.
void Session::drain_console() {
    const chips::ConsolePort* port = machine_.console_port();
    const Time latest_end = now() + longest_drain;
    taking_over_ = true;
    while (port != nullptr && port->sending() && now() < latest_end) {
        if (advance({}, next_tick_ + (now() >= next_tick_ ? tick : 0ms)) != Outcome::deadline)
            break;
    }
    taking_over_ = false;
}

const std::string& Session::instruction_at(Time time) {
    const auto [known, is_new] = instructions_at_.try_emplace(time);
    if (!is_new) return known->second;
    for (const auto& follower : followers_) {
        if (const auto pc = follower->history.pc_at(time)) {
            known->second += (known->second.empty() ? "" : " and ") + follower->cpu.describe(*pc);
        }
    }
    return known->second;
}

std::vector<ExplainedViolation> Session::violations() {
    std::vector<ExplainedViolation> all;
    for (const sim::Violation& violation : machine_.assembly().circuit().violations(now())) {
        all.emplace_back(machine_.explain(violation)).during =
            instruction_at(violation.tally.first);
    }
    return all;
}

std::uint16_t Session::Follower::address_of(const netlist::Given& given) const {
    return given.parse([&](std::string_view text) { return cpu.address(text); });
}

std::uint16_t Session::Follower::stack_top() const {
    if (!cpu.spec.stack)
        throw InputError("{}: a start or a call needs 'start', with a 'stack'", cpu.spec.place);
    return address_of(*cpu.spec.stack);
}

/// Brings a CPU to the end of an instruction. Fresh from reset, it first runs the start-up that the
/// machine file gives: `through` the one instruction that sets up the memory map, and on to the
/// address `after`, by which the console is set up.
Session::Outcome Session::take_over(Follower& follower, Time deadline) {
    if (follower.history.has_run()) return finish_instruction(follower, deadline);

    const MachineFile::Cpu& spec = follower.cpu.spec;
    taking_over_ = true;
    Outcome outcome = finish_instruction(follower, deadline);
    if (outcome == Outcome::reached && spec.through) {
        follower.jump({{"pc", follower.address_of(*spec.through)}});
        advance({}, now() + Time{1});
        outcome = finish_instruction(follower, deadline);
    }
    if (outcome == Outcome::reached && spec.after) {
        const std::uint16_t after = follower.address_of(*spec.after);
        outcome = await(Event::instruction_of(follower.cpu, {after, after}), deadline);
    }
    taking_over_ = false;
    // What the CPU did on its way here is not the user's program.
    for (Awaited& stop : stops_) {
        if (stop.watch.event().place.cpu == &follower.cpu) stop.met_at = never;
    }
    return outcome;
}

void Session::Follower::jump(const Registers& registers) {
    cpu.processor.restart(registers);
    session.machine_.kernel().nudge(cpu.processor);
    instruction(registers.at("pc"), session.now());
}

Session::Outcome Session::start_at(Location start, const std::function<void()>& just_before) {
    Follower& started = follower(*start.cpu);
    const Outcome outcome = take_over(started, never);
    const auto frame = start.cpu->processor.call_frame(started.stack_top(), 0);
    if (outcome == Outcome::reached) {
        just_before();
        started.jump({{"pc", start.address}, {"sp", sp_after_return(frame)}});
    }
    return outcome;
}

Session::Outcome Session::call(Location routine, Registers registers, Time deadline) {
    const CpuView& cpu = *routine.cpu;
    Follower& caller = follower(cpu);
    if (const Outcome outcome = take_over(caller, deadline); outcome != Outcome::reached) {
        return outcome;
    }
    const std::uint16_t return_to = caller.history.latest().pc;
    if (!caller.interrupted_program) {
        Registers& saved = caller.interrupted_program.emplace();
        for (const cpu::Register& each : cpu.processor.registers()) saved[each.name] = each.value;
        // A halted program resumes by halting again.
        saved["pc"] = return_to;
        saved["sp"] += cpu.processor.stacked_by_halt();
    }

    const auto frame = cpu.processor.call_frame(caller.stack_top(), return_to);
    cpu.memory.poke(frame.address, frame.bytes);
    registers["pc"] = routine.address;
    registers["sp"] = frame.sp;
    caller.jump(registers);
    Event returns = Event::instruction_of(cpu, {return_to, return_to});
    returns.while_sp = Range{sp_after_return(frame), sp_after_return(frame)};
    return await(returns, deadline);
}

} // namespace wirewrap::testbench
