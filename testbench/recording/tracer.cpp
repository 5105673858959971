#include "testbench/recording/tracer.hpp"

#include <algorithm>

namespace wirewrap::testbench {
namespace {

/// A watch's tag is its signal's index times this, plus its bit.
constexpr std::size_t widest_signal = waveforms::Signal::widest;

/// GTKWave opens on this much of the trace, so that instructions and bytes can be read.
constexpr Time first_view = 100us;

} // namespace

Tracer::Tracer(const Machine& machine, std::filesystem::path file,
               std::vector<TracedSignal> signals, waveforms::TraceOptions options)
    : machine_(machine), file_(std::move(file)), signals_(std::move(signals)), options_(options),
      groups_(group_signals(machine, signals_)), first_texts_(signals_.size()) {
    std::vector<waveforms::Signal> declared;
    for (const TracedSignal& traced : signals_) {
        if (traced.cpu != nullptr) follow_cpu_.push_back(declared.size());
        if (traced.decoded) {
            first_texts_[declared.size()] += '-';
            decoders_.push_back(
                Decoder::make(*traced.decoded, machine.kernel(),
                              std::bind_front(&Tracer::show, this, declared.size())));
        }
        declared.push_back(traced.signal);
    }
    writer_ = waveforms::open_trace(file_, declared, options);
}

void Tracer::begin() {
    began_ = machine_.kernel().now();
    for (const auto& decoder : decoders_) decoder->catch_up(began_);
    has_begun_ = true;
    for (std::size_t signal = 0; signal < signals_.size(); ++signal) {
        const TracedSignal& traced = signals_[signal];
        if (traced.signal.width == 0) {
            writer_->change(began_, signal, first_texts_[signal]);
        } else if (traced.nets.empty()) {
            writer_->change(began_, signal, waveforms::Value{.unknown = 0xFFFF});
        }
        if (traced.drive != nullptr) follow_head(signal);
        for (std::size_t tag = signal * widest_signal; const sim::NetId net : traced.nets)
            follow_net(net, tag++);
    }
    due_ = decoder_due_ = began_;
}

void Tracer::follow_net(sim::NetId net, std::size_t tag) {
    sim::Kernel& kernel = machine_.kernel();
    const bool has_focus = net == focus_ && tag % widest_signal == 0 && focus_at_ == never;
    if (has_focus) focus_tag_ = tag;
    const sim::Wave* wave = kernel.steady_clock(machine_.assembly().circuit().canonical(net));
    if (wave == nullptr || has_focus) {
        kernel.watch(net, *this, tag);
    } else {
        const auto edge = wave->first_edge_from(began_ + Time{1});
        enqueue(clocks_.emplace_back(Clock{wave, tag, wave->rises_at(edge), wave->cursor_at(edge),
                                           wave->cursor_at(edge + 1)}));
    }
    write(tag, kernel.level(net), began_);
}

void Tracer::follow_head(std::size_t signal) {
    FloppyDrive& drive = *signals_[signal].drive;
    drive.on_head_moved = [this, signal, &drive](Time now) {
        show(signal, fmt::format("{:g}", drive.head_quarter() / 4.0), now);
    };
    drive.on_head_moved(began_);
}

void Tracer::end() {
    for (const TracedSignal& traced : signals_) {
        if (traced.drive != nullptr) traced.drive->on_head_moved = nullptr;
    }
    machine_.kernel().unwatch(*this);
    const Time now = machine_.kernel().now();
    catch_up(now + Time{1});
    decoders_.clear();
    writer_->finish(now);
    // With single bits the file's time starts where the view does, so the view cannot move.
    const bool moves_view = focus_at_ >= began_ && focus_at_ <= now && !options_.single_bits;
    const Time from = moves_view ? std::max(began_, focus_at_ - first_view / 2) : began_;
    waveforms::write_gtkw(file_, groups_, from, std::min(now, from + first_view), options_,
                          moves_view ? focus_at_ : never);
}

void Tracer::instruction(Location at, Time now) {
    for (const std::size_t signal : follow_cpu_) {
        if (signals_[signal].cpu != at.cpu) continue;
        catch_up(now);
        if (signals_[signal].source != TracedSignal::Source::instruction) {
            writer_->change(now, signal, waveforms::Value{at.address});
            continue;
        }
        const std::string symbol = at.cpu->labels.describe(at.address);
        writer_->change(now, signal,
                        fmt::format("{}: {}",
                                    symbol.empty() ? fmt::format("{:04X}", at.address) : symbol,
                                    machine_.disassemble(at)));
    }
}

inline void Tracer::write(std::size_t tag, sim::Level level, Time now) {
    writer_->change_bit(now, tag / widest_signal, tag % widest_signal,
                        "01zx"[static_cast<int>(level)]);
}

void Tracer::changed(std::size_t tag, sim::Level level, Time now) {
    if (tag == focus_tag_ && level == sim::Level::high && now > began_) [[unlikely]] {
        focus_at_ = now;
        focus_tag_ = SIZE_MAX;
    }
    catch_up(now);
    write(tag, level, now);
}

void Tracer::show(std::size_t signal, std::string text, Time at) {
    if (!has_begun_) return first_texts_[signal].swap(text);
    catch_up(at);
    writer_->change(at, signal, text);
    if (signals_[signal].decoded) due_ = decoder_due_ = std::min(decoder_due_, at);
}

/// A decoder that has an item calls show(), and so this again, for what comes before the item.
void Tracer::write_what_is_due(Time now) {
    if (decoder_due_ < now) [[unlikely]] {
        for (const auto& decoder : decoders_) decoder->catch_up(now);
        decoder_due_ = never;
        for (const auto& decoder : decoders_) decoder_due_ = std::min(decoder_due_, decoder->due());
    }
    while (soonest_->next.time < now) {
        Clock& clock = *std::exchange(soonest_, soonest_->later);
        const bool rises = std::exchange(clock.rises, !clock.rises);
        sim::Wave::Cursor edge = std::exchange(clock.next, clock.after_next);
        write(clock.tag, rises ? sim::Level::high : sim::Level::low, edge.time);
        clock.wave->step(edge);
        clock.after_next = edge;
        enqueue(clock);
    }
    due_ = std::min(decoder_due_, soonest_->next.time);
}

inline void Tracer::enqueue(Clock& clock) {
    Clock** link = &soonest_;
    while ((*link)->next.time < clock.next.time) link = &(*link)->later;
    clock.later = std::exchange(*link, &clock);
}

} // namespace wirewrap::testbench
