// Running, stopping and watching; clocks; the timing checks; and the wheel.
#include "sim/fast/timing_wheel.hpp"
#include "sim/systemc.hpp"
#include "tests/bench.hpp"

#include <catch2/catch.hpp>

#include <set>

namespace wirewrap::test {
namespace {

/// A 10 MHz clock, which rises at 50 ns, 150 ns and so on, and a register that it clocks.
struct Clocked : Bench {
    explicit Clocked(KernelKind kind, const std::string& frequency = "10MHz") : Bench(kind) {
        place("U", "74LS273");
        place("X", "oscillator", {.parameters = {{"frequency", frequency}}});
        wire("X.OUT", "CLK").drive("D", 0).drive("CLR_n", 1);
    }
};

/// Notes the nanosecond of each change, and may act on it.
struct Log final : sim::Watcher {
    void changed(std::size_t /*tag*/, Level /*level*/, Time now) override {
        times.push_back(to_nanoseconds(now));
        if (action) action();
    }

    std::vector<double> times;
    std::function<void()> action;
};

/// Copies a variable to its output, as a testbench's parts do.
class Lamp final : public sim::Part {
public:
    Lamp() : Part("lamp", pins(), sim::InputKind::ttl) {}

    bool on = false;

private:
    static const sim::Pinout& pins() {
        static const sim::Pinout pinout{{{"OUT", sim::PinRole::output, {1}}}, {}};
        return pinout;
    }
    void react() override { drive(port("OUT"), on, {5ns, 5ns}); }
};

TEST_CASE("run_until completes its last instant and no later one") {
    Clocked bench(GENERATE(from_range(both_kernels)));
    if (GENERATE(false, true)) bench.record("CLK");
    sim::Kernel& kernel = bench.kernel();
    const auto clock_at = [&](Time end) {
        kernel.run_until(end);
        return std::pair{kernel.now(), kernel.level(bench.net("CLK"))};
    };
    CHECK(clock_at(0ns) == std::pair<Time, Level>{0ns, Level::low});
    CHECK(clock_at(50ns - ps) == std::pair<Time, Level>{50ns - ps, Level::low});
    CHECK(clock_at(50ns) == std::pair<Time, Level>{50ns, Level::high});
    CHECK(clock_at(50ns) == std::pair<Time, Level>{50ns, Level::high});
    CHECK(clock_at(10ns) == std::pair<Time, Level>{50ns, Level::high});
    CHECK(clock_at(1ms) == std::pair<Time, Level>{1ms, Level::low});
    CHECK(sim::systemc_now() == 1ms);
}

TEST_CASE("a run with nothing to do still reaches its end") {
    Bench bench(GENERATE(from_range(both_kernels)));
    bench.place("U", "74LS00");
    CHECK(bench.wait(3600s).kernel().now() == 3600s);
    CHECK(bench.kernel().transitions() == 0);
    bench.kernel().run_until(never);
    CHECK(bench.kernel().now() == never - ps);
}

TEST_CASE("stop ends the run after a whole instant, and the next run goes on from there") {
    Clocked bench(GENERATE(from_range(both_kernels)));
    bench.record("1Q").wait(1us).drive("D", 1);
    sim::Kernel& kernel = bench.kernel();
    Log stopper;
    stopper.action = [&] { kernel.stop(); };
    kernel.watch(bench.net("CLK"), stopper, 0);

    kernel.run_until(2us);
    CHECK(kernel.now() == 1050ns);
    CHECK(sim::systemc_now() == 1050ns);

    kernel.unwatch(stopper);
    kernel.stop(); // between runs there is nothing to stop
    kernel.run_until(2us);
    CHECK(kernel.now() == 2us);
    CHECK(bench.waveform("1Q", 1us) == "0, 1 at 67");
}

TEST_CASE("a nudged part reacts just after the present") {
    Bench bench(GENERATE(from_range(both_kernels)));
    Lamp& lamp = bench.circuit().add(std::make_unique<Lamp>());
    bench.record("OUT").wait(100ns);
    lamp.on = true;
    bench.wait(100ns).kernel().nudge(lamp);
    CHECK(bench.wait(100ns).waveform("OUT") == "0, 1 at 205.001");
}

TEST_CASE("a nudge does not cost a part its alarm") {
    Bench bench(GENERATE(from_range(both_kernels)));
    chips::Chip& reset = bench.place("U", "power-on-reset");
    bench.record("RESET_n").wait(1us).kernel().nudge(reset);
    CHECK(bench.wait(20us).waveform("RESET_n") == "0, Z at 10000");
}

TEST_CASE("a clock that nobody needs can be watched and unwatched in mid-run") {
    Bench bench(GENERATE(from_range(both_kernels)));
    bench.place("X", "oscillator", {.parameters = {{"frequency", "10MHz"}}});
    bench.place("U", "74LS04");
    bench.wire("OUT", "U.1A");
    Log direct;
    Log inverted;
    bench.wait_until(1050ns).kernel().watch(bench.net("OUT"), direct, 0);
    bench.kernel().watch(bench.net("U.1Y"), inverted, 0);
    bench.wait_until(1150ns).kernel().unwatch(direct);
    bench.kernel().unwatch(inverted);
    bench.wait_until(2070ns).kernel().watch(bench.net("OUT"), direct, 0);

    CHECK(bench.wait_until(2160ns).levels("OUT U.1Y") == "10");
    CHECK(direct.times == std::vector<double>{1100, 1150, 2100, 2150});
    CHECK(inverted.times == std::vector<double>{1060, 1109});
    CHECK(bench.kernel().transitions() == 2 * 43);
}

TEST_CASE("each watcher of a net is told once, as others come and go") {
    Bench bench(GENERATE(from_range(both_kernels)));
    bench.place("X", "oscillator", {.parameters = {{"frequency", "10MHz"}}});
    Log first;
    Log second;
    bench.wait_until(1010ns).kernel().watch(bench.net("OUT"), first, 0);
    bench.wait_until(1060ns).kernel().watch(bench.net("OUT"), second, 0);
    bench.wait_until(1110ns).kernel().unwatch(first);
    bench.wait_until(1160ns).kernel().unwatch(second);
    bench.wait_until(1300ns);
    CHECK(first.times == std::vector<double>{1050, 1100});
    CHECK(second.times == std::vector<double>{1100, 1150});
}

TEST_CASE("a dead oscillator's edges are not counted") {
    Bench bench(GENERATE(from_range(both_kernels)));
    bench.place("X", "oscillator", {.parameters = {{"frequency", "10MHz"}}});
    const auto& dead = bench.place("Y", "oscillator", {.parameters = {{"frequency", "3MHz"}}});
    bench.wire("X.OUT", "Y.OUT").circuit().kill(dead);
    CHECK(bench.wait(1us).kernel().transitions() == 20);
}

TEST_CASE("an ordinary SystemC process can look, act and stop the run") {
    Clocked bench(GENERATE(from_range(both_kernels)));
    const bool bare = GENERATE(true, false);
    Lamp& lamp = bench.circuit().add(std::make_unique<Lamp>());
    bench.wire("lamp.OUT", "1D").release("1D").record("1Q");
    sim::Kernel& kernel = bench.kernel();

    Lines seen;
    sc_core::sc_event tick;
    tick.notify(sim::to_sc_time(1020ns));
    sim::on_event(tick, [&] {
        const auto bit = [&](const char* pin) { return int(kernel.level(bench.net(pin))); };
        seen.push_back(
            fmt::format("{}: CLK {} Q {}", to_nanoseconds(kernel.now()), bit("CLK"), bit("1Q")));
        lamp.on = true;
        kernel.nudge(lamp);
        if (seen.size() == 4) return kernel.stop();
        tick.notify(sim::to_sc_time(41ns));
    });
    bare ? sc_core::sc_start(sim::to_sc_time(5us)) : kernel.run_until(5us);

    CHECK(seen ==
          Lines{"1020: CLK 0 Q 0", "1061: CLK 1 Q 0", "1102: CLK 0 Q 1", "1143: CLK 0 Q 1"});
    CHECK(sim::systemc_now() == 1143ns);

    lamp.on = false;
    sc_core::sc_start(sim::to_sc_time(10us));
    CHECK(kernel.now() == 11143ns);
    CHECK(bench.waveform("1Q", 1us) == "0, 1 at 67, 0 at 168");
}

TEST_CASE("awkward frequencies do not drift") {
    const std::int64_t hertz = GENERATE(3'579'545, 14'318'180, 2'457'600, 7);
    const sim::Wave wave(static_cast<double>(hertz), 0.5, 1);
    const std::int64_t a_day = 2 * hertz * 86'400;
    CHECK(wave.edge(a_day + 1) - wave.edge(1) == 24h);
    for (std::int64_t number = a_day; number < a_day + 50; ++number) {
        CHECK(wave.first_edge_from(wave.edge(number)) == number);
        CHECK(wave.first_edge_from(wave.edge(number) + ps) == number + 1);
        CHECK(wave.high_at(wave.edge(number)) == (number % 2 == 0));
    }
}

TEST_CASE("a kernel delivers every edge of an awkward clock") {
    const auto [kind, span] =
        GENERATE(table<KernelKind, Time>({{KernelKind::reference, 10ms}, {KernelKind::fast, 1h}}));
    Bench bench(kind);
    bench.place("X", "oscillator", {.parameters = {{"frequency", "2.4576MHz"}}});
    CHECK(bench.wait(span).kernel().transitions() == 2 * 24'576 * std::uint64_t(span / 10ms));
}

TEST_CASE("a clock outside the range of a wave is refused") {
    CHECK_THROWS_AS(sim::Wave(GENERATE(0.0, -1.0, 2e9, std::nan("")), 0.5, 1), InputError);
}

TEST_CASE("timing checks pass at their limit and fail a picosecond short of it") {
    // A 74LS273 wants 20 ns of set-up, 5 of hold and 25 of recovery. The clock has been steady for
    // long enough that the fast kernel has let the register rest.
    const auto kind = GENERATE(from_range(both_kernels));
    const auto [pin, from_edge, reported] = GENERATE(table<std::string, Time, Lines>({
        {"1D", -20ns, {}},
        {"1D", -20ns + ps, {"setup U.D -0.001"}},
        {"1D", -ps, {"setup U.D -19.999"}},
        {"1D", 0ns, {"hold U.D -5"}},
        {"1D", 5ns - ps, {"hold U.D -0.001"}},
        {"1D", 5ns, {}},
        {"CLR_n", -25ns, {}},
        {"CLR_n", -25ns + ps, {"recovery U.CLR_n -0.001"}},
        {"CLR_n", ps, {}},
    }));
    const bool steady = GENERATE(true, false);
    CAPTURE(kind, pin, from_edge.count(), steady);
    Clocked bench(kind);
    if (!steady) bench.release("CLK"); // a second driver, so that every edge is an event
    bench.drive(pin, 0).wait_until(1050ns + from_edge).drive(pin, 1).wait(1us);
    CHECK(bench.violations() == reported);
}

TEST_CASE("a steady clock that is too fast is reported at every edge") {
    const auto kind = GENERATE(from_range(both_kernels));
    const auto [frequency, reported] = GENERATE(table<std::string, Lines>({
        {"25MHz", {}},
        {"26MHz", {"pulse-width U.CLK -0.77 x51"}},
        {"40MHz", {"pulse-width U.CLK -7.5 x79", "period U.CLK -8.3 x39"}},
    }));
    Clocked bench(kind, frequency);
    CHECK(bench.wait(1us).violations() == reported);
}

TEST_CASE("a clock that is too fast keeps its count on an island, and stops a run that awaits it") {
    const std::string frequency = GENERATE("40MHz", "39.7MHz", "30.03MHz", "25.0003MHz");
    CAPTURE(frequency);
    const auto run = [&](KernelKind kind) {
        Bench bench(kind);
        bench.place("X", "oscillator", {.parameters = {{"frequency", frequency}}});
        sim::Part& part = bench.place("U", "74LS74A");
        bench.wire("X.OUT", "U.2CLK").tie("U.2D U.2PRE_n U.2CLR_n", true).wait(20us);
        sim::Kernel& kernel = bench.kernel();
        kernel.impose_islands({{{&part, part.section_of(bench.pins("U.2Q")[0].pin)}}});
        kernel.run_until(50us);
        kernel.stop_at_violations([](sim::Check, const sim::Checker*) { return true; });
        kernel.run_until(60us);
        const Time stopped_at = kernel.now();
        kernel.stop_at_violations({});
        kernel.run_until(100us);
        return std::pair{stopped_at.count(), bench.circuit().violations(kernel.now())};
    };
    const auto expected = run(KernelKind::reference);
    CHECK(Time{expected.first} < 50100ns);
    CHECK(expected.second.at(0).tally.count > 2000);
    CHECK(run(KernelKind::fast) == expected);
}

TEST_CASE("a violation keeps its count, its first time and its worst slack") {
    Clocked bench(GENERATE(from_range(both_kernels)));
    bench.wait_until(140ns).drive("D", 1).wait_until(448ns).drive("D", 2);
    bench.wait_until(535ns).drive("D", 3).wait_until(700ns).pulse("CLR_n", false, 19ns).wait(1us);
    const std::vector<sim::Violation> expected{
        {sim::Check::setup, "U", "D", "", {3, 150ns, -18ns}},
        {sim::Check::pulse_width, "U", "CLR_n", "U.CLR_n", {1, 719ns, -1ns}}};
    CHECK(bench.circuit().violations(bench.kernel().now()) == expected);
}

TEST_CASE("kinds of violation are found by name") {
    CHECK(sim::parse_check("Pulse-Width") == sim::Check::pulse_width);
    CHECK_THROWS_WITH(sim::parse_check("setpu"),
                      "no kind of violation is called 'setpu'; did you mean setup?");
}

TEST_CASE("the timing wheel agrees with a sorted set, however far ahead its events lie") {
    constexpr Time turn{sim::TimingWheel::buckets << 14};
    const std::array<Time, 7> steps{ps, 1ns, 60ns, turn - ps, turn, turn + ps, 1s};
    std::array<sim::Event, 16> events;
    sim::TimingWheel wheel;
    std::multiset<Time> model{never};
    Random random(1, "wheel");
    Time now{};
    for (int round = 0; round < 20'000; ++round) {
        if (round % 100 == 99) wheel.resize(std::array{10, 14, 14, 62}[random.bits() % 4]);
        wheel.start(now, now);
        sim::Event& event = events[random.bits() % events.size()];
        if (event.time != never) {
            wheel.remove(event);
            model.erase(model.find(event.time));
        }
        event.time = now + steps[random.bits() % steps.size()] * int(1 + random.bits() % 3);
        wheel.insert(event);
        model.insert(event.time);
        REQUIRE(wheel.size() == model.size() - 1);

        while (random.bits() % 2 == 0 && model.size() > 1) {
            const Time next = *model.begin();
            REQUIRE(wheel.next_time() == next);
            wheel.start(now, next - ps);
            REQUIRE(wheel.first() == nullptr);
            wheel.start(now, next);
            std::size_t popped = 0;
            for (; sim::Event* due = wheel.first(); ++popped) {
                wheel.present() = due->next;
                due->time = never;
            }
            now = next;
            REQUIRE(popped == model.erase(now));
        }
    }
    CHECK(sim::TimingWheel().next_time() == never);
}

} // namespace
} // namespace wirewrap::test
