// Islands: that they spare their members' work, and change nothing whether steps recur or not.
#include "sim/model/state.hpp"
#include "sim/systemc.hpp"
#include "tests/bench.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

#include <cmath>

namespace wirewrap::test {
namespace {

void add_island(Bench& bench, std::string_view outputs) {
    std::vector<sim::Piece> parts;
    for (const sim::Terminal pin : bench.pins(outputs)) parts.push_back({pin.part});
    bench.add_island(parts);
}

/// Counts the rises of its input up to a limit, and counts how often it is asked to.
class Divider final : public sim::Part {
public:
    explicit Divider(unsigned modulus)
        : Part("divider", pins(), sim::InputKind::ttl), modulus_(modulus) {
        require_width(in_, 60ns, 0ns);
    }

    unsigned reactions = 0;

private:
    static const sim::Pinout& pins() {
        static const sim::Pinout pinout{
            {{"IN", sim::PinRole::input, {1}}, {"OUT", sim::PinRole::output, {2, 3}}}, {}};
        return pinout;
    }
    void react() override {
        ++reactions;
        if (rose(in_)) count_ = (count_ + 1) % modulus_;
        drive(out_, count_, {7ns, 9ns});
    }
    bool carry_state(sim::State& state) override {
        state.values(count_);
        return true;
    }
    Time longest_memory() const override { return 60ns; }

    const sim::Port in_ = port("IN"), out_ = port("OUT");
    const unsigned modulus_;
    unsigned count_ = 0;
};

/// A divider on an island, whose clock is too fast for it, and a counter of one of its outputs.
struct Divided : Bench {
    Divided(KernelKind kind, unsigned modulus)
        : Bench(kind), divider(circuit().add(std::make_unique<Divider>(modulus))) {
        place("X", "oscillator", {.parameters = {{"frequency", "10MHz"}}});
        place("COUNT", "4040");
        wire("X.OUT", "IN").wire("OUT1", "COUNT.CLK_n").tie("COUNT.RESET", false);
        add_island({{&divider}});
    }

    Lines outcome() {
        const std::vector<sim::Violation> found = circuit().violations(kernel().now());
        REQUIRE(found.size() == 1);
        return {levels("OUT COUNT.Q"), std::to_string(kernel().transitions()), violations().at(0),
                std::to_string(found[0].tally.first.count())};
    }

    Divider& divider;
};

TEST_CASE("an island whose states recur spares its members, and still counts every violation") {
    const auto run = [](KernelKind kind) {
        Divided bench(kind, 12);
        bench.wait(1ms + 55ns);
        return std::pair{bench.outcome(), bench.divider.reactions};
    };
    const auto [expected, every_reaction] = run(KernelKind::reference);
    const auto [found, reactions] = run(KernelKind::fast);
    CHECK(found == expected);
    CHECK(found[2] == "pulse-width divider.IN -10 x10000");
    CHECK(every_reaction > 20'000);
    CHECK(reactions < 100);
}

TEST_CASE("an island whose states never recur gives up remembering, and changes nothing") {
    const auto run = [](KernelKind kind) {
        Divided bench(kind, ~0U);
        bench.wait(20ms);
        return std::pair{bench.outcome(), bench.divider.reactions};
    };
    const auto [expected, every_reaction] = run(KernelKind::reference);
    const auto [found, reactions] = run(KernelKind::fast);
    CHECK(found == expected);
    CHECK(reactions >= every_reaction);
}

/// Gives two pulses after each rise of its input, timed by itself. A rise starts them again.
class Pulser final : public sim::Part {
public:
    Pulser() : Part("pulser", pins(), sim::InputKind::ttl) {}

    unsigned reactions = 0;

private:
    static const sim::Pinout& pins() {
        static const sim::Pinout pinout{
            {{"IN", sim::PinRole::input, {1}}, {"OUT", sim::PinRole::output, {2}}}, {}};
        return pinout;
    }
    void react() override {
        ++reactions;
        if (rose(in_) || now() == due_) {
            edges_left_ = rose(in_) ? 3 : edges_left_ - 1;
            due_ = edges_left_ != 0 ? now() + 130ns : long_ago;
            wake_at(edges_left_ != 0 ? due_ : never);
        }
        drive(out_, edges_left_ % 2, {7ns, 9ns});
    }
    bool carry_state(sim::State& state) override {
        state.values(edges_left_);
        state.moments(due_);
        return true;
    }

    const sim::Port in_ = port("IN"), out_ = port("OUT");
    unsigned edges_left_ = 0;
    Time due_ = long_ago;
};

TEST_CASE("a part's timer goes with it onto an island, and comes back") {
    // The timer runs out between rises, is always cut short, or ends just as one comes.
    const auto [frequency, pulses] =
        GENERATE(table<std::string, long>({{"1MHz", 2}, {"5MHz", 1}, {"2.564102564MHz", 1}}));
    const auto run = [&frequency = frequency, pulses = pulses](KernelKind kind) {
        Bench bench(kind);
        Pulser& pulser = bench.circuit().add(std::make_unique<Pulser>());
        bench.place("X", "oscillator", {.parameters = {{"frequency", frequency}}});
        bench.wire("X.OUT", "IN").add_island({{&pulser}});
        bench.record("pulser.OUT").record("IN");
        for (int turn = 0; turn < 9; ++turn) bench.wait(100us + 111ns).kernel().dissolve_islands();
        const std::size_t edges = bench.changes("pulser.OUT").size();
        CHECK(std::lround(static_cast<double>(edges) /
                          static_cast<double>(bench.changes("IN").size())) == pulses);
        return std::pair{bench.waveform("pulser.OUT"), pulser.reactions};
    };
    const auto [expected, every_reaction] = run(KernelKind::reference);
    const auto [found, reactions] = run(KernelKind::fast);
    CHECK((found == expected));
    CHECK((run(KernelKind::checking).first == expected));
    CHECK(reactions < every_reaction / 10);
}

TEST_CASE("a watcher can stop the run at any step that only it sees") {
    struct Stopper final : sim::Watcher {
        void changed(std::size_t /*tag*/, Level /*level*/, Time /*now*/) override {
            if (++changes % 7 == 0) kernel->stop();
        }
        sim::Kernel* kernel = nullptr;
        int changes = 0;
    };
    const auto run = [](KernelKind kind) {
        Stopper stopper;
        Divided bench(kind, 12);
        stopper.kernel = &bench.kernel();
        bench.kernel().watch(bench.net("OUT0"), stopper, 0);
        Lines stops;
        while (stops.size() < 40) {
            bench.kernel().run_until(1ms);
            stops.push_back(fmt::format("{} {} {}", stopper.changes, bench.kernel().now() / 1ns,
                                        static_cast<int>(bench.kernel().level(bench.net("OUT0")))));
        }
        stops.push_back(std::to_string(bench.kernel().transitions()));
        return stops;
    };
    const Lines expected = run(KernelKind::reference);
    CHECK(expected[1] == "14 1359 0");
    CHECK(run(KernelKind::fast) == expected);
}

TEST_CASE("an ordinary SystemC process can look into an island") {
    const unsigned modulus = GENERATE(12U, ~0U);
    const auto run = [&](KernelKind kind) {
        Divided bench(kind, modulus);
        sim::Kernel& kernel = bench.kernel();
        std::string seen;
        sc_core::sc_event look;
        look.notify(sim::to_sc_time(ps));
        sim::on_event(look, [&] {
            seen += "01ZX"[static_cast<int>(kernel.level(bench.net("OUT0")))];
            look.notify(sim::to_sc_time(37ns));
        });
        sc_core::sc_start(sim::to_sc_time(20us + 30ns));
        kernel.catch_up();
        return std::pair{seen, bench.circuit().violations(kernel.now()).at(0).tally.count};
    };
    const auto expected = run(KernelKind::reference);
    CHECK(expected.first.starts_with("00111001110"));
    CHECK(run(KernelKind::fast) == expected);
}

TEST_CASE("an island that forgets its steps still counts the violations in them") {
    Divided bench(GENERATE(from_range(both_kernels)), 12);
    struct : sim::Watcher {
        void changed(std::size_t /*tag*/, Level /*level*/, Time /*now*/) override {}
    } watcher;
    sim::Kernel& kernel = bench.kernel();
    sc_core::sc_start(sim::to_sc_time(20us + 30ns));
    kernel.watch(bench.net("OUT0"), watcher, 0);
    kernel.catch_up();
    CHECK(bench.circuit().violations(kernel.now()).at(0).tally.count == 199);
}

TEST_CASE("the halves of a package may be on different islands, and their violations are its own") {
    const std::string_view apart = GENERATE("U.1Q", "U.2Q", "U.1Q U.2Q");
    const auto run = [&](KernelKind kind) {
        Bench bench(kind);
        bench.place("X", "oscillator", {.parameters = {{"frequency", "10MHz"}}});
        bench.place("Y", "oscillator", {.parameters = {{"frequency", "25MHz"}}});
        bench.place("U", "74LS74A");
        bench.wire("X.OUT", "U.1CLK").wire("U.1Q_n", "U.1D U.2D").wire("Y.OUT", "U.2CLK");
        bench.tie("U.1PRE_n U.1CLR_n U.2PRE_n U.2CLR_n", true);
        for (const sim::Terminal pin : bench.pins(apart))
            bench.add_island({{pin.part, pin.part->section_of(pin.pin)}});
        bench.wait(100us).record("U.2Q").wait(1us);
        return std::tuple{bench.violations(), bench.waveform("U.2Q"), bench.kernel().transitions()};
    };
    const auto expected = run(KernelKind::reference);
    CHECK_THAT(std::get<Lines>(expected).at(0), Catch::StartsWith("pulse-width U.2CLK"));
    CHECK(run(KernelKind::fast) == expected);
}

TEST_CASE("the sections of every package hold each of its pins once") {
    int with_sections = 0;
    for (const chips::PartType* each : standard_catalogue().types()) {
        const chips::PartType& type = *each;
        if (!type.name.starts_with("74")) continue;
        CAPTURE(type.name);
        Bench bench(KernelKind::fast);
        const sim::Part& part = bench.place("U", type.name);
        with_sections += part.section_of(0) != sim::all_pins;
        for (std::size_t pin = 0; pin < type.pinout.pins().size(); ++pin) {
            const sim::Pins section = part.section_of(pin);
            CHECK((section >> pin & 1) == 1);
            CHECK(part.section_of(std::countr_zero(section)) == section);
        }
    }
    CHECK(with_sections > 20);
}

/// Two cascaded counters, sampled by two registers and loaded now and then, all on unrelated
/// clocks.
Lines sampled_count(KernelKind kind, std::uint64_t seed) {
    Random random(seed, "counting");
    Bench bench(kind);
    Placement placement{static_cast<chips::Corner>(random.bits() % 4), seed};
    const auto clock = [&](const std::string& name, double period_ns) {
        // Whole nanoseconds make changes coincide with edges.
        Placement tuned = placement;
        tuned.parameters["frequency"] = std::to_string(1e9 / std::floor(period_ns / 2) / 2);
        bench.place(name, "oscillator", tuned);
    };
    clock("FAST", std::array{50.0, 64.0, 100.0}[random.bits() % 3]);
    clock("TAKE", std::array{200.0, 250.0, 1000.0, random.between(150, 2000)}[random.bits() % 4]);
    clock("STEADY", random.between(300, 3000));
    clock("SLOW", random.between(3000, 9000));
    bench.place("LOW", random.bits() % 2 == 0 ? "74LS163A" : "74LS161A", placement);
    bench.place("HIGH", "74LS161A", placement);
    bench.place("GATE", "74LS08", placement);
    bench.place("BOTH", "74LS273", placement);
    bench.place("ONE", "74LS175", placement);

    bench.wire("FAST.OUT", "LOW.CLK HIGH.CLK").wire("LOW.RCO", "HIGH.ENT");
    bench.wire("TAKE.OUT", "GATE.1A").wire("GATE.1Y", "BOTH.CLK").wire("HIGH.Q LOW.Q", "BOTH.D");
    bench.wire("SLOW.OUT",
               std::array{"LOW.LOAD_n", "LOW.ENP", "LOW.CLR_n", "BOTH.CLR_n"}[random.bits() % 4]);
    bench.wire("STEADY.OUT", "GATE.2A")
        .wire(random.bits() % 4 == 0 ? "STEADY.OUT" : "GATE.2Y", "ONE.CLK");
    bench.wire("LOW.QD LOW.QC HIGH.QA HIGH.QB", "ONE.D").tie("LOW.DATA", false);
    add_island(bench, seed % 2 == 0 ? "LOW.QA HIGH.QA" : "LOW.QA HIGH.QA GATE.1Y BOTH.1Q ONE.1Q");
    bench.record("BOTH.Q ONE.Q");

    Lines seen;
    for (int slice = 0; slice < 6; ++slice) {
        bench.wait(scaled(1us, random.between(0.01, 12)));
        seen.push_back(bench.levels("HIGH.Q LOW.Q") + " " +
                       std::to_string(bench.kernel().transitions()));
    }
    for (const char* pin : {"BOTH.1Q", "BOTH.2Q", "BOTH.4Q", "BOTH.5Q", "ONE.3Q", "ONE.4Q"}) {
        seen.push_back(bench.waveform(pin));
    }
    for (const std::string& violation : bench.violations()) seen.push_back(violation);
    return seen;
}

TEST_CASE("counters on an island give the same values and violations on both kernels") {
    for (std::uint64_t seed = 1; seed <= 300; ++seed) {
        CAPTURE(seed);
        REQUIRE(sampled_count(KernelKind::fast, seed) ==
                sampled_count(KernelKind::reference, seed));
    }
}

/// A ripple counter whose low outputs are open or sampled, cleared or loaded at odd moments.
Lines rippled_count(KernelKind kind, std::uint64_t seed) {
    Random random(seed, "ripple");
    Bench bench(kind);
    const Placement placement{static_cast<chips::Corner>(random.bits() % 4), seed};
    const auto clock = [&](const std::string& name, double period_ns) {
        const std::string hertz = std::to_string(1e9 / std::floor(period_ns));
        bench.place(name, "oscillator", {.parameters = {{"frequency", hertz}}});
    };
    clock("FAST", std::array{40.0, 64.0, 100.0, 200.0}[random.bits() % 4]);
    clock("TAKE", random.between(300, 3000));
    clock("SLOW", std::array{2000.0, 2500.0, random.between(1000, 5000)}[random.bits() % 3]);
    const auto [type, control] = std::array{
        std::pair{"74LS90", "U.R0"}, std::pair{"74LS90", "U.R9"}, std::pair{"74LS196", "U.LOAD_n"},
        std::pair{"74LS197", "U.CLR_n"}}[random.bits() % 4];
    bench.place("U", type, placement);
    bench.place("LATCH", "74LS175", placement);

    bench.wire("FAST.OUT", "U.CLKB_n").wire("U.QD", "U.CLKA_n").wire("SLOW.OUT", control);
    if (std::string_view(type) == "74LS90") {
        bench.tie(std::string_view(control) == "U.R0" ? "U.R9" : "U.R0", false);
    }
    bench.wire("TAKE.OUT", "LATCH.CLK");
    if (random.bits() % 2 == 0) bench.wire("U.Q", "LATCH.D");
    add_island(bench, seed % 2 == 0 ? "U.QA" : "U.QA LATCH.1Q");
    bench.record("LATCH.Q U.QD");

    Lines seen;
    for (int slice = 0; slice < 6; ++slice) {
        bench.wait(scaled(1us, random.between(0.01, 12)));
        seen.push_back(bench.levels("U.Q") + " " + std::to_string(bench.kernel().transitions()));
    }
    for (const char* pin : {"LATCH.2Q", "LATCH.3Q", "U.QD"}) seen.push_back(bench.waveform(pin));
    for (const std::string& violation : bench.violations()) seen.push_back(violation);
    return seen;
}

TEST_CASE("a ripple counter on an island behaves alike on both kernels") {
    for (std::uint64_t seed = 1; seed <= 400; ++seed) {
        CAPTURE(seed);
        REQUIRE(rippled_count(KernelKind::fast, seed) ==
                rippled_count(KernelKind::reference, seed));
    }
}

/// Open collectors on one net, which a counter makes let go now and then.
Lines wired_and(KernelKind kind, std::uint64_t seed) {
    Bench bench(kind);
    const Placement placement{static_cast<chips::Corner>(seed % 4), seed};
    bench.place("X", "oscillator", {.parameters = {{"frequency", "5MHz"}}});
    bench.place("COUNT", "74LS161A", placement);
    bench.place("SAME", "74LS266", placement);
    bench.place("NOT", "74LS05", placement);
    bench.place("AFTER", "74LS04", placement);
    bench.wire("X.OUT", "COUNT.CLK").wire("COUNT.Q", "SAME.A").wire("COUNT.QD", "SAME.1B NOT.1A");
    bench.wire("SAME.1Y", "SAME.2Y SAME.3Y NOT.1Y AFTER.1A");
    bench.pull("SAME.1Y", seed % 5 == 0 ? sim::Pull::none : sim::Pull::up);
    add_island(bench, std::array{"SAME.1Y NOT.1Y", "COUNT.QA SAME.1Y NOT.1Y AFTER.1Y",
                                 "COUNT.QA SAME.1Y"}[seed % 3]);
    bench.record("AFTER.1Y").wait(Time{10us} + static_cast<int>(seed) * 37ns);
    const std::string level = bench.levels("SAME.1Y");
    bench.record("SAME.1Y").wait(10us);
    return {level, bench.waveform("SAME.1Y"), bench.waveform("AFTER.1Y"),
            std::to_string(bench.kernel().transitions())};
}

TEST_CASE("a wired AND that members of an island drive behaves alike on both kernels") {
    for (std::uint64_t seed = 1; seed <= 120; ++seed) {
        CAPTURE(seed);
        const Lines expected = wired_and(KernelKind::reference, seed);
        REQUIRE(expected[1].find(" at ") != std::string::npos);
        REQUIRE(wired_and(KernelKind::fast, seed) == expected);
    }
}

} // namespace
} // namespace wirewrap::test
