// A folder in which to run the program, with copies of machines to change.
#pragma once

#include "tests/program.hpp"

#include <catch2/catch.hpp>

namespace wirewrap::test {

using Catch::Contains;

inline std::string last_line(const std::string& text) {
    const std::size_t end = text.find_last_not_of('\n') + 1;
    const std::size_t start = text.rfind('\n', end - 1) + 1;
    return text.substr(start, end - start);
}

struct Workbench : Scratch {
    /// A shell's command line, in this folder. The cache lasts from one to the next.
    Finished shell(const std::string& line) const {
        const std::string programs = std::filesystem::path(WIREWRAP_PROGRAM).parent_path();
        return run_program({"env", "-C", *this / "", "-u", "DISPLAY", "-u", "WAYLAND_DISPLAY",
                            "PATH=" + programs + ":/usr/bin:/bin", "WIREWRAP_ROMS=roms",
                            "XDG_CACHE_HOME=" + (*this / "cache").string(), "sh", "-c", line});
    }

    /// The standard output of a command that must succeed.
    std::string output_of(const std::string& line) const {
        const Finished result = shell(line);
        INFO(line << "\n" << result.err);
        REQUIRE(result.status == 0);
        return result.out;
    }

    /// A copy of a shipped machine, or of the example `blinker`, in a folder of that name.
    std::string copy_machine(const std::string& name, const std::string& folder = "mine") const {
        std::filesystem::copy(name == "blinker" ? WIREWRAP_SOURCE_DIR "/examples/blinker"
                                                : board_file(name, ""),
                              *this / folder, std::filesystem::copy_options::recursive);
        return *this / folder;
    }

    std::string read(const std::string& file) const { return contents(*this / file); }
    bool has(const std::string& file) const { return std::filesystem::exists(*this / file); }
    void edit(const std::string& file, const std::string& from, const std::string& to) const {
        write(file, replaced(read(file), from, to));
    }
    void append(const std::string& file, const std::string& text) const {
        write(file, read(file) + "\n" + text + "\n");
    }
};

} // namespace wirewrap::test
