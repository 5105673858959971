// The listing reader's rules, on made-up listings.
#include "analysis/listing/reader.hpp"

#include "cpu/i8080/i8080_opcodes.hpp"
#include "cpu/m6502/m6502_opcodes.hpp"
#include "cpu/m6800/m6800_opcodes.hpp"
#include "cpu/z80/z80_opcodes.hpp"
#include "tests/program.hpp"

#include <catch2/catch.hpp>
#include <fmt/format.h>

#include <random>

namespace wirewrap::listing {
namespace {

using Catch::Contains;
using test::replaced;

Program read(const std::string& cpu, const std::string& text, const KnownSymbols& symbols = {}) {
    return merge(read_listing(text, InstructionSet(cpu), symbols));
}

/// "0100:AFC9 0110:00"
std::string dump(const Program& program) {
    std::vector<std::string> runs;
    for (const auto& [address, bytes] : segments_of(program.image))
        runs.push_back(fmt::format("{:04X}:{}", address, hex_of(bytes)));
    return fmt::format("{}", fmt::join(runs, " "));
}

std::string doubts(const Program& program) {
    std::string text;
    for (const auto& [line, address, cause] : program.doubts)
        text += fmt::format("{}: {:04X}: {}\n", line, address, cause);
    return text;
}

struct Damage {
    std::string what;
    std::string from;
    std::string to;
    std::string doubt = {}; ///< empty if the line is still beyond doubt
};

void check_repairs(const std::string& cpu, const std::string& listing, const std::string& bytes,
                   const std::vector<Damage>& damages) {
    CHECK(dump(read(cpu, listing)) == bytes);
    CHECK_THAT(doubts(read(cpu, listing)), Catch::Equals(""));
    for (const auto& [what, from, to, doubt] : damages) {
        INFO(what);
        const Program program = read(cpu, replaced(listing, from, to));
        CHECK(dump(program) == bytes);
        if (doubt.empty()) {
            CHECK_THAT(doubts(program), Catch::Equals(""));
        } else {
            CHECK_THAT(doubts(program), Contains(doubt));
        }
    }
}

const std::string intel = R"(In this example, call the routine and add one.
0040 =	PORT	EQU	40H
E800		ORG	0E800H
E800 2112E8	SEND:	LXI	H,TEXT	;the message
E803 7E	NEXT:	MOV	A,M
E804 B7		ORA	A
E805 C8		RZ
E806 D341		OUT	PORT+1
E808 23		INX	H
E809 060A		MVI	B,0AH
E80B 05	PAUSE:	DCR	B
E80C C20BE8		JNZ	PAUSE
E80F C303E8		JMP	NEXT
E812 4F3B4B00	TEXT:	DB	'O;K',0
E816 00E8		DW	SEND
E803 NEXT   E80B PAUSE   0040 PORT
)";

TEST_CASE("the columns of an 8080 listing repair each other") {
    check_repairs(
        "8080", intel, "E800:2112E87EB7C8D34123060A05C20BE8C303E84F3B4B0000E8",
        {
            {"opcode", "E805 C8", "E805 CB", "7: E805: read as C8, though the hex shows CB"},
            {"operand, by its label", "C20BE8", "C208E8", "12: E80C: read as C2 0B E8"},
            {"operand, by an equate", "D341", "D3A1", "read as D3 41"},
            {"hex that is noise", "C303E8", "627067", "read as C3 03 E8"},
            {"hex lost", "E809 060A", "E809", "from the source alone"},
            {"hex in pieces", "2112E8", "211 2E 8"},
            {"mnemonic", "MOV\tA,M", "NOV\tA, N"},
            {"mnemonic lost", "JMP\tNEXT", "NEXT", "from the hex alone"},
            {"symbol", "JNZ\tPAUSE", "JNZ\tPAVSE"},
            {"letters for digits", "E809 060A\t\tMVI\tB,0AH", "E8O9 Ø6OΑ\t\tmvi\tВ,ØAH"},
            {"address", "E808", "EB0B"},
            {"first address", "E800\t\tORG\t0E800H\nE800", "EB00"},
            {"address that is noise", "E806", "C010"},
            {"address lost", "E809 ", ""},
            {"page heading", "E808 23", "PAGE 004\n5000 47\nE808 23"},
            {"line number", "E808 23", "  17 E808 23"},
            {"table rules", "E808 23\t\tINX\tH", "| E808 | 23 | | INX | H |"},
            {"merged rows", "E804 B7\t\tORA\tA\nE805 C8\t\tRZ\nE806 D341\t\tOUT\tPORT+1",
             "E804 B7 E805 C8 E806 D341\t\tORA RZ Out\tA PORT+1"},
            {"merged rows with little hex", "E804 B7\t\tORA\tA\nE805 C8\t\tRZ",
             "E804 E805\tC8\tORA RZ\tA", "from the source alone"},
            {"merged rows with one mnemonic", "E804 B7\t\tORA\tA\nE805 C8\t\tRZ",
             "E804 B7 E805 C8\t\tORA", "from the hex alone"},
        });
}

TEST_CASE("the columns of a Z80 listing repair each other") {
    check_repairs(
        "z80", R"(0100 DD7EFE   GET:  LD   A,(IX-2)
0103 FD360520       LD   (IY+5),20H
0107 DDCB035E WAIT: BIT  3,(IX+3)
010B 28FA           JR   Z,WAIT
010D ED5B0001       LD   DE,(GET)
0111 EDB0           LDIR
0113 10FE           DJNZ $
0115 DD7700         LD   (IX),A
0118 FF             RST  38H
)",
        "0100:DD7EFEFD360520DDCB035E28FAED5B0001EDB010FEDD7700FF",
        {
            {"prefix", "EDB0", "E0B0", "read as ED B0"},
            {"displacement", "DD7EFE", "DD7EFF", "read as DD 7E FE"},
            {"opcode after a displacement", "DDCB035E", "DDCB036E", "read as DD CB 03 5E"},
            {"relative jump", "28FA", "28F4", "read as 28 FA"},
            {"hex lost", "ED5B0001", "", "from the source alone"},
            {"register", "(IY+5)", "(1V+5)"},
        });
}

TEST_CASE("the columns of a 6800 listing repair each other") {
    check_repairs("6800", R"(NAM GREET
* SAY HELLO
(E07E)	PRINT	EQU	\$E07E	IN THE MONITOR
(0020)		ORG	\$20
0020	COUNT	RMB	1
(0100)		ORG	\$100
0100 CE 0110	GREET	LDX	#HELLO	POINT AT IT
0103 BD E07E		JSR	PRINT
0106 96 20	D1	LDA A	COUNT
0108 80 02		SUB A	#2	AND TEST IT
010A 25 FA		BLO	D1
010C A7 00		STAA	X
010E 5A		DEC B
010F 39		RTS
0110 48	HELLO	FCC	/HI = /
0111 49 20
0113 3D 20
END
)",
                  "0100:CE0110BDE07E9620800225FAA7005A394849203D20",
                  {
                      {"an opcode of another length", "BD E07E", "8D E07E", "read as BD E0 7E"},
                      {"an opcode of the same length", "80 02", "8D 02", "read as 80 02"},
                      {"branch", "25 FA", "25 EA", "read as 25 FA"},
                      {"mnemonic", "DEC B", "DFC B"},
                      {"sign for immediate", "#HELLO", "*HELLO"},
                      {"label lost", "D1\tLDA", "\tLDA", "from the hex alone"},
                      {"text on a later row", "3D 20", "30 20", "read as 3D 20"},
                  });
}

TEST_CASE("the columns of a 6502 listing repair each other") {
    check_repairs("6502", R"(PTR = $3C
0300: A0 00     FILL  LDY #0
0302: A9 03           LDA #>FILL
0304: 91 3C     LOOP  STA (PTR),Y
0306: 0A              ASL
0307: 99 3D 00        STA PTR+1,Y
030A: D0 F8           BNE LOOP
030C: 6C 3C 00        JMP (PTR)
)",
                  "0300:A000A903913C0A993D00D0F86C3C00",
                  {
                      {"mode", "91 3C", "81 3C", "read as 91 3C"},
                      {"high byte", "A9 03", "A9 08", "read as A9 03"},
                      {"branch", "D0 F8", "00 FB", "read as D0 F8"},
                      {"mnemonic", "LDY #0", "LDV #O"},
                  });
}

TEST_CASE("source with only a few addresses is assembled, in whatever order it is printed") {
    const std::string text = R"((0300)
MAIN LDA COUNT ;in page zero
l (0302) JSR WAIT
l * The routine that it calls:
(05E0)
WAIT LDX PORT,Y
DEX
(05E4) RTS
(0305) BNE MAIN
(0308) CLC ;a misprint
DONE RTS
(0308)
)";
    const Program program = read("6502", text, {{"COUNT", 0x46}, {"PORT", 0xC08C}});
    CHECK(dump(program) == "0300:A54620E005D0F91860 05E0:BE8CC0CA60");
    CHECK_THAT(doubts(program), Catch::Equals(""));
    CHECK_THAT(doubts(read("6502", text)), Contains("6: 05E0: read as BE ?? ??"));
}

TEST_CASE("what cannot be read is left out and reported") {
    const auto with = [](const std::string& from, const std::string& to) {
        return read("8080", replaced(intel, from, to));
    };
    const Program lost = with("E808 23\t\tINX\tH\n", "");
    CHECK_THAT(dump(lost), Contains("D341 E809:060A"));
    CHECK_THAT(doubts(lost), Contains("9: E808: nothing before this line gives"));

    const Program noise = with("E808 23\t\tINX\tH", "E808 WQZX MMMM");
    CHECK(dump(noise) == dump(lost));
    CHECK_THAT(doubts(with("00E8\t\tDW\tSEND", "WQZX MMMM")), Contains("E816: only the address"));
    CHECK(doubts(noise) == "9: E808: only the address can be read\n");

    CHECK_THAT(doubts(with("7E\tNEXT:\tMOV\tA,M", "\tNEXT:\tMOV\tA,N")), Contains("but it may be"));
    CHECK_THAT(doubts(with("E816 00E8\t\tDW\tSEND", "E805 C9\t\tRET\nE806 D341\t\tOUT\t41H")),
               Contains("an earlier line gave C8 for E805"));
    CHECK(read("8080", "Call us in 1978, or add 20 to it.\nRET\n").image.empty());
}

TEST_CASE("a text with too many rows is refused") {
    std::string text;
    for (int row = 0; row <= 20000; ++row) text += "NOP\n";
    CHECK_THROWS_WITH(read("8080", text), Contains("line 20001: a listing may have 20000 rows"));
}

TEST_CASE("each program has its own labels, and one that overlaps another is left out") {
    const std::string one = "NAM ONE\n0100 01 TOP NOP\n0101 7E 0100 JMP TOP\nEND\n";
    const Program both = read("6800", one + "NAM TWO\n0200 01 TOP NOP\n0201 7E 0100 JMP TOP\n");
    CHECK(dump(both) == "0100:017E0100 0200:017E0200");
    CHECK_THAT(doubts(read("6800", one + one)), Contains("6: 0100: this program is left out"));
}

cpu::Instruction disassemble(const std::string& cpu, int address,
                             const std::array<std::uint8_t, 4>& bytes) {
    const auto no_name = [](std::uint16_t) { return ""; };
    const auto three = std::span(bytes).first<3>();
    if (cpu == "8080") return cpu::disassemble_8080(three, no_name);
    if (cpu == "6800") return cpu::disassemble_6800(address, three, no_name);
    if (cpu == "6502") return cpu::disassemble_6502(address, three, no_name);
    return cpu::disassemble_z80(address, bytes, no_name);
}

TEST_CASE("random code survives the loss of any one column from every third row") {
    for (const std::string cpu : {"8080", "z80", "6800", "6502"}) {
        std::mt19937 random(1);
        Image image;
        std::string text;
        for (int row = 0, address = 0x4000; row < 900;) {
            std::array<std::uint8_t, 4> bytes{};
            for (std::uint8_t& byte : bytes) byte = random();
            if (cpu == "z80" && row % 2 == 0)
                bytes[0] = std::array{0xCB, 0xDD, 0xED, 0xFD}[random() % 4];
            const auto [source, length] = disassemble(cpu, address, bytes);
            if (source.starts_with('*') || source.starts_with("FCB")) continue;

            std::array columns{fmt::format("{:04X}", address),
                               hex_of(std::span(bytes).first(length)), source};
            if (++row % 3 == 2) columns[random() % 3].clear();
            text += fmt::format("{}\n", fmt::join(columns, "  "));
            for (int i = 0; i < length; ++i) image[address++] = bytes[i];
        }
        const Program program = read(cpu, text);
        for (const auto& [address, byte] : image) {
            INFO(fmt::format("{} at {:04X}", cpu, address));
            REQUIRE(program.image.contains(address));
            REQUIRE(program.image.at(address) == byte);
        }
        CHECK(program.image.size() == image.size());
    }
}

} // namespace
} // namespace wirewrap::listing
