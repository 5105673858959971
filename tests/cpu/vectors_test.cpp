// The cpu-vectors program, run as a user runs it.
#include <zlib.h>

#include <catch2/catch.hpp>

#include "tests/environment.hpp"

namespace wirewrap::test {
namespace {

using Catch::Contains;

/// OUT 07H with A = 90, and a wait state in the write.
const std::string out_case =
    R"({"name":"out","initial":{"pc":256,"sp":0,"a":90,"f":2,"b":0,"c":0,"d":0,"e":0,"h":0,"l":0,)"
    R"("inte":0,"ram":[[256,211],[257,7]]},)"
    R"("final":{"pc":258,"sp":0,"a":90,"f":2,"b":0,"c":0,"d":0,"e":0,"h":0,"l":0,)"
    R"("inte":0,"ram":[[257,7],[256,211]]},"ports":[[1799,90,"w"]],"cycles":[)"
    R"([256,162,"s----",1],[256,211,"-r---",1],[256,null,"-----",1],[999,null,"-----",1],)"
    R"([257,130,"s----",1],[257,7,"-r---",1],[257,null,"-----",1],)"
    R"([1799,16,"s----",1],[1799,90,"-----",0],[1799,90,"--wt-",1],[1799,90,"--w--",1]]})"
    "\n";

/// NOP, then an interrupt that supplies INR A.
const std::string interrupt_case =
    R"({"name":"int","initial":{"pc":256,"sp":0,"a":0,"f":2,"b":0,"c":0,"d":0,"e":0,"h":0,"l":0,)"
    R"("inte":1,"ram":[[256,0]]},)"
    R"("final":{"pc":257,"sp":0,"a":1,"f":2,"b":0,"c":0,"d":0,"e":0,"h":0,"l":0,)"
    R"("inte":0,"ram":[[256,0]]},"cycles":[)"
    R"([256,162,"s---e",0],[256,0,"-r--e",1],[256,null,"----e",1],[256,null,"----e",1],)"
    R"([257,35,"s----",1],[257,60,"-r---",0],[257,null,"-----",0],[257,null,"-----",0],)"
    R"([257,null,"-----",0]]})"
    "\n";

const std::string pha_case =
    R"({"name":"pha","initial":{"pc":9,"s":255,"a":7,"x":0,"y":0,"p":32,"ram":[[9,72]]},)"
    R"("final":{"pc":10,"s":254,"a":7,"x":0,"y":0,"p":32,"ram":[[511,7]]},)"
    R"("cycles":[[9,72,"read"],[10,0,"read"],[511,7,"write"]]})"
    "\n";

std::string edited(std::string text, const std::string& from, const std::string& to) {
    const std::size_t at = text.find(from);
    REQUIRE(at != std::string::npos);
    return text.replace(at, from.size(), to);
}

std::string gzipped(const std::string& text) {
    const Scratch scratch;
    gzFile file = gzopen((scratch / "packed").c_str(), "wb");
    gzputs(file, text.c_str());
    gzclose(file);
    return contents(scratch / "packed");
}

Finished run_vectors(const std::string& bytes, const std::string& cpu = "8080") {
    const Scratch scratch;
    return run_program({CPU_VECTORS, cpu, scratch.write("cases", bytes)});
}

void check_refused(const Finished& run, const std::string& message) {
    CHECK(run.status == 2);
    CHECK(run.out.empty());
    CHECK_THAT(run.err, Contains(message));
    CHECK(std::ranges::count(run.err, '\n') == 1);
}

TEST_CASE("the 8080 passes the vectors recorded from a die-derived model") {
    const auto shared = shared_folder();
    if (!shared) return;
    const auto [file, report] = GENERATE(table<std::string, std::string>({
        {"8080.jsonl.gz", "6400 of 6400 cases pass\n"},
        {"8080-ready.jsonl.gz", "1024 of 1024 cases pass\n"},
        {"8080-int.jsonl.gz", "1024 of 1024 cases pass\n"},
    }));
    const Finished run = run_program({CPU_VECTORS, "8080", *shared / "data/cpu" / file});
    CHECK(run.out == report);
    CHECK(run.status == 0);
}

TEST_CASE("the cores pass their vectors through Verilator's public interface too") {
    const auto shared = shared_folder();
    if (!shared) return;
    const std::string cpu = GENERATE("8080", "z80", "6800", "6502");
    const Finished run =
        run_program({CPU_VECTORS_ANY_VERILATOR, cpu, *shared / "data/cpu" / (cpu + ".jsonl.gz")});
    CHECK_THAT(run.out, Catch::EndsWith("cases pass\n"));
    CHECK(run.status == 0);
}

TEST_CASE("the Z80 passes the SingleStepTests vectors") {
    const auto shared = shared_folder();
    if (!shared) return;
    const Finished run = run_program({CPU_VECTORS, "z80", *shared / "data/cpu/z80.jsonl.gz"});
    CHECK(run.out == "40100 of 40100 cases pass\n");
    CHECK(run.status == 0);
}

TEST_CASE("the 6502 passes the SingleStepTests vectors that can be relied on") {
    const auto shared = shared_folder();
    if (!shared) return;
    const Finished run = run_program({CPU_VECTORS, "6502", *shared / "data/cpu/6502.jsonl.gz"});
    CHECK_THAT(run.out, Catch::StartsWith("775 left out: for 31 undocumented opcodes"));
    CHECK_THAT(run.out, Catch::EndsWith("\n5625 of 5625 cases pass\n"));
    CHECK(run.status == 0);
}

TEST_CASE("cpu-vectors compares a 6502's cycles, registers and memory") {
    const auto [from, to, report] = GENERATE(table<std::string, std::string, std::string>({
        {"", "", "1 of 1 cases pass"},
        {"write", "read", R"(cycle 2: expected [511,7,"read"], got [511,7,"write"])"},
        {R"(,[511,7,"write"])", "", "cycle 2: expected the next instruction"},
        {R"("write"])", R"("write"],[10,0,"read"])", "cycle 3: expected another cycle"},
        {R"("s":254)", R"("s":253)", "register s: expected 253, got 254"},
        {"[511,7]]", "[511,8]]", "ram[511]: expected 8, got 7"},
    }));
    CHECK_THAT(run_vectors(edited(pha_case, from, to), "6502").out, Contains(report));
}

TEST_CASE("cpu-vectors leaves out an unreliable case, but does not pass a file of nothing else") {
    const std::string jam_case = edited(pha_case, "[9,72]", "[9,2]");
    const Finished run = run_vectors(jam_case + pha_case, "6502");
    CHECK_THAT(run.out, Catch::StartsWith("1 left out: ") && Contains("1 of 1 cases pass"));
    CHECK(run.status == 0);
    check_refused(run_vectors(jam_case, "6502"), "cases: every case is left out: ");
    check_refused(run_vectors(edited(pha_case, "write", "w"), "6502"), "a cycle must end in");
}

TEST_CASE("cpu-vectors compares a Z80's cycles, hidden registers and delay after EI") {
    const std::string rest =
        R"("sp":0,"a":0,"f":0,"b":0,"c":0,"d":0,"e":0,"h":0,"l":0,"ix":0,"iy":0,"af_":0,"bc_":0,)"
        R"("de_":0,"hl_":0,"i":0,"im":0,"iff1":1,"iff2":1,"p":0,"q":0,"ram":[[9,251]]})";
    const std::string ei_case =
        R"({"name":"ei","initial":{"pc":9,"r":0,"wz":0,"ei":0,)" + rest +
        R"(,"final":{"pc":10,"r":1,"wz":0,"ei":1,)" + rest +
        R"(,"cycles":[[9,null,"----"],[9,null,"r-m-"],[0,251,"----"],[0,null,"----"]]})";
    const auto [from, to, report] = GENERATE(table<std::string, std::string, std::string>({
        {"", "", "1 of 1 cases pass"},
        {"r-m-", "r--i", R"(cycle 1: expected [9,null,"r--i"], got [9,null,"r-m-"])"},
        {R"(,[0,null,"----"])", "", "cycle 3: expected the next instruction"},
        {R"("----"]])", R"("----"],[10,null,"----"]])", "cycle 4: expected another state"},
        {R"(1,"wz":0)", R"(1,"wz":1)", "register wz: expected 1, got 0"},
        {R"("ei":1)", R"("ei":0)", "interrupt accepted: expected true, got false"},
    }));
    CHECK_THAT(run_vectors(edited(ei_case, from, to), "z80").out, Contains(report));
}

TEST_CASE("cpu-vectors tells READY from INT, and gzip from text, by content") {
    const std::string both = out_case + "\r\n" + interrupt_case;
    for (const Finished& run : {run_vectors(both), run_vectors(gzipped(both), "I8080")}) {
        CHECK(run.out == "2 of 2 cases pass\n");
        CHECK(run.status == 0);
    }
}

TEST_CASE("cpu-vectors names the case and its first difference") {
    const auto [from, to, difference] = GENERATE(table<std::string, std::string, std::string>({
        {"[257,130,", "[257,131,",
         R"(cycle 4: expected [257,131,"s----",1], got [257,130,"s----",1])"},
        {"[257,null,", "[258,null,", "cycle 6: expected [258,null,"},
        {"[999,null,", "[999,0,", "cycle 3:"},
        {"--wt-", "---t-", "cycle 9:"},
        {R"("-----",0])", R"("-----",1])", "cycle 9:"},
        {R"(,[1799,90,"--w--",1])", "", "cycle 10: expected the next instruction"},
        {",1]]}", R"(,1],[1799,null,"-----",1]]})", "cycle 11:"},
        {",1]]}", R"(,1]],"halted":true})", "cycle 11: expected a halt"},
        {R"("pc":258)", R"("pc":259)", "register pc: expected 259, got 258"},
        {R"(0,"ram":[[257)", R"(1,"ram":[[257)", "register inte: expected 1, got 0"},
        {"[[257,7],", "[[257,8],", "ram[257]: expected 8, got 7"},
        {R"(90,"w")", R"(91,"w")", R"(ports[0]: expected [1799,91,"w"], got [1799,90,"w"])"},
        {R"([[1799,90,"w"]])", "[]", "ports[0]: expected null"},
    }));
    const Finished run = run_vectors(interrupt_case + edited(out_case, from, to));
    CHECK_THAT(run.out, Contains(R"(cases:2: case "out": )" + difference));
    CHECK_THAT(run.out, Contains("1 of 2 cases pass"));
    CHECK(run.status == 1);
}

TEST_CASE("cpu-vectors refuses a malformed case, and says where it is") {
    const auto [from, to, message] = GENERATE(table<std::string, std::string, std::string>({
        {"{", "?", "not valid JSON at column 1"},
        {",1]]}", ",1]", "the line is truncated"},
        {R"("final")", R"("last")", R"("final" is missing)"},
        {R"("a":90)", R"("a":256)", "a must be a whole number from 0 to 255"},
        {R"("a":90)", R"("a":1e999)", "a number is too large"},
        {"[256,211]", "[256]", "a ram entry has too few elements"},
        {R"("--wt-",1)", R"("--wt-")", "a cycle has too few elements"},
        {"--wt-", "wt", "a cycle's pins must be"},
        {R"("w")", R"("x")", "a port access must end in"},
    }));
    check_refused(run_vectors(interrupt_case + edited(out_case, from, to)), "cases:2: " + message);
}

TEST_CASE("cpu-vectors refuses an unreadable file or an unknown CPU") {
    const Scratch scratch;
    check_refused(run_program({CPU_VECTORS, "8080", scratch / "absent"}), "absent: No such file");
    check_refused(run_program({CPU_VECTORS, "8080", scratch / "."}), "Is a directory");
    check_refused(run_vectors(""), "cases: the file is empty");
    check_refused(run_vectors(out_case, "8085"), "unknown CPU '8085'");

    std::string packed = gzipped(out_case);
    check_refused(run_vectors(packed.substr(0, packed.size() - 1)), "data is truncated");
    packed[packed.size() - 8] ^= 1; // In the checksum.
    check_refused(run_vectors(packed), "data is damaged");
}

} // namespace
} // namespace wirewrap::test
