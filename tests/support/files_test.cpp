// Reading within limits, text encodings, and all-or-nothing output.
#include "support/files.hpp"

#include "support/error.hpp"
#include "tests/environment.hpp"

#include <catch2/catch.hpp>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace wirewrap {
namespace {

namespace fs = std::filesystem;
using namespace std::string_literals;
using Catch::Contains;

std::string decoded(const std::string& bytes) {
    return decode_text(Bytes(bytes.begin(), bytes.end()), "in.txt");
}

auto files_in(const test::Scratch& scratch) {
    return std::distance(fs::directory_iterator(scratch / "."), {});
}

TEST_CASE("a file is read up to its limit and no further") {
    const test::Scratch scratch;
    const auto file = scratch.write("four", "a\0\xFF\n"s);
    CHECK(read_bytes(file, 4) == Bytes{'a', 0, 0xFF, '\n'});
    CHECK_THROWS_WITH(read_bytes(file, 3), Contains("four: larger than the limit of 3 bytes"));
    CHECK_THROWS_WITH(read_text("/dev/zero"), Contains("limit of 16 MB"));
    CHECK_THROWS_WITH(read_text(scratch / "absent"), Contains("absent: cannot read: No such"));
    CHECK_THROWS_WITH(read_text(scratch / "."), Contains("it is a folder"));
}

TEST_CASE("every encoding and line end gives the same text") {
    const std::string bytes = GENERATE("a\nb\xC2\xB5\n"s,
                                       "\xEF\xBB\xBF"
                                       "a\r\nb\xC2\xB5\r\n"s,
                                       "a\rb\xB5\r"s, "a\nb\xC2\xB5\n\x1A\0old\xE5"s,
                                       "a\nb\xC2\xB5\n" + std::string(500, '\x1A'),
                                       "\xFF\xFE"
                                       "a\0\r\0\n\0b\0\xB5\0\n\0"s,
                                       "\xFE\xFF\0a\0\n\0b\0\xB5\0\n\0\x1A"s,
                                       "a\0\n\0b\0\xB5\0\n\0\x1A"s, "\0a\0\n\0b\0\xB5\0\n"s);
    CHECK(decoded(bytes) == "a\nb\u00B5\n");
}

TEST_CASE("UTF-16 beyond Latin-1 becomes UTF-8") {
    CHECK(decoded("\xFE\xFF\x21\x26\xD8\x3D\xDC\xBE") == "\u2126\U0001F4BE");
}

TEST_CASE("a Ctrl-Z far from the end hides nothing") {
    const std::string text = "a\x1A" + std::string(200, 'b');
    CHECK(decoded(text) == text);
}

TEST_CASE("what is not text is refused with its place") {
    CHECK_THROWS_WITH(decoded("one\ntwo\0three"s), Contains("in.txt:2: not a text file"));
    CHECK_THROWS_WITH(decoded("\xFE\xFF\xD8\x3D\0a"s),
                      Contains("before offset 4: not a UTF-16BE character"));
    CHECK_THROWS_WITH(decoded("\xFE\xFF\0a\0"s), Contains("half a character"));
}

TEST_CASE("an unwritable place is refused before anything is written") {
    const test::Scratch scratch;
    fs::create_symlink("loop", scratch / "loop");
    CHECK_THROWS_WITH(require_writable(scratch / "no/file"), Contains("there is no folder"));
    CHECK_THROWS_WITH(require_writable(scratch / "."), Contains("it is a folder"));
    CHECK_THROWS_AS(require_writable(scratch / "loop"), InputError);
    CHECK_THROWS_AS(require_writable(scratch / std::string(300, 'n')), InputError);
    CHECK_THROWS_AS(require_writable(""), InputError);
    require_writable(scratch / "new");
    CHECK(files_in(scratch) == 1);
}

TEST_CASE("the old file stays whole until the commit") {
    const test::Scratch scratch;
    const auto file = scratch.write("out", "old");
    fs::permissions(file, fs::perms::owner_all);
    const bool commit = GENERATE(false, true);
    {
        OutputFile out(file);
        out.stream() << "new" << std::flush;
        CHECK(test::contents(file) == "old");
        if (commit) out.commit();
    }
    CHECK(test::contents(file) == (commit ? "new" : "old"));
    CHECK(fs::status(file).permissions() == fs::perms::owner_all);
    CHECK(files_in(scratch) == 1);
}

TEST_CASE("a symbolic link is written through") {
    const test::Scratch scratch;
    fs::create_symlink("real", scratch / "link");
    write_file(scratch / "link", Bytes{'h', 'i'});
    CHECK(fs::is_symlink(scratch / "link"));
    CHECK(test::contents(scratch / "real") == "hi");
}

TEST_CASE("a pipe is written, not replaced") {
    const test::Scratch scratch;
    const auto pipe = scratch / "pipe";
    REQUIRE(mkfifo(pipe.c_str(), 0600) == 0);
    const int reader = open(pipe.c_str(), O_RDONLY | O_NONBLOCK);
    write_file(pipe, "x");
    char received = 0;
    CHECK(read(reader, &received, 1) == 1);
    CHECK(received == 'x');
    CHECK(fs::is_fifo(pipe));
    close(reader);
}

TEST_CASE("a redirected descriptor is added to, not replaced") {
    const test::Scratch scratch;
    const auto file = scratch.write("log", "first ");
    const int descriptor = open(file.c_str(), O_WRONLY | O_APPEND);
    write_file("/dev/fd/" + std::to_string(descriptor), "second");
    close(descriptor);
    CHECK(test::contents(file) == "first second");
}

TEST_CASE("a failed write is reported by the commit") {
    const test::Scratch scratch;
    {
        OutputFile out(scratch / "out");
        out.stream().setstate(std::ios::badbit);
        CHECK_THROWS_WITH(out.commit(), Contains("out: cannot write"));
    }
    CHECK(files_in(scratch) == 0);
}

} // namespace
} // namespace wirewrap
