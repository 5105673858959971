// Intel HEX and Motorola S-records.
#pragma once

#include "media/rom/rom_file.hpp"

#include <string>

namespace wirewrap::media {

inline constexpr std::uint64_t address_limit = std::uint64_t{1} << 32;

/// Whether a file is text that soon has a record, or else has an extension that promises records.
bool holds_records(const Bytes& bytes, const std::filesystem::path& file);

/// At least one segment. Records that follow on from each other are joined. Two that disagree are
/// refused, unless there are `warnings` to say so in.
std::vector<Segment> parse_records(const std::string& text, const std::string& file,
                                   Warnings* warnings = nullptr);

/// Segments that lie below 10000H, as the records that the file's extension promises, if it does.
std::optional<std::string> format_records(const std::vector<Segment>& segments,
                                          const std::filesystem::path& file);

} // namespace wirewrap::media
