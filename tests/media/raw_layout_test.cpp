// Raw images: geometries, and telling layouts of one size apart.
#include "tests/media/files.hpp"

namespace wirewrap::media {
namespace {

using namespace std::string_literals;
using Catch::Contains;

std::string scrambled(std::size_t size) {
    Random random(size, "raw image");
    std::string bytes(size, 0);
    for (char& byte : bytes) byte = char(random.bits());
    return bytes;
}

std::string with_cpm_entry(std::string image, std::size_t offset) {
    return image.replace(offset, 128,
                         "\0PIP     COM\0\0\0\x3A"s + std::string(16, 2) + std::string(96, '\xE5'));
}

struct RawFiles : Files {
    std::string layout_of(const std::string& image, const std::string& machine = "") {
        return load_disk({scratch.write("a.dsk", image), "", false, machine}, warnings)
            .origin()
            ->format;
    }

    Disk load_as(const std::string& image, const std::string& options) {
        return load_disk(parse_disk_spec(scratch.write("a.img", image).string() + options),
                         warnings);
    }

    /// A CP/M disk of 512,512 bytes with one file, made by cpmtools.
    std::string cpm_disk(int tracks, int sectors, int reserved, int skew) {
        scratch.write("diskdefs", fmt::format("diskdef it\nseclen 128\ntracks {}\nsectrk {}\n"
                                              "blocksize 2048\nmaxdir 64\nskew {}\nboottrk {}\n"
                                              "os 2.2\nend\n",
                                              tracks, sectors, skew, reserved));
        scratch.write("cpm.img", std::string(512'512, '\xE5'));
        scratch.write("file", scrambled(20'000));
        REQUIRE(test::run_program({"env", "-C", scratch / "", "cpmcp", "-f", "it", "cpm.img",
                                   "file", "0:file.com"})
                    .status == 0);
        return test::contents(scratch / "cpm.img");
    }
};

TEST_CASE_METHOD(RawFiles, "512,512 bytes are told by their directory, or refused") {
    CHECK(layout_of(cpm_disk(77, 52, 2, 8)) == "micromation");
    CHECK(layout_of(cpm_disk(154, 26, 2, 6)) == "ibm3740");
    CHECK(layout_of(cpm_disk(154, 26, 4, 6)) == "ibm3740");
    CHECK(layout_of(scrambled(512'512).replace(6 * 128, 4, "\xE5\xD6\xD3\xF1")) == "ibm3740");
    CHECK(layout_of(scrambled(512'512).replace(9, 6, "\xCD\x0C\xF8\xCD\x12\xF8")) == "micromation");
    std::string one_side_used = scrambled(512'512);
    for (std::size_t at = 3328; at < one_side_used.size(); at += 6656)
        one_side_used.replace(at, 3328, 3328, '\xE5');
    CHECK(load("a.img", one_side_used).heads() == 2);
    CHECK(warnings.empty());

    for (const std::string& image : {scrambled(512'512), cpm_disk(77, 52, 2, 0)})
        CHECK_THROWS_WITH(layout_of(image, "raw"),
                          Contains(",format=ibm3740 for two sides") &&
                              Contains(",format=micromation for one side"));
    CHECK(layout_of(std::string(512'512, '\xE5')) == "micromation");
    CHECK_THAT(joined(warnings), Contains("it is empty") && Contains(",format=ibm3740"));
}

TEST_CASE_METHOD(RawFiles, "other layouts of one size are told by their contents") {
    const std::string polydos = "My disk             \x0C\0\x2C\xC4"s + "Exec    OV";
    CHECK(layout_of(scrambled(368'640)) == "pc-360k");
    CHECK(layout_of(polydos + scrambled(368'640 - polydos.size())) == "polydos-80");
    CHECK(layout_of(polydos + scrambled(179'200 - polydos.size()), "gemini-dd") == "polydos-sd");
    CHECK(layout_of(with_cpm_entry(scrambled(819'200), 20'480)) == "gemini-qd");
    CHECK(layout_of(with_cpm_entry(scrambled(819'200), 10'240)) == "gemini-qd-sides");
    CHECK(layout_of(std::string(819'200, '\xE5'), "gemini-dd") == "gemini-qd");
    CHECK(layout_of(scrambled(1'474'560).replace(11, 10, "\0\2\1\1\0\2\xE0\0\x40\x0B"s)) ==
          "ibm.1440");
    CHECK(layout_of(scrambled(163'840).replace(512, 3, "\xFE\xFF\xFF")) == "ibm.160");
    CHECK(warnings.empty());

    // These only happen to stop at another layout's size.
    CHECK(layout_of(with_cpm_entry(scrambled(322'560), 10'240), "gemini-dd") == "gemini-dd");
    CHECK(layout_of(scrambled(179'200), "raw") == "ibm3740");
    CHECK(layout_of(with_cpm_entry(scrambled(179'200), 6656)) == "ibm3740");
    // These are as likely to be of a layout that is not in the table.
    CHECK_THROWS_WITH(layout_of(scrambled(80'640)), Contains("or its geometry"));
    CHECK_THROWS_WITH(layout_of(scrambled(1'474'560)), Contains("add ,format=ibm.1440"));
    CHECK_THROWS_WITH(layout_of(scrambled(327'680)), Contains("add ,format=ibm.320"));
}

TEST_CASE_METHOD(RawFiles, "the common sizes are recognised, and saved again without a word") {
    const auto [size, cylinders, last, rate, rpm] = GENERATE(table<int, int, int, int, int>({
        {737'280, 80, 9, 250'000, 300},
        {819'200, 80, 10, 250'000, 300},
        {1'228'800, 80, 15, 500'000, 360},
        {322'560, 35, 17, 250'000, 300},
    }));
    const std::string image = scrambled(size);
    const Disk disk = load("a.img", image);
    CHECK(disk.cylinders() == cylinders);
    CHECK(60 / to_seconds(disk.revolution()) == Approx(rpm));
    const SectorTrack track = decode_track(disk.track(cylinders - 1, 1));
    CHECK(track.data_rate == rate);
    CHECK(track.sectors.back().number == last);
    CHECK(image.ends_with(data_of(track)));
    CHECK((save(load("a.imd", save(disk, "a.imd")), "b.img") == image));
    CHECK(warnings.empty());
}

TEST_CASE_METHOD(RawFiles, "a geometry is given in Greaseweazle's words") {
    const std::string image = scrambled(3 * 2 * 5 * 1024);
    const Disk disk = load_as(image, ",format=ibm.mfm,cyls=3,heads=2,secs=5,bps=1024,protect,id=65,"
                                     "h=0,interleave=2,cskew=1,sides=outback");
    const SectorTrack track = disk.sectors(1, 0);
    CHECK(Catch::Detail::stringify(track) == "IBM MFM at 250000: 67 65 68 66 69");
    CHECK((data_of(track) == image.substr(5120, 5120)));
    CHECK((data_of(disk.sectors(2, 1)) == image.substr(3 * 5120, 5120)));
    CHECK(disk.sectors(2, 1).sectors[0].head == 0);
    CHECK((save(disk, "b.img") == image));

    const Disk eight_inch =
        load_as(scrambled(15 * 256), ",format=ibm.fm,cyls=1,heads=1,secs=15,bps=256");
    CHECK(eight_inch.revolution() == revolution_360_rpm);
    CHECK(eight_inch.sectors(0, 0).data_rate == 250'000);
    CHECK(parse_disk_spec("a,format=ibm.360").format == "pc-360k");
}

TEST_CASE("a geometry that cannot be is refused with its cause") {
    const auto [options, cause] = GENERATE(table<std::string, std::string>({
        {"format=ibm.mfm", "cyls= is missing"},
        {"cyls=40", "a geometry goes with ,format=ibm.fm"},
        {"format=ibm.fm,cyls=0,heads=1,secs=9,bps=128", "cyls= must be a number from 1 to 255"},
        {"format=ibm.fm,cyls=1,heads=1,secs=9,bps=200", "bps= must be one of 128, 256"},
        {"format=ibm.fm,cyls=1,heads=1,secs=99,bps=128", "99 sectors of 128 bytes do not fit"},
        {"format=ibm.fm,cyls=1,heads=1,secs=9,bps=128,id=250",
         "id= must be a number from 0 to 247"},
        {"format=ibm.fm,cyls=1,cyls=2", "cyls= is given twice"},
        {"format=ibm.fm,cyls=1,heads=1,sec=9", "did you mean secs=9"},
    }));
    CHECK_THROWS_WITH(parse_disk_spec("a.img," + options), Contains(cause));
}

TEST_CASE_METHOD(RawFiles, "a disk with more than a known layout loses nothing to it") {
    for (const std::string geometry :
         {"ibm.mfm,cyls=40,heads=2,secs=10,bps=512,id=0,rate=250,rpm=300",
          "ibm.mfm,cyls=40,heads=2,secs=10,bps=512,id=1,rate=250,rpm=300"}) {
        const std::string image = scrambled(409'600);
        const Disk disk = load("a.imd", save(load_as(image, ",format=" + geometry), "a.imd"));
        CHECK((save(disk, "b.img") == image));
        CHECK_THAT(joined(warnings), Contains("load it with ,format=" + geometry));
    }
}

} // namespace
} // namespace wirewrap::media
