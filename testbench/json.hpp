// What the JSON reports have in common. It is slow to compile, so only their writers include it.
#pragma once

#include "support/files.hpp"
#include "support/nesting.hpp"
#include "testbench/machine/firmware.hpp"

#include <nlohmann/json.hpp>

namespace wirewrap::testbench {

using Json = nlohmann::ordered_json;

/// Throws InputError if it nests too deeply, and Json::exception if it is not JSON.
inline Json parse_json(std::string_view text, const std::string& name) {
    require_shallow_json(text, name);
    return Json::parse(text);
}

inline Json roms_json(const std::vector<FittedRom>& roms) {
    Json list = Json::array();
    for (const FittedRom& rom : roms) {
        list.push_back({{"socket", rom.socket},
                        {"crc32", fmt::format("{:08X}", rom.crc32)},
                        {"origin", rom.origin},
                        {"name", rom.name}});
    }
    return list;
}

/// A console's text need not be UTF-8.
inline std::string json_text(const Json& json) {
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

} // namespace wirewrap::testbench
