// Names for the addresses in a program.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace wirewrap::media {

/// Names keep their letter case, but are matched without it.
class Symbols {
public:
    /// A name that is already known moves to the new address.
    void add(std::string_view name, std::uint32_t address);
    void merge(const Symbols& other);

    std::optional<std::uint32_t> find(std::string_view name) const;

    /// In order of address.
    std::vector<std::string> names() const;

    /// Of several names for an address, the first that was added.
    std::optional<std::string> name_at(std::uint32_t address) const;

    /// "RLOOP", or "RLOOP+3" with a decimal offset below 256, or else nothing.
    std::string describe(std::uint32_t address) const;

private:
    std::map<std::string, std::uint32_t> addresses_; ///< By name in lower case.
    std::multimap<std::uint32_t, std::string> names_;
};

/// Reads lines of "F800 NAME" or pasmo's "NAME EQU 0F800H". A comment begins with ; or #.
Symbols load_symbols(const std::filesystem::path& file);

} // namespace wirewrap::media
