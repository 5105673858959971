// Owners' files through the built program: the `disk` command, and real flux through the chips.
#include "tests/program.hpp"

#include <catch2/catch.hpp>

#include <bitset>

namespace wirewrap::test {
namespace {

using Catch::Contains;

struct Folder {
    /// The memory from `first` on, after running one of this folder's programs with these
    /// parameters.
    std::string run_test_program(const std::string& name, const std::string& parameters,
                                 const std::string& first, const Words& arguments) {
        const Finished result =
            wirewrap(Words{"run"} + arguments +
                     Words{"--load", PROGRAMS + name + "@0100", "--load",
                           scratch.write("list.bin", parameters).string() + "@0080", "--start",
                           "0100", "--dump", first + "-7FFF=" + (scratch / "memory").string()});
        INFO(result.err);
        REQUIRE(result.status == 0);
        return contents(scratch / "memory");
    }

    /// The count of second tries, and the sectors.
    std::pair<int, std::string> gm809_read(const std::string& parameters, const std::string& disk) {
        const std::string memory = run_test_program(
            "gm809_read.bin", parameters + "\xFF", "0FF0",
            {"gm809", "--disk", disk, "--set", "CSTART=10nF", "--set", "drive.spin_up=1ms", "--set",
             "drive.type=TM100-2", "--until", "halt", "--for", "5s"});
        return {memory[0], memory.substr(16)};
    }

    Finished disk(const Words& arguments, int status = 0) {
        Finished finished = wirewrap(Words{"disk"} + arguments);
        INFO(finished.err);
        REQUIRE(finished.status == status);
        return finished;
    }

    std::string unpacked(const std::filesystem::path& file) {
        return scratch.write(file.stem(), run_program({"xz", "-dc", file}).out);
    }

    Scratch scratch;
};

const std::string flex_track = "b35675eadfd4c20373dde78b7349e8f8d21336fd0d5de92fd71191f7dd408b52";

std::string sha256(const std::string& data) {
    return run_program({"sha256sum"}, data).out.substr(0, 64);
}

TEST_CASE_METHOD(Folder, "other tools' files give their expected sectors") {
    const auto shared = shared_folder();
    if (!shared) return;
    const auto media = *shared / "data/media";
    const auto sectors_of = [&](const std::string& file) {
        disk({"convert", file, scratch / "out.img"});
        return contents(scratch / "out.img");
    };
    for (const std::string& file : std::vector<std::string>{
             media / "written/ibm3740-pattern.edsk", media / "written/ibm3740-pattern.td0",
             media / "written/ibm3740-pattern.hfe",
             unpacked(media / "written/ibm3740-pattern.scp.xz")}) {
        CAPTURE(file);
        CHECK((sectors_of(file) == contents(media / "expected/ibm3740-pattern.img")));
    }
    for (const char* file : {"real/sector_test_kryoflux_360k.zip", "written/sector_test_360k.hfe",
                             "written/sector_test_360k.td0", "expected/sector_test_360k.img"}) {
        CAPTURE(file);
        CHECK((sectors_of(media / file) == contents(media / "expected/sector_test_360k.img")));
    }
    CHECK(sha256(sectors_of(media / "real/fdd_fm.sr")) == flex_track);
    CHECK_THAT(disk({"info", media / "real/mfm500-damaged-track.scp"}).out,
               Contains(" ..........-....XX...  5 turns") && Contains("17  good"));
    CHECK_THAT(disk({"info", media / "written/ibm3740-pattern.mfi"}, 2).err, Contains("MFI"));
    CHECK_THAT(disk({"info", media / "written/ibm3740-pattern.scp.xz"}, 2).err, Contains("xz arc"));
}

TEST_CASE_METHOD(Folder, "the GM809 reads a logic analyser's recording of a real FM track") {
    const auto shared = shared_folder();
    if (!shared) return;
    const auto [retries, data] =
        gm809_read({0x11, 10, 1, 0}, *shared / "data/media/real/fdd_fm.sr");
    CHECK(sha256(data.substr(0, 2560)) == flex_track);
    // The recording ends within its second copy of sector 5, which must not be played.
    CHECK(retries == 0);
}

TEST_CASE_METHOD(Folder, "the GM809 reads three cylinders of a real KryoFlux disk") {
    const auto shared = shared_folder();
    if (!shared) return;
    constexpr std::size_t size = 2 * 9 * 512;
    const std::string image = contents(*shared / "data/media/expected/sector_test_360k.img");
    const auto [retries, data] = gm809_read(
        {0x01, 9, 2, 0, 20, 39}, *shared / "data/media/real/sector_test_kryoflux_360k.zip");
    CHECK((data.substr(0, 3 * size) ==
           image.substr(0, size) + image.substr(20 * size, size) + image.substr(39 * size)));
    CHECK(retries == 0);
}

TEST_CASE_METHOD(Folder, "the DOUBLER's PLO reads a real, damaged MFM track") {
    const auto shared = shared_folder();
    if (!shared) return;
    const std::string memory =
        run_test_program("doubler_read.bin", "-", "0800",
                         {"doubler", "--disk", *shared / "data/media/real/mfm500-damaged-track.scp",
                          "--set", "cpu=z80", "--set", "drive.track=36", "--for", "450ms"});
    std::vector<int> passed;
    for (int sector = 1; sector <= 20; ++sector) {
        if (memory[sector] == 0) continue;
        passed.push_back(sector);
        CHECK((memory.substr(0x800 + 512 * (sector - 1), 512) == std::string(512, '\xF6')));
    }
    CAPTURE(passed);
    CHECK(passed.size() >= 17);
}

TEST_CASE_METHOD(Folder, "the original C2 PROM reads Greaseweazle's SCP and HFE") {
    const auto shared = shared_folder();
    if (!shared) return;
    constexpr std::size_t size = 26 * 128;
    const auto media = *shared / "data/media";
    const std::string image = contents(media / "expected/ibm3740-pattern.img");
    for (const std::string& file : {unpacked(media / "written/ibm3740-pattern.scp.xz"),
                                    (media / "written/ibm3740-pattern.hfe").string()}) {
        const std::string memory = run_test_program(
            "read_tracks.bin", {0, 2, '\xFF'}, "1000",
            {"doubler", "--disk", file, "--rom", *shared / "roms/c2prom.bin", "--until", "halt"});
        CHECK((memory.substr(0, 2 * size) == image.substr(0, size) + image.substr(2 * size, size)));
    }
}

TEST_CASE_METHOD(Folder, "the made cases give what their list says") {
    const auto shared = shared_folder();
    if (!shared) return;
    const auto cases = *shared / "cases/media";
    disk({"convert", cases / "mode-300k.imd", scratch / "a.hfe"});
    CHECK(wirewrap({"run", "gm809", "boot", "--disk", scratch / "a.hfe"}).status == 0);

    disk({"convert", cases / "double-stepped.imd", scratch / "a.img"});
    std::string cylinders;
    for (char number = 0; number < 40; ++number) cylinders.append(2 * 9 * 512, number);
    CHECK((contents(scratch / "a.img") == cylinders));

    CHECK_THAT(disk({"info", cases / "short-first-turn.scp"}).out,
               Contains("2 turns at 300.0 rpm") && !Contains("no index"));
}

TEST_CASE_METHOD(Folder, "a 7-cycle poll loses no byte of a WOZ whose bit timing is 29") {
    // 53,400 bits: 30 times ten sync bytes and 210 others.
    std::string nibbles;
    while (nibbles.size() < 210) nibbles += "\x96\xFF\xAB\xCD\xE7\xD9\xF2";
    std::string bits;
    for (int sync = 0; sync < 10; ++sync) bits += "1111111100";
    for (const unsigned char byte : nibbles) bits += std::bitset<8>(byte).to_string();
    disk({"new", scratch / "a.woz"});
    std::string woz = contents(scratch / "a.woz");
    woz.replace(8, 4, 4, '\0').replace(258, 6, {14, 0, '\x98', '\xD0', 0, 0});
    woz[59] = 29;
    for (std::size_t bit = 0; bit < 53'400; ++bit) {
        char& byte = woz[1536 + bit / 8];
        byte = char(byte << 1 | (bits[bit % bits.size()] - '0'));
    }
    scratch.write("a.woz", woz);

    // Motor on, read mode, and then LDA $C0EC, BPL, STA $1000,Y, INY, BNE for each of eight pages.
    std::string program = "\xAD\xE9\xC0\xAD\xEE\xC0\xA0\xFF\xC8";
    for (char page = 0x10; page < 0x18; ++page)
        program += std::string("\xAD\xEC\xC0\x10\xFB\x99") + '\0' + page + "\xC8\xD0\xF5";
    program += "\xEA\xF0\xFE"; // NOP at 0361, and a loop
    for (const char* seed : {"1", "2", "3", "4", "5", "6", "7", "8"}) {
        CAPTURE(seed);
        REQUIRE(wirewrap({"run", "disk2", "--disk", scratch / "a.woz", "--load",
                          scratch.write("poll.bin", program).string() + "@0300", "--start", "0300",
                          "--set", "drive.spin_up=0", "--seed", seed, "--for", "1s", "--until",
                          "pc=0361", "--dump", "1000-17FF=" + (scratch / "memory").string()})
                    .status == 0);
        const std::string memory = contents(scratch / "memory");
        const std::string lap = std::string(10, '\xFF') + nibbles;
        const std::size_t first = memory.find(lap, 220);
        REQUIRE(first < 440);
        for (std::size_t at = first; at + lap.size() <= memory.size(); at += lap.size())
            REQUIRE((memory.substr(at, lap.size()) == lap));
    }
}

TEST_CASE_METHOD(Folder, "a new disk is empty, and replaces nothing unasked") {
    const std::string file = scratch / "a.img";
    disk({"new", file});
    CHECK((contents(file) == std::string(256'256, '\xE5')));
    CHECK_THAT(disk({"new", file, "--layout", "gemini-dd"}, 2).err, Contains("--force"));
    disk({"new", file, "--layout", "micromation", "--sides", "2", "--force"});
    CHECK(contents(file).size() == 1'025'024);
    CHECK_THAT(disk({"new", scratch / "b.imd", "--layout", "percon"}, 2).err,
               Contains("did you mean percom"));
    disk({"new", scratch / "b.hfe", "--layout", "percom"});
    CHECK_THAT(disk({"info", scratch / "b.hfe"}).out,
               Contains("10 sector holes") && Contains("35  tracks with no flux"));
    CHECK_THAT(disk({"convert", file, file}, 2).err, Contains("this is the input"));
}

TEST_CASE_METHOD(Folder, "a run that writes nothing leaves the disk's own image as it was") {
    disk({"new", scratch / "a.edsk"});
    const std::string image = contents(scratch / "a.edsk");
    const std::string file = scratch.write("a.dsk", image);
    CHECK(
        wirewrap({"run", "doubler", "--for", "1ms", "--disk", file, "--save-disk", file}).status ==
        0);
    CHECK((contents(file) == image));
}

TEST_CASE_METHOD(Folder, "the disk command keeps a file that it replaces by less") {
    const std::string demo = contents(board_file("doubler", "demo-fm.img"));
    const std::string file = scratch.write("mine.img", demo);
    CHECK_THAT(disk({"new", file, "--force"}).err, Contains("is kept as " + file + ".old,"));
    disk({"convert", file, scratch / "empty.imd"});
    scratch.write("mine.img", "x" + demo.substr(1));
    CHECK_THAT(disk({"convert", scratch / "empty.imd", file}).err, Contains(file + ".old2,"));
    CHECK((contents(file + ".old") == demo));
    CHECK((contents(file + ".old2") == "x" + demo.substr(1)));
}

TEST_CASE_METHOD(Folder, "the disk command never writes on its input, or one output on another") {
    const std::string stream = scratch.write("t01.0.raw", "flux");
    for (const std::string& input :
         {(scratch / "").string(), scratch.write("t00.0.raw", "").string()}) {
        CHECK_THAT(disk({"convert", input, stream}, 2).err, Contains("this is the input"));
        CHECK_THAT(disk({"info", input, "--json", stream}, 2).err, Contains("this is the input"));
    }
    CHECK_THAT(disk({"new", stream, "--force"}, 2).err, Contains("name of a KryoFlux stream"));
    CHECK(contents(stream) == "flux");
    CHECK_THAT(
        disk({"info", stream, "--json", scratch / "x", "--histogram", scratch / "./x"}, 2).err,
        Contains("the same file"));
}

TEST_CASE_METHOD(Folder, "a conversion that would hold nothing of the disk is refused") {
    disk({"new", scratch / "a.do"});
    CHECK_THAT(disk({"convert", scratch / "a.do", scratch / "a.imd"}, 2).err,
               Contains("the disk is Apple GCR, which format=imd cannot hold"));
    const auto noise = scratch.write("noise.nib", std::string(232'960, '\xAA'));
    CHECK_THAT(disk({"convert", noise, scratch / "a.dsk"}, 2).err, Contains("no sector"));
    CHECK_FALSE(std::filesystem::exists(scratch / "a.imd"));
    disk({"convert", noise, scratch / "a.woz"});
}

TEST_CASE_METHOD(Folder, "disk info gives JSON, and a chart in which a name stays text") {
    const std::string file = scratch / "<b>&.imd";
    disk({"new", file});
    const std::string json =
        disk({"info", file, "--json", "-", "--histogram", scratch / "h.svg", "--cylinder", "3"})
            .out;
    CHECK(
        run_program({"jq", "-c", "[.format, .sectors.good, .tracks[76].sectors[25].number]"}, json)
            .out == "[\"imd\",2002,26]\n");
    CHECK_THAT(contents(scratch / "h.svg"), Contains("&lt;b&gt;&amp;.imd") &&
                                                Contains(">2.00 us") && Contains(">4.00 us") &&
                                                !Contains(">3.00 us"));
}

TEST_CASE_METHOD(Folder, "a save that runs out of room leaves the old file whole") {
    disk({"new", scratch / "a.imd"});
    const auto old = scratch.write("old.img", "precious");
    const Finished result =
        run_program({"sh", "-c", "ulimit -f 100; exec \"$@\"", "sh", WIREWRAP_PROGRAM, "disk",
                     "convert", scratch / "a.imd", old});
    CHECK(result.status == 2);
    CHECK(contents(old) == "precious");
    CHECK(std::distance(std::filesystem::directory_iterator(scratch / ""), {}) == 2);
}

TEST_CASE_METHOD(Folder, "a huge bad file is refused in little memory") {
    const auto kilobytes_to_refuse = [&](const std::filesystem::path& file) {
        const Finished result = run_program({"time", "-q", "-f", "%M", "-o", scratch / "kb",
                                             WIREWRAP_PROGRAM, "disk", "info", file});
        CHECK(result.status == 2);
        return std::stoi(contents(scratch / "kb"));
    };
    // A sanitizer adds over 100 MB to any run.
    const int at_least = kilobytes_to_refuse(scratch / "missing.img");
    for (const char* start : {"SCP", "IMD ", "HXCPICFE", "PK\3\4", "\x0D\x04", "x"}) {
        CAPTURE(start);
        const auto file = scratch.write("huge.img", start);
        std::filesystem::resize_file(file, 500 << 20);
        CHECK(kilobytes_to_refuse(file) - at_least < 80'000);
    }
}

} // namespace
} // namespace wirewrap::test
