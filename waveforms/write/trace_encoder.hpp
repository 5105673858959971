// All that VCD and FST traces have in common: scopes, ticks, and a bus's bits as one word.
#pragma once

#include "waveforms/write/trace.hpp"
#include "waveforms/write/trace_format.hpp"

#include <optional>
#include <vector>

namespace wirewrap::waveforms {

/// Changes in order of time.
struct TraceBatch {
    static constexpr std::size_t capacity = 1 << 18;
    /// In place of a bit's number: the value is the batch's next word, or its next text.
    static constexpr std::uint8_t word = 64, text = 65;

    struct Change {
        Time time;
        std::uint32_t signal;
        std::uint8_t bit;
        char level;
    };

    std::unique_ptr<Change[]> changes = std::make_unique_for_overwrite<Change[]>(capacity);
    std::size_t size = 0;
    std::vector<Value> words;
    std::vector<std::string> texts;
};

/// An instant's changes are written in the order of the signals, in whatever order they came.
class alignas(thread_gap) TraceEncoder {
public:
    TraceEncoder(const std::filesystem::path& file, const std::vector<Signal>& signals,
                 TraceOptions options);

    void encode(const TraceBatch& batch);
    void finish(Time end);

private:
    struct Channel {
        std::uint64_t moved = 0; ///< its bits that changed in this instant
        char* end = nullptr;     ///< of its levels, which have the highest bit first
        int width = 0;
        TraceFormat::Handle variable = 0; ///< with single bits, that of bit 0
    };

    void declare(const std::vector<Signal>& signals);
    void touch(std::uint32_t signal, std::uint64_t bits);
    void set_bit(std::uint32_t signal, int bit, char level);
    void set_word(std::uint32_t signal, const Value& value);
    void set_text(std::uint32_t signal, std::string_view text);
    void write_instant();
    void advance(Time time);

    TraceOptions options_;
    std::unique_ptr<TraceFormat> format_;
    std::vector<Channel> channels_;
    std::string levels_;
    std::vector<std::string> texts_;     ///< by signal
    std::vector<std::uint32_t> touched_; ///< signals, in order
    std::size_t touched_count_ = 0;
    Time instant_ = long_ago;
    std::optional<Time> origin_;
    std::int64_t tick_ = -1;
};

/// Throws now if a TraceEncoder would not know the extension or could not write there.
void require_trace_name(const std::filesystem::path& file);

} // namespace wirewrap::waveforms
