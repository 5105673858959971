// A zip archive with its members stored as they are.
#pragma once

#include "media/formats/byte_reader.hpp"
#include "media/rom/rom_file.hpp"

#include <map>

namespace wirewrap::test {

inline std::string little_endian(std::size_t value, std::size_t size) {
    Bytes bytes(size);
    media::put_number(bytes, 0, size, value);
    return std::string(as_text(bytes));
}

inline std::string zip_of(const std::map<std::string, std::string>& members) {
    std::string body;
    std::string list;
    for (const auto& [name, data] : members) {
        const std::string entry = little_endian(10, 2) + std::string(8, '\0') +
                                  little_endian(media::crc32(Bytes(data.begin(), data.end())), 4) +
                                  little_endian(data.size(), 4) + little_endian(data.size(), 4) +
                                  little_endian(name.size(), 4);
        list.append("PK\1\2\n\3").append(entry).append(10, '\0');
        list.append(little_endian(body.size(), 4)).append(name);
        body.append("PK\3\4").append(entry).append(name).append(data);
    }
    const std::string count = little_endian(members.size(), 2);
    return body + list + "PK\5\6" + std::string(4, '\0') + count + count +
           little_endian(list.size(), 4) + little_endian(body.size(), 6);
}

} // namespace wirewrap::test
