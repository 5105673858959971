// Programs and ROM dumps, as binary, Intel HEX or Motorola S-records.
#include "media/rom/rom_file.hpp"

#include "media/rom/hex_records.hpp"

#include <zlib.h>

#include <algorithm>
#include <cctype>

namespace wirewrap::media {
namespace {

namespace fs = std::filesystem;
using View = std::span<const std::uint8_t>;

constexpr std::uint8_t erased = 0xFF;

Bytes read_some(const fs::path& file) {
    Bytes bytes = read_bytes(file, text_file_limit);
    if (bytes.empty()) throw InputError("{}: the file is empty", file.string());
    return bytes;
}

/// Paper tape, and a terminal's capture of it, has zero bytes around its records.
std::vector<Segment> read_records(Bytes bytes, const std::string& file,
                                  Warnings* warnings = nullptr) {
    const bool marked_utf16 = bytes[0] == 0xFF || bytes[0] == 0xFE;
    if (!marked_utf16) std::erase(bytes, 0);
    return parse_records(decode_text(bytes, file), file, warnings);
}

struct Extent {
    std::uint64_t low;
    std::uint64_t end;
};

Extent extent_of(const std::vector<Segment>& segments) {
    Extent extent{segments.front().address, 0};
    for (const auto& [address, bytes] : segments) {
        extent.low = std::min<std::uint64_t>(extent.low, address);
        extent.end = std::max<std::uint64_t>(extent.end, address + bytes.size());
    }
    return extent;
}

/// The records as one block of at least `size` bytes.
Bytes flatten(const std::vector<Segment>& segments, std::size_t size, const std::string& file,
              Warnings& warnings) {
    const auto [low, end] = extent_of(segments);
    if (end - low > std::max<std::uint64_t>(size, 0x10000))
        throw InputError("{}: the records span {:04X}-{:04X}, but the ROM holds {} bytes", file,
                         low, end - 1, size);
    // A ROM is decoded at a multiple of its size, and its first bytes may be unused.
    const std::uint64_t aligned = low - low % size;
    const std::uint64_t base = end <= aligned + size ? aligned : low;

    Bytes image(std::max<std::uint64_t>(size, end - base), erased);
    std::vector<bool> given(image.size());
    for (const auto& [address, bytes] : segments) {
        std::size_t at = address - base;
        for (const std::uint8_t byte : bytes) {
            given[at] = true;
            image[at++] = byte;
        }
    }
    if (const auto absent = std::count(given.begin(), given.end(), false); absent > 0)
        warnings.push_back(fmt::format(
            "{}: no record gives {} of the bytes at {:04X}-{:04X}; they are taken as FF", file,
            absent, base, base + image.size() - 1));
    return image;
}

/// Erased EPROM, zero fill, or the Ctrl-Z that completes a CP/M record.
bool is_padding(View bytes) {
    return (bytes[0] == erased || bytes[0] == 0x00 || bytes[0] == 0x1A) &&
           std::ranges::count(bytes, bytes[0]) == std::ssize(bytes);
}

Bytes fit(Bytes dump, std::size_t size, const std::string& file, Warnings& warnings) {
    const std::size_t found = dump.size();
    if (found == size) return dump;
    const std::string mismatch = fmt::format("{}: {} bytes for a ROM of {}", file, found, size);
    const auto accept = [&](std::string_view reading) {
        warnings.push_back(fmt::format("{}; {}", mismatch, reading));
    };

    const View all(dump);
    if (found < size) {
        if (size - found > size / 8)
            throw InputError("{}; if it is complete, pad it or give it as Intel HEX", mismatch);
        accept("the rest is taken as FF");
    } else if (found % size == 0 &&
               std::ranges::equal(all.subspan(size), all.first(found - size))) {
        accept("it repeats, so one copy is used");
    } else if (is_padding(all.subspan(size))) {
        accept("the padding at its end is dropped");
    } else if (found % size == 0 && is_padding(all.first(found - size))) {
        accept("the padding at its start is dropped");
        dump.erase(dump.begin(), dump.end() - static_cast<std::ptrdiff_t>(size));
    } else if (std::ranges::all_of(all, [](int c) { return std::isprint(c) || std::isspace(c); })) {
        throw InputError("{}; it is text, but neither Intel HEX nor S-records", mismatch);
    } else {
        throw InputError("{}, and the excess is neither padding nor a repeat", mismatch);
    }
    dump.resize(size, erased);
    return dump;
}

} // namespace

std::vector<Segment> load_program(const fs::path& file, std::optional<std::uint32_t> address,
                                  Warnings* warnings) {
    const std::string name = file.string();
    Bytes bytes = read_some(file);
    std::vector<Segment> segments;
    if (holds_records(bytes, file))
        segments = read_records(std::move(bytes), name, warnings);
    else if (address)
        segments.push_back({0, std::move(bytes)});
    else
        throw InputError("{0}: a binary file needs an address to load at, as in {0}@0100", name);

    if (address) {
        const auto [low, end] = extent_of(segments);
        if (*address + (end - low) > address_limit)
            throw InputError("{}: loaded at {:04X}, it runs past FFFFFFFF", name, *address);
        for (Segment& segment : segments) segment.address = segment.address - low + *address;
    }
    return segments;
}

Bytes load_rom(const fs::path& file, std::size_t size, Warnings& warnings) {
    const std::string name = file.string();
    Bytes dump = read_some(file);
    if (holds_records(dump, file)) dump = flatten(read_records(dump, name), size, name, warnings);
    return fit(std::move(dump), size, name, warnings);
}

std::uint32_t crc32(std::span<const std::uint8_t> bytes) {
    return crc32_z(0, bytes.data(), bytes.size());
}

} // namespace wirewrap::media
