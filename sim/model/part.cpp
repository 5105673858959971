#include "sim/model/part.hpp"

#include "sim/model/state.hpp"

#include <sysc/kernel/sc_module_name.h>
#include <sysc/kernel/sc_simcontext.h>

#include <algorithm>
#include <cctype>

namespace wirewrap::sim {
namespace {

/// SystemC wants names that are unique and have no dots or spaces.
std::string module_name(std::string designator) {
    for (char& c : designator) {
        if (std::isalnum(static_cast<unsigned char>(c)) == 0) c = '_';
    }
    return sc_core::sc_gen_unique_name(("part_" + designator).c_str(), true);
}

} // namespace

Part::Part(std::string designator, const Pinout& pinout, InputKind input_kind)
    : Runtime(*this, pinout), sc_module(sc_core::sc_module_name(module_name(designator).c_str())),
      designator_(std::move(designator)), pinout_(pinout), input_kind_(input_kind) {}

bool Part::is_combinational() {
    std::array<char, State::most_bytes> bytes; // NOLINT: only its length is read
    State state = State::saving(Time::zero(), bytes);
    return clocks_in.empty() && carry_state(state) && state.end() == bytes.data();
}

void Part::require_width(Port pin, Time low, Time high) {
    checker.limits[pin.index].min_width = {low, high};
    port_at[pin.index].longest_width = std::max(low, high);
}

} // namespace wirewrap::sim
