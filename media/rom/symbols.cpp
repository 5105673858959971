// Names for the addresses in a program.
#include "media/rom/symbols.hpp"

#include "support/error.hpp"
#include "support/files.hpp"
#include "support/text.hpp"
#include "support/units.hpp"

#include <algorithm>
#include <sstream>

namespace wirewrap::media {

void Symbols::add(std::string_view name, std::uint32_t address) {
    const auto [known, is_new] = addresses_.try_emplace(lower(name), address);
    if (!is_new) {
        if (known->second == address) return;
        names_.erase(std::find_if(names_.lower_bound(known->second), names_.end(),
                                  [&](const auto& each) { return same_name(each.second, name); }));
        known->second = address;
    }
    names_.emplace(address, name);
}

void Symbols::merge(const Symbols& other) {
    for (const auto& [address, name] : other.names_) add(name, address);
}

std::optional<std::uint32_t> Symbols::find(std::string_view name) const {
    const auto found = addresses_.find(lower(name));
    if (found == addresses_.end()) return std::nullopt;
    return found->second;
}

std::vector<std::string> Symbols::names() const {
    std::vector<std::string> names;
    names.reserve(names_.size());
    for (const auto& [address, name] : names_) names.push_back(name);
    return names;
}

std::optional<std::string> Symbols::name_at(std::uint32_t address) const {
    const auto first = names_.lower_bound(address);
    if (first == names_.end() || first->first != address) return std::nullopt;
    return first->second;
}

std::string Symbols::describe(std::uint32_t address) const {
    constexpr std::uint32_t reach = 256;
    const auto above = names_.upper_bound(address);
    if (above == names_.begin()) return {};
    const auto& [base, name] = *names_.lower_bound(std::prev(above)->first);
    if (address - base >= reach) return {};
    return address == base ? name : fmt::format("{}+{}", name, address - base);
}

Symbols load_symbols(const std::filesystem::path& file) {
    Symbols symbols;
    std::istringstream lines(read_text(file));
    std::string line;
    for (int number = 1; std::getline(lines, line); ++number) {
        std::istringstream fields(line.substr(0, line.find_first_of(";#")));
        std::string first, second, third, extra;
        if (!(fields >> first)) continue;
        fields >> second >> third >> extra;

        const bool equate = same_name(second, "EQU");
        const auto address = try_parse_hex(equate ? third : first);
        if (!address || second.empty() || !(equate ? extra : third).empty())
            throw InputError("{}:{}: expected 'F800 NAME' or 'NAME EQU 0F800H'", file.string(),
                             number);
        symbols.add(equate ? first : second, *address);
    }
    return symbols;
}

} // namespace wirewrap::media
