// Traces, as GTKWave's converters and sigrok read them.
#include "waveforms/write/trace_writer.hpp"

#include "support/random.hpp"
#include "tests/environment.hpp"

#include <catch2/catch.hpp>
#include <sys/resource.h>

#include <bitset>
#include <csignal>
#include <map>
#include <sstream>

namespace wirewrap::waveforms {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;

/// Each variable's changes, as "tick:value tick:value ".
using Histories = std::map<std::string, std::string>;

/// Reads a trace with GTKWave's tools, whose output has one declaration or change a line.
Histories read_back(fs::path file) {
    if (file.extension() == ".vcd") {
        const fs::path vcd = file;
        REQUIRE(test::run_program({"vcd2fst", vcd, file += ".fst"}).status == 0);
    }
    std::istringstream lines(test::run_program({"fst2vcd", file}).out);
    Histories histories;
    std::map<std::string, std::string> names;
    fs::path scope;
    std::string tick;
    for (std::string line; std::getline(lines, line);) {
        std::istringstream stream(line);
        const std::vector<std::string> words{std::istream_iterator<std::string>(stream), {}};
        if (line.starts_with("$scope")) scope /= words[2];
        if (line.starts_with("$upscope")) scope = scope.parent_path();
        if (line.starts_with("$var")) names[words[3]] = scope / words[4];
        if (line.starts_with('#')) tick = line.substr(1);
        if (tick.empty() || line.starts_with('#') || line.starts_with('$')) continue;
        const bool scalar = words.size() == 1;
        histories[names.at(scalar ? line.substr(1) : words[1])] +=
            tick + ':' + (scalar ? line.substr(0, 1) : words[0].substr(1)) + ' ';
    }
    histories["end"] = tick;
    return histories;
}

void write_sample(const fs::path& file, TraceOptions options = {}) {
    const auto trace = open_trace(
        file, {{"bus.A", 4}, {"cpu.doing", 0}, {"bus.CLK", 1}, {"bus.2A.15", 1}}, options);
    trace->change(100ns, 0, Value{0b0101});
    trace->change(100ns, 1, "NOP");
    trace->change(100ns, 2, Value{0});
    trace->change(100ns, 3, Value{.floating = 1});
    trace->change(102ns, 2, Value{1});
    trace->change(103ns, 2, Value{1});
    trace->change(104ns, 0, Value{.ones = 0b0111, .floating = 0b1100, .unknown = 0b1000});
    trace->change(104ns, 1, "MOV A,M");
    trace->finish(106ns);
}

TEST_CASE("both formats hold the same changes") {
    const test::Scratch scratch;
    const auto file = scratch / GENERATE("a.vcd", "a.fst");
    write_sample(file);
    CHECK(read_back(file) == Histories{{"bus/A", "100000:0101 104000:xz11 "},
                                       {"bus/CLK", "100000:0 102000:1 "},
                                       {"bus/2A/15", "100000:z "},
                                       {"cpu/doing", "100000:NOP 104000:MOV\\040A,M "},
                                       {"end", "106000"}});
}

TEST_CASE("single bits start from time zero at the chosen resolution") {
    const test::Scratch scratch;
    const auto file = scratch / GENERATE("a.vcd", "a.fst");
    write_sample(file, {.resolution = Time{100}, .single_bits = true});
    CHECK(read_back(file) == Histories{{"bus/A0", "0:1 "},
                                       {"bus/A1", "0:0 40:1 "},
                                       {"bus/A2", "0:1 40:z "},
                                       {"bus/A3", "0:0 40:x "},
                                       {"bus/CLK", "0:0 20:1 "},
                                       {"bus/2A/15", "0:z "},
                                       {"end", "60"}});
    if (file.extension() == ".fst")
        CHECK_THAT(test::run_program({"fst2vcd", file}).out, Contains("100ps"));
}

TEST_CASE("sigrok reads single bits at 1 ns") {
    const test::Scratch scratch;
    write_sample(scratch / "a.vcd", {.resolution = 1ns, .single_bits = true});
    const auto sigrok =
        test::run_program({"sigrok-cli", "-I", "vcd", "-i", scratch / "a.vcd", "-O", "bits"});
    CHECK(sigrok.status == 0);
    CHECK_THAT(sigrok.out, Contains("1 GHz") && Contains("CLK:001111") && Contains("A1:000011"));
}

TEST_CASE("a long, wide trace is whole and repeats byte for byte") {
    const test::Scratch scratch;
    const std::string extension = GENERATE(".vcd", ".fst");
    // More signals than one-character codes, and more changes than one FST block.
    constexpr std::size_t count = 200;
    constexpr std::uint64_t steps = 70'000;
    std::vector<Signal> signals;
    while (signals.size() < count) signals.push_back({"s" + std::to_string(signals.size()), 64});
    for (const char* name : {"a", "b"}) {
        const auto trace = open_trace(scratch / (name + extension), signals);
        for (std::uint64_t step = 0; step < steps; ++step)
            trace->change(Time(step / count), step % count, Value{~step});
        trace->finish(1us);
    }
    CHECK((test::contents(scratch / ("a" + extension)) ==
           test::contents(scratch / ("b" + extension))));
    const std::string last = read_back(scratch / ("a" + extension)).at("s199");
    CHECK(std::ranges::count(last, ':') == steps / count);
    CHECK(last.ends_with(std::bitset<64>(~(steps - 1)).to_string() + ' '));
}

TEST_CASE("an instant that fills a batch is written once, whatever the order of its changes") {
    const test::Scratch scratch;
    constexpr std::size_t instants = TraceBatch::capacity;
    const auto write = [&](const char* name, std::array<std::size_t, 3> order) {
        const auto trace = open_trace(scratch / name, {{"a", 1}, {"b", 2}, {"c", 0}});
        for (std::size_t instant = 0; instant < instants; ++instant) {
            for (const bool is_final : {false, true}) {
                for (const std::size_t signal : order) {
                    if (signal == 2) trace->change(Time(instant), 2, is_final ? "last" : "first");
                    for (std::size_t bit = 0; signal < 2 && bit <= signal; ++bit)
                        trace->change_bit(Time(instant), signal, static_cast<int>(bit),
                                          is_final ? "01"[instant % 2] : 'x');
                }
            }
        }
        trace->finish(1us);
        return test::contents(scratch / name);
    };
    CHECK((write("a.vcd", {0, 1, 2}) == write("b.vcd", {2, 1, 0})));
    const Histories histories = read_back(scratch / "a.vcd");
    for (const char* signal : {"a", "b", "c"})
        CHECK(std::ranges::count(histories.at(signal), ':') == instants);
    CHECK(histories.at("b").starts_with("0:00 1:11 2:00 "));
    CHECK((histories.at("a") + histories.at("b")).find('x') == std::string::npos);
    CHECK(histories.at("c").find("first") == std::string::npos);
}

TEST_CASE("names and text cannot pass for syntax") {
    const test::Scratch scratch;
    const auto file = scratch / GENERATE("a.vcd", "a.fst");
    const auto trace = open_trace(file, {{"my board..$end\n#5", 0}});
    trace->change(0ns, 0, "a\n#9 \\");
    trace->change(1ns, 0, "");
    trace->finish(2ns);
    CHECK(read_back(file) ==
          Histories{{"my_board/_/_end__5", R"(0:a\n#9\040\\ 1000:\040 )"}, {"end", "2000"}});
}

TEST_CASE("a trace with no changes is still valid") {
    const test::Scratch scratch;
    const auto file = scratch / GENERATE("a.vcd", "a.fst");
    open_trace(file, {{"a", 2}, {"b", 0}})->finish(1ns);
    CHECK(read_back(file) == Histories{{"a", "1000:xx "}, {"b", "1000:\\040 "}, {"end", "1000"}});
}

TEST_CASE("a signal that never had a value is unknown at the end") {
    const test::Scratch scratch;
    const auto file = scratch / GENERATE("a.vcd", "a.fst");
    const auto trace = open_trace(file, {{"a", 1}, {"b", 2}});
    trace->change(0ns, 0, Value{1});
    trace->finish(1ns);
    const Histories histories = read_back(file);
    CHECK(histories.at("a") == "0:1 ");
    CHECK(histories.at("b").ends_with(":xx "));
}

TEST_CASE("an unfinished trace leaves the old file and nothing else") {
    const test::Scratch scratch;
    const auto file = scratch.write(GENERATE("a.vcd", "a.fst"), "old");
    const std::size_t changes = GENERATE(std::size_t{1}, 12 * TraceBatch::capacity);
    {
        const auto trace = open_trace(file, {{"a", 1}});
        for (std::size_t at = 0; at < changes; ++at) trace->change(Time(at), 0, Value{at % 2});
    }
    CHECK(test::contents(file) == "old");
    CHECK(std::distance(fs::directory_iterator(scratch / "."), {}) == 1);
}

/// Makes writes fail beyond a size, as they do on a full disk.
class FileSizeLimit {
public:
    explicit FileSizeLimit(rlim_t bytes) : old_handler_(std::signal(SIGXFSZ, SIG_IGN)) {
        getrlimit(RLIMIT_FSIZE, &old_limit_);
        const rlimit limit{bytes, old_limit_.rlim_max};
        setrlimit(RLIMIT_FSIZE, &limit);
    }
    ~FileSizeLimit() {
        setrlimit(RLIMIT_FSIZE, &old_limit_);
        std::signal(SIGXFSZ, old_handler_);
    }

private:
    void (*old_handler_)(int);
    rlimit old_limit_{};
};

TEST_CASE("a trace that runs out of room is an error, and leaves the old file") {
    const test::Scratch scratch;
    const auto file = scratch.write(GENERATE("a.vcd", "a.fst"), "old");
    // The longer one fails on the second thread.
    const Time end = GENERATE(Time{20us}, Time(12'000 * TraceBatch::capacity));
    const auto write = [&] {
        const FileSizeLimit limit(100'000);
        const auto trace = open_trace(file, {{"noise", 64}});
        Random random(1, "noise");
        for (Time time = 0ns; time < end; time += 1ns) trace->change(time, 0, Value{random.bits()});
        trace->finish(end);
    };
    CHECK_THROWS_WITH(write(), Contains("cannot write"));
    CHECK(test::contents(file) == "old");
}

TEST_CASE("a trace that cannot be written is refused at once") {
    const test::Scratch scratch;
    const auto file = scratch / "a.VCD";
    CHECK_NOTHROW(require_trace_name(file));
    CHECK_THROWS_WITH(require_trace_name(scratch / "a.txt"), Contains(".vcd or .fst"));
    CHECK_THROWS_WITH(require_trace_name(scratch / "no/a.fst"), Contains("no folder"));
    CHECK_THROWS_WITH(open_trace(file, {{"a", 1}}, {.resolution = 5ns}), Contains("not 5 ns"));
    CHECK_THROWS_WITH(open_trace(file, {{"a", 65}}), Contains("65 bits"));
    CHECK_THROWS_WITH(open_trace(file, {{"a", 0}}, {.single_bits = true}), Contains("no signals"));
}

} // namespace
} // namespace wirewrap::waveforms
