// Streams a machine's signals to a trace file, and writes the GTKWave save file beside it.
#pragma once

#include "testbench/recording/signal_selection.hpp"
#include "waveforms/write/trace_writer.hpp"

#include <deque>

namespace wirewrap::testbench {

class Tracer final : private sim::Watcher {
public:
    Tracer(const Machine& machine, std::filesystem::path file, std::vector<TracedSignal> signals,
           waveforms::TraceOptions options);

    /// Has GTKWave open on the first rise of this one-bit signal, if it is among those traced.
    void focus_on(sim::NetId net) { focus_ = net; }
    void focus_on(Time moment) { focus_at_ = moment; }

    /// These two are called between runs of the kernel.
    void begin();
    void end();
    void instruction(Location at, Time now);

private:
    /// A steady clock, which is not watched since its edges can be worked out.
    /// Gain in CPU time: 1.15 times on the DOUBLER with every net traced.
    struct Clock {
        const sim::Wave* wave;
        std::size_t tag;
        bool rises; ///< at `next`
        sim::Wave::Cursor next, after_next;
        Clock* later = nullptr; ///< the one whose next edge follows
    };

    void follow_net(sim::NetId net, std::size_t tag);
    void follow_head(std::size_t signal);
    void changed(std::size_t tag, sim::Level level, Time now) override;
    void write(std::size_t tag, sim::Level level, Time now);
    void show(std::size_t signal, std::string text, Time at);
    /// Writes what clocks and decoders have from before this time.
    void catch_up(Time now) {
        if (due_ < now) write_what_is_due(now);
    }
    void write_what_is_due(Time now);
    void enqueue(Clock& clock);

    const Machine& machine_;
    std::filesystem::path file_;
    std::vector<TracedSignal> signals_;
    waveforms::TraceOptions options_;
    std::vector<waveforms::SignalGroup> groups_;
    std::unique_ptr<waveforms::TraceWriter> writer_;
    std::vector<std::size_t> follow_cpu_; ///< the signals that come from a CPU

    Time began_{};
    Time due_ = never; ///< no clock or decoder has anything before this
    Time decoder_due_ = never;
    std::deque<Clock> clocks_;
    Clock no_clock_{nullptr, 0, false, {never, 0}, {never, 0}};
    Clock* soonest_ = &no_clock_;
    std::size_t focus_tag_ = SIZE_MAX; ///< until its first rise
    std::optional<sim::NetId> focus_;
    Time focus_at_ = never;

    /// They listen before the trace begins, so as to be in step with the bytes.
    std::vector<std::unique_ptr<Decoder>> decoders_;
    std::vector<std::string> first_texts_; ///< by signal
    bool has_begun_ = false;
};

} // namespace wirewrap::testbench
