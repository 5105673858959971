#include "support/read_log.hpp"

#include <algorithm>

namespace wirewrap {
namespace {

namespace fs = std::filesystem;

std::vector<ReadLog*>& open_logs() {
    static std::vector<ReadLog*> logs;
    return logs;
}

} // namespace

fs::path true_path(const fs::path& file) {
    std::error_code unreadable;
    const fs::path path = fs::weakly_canonical(fs::absolute(file, unreadable), unreadable);
    return unreadable ? file : path;
}

ReadLog::ReadLog(Files files) : protects_(files == Files::protected_too) {
    open_logs().push_back(this);
}

ReadLog::~ReadLog() {
    std::erase(open_logs(), this);
}

bool ReadLog::has(const fs::path& path) const {
    return std::ranges::find(files_, path) != files_.end();
}

void ReadLog::note(const fs::path& file) {
    std::error_code unreadable;
    if (open_logs().empty() || !fs::is_regular_file(file, unreadable)) return;
    const fs::path path = true_path(file);
    for (ReadLog* log : open_logs()) {
        if (!log->has(path)) log->files_.push_back(path);
    }
}

bool ReadLog::protects(const fs::path& file) {
    // A file system may ignore case, so names are not enough.
    const auto is_it = [&](const fs::path& other) {
        std::error_code absent;
        return fs::equivalent(file, other, absent);
    };
    return std::ranges::any_of(open_logs(), [&](const ReadLog* log) {
        return log->protects_ && std::ranges::any_of(log->files_, is_it) &&
               std::ranges::none_of(log->replaceable_, is_it);
    });
}

void ReadLog::allow_replacing(const fs::path& file) {
    for (ReadLog* log : open_logs()) log->replaceable_.push_back(true_path(file));
}

} // namespace wirewrap
