// The Apple II around the card: its clocks, decoders, floating bus, console and stand-in monitor.
#include "chips/host/apple2_scanner.hpp"
#include "chips/host/transcript.hpp"
#include "tests/bench.hpp"
#include "tests/boards/disk2/disk2.hpp"

namespace wirewrap::test {
namespace {

using Catch::EndsWith;
namespace apple2 = chips::apple2;

/// The times between a net's changes, in ticks of the master clock, after its first.
std::vector<long> ticks_between(const std::vector<Change>& changes) {
    std::vector<long> ticks;
    for (std::size_t i = 2; i < changes.size(); ++i) {
        ticks.push_back(
            std::lround(1e9 * to_seconds(changes[i].time - changes[i - 1].time) / tick_ns));
    }
    return ticks;
}

TEST_CASE("65 cycles take 912 ticks, with the two odd ones in phase 0 while Q3 is low") {
    Bench bench(GENERATE(from_range(both_kernels)));
    bench.place("U", "apple2-timing");
    bench.record("PHI0").record("Q3").wait(100us);

    std::vector<long> phi0 = ticks_between(bench.changes("PHI0"));
    std::vector<long> q3 = ticks_between(bench.changes("Q3"));
    std::vector<long> wanted(131, 7);
    wanted.front() = wanted.back() = 9;
    phi0.resize(wanted.size());
    CHECK(phi0 == wanted);
    q3.resize(6);
    CHECK(q3 == std::vector<long>{3, 4, 5, 4, 3, 4});
    CHECK(bench.changes("Q3")[2].time == bench.changes("PHI0")[1].time);
}

TEST_CASE("each select is low for its own addresses, and only in phase 0") {
    Bench bench(GENERATE(from_range(both_kernels)));
    bench.place("U", "apple2-decoder");
    bench.drive("A", 0).drive("PHI0", 0);
    const auto selected = [&] {
        std::string names;
        for (const sim::PinSpec& pin : standard_catalogue().find("apple2-decoder").pinout.pins()) {
            if (pin.drives() && bench.word(pin.name) == 0) names += pin.name;
        }
        return names;
    };
    for (const auto& [address, name] : std::map<unsigned, std::string>{{0x00E0, ""},
                                                                       {0xBFFF, ""},
                                                                       {0xC000, "KBD_n"},
                                                                       {0xC01F, "CLRSTB_n"},
                                                                       {0xC050, ""},
                                                                       {0xC080, ""},
                                                                       {0xC090, "DEVSEL1_n"},
                                                                       {0xC0EF, "DEVSEL6_n"},
                                                                       {0xC0F0, "DEVSEL7_n"},
                                                                       {0xC100, "IOSEL1_n"},
                                                                       {0xC6E0, "IOSEL6_n"},
                                                                       {0xC7FF, "IOSEL7_n"},
                                                                       {0xC800, ""},
                                                                       {0xCFFF, ""},
                                                                       {0xD000, "ROM_n"},
                                                                       {0xFFFF, "ROM_n"}}) {
        CAPTURE(address);
        bench.drive("A", address >> 4).drive("PHI0", 0).wait(100ns);
        CHECK(selected().empty());
        bench.drive("PHI0", 1).wait(100ns);
        CHECK(selected() == name);
    }
}

TEST_CASE("the scanner fetches each line from where Apple's memory maps put it") {
    const auto first_shown = [](unsigned line, unsigned mode) {
        return apple2::scanned_address(line * 65 + 25, mode);
    };
    for (unsigned line = 0; line < 192; ++line) {
        const unsigned in_page = 0x80 * (line / 8 % 8) + 0x28 * (line / 64);
        const unsigned text = 0x400 + in_page, hires = 0x2000 + 0x400 * (line % 8) + in_page;
        CAPTURE(line);
        CHECK(first_shown(line, apple2::text | apple2::hires) == text);
        CHECK(first_shown(line, apple2::page2) == text + 0x400);
        CHECK(first_shown(line, apple2::hires | apple2::page2) == hires + 0x2000);
        CHECK(first_shown(line, apple2::hires | apple2::mixed) == (line < 160 ? hires : text));
    }
    CHECK(apple2::scanned_address(64, apple2::text) == 0x427);
    CHECK(apple2::scanned_address(0, apple2::text) == 0x1468);
    CHECK(first_shown(192, apple2::hires) == 0x2078);
    CHECK(first_shown(262, apple2::hires) == 0x2000);
}

TEST_CASE("where nothing answers the CPU reads the scanner's byte, from the page that is shown") {
    const Scratch scratch;
    // LDA C050, C052, C057 and C054 or C055; LDA C0E1, an odd switch; LDX C500, an empty slot; RTS
    run_cleanly(Words{scratch.write("floating.toml", R"(
        [[step]]
        poke.2000 = "5A*8192 C3*8192"
        poke.0300 = "AD 50 C0 AD 52 C0 AD 57 C0 AD 54 C0 AD E1 C0 AE 00 C5 60"
        call = "0300"
        expect.registers = { a = 0x5A, x = 0x5A }
        [[step]]
        poke.030A = "55"
        call = "0300"
        expect.registers = { a = 0xC3, x = 0xC3 })")} +
                no_waiting);
}

std::string monitor_says(const std::string& keys, const std::string& until) {
    return run_cleanly(
        Words{"--start", "MONZ", "--type", keys, "--until", "text=" + until, "--for", "1s"} +
        no_waiting)["console"];
}

TEST_CASE("the monitor stores, shows and calls, and typing may be in small letters") {
    CHECK(monitor_says(R"(300:a9 c1 20 ed fd 20 8e fd 0\r300.308\r30x\r300g\r)", "0308-\\r\\n*") ==
          "*300:A9 C1 20 ED FD 20 8E FD 0\r\n"
          "*300.308\r\n0300- A9 C1 20 ED FD 20 8E FD\r\n0308- 00\r\n"
          "*30X\r\n?\r\n"
          "*300G\r\nA\r\n0308-\r\n*");
}

TEST_CASE("the left arrow rubs out, and the corrected line is printed again") {
    CHECK_THAT(monitor_says(R"(FF59\x088\r)", " 60"), EndsWith("\r\n*FF58\r\nFF58- 60"));
}

TEST_CASE("scrolling loses and repeats no line") {
    std::string lines = "*D000.D0D0";
    for (int address = 0xD000; address < 0xD0D0; address += 8) {
        lines += fmt::format("\r\n{:04X}- FF FF FF FF FF FF FF FF", address);
    }
    CHECK(monitor_says(R"(D000.D0D0\r)", "D0D0-") == lines + "\r\nD0D0-");
}

TEST_CASE("a title that is written from right to left comes out whole") {
    std::string printed;
    chips::Transcript transcript(2, 8, '_', [&](char each) { printed += each; });
    for (int column = 4; column > 0; --column) transcript.write({0, column}, " AB C"[column]);
    transcript.write({1, 0}, ']');
    CHECK(printed == "    C\r\n AB C\r\n]");
}

TEST_CASE("a key is not lost to a program that clears the strobe first, and blocks are not text") {
    const Scratch scratch;
    // Low resolution, mixed; BIT C010; wait for a key; put it on the top row and the bottom one.
    const auto scenario = scratch.write("key.toml", R"(
        [[step]]
        type = "q"
        poke.0300 = "2C 50 C0 2C 53 C0 20 A8 FC 2C 10 C0 AD 00 C0 10 FB 8D 00 04 8D D0 07 60"
        call = "0300"
        registers.a = 0x20
        expect.registers.a = 0xD1)");
    CHECK(run_cleanly(Words{scenario} + no_waiting)["console"] == "Q");
}

TEST_CASE("WAIT takes four cycles more than Apple's formula gives") {
    const Scratch scratch;
    // Phase 0 on; WAIT with A = 20 hex; phase 0 off.
    const double cycles = (26 + 27 * 32 + 5 * 32 * 32) / 2.0 + 4 + 2 + 4;
    const double ns = cycles * cycle_ns;
    run_cleanly(Words{scratch.write("wait.toml", fmt::format(R"(
        [[step]]
        poke.0300 = "AD E1 C0 A9 20 20 A8 FC 2C E0 C0 60"
        call = "0300"
        expect.registers.a = 0
        expect.signal = {{ name = "cable.PH0", high = "{:.0f}ns..{:.0f}ns" }})",
                                                             ns - 300, ns + 300))} +
                no_waiting);
}

TEST_CASE("with no boot PROM the computer stops in its monitor") {
    CHECK(run_cleanly(Words{"--fault", "D3=dead", "--until", "text=*", "--for", "30ms"} +
                      no_waiting)["console"] == "*");
}

} // namespace
} // namespace wirewrap::test
