#include "media/formats/gzip.hpp"

#include "support/error.hpp"
#include "support/text.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <memory>

namespace wirewrap::media {
namespace {

/// What zlib takes to mean a gzip header.
constexpr int gzip_window = 16 + MAX_WBITS;

z_stream stream_of(ByteView bytes) {
    z_stream stream{};
    stream.next_in = bytes.data();
    stream.avail_in = bytes.size();
    return stream;
}

} // namespace

bool is_gzip(ByteView bytes) {
    return as_text(bytes).starts_with("\x1F\x8B\x08");
}

bool has_gzip_name(const std::filesystem::path& file) {
    return same_name(file.extension().string(), ".gz");
}

std::filesystem::path unpacked_name(const std::filesystem::path& file) {
    return has_gzip_name(file) ? file.parent_path() / file.stem() : file;
}

Bytes gunzip(ByteView packed, std::uintmax_t limit, const std::string& file) {
    constexpr std::size_t step = 1 << 16;
    z_stream stream = stream_of(packed);
    if (inflateInit2(&stream, gzip_window) != Z_OK) throw std::bad_alloc();
    const std::unique_ptr<z_stream, decltype(&inflateEnd)> ending(&stream, inflateEnd);
    Bytes bytes;
    while (bytes.size() <= limit) {
        bytes.resize(bytes.size() + step);
        stream.next_out = &bytes[bytes.size() - step];
        stream.avail_out = step;
        const int status = inflate(&stream, Z_NO_FLUSH);
        bytes.resize(bytes.size() - stream.avail_out);
        if (status == Z_STREAM_END) {
            // A file may be several archives end to end.
            if (!is_gzip({stream.next_in, stream.avail_in})) break;
            inflateReset(&stream);
        } else if (status != Z_OK) {
            throw InputError("{}: the gzip archive is damaged: {}", file,
                             stream.msg ? stream.msg : "it is cut short");
        }
    }
    return bytes;
}

Bytes gzip(ByteView bytes) {
    constexpr int memory_level = 8;
    z_stream stream = stream_of(bytes);
    if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, gzip_window, memory_level,
                     Z_DEFAULT_STRATEGY) != Z_OK)
        throw std::bad_alloc();
    const std::unique_ptr<z_stream, decltype(&deflateEnd)> ending(&stream, deflateEnd);
    Bytes packed(deflateBound(&stream, bytes.size()));
    stream.next_out = packed.data();
    stream.avail_out = packed.size();
    if (deflate(&stream, Z_FINISH) != Z_STREAM_END) throw std::logic_error("deflate stopped early");
    packed.resize(stream.total_out);
    return packed;
}

} // namespace wirewrap::media
