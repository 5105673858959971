#include "waveforms/write/trace_encoder.hpp"

#include "support/error.hpp"
#include "support/files.hpp"
#include "support/text.hpp"
#include "support/units.hpp"
#include "waveforms/write/variables.hpp"

#include <algorithm>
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

/// By insertion, since most instants have one change and few have many.
void sort_each_instant(std::span<TraceBatch::Change> changes) {
    for (std::size_t next = 1; next < changes.size(); ++next) {
        for (TraceBatch::Change* at = &changes[next];
             at != changes.data() && at->time == at[-1].time && at->signal < at[-1].signal; --at)
            std::swap(at[0], at[-1]);
    }
}

} // namespace

TraceBatch::TraceBatch(std::size_t signals)
    : changes(std::make_unique_for_overwrite<Change[]>(capacity + signals + fetched_ahead)),
      levels(std::make_unique_for_overwrite<char[]>((capacity + signals) * Signal::widest)) {}

TraceEncoder::TraceEncoder(const std::filesystem::path& file, const std::vector<Signal>& signals,
                           TraceOptions options)
    : options_(options), format_(opener_for(file)(file, exponent_of(options.resolution))) {
    const auto is_shown = [&](const Signal& each) { return !variables_of(each, options).empty(); };
    if (std::ranges::count_if(signals, is_shown) == 0)
        throw InputError("{}: there are no signals to trace", file.string());
    for (const Signal& signal : signals) {
        channels_.push_back({static_cast<std::uint32_t>(signal.width)});
        shown_.emplace_back(signal.width, '?');
    }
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

[[gnu::flatten]] void TraceEncoder::encode(TraceBatch& batch) {
    const std::span changes(batch.changes.get(), batch.size);
    sort_each_instant(changes);
    if (!options_.single_bits) return format_->take(batch, *this);
    for (const TraceBatch::Change& change : changes) write_single_bits(change, batch);
}

void TraceEncoder::write_single_bits(const TraceBatch::Change& change, const TraceBatch& batch) {
    const auto [width, variable] = channels_[change.signal];
    for (std::uint32_t bit = 0; bit < width; ++bit) {
        const char& level = batch.levels[change.value + width - 1 - bit];
        if (std::exchange(shown_[change.signal][bit], level) == level) continue;
        if (tick_ < 0) origin_ = change.time;
        advance(change.time, *format_);
        format_->bits(variable + bit, {&level, 1});
    }
}

void TraceEncoder::finish(Time end) {
    advance(end, *format_);
    format_->commit();
}

void require_trace_name(const std::filesystem::path& file) {
    opener_for(file);
    require_writable(file);
}

} // namespace wirewrap::waveforms
