#include "waveforms/read/zip_archive.hpp"

#include "support/error.hpp"

#include <zip.h>

namespace wirewrap::waveforms {
namespace {

zip* open_archive(ByteView bytes, const std::string& file) {
    zip_error_t error;
    zip_error_init(&error);
    zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, &error);
    zip* archive = source ? zip_open_from_source(source, ZIP_RDONLY, &error) : nullptr;
    // The list of members comes last, so it is what a short file lacks.
    const std::string cause = zip_error_code_zip(&error) == ZIP_ER_NOZIP
                                  ? "it is cut short, or is not a zip archive"
                                  : zip_error_strerror(&error);
    zip_error_fini(&error);
    if (archive) return archive;
    zip_source_free(source);
    throw InputError("{}: cannot unpack: {}", file, cause);
}

} // namespace

ZipArchive::ZipArchive(ByteView bytes, std::string file)
    : file_(std::move(file)), archive_(open_archive(bytes, file_), zip_discard) {
    std::uint64_t room = image_limit;
    const std::uint64_t count = zip_get_num_entries(archive_.get(), 0);
    for (std::uint64_t index = 0; index < count; ++index) {
        zip_stat_t member;
        if (zip_stat_index(archive_.get(), index, 0, &member) != 0)
            throw InputError("{}: cannot unpack: {}", file_, zip_strerror(archive_.get()));
        if (member.size > room)
            throw InputError("{}: larger than the limit of {} MB when unpacked", file_,
                             image_limit >> 20);
        room -= member.size;
        members_[member.name] = {index, member.size};
    }
}

std::vector<std::string> ZipArchive::names() const {
    std::vector<std::string> names;
    names.reserve(members_.size());
    for (const auto& [name, member] : members_) names.push_back(name);
    return names;
}

void ZipArchive::stream(const std::string& name, const std::function<void(ByteView)>& take) const {
    const auto error = [&](std::string_view cause) {
        return InputError("{}: cannot unpack {}: {}", file_, name, cause);
    };
    auto [index, left] = members_.at(name);
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> member(
        zip_fopen_index(archive_.get(), index, 0), zip_fclose);
    if (!member) throw error(zip_strerror(archive_.get()));
    Bytes block(1 << 16);
    while (const zip_int64_t got = zip_fread(member.get(), block.data(), block.size())) {
        if (got < 0) throw error(zip_file_strerror(member.get()));
        if (std::cmp_greater(got, left)) throw error("it is longer than the archive says");
        left -= got;
        take(ByteView(block).first(got));
    }
}

Bytes ZipArchive::read(const std::string& name, std::size_t limit) const {
    if (members_.at(name).size > limit)
        throw InputError("{}: {} is larger than the limit of {} bytes", file_, name, limit);
    Bytes bytes;
    bytes.reserve(members_.at(name).size);
    stream(name, [&](ByteView block) { bytes.insert(bytes.end(), block.begin(), block.end()); });
    return bytes;
}

} // namespace wirewrap::waveforms
