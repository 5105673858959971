// Choosing a format, and IMD and raw images in and out.
#include "tests/media/files.hpp"

namespace wirewrap::media {
namespace {

using namespace std::string_literals;
using Catch::Contains;

const std::string imd_header = "IMD 1.18\r\n\x1A";
const std::string imd_track = "\0\0\0\1\0\1\2\xE5"s;

TEST_CASE("a disk's options follow its name, which may have commas") {
    const DiskSpec spec = parse_disk_spec("games, 1980.img,Protect,format=IBM3740");
    CHECK(spec.file == "games, 1980.img");
    CHECK(spec.format == "ibm3740");
    CHECK(spec.protect);
    CHECK(parse_disk_spec("a.img,b.img").file == "a.img,b.img");
    CHECK_THROWS_WITH(parse_disk_spec("a.img,protcet"), Contains("did you mean protect?"));
    CHECK_THROWS_WITH(parse_disk_spec("a,format=ibm3470"), Contains("did you mean ibm3740?"));
    for (const char* bad : {"", ",protect", "a,format=", "a,format=imd,format=raw"})
        CHECK_THROWS_AS(parse_disk_spec(bad), InputError);
}

TEST_CASE_METHOD(Files, "signature comes before size, and size before extension") {
    std::string imd = imd_header + imd_track;
    imd.resize(256'256, '\x1A');
    CHECK(load("a.img", imd).cylinders() == 1);
    CHECK(load("a.img", imd, "raw").cylinders() == 77);
    CHECK(load("a.imd", std::string(256'256, 'x')).cylinders() == 77);
    CHECK(warnings.empty());
}

TEST_CASE_METHOD(Files, "what is not a supported disk is refused by name") {
    CHECK_THROWS_WITH(load("a.img", ""), Contains("a.img: not a disk image: the file is empty"));
    CHECK_THROWS_WITH(load("a.img", "\x1F\x8B\x08"), Contains("the gzip archive is damaged"));
    CHECK_THROWS_WITH(load("a.dsk", "MAMEFLOPPYIMAGE"), Contains("MFI"));
    CHECK_THROWS_WITH(load("a.scp", "junk"), Contains("SCP"));
    CHECK_THROWS_WITH(load("a.imd", "junk"), Contains("offset 0: not an ImageDisk file"));
    CHECK_THROWS_WITH(load("a.txt", "junk"), Contains("add ,format=NAME"));
    CHECK_THROWS_WITH(load("a.img", std::string(737'281, 0)), Contains("737281 bytes is not"));
    CHECK_THROWS_WITH(load("a.img", std::string(256'384, 0), "ibm3740"), Contains("256256"));
    std::filesystem::resize_file(scratch / "a.img", (512 << 20) + 1);
    CHECK_THROWS_WITH(load_disk({scratch / "a.img"}, warnings), Contains("512 MB"));
}

TEST_CASE_METHOD(Files, "a gzipped image is told by what it holds, within that format's limit") {
    const auto packed = [](const std::string& bytes) {
        return test::run_program({"gzip", "-1"}, bytes).out;
    };
    const std::string apple(143'360, 'x');
    CHECK(load("a.po.gz", packed(apple)).origin()->format == "po");
    CHECK(load("a.gz", packed(imd_header) + packed(imd_track)).cylinders() == 1);
    CHECK((test::run_program({"gunzip"}, save(load("a.do", apple), "b.do.gz")).out == apple));
    CHECK_THROWS_WITH(load("a.dsk.gz", packed(apple).substr(0, 100)), Contains("it is cut short"));
    CHECK_THROWS_WITH(load("a.dsk.gz", packed("")), Contains("the file is empty"));
    const std::string zeros(17 << 20, 0);
    CHECK_THROWS_WITH(load("a.dsk.gz", packed(zeros)), Contains("limit of 16 MB when unpacked"));
    CHECK(load("a.gz", packed(save(load("a.imd", imd_header + imd_track), "a.scp") + zeros))
              .cylinders() == 1);
}

TEST_CASE_METHOD(Files, "a save that cannot succeed is refused beforehand") {
    CHECK_THROWS_WITH(require_saveable({scratch / "a.td0"}), Contains("cannot write a Teledisk"));
    CHECK_THROWS_WITH(require_saveable({scratch / "a"}), Contains("names no disk format"));
    CHECK_THROWS_WITH(require_saveable({scratch / "no/a.imd"}), Contains("no folder"));
    CHECK_NOTHROW(require_saveable({scratch / "a", "imd"}));
    CHECK_NOTHROW(require_saveable({scratch / "A.IMG"}));
}

TEST_CASE_METHOD(Files, "each raw layout is known by its size") {
    const auto [first, rest, heads, size] = GENERATE(table<Shape, Shape, int, std::size_t>({
        {ibm3740, ibm3740, 1, 256'256},
        {micromation, micromation, 2, 1'025'024},
        {ibm3740, micromation, 1, 505'856},
        {ibm3740, micromation, 2, 1'011'712},
    }));
    const Disk disk = random_disk(first, rest, heads);
    const std::string image = save(disk, "a.img");
    CHECK(image.size() == size);
    CHECK((image == data_of(disk)));
    check_same(load("b", image), disk);
    CHECK(warnings.empty());
}

TEST_CASE_METHOD(Files, "a save names the layout if the file will not show it") {
    const auto [shape, heads, layout] = GENERATE(
        table<Shape, int, std::string>({{ibm3740, 2, "ibm3740"}, {micromation, 1, "micromation"}}));
    const Disk disk = random_disk(shape, shape, heads);
    check_same(load("b.img", save(disk, "a.img"), layout), disk);
    CHECK_THAT(joined(warnings), Contains("load it with ,format=" + layout));
}

TEST_CASE_METHOD(Files, "a raw image that stops early is filled with E5") {
    const Disk disk = load("a.img", std::string(200, 'x'));
    CHECK((data_of(disk) == std::string(200, 'x') + std::string(256'056, '\xE5')));
    CHECK_THAT(joined(warnings), Contains("stops after 200 of 256256 bytes"));
    CHECK(load("a.img", "x", "micromation").sectors(76, 0).sectors.size() == 52);
}

TEST_CASE_METHOD(Files, "a raw save keeps every sector in its place and names each loss") {
    Disk disk = random_disk(ibm3740, ibm3740);
    std::string expected = data_of(disk);
    disk.format_track(3, 0, with_flaws(disk.sectors(3, 0)));
    expected.replace((3 * 26 + 3) * 128, 128, 128, '\xE5');
    disk.format_track(4, 0, random_track(micromation, 4));
    disk.format_track(5, 0, random_track(system34, 5));
    disk.format_track(6, 0, {});
    expected.replace(5 * 3328, 2 * 3328, 2 * 3328, '\xE5');
    disk.format_track(77, 0, random_track(ibm3740, 77));

    CHECK((save(disk, "a.img") == expected));
    for (const char* loss :
         {"deleted marks lost: track 3 sector 2\n", "bad CRC saved as if good: track 3 sector 3\n",
          "missing sectors filled with E5: track 3 sector 4\n", "side lost: track 3 sector 5\n",
          "order lost: track 3\n", "extra sectors left out: track 4 sector 27,", "FM: track 4\n",
          "left out, and filled with E5: track 5\n", "unreadable tracks filled with E5: track 6\n",
          "outside the image left out: track 77\n"})
        CHECK_THAT(joined(warnings), Contains(loss));
}

TEST_CASE_METHOD(Files, "IMD keeps mixed densities and flaws, at 360 rpm") {
    Disk disk = random_disk(ibm3740, GENERATE(system34, micromation), 2, 4);
    disk.format_track(0, 1, with_flaws(disk.sectors(0, 1)));
    disk.format_track(2, 0, with_flaws(disk.sectors(2, 0)));
    disk.format_track(1, 0, random_track(ibm3740, 1, 1));
    disk.format_track(3, 1, {});
    const std::string image = save(disk, "a.imd");

    Disk loaded = load("b.imd", image);
    CHECK(to_seconds(loaded.revolution()) == Approx(1.0 / 6));
    keep_only_flux(loaded);
    check_same(loaded, disk);
    CHECK((save(loaded, "c.imd") == image));
    CHECK(warnings.empty());
}

TEST_CASE_METHOD(Files, "IMD names what it cannot hold") {
    Disk disk = Disk::blank(3, 1, revolution_360_rpm);
    SectorTrack two_sizes = random_track(ibm3740);
    two_sizes.sectors[8].size_code = 1;
    two_sizes.sectors[8].data.resize(256);
    disk.format_track(0, 0, two_sizes);
    disk.format_track(1, 0, with_flaws(random_track({Encoding::ibm_mfm, 500'000, 26, 0}, 1)));
    disk.track_for_writing(2, 0).transitions = {1ms, 2ms};
    CHECK(load("b.imd", save(disk, "a.imd")).sectors(0, 0).sectors.size() == 25);
    for (const char* loss : {"one size: track 0 sector 9", "load as Micromation MFM: track 1",
                             "has none: track 1 sector 2", "saved as blank: track 2"})
        CHECK_THAT(joined(warnings), Contains(loss));
}

TEST_CASE_METHOD(Files, "a corrupt IMD is refused with the offset") {
    const auto [tracks, message] = GENERATE(table<std::string, std::string>({
        {"\6\0\0\1\0\1\2\xE5"s, "offset 11: 6 is not a valid track mode"},
        {"\0\0\2\1\0\1\2\xE5"s, "offset 13: 2 is not a valid head"},
        {"\0\0\0\1\7\1\2\xE5"s, "offset 15: 7 is not a valid size code"},
        {"\0\0\0\1\0\1\x09\xE5"s, "offset 17: 9 is not a valid sector type"},
        {"\0\0\0\1\6\1\2\xE5"s, "offset 11: track 0 has 1 sectors of 8192 bytes"},
        {imd_track + imd_track, "offset 19: track 0 appears twice"},
        {"\0\0\0\1\0\1\2"s, "offset 11: the file stops"},
    }));
    CHECK_THROWS_WITH(load("a.imd", imd_header + tracks), Contains("a.imd: " + message));
}

TEST_CASE_METHOD(Files, "an IMD that stops early keeps its whole tracks") {
    const std::string image = save(random_disk(ibm3740, ibm3740, 1, 3), "a.imd");
    check_same(load("b.imd", image.substr(0, image.size() - 1)),
               random_disk(ibm3740, ibm3740, 1, 2));
    CHECK_THAT(joined(warnings), Contains("stops part-way through a track"));
}

TEST_CASE_METHOD(Files, "a damaged IMD is either refused or can be played and saved") {
    Disk small = Disk::blank(2, 1, revolution_360_rpm);
    for (int cylinder = 0; cylinder < 2; ++cylinder) {
        SectorTrack track = with_flaws(random_track({Encoding::ibm_fm, 250'000, 7, 0}));
        for (Sector& sector : track.sectors) std::ranges::fill(sector.data, 1);
        small.format_track(cylinder, 0, track);
    }
    const std::string image = save(small, "a.imd");
    Random random(1, "damage");
    int refused = 0;
    constexpr int trials = 150;
    for (int trial = 0; trial < trials; ++trial) {
        std::string damaged = image.substr(0, image.size() - random.bits() % 20);
        damaged[random.bits() % damaged.size()] = char(random.bits() % (trial % 2 ? 8 : 256));
        std::optional<Disk> disk;
        try {
            disk = load("b.imd", damaged);
        } catch (const InputError&) {
            ++refused;
            continue;
        }
        CHECK(disk->track(0, 0).revolution == disk->revolution());
        CHECK(save(*disk, "c.img").size() % 128 == 0);
    }
    CHECK(refused > 0);
    CHECK(refused < trials);
}

TEST_CASE_METHOD(Files, "floptool reads our IMD as the same IBM 3740 disk") {
    Disk disk = random_disk(ibm3740, ibm3740);
    SectorTrack track = disk.sectors(2, 0);
    std::ranges::reverse(track.sectors);
    std::ranges::fill(track.sectors[0].data, 0xE5);
    disk.format_track(2, 0, track);
    save(disk, "a.imd");
    const auto floptool = test::run_program(
        {"floptool", "flopconvert", "imd", "mds2", scratch / "a.imd", scratch / "a.img"});
    REQUIRE(floptool.status == 0);
    CHECK((test::contents(scratch / "a.img") == data_of(disk)));
}

} // namespace
} // namespace wirewrap::media
