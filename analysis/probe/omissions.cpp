#include "analysis/probe/omissions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

namespace wirewrap::analysis {

void Omissions::add(const std::string& what, const std::string& why) {
    auto entry = std::ranges::find(entries, why, &Entry::why);
    if (entry == entries.end()) entry = entries.insert(entry, {{}, why});
    entry->what.push_back(what);
}

std::string Omissions::list() const {
    std::vector<std::string> parts;
    parts.reserve(entries.size());
    for (const auto& [what, why] : entries)
        parts.push_back(fmt::format("{} ({})", brief_list(what), why));
    return fmt::format("{}", fmt::join(parts, "; "));
}

std::string Omissions::sentence() const {
    return entries.empty() ? "" : " Not examined: " + list() + ".";
}

std::string brief_list(const std::vector<std::string>& names) {
    constexpr std::size_t most_shown = 8;
    const std::size_t shown = std::min(names.size(), most_shown);
    return fmt::format("{}{}", fmt::join(std::span(names).first(shown), ", "),
                       shown < names.size() ? fmt::format(" and {} more", names.size() - shown)
                                            : "");
}

} // namespace wirewrap::analysis
