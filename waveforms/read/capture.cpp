#include "waveforms/read/capture.hpp"

#include "support/error.hpp"
#include "support/text.hpp"
#include "waveforms/read/capture_builder.hpp"
#include "waveforms/read/zip_archive.hpp"

#include <algorithm>

namespace wirewrap::waveforms {
namespace {

constexpr std::size_t most_channels = 10'000;

/// PowerShell turns redirected output into UTF-16.
bool has_byte_order_mark(std::string_view text) {
    return text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF") ||
           text.starts_with("\xEF\xBB\xBF");
}

/// The first printable characters, so that neither spaces nor an encoding matter.
std::string opening_of(ByteView bytes) {
    std::string start(as_text(bytes).substr(0, 256));
    std::erase_if(start, [](unsigned char c) { return c <= ' ' || c > '~' || c == '"'; });
    return start;
}

void read_session(ByteView bytes, CaptureBuilder& out) {
    const ZipArchive archive(bytes, out.file());
    if (archive.contains("metadata")) return read_sigrok(archive, out);
    if (archive.contains("header")) return read_dsview(archive, out);
    if (archive.contains("meta.json"))
        throw InputError("{}: Logic 2's own files cannot be read; export its raw data as CSV",
                         out.file());
    throw InputError("{}: not a sigrok session or a DSView one: the archive has no 'metadata' or "
                     "'header'",
                     out.file());
}

void read_text_form(ByteView bytes, CaptureBuilder& out) {
    const std::string& file = out.file();
    const auto read = resembles_vcd(bytes)      ? read_vcd
                      : resembles_saleae(bytes) ? read_saleae
                                                : nullptr;
    if (read == nullptr && opening_of(bytes).starts_with("Sample"))
        throw InputError("{}: it numbers its samples and gives no rate; export it with times",
                         file);
    if (read == nullptr) {
        throw InputError("{}: not a sigrok session (.sr), a DSView session (.dsl), a VCD file or "
                         "Saleae's CSV, which begins with 'Time [s]'",
                         file);
    }
    if (!has_byte_order_mark(as_text(bytes))) return read(as_text(bytes), out);
    if (bytes.size() > text_file_limit)
        throw InputError("{}: too large to read with a byte-order mark; save it as ASCII", file);
    read(decode_text({bytes.begin(), bytes.end()}, file), out);
}

} // namespace

bool Channel::level_at(Time time) const {
    return initial != ((std::ranges::upper_bound(edges, time) - edges.begin()) % 2 == 1);
}

std::vector<Time> Channel::edges_to(bool level) const {
    std::vector<Time> times;
    for (std::size_t i = level == initial ? 1 : 0; i < edges.size(); i += 2)
        times.push_back(edges[i]);
    return times;
}

const Channel& Capture::channel(std::string_view name) const {
    const std::string ending = "." + lower(name);
    std::vector<const Channel*> whole;
    std::vector<const Channel*> inner;
    std::vector<std::string> names;
    for (const Channel& each : channels) {
        if (same_name(each.name, name)) whole.push_back(&each);
        if (lower(each.name).ends_with(ending)) inner.push_back(&each);
        names.push_back(each.name);
    }
    const std::vector<const Channel*>& found = whole.empty() ? inner : whole;
    if (found.empty()) throw InputError("no channel '{}'{}", name, suggestion(name, names));
    if (found.size() > 1)
        throw InputError("channel '{}' could be {} or {}", name, found[0]->name, found[1]->name);
    return *found[0];
}

std::optional<std::size_t> CaptureBuilder::add_channel(const std::string& name) {
    if (wanted_ && !wanted_(name)) return std::nullopt;
    if (capture.channels.size() == most_channels)
        throw InputError("{}: more than the limit of {} channels", file_, most_channels);
    capture.channels.push_back({name});
    return capture.channels.size() - 1;
}

void CaptureBuilder::pass_over(const std::string& name) {
    if (capture.passed_over.size() < most_channels) capture.passed_over.push_back(name);
}

void CaptureBuilder::set_level(std::size_t channel, Time time, bool level) {
    auto& [name, initial, edges] = capture.channels[channel];
    if (level == (initial != (edges.size() % 2 == 1))) return;
    if (time == capture.start) {
        initial = level;
    } else if (!edges.empty() && edges.back() == time) {
        edges.pop_back();
        --edges_;
    } else if (++edges_ <= most_edges) {
        edges.push_back(time);
    } else {
        throw InputError("{}: more than the limit of {} edges, of which {} has {}; keep less time "
                         "or fewer channels",
                         file_, most_edges, name, edges.size());
    }
}

bool resembles_vcd(ByteView bytes) {
    const std::string start = opening_of(bytes);
    return std::ranges::any_of(
        std::initializer_list<std::string_view>{"$date", "$version", "$comment", "$timescale",
                                                "$scope", "$var", "METAsamplerate"},
        [&](std::string_view word) { return start.starts_with(word); });
}

bool resembles_saleae(ByteView bytes) {
    return lower(opening_of(bytes)).starts_with("time[s]");
}

bool resembles_dsview(ByteView bytes) {
    if (!as_text(bytes).starts_with(ZipArchive::signature)) return false;
    try {
        return ZipArchive(bytes, "").contains("header");
    } catch (const InputError&) {
        return false;
    }
}

Capture parse_capture(ByteView bytes, const std::string& file, const ChannelFilter& wanted) {
    CaptureBuilder out(file, wanted);
    if (as_text(bytes).starts_with(ZipArchive::signature))
        read_session(bytes, out);
    else
        read_text_form(bytes, out);
    return std::move(out.capture);
}

Capture read_capture(const std::filesystem::path& file, const ChannelFilter& wanted) {
    return parse_capture(MappedFile(file, image_limit).bytes(), file.string(), wanted);
}

} // namespace wirewrap::waveforms
