#include "sim/ring_monitor.hpp"

#include "sim/waivers.hpp"
#include "support/random.hpp"

#include <algorithm>
#include <utility>

namespace wirewrap::sim {
namespace {

/// A loop that goes through this many states by itself is ringing, whether or not one recurs.
constexpr std::size_t most_states = 1024;

/// Spreads a small number over a word.
constexpr std::uint64_t hash_of(std::size_t wire) {
    const std::uint64_t product = (wire + 1) * 0x9E3779B97F4A7C15;
    return (product ^ product >> 29) * 0xBF58476D1CE4E5B9;
}

} // namespace

RingMonitor::RingMonitor(const Circuit& circuit, GateLoop loop)
    : circuit_(circuit), gates_(std::move(loop)) {
    for (Gate& gate : gates_) {
        gate.net = wire_of(gate.net);
        wires_[gate.net].is_input = false;
        for (NetId& input : gate.inputs) input = wire_of(input);
    }
}

std::size_t RingMonitor::wire_of(NetId net) {
    const std::size_t index = std::ranges::find(wires_, net, &Wire::net) - wires_.begin();
    if (index == wires_.size()) wires_.push_back({net});
    return index;
}

void RingMonitor::watch(Kernel& kernel) {
    for (std::size_t index = 0; index < wires_.size(); ++index) {
        wires_[index].high = high_to_ttl(kernel.level(wires_[index].net));
        kernel.watch(wires_[index].net, *this, index);
    }
}

void RingMonitor::changed(std::size_t tag, Level level, Time now) {
    Wire& wire = wires_[tag];
    if (high_to_ttl(level) == wire.high) return;
    if (now != instant_) end_instant(now);
    wire.high = !wire.high;
    wire.rings |= came_round_;
    input_changed_ |= wire.is_input;
    state_ ^= hash_of(tag);
}

/// An instant's changes come in no fixed order, so it is looked at only when the next begins.
void RingMonitor::end_instant(Time now) {
    if (std::exchange(input_changed_, false)) {
        left_alone_at_ = instant_;
        since_.clear();
        judged_ = false;
        if (std::exchange(came_round_, false)) {
            for (Wire& wire : wires_) wire.rings = false;
        }
    }
    instant_ = now;
    if (judged_) return;
    // A pulse may go round once and die, so only a second full turn counts.
    const auto visits = std::ranges::count(since_, state_);
    since_.push_back(state_);
    came_round_ |= visits != 0 || since_.size() >= most_states / 2;
    judged_ = visits >= 2 || since_.size() == most_states;
    if (judged_ && can_rest()) count(now);
}

bool RingMonitor::resolves_high(std::size_t wire, const Levels& levels) const {
    bool low = false;
    bool high = false;
    for (const Gate& gate : gates_) {
        if (gate.net != wire) continue;
        std::size_t word = 0;
        for (std::size_t bit = 0; bit < gate.inputs.size(); ++bit)
            word |= std::size_t{levels[gate.inputs[bit]]} << bit;
        low |= gate.table[word] == Level::low;
        high |= gate.table[word] == Level::high;
    }
    return high_to_ttl(circuit_.net(wires_[wire].net).resolve(low, high));
}

/// Nets move one at a time, as if each gate had a delay of its own. Any fixed order could carry a
/// pulse round for ever. A random one kills it, in about as many moves as the square of its length.
bool RingMonitor::can_rest() const {
    Levels levels;
    for (const Wire& wire : wires_) levels.push_back(wire.high);
    Random random(1, "rest");
    const std::size_t most_moves = std::min<std::size_t>(16 * gates_.size() * gates_.size(), 4096);
    for (std::size_t move = 0; move < most_moves; ++move) {
        std::vector<std::size_t> restless;
        for (std::size_t wire = 0; wire < wires_.size(); ++wire) {
            if (!wires_[wire].is_input && levels[wire] != resolves_high(wire, levels))
                restless.push_back(wire);
        }
        if (restless.empty()) return true;
        levels[restless[random.bits() % restless.size()]].flip();
    }
    return false;
}

void RingMonitor::count(Time now) {
    const auto rings = [&](const Gate& gate) { return wires_[gate.net].rings; };
    const Gate& first = *std::ranges::find_if(gates_, rings);
    Violation ring{Check::undefined,
                   first.output.part->designator(),
                   first.output.spec().name,
                   circuit_.net(wires_[first.net].net).name,
                   {}};
    for (const Wire& wire : wires_) {
        if (wire.rings) ring.ringing.push_back(circuit_.net(wire.net).name);
    }
    if (const Waivers* waivers = first.output.part->runtime().checker.waivers) {
        for (const Waiver* waiver : waivers->in_force(Check::undefined, first.output.mask(), now))
            ring.waiver = waiver->reason;
    }
    auto same = std::ranges::find_if(found_, [&](const Violation& earlier) {
        return earlier.ringing == ring.ringing && earlier.waiver == ring.waiver;
    });
    if (same == found_.end()) same = found_.insert(same, ring);
    same->tally.add(left_alone_at_, Time::zero());
}

void RingMonitor::report(std::vector<Violation>& violations) const {
    violations.insert(violations.end(), found_.begin(), found_.end());
}

} // namespace wirewrap::sim
