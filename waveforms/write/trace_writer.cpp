#include "waveforms/write/trace_writer.hpp"

namespace wirewrap::waveforms {

void TraceWriter::change(Time time, std::size_t signal, const Value& value) {
    gathering_.words.push_back(value);
    change_bit(time, signal, TraceBatch::word, {});
}

void TraceWriter::change(Time time, std::size_t signal, std::string_view text) {
    gathering_.texts.emplace_back(text);
    change_bit(time, signal, TraceBatch::text, {});
}

void TraceWriter::hand_over() {
    if (written_.valid()) written_.get();
    std::swap(gathering_, writing_);
    written_ = std::async(std::launch::async, [this] { encoder_.encode(writing_); });
    gathering_.size = 0;
    gathering_.words.clear();
    gathering_.texts.clear();
}

void TraceWriter::finish(Time end) {
    if (written_.valid()) written_.get();
    encoder_.encode(gathering_);
    encoder_.finish(end);
}

std::unique_ptr<TraceWriter> open_trace(const std::filesystem::path& file,
                                        const std::vector<Signal>& signals, TraceOptions options) {
    return std::make_unique<TraceWriter>(file, signals, options);
}

} // namespace wirewrap::waveforms
