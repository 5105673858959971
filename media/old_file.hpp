// Keeping a file that is about to be replaced.
#pragma once

#include <filesystem>

namespace wirewrap::media {

/// Copies the file to NAME.old, or to the first of NAME.old2, NAME.old3... that is free, and gives
/// that name. It replaces nothing, and makes no second copy of what is already kept.
std::filesystem::path keep_old_file(const std::filesystem::path& file);

} // namespace wirewrap::media
