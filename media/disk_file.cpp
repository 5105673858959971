// The table of disk image formats, and how a file is matched to one.
#include "media/disk_file.hpp"

#include "media/disk_format.hpp"
#include "support/text.hpp"
#include "waveforms/read/capture.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace wirewrap::media {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

const std::vector<DiskFormat>& formats() {
    static const auto table = [] {
        std::vector<DiskFormat> all{
            imd_format(),
            woz_format(),
            percom_format(),
            scp_format(),
            hfe_format(),
            kryoflux_format(),
            td0_format(),
            edsk_format(),
            {"mfi", "a MAME (MFI) image", {"MAMEFLOPPY", "MESSFLOPPY"}, {}, {".mfi"}},
            {"gzip", "a gzip archive", {"\x1F\x8B\x08"}, {}, {".gz"}},
            {"xz", "an xz archive", {"\3757zXZ"}, {}, {".xz"}},
        };
        std::ranges::move(recording_formats(), std::back_inserter(all));
        std::ranges::move(raw_formats(), std::back_inserter(all));
        std::ranges::move(apple_formats(), std::back_inserter(all));
        return all;
    }();
    return table;
}

template <typename Test>
const DiskFormat* find_format(Test test) {
    const auto found = std::ranges::find_if(formats(), test);
    return found == formats().end() ? nullptr : &*found;
}

const DiskFormat* by_signature(ByteView bytes) {
    const std::string_view text = as_text(bytes);
    return find_format([&](const DiskFormat& format) {
        return std::ranges::any_of(format.signatures,
                                   [&](std::string_view each) { return text.starts_with(each); });
    });
}

bool has_size(const DiskFormat* format, ByteView bytes) {
    return format && std::ranges::count(format->sizes, bytes.size()) > 0;
}

const DiskFormat* by_size(ByteView bytes) {
    return find_format([&](const DiskFormat& format) { return has_size(&format, bytes); });
}

const DiskFormat* by_contents(ByteView bytes) {
    return find_format(
        [&](const DiskFormat& format) { return format.resembles && format.resembles(bytes); });
}

const DiskFormat* by_extension(const fs::path& file) {
    const std::string extension = lower(file.extension().string());
    return find_format([&](const DiskFormat& format) {
        return std::ranges::count(format.extensions, extension) > 0;
    });
}

std::vector<std::string> supported_names(bool for_writing = false) {
    std::vector<std::string> names;
    for (const DiskFormat& format : formats())
        if (format.is_read() && (format.write || !for_writing)) names.push_back(format.name);
    return names;
}

const DiskFormat& by_name(const DiskSpec& spec) {
    const auto named = [&](const DiskFormat& each) { return same_name(each.name, spec.format); };
    if (const DiskFormat* format = find_format(named)) return *format;
    throw InputError("{}: no disk format '{}'{}", spec.file.string(), spec.format,
                     suggestion(spec.format, supported_names()));
}

/// Whether a file that happens to have another family's size is the machine's own, cut short.
bool is_short_for_machine(const DiskSpec& spec, ByteView bytes) {
    if (spec.usual_layout.empty()) return false;
    const DiskFormat& usual = by_name({spec.file, spec.usual_layout});
    const DiskFormat* sized = by_size(bytes);
    return sized && sized->title != usual.title && bytes.size() < usual.sizes.front();
}

const DiskFormat& input_format(const DiskSpec& spec, ByteView bytes) {
    if (!spec.format.empty()) return by_name(spec);
    // A sigrok session is a zip archive too. Its list of members comes last.
    const std::string_view text = as_text(bytes);
    const std::string_view ending =
        text.substr(text.size() - std::min(text.size(), std::size_t{1} << 20));
    const DiskFormat* named = by_extension(spec.file);
    if (text.starts_with("PK") &&
        ((named && named->name == "sr") || ending.find("logic-1") != std::string_view::npos))
        return by_name({spec.file, "sr"});
    if (const DiskFormat* format = by_signature(bytes)) return *format;
    if (waveforms::resembles_vcd(bytes)) return by_name({spec.file, "vcd"});
    if (bytes.empty() || is_kryoflux_name(spec.file)) return by_name({spec.file, "kryoflux"});

    // Of formats that share a size, the extension chooses, or else the contents.
    const DiskFormat* likely = by_contents(bytes);
    if (named && named->name == "raw" && !likely && is_short_for_machine(spec, bytes))
        return by_name({spec.file, spec.usual_layout});
    for (const auto* format : {named, likely, by_size(bytes)})
        if (has_size(format, bytes)) return *format;
    if (named && named->name == "raw") {
        if (likely) return *likely;
        if (!spec.usual_layout.empty()) return by_name({spec.file, spec.usual_layout});
    }
    if (named) return *named;
    throw InputError(
        "{}: not a disk image by its signature, size ({} bytes) or extension; if it is "
        "one, add ,format=NAME with one of {}",
        spec.file.string(), bytes.size(), fmt::join(supported_names(), ", "));
}

const DiskFormat& output_format(const DiskSpec& spec) {
    if (!spec.channel.empty())
        throw InputError("{}: channel= is for a recording that is read", spec.file.string());
    const DiskFormat* format = spec.format.empty() ? by_extension(spec.file) : &by_name(spec);
    if (format && format->write) return *format;
    throw InputError(
        "{}: {}; use .imd, .scp, .hfe, .woz or .dsk, or add ,format=NAME with one of {}",
        spec.file.string(),
        format ? "cannot write " + format->title : "the extension names no disk format",
        fmt::join(supported_names(true), ", "));
}

/// The name of the sector image that suits the first sound sector on the disk.
std::string sector_image_for(const Disk& disk, const std::string& usual_layout) {
    for (int cylinder = 0; cylinder < disk.cylinders(); ++cylinder)
        for (int head = 0; head < disk.heads(); ++head) {
            const SectorTrack track = disk.sectors(cylinder, head);
            if (std::ranges::all_of(track.sectors, &Sector::bad_crc)) continue;
            if (track.encoding == Encoding::percom_fm) return "percom";
            return track.encoding == Encoding::apple_gcr ? "do" : "raw";
        }
    if (disk.sector_holes() > 0) return "percom";
    return usual_layout.empty() ? "raw" : usual_layout;
}

/// Whether what follows the last comma was meant as an option, not as part of the file's name.
bool ends_in_option(std::string_view text, std::size_t comma) {
    std::error_code ignored;
    return text.find_first_of("./", comma) == std::string_view::npos &&
           by_extension(text.substr(0, text.find(',', text.rfind('.')))) &&
           !fs::exists(text, ignored);
}

} // namespace

DiskSpec parse_disk_spec(std::string_view text) {
    constexpr auto format_key = "format="sv;
    constexpr auto channel_key = "channel="sv;
    const std::string_view whole = text;
    DiskSpec spec;
    for (auto comma = text.rfind(','); comma != std::string_view::npos; comma = text.rfind(',')) {
        const std::string option = lower(trim(text.substr(comma + 1)));
        if (option == "protect") {
            spec.protect = true;
        } else if (option == "writable") {
            spec.writable = true;
        } else if (option.starts_with(channel_key)) {
            if (option == channel_key || !spec.channel.empty())
                throw InputError("{}: channel= needs exactly one name", whole);
            spec.channel = trim(text.substr(comma + 1)).substr(channel_key.size());
        } else if (option.starts_with(format_key)) {
            if (option == format_key || !spec.format.empty())
                throw InputError("{}: format= needs exactly one name", whole);
            spec.format = option.substr(format_key.size());
        } else if (ends_in_option(text, comma)) {
            throw InputError(
                "{}: no disk option '{}'{}", whole, option,
                suggestion(option, {"protect", "writable", "format=NAME", "channel=NAME"}));
        } else {
            break;
        }
        text = text.substr(0, comma);
    }
    if (text.empty()) throw InputError("'{}' names no disk file", whole);
    if (spec.protect && spec.writable)
        throw InputError("{}: a disk cannot be both protected and writable", whole);
    spec.file = text;
    if (!spec.format.empty()) spec.format = by_name(spec).name;
    return spec;
}

Disk load_disk(const DiskSpec& spec, Warnings& warnings, std::string* format_name) {
    const std::string file = spec.file.string();
    std::optional<MappedFile> contents;
    if (std::error_code ignored; !fs::is_directory(spec.file, ignored) ||
                                 (!spec.format.empty() && spec.format != "kryoflux"))
        contents.emplace(spec.file, image_limit);
    const ByteView bytes = contents ? contents->bytes() : ByteView{};
    if (contents && bytes.empty())
        throw InputError("{}: not a disk image: the file is empty", file);

    const DiskFormat& format = input_format(spec, bytes);
    if (!format.is_read())
        throw InputError("{}: this is {}, which is not supported; the formats are {}", file,
                         format.title, fmt::join(supported_names(), ", "));
    if (bytes.size() > format.limit)
        throw InputError("{}: larger than the limit of {} MB for {}", file, format.limit >> 20,
                         format.title);
    if (!spec.channel.empty() && !format.read_channel)
        throw InputError("{}: this is {}, which has no channels", file, format.title);
    if (format_name) *format_name = format.name;
    Disk disk = format.read ? format.read(bytes, file, warnings)
                            : format.read_channel(bytes, file, spec.channel, warnings);
    if (spec.writable) disk.protect(false);
    return disk;
}

Disk new_disk(const DiskSpec& output, const std::string& layout, int heads) {
    const DiskFormat& saved_as = output_format(output);
    const std::string name = !layout.empty()          ? layout
                             : saved_as.fill          ? saved_as.name
                             : saved_as.name == "woz" ? "do"
                                                      : "ibm3740";
    std::vector<std::string> layouts;
    for (const DiskFormat& format : formats()) {
        if (!format.fill) continue;
        layouts.push_back(format.name);
        if (!same_name(format.name, name)) continue;
        for (const std::size_t size : format.sizes) {
            Warnings none;
            Disk disk = format.read(Bytes(size, *format.fill), name, none);
            if (heads == 0 || disk.heads() == heads) return disk;
        }
        throw InputError("{} cannot have {}", format.name, heads == 1 ? "one side" : "two sides");
    }
    throw InputError("there is no layout '{}'{}", name, suggestion(name, layouts));
}

void require_saveable(const DiskSpec& spec) {
    output_format(spec);
    require_writable(spec.file);
}

Bytes image_of(const Disk& disk, const DiskSpec& spec, Warnings& warnings) {
    Losses losses;
    const DiskFormat* format = &output_format(spec);
    if (format->name == "raw")
        format = &by_name({spec.file, sector_image_for(disk, spec.usual_layout)});
    Bytes image = format->write(disk, losses);
    losses.report(spec.file.string(), warnings);
    return image;
}

void save_disk(const Disk& disk, const DiskSpec& spec, Warnings& warnings) {
    write_file(spec.file, image_of(disk, spec, warnings));
}

} // namespace wirewrap::media
