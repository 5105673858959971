// Presets, settings within values, and sockets, as the EC-65's netlist uses them.
#include "tests/boards/ec65/ec65.hpp"

#include <regex>

namespace wirewrap::test {
namespace {

using Catch::Contains;

/// The second column of a part's line in `list`.
std::string type_of(const std::string& part, const Words& options) {
    const std::string listing = wirewrap(Words{"list", "ec65"} + options).out;
    std::smatch found;
    REQUIRE(std::regex_search(listing, found, std::regex("\n  " + part + " +(\\S+)")));
    return found[1];
}

TEST_CASE("A preset fits parts and sets defaults, and --set overrides it in any order") {
    const Words fast = setting("grade", "8");
    CHECK(type_of("IC11", {}) == "Z80A");
    CHECK(type_of("IC11", fast) == "Z80H");
    CHECK(type_of("IC11", setting("IC11", "Z80B") + fast) == "Z80B");
    CHECK(type_of("IC11", fast + setting("IC11.type", "Z80B")) == "Z80B");
    CHECK(type_of("IC20", fast + setting("dram", "4164")) == "4164-12");
    CHECK(type_of("IC20", setting("dram.speed", "15") + fast) == "41256-15");
    CHECK(type_of("IC20", fast + setting("IC20", "4164-20")) == "4164-20");
}

TEST_CASE("A wrong grade or clock is named as it was written") {
    CHECK_THAT(ec65(setting("grade", "5")).err,
               Contains("grade cannot be '5'; choose from 4, 6, 8"));
    CHECK_THAT(ec65(setting("cpu.clock", "4MHx")).err, Contains("'4MHx' is not a frequency"));
}

TEST_CASE("Mistakes in a preset, a value or a socket are named with their line") {
    const auto [from, to, message] = GENERATE(table<std::string, std::string, std::string>({
        {"preset.4 = { ", "preset.4 = { IC99 = '74LS00', ",
         "there is no setting, jumper or part 'IC99'"},
        {"preset.4 = { ", "preset.4 = { PL1 = 'h', ", "PL1 is read before this setting"},
        {"${dram.speed}", "${dram.sped}", "did you mean dram.speed?"},
        {"${dram.speed}", "${dram.speed", "lacks a closing brace"},
        {"2 * $cpu.clock", "two * $cpu.clock", "'two'"},
        {"socket = 28", "socket = 20", "a 2732 does not fit a socket of 20 pins"},
        {"inferred.26", "inferred.29", "the socket has no pin 29"},
    }));
    const Scratch scratch;
    const std::string netlist = replaced(contents(board_file("ec65", "board.toml")), from, to);
    const Finished result = wirewrap({"check", scratch.write("card.toml", netlist)});
    CHECK(result.status == 2);
    CHECK_THAT(result.err, Contains("card.toml:") && Contains(message));
}

} // namespace
} // namespace wirewrap::test
