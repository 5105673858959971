// Traces of single bits, as logic-analyser software reads them.
#include "tests/program.hpp"

#include <catch2/catch.hpp>

namespace wirewrap::test {
namespace {

TEST_CASE("sigrok reads every channel of each machine's default trace of bits") {
    const std::string machine = GENERATE("doubler", "lfd400", "disk2", "gm809", "ec65");
    const Scratch scratch;
    const Reported result =
        run({machine, "--for", "100us", "--buses", "bits", "--trace", scratch / "bits.vcd"});
    const std::size_t channels = read_vcd(scratch / "bits.vcd").size();
    CHECK(channels > 40);
    CHECK(channels <= 64);
    CHECK((result.err.find("leaves out") != std::string::npos) ==
          (machine == "doubler" || machine == "ec65"));

    const Finished shown =
        run_program({"sigrok-cli", "-I", "vcd", "-i", scratch / "bits.vcd", "--show"});
    CHECK_THAT(shown.out, Catch::Contains("Channels: " + std::to_string(channels) + "\n") &&
                              Catch::Contains("sample count: 100000"));
}

TEST_CASE("signals that the user chose are all traced, however many") {
    const Scratch scratch;
    const Reported result = run({"doubler", "--for", "1us", "--buses", "bits", "--signals",
                                 "bus.*,cable.*", "--trace", scratch / "bits.vcd"});
    CHECK(read_vcd(scratch / "bits.vcd").size() > 64);
    CHECK_THAT(result.err, Catch::Contains("PulseView holds 64"));
}

} // namespace
} // namespace wirewrap::test
