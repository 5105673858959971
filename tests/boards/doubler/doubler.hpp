// Shorthand for the DOUBLER's tests.
#pragma once

#include "tests/program.hpp"

#include <catch2/catch.hpp>

namespace wirewrap::test {

/// The option that fits the C2 PROM; empty, after saying that the test is skipped, without it.
inline Words original_rom() {
    const auto shared = shared_folder();
    return shared ? Words{"--rom", *shared / "roms/c2prom.bin"} : Words{};
}

inline Reported doubler(const Words& arguments) {
    return run(Words{"doubler"} + arguments);
}

/// A scenario that selects drive A without booting, followed by `steps`.
inline std::string after_select(const std::string& steps) {
    return R"([[step]]
poke = { FC00 = "00*64", STEPTIME = "0A" }
call = "SELDSK"
registers = { c = 0 }
)" + steps;
}

/// Steps that call a routine with a number in C.
inline std::string call(const std::string& routine, int c) {
    return "[[step]]\ncall = '" + routine + "'\nregisters.c = " + std::to_string(c) + "\n";
}

inline std::string call(const std::string& routine, const std::string& more) {
    return "[[step]]\ncall = '" + routine + "'\n" + more + "\n";
}

} // namespace wirewrap::test
