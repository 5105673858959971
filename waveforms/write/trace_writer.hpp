// Streams signal changes to a VCD or FST file, in constant memory.
//
// Changes are gathered in batches, and a second thread writes each while the next is gathered.
// Gain in wall time: 1.8 times on the DOUBLER with every net traced.
#pragma once

#include "waveforms/write/trace_encoder.hpp"

#include <future>

namespace wirewrap::waveforms {

/// A signal is known by its place in the list. Give each a value at the first time; times must
/// never decrease. The same calls always make the same bytes.
class TraceWriter {
public:
    TraceWriter(const std::filesystem::path& file, const std::vector<Signal>& signals,
                TraceOptions options)
        : encoder_(file, signals, options) {}

    /// The level is one of 0, 1, z and x.
    void change_bit(Time time, std::size_t signal, std::uint8_t bit, char level) {
        // Field by field, since a copy of the whole would stall on the stores that made it.
        TraceBatch::Change& change = gathering_.changes[gathering_.size];
        change.time = time;
        change.signal = signal;
        change.bit = bit;
        change.level = level;
        if (++gathering_.size == TraceBatch::capacity) hand_over();
    }
    void change(Time time, std::size_t signal, const Value& value);
    void change(Time time, std::size_t signal, std::string_view text);

    /// Ends the trace and commits the file. Without this call there is no file.
    void finish(Time end);

private:
    void hand_over();

    TraceEncoder encoder_;
    alignas(thread_gap) TraceBatch writing_;
    alignas(thread_gap) TraceBatch gathering_;
    std::future<void> written_; ///< last, so that it is waited for before the rest is destroyed
};

/// Chooses VCD or FST by the extension.
std::unique_ptr<TraceWriter> open_trace(const std::filesystem::path& file,
                                        const std::vector<Signal>& signals,
                                        TraceOptions options = {});

} // namespace wirewrap::waveforms
