// Booting, and the stand-in monitor as a user meets it: through the keyboard and the screen.
#include "tests/boards/gm809/gm809.hpp"

#include <algorithm>

namespace wirewrap::test {
namespace {

using Catch::Contains;

/// Skips the boot, and gives what the screen shows until `last` does.
std::string type_at_monitor(const std::string& keys, const std::string& last) {
    return run_cleanly(
        {"--start", "PROMPT", "--type", keys, "--until", "text=" + last, "--for", "1s"});
}

TEST_CASE("the GM809 passes the rule check") {
    const Finished check = wirewrap({"check", "gm809"});
    INFO(check.out << check.err);
    CHECK(check.status == 0);
}

TEST_CASE("the demo disk boots, with the motors' real start-up time") {
    const Finished boot = wirewrap({"run", "gm809", "boot", "--fail-on", "violation"});
    INFO(boot.err);
    CHECK(boot.status == 0);
    CHECK_THAT(boot.out, Catch::StartsWith("Stand-in for SIMON\r\nHello from the GM809\r\n> "));
}

TEST_CASE("it boots from track 3 of a 40-track drive that is 2% slow and jitters") {
    run_cleanly({"boot", "--set", "drive.type=TM100-2", "--set", "drive.track=3", "--set",
                 "drive.speed=-2%", "--set", "drive.jitter=200ns", "--set",
                 "drive.peak_shift=150ns"});
}

TEST_CASE("Appendix 4 gives 00, 24 and 20") {
    CHECK_THAT(run_cleanly({"hardware-check"}),
               Contains("No disk/Wrong format\r\n>>QE0\r\n00\r\n>>OE4 01\r\n>>OE0 0B\r\n"
                        ">>QE0\r\n24\r\n>>OE3 20\r\n>>OE4 01\r\n>>OE0 1F\r\n>>QE0\r\n20\r\n>>"));
}

TEST_CASE("a disk without the mark is not booted") {
    const Scratch scratch;
    const std::string disk = scratch.write("data.img", "GH" + std::string(358'398, '\x76'));
    CHECK_THAT(run_cleanly({"--disk", disk, "--until", "text=>>", "--for", "1s"}),
               Contains("No system on the disk"));
}

TEST_CASE("the boot sector's first 128 bytes, and no more, go to 0000") {
    const Scratch scratch;
    const std::string disk = scratch.write("halt.img", "GG" + std::string(358'398, '\x76'));
    const std::string before = scratch.write("before.bin", std::string(512, 'x'));
    run_cleanly({"--disk", disk, "--load", before + "@0", "--until", "halt", "--for", "1s",
                 "--dump", "0000-01FF=" + (scratch / "after.bin").string()});
    CHECK(contents(scratch / "after.bin") ==
          "GG" + std::string(126, '\x76') + std::string(384, 'x'));
}

TEST_CASE("with the side line stuck, the loader fills the screen with exclamation marks") {
    const std::string screen = run_cleanly({"--disk", board_file("gm809", "demo-dd.img"), "--fault",
                                            "U8.13=low", "--until", "halt", "--for", "2s"});
    CHECK(std::ranges::count(screen, '!') == 48 * 16);
}

TEST_CASE("the PORTS link moves the card to C0, where C7 repeats C3") {
    CHECK_THAT(run_cleanly({"--set", "PORTS=C0", "--start", "PROMPT", "--type",
                            R"(OC3 5A\rQC7\rQE3\r)", "--for", "80ms"}),
               Contains(">>QC7\r\n5A\r\n>>QE3\r\nFF\r\n"));
}

TEST_CASE("the monitor fills, copies, modifies, tabulates and executes") {
    // The program is LD A,5AH; JP P2HEX.
    const std::string keys = R"(f1000 100F 11\rM1002\r22 \r-33\r.C1002 100E 2\rT1000 2\r)"
                             R"(M2000\r3E 5A C3 09 F0 .E2000\r)";
    const std::string screen = type_at_monitor(keys, R"(E2000\r\n5A)");
    CHECK_THAT(screen, Contains(">>F1000 100F 11\r\n>>M1002\r\n1002 - 11 22 \r\n1003 - 11 \r\n"
                                "1004 - 11 -\r\n1003 - 11 33\r\n1004 - 11 .\r\n"));
    CHECK_THAT(screen, Contains(">>T1000 2\r\n1000 - 11 11 22 33 11 11 11 11\r\n"
                                "1008 - 11 11 11 11 11 11 22 33\r\n>>M2000"));
}

TEST_CASE("the monitor says -What? to what it cannot do") {
    const std::string keys =
        GENERATE("X", R"(O1\r)", R"(Q1 2)", R"(F2 1 0\r)", R"(M1000\r100\r)", R"(MF000\r00\r)");
    CHECK_THAT(type_at_monitor(keys, "?"), Contains("-What?"));
}

TEST_CASE("every printable key reaches CHRIN, and the text survives scrolling") {
    const Scratch scratch;
    // CALL CHRIN; JR back.
    const std::string echo = scratch.write("echo.bin", "\xCD\x03\xF0\x18\xFB");
    std::string keys;
    std::string expected;
    for (char key = '!'; key <= 'z'; ++key) {
        if (key == '`') continue;
        keys += key == '\\' ? std::string(2, key) : std::string(1, key);
        expected += static_cast<char>(std::toupper(key));
        if (key % 4 != 0) continue;
        keys += "\\r";
        expected += "\r\n";
    }
    CHECK_THAT(run_cleanly({"--load", echo + "@0100", "--start", "0100", "--type", keys + " END",
                            "--until", "text=END", "--for", "2s"}),
               Catch::StartsWith(expected + " END"));
}

TEST_CASE("an owner's ROM takes the stand-in's place") {
    const Scratch scratch;
    // JP F003; LD A,'*'; LD (F80A),A; HALT.
    std::string rom = "\xC3\x03\xF0\x3E*\x32\x0A\xF8\x76";
    rom.resize(1024, '\xFF');
    CHECK_THAT(
        run_cleanly({"--rom", scratch.write("own.bin", rom), "--until", "halt", "--for", "1ms"}),
        Catch::StartsWith("*"));
}

} // namespace
} // namespace wirewrap::test
