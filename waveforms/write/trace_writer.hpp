// Streams signal changes to a VCD or FST file, in constant memory.
//
// Changes are gathered in batches, with a bus's bits as one word, and written on a second thread.
#pragma once

#include "waveforms/write/encoding_thread.hpp"

#include <utility>

namespace wirewrap::waveforms {

/// A signal is known by its place in the list. Give each a value at the first time; times must
/// never decrease. The same calls always make the same bytes.
class TraceWriter {
public:
    TraceWriter(const std::filesystem::path& file, const std::vector<Signal>& signals,
                TraceOptions options);

    /// The level is one of 0, 1, z and x.
    void change_bit(Time time, std::size_t signal, int bit, char level) {
        Channel& channel = channels_[signal];
        if (channel.width != 1 || channel.changed_at == time || is_full())
            return change_any_bit(time, signal, bit, level);
        if (*channel.levels != level) *channel.levels = *add_change(time, signal) = level;
    }
    void change(Time time, std::size_t signal, const Value& value);
    void change(Time time, std::size_t signal, std::string_view text);

    /// Ends the trace and commits the file. Without this call there is no file.
    void finish(Time end);

private:
    struct alignas(32) Channel {
        char* levels; ///< the highest bit first
        int width;
        std::uint32_t value = 0; ///< as its last change has it
        Time changed_at = long_ago;
    };

    bool is_full() const { return gathering_.size >= TraceBatch::capacity; }
    /// Returns the room for its levels.
    char* add_change(Time time, std::size_t signal) {
        Channel& channel = channels_[signal];
        const auto value = static_cast<std::uint32_t>(gathering_.levels_size);
        gathering_.levels_size += channel.width;
        channel.changed_at = time;
        channel.value = value;
        TraceBatch::Change* change = &gathering_.changes[gathering_.size++];
        __builtin_prefetch(change + TraceBatch::fetched_ahead, /*for writing*/ 1);
        *change = {time, static_cast<std::uint32_t>(signal), value};
        return &gathering_.levels[value];
    }
    void change_any_bit(Time time, std::size_t signal, int bit, char level);
    /// Hands a full batch over, unless its last instant is this one.
    void make_room(Time time);

    TraceEncoder encoder_;
    alignas(thread_gap) EncodingThread thread_;
    alignas(thread_gap) TraceBatch gathering_;
    std::string levels_;
    std::vector<Channel> channels_;
};

/// Chooses VCD or FST by the extension.
std::unique_ptr<TraceWriter> open_trace(const std::filesystem::path& file,
                                        const std::vector<Signal>& signals,
                                        TraceOptions options = {});

} // namespace wirewrap::waveforms
