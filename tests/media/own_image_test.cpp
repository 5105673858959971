// Saving a disk onto the image that it came from, and onto other files that exist.
#include "media/formats/byte_reader.hpp"
#include "tests/media/captures/made_by_hand.hpp"
#include "tests/media/files.hpp"

#include <numeric>

namespace wirewrap::media {
namespace {

namespace fs = std::filesystem;
using namespace std::string_literals;
using Catch::Contains;
using test::contents;

constexpr Shape mini_mfm{Encoding::ibm_mfm, 250'000, 9, 2};

Disk mini_disk(int cylinders = 3) {
    Disk disk = Disk::blank(cylinders, 2, revolution_300_rpm);
    for (int cylinder = 0; cylinder < cylinders; ++cylinder)
        for (int head = 0; head < 2; ++head)
            disk.format_track(cylinder, head, random_track(mini_mfm, cylinder, head));
    return disk;
}

/// Lays down a whole track, as a drive does.
void write_track(Disk& disk, int cylinder, int head, const SectorTrack& track) {
    const Place place = Place::of(cylinder, head);
    disk.keep_turn(place, 0);
    const Time turn = disk.rotation(place).length();
    disk.write(place, 0ns, turn, encode_track(track, turn).transitions);
}

void change_first_sector(Disk& disk, int cylinder, int head = 0) {
    SectorTrack track = disk.sectors(cylinder, head);
    track.sectors.at(0).data.at(0) ^= 0xFF;
    write_track(disk, cylinder, head, track);
}

struct Own : Files {
    /// Onto the file that is there.
    std::string save_over(const Disk& disk, const std::string& name) {
        warnings.clear();
        save_disk(disk, parse_disk_spec((scratch / name).string()), warnings);
        return contents(scratch / name.substr(0, name.find(',')));
    }

    std::ptrdiff_t files() const { return std::distance(fs::directory_iterator(scratch / ""), {}); }

    std::string bytes_of(const Disk& disk, const std::string& format) {
        Warnings ignored;
        return std::string(as_text(image_of(disk, {"x", format}, ignored)));
    }

    /// With a directory, which shows the order.
    static std::string prodos_image() {
        std::string image(143'360, 0);
        for (std::size_t at = 0; at < image.size(); ++at) image[at] = char(at / 256 + at);
        image.replace(0x400, 5, "\0\0\3\0\xF1"s).replace(0x423, 2, "\x27\x0D");
        return image;
    }

    std::string commented_imd() {
        const std::string plain = bytes_of(mini_disk(), "imd");
        return "IMD 1.17: 05/06/2007 08:09:10\r\nMy only copy\r\n" +
               plain.substr(plain.find('\x1A'));
    }

    /// Track 1 is flux, and there are notes.
    std::string woz_with_flux() {
        std::string image = bytes_of(load("a.po", prodos_image()), "woz");
        fs::remove(scratch / "a.po");
        const std::string intervals(50'000, 32);
        image.replace(8, 4, 4, '\0').replace(88 + 3, 3, 3, '\xFF');
        image.replace(256 + 8, 8,
                      test::little_endian(image.size() / 512, 2) + "\x62\0"s +
                          test::little_endian(intervals.size(), 4));
        image += intervals + std::string(176, 0);
        image.replace(252, 4, test::little_endian(image.size() - 256, 4));
        return image + "FLUX\xA0\0\0\0\xFF\xFF\xFF\1\1\1"s + std::string(154, '\xFF') +
               "META\x0B\0\0\0title\tMine\n"s;
    }
};

TEST_CASE_METHOD(Own, "an unwritten disk leaves its file byte for byte") {
    const std::string edsk = test::small_edsk();
    for (const auto& [name, image] : std::vector<std::pair<std::string, std::string>>{
             {"prodos.dsk", prodos_image()},
             {"extended.dsk", edsk},
             {"teledisk.dsk", test::small_td0()},
             {"nibbles.dsk", std::string(232'960, '\xFF')},
             {"short.img", "a few bytes"},
             {"a.imd", commented_imd()},
             {"a.woz", woz_with_flux()},
             {"a.hfe", bytes_of(mini_disk(1), "hfe") + "more"},
             {"a.scp", bytes_of(mini_disk(1), "scp") + "more"}}) {
        CAPTURE(name);
        const Disk disk = load(name, image);
        CHECK(disk.track(0, 0).revolution > 0ns);
        CHECK((save_over(disk, name) == image));
        CHECK(warnings.empty());
        CHECK_FALSE(fs::exists(scratch / (name + ".old")));
    }
}

TEST_CASE_METHOD(Own, "a written sector image changes only that sector's bytes") {
    const std::string scrambled = data_of(random_disk(ibm3740, ibm3740, 2));
    const auto [format, image, offset] = GENERATE_COPY(table<std::string, std::string, int>({
        {"", prodos_image(), 3 * 4096},
        {"po", std::string(143'360, 'x'), 3 * 4096},
        {"ibm3740", scrambled, 6 * 3328},
        {"gemini-qd-sides", scrambled + scrambled.substr(0, 306'688), 3 * 5120},
        {"ibm.mfm,cyls=4,heads=1,secs=5,bps=1024,interleave=2", scrambled.substr(0, 20'480),
         15'360},
    }));
    Disk disk = load("a.dsk", image, format);
    change_first_sector(disk, 3);
    std::string expected = image;
    expected[offset] ^= '\xFF';
    CHECK((save_over(disk, "a.dsk") == expected));
    CHECK(files() == 1);
    CHECK(warnings.size() == !format.empty());
    if (!format.empty()) CHECK_THAT(joined(warnings), Contains("load it with ,format=" + format));
}

TEST_CASE_METHOD(Own, "a Percom image keeps the bytes past a record's count") {
    std::string image(93'800, 0);
    image.replace(0, 268, 268, '\x05').replace(2680, 268, 268, '\x05');
    Disk disk = load("a.dsk", image);
    change_first_sector(disk, 1);
    const std::string saved = save_over(disk, "a.dsk");
    CHECK((saved.substr(0, 2680) == image.substr(0, 2680)));
    CHECK(saved[2680 + 12] == '\xFA');
    CHECK(files() == 1);
}

TEST_CASE_METHOD(Own, "a written IMD keeps its header and its other tracks, and can grow") {
    const std::string image = commented_imd();
    Disk disk = load("a.imd", image);
    change_first_sector(disk, 1);
    const std::string saved = save_over(disk, "a.imd");
    REQUIRE(saved.size() == image.size());
    CHECK(std::inner_product(saved.begin(), saved.end(), image.begin(), 0, std::plus{},
                             std::not_equal_to{}) == 1);

    disk = load_disk({scratch / "a.imd"}, warnings);
    write_track(disk, 3, 0, random_track(mini_mfm, 3));
    CHECK(save_over(disk, "a.imd").starts_with(saved));
    check_same(load_disk({scratch / "a.imd"}, warnings), disk);
    CHECK(warnings.empty());
    CHECK(files() == 1);
    CHECK_THAT(save(disk, "b.imd"), Contains("\r\nMy only copy\r\n\x1A"));
    save(disk, "b.hfe");
    CHECK_THAT(joined(warnings), Contains("b.hfe: the image's notes left out"));
}

TEST_CASE_METHOD(Own, "a written DSK stays extended or standard, and LibDsk reads it") {
    const std::string flavour = GENERATE("edsk", "dsk");
    const Disk pc = mini_disk(40);
    scratch.write("pc.img", data_of(pc));
    const auto libdsk = [&](const std::string& from, const std::string& to, const char* in,
                            const char* out) {
        REQUIRE(test::run_program({"dsktrans", "-itype", from, "-otype", to, "-format", "ibm360",
                                   scratch / in, scratch / out})
                    .status == 0);
        return contents(scratch / out);
    };
    const std::string image = libdsk("raw", flavour, "pc.img", "a.dsk");
    Disk disk = load_disk({scratch / "a.dsk"}, warnings);
    change_first_sector(disk, 39, 1);
    const std::string saved = save_over(disk, "a.dsk");
    const std::size_t untouched = image.size() - 256 - 9 * 512;
    CHECK((saved.substr(0, untouched) == image.substr(0, untouched)));
    CHECK(warnings.empty());
    CHECK((libdsk(flavour, "raw", "a.dsk", "back.img") == data_of(disk)));
}

TEST_CASE_METHOD(Own, "a written WOZ keeps its notes, its flux and its other tracks") {
    const std::string image = woz_with_flux();
    const Disk before = load("a.woz", image);
    Disk disk = before;
    change_first_sector(disk, 3);
    const std::string saved = save_over(disk, "a.woz");
    CHECK(warnings.empty());
    CHECK_THAT(saved, Contains(std::string(50'000, 32)) && Catch::EndsWith("title\tMine\n"));

    disk = load_disk({scratch / "a.woz"}, warnings);
    CHECK(disk.sectors(3, 0).sectors[0].data[0] ==
          (before.sectors(3, 0).sectors[0].data[0] ^ 0xFF));
    for (const int cylinder : {0, 1, 2, 4, 34})
        CHECK((disk.track(cylinder, 0).transitions == before.track(cylinder, 0).transitions));

    const SectorTrack sectors = before.sectors(2, 0);
    write_track(disk, 1, 0, sectors);
    CHECK_THAT(save_over(disk, "a.woz"), Contains("FLUX\xA0\0\0\0\xFF\xFF\xFF\1\1\1"s));
    CHECK(load_disk({scratch / "a.woz"}, warnings).sectors(1, 0) == sectors);
    CHECK(files() == 1);
}

TEST_CASE_METHOD(Own, "a written HFE or SCP keeps its header and its other tracks") {
    const std::string format = GENERATE("hfe", "scp");
    const std::string name = "a." + format;
    std::string image = bytes_of(mini_disk(), format);
    const std::size_t kind_of_disk = format == "hfe" ? 16 : 4;
    image[kind_of_disk] = 3;
    const Disk before = load(name, image);
    Disk disk = before;
    change_first_sector(disk, 1, 1);
    write_track(disk, 3, 0, random_track(mini_mfm, 3));
    CHECK(save_over(disk, name)[kind_of_disk] == 3);

    const Disk after = load_disk({scratch / name}, warnings);
    check_same(after, disk);
    for (const int cylinder : {0, 1, 2})
        CHECK((after.track(cylinder, 0).transitions == before.track(cylinder, 0).transitions));
    CHECK(warnings.empty());
    CHECK(files() == 1);
}

TEST_CASE_METHOD(Own, "a written SCP keeps the notes in its footer") {
    std::string image = bytes_of(mini_disk(1), "scp");
    const std::size_t note = image.size();
    image += "\4\0mine\0"s + std::string(20, 0) + test::little_endian(note, 4) +
             std::string(20, 0) + "FPCS";
    image[8] |= 0x20;
    Disk disk = load("a.scp", image);
    write_track(disk, 1, 0, random_track(mini_mfm, 1));
    const std::string saved = save_over(disk, "a.scp");
    const Bytes offset(saved.end() - 28, saved.end());
    CHECK(saved.substr(ByteReader(offset, "").number(4), 6) == "\4\0mine"s);
}

TEST_CASE_METHOD(Own, "a gzipped image stays gzipped") {
    const std::string image = commented_imd();
    Disk disk = load("a.imd.gz", test::run_program({"gzip"}, image).out);
    change_first_sector(disk, 0);
    const std::string saved = test::run_program({"gunzip"}, save_over(disk, "a.imd.gz")).out;
    CHECK(saved.starts_with("IMD 1.17"));
    check_same(load("b.imd", saved), disk);
}

TEST_CASE_METHOD(Own, "what cannot be updated is kept, and an earlier old file is left alone") {
    scratch.write("a.dsk.old", "earlier");
    std::string image;
    std::string name = "a.dsk";
    const auto loaded = [&](const std::string& bytes) { return load("a.dsk", image = bytes); };
    Disk disk = mini_disk();
    SECTION("a format that is not written") {
        disk = loaded(test::small_td0());
        change_first_sector(disk, 0);
    }
    SECTION("a deleted mark in a raw image") {
        disk = loaded(std::string(256'256, 'x'));
        write_track(disk, 5, 0, with_flaws(disk.sectors(5, 0)));
    }
    SECTION("another density") {
        disk = loaded(std::string(256'256, 'x'));
        for (int cylinder = 0; cylinder < 77; ++cylinder)
            disk.format_track(cylinder, 0, random_track(micromation, cylinder));
    }
    SECTION("another format, by name") {
        disk = loaded(prodos_image());
        name = "a.dsk,format=do";
    }
    SECTION("the other turns of a capture") {
        Track turns = recorded_turn(encode_track(random_track(mini_mfm), revolution_300_rpm));
        turns.rotation.turns.push_back(turns.flux.revolution = 401ms);
        disk.set_track(0, 0, turns);
        disk = loaded(bytes_of(disk, "scp"));
        change_first_sector(disk, 0);
    }
    SECTION("a file that has changed since it was read") {
        disk = loaded(std::string(256'256, 'x'));
        change_first_sector(disk, 0);
        scratch.write("a.dsk", image = std::string(256'256, 'y'));
    }
    CHECK((save_over(disk, name) != image));
    CHECK_THAT(joined(warnings), Contains("is kept as " + (scratch / "a.dsk.old2").string()));
    CHECK((contents(scratch / "a.dsk.old2") == image));
    CHECK(contents(scratch / "a.dsk.old") == "earlier");
}

TEST_CASE_METHOD(Own, "another file is kept only if it holds more than what replaces it") {
    const Disk full = random_disk(ibm3740, ibm3740);
    const Disk empty = new_disk({"a.img"}, "ibm3740");
    save(empty, "a.img");
    save_over(full, "a.img");
    CHECK(files() == 1);
    save_over(empty, "a.img");
    CHECK((contents(scratch / "a.img.old") == data_of(full)));
    CHECK_THAT(joined(warnings), Contains("a.img.old"));

    scratch.write("b.imd", commented_imd());
    save_over(full, "b.imd");
    CHECK((contents(scratch / "b.imd.old") == commented_imd()));
}

} // namespace
} // namespace wirewrap::media
