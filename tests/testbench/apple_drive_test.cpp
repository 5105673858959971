// The Disk II drive at its cable, and its stepper.
#include "media/codecs/gcr_codec.hpp"
#include "testbench/devices/stepper.hpp"
#include "tests/testbench/drive_bench.hpp"

namespace wirewrap::test {
namespace {

using media::Disk;
using media::revolution_300_rpm;

struct AppleBench : DriveOnBench {
    explicit AppleBench(KernelKind kind, Parameters parameters = {{"spin_up", "0"}},
                        std::uint64_t seed = 1)
        : DriveOnBench(kind, "DISK-II", std::move(parameters), seed) {
        drive("PH ENABLE_n WRDATA", 0).drive("WRREQ_n", 1);
    }

    Times pulses_in(Time span) { return edges_in(span, "RDDATA", Level::high); }
    Time tone_heard() { return tone_of(pulses_in(200us)); }

    void write(const Times& holds) {
        drive("WRREQ_n", 0);
        for (std::size_t i = 0; i < holds.size(); ++i) drive("WRDATA", i % 2).wait(holds[i]);
        drive("WRREQ_n", 1).wait(1us).drive("WRDATA", 0).wait(1us);
    }
};

/// Flux every 8 us on track 0, and every 10 us on track 1.
Disk two_tones() {
    Disk disk = Disk::blank(35, 1, revolution_300_rpm);
    disk.track_for_writing(0, 0) = tone(8us, revolution_300_rpm);
    disk.track_for_writing(1, 0) = tone(10us, revolution_300_rpm);
    return disk;
}

struct StepperRig {
    explicit StepperRig(int quarter) : stepper(quarter) {}

    int hold(unsigned phases, Time span) {
        stepper.update(phases, now);
        for (now += span; stepper.moves_at() <= now;) stepper.update(phases, stepper.moves_at());
        return stepper.quarter();
    }

    testbench::Stepper stepper;
    Time now{};
};

TEST_CASE("the stepper goes where its phases pull it") {
    const auto [phases, quarter] = GENERATE(table<unsigned, int>({
        {0b0000, 16},
        {0b0001, 16},
        {0b0011, 17},
        {0b0010, 18},
        {0b0110, 19},
        {0b0100, 16},
        {0b1100, 13},
        {0b1000, 14},
        {0b1001, 15},
        {0b1010, 16},
        {0b0111, 18},
        {0b1111, 16},
    }));
    CHECK(StepperRig(16).hold(phases, 20ms) == quarter);
}

TEST_CASE("the stepper has inertia and a top speed") {
    StepperRig rig(16);
    for (int i = 0; i < 20; ++i) {
        rig.hold(0b0010, 700us);
        CHECK(rig.hold(0, 10us) == 16);
    }
    CHECK(rig.hold(0b0010, 2200us) == 17);
    CHECK(rig.hold(0b0010, 100us) == 18);

    // Two phases that go off almost together leave it between them.
    rig.hold(0b0110, 20ms);
    rig.hold(0b0100, 10us);
    CHECK(rig.hold(0, 20ms) == 19);

    for (int half = 10; half < 50; ++half) rig.hold(1 << half % 4, 1ms);
    CHECK(rig.hold(0b0010, 20ms) < 50);
}

TEST_CASE("the stepper follows RWTS's fastest seek, and recalibrates from anywhere") {
    StepperRig rig(0);
    for (int half = 1; half <= 80; ++half) {
        rig.hold(1 << half % 4 | 1 << (half - 1) % 4, 28 * 99us);
        const int quarter = rig.hold(1 << half % 4, 28 * 99us);
        CHECK((half <= 73 ? quarter == 2 * half : quarter <= 146));
    }
    for (int start = 0; start <= 146; ++start) {
        StepperRig boot(start);
        for (int half = 80; half >= 0; --half) boot.hold(1 << half % 4, 19'300us);
        CHECK(boot.stepper.quarter() == 0);
    }
}

TEST_CASE("a Disk II reads a track from a quarter track away, and noise between tracks") {
    AppleBench bench(GENERATE(from_range(both_kernels)));
    bench.unit.insert(two_tones(), false);
    Times heard;
    for (const unsigned phases : {0b0001, 0b0011, 0b0010, 0b0110, 0b0100}) {
        bench.drive("PH", phases).wait(3ms);
        heard.push_back(bench.tone_heard());
    }
    CHECK(heard == Times{8us, 8us, 0us, 10us, 10us});
    const Time pulse = bench.pulses_in(20us).at(0);
    CHECK(bench.edges("RDDATA", Level::low, pulse).at(0) == pulse + 1us);
}

TEST_CASE("a Disk II that is not enabled lets go of the cable, and neither steps nor writes") {
    AppleBench bench(GENERATE(from_range(both_kernels)));
    bench.unit.insert(two_tones(), false);
    CHECK(bench.wait(1ms).levels("WPROT") == "0");
    bench.drive("ENABLE_n", 1).drive("PH", 0b0010).wait(5ms).drive("PH", 0b0100).wait(5ms);
    bench.drive("PH", 0);
    bench.write({4us, 4us, 1ms});
    CHECK(bench.levels("RDDATA WPROT") == "ZZ");
    bench.drive("ENABLE_n", 0).wait(1ms);
    CHECK(bench.tone_heard() == 8us);
    CHECK((bench.disk().track(0, 0).transitions == two_tones().track(0, 0).transitions));
}

TEST_CASE("each change of WRDATA is a reversal, and a steady level erases") {
    AppleBench bench(GENERATE(from_range(both_kernels)), {{"spin_up", "0"}, {"speed", "-20%"}});
    bench.unit.insert(two_tones(), false);
    bench.wait(1ms).record("RDDATA");
    bench.write({5us, 4us, 8us, 12us, 1ms});
    CHECK(bench.edges("RDDATA", Level::high, 1001us).empty());
    CHECK(bench.violations().empty());

    const Times gaps = intervals(bench.disk().track(0, 0).transitions);
    const auto longest = std::ranges::max_element(gaps);
    CHECK(*longest >= 800us);
    CHECK(*longest <= 808us);
    CHECK(Times(longest - 3, longest) == Times{3200ns, 6400ns, 9600ns});

    bench.wait_until(251ms + 4us);
    CHECK(intervals(bench.pulses_in(30us)) == Times{4us, 8us, 12us});
}

TEST_CASE("a covered notch or phase 1 raises WPROT and stops the write current") {
    const auto [covered, phases, blocked] = GENERATE(table<bool, unsigned, bool>(
        {{true, 0, true}, {false, 0b1010, true}, {false, 0b1101, false}}));
    AppleBench bench(GENERATE(from_range(both_kernels)));
    bench.unit.insert_blank(covered);
    bench.drive("PH", phases).wait(1ms);
    bench.write({4us, 4us, 4us});
    CHECK(bench.word("WPROT") == blocked);
    CHECK(bench.disk().is_blank(0, 0) == blocked);
}

TEST_CASE("a Disk II writes where its head is, and reports a write before the head is still") {
    AppleBench bench(GENERATE(from_range(both_kernels)), {{"spin_up", "0"}, {"track", "1"}});
    bench.unit.insert(two_tones(), false);
    bench.wait(1ms).drive("PH", 0b1000).wait(3ms - 100ns);
    bench.write({4us, 4us, 100us});
    CHECK(bench.violations() == Lines{"settling D.WRREQ_n -100"});
    CHECK(intervals(bench.disk().at({6}).flux.transitions) == Times{4us});
    CHECK(std::ranges::max(intervals(bench.disk().track(1, 0).transitions)) > 100us);
}

TEST_CASE("a Disk II gives noise until it is at speed, and coasts through a short break") {
    AppleBench bench(KernelKind::fast, {{"spin_up", "50ms"}});
    bench.unit.insert(two_tones(), false);
    const auto takes = [&](Time span) {
        bench.drive("ENABLE_n", 0).wait(span - 300us);
        CHECK(bench.tone_heard() == 0us);
        bench.wait(110us);
        CHECK(bench.tone_heard() == 8us);
    };
    takes(50ms);
    bench.drive("ENABLE_n", 1).wait(100ms);
    takes(5ms);
    bench.drive("ENABLE_n", 1).wait(2s);
    takes(50ms);
}

TEST_CASE("324 empty cells give noise that differs each turn, and three give none") {
    media::gcr::Cells cells;
    for (int i = 0; i < 40; ++i) media::gcr::append_byte(cells, 0x88);
    cells.push_back(1);
    cells.resize(cells.size() + 324);
    const Time turn = std::ssize(cells) * media::gcr::cell_time;
    Disk disk = Disk::blank(1, 1, revolution_300_rpm);
    disk.set_track(0, 0, media::recorded_turn(media::gcr::flux_of(cells, turn)));

    const auto heard = [&](KernelKind kind, std::uint64_t seed) {
        AppleBench bench(kind, {{"spin_up", "0"}}, seed);
        bench.unit.insert(disk, false);
        return intervals(bench.pulses_in(4 * turn));
    };
    const Times first = heard(KernelKind::fast, 1);
    const Time four_cells = intervals({0ns, 4 * media::gcr::cell_time})[0];
    const auto noise_after_data = [&](Times::const_iterator from) {
        return std::search_n(from, first.end(), 80, four_cells) + 80;
    };
    const auto once = noise_after_data(first.begin());
    REQUIRE(first.end() - once > 200);
    const auto twice = noise_after_data(once);
    REQUIRE(first.end() - twice > 50);
    CHECK(Times(once, once + 50) != Times(twice, twice + 50));
    CHECK(std::ranges::max(first) < 30us);
    CHECK(heard(KernelKind::reference, 1) == first);
    CHECK(heard(KernelKind::fast, 2) != first);
}

TEST_CASE("a blank disk and an empty Disk II both give noise") {
    AppleBench bench(GENERATE(from_range(both_kernels)));
    if (GENERATE(true, false)) bench.unit.insert_blank(false);
    bench.wait(1ms);
    CHECK(bench.pulses_in(1ms).size() > 80);
    CHECK(bench.tone_heard() == 0us);
}

TEST_CASE("two Disk IIs share a cable, alike on both kernels whatever the card does") {
    const auto run = [](KernelKind kind) {
        AppleBench bench(kind, {{"spin_up", "1ms"}, {"jitter", "100ns"}});
        bench.unit.insert(two_tones(), false);
        dynamic_cast<testbench::FloppyDrive&>(bench.place("E", "DISK-II")).insert_blank(true);
        bench.wire("RDDATA WPROT", "E.RDDATA E.WPROT").drive("E.ENABLE_n", 1).record("RDDATA");
        Random random(1, "card");
        for (int i = 0; i < 600; ++i) {
            bench.wait(scaled(200us, random.between(0.01, 1))).drive("WRDATA", random.bits() & 1);
            if (i % 20 == 0) bench.drive("PH", random.bits() & (i % 40 == 0 ? 0b1111 : 0b1101));
            if (i % 7 == 0) bench.drive("WRREQ_n", random.bits() % 3 != 0);
            if (i % 31 == 0)
                bench.drive("ENABLE_n E.ENABLE_n", random.bits() % 4 == 0 ? 0b10 : 0b01);
        }
        for (const std::string& line : bench.violations()) CHECK(line.starts_with("settling"));
        const auto all_flux = [](const Disk& disk) {
            std::vector<Times> flux(8);
            for (int quarter = 0; quarter < 8; ++quarter)
                flux[quarter] = disk.at({quarter}).flux.transitions;
            return flux;
        };
        CHECK((all_flux(bench.disk()) != all_flux(two_tones())));
        return std::pair(bench.changes("RDDATA"), all_flux(bench.disk()));
    };
    CHECK((run(KernelKind::fast) == run(KernelKind::reference)));
}

} // namespace
} // namespace wirewrap::test
