// CP/M files, passed between cpmtools and the board in both formats.
#include "tests/boards/gm809/gm809.hpp"

namespace wirewrap::test {
namespace {

struct Format {
    std::string name;
    Density density;
    int image_size, sector_size, sectors, reserved_tracks, block_size;
    int far_block; ///< one that ends on side 1, near cylinder 0

    /// Moves part of the data area, which begins with the directory.
    void transfer(DriverCalls& calls, const std::string& routine, int offset, int bytes,
                  int address) const {
        for (int done = 0; done < bytes; done += sector_size) {
            const int sector = (offset + done) / sector_size;
            calls.transfer(routine, reserved_tracks + sector / sectors, sector % sectors,
                           address + done);
        }
    }
};

const std::vector<Format> formats{{"gemini-dd", Density::mfm, 358'400, 512, 20, 1, 2048, 2},
                                  {"gemini-sd", Density::fm, 161'280, 128, 18, 3, 1024, 72}};

class Cpmtools {
public:
    Cpmtools(const std::filesystem::path& shared, Format format) : format(std::move(format)) {
        scratch.write("diskdefs", contents(shared / "boards/gm809.diskdefs"));
        scratch.write("disk.img", std::string(this->format.image_size, '\xE5'));
        for (int line = 0; std::ssize(text) < this->format.block_size; ++line)
            text += fmt::format("Line {:09}\r\n", line * line);
    }

    void copy(const std::string& image, const std::string& from, const std::string& to) const {
        const Finished cpmcp =
            run_program({"env", "-C", scratch / "", "cpmcp", "-f", format.name, image, from, to});
        INFO(cpmcp.err);
        REQUIRE(cpmcp.status == 0);
    }

    std::string read_through_board(int offset, int bytes) const {
        DriverCalls calls(format.density);
        format.transfer(calls, "DISK_READ", offset, bytes, 0x2000);
        run_cleanly({calls.save(scratch), "--disk", scratch / "disk.img", "--dump",
                     fmt::format("2000-{:X}={}", 0x1FFF + bytes, (scratch / "read").string())});
        return contents(scratch / "read");
    }

    const Format format;
    const Scratch scratch;
    std::string text; ///< fills one block
};

TEST_CASE("a file that cpmtools wrote is read through the board") {
    const auto shared = shared_folder();
    if (!shared) return;
    const Cpmtools disk(*shared, GENERATE(from_range(formats)));
    disk.scratch.write("in.txt", disk.text);
    disk.copy("disk.img", "in.txt", "0:HOST.TXT");

    const std::string entry = disk.read_through_board(0, 32);
    REQUIRE(entry.substr(1, 11) == "HOST    TXT");
    CHECK(disk.read_through_board(entry[16] * disk.format.block_size, entry[15] * 128) ==
          disk.text);
}

TEST_CASE("a file written through the board is read by cpmtools") {
    const auto shared = shared_folder();
    if (!shared) return;
    const Cpmtools disk(*shared, GENERATE(from_range(formats)));
    const Format& format = disk.format;
    std::string directory(32, '\0');
    directory.replace(1, 11, "BOARD   TXT");
    directory[15] = static_cast<char>(format.block_size / 128);
    directory[16] = static_cast<char>(format.far_block);
    directory.resize(0x200, '\xE5');

    DriverCalls calls(format.density);
    format.transfer(calls, "DISK_WRITE", 0, 32, 0x2000);
    format.transfer(calls, "DISK_WRITE", format.far_block * format.block_size, format.block_size,
                    0x2200);
    run_cleanly({calls.save(disk.scratch), "--disk", disk.scratch / "disk.img", "--load",
                 disk.scratch.write("memory.bin", directory + disk.text).string() + "@2000",
                 "--save-disk", disk.scratch / "saved.img"});
    disk.copy("saved.img", "0:BOARD.TXT", "out.txt");
    CHECK(contents(disk.scratch / "out.txt") == disk.text);
}

} // namespace
} // namespace wirewrap::test
