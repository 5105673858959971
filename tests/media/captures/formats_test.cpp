// Flux and archive formats, in and out.
#include "media/formats/disk_size.hpp"
#include "media/formats/lzhuf.hpp"
#include "tests/media/captures/made_by_hand.hpp"
#include "tests/media/files.hpp"

namespace wirewrap::media {
namespace {

using Catch::Contains;
using Times = std::vector<Time>;
constexpr Shape mini_fm{Encoding::ibm_fm, 125'000, 10, 1};
constexpr Shape mini_mfm{Encoding::ibm_mfm, 250'000, 9, 2};

Times flux_of(const SectorTrack& track, int turns = 1, Time start = 0ns) {
    const FluxTrack one = encode_track(track, revolution_300_rpm);
    Times flux;
    for (int turn = 0; turn < turns; ++turn)
        for (const Time time : one.transitions) flux.push_back(start + turn * 200ms + time);
    return flux;
}

void check_near(const Times& actual, const Times& expected, Time tolerance) {
    REQUIRE(actual.size() == expected.size());
    CHECK(std::ranges::equal(actual, expected,
                             [&](Time a, Time b) { return std::chrono::abs(a - b) <= tolerance; }));
}

TEST_CASE_METHOD(Files, "random flawed disks pass through each pair of formats unchanged") {
    const std::vector<std::string> names{"a.imd", "a.scp", "a.hfe"};
    const std::vector<std::vector<Shape>> families{{ibm3740, micromation, system34},
                                                   {mini_fm, mini_mfm}};
    Random random(7, "pairs");
    for (const auto& shapes : families)
        for (const std::string& first : names)
            for (const std::string& second : names) {
                CAPTURE(first, second);
                Disk disk = Disk::blank(2, 1, usual_revolution(random_track(shapes[0])));
                for (int cylinder = 0; cylinder < 2; ++cylinder) {
                    const Shape& shape = shapes[random.bits() % shapes.size()];
                    SectorTrack track = with_flaws(random_track(shape, cylinder));
                    auto& sectors = track.sectors;
                    std::rotate(sectors.begin(), sectors.begin() + random.bits() % 8,
                                sectors.end());
                    sectors.erase(sectors.begin() + random.bits() % 8);
                    disk.format_track(cylinder, 0, track);
                }
                const Disk result = load(second, save(load(first, save(disk, first)), second));
                check_same(result, disk);
                CHECK(result.revolution() == disk.revolution());
            }
    CHECK_THAT(joined(warnings), !Contains("no longer read") && !Contains("left out"));
}

TEST_CASE_METHOD(Files, "Apple and Percom sectors survive SCP and HFE") {
    Disk apple = Disk::blank(1, 1, revolution_300_rpm);
    apple.format_track(0, 0, load("a.do", "apple").sectors(0, 0));
    Disk percom = Disk::blank(1, 1, revolution_300_rpm, 10);
    percom.format_track(0, 0, load("a.dsk", std::string(2680, 'p'), "percom").sectors(0, 0));
    for (const Disk& disk : {apple, percom})
        for (const char* name : {"a.scp", "a.hfe"}) {
            CAPTURE(name, disk.sector_holes());
            const Disk loaded = load(name, save(disk, name));
            CHECK(in_order(loaded.sectors(0, 0)) == disk.sectors(0, 0));
            CHECK(loaded.sector_holes() == disk.sector_holes());
        }
}

TEST_CASE_METHOD(Files, "a KryoFlux stream keeps every turn and transition, and so does its SCP") {
    Times flux = flux_of(random_track(mini_mfm), 3);
    std::erase_if(flux, [](Time time) { return time > 300ms && time < 311ms; });
    const std::string stream = test::kryoflux_of(flux, {50ms, 249ms, 451ms});
    std::erase_if(flux, [](Time time) { return time < 50ms || time >= 451ms; });
    for (Time& time : flux) time -= 50ms;

    const Disk zipped =
        load("a.zip", test::zip_of({{"d/t03.1.raw", stream}, {"d/._t03.1.raw", ""}}));
    for (const Disk& disk : {zipped, load("t03.1.raw", stream), load_disk({scratch / ""}, warnings),
                             load("a.scp", save(zipped, "a.scp"))}) {
        const Track& track = disk.at(Place::of(3, 1));
        CHECK(track.rotation.turns == Times{199ms, 401ms});
        check_near(track.flux.transitions, flux, 0ns);
        CHECK(disk.is_blank(2, 1));
    }
    CHECK(warnings.empty());
    CHECK_THROWS_WITH(load("x.raw", stream.substr(0, 9000)), Contains("cut short"));
    CHECK_THROWS_WITH(load("x.raw", std::string(stream).erase(9000, 5)), Contains("were lost"));
    const std::string scp = save(zipped, "a.scp");
    CHECK_THROWS_WITH(load("a.scp", scp.substr(0, scp.size() - 1)), Contains("cut short"));
}

TEST_CASE_METHOD(Files, "a folder's stream that is cut short is found before any other is read") {
    const std::string stream = test::kryoflux_of(flux_of(random_track(mini_mfm)), {1ms, 199ms});
    scratch.write("t00.0.raw", std::string(stream).erase(9000, 5));
    scratch.write("t01.0.raw", stream.substr(0, 9000));
    CHECK_THROWS_WITH(load_disk({scratch / ""}, warnings),
                      Contains("t01.0.raw") && Contains("cut short"));
    scratch.write("t00.0.raw", stream);
    scratch.write("t01.0.raw", stream + "padding");
    CHECK_FALSE(load_disk({scratch / ""}, warnings).is_blank(1, 0));
}

TEST_CASE_METHOD(Files, "a capture with 11 holes a turn is one turn of 10 sectors") {
    Times holes;
    for (int hole = 0; hole < 10; ++hole) holes.push_back(10ms + hole * 20ms);
    holes[4] += 130us;
    // From one sector hole round to the same, so that the index passes only once.
    Times pulses(holes.begin() + 3, holes.end());
    pulses.emplace_back(200ms);
    for (int hole = 0; hole <= 3; ++hole) pulses.push_back(200ms + holes[hole]);
    const Disk disk = load("a.raw", test::kryoflux_of(flux_of(random_track(mini_fm), 2), pulses));
    for (const Disk& copy :
         {disk, load("a.scp", save(disk, "a.scp")), load("a.hfe", save(disk, "a.hfe"))}) {
        CHECK(copy.sector_holes() == 10);
        check_near(copy.rotation({0}).turns, {200ms}, 4us);
        check_near(copy.rotation({0}).sector_holes, holes, 4us);
        CHECK(copy.sectors(0, 0) == random_track(mini_fm));
    }
}

TEST_CASE_METHOD(Files, "a recording's data channel, polarity and index are found") {
    const SectorTrack track = random_track(mini_fm);
    const Times flux = flux_of(track, 1, 5ms);
    const Disk loop = load("a.vcd", test::vcd_of(flux, {}, 210ms));
    CHECK_FALSE(loop.rotation({0}).indexed);
    check_near(loop.track(33, 1).transitions, flux, 0ns);

    const auto file = scratch.write("b.vcd", test::vcd_of(flux, {5ms, 205ms}, 210ms)).string();
    CHECK(load_disk({file}, warnings).rotation({0}).turns == Times{200ms});
    const Disk late = load_disk(parse_disk_spec(file + ",channel=B:rising"), warnings);
    CHECK(late.track(0, 0).transitions[0] == flux[0] - 5ms + 200ns);
    CHECK(warnings.empty());
    CHECK_THROWS_WITH(load_disk(parse_disk_spec(file + ",channel=data"), warnings),
                      Contains("b.vcd: no channel 'data'"));
}

TEST_CASE_METHOD(Files, "TD0 and EDSK keep order and flaws") {
    for (const std::string& image : {test::small_td0(), test::small_edsk()}) {
        Disk disk = load("a.dsk", image);
        keep_only_flux(disk);
        CHECK(Catch::Detail::stringify(disk.sectors(0, 0)) ==
              "IBM FM at 250000: 4 2(deleted) 3(bad) 1(missing)");
        CHECK(data_of(disk).substr(126, 4) == "abab");
        CHECK_THROWS_WITH(load("a.dsk", image.substr(0, image.size() - 9)), Contains("file stops"));
    }
    CHECK(warnings.empty());
}

TEST_CASE("Teledisk's compression rebuilds its code as Greaseweazle's decoder does") {
    // Any bits are valid input, and these make enough symbols for a rebuild.
    Bytes packed;
    for (std::uint32_t state = 1; packed.size() < 100'000;) {
        state = state * 1'664'525 + 1'013'904'223;
        packed.push_back(packed.size() < 200 ? 0x55 ^ packed.size() : state >> 24);
    }
    Bytes out;
    CHECK(expand_lzhuf(packed, out, 400'000));
    CHECK(crc32(out) == 0x95B58EA4);
    CHECK_FALSE(expand_lzhuf(packed, out, 400'000));
}

TEST_CASE_METHOD(Files, "a track with two encodings says which sectors a sector image loses") {
    SectorTrack mfm = random_track(mini_mfm);
    mfm.sectors.resize(7);
    SectorTrack fm = random_track(mini_fm);
    fm.sectors.resize(1);
    fm.sectors[0].number = 0;
    Disk disk = Disk::blank(1, 1, revolution_300_rpm);
    disk.format_track(0, 0, mfm);
    overwrite(disk.track_for_writing(0, 0), 165ms, 30ms, flux_of(fm));
    CHECK(load("a.imd", save(disk, "a.imd")).sectors(0, 0) == mfm);
    CHECK_THAT(joined(warnings), Contains("second encoding left out: track 0 sector 0\n"));
    CHECK(load("a.hfe", save(disk, "a.hfe")).sectors(0, 0).other_encoding == fm.sectors);
}

TEST_CASE_METHOD(Files, "a flat image of an unknown layout keeps each sector at its offset") {
    Disk disk = random_disk(ibm3740, system34, 1, 8);
    std::string expected = data_of(disk);
    SectorTrack track = disk.sectors(3, 0);
    track.sectors.erase(track.sectors.begin());
    disk.format_track(3, 0, track);
    expected.replace(2 * 3328 + 8192, 1024, 1024, '\xE5');
    CHECK((save(disk, "a.img") == expected));
    CHECK_THAT(joined(warnings), Contains("filled with E5: track 3 sector 1\n"));
}

TEST_CASE_METHOD(Files, "a disk of the wrong size for its drive is named") {
    const Disk eight = load("a.img", "x");
    const Disk five = load("a.img", "x", "gemini-dd");
    CHECK(misfit(eight, revolution_360_rpm).empty());
    CHECK(misfit(five, revolution_300_rpm).empty());
    CHECK(misfit(Disk::blank(1, 1, revolution_360_rpm), revolution_300_rpm).empty());
    CHECK_THAT(misfit(eight, revolution_300_rpm), Contains("is an 8-inch disk"));
    CHECK_THAT(misfit(five, revolution_360_rpm), Contains("is a 5.25-inch disk"));
}

TEST_CASE_METHOD(Files, "the machine comes before a size, and writable before a notch") {
    const auto file = scratch.write("a.dsk", std::string(143'360, 'x'));
    CHECK(load_disk({file}, warnings).cylinders() == 35);
    CHECK(load_disk({.file = file, .usual_layout = "raw"}, warnings).cylinders() == 77);

    Disk disk = Disk::blank(1, 1, revolution_300_rpm);
    disk.protect();
    CHECK(load("a.hfe", save(disk, "a.hfe")).write_protected());
    CHECK_FALSE(load_disk(parse_disk_spec((scratch / "a.hfe,writable").string()), warnings)
                    .write_protected());
}

} // namespace
} // namespace wirewrap::media
