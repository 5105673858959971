// All that VCD and FST traces have in common: scopes, ticks, and the order within an instant.
#pragma once

#include "waveforms/write/trace.hpp"
#include "waveforms/write/trace_format.hpp"

#include <concepts>
#include <span>
#include <vector>

namespace wirewrap::waveforms {

/// Whole instants in order of time, with at most one change of a signal in each.
struct TraceBatch {
    /// It takes no further instant once it has this many changes.
    static constexpr std::size_t capacity = 1 << 16;
    /// In changes: how far ahead memory is fetched, since the other thread had it last.
    /// Gain in wall time: 1.2 times on the DOUBLER with every net traced.
    static constexpr std::size_t fetched_ahead = 64;
    /// Levels are copied in pieces of this many, so the last piece may overrun its word.
    static constexpr int piece = 16;

    struct Change {
        Time time;
        std::uint32_t signal;
        std::uint32_t value; ///< its place in `levels`, or in `texts`
    };

    explicit TraceBatch(std::size_t signals);
    void clear() {
        size = levels_size = 0;
        texts.clear();
    }

    std::unique_ptr<Change[]> changes;
    std::size_t size = 0;
    std::unique_ptr<char[]> levels; ///< of each value, with the highest bit first
    std::size_t levels_size = 0;
    std::vector<std::string> texts;
};

/// An instant's changes are written in the order of the signals, in whatever order they came.
class alignas(thread_gap) TraceEncoder {
public:
    TraceEncoder(const std::filesystem::path& file, const std::vector<Signal>& signals,
                 TraceOptions options);

    /// It sorts the batch.
    void encode(TraceBatch& batch);
    void finish(Time end);

    /// For a format, whose own class lets these calls be inlined.
    void write_words(const TraceBatch& batch, std::derived_from<TraceFormat> auto& format) {
        for (const TraceBatch::Change& change : std::span(batch.changes.get(), batch.size)) {
            advance(change.time, format);
            const auto [width, variable] = channels_[change.signal];
            if (width == 0) [[unlikely]] {
                format.text(variable, batch.texts[change.value]);
            } else {
                format.bits(variable, {&batch.levels[change.value], width});
            }
        }
    }

private:
    struct Channel {
        std::uint32_t width = 0;
        TraceFormat::Handle variable = 0; ///< with single bits, that of bit 0
    };

    void declare(const std::vector<Signal>& signals);
    void write_single_bits(const TraceBatch::Change& change, const TraceBatch& batch);
    void advance(Time time, std::derived_from<TraceFormat> auto& format) {
        const Time since = time - origin_;
        const auto tick =
            options_.resolution > Time{1} ? since / options_.resolution : since.count();
        if (tick > tick_) format.time(tick_ = tick);
    }

    TraceOptions options_;
    std::unique_ptr<TraceFormat> format_;
    std::vector<Channel> channels_;
    std::vector<std::string> shown_; ///< with single bits: each signal's last levels
    Time origin_{};                  ///< of the file's time
    std::int64_t tick_ = -1;
};

/// Throws now if a TraceEncoder would not know the extension or could not write there.
void require_trace_name(const std::filesystem::path& file);

} // namespace wirewrap::waveforms
