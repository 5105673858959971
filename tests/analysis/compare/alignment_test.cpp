#include "waveforms/read/differences.hpp"

#include "support/random.hpp"

#include <catch2/catch.hpp>

using namespace wirewrap;
using namespace wirewrap::waveforms;

namespace {

constexpr Allowance allowance{0.02, 50ns, 10ns};

/// A clock of 1 MHz and two channels of data, with pulses from 20 ns up, for 3 ms.
Capture made_up(Random& random) {
    Capture capture{{{"clock"}, {"one"}, {"two"}}, 0ns, 3ms};
    for (Time at = 500ns; at < capture.end; at += 500ns) capture.channels[0].edges.push_back(at);
    for (const int index : {1, 2}) {
        for (Time at{}; (at += scaled(10us, random.between(0.002, 1))) < capture.end;)
            capture.channels[index].edges.push_back(at);
    }
    return capture;
}

Capture sampled(const Capture& truth, Time from, double scale) {
    Capture recording{{}, 0ns, 1ms};
    for (const Channel& channel : truth.channels) {
        Channel& seen =
            recording.channels.emplace_back(Channel{channel.name, channel.level_at(from)});
        for (Time at = allowance.sample_period; at < recording.end; at += allowance.sample_period) {
            if (channel.level_at(from + scaled(at, scale)) != seen.level_at(at))
                seen.edges.push_back(at);
        }
    }
    return recording;
}

} // namespace

TEST_CASE("Alignment finds any offset and clock error, and then the one pulse that was lost") {
    for (std::uint64_t seed = 1; seed <= 12; ++seed) {
        Random random(seed, "alignment");
        const Capture truth = made_up(random);
        const Time from = scaled(1ms, random.between(0.1, 1.8));
        const double scale = random.between(0.985, 1.015);
        Capture recording = sampled(truth, from, scale);
        INFO(seed);

        const Alignment found = align(truth, recording, allowance).value_or(Alignment{});
        CHECK(found.scale() == Approx(scale).margin(1e-4));
        CHECK(to_nanoseconds(found.to_simulated(0ns) - from) == Approx(0).margin(120));
        CHECK(differences(truth, recording, found, allowance).empty());

        std::vector<Time>& edges = recording.channels[2].edges;
        auto lost = edges.begin() + 50;
        while (lost[0] - lost[-1] < 1us || lost[1] - lost[0] < 1us) ++lost;
        const Time lost_at = from + scaled(*lost, scale);
        edges.erase(lost, lost + 2);
        const auto differing = differences(
            truth, recording, align(truth, recording, allowance).value_or(Alignment{}), allowance);
        REQUIRE(differing.size() == 1);
        CHECK(differing[0].channel == 2);
        CHECK(differing[0].kind == Difference::Kind::missing_edge);
        CHECK(to_nanoseconds(differing[0].at - lost_at) == Approx(0).margin(60));
    }
}

TEST_CASE("A change of level that comes with a glitch must still be recorded") {
    const Capture truth{{{"one", false, {10us, 10005ns, 10010ns}}}, 0ns, 20us};
    const Alignment same{0ns, 0ns, 1, 1};
    CHECK(differences(truth, {{{"one", false, {10020ns}}}, 0ns, 20us}, same, allowance).empty());
    const auto found = differences(truth, {{{"one"}}, 0ns, 20us}, same, allowance);
    REQUIRE(found.size() == 1);
    CHECK(found[0].expected_high);
}

TEST_CASE("One short pulse may fall between samples, but not a hundred") {
    Capture truth{{{"one", false, {1us, 1050ns}}}, 0ns, 200us};
    const Capture flat{{{"one"}}, 0ns, 200us};
    const Alignment same{0ns, 0ns, 1, 1};
    CHECK(differences(truth, flat, same, allowance).empty());
    CHECK(coverage(truth, flat, same, allowance, 0) == Coverage::misses_pulses);
    std::vector<Time>& edges = truth.channels[0].edges;
    for (Time at = 2us; at <= 100us; at += 1us) edges.insert(edges.end(), {at, at + 50ns});
    CHECK(differences(truth, flat, same, allowance).size() == 1);
}
