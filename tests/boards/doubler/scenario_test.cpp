// The DOUBLER's own scenarios, on both ROMs and both kernels, and with each IC dead.
#include "tests/boards/doubler/doubler.hpp"

#include <set>
#include <sstream>

namespace wirewrap::test {
namespace {

void check_every_scenario(const Words& rom, const std::string& origin) {
    int count = 0;
    for (const auto& file :
         std::filesystem::directory_iterator(board_file("doubler", "scenarios"))) {
        if (origin == "original" && file.path().stem() == "base-address") continue;
        const Scratch scratch;
        const Reported result =
            doubler(Words{file.path().stem(), "--trace", scratch / "t.vcd"} + rom);
        CAPTURE(file.path().stem(), result.err);
        CHECK(result.status == 0);
        CHECK(result["roms.0.origin"] == origin);
        CHECK(result.findings().empty());
        CHECK(result["warnings"] == "null");
        CHECK(file_size(scratch / "t.vcd") > 500);
        CHECK(file_size(scratch / "t.vcd") < 20'000'000);
        ++count;
    }
    CHECK(count >= 4);
}

TEST_CASE("Every scenario passes on the stand-in, with no violation") {
    check_every_scenario({}, "stand-in");
}

TEST_CASE("Every scenario passes on the original ROM, with no violation") {
    if (const Words rom = original_rom(); !rom.empty()) check_every_scenario(rom, "original");
}

TEST_CASE("The boot does not depend on the power-on state or the disk's angle") {
    const std::string seed = GENERATE("2", "3", "4");
    CHECK(doubler({"boot-mfm", "--seed", seed, "--until", "pc=0100"}).status == 0);
}

const Words z80_at_4mhz{"--set", "cpu=z80"};
const Words z80_at_2mhz{"--set", "cpu=z80", "--set", "cpu.clock=2MHz"};
const Words wait_out{"--set", "WAIT=out"};

/// With this seed the boot sector comes round early.
const Words until_booted{"--seed", "7", "--until", "pc=0100", "--for", "650ms"};

void check_z80_boots(const Words& rom) {
    for (const Words& host : {z80_at_4mhz, z80_at_2mhz + wait_out}) {
        for (const std::string scenario : {"boot", "boot-mfm"}) {
            const Reported result = doubler(Words{scenario} + host + rom + until_booted);
            CAPTURE(scenario, host, result.err);
            CHECK(result.status == 0);
            CHECK(result.findings().empty());
        }
    }
}

TEST_CASE("The stand-in boots on a 4 MHz Z80 with WAIT in, and a 2 MHz Z80 with WAIT out") {
    check_z80_boots({});
}

TEST_CASE("The original ROM boots on a Z80, but not a fast MFM disk at 2 MHz with WAIT in") {
    const Words rom = original_rom();
    if (rom.empty()) return;
    check_z80_boots(rom);
    const Words fast_disk =
        Words{"boot-mfm", "--set", "drive.speed=+3%"} + z80_at_2mhz + rom + until_booted;
    CHECK(doubler(fast_disk + wait_out).status == 0);
    CHECK(doubler(fast_disk).status == 1);
}

TEST_CASE("At each other base address the board boots its own demo disk, and leaves F800 free") {
    const std::string base = GENERATE("D000", "E000", "F000");
    const Words moved{"--set", "base=" + base};
    const Reported booted = doubler(Words{"boot", "--disk", "at-" + base + "/demo-fm.img"} + moved +
                                    Words{"--seed", "7", "--until", "text=H", "--for", "150ms"});
    CAPTURE(base, booted.err);
    CHECK(booted.status == 0);
    CHECK(booted["roms.0.origin"] == "stand-in");

    const Scratch scratch;
    const auto program = scratch.write("read.bin", std::string("\x3A\x00\xF8\x76", 4));
    CHECK(doubler(moved + Words{"--load", program.string() + "@0100", "--start", "0100", "--until",
                                "halt"})["registers.a"] == "255");
}

TEST_CASE("A Z80's I/O cycle does not strobe the board, whatever is on the upper address lines") {
    const Scratch scratch;
    // LD A,FE; OUT (00),A; IN A,(00); HALT
    const auto program = scratch.write("io.toml", R"(start = "0100"
        [[step]]
        poke.0100 = "3E FE D3 00 DB 00 76"
        until = "halt"
        expect.registers.a = 0xFF
        expect.signal = [{ name = "WRCONT_n", rises = 0 }, { name = "RDSTAT_n", rises = 0 }])");
    CHECK(doubler(Words{program} + z80_at_4mhz).status == 0);
}

void check_kernels_agree(const Words& arguments) {
    const Scratch scratch;
    std::vector<Reported> results;
    for (const std::string kernel : {"fast", "reference"}) {
        results.push_back(
            doubler(arguments + Words{"--kernel", kernel, "--trace", scratch / (kernel + ".vcd"),
                                      "--log", scratch / (kernel + ".log")}));
        for (const char* key : {"wall_s", "cpu_s", "kernel"})
            REQUIRE(results.back().report.erase(key) == 1);
    }
    CHECK(results[0].report == results[1].report);
    CHECK(file_size(scratch / "fast.vcd") > 100'000);
    CHECK((contents(scratch / "fast.vcd") == contents(scratch / "reference.vcd")));
    CHECK((contents(scratch / "fast.log") == contents(scratch / "reference.log")));
}

TEST_CASE("Both kernels give the same trace of a boot") {
    check_kernels_agree(until_booted + Words{"boot-mfm", "--signals", "*", "--window",
                                             "pc=0003..+2ms", "--set", "drive.jitter=50ns"});
}

TEST_CASE("Both kernels give the same trace of a write, at any corner and with faults") {
    const Scratch scratch;
    // MFM; load the head; arm the gate; then mark, data and CRC for ever.
    const auto program = scratch.write("write.toml", R"(
        start = "0100"
        disk = "blank"
        [[step]]
        poke.0100 = "3E BB 32 00 FE 3A 05 FE 3E 10 32 01 FE 32 04 FE 3C 32 06 FE 32 07 FE C3 0D 01"
        wait = "6ms")");
    const Words variation = GENERATE(values<Words>(
        {{"--corner", "typ"},
         {"--set", "cpu=z80"},
         {"--corner", "max"},
         {"--corner", "min"},
         {"--corner", "random", "--seed", "7"},
         {"--fault", "PRESET0+PRESET1=short", "--fault", "10D.18=open", "--fault", "U16=dead"}}));
    check_kernels_agree(Words{program, "--window", "2ms..4ms"} + variation);
}

TEST_CASE("Either half of the mark comparator is enough to boot, but not neither") {
    // Time for a whole extra turn: the density test may end just after the boot sector has passed.
    const Words boot{"boot-mfm", "--seed", "7", "--until", "pc=0100", "--for", "450ms"};
    REQUIRE(doubler(boot).status == 0);
    CHECK(doubler(boot + Words{"--fault", "12B=dead"}).status == 0);
    CHECK(doubler(boot + Words{"--fault", "12C=dead"}).status == 0);
    CHECK(doubler(boot + Words{"--fault", "12B=dead", "--fault", "12C=dead"}).status == 1);
}

TEST_CASE("Some scenario fails with any other IC dead") {
    // Each limit is one that the sound board meets, so that a hang is cut short.
    const std::vector<Words> scenarios{{"off-speed", "--seed", "7", "--for", "130ms"},
                                       {"console", "--seed", "7", "--for", "170ms"},
                                       {"boot", "--seed", "7", "--for", "260ms"},
                                       {"format-track", "--for", "800ms"},
                                       {"head-unload"}};
    for (const Words& scenario : scenarios) REQUIRE(doubler(scenario).status == 0);

    std::istringstream listing(wirewrap({"list", "doubler"}).out);
    std::string line;
    while (std::getline(listing, line) && line != "Parts on the board") continue;
    int count = 0;
    while (std::getline(listing, line) && !line.empty()) {
        const std::string part = line.substr(2, line.find(' ', 2) - 2);
        if (part[0] == 'R' || part[0] == 'C' || part == "12B" || part == "12C") continue;
        CAPTURE(part);
        CHECK(std::any_of(scenarios.begin(), scenarios.end(), [&](const Words& scenario) {
            return doubler(scenario + Words{"--fault", part + "=dead"}).status == 1;
        }));
        ++count;
    }
    CHECK(count == 61);
}

} // namespace
} // namespace wirewrap::test
