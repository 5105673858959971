#include "analysis/probe/omissions.hpp"

#include "support/brief_list.hpp"

#include <fmt/format.h>

#include <algorithm>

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

} // namespace wirewrap::analysis
