#include "media/old_file.hpp"

#include "support/error.hpp"
#include "support/mapped_file.hpp"

#include <algorithm>

namespace wirewrap::media {
namespace {

namespace fs = std::filesystem;

/// A link to the file is no copy of it.
bool is_copy(const fs::path& copy, const fs::path& file) {
    std::error_code error;
    const std::uintmax_t size = fs::file_size(file, error);
    if (!fs::is_regular_file(fs::symlink_status(copy, error)) || fs::file_size(copy, error) != size)
        return false;
    try {
        return std::ranges::equal(MappedFile(copy, size).bytes(), MappedFile(file, size).bytes());
    } catch (const InputError&) {
        return false;
    }
}

} // namespace

fs::path keep_old_file(const fs::path& file) {
    for (int number = 1;; ++number) {
        fs::path copy = file.string() + ".old" + (number == 1 ? "" : std::to_string(number));
        if (is_copy(copy, file)) return copy;
        std::error_code error;
        if (fs::exists(fs::symlink_status(copy, error))) continue;
        if (fs::copy_file(file, copy, error)) return copy;
        if (error == std::errc::file_exists) continue;

        const std::string cause = error.message();
        fs::remove(copy, error);
        throw InputError("{}: not replaced, since the old file cannot be kept as {}: {}",
                         file.string(), copy.string(), cause);
    }
}

} // namespace wirewrap::media
