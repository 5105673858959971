// Running the built program on the EC-65.
#pragma once

#include "tests/program.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace wirewrap::test {

inline Reported ec65(const Words& arguments) {
    return run(Words{"ec65"} + arguments);
}

/// A run that must pass.
inline Reported passing(const Words& arguments) {
    Reported result = ec65(arguments);
    CAPTURE(arguments, result.err);
    REQUIRE(result.status == 0);
    return result;
}

inline Words setting(const std::string& name, const std::string& value) {
    return {"--set", name + "=" + value};
}

/// The bytes of a range such as "z80:1000-10FF" at the end of a run, whether or not it passes.
inline std::string dump(const std::string& range, const Words& arguments) {
    const Scratch scratch;
    const Reported result =
        ec65(arguments + Words{"--dump", range + "=" + (scratch / "d").string()});
    INFO(result.err);
    REQUIRE(result.status <= 1);
    return contents(scratch / "d");
}

inline std::string steps(const Scratch& scratch, const std::string& text) {
    return scratch.write("steps.toml", "format = 1\n" + text);
}

} // namespace wirewrap::test
