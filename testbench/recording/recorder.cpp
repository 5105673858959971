#include "testbench/recording/recorder.hpp"

#include "support/text.hpp"
#include "support/units.hpp"
#include "testbench/recording/tracer.hpp"
#include "testbench/recording/window.hpp"

namespace wirewrap::testbench {
namespace {

/// In the order of cpu::BusCycle::Kind.
constexpr std::array cycle_names{"fetch", "read", "write", "input", "output", "ack"};

std::optional<Time> as_time(std::string_view text) {
    try {
        return parse_time(text);
    } catch (const InputError&) {
        return std::nullopt;
    }
}

double microseconds(Time time) {
    return to_nanoseconds(time) / 1000;
}

} // namespace

Recorder::Recorder(const Machine& machine, const RecordingOptions& options, Warnings& warnings)
    : machine_(machine) {
    if (!options.trace && !options.log) return;
    if (options.window) options.window->parse([&](std::string_view text) { read_window(text); });
    std::vector<TracedSignal> signals = choose_signals(options, warnings);
    if (options.trigger) return;

    create_files(options, std::move(signals));
    if (tracer_ && options.focus) {
        options.focus->parse([&](std::string_view text) {
            if (const auto moment = as_time(text)) return tracer_->focus_on(*moment);
            tracer_->focus_on(machine.assembly().net(text));
        });
    }
}

std::vector<TracedSignal> Recorder::choose_signals(const RecordingOptions& options,
                                                   Warnings& warnings) const {
    if (!options.trace) return {};
    waveforms::require_trace_name(*options.trace);
    std::vector<TracedSignal> signals = select_signals(machine_, options.signals);
    if (options.form.single_bits) fit_to_analyser(signals, options.signals, warnings);
    return signals;
}

void Recorder::create_files(const RecordingOptions& options, std::vector<TracedSignal> signals) {
    state_ = State::waiting;
    if (options.trace)
        tracer_ =
            std::make_unique<Tracer>(machine_, *options.trace, std::move(signals), options.form);
    if (options.log) log_.emplace(*options.log);
}

Recorder::~Recorder() = default;

void Recorder::record(const RecordingOptions& options, Time from, Time to, Time marker) {
    Warnings given_already;
    create_files(options, choose_signals(options, given_already));
    from_ = from;
    to_ = to;
    if (tracer_) tracer_->focus_on(marker);
    update();
}

void Recorder::read_window(std::string_view text) {
    const Window window = Window::parse(text, machine_);
    from_pc_ = window.from_pc;
    from_ = from_pc_ ? never : window.from;
    to_ = window.to;
    to_is_length_ = window.to_is_length;
}

Time Recorder::next_deadline() const {
    return state_ == State::waiting ? from_ : state_ == State::open ? to_ : never;
}

void Recorder::update() {
    const Time now = machine_.kernel().now();
    if (state_ == State::waiting && now >= from_) open();
    if (state_ == State::open && now >= to_) close();
}

void Recorder::open() {
    state_ = State::open;
    from_ = machine_.kernel().now();
    if (to_is_length_) to_ += from_;
    if (tracer_) tracer_->begin();
    for (const auto& [at, since] : running_) {
        if (tracer_) tracer_->instruction(at, from_);
        if (since == from_) log_instruction(at, from_);
    }
}

void Recorder::close() {
    state_ = State::closed;
    covered_ = {from_, machine_.kernel().now()};
    if (tracer_) collect_error(failures_, [&] { tracer_->end(); });
    if (log_) collect_error(failures_, [&] { log_->commit(); });
    // Destroy the writers, so that a file that failed frees its disk space.
    tracer_.reset();
    log_.reset();
}

std::vector<std::string> Recorder::finish(Warnings& warnings) {
    if (state_ == State::waiting) {
        warnings.push_back(fmt::format(
            "the run ended before the window opened at {}, so only its last instant is recorded",
            from_pc_ ? "pc=" + from_pc_->cpu->describe(from_pc_->address) : format_time(from_)));
        open();
    }
    if (state_ == State::open) close();
    return failures_;
}

bool Recorder::instruction(Location at, Time now) {
    if (state_ == State::open) {
        if (tracer_) tracer_->instruction(at, now);
        log_instruction(at, now);
    }
    if (state_ != State::waiting) return false;
    std::erase_if(running_, [&](const auto& each) { return each.first.cpu == at.cpu; });
    running_.emplace_back(at, now);
    if (from_pc_ != at) return false;
    from_ = now;
    return true;
}

void Recorder::log_instruction(Location at, Time now) {
    if (log_) log_->append(describe_instruction(machine_, at, now) + "\n");
}

std::string describe_instruction(const Machine& machine, Location at, Time now) {
    return fmt::format("{:14.3f} us  {}{:04X}  {:<16} {}", microseconds(now), at.cpu->prefix,
                       at.address, at.cpu->labels.describe(at.address), machine.disassemble(at));
}

void Recorder::log_bus_cycle(Location at, const cpu::BusCycle& cycle, Time now) {
    const CpuView& cpu = *at.cpu;
    const bool is_data =
        cycle.kind == cpu::BusCycle::Kind::read || cycle.kind == cpu::BusCycle::Kind::write;
    const std::string symbol = is_data ? cpu.labels.operand(cycle.address, at.address) : "";
    log_->append(fmt::format("{:14.3f} us        {:<6} {}{:04X} {:02X}  after {}{}\n",
                             microseconds(now), cycle_names[static_cast<int>(cycle.kind)],
                             cpu.prefix, cycle.address, cycle.data, format_time(now - cycle.began),
                             symbol.empty() ? "" : "  " + symbol));
}

} // namespace wirewrap::testbench
