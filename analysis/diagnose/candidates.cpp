#include "analysis/diagnose/candidates.hpp"

#include <algorithm>

namespace wirewrap::analysis {
namespace {

/// Assumed: an output carries the current and so fails more often, and a whole part more often yet.
constexpr double output_odds = 1.5;
constexpr double dead_odds = 3;

/// The distance given to a wrong net that has another wrong net just upstream.
constexpr unsigned blamed_distance = 2;

bool is_ttl_input(sim::Terminal pin) {
    return !pin.spec().drives() && pin.part->input_kind() == sim::InputKind::ttl;
}

Activity at_rest(const sim::Net& net) {
    if (net.pull == sim::Pull::none) return Activity::floating;
    return net.pull == sim::Pull::up ? Activity::high : Activity::low;
}

/// Whether every reader of the net would read high if its only driver were lifted.
bool floats_high(const sim::Net& net) {
    return !net.rail && net.pull == sim::Pull::none && net.drivers.size() == 1 &&
           std::ranges::all_of(net.readers, is_ttl_input);
}

class Lister {
public:
    Lister(const netlist::Assembly& assembly, const std::vector<ProbePin>& pins,
           const std::vector<Reading>& lifelong)
        : assembly_(assembly), circuit_(assembly.circuit()), pins_(pins), lifelong_(lifelong) {
        for (std::size_t pin = 0; pin < pins.size(); ++pin) {
            by_net_[pins[pin].net_in(circuit_)].push_back(pin);
            by_part_[pins[pin].part].push_back(pin);
        }
    }

    std::vector<Candidate> list() {
        for (const auto& [net, pins] : by_net_) {
            for (const Activity level : {Activity::low, Activity::high}) {
                if (!circuit_.net(net).rail) add_tied_net(net, level);
            }
            for (const std::size_t pin : pins) {
                if (circuit_.net(net).rail) add_pin_off_rail(pin);
                add_open(pin, net);
            }
        }
        for (const auto& [part, pins] : by_part_) add_dead(part);
        return std::move(all_);
    }

private:
    sim::Terminal terminal(std::size_t pin) const { return pins_[pin].terminal(circuit_); }

    Fault fault(std::size_t pin, std::string_view kind) const {
        return {assembly_.schematic().parts[pins_[pin].part].designator,
                fmt::format("{}={}", pins_[pin].label, kind),
                terminal(pin).spec().drives() ? output_odds : 1};
    }

    bool is_always_high(std::size_t pin) const {
        return lifelong_[pin].level == Activity::high || lifelong_[pin].level == Activity::floating;
    }

    /// The run in which the net floats high, if its output is on the board.
    std::optional<std::string> lifted_output(sim::NetId net) const {
        if (!floats_high(circuit_.net(net))) return std::nullopt;
        for (const std::size_t pin : by_net_.at(net)) {
            if (terminal(pin).spec().drives()) return fault(pin, "open").text;
        }
        return std::nullopt;
    }

    void force_net(Candidate& candidate, sim::NetId net, Activity level,
                   std::size_t except = SIZE_MAX) const {
        for (const std::size_t pin : by_net_.at(net)) {
            if (pin != except) candidate.forced.push_back({pin, level});
        }
    }

    std::vector<sim::NetId> outputs_of(std::size_t part) const {
        std::vector<sim::NetId> nets;
        for (const std::size_t pin : by_part_.at(part)) {
            if (terminal(pin).spec().drives()) nets.push_back(pins_[pin].net_in(circuit_));
        }
        return nets;
    }

    void add_tied_net(sim::NetId net, Activity level) {
        Candidate tied{.faults = {}, .run = "", .forced = {}, .nets = {net}};
        for (const std::size_t pin : by_net_.at(net))
            tied.faults.push_back(fault(pin, name_of(level)));
        force_net(tied, net, level);
        if (!circuit_.net(net).readers.empty() && lifelong_[by_net_.at(net)[0]].level != level) {
            const auto shared = level == Activity::high ? lifted_output(net) : std::nullopt;
            tied.run = shared.value_or(tied.faults.front().text);
        }
        all_.push_back(tied);
    }

    static Activity off_rail(const Reading& reading) {
        return reading.level == Activity::high ? Activity::low : Activity::high;
    }

    /// Forcing a pin that is tied to a supply affects that pin alone, not its net.
    void add_pin_off_rail(std::size_t pin) {
        const Activity level = off_rail(lifelong_[pin]);
        const Fault moved = fault(pin, name_of(level));
        const bool as_open = level == Activity::high && is_ttl_input(terminal(pin));
        all_.push_back({{moved},
                        as_open ? fault(pin, "open").text : moved.text,
                        {{pin, level}},
                        outputs_of(pins_[pin].part)});
    }

    void add_open(std::size_t pin, sim::NetId id) {
        const sim::Net& net = circuit_.net(id);
        const auto is_this_pin = [&](sim::Terminal each) { return each == terminal(pin); };
        const bool drives_alone = std::ranges::all_of(net.drivers, is_this_pin) && !net.rail;
        if (drives_alone && std::ranges::all_of(net.readers, is_this_pin) &&
            net.pull == sim::Pull::none) {
            return; // it is open already
        }

        Candidate open{{fault(pin, "open")}, fault(pin, "open").text, {}, {id}};
        if (terminal(pin).spec().drives()) {
            open.lifted = pin;
            if (drives_alone) force_net(open, id, at_rest(net), pin);
            // A pin that is also an input would no longer read its net.
            // Gain of counting pull-ups, in runs: 1.08 times on the DOUBLER's read-loop.
            const bool stays_high = floats_high(net) || (net.pull == sim::Pull::up && !net.rail);
            if (stays_high && is_always_high(pin) && !terminal(pin).spec().reads()) {
                open.run = "";
                if (terminal(pin).spec().role == sim::PinRole::open_collector)
                    open.forced.push_back({pin, Activity::floating});
            }
        } else {
            open.forced = {{pin, Activity::floating}};
            open.nets = outputs_of(pins_[pin].part);
            if (net.readers.size() == 1) open.run = lifted_output(id).value_or(open.run);
            if (is_ttl_input(terminal(pin)) && is_always_high(pin)) open.run = "";
        }
        all_.push_back(open);
    }

    void add_dead(std::size_t part) {
        const std::string& designator = assembly_.schematic().parts[part].designator;
        const std::string text = designator + "=dead";
        Candidate dead{{{designator, text, dead_odds}}, text, {}, outputs_of(part)};
        const auto is_own = [&](sim::Terminal pin) { return pin.part->designator() == designator; };
        for (const sim::NetId id : dead.nets) {
            const sim::Net& net = circuit_.net(id);
            if (!net.rail && std::ranges::all_of(net.drivers, is_own))
                force_net(dead, id, at_rest(net));
        }
        all_.push_back(dead);
    }

    const netlist::Assembly& assembly_;
    const sim::Circuit& circuit_;
    const std::vector<ProbePin>& pins_;
    const std::vector<Reading>& lifelong_;
    std::map<sim::NetId, std::vector<std::size_t>> by_net_;
    std::map<std::size_t, std::vector<std::size_t>> by_part_;
    std::vector<Candidate> all_;
};

} // namespace

std::vector<Candidate> list_candidates(const netlist::Assembly& assembly,
                                       const std::vector<ProbePin>& pins,
                                       const std::vector<Reading>& lifelong) {
    return Lister(assembly, pins, lifelong).list();
}

SignalPaths::SignalPaths(const netlist::Assembly& assembly) {
    const sim::Circuit& circuit = assembly.circuit();
    for (const auto& part : circuit.parts()) {
        std::vector<sim::NetId> inputs;
        std::vector<sim::NetId> outputs;
        for (std::size_t pin = 0; pin < part->pinout().pins().size(); ++pin) {
            const sim::Terminal terminal{part.get(), pin};
            const sim::NetId net = circuit.net_of(terminal);
            causes_.resize(std::max(causes_.size(), net + 1));
            if (circuit.net(net).rail) continue;
            if (terminal.spec().reads()) inputs.push_back(net);
            if (terminal.spec().drives()) outputs.push_back(net);
        }
        for (const sim::NetId output : outputs)
            causes_[output].insert(inputs.begin(), inputs.end());
    }
}

std::vector<unsigned> SignalPaths::distances_to(const std::set<sim::NetId>& wrong) const {
    std::set<std::pair<unsigned, sim::NetId>> nearest_first;
    for (const sim::NetId net : wrong) {
        const bool passes_it_on = std::ranges::any_of(
            causes_[net], [&](sim::NetId cause) { return cause != net && wrong.contains(cause); });
        nearest_first.emplace(passes_it_on ? blamed_distance : 0, net);
    }
    std::vector<unsigned> distances(causes_.size(), unreachable);
    while (!nearest_first.empty()) {
        const auto [distance, net] = nearest_first.extract(nearest_first.begin()).value();
        if (distances[net] != unreachable) continue;
        distances[net] = distance;
        for (const sim::NetId cause : causes_[net]) nearest_first.emplace(distance + 1, cause);
    }
    return distances;
}

} // namespace wirewrap::analysis
