#include "waveforms/write/trace_writer.hpp"

#include <cstring>

namespace wirewrap::waveforms {

TraceWriter::TraceWriter(const std::filesystem::path& file, const std::vector<Signal>& signals,
                         TraceOptions options)
    : encoder_(file, signals, options), thread_(encoder_, signals.size()),
      gathering_(signals.size()) {
    for (const Signal& signal : signals) levels_.append(signal.width, '?');
    levels_.append(TraceBatch::piece, '?');
    channels_.reserve(signals.size());
    for (char* levels = levels_.data(); const Signal& signal : signals)
        channels_.push_back({std::exchange(levels, levels + signal.width), signal.width});
}

void TraceWriter::change_any_bit(Time time, std::size_t signal, int bit, char level) {
    Channel& channel = channels_[signal];
    const int place = channel.width - 1 - bit;
    if (channel.levels[place] == level) return;
    if (channel.changed_at != time) {
        if (is_full()) make_room(time);
        char* copy = add_change(time, signal);
        for (int at = 0; at < channel.width; at += TraceBatch::piece)
            std::memcpy(copy + at, channel.levels + at, TraceBatch::piece);
    }
    channel.levels[place] = gathering_.levels[channel.value + place] = level;
}

void TraceWriter::change(Time time, std::size_t signal, const Value& value) {
    for (int bit = 0; bit < channels_.at(signal).width; ++bit) {
        change_any_bit(time, signal, bit,
                       "01zzxxxx"[(value.ones >> bit & 1) | (value.floating >> bit & 1) << 1 |
                                  (value.unknown >> bit & 1) << 2]);
    }
}

void TraceWriter::change(Time time, std::size_t signal, std::string_view text) {
    Channel& channel = channels_.at(signal);
    if (channel.changed_at != time) {
        if (is_full()) make_room(time);
        add_change(time, signal);
        channel.value = gathering_.changes[gathering_.size - 1].value = gathering_.texts.size();
        gathering_.texts.emplace_back();
    }
    gathering_.texts[channel.value] = text;
}

[[gnu::noinline]] void TraceWriter::make_room(Time time) {
    if (gathering_.changes[gathering_.size - 1].time != time) thread_.hand_over(gathering_);
}

void TraceWriter::finish(Time end) {
    // The trace window may never have opened, and an FST file with no values is not valid.
    for (std::size_t signal = 0; signal < channels_.size(); ++signal) {
        if (channels_[signal].changed_at != long_ago) continue;
        if (channels_[signal].width == 0) change(end, signal, "");
        change(end, signal, Value{.unknown = ~std::uint64_t{0}});
    }
    thread_.wait();
    encoder_.encode(gathering_);
    encoder_.finish(end);
}

std::unique_ptr<TraceWriter> open_trace(const std::filesystem::path& file,
                                        const std::vector<Signal>& signals, TraceOptions options) {
    return std::make_unique<TraceWriter>(file, signals, options);
}

} // namespace wirewrap::waveforms
