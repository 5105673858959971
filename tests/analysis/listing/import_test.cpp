// `rom import`, and what it knows of each manual.
#include "analysis/listing/manual.hpp"
#include "media/rom/rom_file.hpp"
#include "tests/program.hpp"

#include <catch2/catch.hpp>

namespace wirewrap::test {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;

struct Owner {
    Finished wirewrap(const Words& arguments) const {
        return run_program(Words{"env", "WIREWRAP_ROMS=" + roms.string(), WIREWRAP_PROGRAM} +
                           arguments);
    }
    Finished import(const Words& arguments) const {
        return wirewrap(Words{"rom", "import"} + arguments);
    }

    Scratch scratch;
    fs::path roms = scratch / "new/roms";
};

/// With a byte-order mark and CRLF.
std::string as_utf16(const std::string& utf8) {
    std::u16string units = u"\uFEFF";
    for (const char16_t unit : fs::path(std::u8string(utf8.begin(), utf8.end())).u16string()) {
        if (unit == '\n') units += '\r';
        units += unit;
    }
    std::string bytes;
    for (const char16_t unit : units)
        bytes += {static_cast<char>(unit), static_cast<char>(unit >> 8)};
    return bytes;
}

const std::string small =
    "0100 3E01 START: MVI A,1\n0102 CB RZ\n0103 ORG 108H\n0108 C30001 JMP START\n";

TEST_CASE_METHOD(Owner, "each manual gives its ROM, also as UTF-16 with CRLF, and a run finds it") {
    const auto shared = shared_folder();
    if (!shared) return;
    for (const auto& [machine, crc32] : std::map<std::string, std::uint32_t>{
             {"doubler", 0xBF1581D5}, {"lfd400", 0x6D698E1F}, {"disk2", 0x1E138875}}) {
        INFO(machine);
        const std::string text = contents(*shared / "manuals" / (machine + ".txt"));
        const fs::path output = scratch / "rom.bin";
        REQUIRE(import({scratch.write("scan", as_utf16(text)), "-o", output}).status == 0);
        CHECK(media::crc32(read_bytes(output, text_file_limit)) == crc32);

        const Words run{"run", machine, "--for", "10us", "--json", "-"};
        CHECK_THAT(wirewrap(run).out, !Contains("\"original\""));
        const Finished imported = import({scratch.write("scan", text)});
        CHECK(imported.status == 0);
        CHECK_THAT(imported.err, Catch::Equals(""));
        CHECK_THAT(wirewrap(run).out, Contains("\"original\""));
    }
    for (const char* name : {"hexldr.s19", "memtst.s19", "printout.s19", "rwts-fragments.hex"})
        CHECK(media::load_program(roms / name, {}) ==
              media::load_program(*shared / "roms" / name, {}));
}

TEST_CASE_METHOD(Owner,
                 "an import keeps a different file of the same name, and skips a missing utility") {
    const auto shared = shared_folder();
    if (!shared) return;
    const std::string text = contents(*shared / "manuals/lfd400.txt");
    fs::create_directories(roms);
    scratch.write("new/roms/minidos14.bin", "mine");
    scratch.write("new/roms/minidos14.bin.old", "earlier");
    const Finished imported =
        import({scratch.write("scan", text.substr(0, text.find("NAM PRINTOUT")))});
    CHECK(imported.status == 0);
    CHECK_THAT(imported.err, Contains("printout.s19 is not written"));
    CHECK_FALSE(fs::exists(roms / "printout.s19"));
    CHECK(contents(roms / "minidos14.bin.old") == "earlier");
    CHECK(contents(roms / "minidos14.bin.old2") == "mine");
    CHECK(contents(roms / "minidos14.bin") == contents(*shared / "roms/minidos14.bin"));
}

TEST_CASE("with no symbols or corrections, every wrong byte of the C2 PROM is on a doubtful line") {
    const auto shared = shared_folder();
    if (!shared) return;
    const listing::Program program = listing::merge(listing::read_listing(
        read_text(*shared / "manuals/doubler.txt"), listing::InstructionSet("8080")));
    const Bytes prom = read_bytes(*shared / "roms/c2prom.bin", text_file_limit);
    CHECK(program.image.size() > 1000);
    for (const auto& each : program.image) {
        const int address = each.first;
        INFO(address);
        if (each.second == prom.at(address - 0xF800)) continue;
        CHECK(std::ranges::any_of(program.doubts, [&](const listing::Doubt& doubt) {
            return doubt.address <= address && address < doubt.address + 3;
        }));
    }
}

TEST_CASE_METHOD(Owner, "a known manual that fails its checksum writes nothing") {
    // The file of symbols has what the manual is recognised by.
    const fs::path scan = scratch.write("scan", contents(board_file("doubler", "original.toml")) +
                                                    "F800 CB RZ\nF801 00 NOP\n");
    const fs::path output = scratch.write("rom.bin", "mine");
    for (const Words& arguments : {Words{scan}, Words{scan, "-o", output}}) {
        const Finished imported = import(arguments);
        CHECK(imported.status == 2);
        CHECK_THAT(imported.out, Contains("F800: read as C8"));
        CHECK_THAT(imported.err, Contains("bytes of C2 PROM") && Contains("the first at F802"));
    }
    CHECK(contents(output) == "mine");
    CHECK_FALSE(fs::exists(roms));
}

TEST_CASE_METHOD(Owner, "a program is verified by its checksum, after its corrections") {
    // 31 to 39 is "123456789", whose CRC32 is the standard's check value.
    const std::string toml = R"(format = 1
cpu = "6800"
[[program]]
file = "a.bin"
name = "A"
crc32 = "CBF43926"
ranges = "0100-0108"
symbols = { ALPHA = "0100", BETA = "0101" }
corrections = { 0108 = "39" }
)";
    const std::string text =
        "0100 31 ALPHA INS\n0101 32 BETA PULA\n0102 333435363738 FCC /345678/\n";
    const std::vector manuals{listing::Manual(scratch.write("listing.toml", toml))};
    REQUIRE(listing::recognise(text, manuals) == manuals.data());
    CHECK(listing::recognise(small, manuals) == nullptr);
    CHECK(manuals[0].recover(text)[0].verified());
    CHECK_FALSE(manuals[0].recover(replaced(text, "32 BETA PULA", "36 BETA PSHA"))[0].verified());
    CHECK_THROWS_WITH(
        listing::Manual(scratch.write("bad.toml", replaced(toml, "\"39\"", "\"3939\""))),
        Contains("bad.toml:9: a correction is one byte"));
}

TEST_CASE_METHOD(Owner, "an unknown listing needs a CPU, and gives what could be read") {
    const fs::path scan = scratch.write("scan.txt", small);
    CHECK_THAT(import({scan}).err, Contains("add --cpu"));
    CHECK_THAT(import({scan, "--cpu", "8085"}).err, Contains("did you mean 8080"));
    CHECK_THAT(import({scan, "--cpu", "8080", "-o", scan}).err,
               Contains("would replace the manual"));
    CHECK_THAT(import({scratch.write("a.pdf", "%PDF-1.4")}).err, Contains("this is a PDF"));
    CHECK_THAT(import({scratch.write("b", "Dear sir"), "--cpu", "Z80"}).err,
               Contains("no line reads"));
    CHECK_FALSE(fs::exists(roms));

    const Finished imported = import({scan, "--cpu", "8080"});
    CHECK(imported.status == 0);
    CHECK_THAT(imported.out,
               Contains("scan.txt:2: 0102: read as C8") && Contains("0100-0102, 0108-010A"));
    CHECK(media::load_program(roms / "scan-unchecked.hex", {}) ==
          std::vector<media::Segment>{{0x100, {0x3E, 0x01, 0xC8}}, {0x108, {0xC3, 0x00, 0x01}}});

    import({scan, "--cpu", "8080", "-o", scratch / "a.bin"});
    CHECK(listing::hex_of(read_bytes(scratch / "a.bin", 100)) == "3E01C8FFFFFFFFFFC30001");
}

TEST_CASE_METHOD(Owner, "an import leaves a corrected result, and keeps a file that it replaces") {
    const Words arguments{scratch.write("scan.txt", small), "--cpu", "8080"};
    import(arguments);
    const std::string result = contents(roms / "scan-unchecked.hex");
    scratch.write("new/roms/scan-unchecked.hex", "corrected");
    for (int again = 0; again < 2; ++again)
        CHECK_THAT(import(arguments).out, Contains("scan-unchecked-2.hex: 6 bytes"));
    CHECK(contents(roms / "scan-unchecked.hex") == "corrected");
    CHECK(contents(roms / "scan-unchecked-2.hex") == result);

    const fs::path dump = scratch.write("dump.bin", "mine");
    scratch.write("dump.bin.old", "earlier");
    CHECK_THAT(import(arguments + Words{"-o", dump}).err,
               Contains("kept as " + dump.string() + ".old2"));
    CHECK(contents(scratch / "dump.bin.old") == "earlier");
    CHECK(contents(scratch / "dump.bin.old2") == "mine");
}

} // namespace
} // namespace wirewrap::test
