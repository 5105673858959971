// Files in the formats that we read but do not write, put together from their specifications.
#pragma once

#include "support/time.hpp"
#include "tests/media/captures/zip.hpp"

namespace wirewrap::test {

/// With a tick of 50 ns. Its index blocks come last, as a real one's come late.
inline std::string kryoflux_of(const std::vector<Time>& flux, const std::vector<Time>& pulses) {
    const auto block = [](char type, const std::string& body) {
        return "\x0D" + std::string(1, type) + little_endian(body.size(), 2) + body;
    };
    std::string stream = "\x09\x0D"; // two bytes that do nothing
    std::string indexes;
    std::int64_t last = 0;
    auto pulse = pulses.begin();
    const auto add_pulses_before = [&](Time time) {
        for (; pulse != pulses.end() && *pulse < time; ++pulse)
            indexes +=
                block(2, little_endian(stream.size(), 4) + little_endian(*pulse / 50ns - last, 8));
    };
    for (const Time time : flux) {
        add_pulses_before(time);
        const std::int64_t ticks = time / 50ns - last;
        stream.append(ticks >> 16, '\x0B');
        if (ticks >= 0x800) stream += '\x0C';
        if (ticks < 0x0E || ticks > 0xFF) stream += char(ticks >> 8);
        stream += char(ticks);
        last += ticks;
    }
    add_pulses_before(never);
    return block(4, "sck=20000000") + stream + indexes + block(3, little_endian(stream.size(), 8)) +
           "\x0D\x0D\x0D\x0D";
}

/// Channel "a" is a steady clock for a while, "b" has the flux, active low, and "c" the holes.
inline std::string vcd_of(const std::vector<Time>& flux, const std::vector<Time>& pulses,
                          Time end) {
    std::multimap<Time, std::string> changes;
    for (int i = 1; i <= 400; ++i) changes.emplace(i * 2us, i % 2 ? "1a" : "0a");
    for (const Time time : flux) changes.insert({{time, "0b"}, {time + 200ns, "1b"}});
    for (const Time time : pulses) changes.insert({{time, "1c"}, {time + 500us, "0c"}});
    std::string text = "$timescale 1ns $end $scope module m $end $var wire 1 a a $end "
                       "$var wire 1 b b $end $var wire 1 c c $end $var wire 2 d d [1:0] $end "
                       "$upscope $end $enddefinitions $end\n#0 0a 1b 0c b10 d\n";
    for (const auto& [time, change] : changes) text += fmt::format("#{} {}\n", time / 1ns, change);
    return text + fmt::format("#{}\n", end / 1ns);
}

/// One FM track of 128-byte sectors of "ab", in the order 4, 2 (deleted), 3 (bad CRC), 1 (no data).
inline std::string small_edsk() {
    std::string disk = "EXTENDED CPC DSK File\r\nDisk-Info\r\n";
    disk.resize(0x30);
    disk += {1, 1, 0, 0, 3};
    disk.resize(0x100);
    disk += "Track-Info\r\n";
    disk.resize(0x112);
    disk += {2, 1, 0, 4, 27, 0};
    for (const auto& [number, status] : {std::pair(4, 0), {2, 0x4000}, {3, 0x2020}, {1, 0x0101}})
        disk += little_endian(number << 16, 4) + little_endian(status, 2) +
                little_endian(number == 1 ? 0 : 128, 2);
    disk.resize(0x200);
    while (disk.size() < 0x400) disk += "ab";
    return disk;
}

inline std::string td0_check(const std::string& bytes, std::size_t size) {
    unsigned remainder = 0;
    for (const unsigned char byte : bytes + '\0' + '\0')
        for (int bit = 7; bit >= 0; --bit)
            if (remainder = 2 * remainder + (byte >> bit & 1); remainder > 0xFFFF)
                remainder ^= 0x1A097;
    return little_endian(remainder, size);
}

/// For each cylinder, one sector with no data whose ID gives this other cylinder.
inline std::string td0_of_ids(const std::map<char, char>& cylinders) {
    std::string image{'T', 'D', 0, 0, 21, 0, 1, 0, 0, 1};
    image += td0_check(image, 2);
    for (const auto& [cylinder, id] : cylinders) {
        const std::string track{1, cylinder, 0};
        image += track + td0_check(track, 1) + std::string{id, 0, 1, 2, 0x20, 0};
    }
    return image + "\xFF";
}

/// The track of small_edsk(), with each of the three ways to pack a sector.
inline std::string small_td0() {
    std::string data;
    while (data.size() < 128) data += "ab";
    const auto sector = [&](char number, char flags, const std::string& block) {
        return std::string{0, 0, number, 0, flags} + td0_check(data, 1) +
               (block.empty() ? "" : little_endian(block.size(), 2) + block);
    };
    const std::string header{'T', 'D', 0, 0, 21, 2, 5, 0, 0, 1};
    const std::string track{4, 0, '\x80'};
    return header + td0_check(header, 2) + track + td0_check(track, 1) + sector(4, 0, '\0' + data) +
           sector(2, 4, {1, 64, 0, 'a', 'b'}) + sector(3, 2, {2, 0, 2, 'a', 'b', 1, 63, 'a', 'b'}) +
           sector(1, 0x20, "") + "\xFF";
}

} // namespace wirewrap::test
