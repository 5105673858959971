// What the DOUBLER reads and writes, judged by other tools' images and decoders.
#include "tests/boards/doubler/doubler.hpp"

#include "media/disk_file.hpp"

namespace wirewrap::test {
namespace {

constexpr std::size_t track_bytes = 26 * 128;

/// The sectors of these tracks, as read_tracks.asm gets them.
std::string read_tracks(const std::string& tracks, const Words& arguments) {
    const Scratch scratch;
    const Reported result =
        doubler(arguments + Words{"--load", std::string(READ_TRACKS) + "@0100", "--load",
                                  scratch.write("list.bin", tracks + "\xFF").string() + "@0080",
                                  "--start", "0100", "--until", "halt", "--dump",
                                  "1000-4FFF=" + (scratch / "memory").string()});
    CAPTURE(result.err);
    REQUIRE(result.status == 0);
    REQUIRE(result["registers.a"] == "0");
    return contents(scratch / "memory").substr(0, tracks.size() * track_bytes);
}

TEST_CASE("The original ROM reads four tracks of LibDsk's image") {
    const auto shared = shared_folder();
    if (!shared) return;
    const std::string image = contents(*shared / "data/media/expected/ibm3740-pattern.img");
    const std::string tracks{0, 2, 44, 76};
    std::string expected;
    for (const char track : tracks) expected += image.substr(track * track_bytes, track_bytes);
    CHECK((read_tracks(tracks,
                       original_rom() +
                           Words{"--disk", *shared / "data/media/written/ibm3740-pattern.imd"}) ==
           expected));
}

TEST_CASE("The original ROM reads a real disk's track whose sectors are out of order") {
    const auto shared = shared_folder();
    if (!shared) return;
    const Scratch scratch;
    // Sector 14 of cylinder 2 comes last. The hash is the one published with the image.
    const auto read = scratch.write(
        "track",
        read_tracks(
            "\2", original_rom() +
                      Words{"--disk", *shared / "data/media/real/ibm3740-imagedisk-scrubbed.imd"}));
    CHECK(run_program({"sha256sum", read}).out.substr(0, 64) ==
          "bfce31e6692d0b9732ed3f0be75f1cb9ac0ab3582ac12caa6b90470a9ac7857d");
}

std::string scrambled_disk() {
    std::string image(77 * track_bytes, 0);
    for (std::size_t i = 0; i < image.size(); ++i)
        image[i] = static_cast<char>(i * i * 2654435761U >> 24);
    return image;
}

void check_off_speed_reads(const Words& rom) {
    const Scratch scratch;
    const std::string image = scrambled_disk();
    for (const std::string speed : {"+2%", "-2%"}) {
        CAPTURE(speed);
        CHECK((
            read_tracks("\1", rom + Words{"--disk", scratch.write("disk.img", image), "--set",
                                          "drive.speed=" + speed, "--set", "drive.jitter=100ns"}) ==
            image.substr(track_bytes, track_bytes)));
    }
}

TEST_CASE("FM reads survive 2% speed error with 100 ns of jitter") {
    check_off_speed_reads({});
}

TEST_CASE("The original ROM's FM reads survive 2% speed error with 100 ns of jitter") {
    if (const Words rom = original_rom(); !rom.empty()) check_off_speed_reads(rom);
}

/// One character a cell, from the pulses' times alone.
std::string cells_of(const std::vector<Time>& pulses, Time cell) {
    std::string cells = "1";
    for (std::size_t i = 1; i < pulses.size(); ++i) {
        cells += std::string((pulses[i] - pulses[i - 1] + cell / 2) / cell - 1, '0') + "1";
    }
    return cells;
}

/// The data bits of `count` bytes, starting at a mark's cells.
std::string bytes_from(const std::string& cells, const std::string& mark, std::size_t count) {
    const std::size_t start = cells.find(mark);
    REQUIRE(start != std::string::npos);
    std::string bytes(count, 0);
    for (std::size_t bit = 0; bit < 8 * count; ++bit) {
        bytes[bit / 8] =
            static_cast<char>(bytes[bit / 8] << 1 | (cells.at(start + 2 * bit + 1) - '0'));
    }
    return bytes;
}

/// Writes a sector of E5 as sector 3 of track 0, and returns the times of the pulses on the cable.
std::vector<Time> write_e5(const Words& arguments) {
    const Scratch scratch;
    const auto scenario = scratch.write(
        "write.toml", after_select(call("SETSEC", 3) +
                                   call("WRITE", "poke.0000 = 'E5*128'\nexpect.registers.a = 0")));
    const Reported result =
        doubler(Words{scenario, "--trace", scratch / "t.vcd", "--signals", "cable.WRITE_DATA_n"} +
                arguments);
    CAPTURE(result.err);
    REQUIRE(result.status == 0);
    return falling_edges(read_vcd(scratch / "t.vcd").at("cable.WRITE_DATA_n"));
}

void check_fm_write(const Words& rom) {
    const Scratch scratch;
    std::string image = scrambled_disk();
    const auto pulses = write_e5(
        rom + Words{"--disk", scratch.write("in.img", image), "--save-disk", scratch / "out.imd"});
    CHECK(bytes_from(cells_of(pulses, 2us), "1111010101101111", 131) ==
          "\xFB" + std::string(128, '\xE5') + "\x5D\x30");
    for (std::size_t i = 1; i < pulses.size(); ++i)
        REQUIRE((pulses[i] - pulses[i - 1]) % 2us == 0us);

    CHECK((contents(scratch / "in.img") == image));
    REQUIRE(run_program({"floptool", "flopconvert", "imd", "mds2", scratch / "out.imd",
                         scratch / "out.img"})
                .status == 0);
    CHECK((contents(scratch / "out.img") == image.replace(2 * 128, 128, 128, '\xE5')));
}

TEST_CASE("An FM sector of E5 has CRC 5D30 on the cable, and floptool reads the saved disk") {
    check_fm_write({});
}

TEST_CASE("The original ROM's FM sector has CRC 5D30, and floptool reads the saved disk") {
    if (const Words rom = original_rom(); !rom.empty()) check_fm_write(rom);
}

TEST_CASE("An MFM sector of E5 has the mark 4489, CRC A781 and precompensation") {
    const auto pulses = write_e5({"--disk", board_file("doubler", "demo-mfm.img")});
    const std::string cells = cells_of(pulses, 1us);
    CHECK(bytes_from(cells, "0100010010001001", 131) ==
          "\xA1" + std::string(128, '\xE5') + "\xA7\x81");

    // Within the data, a pulse is 150 ns towards a lone neighbour two cells away. E5 has one pulse
    // with no such neighbour, which fixes the grid.
    const std::size_t from = cells.find("0100010010001001") + 32;
    std::map<Time, int> offsets;
    auto pulse =
        pulses.begin() + std::count(cells.begin(), cells.begin() + static_cast<long>(from), '1');
    for (std::size_t cell = from; cell < from + 1600; ++cell) {
        if (cells[cell] == '0') continue;
        ++offsets[*pulse++ - cell * 1us - 150ns * (cells[cell + 2] - cells[cell - 2])];
    }
    CHECK(offsets.size() == 1);
}

TEST_CASE("The original ROM reads MFM on an 8080 at every phase of its clock") {
    const Words rom = original_rom();
    if (rom.empty()) return;
    // At this speed, each of these sectors arrives 50 ns earlier in the CPU's clock cycle than the
    // last.
    std::string steps;
    for (int sector = 1; sector <= 23; sector += 2) {
        steps += call("SETSEC", sector) + call("READ", "expect.registers.a = 0");
    }
    const Scratch scratch;
    const Reported result = doubler(rom + Words{scratch.write("read.toml", after_select(steps)),
                                                "--disk", board_file("doubler", "demo-mfm.img"),
                                                "--set", "drive.speed=+0.0008%"});
    CAPTURE(result.err);
    CHECK(result.status == 0);
}

void check_read_errors(const Words& rom, const std::string& loop_from, const std::string& loop_to) {
    const Scratch scratch;
    Warnings warnings;
    media::Disk disk = media::load_disk({board_file("doubler", "demo-fm.img")}, warnings);
    media::SectorTrack track = disk.sectors(0, 0);
    track.sectors[4].bad_crc = true;
    track.sectors.erase(track.sectors.begin() + 6);
    disk.format_track(0, 0, track);
    media::save_disk(disk, {scratch / "damaged.imd"}, warnings);

    const auto scenario = scratch.write(
        "read.toml", after_select(call("SETSEC", 4) + call("READ", "expect.registers.a = 0") +
                                  call("SETSEC", 5) + call("READ", "expect.registers.a = 0xEF") +
                                  call("SETSEC", 7) + call("READ", "within = '400ms'")));
    const Reported result = doubler(Words{scenario, "--disk", scratch / "damaged.imd"} + rom);
    CHECK(result.status == 1);
    CHECK_THAT(result["failure"], Catch::StartsWith("step 7") && Catch::EndsWith("READ to return"));
    CHECK(result["hang.state"] == "looping");
    const std::string address =
        result["hang.description"].substr(std::size("the CPU is looping at"), 4);
    CHECK(address >= loop_from);
    CHECK(address <= loop_to);
    CHECK_THAT(result.err, Catch::Contains("hang: the CPU is looping at " + address));
}

TEST_CASE("A bad CRC returns EF, and a missing sector is a hang in the PROM") {
    check_read_errors({}, "F800", "FBFF");
}

TEST_CASE(
    "With the original ROM a bad CRC returns EF, and a missing sector hangs in its ID search") {
    if (const Words rom = original_rom(); !rom.empty()) check_read_errors(rom, "F95F", "F997");
}

TEST_CASE("Neither a protected disk nor a board with WRITE out is written") {
    const Scratch scratch;
    const std::string demo = board_file("doubler", "demo-mfm.img");
    const Words guard = GENERATE_COPY(
        values<Words>({{"--disk", demo + ",protect"}, {"--disk", demo, "--set", "WRITE=out"}}));
    const auto scenario =
        scratch.write("write.toml", after_select(call("SETSEC", 1) + call("WRITE", "")));
    REQUIRE(doubler(Words{scenario, "--save-disk", scratch / "after.img"} + guard).status == 0);
    CHECK((contents(scratch / "after.img") == contents(demo)));
}

TEST_CASE("Drive D and the second side of an SA850 hold their own data") {
    const Scratch scratch;
    const std::string image = scrambled_disk();
    const auto scenario =
        scratch.write("side.toml", R"([[step]]
        poke = { FC00 = "00*64", STEPTIME = "0A" }
        )" + call("SELDSK", 3) + call("SETSEC", 2) +
                                       call("READ",
                                            "poke.CONTROLBYTE = '77'\nexpect.registers.a = 0"));
    REQUIRE(doubler({scenario, "--set", "drive.type=SA850", "--set", "drive.track=2", "--disk",
                     "D=" + scratch.write("two.img", image + image).string() + ",format=ibm3740",
                     "--dump", "0000-007F=" + (scratch / "sector").string()})
                .status == 0);
    CHECK(contents(scratch / "sector") == image.substr(track_bytes + 128, 128));
}

} // namespace
} // namespace wirewrap::test
