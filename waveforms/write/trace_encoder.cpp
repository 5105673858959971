#include "waveforms/write/trace_encoder.hpp"

#include "support/error.hpp"
#include "support/files.hpp"
#include "support/text.hpp"
#include "support/units.hpp"
#include "waveforms/write/variables.hpp"

#include <algorithm>
#include <bit>
#include <map>

namespace wirewrap::waveforms {
namespace {

auto opener_for(const std::filesystem::path& file) {
    if (same_name(file.extension().string(), ".vcd")) return &open_vcd;
    if (same_name(file.extension().string(), ".fst")) return &open_fst;
    throw InputError("{}: a trace's name must end in .vcd or .fst", file.string());
}

int exponent_of(Time resolution) {
    int exponent = 0;
    for (Time tick{1}; tick <= 1us; tick *= 10, ++exponent)
        if (tick == resolution) return exponent;
    throw InputError("a trace's resolution must be a power of ten from 1 ps to 1 us, not {}",
                     format_time(resolution));
}

} // namespace

TraceEncoder::TraceEncoder(const std::filesystem::path& file, const std::vector<Signal>& signals,
                           TraceOptions options)
    : options_(options), format_(opener_for(file)(file, exponent_of(options.resolution))),
      texts_(signals.size()), touched_(signals.size()) {
    const auto is_shown = [&](const Signal& each) { return !variables_of(each, options).empty(); };
    if (std::ranges::count_if(signals, is_shown) == 0)
        throw InputError("{}: there are no signals to trace", file.string());
    for (const Signal& signal : signals) levels_.append(signal.width, '?');
    channels_.reserve(signals.size());
    for (char* end = levels_.data(); const Signal& signal : signals)
        channels_.push_back({.end = end += signal.width, .width = signal.width});
    declare(signals);
}

void TraceEncoder::declare(const std::vector<Signal>& signals) {
    using Scopes = std::vector<std::string>;
    // Sorting opens each scope once, and keeps the given order within it.
    std::multimap<Scopes, std::pair<std::size_t, Variable>> sorted;
    for (std::size_t signal = 0; signal < signals.size(); ++signal) {
        for (const Variable& variable : variables_of(signals[signal], options_))
            sorted.emplace(variable.scopes, std::pair(signal, variable));
    }

    Scopes open;
    const auto enter = [&](const Scopes& scopes) {
        for (; std::ranges::mismatch(open, scopes).in1 != open.end(); open.pop_back())
            format_->close_scope();
        while (open.size() < scopes.size())
            format_->open_scope(open.emplace_back(scopes[open.size()]));
    };
    std::size_t previous = signals.size();
    for (const auto& [scopes, entry] : sorted) {
        const auto& [signal, variable] = entry;
        const auto range = variable.width > 1 ? fmt::format(" [{}:0]", variable.width - 1) : "";
        enter(scopes);
        const TraceFormat::Handle handle = format_->declare(variable.name + range, variable.width);
        if (std::exchange(previous, signal) != signal) channels_[signal].variable = handle;
    }
    enter({});
    format_->end_declarations();
}

[[gnu::flatten]] void TraceEncoder::encode(const TraceBatch& batch) {
    auto word = batch.words.begin();
    auto text = batch.texts.begin();
    for (const TraceBatch::Change& change : std::span(batch.changes.get(), batch.size)) {
        if (change.time != instant_) {
            write_instant();
            instant_ = change.time;
        }
        if (change.bit == TraceBatch::text) {
            set_text(change.signal, *text++);
        } else if (change.bit == TraceBatch::word) {
            set_word(change.signal, *word++);
        } else {
            set_bit(change.signal, change.bit, change.level);
        }
    }
}

void TraceEncoder::touch(std::uint32_t signal, std::uint64_t bits) {
    const std::uint64_t earlier = channels_[signal].moved;
    channels_[signal].moved |= bits;
    if (earlier != 0) return;
    std::size_t place = touched_count_++;
    for (; place > 0 && touched_[place - 1] > signal; --place)
        touched_[place] = touched_[place - 1];
    touched_[place] = signal;
}

void TraceEncoder::set_bit(std::uint32_t signal, int bit, char level) {
    if (std::exchange(channels_[signal].end[-1 - bit], level) != level)
        touch(signal, std::uint64_t{1} << bit);
}

[[gnu::noinline]] void TraceEncoder::set_word(std::uint32_t signal, const Value& value) {
    for (int bit = 0; bit < channels_.at(signal).width; ++bit) {
        set_bit(signal, bit,
                "01zzxxxx"[(value.ones >> bit & 1) | (value.floating >> bit & 1) << 1 |
                           (value.unknown >> bit & 1) << 2]);
    }
}

[[gnu::noinline]] void TraceEncoder::set_text(std::uint32_t signal, std::string_view text) {
    if (options_.single_bits) return;
    texts_.at(signal) = text;
    touch(signal, 1);
}

void TraceEncoder::write_instant() {
    if (touched_count_ == 0) return;
    advance(instant_);
    for (const std::uint32_t signal : std::span(touched_).first(std::exchange(touched_count_, 0))) {
        Channel& channel = channels_[signal];
        std::uint64_t moved = std::exchange(channel.moved, 0);
        if (channel.width == 0) {
            format_->text(channel.variable, texts_[signal]);
        } else if (!options_.single_bits) {
            format_->bits(channel.variable, {channel.end - channel.width, channel.end});
        } else {
            for (; moved != 0; moved &= moved - 1) {
                const int bit = std::countr_zero(moved);
                format_->bits(channel.variable + bit, {channel.end - 1 - bit, 1});
            }
        }
    }
}

void TraceEncoder::finish(Time end) {
    write_instant();
    // The trace window may never have opened, and an FST file with no values is not valid.
    if (!origin_) {
        instant_ = end;
        for (std::uint32_t signal = 0; signal < channels_.size(); ++signal) {
            if (channels_[signal].width == 0) set_text(signal, "");
            set_word(signal, {.unknown = ~std::uint64_t{0}});
        }
        write_instant();
    }
    advance(end);
    format_->commit();
}

void TraceEncoder::advance(Time time) {
    if (!origin_) origin_ = options_.single_bits ? time : Time::zero();
    const Time since = time - *origin_;
    const auto tick = options_.resolution > Time{1} ? since / options_.resolution : since.count();
    if (tick > tick_) format_->time(tick_ = tick);
}

void require_trace_name(const std::filesystem::path& file) {
    opener_for(file);
    require_writable(file);
}

} // namespace wirewrap::waveforms
