#include "sim/circuit.hpp"

#include "sim/model/clock_input.hpp"
#include "sim/ring_monitor.hpp"
#include "sim/waivers.hpp"
#include "support/error.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace wirewrap::sim {
namespace {

/// A ring of inverters never settles. It starts from wherever this many passes leave it.
constexpr int most_settling_passes = 64;

} // namespace

Circuit::Circuit() = default;
Circuit::~Circuit() = default;

void Circuit::adopt(std::unique_ptr<Part> part) {
    part->runtime().place_in_circuit = parts_.size();
    pin_nets_.emplace_back();
    for (const PinSpec& pin : part->pinout().pins()) {
        const Terminal terminal{part.get(), pin_nets_.back().size()};
        pin_nets_.back().push_back(add_net(part->designator() + "." + pin.name));
        if (pin.drives()) nets_.back().drivers.push_back(terminal);
        if (pin.reads()) nets_.back().readers.push_back(terminal);
    }
    parts_.push_back(std::move(part));
}

NetId Circuit::add_net(std::string name) {
    merged_into_.push_back(nets_.size());
    nets_.push_back({std::move(name)});
    return merged_into_.back();
}

NetId Circuit::canonical(NetId id) const {
    while (merged_into_[id] != id) id = merged_into_[id];
    return id;
}

NetId Circuit::net_of(Terminal pin) const {
    return canonical(pin_nets_[pin.part->runtime().place_in_circuit][pin.pin]);
}

void Circuit::connect(Terminal pin, NetId id) {
    Net& from = net(net_of(pin));
    Net& to = net(id);
    if (std::erase(from.drivers, pin) != 0) to.drivers.push_back(pin);
    if (std::erase(from.readers, pin) != 0) to.readers.push_back(pin);
    pin_nets_[pin.part->runtime().place_in_circuit][pin.pin] = id;
}

NetId Circuit::lift(Terminal pin) {
    const NetId id = add_net(pin.part->designator() + "." + pin.spec().name);
    connect(pin, id);
    return id;
}

void Circuit::join(NetId kept, NetId merged) {
    Net& to = net(kept);
    Net& from = net(merged);
    if (&to == &from) return;
    if (to.rail && from.rail && *to.rail != *from.rail) {
        throw InputError("joining {} and {} would short the supply", to.name, from.name);
    }
    if (from.rail) to.rail = from.rail;
    // Against a pull-up, a pull-down that is strong enough for TTL wins.
    to.pull = std::max(to.pull, from.pull);
    to.drivers.insert(to.drivers.end(), from.drivers.begin(), from.drivers.end());
    to.readers.insert(to.readers.end(), from.readers.begin(), from.readers.end());
    from = {from.name};
    merged_into_[canonical(merged)] = canonical(kept);
}

void Circuit::kill(const Part& part) {
    for (const NetId id : pin_nets_[part.runtime().place_in_circuit]) {
        std::erase_if(net(id).drivers, [&](Terminal driver) { return driver.part == &part; });
    }
}

void Circuit::measure_slacks(Time horizon) {
    for (const auto& part : parts_) {
        part->runtime().slack_horizon = horizon;
        for (ClockInput* clock : part->runtime().clocks_in) clock->widen_checks(horizon);
    }
}

void Circuit::waive(Part& part, std::vector<Waiver> waivers) {
    part.runtime().set_waivers(
        *waivers_.emplace_back(std::make_unique<Waivers>(*this, part, std::move(waivers))));
}

void Circuit::look_for_ringing() {
    for (GateLoop& loop : find_gate_loops(*this))
        rings_.push_back(std::make_unique<RingMonitor>(*this, std::move(loop)));
}

Level Circuit::response(Terminal output, Pins inputs) {
    Runtime& part = output.part->runtime();
    if (part.wheel != nullptr)
        throw std::logic_error("a running part cannot be asked for its response");
    NoScheduler no_scheduler;
    part.scheduler = &no_scheduler;
    const Pins own_inputs = std::exchange(part.input_levels, inputs);
    part.react();
    const Drive aim = std::exchange(part.intended, part.actual);
    part.reroute();
    part.input_levels = own_inputs;
    part.scheduler = nullptr;
    if ((aim.low & output.mask()) != 0) return Level::low;
    return ((aim.off | part.open_collectors) & output.mask()) != 0 ? Level::floating : Level::high;
}

void Circuit::attach_monitors(Kernel& kernel) {
    for (const auto& waivers : waivers_) waivers->watch(kernel);
    for (const auto& ring : rings_) ring->watch(kernel);
}

void Circuit::publish_initial(Net& net) {
    bool low = false;
    bool high = false;
    for (const Terminal driver : net.drivers) {
        low |= (driver.part->runtime().actual.low & driver.mask()) != 0;
        high |= (driver.part->runtime().driven_high() & driver.mask()) != 0;
    }
    net.initial = net.resolve(low, high);
    for (const Terminal reader : net.readers) {
        reader.part->runtime().input_levels &= ~reader.mask();
        if (reads_high(net.initial, reader.part->input_kind(), false)) {
            reader.part->runtime().input_levels |= reader.mask();
        }
    }
}

/// Changes outputs one at a time. If they changed together, a latch made of two gates of one
/// package would oscillate.
bool Circuit::settle(Runtime& part) {
    part.react();
    const bool moves = part.in_flight() != 0;
    for (std::size_t pin = 0; pin < pin_nets_[part.place_in_circuit].size(); ++pin) {
        const Pins output = part.in_flight() & Pins{1} << pin;
        if (output == 0) continue;
        part.arrive(output);
        publish_initial(net(pin_nets_[part.place_in_circuit][pin]));
        part.react();
    }
    return moves;
}

void Circuit::power_on() {
    NoScheduler no_scheduler;
    for (const auto& part : parts_) {
        part->runtime().scheduler = &no_scheduler;
        for (const GeneratedClock& clock : part->runtime().clocks_out) {
            part->runtime().set_clock_output(Pins{1} << clock.pin,
                                             clock.wave.high_at(Time::zero()));
        }
    }
    for (Net& net : nets_) publish_initial(net);

    bool moved = true;
    for (int pass = 0; moved && pass < most_settling_passes; ++pass) {
        moved = false;
        for (const auto& part : parts_) moved |= settle(part->runtime());
    }
    for (const auto& part : parts_) {
        part->runtime().intended = part->runtime().actual;
        part->runtime().checker.findings.clear();
        part->runtime().scheduler = nullptr;
    }
    fights_.emplace(nets_);
    for (NetId id = 0; id < nets_.size(); ++id) {
        if (nets_[id].initial == Level::contended) fights_->note(id, nets_[id].drivers, 0ns);
    }
}

std::vector<Violation> Circuit::violations(Time now) const {
    std::vector<Violation> all = fights_->violations(now);
    for (const auto& part : parts_) {
        for (const Checker::Finding& finding : part->runtime().all_findings()) {
            if (finding.tally.count == 0) continue;
            const PortSpec& port = part->pinout().ports()[finding.port];
            const NetId first = net_of({part.get(), part->pinout().port(finding.port).shift});
            all.push_back({finding.kind, part->designator(), port.name,
                           port.numbers.size() == 1 ? nets_[first].name : "", finding.tally,
                           finding.waiver != nullptr ? finding.waiver->reason : ""});
        }
    }
    for (const auto& ring : rings_) ring->report(all);
    std::ranges::sort(all, {}, [](const Violation& v) {
        return std::tie(v.tally.first, v.part, v.pin, v.kind, v.waiver);
    });
    return all;
}

std::vector<Slack> Circuit::slacks() const {
    std::vector<Slack> all;
    for (const auto& part : parts_) {
        for (const Checker::Finding& finding : part->runtime().all_findings()) {
            if (finding.waiver != nullptr) continue;
            all.push_back({finding.kind, part->designator(),
                           part->pinout().ports()[finding.port].name, finding.least_slack,
                           finding.least_at, finding.gauged});
        }
    }
    std::ranges::sort(all, {},
                      [](const Slack& s) { return std::tie(s.least, s.part, s.pin, s.kind); });
    return all;
}

} // namespace wirewrap::sim
