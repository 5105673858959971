#include "testbench/recording/signal_selection.hpp"

#include "support/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace wirewrap::testbench {
namespace {

using Source = TracedSignal::Source;

class Selection {
public:
    explicit Selection(const Machine& machine) : assembly_(machine.assembly()) {
        for (const CpuView& cpu : machine.cpus()) {
            offered_.push_back({{cpu.name + ".instruction", 0}, Source::instruction, {}, &cpu});
            offered_.push_back({{cpu.name + ".PC", 16}, Source::program_counter, {}, &cpu});
        }
        for (const netlist::PlacedPart& part : assembly_.schematic().parts) {
            if (auto* drive = dynamic_cast<FloppyDrive*>(&assembly_.part(part.designator)))
                offered_.push_back({{part.designator + ".track", 0}, Source::head, {}, {}, drive});
        }
        for (const DecodedRow& row : decoded_rows(machine))
            offered_.push_back(
                {.signal = {row.name, 0}, .source = Source::decoded, .decoded = row});
        for (const netlist::Bus& bus : assembly_.schematic().buses()) {
            offered_.push_back(
                {{bus.name, static_cast<int>(bus.nets.size())}, Source::nets, bus.nets});
        }
        const std::vector<std::string>& names = assembly_.schematic().net_names;
        for (sim::NetId net = netlist::supply_net + 1; net < names.size(); ++net) {
            offered_.push_back({{names[net]}, Source::nets, {net}});
        }
    }

    /// False if nothing matches.
    bool add_matches(std::string_view pattern) {
        const bool has_scope = pattern.find('.') != std::string::npos;
        const auto matches = [&](const std::string& name) {
            return glob_match(pattern, name) ||
                   (!has_scope && glob_match(pattern, name.substr(name.find('.') + 1)));
        };
        const auto net_matches = [&](sim::NetId net) {
            return matches(assembly_.schematic().net_names[net]);
        };
        bool found = false;
        std::set<sim::NetId> in_a_bus;
        for (const TracedSignal& offer : offered_) {
            const bool is_bus = offer.nets.size() > 1;
            if (!matches(offer.signal.name) &&
                !(is_bus && std::ranges::all_of(offer.nets, net_matches))) {
                continue;
            }
            found = true;
            if (is_bus) in_a_bus.insert(offer.nets.begin(), offer.nets.end());
            if (offer.nets.size() != 1 || !in_a_bus.contains(offer.nets.front())) add(offer);
        }
        return found;
    }

    bool names_a_drive(std::string_view pattern) const {
        return std::ranges::any_of(offered_, [&](const TracedSignal& offer) {
            return offer.drive != nullptr &&
                   same_name(offer.drive->designator(), pattern.substr(0, pattern.find('.')));
        });
    }

    /// "2A.15", or "2A.*" for all the pins of a part.
    bool add_pins(std::string_view pattern) {
        const std::size_t dot = pattern.find('.');
        if (dot == std::string::npos) return false;
        const std::string_view designator = pattern.substr(0, dot);
        if (assembly_.schematic().find_part(designator) == nullptr)
            return add_unsimulated_pins(designator, pattern.substr(dot + 1));

        chips::Chip& part = assembly_.part(designator);
        const std::vector<std::string> names = part.pinout().pin_names();
        const auto named = part.pinout().find_pin(pattern.substr(dot + 1));
        bool found = false;
        for (std::size_t pin = 0; pin < names.size(); ++pin) {
            if (pin != named && !glob_match(pattern.substr(dot + 1), names[pin])) continue;
            add_net_of({&part, pin});
            found = true;
        }
        return found;
    }

    void add_decoded_rows() {
        if (std::ranges::count(signals, Source::instruction, &TracedSignal::source) == 0) return;
        for (const TracedSignal& offer : offered_) {
            if (offer.decoded && std::ranges::count(signals, std::vector{offer.decoded->net},
                                                    &TracedSignal::nets) != 0)
                add(offer);
        }
    }

    /// Throws the error that suits a name or pattern which matched nothing.
    [[noreturn]] void reject(std::string_view pattern) const {
        if (pattern.find_first_of("*?") == std::string::npos) assembly_.net(pattern);
        throw InputError("no signal that can change matches '{}'", pattern);
    }

    std::vector<TracedSignal> signals;

private:
    void add(const TracedSignal& signal) {
        if (names_.insert(signal.signal.name).second) signals.push_back(signal);
    }

    /// Of a connector or an unknown part, by their numbers.
    bool add_unsimulated_pins(std::string_view designator, std::string_view pattern) {
        const netlist::Schematic& schematic = assembly_.schematic();
        const netlist::Box* box = schematic.find_box(designator);
        if (box == nullptr) return false;
        bool found = false;
        for (const netlist::Box::Pin& pin : box->pins) {
            if (pin.net <= netlist::supply_net || !glob_match(pattern, pin.number)) continue;
            add({{schematic.net_names[pin.net]}, Source::nets, {pin.net}});
            found = true;
        }
        return found;
    }

    /// Under the name that the netlist gave it, unless the pin is open, lifted or on a supply.
    void add_net_of(sim::Terminal pin) {
        const sim::Circuit& circuit = assembly_.circuit();
        const sim::NetId net = circuit.net_of(pin);
        const auto wired = assembly_.placement(*pin.part).pins[pin.pin].net;
        const bool has_name =
            wired && *wired > netlist::supply_net && circuit.canonical(*wired) == net;
        add({{has_name ? assembly_.schematic().net_names[*wired]
                       : pin.part->designator() + "." + pin.spec().name},
             Source::nets,
             {net}});
    }

    const netlist::Assembly& assembly_;
    std::vector<TracedSignal> offered_;
    std::set<std::string> names_;
};

} // namespace

std::vector<TracedSignal> select_signals(const Machine& machine, std::span<const Option> options) {
    Selection selection(machine);
    for (const Option& option : options) {
        option.parse([&](std::string_view list) {
            for (const std::string& item : split(list, ',')) {
                const std::string_view pattern = trim(item);
                // DRIVE_1.* is both a drive's track and its pins.
                const bool has_signals = selection.add_matches(pattern);
                if (has_signals && !selection.names_a_drive(pattern)) continue;
                if (!selection.add_pins(pattern) && !has_signals) selection.reject(pattern);
            }
        });
    }
    if (options.empty()) {
        // An owner's netlist may lack some of these.
        for (const MachineFile::SignalGroup& group : machine.definition().file().signals) {
            for (const std::string& pattern : group.patterns) selection.add_matches(pattern);
        }
        if (selection.signals.empty()) selection.add_matches("*");
    }
    selection.add_decoded_rows();
    return selection.signals;
}

void fit_to_analyser(std::vector<TracedSignal>& signals, std::span<const Option> chosen,
                     Warnings& warnings) {
    constexpr int most_channels = 64;
    int channels = 0;
    for (const TracedSignal& traced : signals) channels += traced.signal.width;
    if (channels <= most_channels) return;
    if (!chosen.empty() && chosen.back().place == "--signals") {
        warnings.push_back(fmt::format("--signals: these are {} channels, and PulseView holds {}",
                                       channels, most_channels));
        return;
    }

    std::vector<std::string> left_out;
    while (channels > most_channels) {
        // Drop the widest bus; a tie goes to the host's, which come first. Then drop nets from the
        // end.
        auto widest = std::ranges::max_element(
            signals, {}, [](const TracedSignal& each) { return each.signal.width; });
        if (widest->signal.width == 1) widest = signals.end() - 1;
        channels -= widest->signal.width;
        left_out.push_back(widest->signal.name);
        signals.erase(widest);
    }
    warnings.push_back(fmt::format("to fit PulseView's {} channels, the trace leaves out {}; "
                                   "--signals chooses others",
                                   most_channels, fmt::join(left_out, ", ")));
}

std::vector<waveforms::SignalGroup> group_signals(const Machine& machine,
                                                  const std::vector<TracedSignal>& signals) {
    std::vector<waveforms::SignalGroup> groups;
    std::set<std::string> placed;
    const auto add_group = [&](const std::string& title, const std::vector<std::string>& patterns) {
        waveforms::SignalGroup group{title, {}};
        for (const std::string& pattern : patterns) {
            for (const TracedSignal& traced : signals) {
                const std::string& name = traced.signal.name;
                if (glob_match(pattern, name) && placed.insert(name).second) {
                    group.signals.push_back(traced.signal);
                }
            }
        }
        if (!group.signals.empty()) groups.push_back(std::move(group));
    };

    for (const auto& [title, patterns] : machine.definition().file().signals)
        add_group(title, patterns);
    for (const TracedSignal& traced : signals) {
        const std::string scope = traced.signal.name.substr(0, traced.signal.name.find('.'));
        add_group(scope, {scope + ".*"});
    }
    return groups;
}

} // namespace wirewrap::testbench
