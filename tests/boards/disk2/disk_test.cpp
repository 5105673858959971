// Reading, writing and formatting through the card, with both drivers.
#include "tests/boards/disk2/disk2.hpp"

#include <algorithm>

namespace wirewrap::test {
namespace {

using enum Command;

constexpr int format_failed = 0x08, write_protected = 0x10, wrong_volume = 0x20, drive_error = 0x40;

/// Runs a check with the stand-in, or with RWTS if that is at hand.
void with_driver(const std::string& origin, const auto& check) {
    const Words rom = origin == "original" ? original_rwts() : Words{"--rom", "stand-in"};
    if (!rom.empty()) check(rom);
}

void check_scenarios(const std::string& origin) {
    with_driver(origin, [&](const Words& rom) {
        for (const char* scenario :
             {"write-read", "half-tracks", "read-sector", "idle", "read-loop", "write-loop"}) {
            const Scratch scratch;
            const Reported result =
                run_cleanly(Words{scenario, "--trace", scratch / "t.vcd"} + rom);
            CHECK(result["roms.0.origin"] == origin);
            CHECK(read_vcd(scratch / "t.vcd").size() >= 5);
        }
    });
}

TEST_CASE("the short scenarios pass with the stand-in") {
    check_scenarios("stand-in");
}

TEST_CASE("the short scenarios pass with RWTS") {
    check_scenarios("original");
}

/// What went down the cable while the write request was low.
struct Field {
    std::string bytes;        ///< in hex
    std::vector<long> cycles; ///< from each byte's first reversal to the next's
};

/// A byte begins with a reversal and has eight cells of four cycles.
Field decode(const std::vector<Time>& reversals) {
    const auto cycles = [](Time span) { return std::lround(1e9 * to_seconds(span) / cycle_ns); };
    Field field;
    for (std::size_t first = 0, next = 0; first < reversals.size(); first = next) {
        unsigned byte = 0;
        for (; next < reversals.size() && cycles(reversals[next] - reversals[first]) < 32; ++next) {
            byte |= 0x80 >> cycles(reversals[next] - reversals[first]) / 4;
        }
        field.bytes += fmt::format("{:02X}", byte);
        if (next < reversals.size())
            field.cycles.push_back(cycles(reversals[next] - reversals[first]));
    }
    return field;
}

/// Runs format-track, and returns every field that was written.
std::vector<Field> fields_of_format(const Words& arguments) {
    const Scratch scratch;
    run_cleanly(Words{"format-track", "--trace", scratch / "cable.vcd", "--signals",
                      "cable.WRREQ_n,cable.WRDATA", "--window", "pc=FORMATRK..+10s"} +
                arguments);
    const auto trace = read_vcd(scratch / "cable.vcd");
    const std::vector<TraceChange>& request = trace.at("cable.WRREQ_n");
    const std::vector<TraceChange>& data = trace.at("cable.WRDATA");
    std::vector<Field> fields;
    auto change = data.begin();
    for (std::size_t i = 0; i + 1 < request.size(); ++i) {
        if (request[i].value != "0") continue;
        std::vector<Time> reversals;
        for (; change != data.end() && change->time < request[i + 1].time; ++change) {
            if (change->time > request[i].time) reversals.push_back(change->time);
        }
        fields.push_back(decode(reversals));
    }
    return fields;
}

std::vector<long> runs(std::initializer_list<std::pair<std::size_t, long>> counts_and_values) {
    std::vector<long> all;
    for (const auto& [count, value] : counts_and_values) all.insert(all.end(), count, value);
    return all;
}

std::string repeated(std::size_t count, const std::string& text) {
    std::string all;
    while (count-- > 0) all += text;
    return all;
}

/// The number of 40-cycle bytes before sector 1, each time that the track was written.
std::vector<long> sync_counts(const std::vector<Field>& fields) {
    std::vector<long> counts;
    for (std::size_t i = 2; i < fields.size(); i += 32) {
        counts.push_back(std::ranges::count(fields[i].cycles, 40));
    }
    return counts;
}

// Volume 254, track 0, sector 1 and their sum.
const std::string address_of_sector_1 = "D5AA96"
                                        "FFFE"
                                        "AAAA"
                                        "AAAB"
                                        "FFFF"
                                        "DEAA";
const std::string sector_of_zeros = "D5AAAD" + repeated(343, "96") + "DEAAEB";

TEST_CASE(
    "RWTS writes bytes of 32 cycles and sync bytes of 40, and fewer of those until they fit") {
    const Words rom = original_rwts();
    if (rom.empty()) return;
    const std::vector<Field> fields = fields_of_format(rom);
    REQUIRE(sync_counts(fields) ==
            std::vector<long>{40, 38, 36, 34, 32, 30, 28, 26, 24, 22, 20, 18});

    // The manual has neither the last sync byte's 32 cycles, nor the EB's being cut short.
    CHECK(fields[0].cycles == runs({{128, 40}, {14, 32}}));
    CHECK(fields[2].cycles == runs({{40, 40}, {14, 32}}));
    CHECK(fields[2].bytes == repeated(41, "FF") + address_of_sector_1 + "E0");
    // Nor the two bytes of 36.
    CHECK(fields[3].cycles == runs({{4, 40}, {1, 36}, {2, 32}, {1, 36}, {346, 32}}));
    CHECK(fields[3].bytes == repeated(5, "FF") + sector_of_zeros + "E0");
}

TEST_CASE("the stand-in writes bytes of 32 cycles and sync bytes of 40") {
    const std::vector<Field> fields = fields_of_format({});
    REQUIRE(sync_counts(fields) == std::vector<long>{18});
    CHECK(fields[2].cycles == runs({{18, 40}, {13, 32}}));
    CHECK(fields[2].bytes == repeated(18, "FF") + address_of_sector_1 + "EB");
    CHECK(fields[3].cycles == runs({{5, 40}, {348, 32}}));
    CHECK(fields[3].bytes == repeated(5, "FF") + sector_of_zeros);
}

TEST_CASE("the stand-in's gaps shrink on a fast drive") {
    const std::vector<long> counts =
        sync_counts(fields_of_format(Words{"--set", "drive.speed=+1.5%"} + no_waiting));
    CHECK(counts == std::vector<long>{18, 16, 15});
}

void check_protection(const std::string& origin) {
    with_driver(origin, [](const Words& rom) {
        const Scratch scratch;
        const std::string untouched = "signal = { name = 'cable.WRREQ_n', rises = 0 }";
        DriverCalls calls;
        calls.call(write, 0, 5, write_protected).expect(untouched);
        calls.call(format, 0, 0, format_failed).expect(untouched);
        const Reported result =
            run_cleanly(calls.save(scratch) + rom + Words{"--disk", demo_disk + ",protect"});
        CHECK(std::stoi(result["registers.p"]) % 2 == 1);
    });
}

TEST_CASE("a protected disk gives the stand-in error 10 for a write and 08 for a format") {
    check_protection("stand-in");
}

TEST_CASE("a protected disk gives RWTS error 10 for a write and 08 for a format") {
    check_protection("original");
}

void check_recovery(const std::string& origin) {
    with_driver(origin, [](const Words& rom) {
        const Scratch scratch;
        DriverCalls calls;
        calls.poke("IBDRVN = '02', IBVOL = 'FE'").call(read, 3, 9).expect("memory.2000 = '99*256'");
        calls.expect("memory.04FE = '06'")
            .expect("signal = { name = 'ENABLE1_n', level = 'high' }");
        calls.poke("IBVOL = '07'").call(read, 3, 8, wrong_volume).expect("memory.IBSMOD = 'FE'");
        const Reported result =
            run_cleanly(calls.poke("IBVOL = '00'").call(seek, 3, 0).save(scratch) + rom +
                        Words{"--disk", "2=" + demo_disk, "--set", "drive.track=6"});
        CHECK(std::stoi(result["registers.p"]) % 2 == 0);
    });
}

TEST_CASE("the stand-in finds its track on drive 2 from an unknown one, and checks the volume") {
    check_recovery("stand-in");
}

TEST_CASE("RWTS finds its track on drive 2 from an unknown one, and checks the volume") {
    check_recovery("original");
}

TEST_CASE("a read from a blank disk ends with error 40, on the amplifier's noise") {
    const Scratch scratch;
    run_cleanly(DriverCalls().call(read, 0, 0, drive_error).save(scratch) +
                Words{"--disk", "blank"});
}

/// Reads whole tracks, in the order that is quickest, and compares them with a DOS-order image.
void check_reads(const std::string& woz, const std::string& image, const std::vector<int>& tracks,
                 const Words& rom) {
    DriverCalls calls;
    for (const int track : tracks) {
        for (int sector = 15; sector >= 0; --sector) {
            std::string bytes;
            for (const char byte : image.substr(4096 * track + 256 * sector, 256)) {
                bytes += fmt::format("{:02X} ", static_cast<std::uint8_t>(byte));
            }
            calls.poke("2000 = 'A5*256'").call(read, track, sector);
            calls.expect("memory.2000 = '" + bytes + "'").expect("memory.IBSMOD = 'FE'");
        }
    }
    const Scratch scratch;
    run_cleanly(calls.save(scratch) + rom + Words{"--disk", woz});
}

std::vector<int> tracks_from(int first) {
    std::vector<int> tracks;
    for (int track = first; track < 35; ++track) tracks.push_back(track);
    return tracks;
}

const std::string disk_of_zeros(143'360, '\0');

TEST_CASE("every sector of a real disk's flux is read") {
    const auto shared = shared_folder();
    if (!shared) return;
    check_reads(*shared / "data/media/real/apple16-blank-tracks-24-34.woz", disk_of_zeros,
                tracks_from(24), original_rwts());
}

void check_pattern(const std::vector<int>& tracks) {
    const auto shared = shared_folder();
    if (!shared) return;
    check_reads(*shared / "data/media/written/apple16-pattern.woz",
                contents(*shared / "data/media/expected/apple16-pattern.do"), tracks, {});
}

TEST_CASE("three tracks that floptool wrote are read") {
    check_pattern({0, 34, 17});
}

TEST_CASE("every track that floptool wrote is read", "[.soak]") {
    check_pattern(tracks_from(0));
}

/// The disk that a run leaves, as floptool decodes its WOZ file; nothing without floptool.
std::optional<std::string> judged_by_floptool(const Words& arguments) {
    if (run_program({"sh", "-c", "command -v floptool"}).status != 0) {
        std::cout << "SKIPPED: needs floptool, from the package mame-tools\n";
        return std::nullopt;
    }
    const Scratch scratch;
    run_cleanly(arguments + Words{"--save-disk", scratch / "disk.woz"});
    REQUIRE(run_program({"floptool", "flopconvert", "woz", "a2_16sect_dos", scratch / "disk.woz",
                         scratch / "disk.do"})
                .status == 0);
    return contents(scratch / "disk.do");
}

/// Formats track 0 and fills each of its sectors with other data.
void check_with_floptool(const std::string& origin, const Words& arguments,
                         const std::string& syncs) {
    with_driver(origin, [&](const Words& rom) {
        DriverCalls calls;
        calls.poke("TRACKS = '01'").call(format, 0, 0).expect("memory.SYNCNTR = '" + syncs + "'");
        std::string wanted(4096, '\0');
        for (int turn = 0; turn < 16; ++turn) {
            const int sector = 13 * turn % 16; // six further round, which leaves time to encode it
            calls.poke(fmt::format("2000 = '{0:02X}..FF 00..{0:02X}'", sector))
                .call(write, 0, sector);
            for (int i = 0; i < 256; ++i) wanted[256 * sector + i] = static_cast<char>(sector + i);
        }
        const Scratch scratch;
        const auto disk =
            judged_by_floptool(calls.save(scratch) + rom + arguments + Words{"--disk", "blank"});
        if (disk) CHECK((*disk == wanted));
    });
}

TEST_CASE("floptool decodes a track that the stand-in formatted and wrote") {
    check_with_floptool("stand-in", {}, "10");
}

TEST_CASE("floptool decodes a track that RWTS formatted and wrote at 290 rpm, with 28 sync bytes") {
    check_with_floptool("original", {"--set", "drive.speed=-3.333%"}, "1C");
}

/// floptool gives zeros for a sector that it cannot read. So wirewrap, which warns of any, judges
/// too.
bool check_whole_format(const Words& arguments) {
    const Scratch scratch;
    const auto disk =
        judged_by_floptool(Words{"format", "--save-disk", scratch / "own.do"} + arguments);
    if (!disk) return false;
    CHECK((*disk == disk_of_zeros));
    CHECK((contents(scratch / "own.do") == disk_of_zeros));
    return true;
}

TEST_CASE("the stand-in formats a whole disk, over the demo's data", "[.soak]") {
    check_whole_format({"--disk", demo_disk});
}

TEST_CASE("RWTS formats a whole disk, with equal gaps and a third of a turn of skew", "[.soak]") {
    const Words rom = original_rwts();
    const Scratch scratch;
    const Words tracing{"--trace", scratch / "t.vcd", "--window", "pc=FORMATRK..+40s"};
    if (rom.empty() || !check_whole_format(rom + tracing)) return;

    // Tracks 1-34 are each written once, in 32 fields.
    const std::vector<Time> starts = falling_edges(read_vcd(scratch / "t.vcd").at("cable.WRREQ_n"));
    REQUIRE(starts.size() == 32 * (12 + 34));
    for (std::size_t first = 32 * 12; first < starts.size(); first += 32) {
        const double pitch = 1e9 * to_seconds(starts[first + 5] - starts[first + 3]) / cycle_ns;
        CHECK(pitch == Approx(11'950 + 40 * 16).margin(1));
        const double skew = 360 * to_seconds((starts[first] - starts[first - 32]) % 200ms) / 0.2;
        CHECK(skew == Approx(117).margin(2));
    }
}

} // namespace
} // namespace wirewrap::test
