// A row of DRAMs on the same strobes, which the fast kernel runs as one part. Random netlists
// seldom have one.
#include "chips/memory/memory.hpp"
#include "tests/bench.hpp"

#include <catch2/catch.hpp>

#include <algorithm>

namespace wirewrap::test {
namespace {

/// Four chips, strobed at random and often too fast, with pauses that lose rows. One may differ.
Lines strobed_row(KernelKind kind, std::uint64_t seed) {
    Random random(seed, "row");
    Bench bench(kind);
    const Placement placement{static_cast<chips::Corner>(random.bits() % 4), seed};
    const char* const type = random.bits() % 2 == 0 ? "4164-15" : "41256-20";
    std::vector<chips::Memory*> row;
    for (const std::string chip : {"U0", "U1", "U2", "U3"}) {
        row.push_back(&dynamic_cast<chips::Memory&>(bench.place(chip, type, placement)));
        if (chip == "U0") continue;
        for (const std::string port : {".A", ".RAS_n", ".CAS_n", ".WE_n"}) {
            bench.wire("U0" + port, chip + port);
        }
        if (type[2] == '2') bench.wire("U0.A8", chip + ".A8");
    }
    // A preload of whole bytes must not reach the other chips' outputs.
    std::ranges::fill(row[0]->contents().first(4), 0xFF);
    switch (random.bits() % 8) {
    case 0: bench.circuit().kill(*row[1]); break;
    case 1: bench.circuit().lift(bench.pins("U2.WE_n").front()); break;
    case 2: bench.wire("U0.Q", "U3.Q"); break;
    case 3: bench.wire("U1.D", "U2.D"); break;
    default: break;
    }

    const char* const data = "U3.D U2.D U1.D U0.D";
    bench.drive("A", 0);
    if (type[2] == '2') bench.drive("A8", 0);
    bench.drive("RAS_n CAS_n WE_n", 0b111).record("U3.Q U2.Q U1.Q U0.Q");
    for (int change = 0; change < 300; ++change) {
        bench.wait(random.bits() % 100 == 0 ? Time{3ms}
                                            : static_cast<int>(1 + random.bits() % 8) * 10ns);
        const char* const name =
            std::array{"RAS_n", "CAS_n", "CAS_n", "WE_n", "A1 A0", data}[random.bits() % 6];
        bench.drive(name, random.bits() % (1U << bench.pins(name).size()));
    }

    Lines seen = bench.wait(1us).violations();
    for (chips::Memory* chip : row) {
        const std::span<std::uint8_t> cells = chip->contents();
        const std::string_view bytes{reinterpret_cast<const char*>(cells.data()), cells.size()};
        seen.push_back(std::to_string(std::hash<std::string_view>{}(bytes)));
        seen.push_back(bench.waveform(chip->designator() + ".Q"));
    }
    seen.push_back(std::to_string(bench.kernel().transitions()));
    return seen;
}

TEST_CASE("a row of DRAMs has the same outputs, contents and violations on both kernels") {
    int with_data_holds = 0;
    int with_lost_rows = 0;
    for (std::uint64_t seed = 1; seed <= 100; ++seed) {
        CAPTURE(seed);
        const Lines expected = strobed_row(KernelKind::reference, seed);
        REQUIRE(strobed_row(KernelKind::fast, seed) == expected);
        for (const std::string& line : expected) {
            with_data_holds += line.starts_with("hold U3.D ") ? 1 : 0;
            with_lost_rows += line.starts_with("refresh U3.") ? 1 : 0;
        }
    }
    CHECK(with_data_holds > 20);
    CHECK(with_lost_rows > 20);
}

} // namespace
} // namespace wirewrap::test
