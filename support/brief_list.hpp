// Lists of names that a message cuts short.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <string>
#include <vector>

namespace wirewrap {

/// "A, B and 7 more"
inline std::string brief_list(const std::vector<std::string>& names, std::size_t most_shown = 8) {
    const std::size_t shown = std::min(names.size(), most_shown);
    return fmt::format("{}{}", fmt::join(std::span(names).first(shown), ", "),
                       shown < names.size() ? fmt::format(" and {} more", names.size() - shown)
                                            : "");
}

} // namespace wirewrap
