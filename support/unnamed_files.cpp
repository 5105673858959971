#include "support/unnamed_files.hpp"

#include "support/error.hpp"
#include "support/fingerprint.hpp"
#include "support/mapped_file.hpp"
#include "support/read_log.hpp"

namespace wirewrap {
namespace {

namespace fs = std::filesystem;

std::string stamp_for(std::string_view text) {
    return fmt::format("Written by wirewrap, which replaces it unless it has been changed: {}\n",
                       Fingerprint(text).text().substr(0, 8));
}

} // namespace

std::string stamped(std::string text, std::string_view comment) {
    text += comment;
    return text + stamp_for(text);
}

std::string stamped_text(const fs::path& file) {
    std::error_code unreadable;
    if (!fs::is_regular_file(file, unreadable) || ReadLog::protects(file)) return "";
    std::string text;
    try {
        text = as_text(read_bytes(file, text_file_limit));
    } catch (const InputError&) {
        return "";
    }
    const std::string_view body(text.data(),
                                text.size() - std::min(text.size(), stamp_for("").size()));
    if (!text.ends_with(stamp_for(body))) return "";
    ReadLog::allow_replacing(file);
    return text;
}

bool is_absent(const fs::path& file) {
    std::error_code unreadable;
    return !fs::exists(fs::symlink_status(file, unreadable));
}

bool is_ours_to_replace(const fs::path& file) {
    return is_absent(file) || !stamped_text(file).empty();
}

fs::path free_name(const fs::path& file, const std::function<bool(const fs::path&)>& is_free) {
    fs::path name = file;
    for (int number = 2; !is_free(name); ++number) {
        name.replace_filename(
            fmt::format("{}-{}{}", file.stem().string(), number, file.extension().string()));
    }
    return name;
}

} // namespace wirewrap
