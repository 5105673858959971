// Running the built program on the Disk II.
#pragma once

#include "tests/program.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace wirewrap::test {

/// Of the 14.31818 MHz master clock.
inline constexpr double tick_ns = 1000 / 14.31818;
/// The mean, since every 65th is long.
inline constexpr double cycle_ns = tick_ns * 912 / 65;

/// Cuts the card's reset from 110 ms to 110 us, and the spindle's start from 500 ms to 1 ms.
inline const Words no_waiting{"--set", "CPOWER=100pF", "--set", "drive.spin_up=1ms"};

inline const std::string demo_disk = board_file("disk2", "demo.do");

inline Reported disk2(const Words& arguments) {
    return run(Words{"disk2"} + arguments);
}

/// A run that must pass with no violation and no warning.
inline Reported run_cleanly(const Words& arguments) {
    Reported result = disk2(arguments + Words{"--fail-on", "violation"});
    CAPTURE(arguments, result.out, result.err);
    REQUIRE(result.status == 0);
    CHECK(result["warnings"] == "null");
    return result;
}

/// The option that fits RWTS; empty, after saying that the test is skipped, without it.
inline Words original_rwts() {
    const auto shared = shared_folder();
    return shared ? Words{"--rom", *shared / "roms/rwts-fragments.hex"} : Words{};
}

enum class Command { seek = 0, read = 1, write = 2, format = 4 };

/// A scenario that calls the driver, which is told not to wait for the motor.
class DriverCalls {
public:
    DriverCalls& poke(const std::string& pairs) { return step("poke = { " + pairs + " }"); }

    DriverCalls& call(Command command, int track, int sector, int error = 0) {
        return step(fmt::format("poke = {{ IBCMD = '{:02X}', IBTRK = '{:02X}', IBSECT = '{:02X}', "
                                "IBERR = 'FF' }}\n"
                                "call = 'ENTERWTS'\nregisters = {{ a = 0xB7, y = 0xE8 }}\n"
                                "expect.memory.IBERR = '{:02X}'",
                                static_cast<int>(command), track, sector, error));
    }

    /// Adds to what the last step expects.
    DriverCalls& expect(const std::string& line) {
        text_ += "expect." + line + "\n";
        return *this;
    }

    DriverCalls& step(const std::string& lines) {
        text_ += "[[step]]\n" + lines + "\n";
        return *this;
    }

    /// The arguments that run it.
    Words save(const Scratch& scratch) const {
        return Words{scratch.write("calls.toml", text_)} + no_waiting;
    }

private:
    std::string text_ = "format = 1\nfor = '60s'\n"
                        "[[step]]\npoke = { 047E = '00', 04FE = '00', DCT_MOTOR = '00 00' }\n";
};

} // namespace wirewrap::test
