// One wrong byte must not give a wrong disk in silence.
#include "tests/program.hpp"

#include <catch2/catch.hpp>

using namespace wirewrap::test;
using Catch::Contains;

TEST_CASE("A damaged count or length in an archive image is named") {
    const auto shared = shared_folder();
    if (!shared) return;
    struct Damage {
        const char* extension;
        std::size_t offset;
        char byte;
        const char* message;
    };
    for (const Damage& damage : {Damage{".edsk", 0x11E, 0, "odd length"},
                                 Damage{".edsk", 0x39, 0, "more tracks than its header"},
                                 Damage{".edsk", 0x30, 13, "more tracks than its header"},
                                 Damage{".td0", 17842, '\xFF', "end mark comes early"}}) {
        const std::string name = std::string("ibm3740-pattern") + damage.extension;
        std::string bytes = contents(*shared / "data/media/written" / name);
        bytes.at(damage.offset) = damage.byte;
        const Scratch scratch;
        const Finished converted = wirewrap::test::wirewrap(
            {"disk", "convert", scratch.write(name, bytes), scratch / "out.imd"});
        CHECK_THAT(converted.err, Contains(damage.message));
    }
}
