// 8T26A and DS8835: quad inverting bus transceivers. Drivers take IN to BUS and receivers take BUS
// to OUT, each set with its own enable. The 8T26A's drivers are enabled by a high.
#include "chips/catalogue.hpp"

namespace wirewrap::chips {
namespace {

class InvertingTransceiver final : public Chip {
public:
    InvertingTransceiver(const Setup& setup, bool drivers_enabled_by)
        : Chip(setup), paths_{path("driver", drivers_enabled_by ? "DE" : "DE_n", drivers_enabled_by,
                                   "IN", "BUS"),
                              path("receiver", "RE_n", false, "BUS", "OUT")} {}

private:
    struct Path {
        Port enable, from, to;
        bool enabled_by;
        Delay data_delay, enable_delay, disable_delay;
    };

    Path path(const std::string& name, const char* enable, bool enabled_by, const char* from,
              const char* to) const {
        return {port(enable),
                port(from),
                port(to),
                enabled_by,
                delay(name + " data"),
                delay(name + " enable"),
                delay(name + " disable")};
    }

    bool carry_state(sim::State& /*state*/) override { return true; }

    void react() override {
        Pins ignored = 0;
        for (const Path& path : paths_) {
            if (high(path.enable) == path.enabled_by) {
                drive(path.to, ~read(path.from),
                      slower(path.data_delay, remaining(path.enable_delay, path.enable)));
            } else {
                ignored |= path.from.mask;
                release(path.to, path.disable_delay);
            }
        }
        listen(~ignored);
    }

    const std::array<Path, 2> paths_;
};

} // namespace

void add_inverting_transceivers(Catalogue& catalogue) {
    using enum PinRole;
    const sim::Pinout n8t26{{{"DE", input, {15}},
                             {"RE_n", input, {1}},
                             {"IN", input, {4, 7, 9, 12}},
                             {"BUS", bidirectional, {3, 6, 10, 13}},
                             {"OUT", three_state, {2, 5, 11, 14}}},
                            sim::corner_supplies(16)};
    const sim::Pinout ds8835{{{"DE_n", input, {9}},
                              {"RE_n", input, {7}},
                              {"IN", input, {2, 5, 14, 11}},
                              {"BUS", bidirectional, {1, 4, 15, 12}},
                              {"OUT", three_state, {3, 6, 13, 10}}},
                             sim::corner_supplies(16)};
    const std::string summary = "Quad inverting bus transceiver; pin numbers recalled, unverified";
    // The currents are the receivers', which are the weaker outputs.
    catalogue.add({"8T26A",
                   summary,
                   n8t26,
                   {sim::InputKind::ttl, 0.2, 20},
                   maker<InvertingTransceiver>(true)});
    catalogue.add({"8835",
                   summary,
                   ds8835,
                   {sim::InputKind::ttl, 0.2, 16},
                   maker<InvertingTransceiver>(false)});
}

} // namespace wirewrap::chips
