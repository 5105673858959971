// Running the built program on the LFD-400.
#pragma once

#include "tests/program.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace wirewrap::test {

/// The option that fits MINIDOS; empty, after saying that the test is skipped, without it.
inline Words original_rom() {
    const auto shared = shared_folder();
    return shared ? Words{"--rom", *shared / "roms/minidos14.bin"} : Words{};
}

/// With drives that are at speed in 1 ms, since waiting for them is much of a test's cost.
inline Reported lfd400(const Words& arguments) {
    return run(Words{"lfd400", "--set", "drive.spin_up=1ms"} + arguments);
}

/// Gives MINIDOS these commands in turn, and runs until the monitor has control again. The motors
/// are started first, so that the original does not wait for them.
inline Reported minidos(const Words& commands, const Words& arguments) {
    std::string keys = "MCC05.";
    for (const std::string& command : commands) keys += "Z" + command;
    return lfd400(Words{"--type", keys + "~", "--until", "text=$~", "--for", "30s"} + arguments);
}

/// The number of the first error that MINIDOS printed, or "none".
inline std::string error_of(const Reported& result) {
    INFO(result.out << result.err);
    REQUIRE(result.status == 0);
    const std::string heading = "***ERROR ";
    const std::size_t at = result.out.find(heading);
    return at == std::string::npos ? "none" : result.out.substr(at + heading.size(), 1);
}

/// Bytes in which every run of three bits is common, since the separator's work depends on those.
inline std::string sample(std::size_t size) {
    std::string bytes;
    for (std::size_t i = 0; i < size; ++i) bytes += static_cast<char>(i * 37 + i / 256);
    return bytes;
}

/// Saves two records on a blank disk, and loads them somewhere else. Returns the error, having
/// checked that the data is intact if there is none.
inline std::string save_and_load(const Words& arguments, const std::string& block = "1002") {
    const Scratch scratch;
    const std::string data = sample(0x110);
    const Reported result =
        minidos({"S0100020FFFFF" + block, "L" + block + "3000"},
                Words{"--disk", "blank", "--load", scratch.write("in", data).string() + "@0100",
                      "--dump", "3000-310F=" + (scratch / "out").string()} +
                    arguments);
    std::string error = error_of(result);
    CHECK(result.out.find("LST SEC=") != std::string::npos);
    if (error == "none") CHECK((contents(scratch / "out") == data));
    return error;
}

} // namespace wirewrap::test
