// P6's rules, and the owners' dumps that each socket takes.
#include "media/rom/rom_file.hpp"
#include "netlist/prom_rules.hpp"
#include "tests/boards/disk2/disk2.hpp"

namespace wirewrap::test {
namespace {

using Catch::Contains;

enum Socket { rwts, host, p5, p6 };

/// "ORIGIN CRC32"
std::string fitted(const Reported& result, Socket socket) {
    const std::string at = fmt::format("roms.{}.", static_cast<int>(socket));
    return result[at + "origin"] + " " + result[at + "crc32"];
}

Reported with_roms(const Words& roms, const Words& more = {}) {
    Words arguments{"--for", "1us"};
    for (const std::string& rom : roms) arguments = arguments + Words{"--rom", rom};
    return disk2(arguments + more);
}

std::string memory_with(const std::string& rom, const std::string& range) {
    const Scratch scratch;
    with_roms({rom}, {"--dump", range + "=" + (scratch / "dump").string()});
    return contents(scratch / "dump");
}

std::string generated_p6(int sectors) {
    const Bytes bytes =
        netlist::generate_prom(board_file("disk2", fmt::format("proms/p6-{}.toml", sectors)), 8, 8);
    return {bytes.begin(), bytes.end()};
}

/// What a PROM looks like through P5's socket, or the reverse.
std::string crossed(const std::string& prom) {
    const auto bit = [](unsigned value, int from, int to) { return (value >> from & 1) << to; };
    std::string other(256, '\0');
    for (unsigned address = 0; address < 256; ++address) {
        const unsigned byte = static_cast<std::uint8_t>(prom[address]);
        other[(address & 0x5F) | bit(address, 5, 7) | bit(address, 7, 5)] = static_cast<char>(
            (byte & 0x0F) | bit(byte, 4, 7) | bit(byte, 5, 6) | bit(byte, 6, 5) | bit(byte, 7, 4));
    }
    return other;
}

TEST_CASE("the rules give the checksums of Apple's two P6s") {
    CHECK(fitted(with_roms({}), p6) == "stand-in B72A2C70");
    CHECK(fitted(with_roms({}, {"--set", "sectors=13"}), p6) == "stand-in 5EABC7B9");
    // MAME's dump of this one was read through P5's socket.
    const std::string dump = crossed(generated_p6(13));
    CHECK(media::crc32(Bytes(dump.begin(), dump.end())) == 0x62E22620);
}

TEST_CASE("a slip in a case is an error, even if that case never applies") {
    const Scratch scratch;
    const auto generate = [&](const std::string& from, const std::string& to) {
        const std::string rules = "[inputs]\nx = [1, 0]\n[rules]\ny = 'x'\n[outputs]\ny = '0..1'\n"
                                  "[cases]\nrare = { when = 'x == 9', y = '3' }\n";
        return netlist::generate_prom(scratch.write("rules.toml", replaced(rules, from, to)), 2, 2);
    };
    CHECK(generate("9", "0") == Bytes{3, 2, 1, 3});
    CHECK_THROWS_WITH(generate("'3'", "'z'"), Contains("rules.toml:8: in the rule for y"));
    CHECK_THROWS_WITH(generate("y = '3'", "z = '3'"), Contains("no rule or input is called z"));
    CHECK_THROWS_WITH(generate("when", "if"), Contains("needs 'when'"));
    CHECK_THROWS_WITH(generate("[1, 0]", "[1, 1]"), Contains("x has bit 1 twice"));
    CHECK_THROWS_WITH(generate("[inputs]", "amends = 'rules.toml'\n[inputs]"),
                      Contains("unknown key 'inputs'"));
}

TEST_CASE("a P6 is known in either order, and finds its own socket") {
    const Scratch scratch;
    for (const std::string& dump : {generated_p6(13), crossed(generated_p6(13))}) {
        const Reported result = with_roms({scratch.write("dump.bin", dump)});
        CHECK(fitted(result, p6) == "original 5EABC7B9");
        CHECK(result["roms.2.origin"] == "stand-in");
        CHECK(result["warnings"] == "null");
    }
}

TEST_CASE("a P5 is taken in the CPU's order or the chip's, and the CPU sees the same") {
    const Scratch scratch;
    const std::string own =
        replaced(contents(board_file("disk2", "boot-prom.bin")), "\x24", "\xA9");
    for (const std::string& dump : {own, crossed(own)}) {
        CHECK(memory_with("P5=" + scratch.write("p5.bin", dump).string(), "C600-C6FF") == own);
    }
}

TEST_CASE("the host's ROM may be 2K, 8K or 12K, and ends at FFFF") {
    const Scratch scratch;
    const std::string f8 = contents(board_file("disk2", "monitor.bin"));
    for (const std::size_t below : {0, 0x1800, 0x2800}) {
        const std::string dump = std::string(below, 'B') + f8;
        CHECK(memory_with(scratch.write("host.bin", dump), "D000-FFFF") ==
              std::string(0x2800 - below, '\xFF') + dump);
    }
}

TEST_CASE("a near miss of an original is named in a warning, and runs") {
    const Scratch scratch;
    const auto warning_for = [&](const std::string& dump, const std::string& origin) {
        const Reported result = with_roms({"P6=" + scratch.write("p6.bin", dump).string()});
        CHECK(result.status == 0);
        CHECK(result["roms.3.origin"] == origin);
        return result["warnings.0"];
    };
    std::string dump = generated_p6(16);
    CHECK_THAT(warning_for("header" + dump, "original"), Contains("the last 256 hold P6 for 16"));
    CHECK_THAT(warning_for(dump + "end", "original"), Contains("the first 256 hold P6 for 16"));
    CHECK_THAT(warning_for(dump.substr(0, 250), "user"), Contains("250 bytes for a ROM of 256"));
    dump[0x9C] ^= 0x41;
    CHECK_THAT(warning_for(dump, "user"), Contains("341-0028 with one wrong byte, at offset 009C"));
    dump[0x03] ^= 0x10;
    CHECK_THAT(warning_for(dump, "user"),
               Contains("not that of P6 for 16") && Contains("B72A2C70"));
}

TEST_CASE("a file that cannot be meant for its socket is refused") {
    const Scratch scratch;
    const std::string low = scratch.write("low.hex", ":01080000EA0D\n:00000001FF\n");
    const std::string odd = scratch.write("odd.bin", std::string(700, 'A') + "B");
    for (const auto& [rom, message] : std::map<std::string, std::string>{
             {"RWTS=" + low, "0800 is outside RWTS, which is B000-BFFF"},
             {"host=" + odd, "701 bytes for a ROM of 12288"},
             {"P5=" + odd, "701 bytes for a ROM of 256"},
             {"C3=" + odd, "C3 is not a ROM socket"},
             {odd, "701 bytes"}}) {
        const Finished result = wirewrap({"run", "disk2", "--rom", rom, "--for", "1us"});
        CHECK(result.status == 2);
        CHECK_THAT(result.err, Contains(message));
    }
}

TEST_CASE("the fragments of RWTS lie at their own addresses, and overlap none of our code") {
    const Words rom = original_rwts();
    if (rom.empty()) return;
    CHECK(fitted(with_roms({rom[1]}), rwts) == "original 1E138875");

    std::string wanted = contents(board_file("disk2", "completion.bin"));
    for (const media::Segment& segment : media::load_program(rom[1], std::nullopt)) {
        const std::size_t at = segment.address - 0xB000, size = segment.bytes.size();
        CHECK(wanted.substr(at, size) == std::string(size, '\xFF'));
        wanted.replace(at, size, {segment.bytes.begin(), segment.bytes.end()});
    }
    CHECK((memory_with(rom[1], "B000-BFFF") == wanted));
}

TEST_CASE("RWTS is found in the ROM folder, and one misread byte of it is located") {
    const Words rom = original_rwts();
    if (rom.empty()) return;
    const Scratch scratch;
    scratch.write("any name", contents(rom[1]));
    const Words with_folder{"env",
                            "WIREWRAP_ROMS=" + (scratch / "").string(),
                            WIREWRAP_PROGRAM,
                            "run",
                            "disk2",
                            "--for",
                            "1us"};
    CHECK_THAT(run_program(with_folder).err, Contains("RWTS: original ROM"));
    CHECK_THAT(run_program(with_folder + Words{"--rom", "stand-in"}).err, !Contains("original"));

    // The manual has LDY at BA00 three times, and the right LDX once.
    std::string misread;
    for (const media::Segment& segment : media::load_program(rom[1], std::nullopt)) {
        unsigned address = segment.address;
        for (const unsigned original : segment.bytes) {
            const unsigned byte = address == 0xBA00 ? 0xA0 : original;
            misread += fmt::format(":01{:04X}00{:02X}{:02X}\n", address, byte,
                                   -(1 + (address >> 8) + address + byte) & 0xFF);
            ++address;
        }
    }
    const Reported result = with_roms({scratch.write("misread.hex", misread + ":00000001FF\n")});
    CHECK(result["roms.0.origin"] == "user");
    CHECK_THAT(result["warnings.0"], Contains("one wrong byte, at BA00"));
}

} // namespace
} // namespace wirewrap::test
