// Our files as other people's programs take them.
#include "media/codecs/gcr_codec.hpp"
#include "media/formats/byte_reader.hpp"
#include "tests/media/files.hpp"

namespace wirewrap::media {
namespace {

using namespace std::string_literals;
using Catch::Contains;
using Times = std::vector<Time>;

struct Tools : Files {
    std::string output_of(std::vector<std::string> words, const std::string& file) {
        words.insert(words.end(), {scratch / file, scratch / "out"});
        const test::Finished result = test::run_program(words);
        INFO(result.err);
        REQUIRE(result.status == 0);
        return test::contents(scratch / "out");
    }

    /// Ten whole records on one track.
    Disk percom_disk() {
        Disk disk = Disk::blank(1, 1, revolution_300_rpm, 10);
        std::string records(2680, 'p');
        for (std::size_t count = 4; count < records.size(); count += 268) records[count] = 0;
        SectorTrack track = load("a.dsk", records, "percom").sectors(0, 0);
        for (Sector& sector : track.sectors) {
            sector.bad_crc = false;
            sector.percom.bad_check = 0;
        }
        disk.format_track(0, 0, track);
        return disk;
    }
};

std::size_t number_at(const std::string& file, std::size_t offset) {
    const Bytes field(&file[offset], &file[offset + 4]);
    return ByteReader(field, "").number(4);
}

/// Those of an SCP's first track.
Times revolutions_of(const std::string& scp) {
    Times lengths;
    for (int i = 0; i < scp[5]; ++i)
        lengths.emplace_back(25ns * number_at(scp, number_at(scp, 16) + 4 + 12 * i));
    return lengths;
}

TEST_CASE_METHOD(Tools, "floptool reads our HFE, IMD and EDSK of a 720K disk") {
    Disk disk = Disk::blank(80, 2, revolution_300_rpm);
    for (int track = 0; track < 160; ++track)
        disk.format_track(track / 2, track % 2,
                          random_track({Encoding::ibm_mfm, 250'000, 9, 2}, track / 2, track % 2));
    for (const auto& [name, format] :
         {std::pair("a.hfe", "hfe"), {"a.imd", "imd"}, {"a.edsk", "dsk"}}) {
        CAPTURE(name);
        save(disk, name);
        CHECK((output_of({"floptool", "flopconvert", format, "pc"}, name) == data_of(disk)));
    }
}

TEST_CASE_METHOD(Tools, "floptool reads our HFE of an FM disk") {
    const Disk disk = load("a.img", data_of(random_disk(ibm3740, ibm3740)).substr(0, 204'800),
                           "ibm.fm,cyls=80,heads=1,secs=10,bps=256,id=0");
    save(disk, "a.hfe");
    CHECK((output_of({"floptool", "flopconvert", "hfe", "ssd"}, "a.hfe") == data_of(disk)));
}

TEST_CASE_METHOD(Tools,
                 "LibDsk and we agree on the raw layouts that it knows, through IMD and EDSK") {
    const auto [ours, theirs] = GENERATE(table<std::string, std::string>(
        {{"ibm.160", "ibm160"},
         {"ibm.180", "pcw180"},
         {"pc-360k", "ibm360"},
         {"ibm.720", "pcw720"},
         {"ibm.800", "pcw800"},
         {"ibm.1200", "pcw1200"},
         {"ibm.1440", "pcw1440"},
         {"ibm.fm,cyls=40,heads=1,secs=10,bps=256,id=0", "bbc100"},
         {"ibm.mfm,cyls=40,heads=1,secs=9,bps=512,id=193", "cpcdata"}}));
    CAPTURE(ours);
    std::string image = save(new_disk({"a.img"}, ours), "a.img", ours);
    Random random(1, "image");
    for (char& byte : image) byte = char(random.bits());
    const Disk disk = load("a.img", image, ours);
    for (const std::string format : {"imd", "edsk"}) {
        save(disk, "a." + format);
        CHECK((output_of({"dsktrans", "-itype", format, "-otype", "raw", "-format", theirs},
                         "a." + format) == image));
    }
}

TEST_CASE_METHOD(Tools, "an HFE's header has its encodings, as HxC gives them") {
    // The encoding, the rate, and what it says of cylinder 0.
    const auto header_of = [&](const Disk& disk) {
        const std::string file = save(disk, "a.hfe");
        return file.substr(11, 3) + file.substr(22, 4);
    };
    CHECK(header_of(random_disk(ibm3740, ibm3740, 1, 1)) == "\2\xF4\1\xFF\xFF\xFF\xFF");
    CHECK(header_of(random_disk(ibm3740, system34, 2, 4)) == "\0\xF4\1\0\2\0\2"s);
    CHECK(header_of(percom_disk()) == "\2\xFA\0\xFF\xFF\xFF\xFF"s);
    CHECK(header_of(Disk::blank(1, 1, revolution_300_rpm)) == "\0\xFA\0\xFF\xFF\xFF\xFF"s);
}

TEST_CASE_METHOD(Tools, "revision 1 of HFE reads as revision 0 does") {
    const Disk disk = random_disk(ibm3740, ibm3740, 1, 1);
    std::string image = save(disk, "a.hfe");
    image[8] = 1;
    check_same(load("a.hfe", image), disk);
    image[8] = 2;
    CHECK_THROWS_WITH(load("a.hfe", image), Contains("2 is not a valid revision"));
}

TEST_CASE_METHOD(Tools, "an HFE keeps a sector that lies across the index") {
    SectorTrack track = random_track({Encoding::apple_gcr, gcr::data_rate, 16, 1});
    for (const double stretch : {0.9901, 0.9953, 1.0002, 1.0077}) {
        Disk disk = Disk::blank(1, 1, revolution_300_rpm);
        const FluxTrack flux = encode_track(track, scaled(revolution_300_rpm, stretch));
        disk.set_track(0, 0, recorded_turn(turned(flux, 0.3)));
        CHECK(in_order(load("a.hfe", save(disk, "a.hfe")).sectors(0, 0)) == track);
    }
}

TEST_CASE_METHOD(Tools, "a hard-sectored SCP has whole turns, and ends a write between records") {
    const Disk disk = percom_disk();
    const std::string scp = save(disk, "a.scp");
    CHECK(revolutions_of(scp) == Times{200ms, 200ms});
    REQUIRE(scp.substr(0x2B8, 4) == "WRSP");
    const Time splice = 25ns * number_at(scp, 0x2C4);

    FluxTrack turn = turned(disk.track(0, 0), -0.05);
    overwrite(turn, splice - 400us, 800us, {});
    CHECK(in_order(decode_track(turn)) == disk.sectors(0, 0));
}

TEST_CASE_METHOD(Tools, "a Percom capture that has only whole turns gets its holes back") {
    const Disk disk = percom_disk();
    // Greaseweazle's begin at the first sector hole, as ours do.
    std::string from_hole = save(disk, "a.scp");
    from_hole.replace(12, 4, 4, '\0').replace(from_hole.rfind("HOLE"), 4, "none");
    Disk soft = Disk::blank(1, 1, revolution_300_rpm);
    soft.set_track(0, 0, recorded_turn(disk.track(0, 0)));
    for (const std::string& image : {from_hole, save(soft, "b.scp")}) {
        const Track turn = one_turn_of(load("c.scp", image).at({0}), 0);
        CHECK(turn.rotation.sector_holes == disk.rotation({0}).sector_holes);
        CHECK(abs(turn.flux.transitions[5000] - disk.track(0, 0).transitions[5000]) < 100ns);
    }
}

TEST_CASE_METHOD(Tools, "scp-holes has two turns of holes, from the first after the index") {
    Times turn(9, 20ms);
    turn.insert(turn.end(), {10ms, 10ms});
    Times expected = turn;
    expected.insert(expected.end(), turn.begin(), turn.end());
    const Disk disk = percom_disk();
    CHECK(revolutions_of(save(disk, "a.scp", "scp-holes")) == expected);
    CHECK_THAT(joined(warnings), Contains("do not give it to gw write"));
}

TEST_CASE_METHOD(Tools, "either kind of hard-sectored SCP stays so when it is written to") {
    const std::string image = save(percom_disk(), "a.scp", GENERATE("scp", "scp-holes"));
    Disk disk = load("a.scp", image);
    CHECK(disk.rotation({0}).sector_holes == percom_disk().rotation({0}).sector_holes);
    SectorTrack track = disk.sectors(0, 0);
    track.sectors.pop_back();
    disk.format_track(0, 0, track);
    save_disk(disk, {scratch / "a.scp"}, warnings);
    CHECK(revolutions_of(test::contents(scratch / "a.scp")) == revolutions_of(image));
    check_same(load_disk({scratch / "a.scp"}, warnings), disk);
    CHECK_FALSE(std::filesystem::exists(scratch / "a.scp.old"));
}

} // namespace
} // namespace wirewrap::media
