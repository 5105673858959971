// The 5.25-inch drive at its cable, and the screen's transcript.
#include "chips/host/transcript.hpp"
#include "testbench/devices/floppy_drive.hpp"
#include "testbench/machine/definition.hpp"
#include "tests/bench.hpp"

#include <catch2/catch.hpp>

namespace wirewrap::test {
namespace {

struct DriveBench : Bench {
    explicit DriveBench(KernelKind kind) : Bench(kind, testbench::full_catalogue()) {
        dynamic_cast<testbench::FloppyDrive&>(place("D", "FD250")).insert_blank(true);
        drive("SELECT_n MOTOR_n STEP_n DIR_n SIDE_n WRITE_GATE_n WRITE_DATA_n READING_n", ~0U);
        record("INDEX_n").wait(1us);
    }
};

TEST_CASE("an FD250 gives an index only while its motor is at speed") {
    DriveBench bench(GENERATE(from_range(both_kernels)));
    bench.drive("SELECT_n", 0).wait(300ms).drive("MOTOR_n", 0).wait(1s);
    CHECK(bench.levels("TRACK0_n WRITE_PROTECT_n") == "00");
    CHECK(bench.changes("INDEX_n").size() == 1);

    bench.wait(400ms).drive("MOTOR_n", 1).wait(1s);
    const std::vector<Change>& index = bench.changes("INDEX_n");
    REQUIRE(index.size() == 5);
    CHECK(index[2].time - index[1].time == 4ms);
    CHECK(index[3].time - index[1].time == 200ms);
}

TEST_CASE("an FD250 reports a read before its disk is at speed or its head has loaded") {
    const auto [running, selected, violations] = GENERATE(table<Time, Time, Lines>({
        {1s, 35ms, {}},
        {1s, 35ms - 100ns, {"settling D.READ_DATA_n -100"}},
        {1s - 200ns, 35ms, {"settling D.READ_DATA_n -200"}},
    }));
    DriveBench bench(GENERATE(from_range(both_kernels)));
    bench.drive("MOTOR_n", 0).wait(running - selected).drive("SELECT_n", 0).wait(selected);
    CHECK(bench.drive("READING_n", 0).wait(1us).violations() == violations);
}

/// Three lines of eight, written as a monitor would.
struct Screen {
    void put(int row, int column, std::string_view text) {
        for (const char each : text) {
            cells[row][column] = each;
            transcript.write({row, column++}, each);
        }
    }

    void scroll() {
        for (int row = 1; row < 3; ++row) {
            for (int column = 0; column < 8; ++column) {
                transcript.read({row, column});
                put(row - 1, column, cells[row].substr(column, 1));
            }
        }
        put(2, 0, "        ");
    }

    Lines cells = Lines(3, "        ");
    std::string printed;
    chips::Transcript transcript{3, 8, '_', [this](char each) { printed += each; }};
};

TEST_CASE_METHOD(Screen, "a scroll repeats nothing, and an equal line is still a new one") {
    put(1, 0, "AB");
    put(2, 0, "C D");
    scroll();
    put(2, 0, "C D");
    scroll();
    scroll();
    put(2, 1, "E");
    CHECK(printed == "AB\r\nC D\r\nC D\r\n\r\n E");
}

TEST_CASE_METHOD(Screen, "the cursor is not printed, but shows spaces and line ends") {
    put(0, 0, "> _");
    CHECK(printed == "> ");
    for (const char* blink : {" ", "_", " "}) put(0, 2, blink);
    // A carriage return puts it over the text, which is then put back.
    put(0, 0, "_");
    put(0, 0, ">");
    put(1, 0, "_");
    CHECK(printed == "> \r\n");
}

TEST_CASE_METHOD(Screen, "an underscore that is left behind is text") {
    put(0, 0, "A_B_");
    put(1, 0, "C");
    CHECK(printed == "A_B_\r\nC");
}

TEST_CASE_METHOD(Screen, "a line that is corrected or cleared starts again") {
    put(0, 0, "ABC");
    put(0, 2, "_");
    put(0, 2, "D");
    for (int row = 0; row < 3; ++row) put(row, 0, "        ");
    put(0, 0, "AB");
    CHECK(printed == "ABC\r\nABD\r\nAB");
}

} // namespace
} // namespace wirewrap::test
