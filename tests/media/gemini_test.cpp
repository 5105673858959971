// Gemini's two 5.25-inch formats, as raw images and as IMD.
#include "media/disk_file.hpp"

#include "tests/environment.hpp"
#include "tests/media/samples.hpp"

namespace wirewrap::media {
namespace {

using Catch::Contains;

constexpr std::size_t dd_size = 358'400, sd_size = 161'280;

struct Image {
    explicit Image(std::size_t size) : bytes(size, '\0') {
        Random random(size, "image");
        for (char& byte : bytes) byte = static_cast<char>(random.bits());
    }

    Disk load(const std::string& usual_layout = "") {
        return load_disk({.file = scratch.write("in.img", bytes), .usual_layout = usual_layout},
                         warnings);
    }

    std::string save(const Disk& disk, const std::string& name) {
        save_disk(disk, {scratch / name}, warnings);
        return test::contents(scratch / name);
    }

    std::string bytes;
    test::Scratch scratch;
    Warnings warnings;
};

TEST_CASE("gemini-dd goes by cylinder from sector 0, and gemini-sd by side from sector 1") {
    Image dd(dd_size);
    const SectorTrack mfm = dd.load().sectors(2, 1);
    CHECK(mfm.encoding == Encoding::ibm_mfm);
    CHECK(mfm.sectors.front().number == 0);
    CHECK((data_of(mfm) == dd.bytes.substr(std::size_t{5} * 5120, 5120)));

    Image sd(sd_size);
    const SectorTrack fm = sd.load().sectors(2, 1);
    CHECK(fm.encoding == Encoding::ibm_fm);
    CHECK(fm.sectors.front().number == 1);
    CHECK((data_of(fm) == sd.bytes.substr(std::size_t{37} * 2304, 2304)));
}

TEST_CASE("a Gemini track has the gaps that Gemini's FORMAT writes") {
    // From the index to the first ID's mark, and from one to the next.
    const auto [size, cell, mark, first, pitch] =
        GENERATE(table<std::size_t, Time, std::uint16_t, std::size_t, std::size_t>(
            {{dd_size, 2us, 0x4489, 32 + 12, 604}, {sd_size, 4us, 0xF57E, 16 + 6, 172}}));
    Disk disk = Image(size).load();
    std::vector<std::uint16_t> words(6251);
    for (const Time time : disk.track(0, 0).transitions)
        words[time / cell / 16] |= 0x8000 >> time / cell % 16;
    CHECK(std::ranges::find(words, mark) - words.begin() == std::ptrdiff_t(first));
    CHECK(words[first + 9 * pitch - 1] != mark);
    CHECK(words[first + 9 * pitch] == mark);
}

TEST_CASE("a Gemini image comes back whole from IMD and from flux") {
    Image image(GENERATE(dd_size, sd_size));
    image.save(image.load(), "a.imd");
    Disk disk = load_disk({image.scratch / "a.imd"}, image.warnings);
    CHECK(disk.revolution() == revolution_300_rpm);
    keep_only_flux(disk);
    CHECK((image.save(disk, "b.img") == image.bytes));
    CHECK(image.warnings.empty());
}

TEST_CASE("an image that stops early takes the machine's usual layout") {
    Image image(20'000);
    const Disk disk = image.load("gemini-dd");
    CHECK_THAT(joined(image.warnings), Contains("stops after 20000 of 358400 bytes"));
    CHECK((image.save(disk, "a.img") == image.bytes + std::string(dd_size - 20'000, '\xE5')));
    CHECK(Image(sd_size).load("gemini-dd").sectors(0, 0).sectors.size() == 18);
    CHECK_THROWS_WITH(Image(dd_size + 1).load("gemini-dd"), Contains("which has 358400"));
}

TEST_CASE("a 5.25-inch disk with one track, or none, is saved in a Gemini layout") {
    Image image(sd_size);
    Disk disk = Disk::blank(35, 1, revolution_300_rpm);
    CHECK(image.save(disk, "a.img").size() == dd_size);
    disk.format_track(0, 0, image.load().sectors(0, 0));
    CHECK(image.save(disk, "a.img").size() == sd_size);
}

TEST_CASE("LibDsk reads our IMD of a Gemini disk as the same image") {
    const auto shared = test::shared_folder();
    if (!shared) return;
    const auto [size, format, type] = GENERATE(table<std::size_t, std::string, std::string>(
        {{dd_size, "gemini-dd", "raw"}, {sd_size, "gemini-sd", "rawoo"}}));
    Image image(size);
    image.save(image.load(), "a.imd");
    image.scratch.write(".libdskrc", test::contents(*shared / "boards/gm809.libdskrc"));
    const auto run = test::run_program({"env", "HOME=" + (image.scratch / "").string(), "dsktrans",
                                        "-itype", "imd", "-otype", type, "-format", format,
                                        image.scratch / "a.imd", image.scratch / "b.img"});
    INFO(run.err);
    REQUIRE(run.status == 0);
    CHECK((test::contents(image.scratch / "b.img") == image.bytes));
}

} // namespace
} // namespace wirewrap::media
