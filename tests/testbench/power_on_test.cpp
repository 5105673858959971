// Before time begins a part's inputs settle with no edges, so it cannot rely on seeing them change.
#include "testbench/machine/definition.hpp"
#include "tests/bench.hpp"

#include <catch2/catch.hpp>

namespace wirewrap::test {
namespace {

std::pair<sim::Pins, sim::Pins> outputs_after(const std::string& type,
                                              const std::vector<sim::Pins>& inputs) {
    Bench bench(KernelKind::fast, testbench::full_catalogue());
    sim::NoScheduler at_once;
    sim::Runtime& part = bench.place("DRIVE", type).runtime();
    part.scheduler = &at_once;
    for (const sim::Pins levels : inputs) {
        part.input_levels = levels;
        part.react();
        part.arrive(sim::all_pins);
    }
    part.scheduler = nullptr;
    return {part.actual.low, part.actual.off};
}

TEST_CASE(
    "a drive's status follows the inputs that it settles on, and not those that it saw first") {
    const std::string type = GENERATE("FD250", "SA800", "PerSci277");
    Random random(1, type);
    for (int trial = 0; trial < 40; ++trial) {
        const sim::Pins first = random.bits(), last = random.bits();
        CAPTURE(type, first, last);
        CHECK(outputs_after(type, {first, last}) == outputs_after(type, {last}));
    }
}

} // namespace
} // namespace wirewrap::test
