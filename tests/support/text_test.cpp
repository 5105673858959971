// Names, globs, suggestions and escapes.
#include "support/text.hpp"

#include "support/error.hpp"

#include <catch2/catch.hpp>

namespace wirewrap {
namespace {

using Names = std::vector<std::string>;

TEST_CASE("letter case is ASCII only") {
    CHECK(lower("Step_N \u00C4") == "step_n \u00C4");
    CHECK(upper("74ls161") == "74LS161");
    CHECK(same_name("WAIT", "wait"));
    CHECK_FALSE(same_name("WAIT", "waits"));
}

TEST_CASE("trim drops space and split keeps every field") {
    CHECK(trim(" \ta b\r\n") == "a b");
    CHECK(trim("  ").empty());
    CHECK(split("a,, b,", ',') == Names{"a", "", " b", ""});
    CHECK(split("", ',') == Names{""});
}

TEST_CASE("globs match whole names") {
    CHECK(glob_match("bus.*", "BUS.A0"));
    CHECK(glob_match("*.a?", "bus.a.A0"));
    CHECK(glob_match("**", ""));
    CHECK(glob_match("d[0]\\*", "D[0]\\n"));
    CHECK_FALSE(glob_match("D[01]", "D0"));
    CHECK_FALSE(glob_match("bus", "bus.A0"));
    CHECK_FALSE(glob_match("?", ""));
    CHECK_FALSE(glob_match("*a*a*a*a*a*a*a*a*a*a*b", std::string(500, 'a')));
}

TEST_CASE("a wrong name gets the nearest one or the list") {
    const Names machines{"doubler", "disk2", "gm809"};
    CHECK(suggestion("Duobler", machines) == "; did you mean doubler?");
    CHECK(suggestion("disk", machines) == "; did you mean disk2?");
    CHECK(suggestion("altair", machines) == "; choose from doubler, disk2, gm809");
    CHECK(suggestion("E", {"A", "B"}) == "; choose from A, B");
    CHECK(suggestion("altair", Names(50, "net")).empty());
    CHECK(suggestion("altair", {}).empty());
}

TEST_CASE("escapes cover every byte") {
    CHECK(unescape(R"(DIR\r\n\t\e\\\x03)") == "DIR\r\n\t\x1B\\\x03");
    CHECK(escape("A>\r\x7F") == R"(A>\r\x7F)");
    std::string all;
    for (int byte = 0; byte < 256; ++byte) all += static_cast<char>(byte);
    CHECK(unescape(escape(all)) == all);
    for (const char* bad : {"a\\", "\\q", "\\x4", "\\x4G", "\\x-1"})
        CHECK_THROWS_AS(unescape(bad), InputError);
}

} // namespace
} // namespace wirewrap
