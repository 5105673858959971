// Programs, ROM dumps and symbol tables.
#include "media/rom/rom_file.hpp"

#include "media/rom/hex_records.hpp"
#include "media/rom/symbols.hpp"
#include "tests/environment.hpp"

#include <catch2/catch.hpp>

namespace wirewrap::media {
namespace {

using namespace std::string_literals;
using Catch::Contains;
using Segments = std::vector<Segment>;

struct Files {
    Segments program(const std::string& bytes, std::optional<std::uint32_t> address = {}) const {
        return load_program(scratch.write("in", bytes), address);
    }

    std::string rom(const std::string& bytes) {
        const Bytes image = load_rom(scratch.write("in", bytes), 8, warnings);
        return {image.begin(), image.end()};
    }

    test::Scratch scratch;
    Warnings warnings;
};

const std::string hex_end = ":00000001FF\n";

TEST_CASE_METHOD(Files, "a binary program needs an address") {
    CHECK(program(":\x12\xFC", 0x100) == Segments{{0x100, {':', 0x12, 0xFC}}});
    CHECK_THROWS_WITH(program("\xC9"), Contains("needs an address"));
    CHECK_THROWS_WITH(program("", 0), Contains("empty"));
    CHECK_THROWS_WITH(program("ab", 0xFFFFFFFF), Contains("runs past"));
}

TEST_CASE_METHOD(Files, "records are joined, and move together to a given address") {
    const std::string text =
        GENERATE(":020100000102FA\n:0101020003F9\n:010010000AE5\n" + hex_end,
                 "\xEF\xBB\xBF; note\r\n:03010000010203f6\r\n:010010000AE5\r\n:0000000000\r\n\x1A"s,
                 "\0\0\0S1060100010203F2\r\n\0\0\0\0S10400100AE1\r\n\0\0\0\0S9\0\0"s,
                 "S0030000FC\nS1060100010203F2\nS2050000100AE0\nS9\nOK\n"s);
    CHECK(program(text) == Segments{{0x100, {1, 2, 3}}, {0x10, {10}}});
    CHECK(program(text, 0) == Segments{{0xF0, {1, 2, 3}}, {0, {10}}});
}

TEST_CASE_METHOD(Files, "text round the records is passed over, as a loader does") {
    const std::string text = GENERATE(
        as<std::string>{}, "SAMPLE PROGRAM V1.0\nSTARTS AT 0100\n\nS106010086013938\nS9\n",
        "S100 BUS TEST, 19771231\n0100 0200 0300\n1111111111111\nS106010086013938S9\nS9 ends it\n",
        "*L\n\x12"
        "S10401008674\nPART 2\nREADY S10501010139BE ; the rest\n*",
        "Note: ADD A FACE\n:030100008601393C\n:0101010001FC\n" + hex_end);
    const Segments segments = program(text);
    CHECK(segments.at(0) == Segment{0x100, {0x86, 0x01, 0x39}});
    CHECK(program("\x86\x01\nS106010086013938\n", 0).at(0).bytes.size() == 20);
}

TEST_CASE_METHOD(Files, "a program whose records disagree is loaded as a patch, with a warning") {
    const auto file = scratch.write("a.hex", ":020100003E01BE\n:020100003E02BD\n" + hex_end);
    CHECK(load_program(file, {}, &warnings).back() == Segment{0x100, {0x3E, 0x02}});
    REQUIRE(warnings.size() == 1);
    CHECK_THAT(warnings[0],
               Contains("a.hex:2: address 0101 is given two values: 02 here, and 01 on line 1"));
}

TEST_CASE_METHOD(Files, "Intel HEX base records move what follows") {
    CHECK(program(":020000021000EC\n:010010000AE5\n:020000040002F8\n:010010000AE5\n" + hex_end) ==
          Segments{{0x10010, {10}}, {0x20010, {10}}});
}

TEST_CASE_METHOD(Files, "a bad record is refused with its line") {
    const auto [line, cause] = GENERATE(table<std::string, std::string>({
        {":010010000AE6", "the checksum is E6, but the record's bytes give E5"},
        {":020010000AE5", "the record has 6 bytes"},
        {":010010000AE", "the record is cut short"},
        {":01001000OAE5", "'OA' is not a hexadecimal byte"},
        {":00000009F7", "09 is not a record type"},
        {":0100000400FB", "a base address must have two bytes"},
        {":010010000AE5", "the file stops without an end record"},
        {"S101FE", "the record is too short"},
        {"S307FFFFFFFF0000FC", "the data runs past"},
        {"S40400100AE1", "'S4' is not a record type"},
        {"S104", "the record is cut short"},
        {"S104001O0AE1", "'1O' is not a hexadecimal byte"},
        {"S10400100A E1", "the record is cut short"},
        {"? 10400100AE1", "not an Intel HEX record"},
        {"10400100AE1", "not an Intel HEX record"},
        {"51130100000102030405060708090A0B0C0D0E0F73", "not an Intel HEX record"},
        {"S10400100BE0S9", "address 0010 is given two values: 0B here, and 0A on line 1"},
    }));
    CHECK_THROWS_WITH(program(":010010000AE5\n" + line), Contains("in:2: " + cause));
}

TEST_CASE_METHOD(Files, "a dump with one sensible reading is accepted with a warning") {
    const std::string code = "1234567\xFF";
    CHECK(rom(code) == code);
    CHECK(warnings.empty());
    for (const auto& dump :
         {code + code, code + "\0\0\0"s, std::string(8, '\xFF') + code, "1234567"s})
        CHECK(rom(dump) == code);
    CHECK(warnings.size() == 4);
    CHECK_THROWS_WITH(rom("1234"), Contains("4 bytes for a ROM of 8"));
    CHECK_THROWS_WITH(rom(code + "87654321"), Contains("neither padding nor a repeat"));
    CHECK_THROWS_WITH(rom("F800: C3 D3 FB\r\n"), Contains("it is text, but neither"));
}

TEST_CASE_METHOD(Files, "records for a ROM may be at any base that fits") {
    CHECK(rom(":02F80200414281\n" + hex_end) == "\xFF\xFF\x41\x42\xFF\xFF\xFF\xFF");
    CHECK(rom(":02F8070041427C\n" + hex_end).starts_with("AB"));
    CHECK(warnings.size() == 2);
    CHECK_THROWS_WITH(rom(":010010000AE5\n:010010000BE4\n" + hex_end), Contains("two values"));
    CHECK_THROWS_WITH(rom("S1040000AA51\nS306F0000000AA5F\n"), Contains("span 0000-F0000000"));
    CHECK_THROWS_WITH(rom(hex_end), Contains("no record holds any data"));
}

TEST_CASE_METHOD(Files, "pasmo's binary, HEX and symbols agree") {
    const auto source = scratch.write("a.asm", "org 0F800h\nstart: ds 40, 7\nagain: jp again\n");
    test::run_program({"pasmo", source, scratch / "a.bin", scratch / "a.sym"});
    test::run_program({"pasmo", "--hex", source, scratch / "a.hex"});
    CHECK(load_program(scratch / "a.hex", {}) == load_program(scratch / "a.bin", 0xF800));
    CHECK(load_symbols(scratch / "a.sym").find("AGAIN") == 0xF828);
}

TEST_CASE("records are written in the notation of the file's extension") {
    const Segments two{{0x100, {1, 2, 3}}, {0x10, {10}}};
    CHECK(format_records(two, "a.HEX") == ":03010000010203F6\n:010010000AE5\n" + hex_end);
    CHECK(format_records(two, "a.s19") == "S1060100010203F2\nS10400100AE1\nS9030000FC\n");
    CHECK_FALSE(format_records(two, "a.bin"));
    const Segments longer{{0xFF00, Bytes(256, 0xA5)}};
    for (const char* name : {"a.hex", "a.s19"})
        CHECK(parse_records(*format_records(longer, name), name) == longer);
}

TEST_CASE_METHOD(Files, "symbols may be in Windows' Western code page") {
    const auto file = scratch.write("a.sym", "F800 \x80\x96\x9F\xB5\r\n");
    CHECK(load_symbols(file).name_at(0xF800) == "€–Ÿµ");
}

TEST_CASE("the CRC-32 has its standard check value") {
    CHECK(crc32(Bytes{'1', '2', '3', '4', '5', '6', '7', '8', '9'}) == 0xCBF43926);
}

TEST_CASE("the original firmware files all load") {
    const auto shared = test::shared_folder();
    if (!shared) return;
    Warnings warnings;
    CHECK(crc32(load_rom(*shared / "roms/c2prom.bin", 1024, warnings)) == 0xBF1581D5);
    CHECK(load_symbols(*shared / "roms/c2prom.sym").names().size() == 106);
    CHECK(load_program(*shared / "roms/memtst.s19", {}).front().address == 0x30);
    CHECK(load_program(*shared / "roms/rwts-fragments.hex", {}).front().address == 0xB058);
}

TEST_CASE_METHOD(Files, "symbols name addresses and what lies just after them") {
    Symbols symbols =
        load_symbols(scratch.write("a.sym", "; ROM\nF800 Base\nF800 ADD\nFACE\tEQU 0F810H\n"));
    CHECK(symbols.find("BASE") == 0xF800);
    CHECK_FALSE(symbols.find("BAS"));
    CHECK(symbols.name_at(0xF800) == "Base");
    CHECK_FALSE(symbols.name_at(0xF801));
    CHECK(symbols.describe(0xF7FF).empty());
    CHECK(symbols.describe(0xF803) == "Base+3");
    CHECK(symbols.describe(0xF810) == "FACE");
    CHECK(symbols.describe(0xF90F) == "FACE+255");
    CHECK(symbols.describe(0xF910).empty());

    Symbols more;
    more.add("BASE", 0xFC00);
    symbols.merge(more);
    CHECK(symbols.names() == std::vector<std::string>{"ADD", "FACE", "BASE"});
    CHECK_THROWS_WITH(load_symbols(scratch.write("b.sym", "\nSTART F800\n")), Contains("b.sym:2:"));
}

} // namespace
} // namespace wirewrap::media
