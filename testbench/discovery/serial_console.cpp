#include "testbench/discovery/serial_console.hpp"

#include "chips/host/console.hpp"
#include "netlist/kicad/kicad_names.hpp"
#include "support/text.hpp"
#include "testbench/discovery/cpu_wiring.hpp"
#include "testbench/discovery/signal_paths.hpp"
#include "testbench/machine/definition.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace wirewrap::testbench {
namespace {

using netlist::Assembly;
using netlist::Box;
using netlist::matches_any;
using netlist::Origin;
using sim::NetId;

/// Low enough to win against any resistor of the board's. A --drive still wins against it.
constexpr double handshake_ohms = 100;

bool is_bridge(const Box& box) {
    return std::ranges::any_of(std::array{box.value, box.symbol}, [](const std::string& name) {
        return matches_any(name, {"FT23*", "FT2232*", "UM232*", "CH34*", "MCP220*", "MCP222*",
                                  "CP210*", "PL2303*", "CY7C652*"});
    });
}

/// As its pins' names have it; empty if the part has only one channel.
std::string letter_of(const Channel& channel) {
    return channel.name == channel.part->designator()
               ? ""
               : channel.name.substr(channel.name.size() - 1);
}

/// Where a channel's lines can be reached.
struct Outlet {
    const Box* box; ///< null for the UART's own pins, or the far ends of a netlist's lines
    Line heard;
    std::optional<Line> typed;

    /// A connector with only a few pins is likelier to be a serial port than a bus is.
    auto merit() const {
        return std::tuple(typed.has_value(), box != nullptr && is_bridge(*box), heard.is_inverted,
                          box != nullptr ? -std::ssize(box->pins) : 0);
    }
};

class ChannelWiring {
public:
    ChannelWiring(const Channel& channel, const Assembly& assembly)
        : channel_(channel), assembly_(assembly), circuit_(assembly.circuit()),
          outputs_(lines_from({channel.part, channel.port->txd().shift}, assembly)),
          inputs_(open_lines_to({channel.part, channel.port->rxd().shift})) {
        std::erase_if(outputs_, [&](const Line& line) { return !is_named(line.net); });
    }

    std::optional<Outlet> best_outlet() const {
        if (assembly_.schematic().drawing.empty()) return outlet_at(nullptr);
        std::optional<Outlet> best;
        for (const Box& box : assembly_.schematic().boxes) {
            if (box.kind != Box::Kind::connector && !is_bridge(box)) continue;
            const std::optional<Outlet> outlet = outlet_at(&box);
            if (outlet && (!best || outlet->merit() > best->merit())) best = outlet;
        }
        return best;
    }

    /// Throws InputError.
    Outlet outlet_called(std::string_view name) const {
        const auto pin = [&](sim::Port port) {
            return circuit_.net_of({channel_.part, port.shift});
        };
        if (same_name(name, channel_.part->designator()) && !outputs_.empty()) {
            const bool is_free = !inputs_.empty() && inputs_[0].net == pin(channel_.port->rxd());
            return {nullptr, outputs_[0], is_free ? std::optional(inputs_[0]) : std::nullopt};
        }
        if (const Box* box = assembly_.schematic().find_box(name)) {
            if (const std::optional<Outlet> outlet = outlet_at(box)) return *outlet;
        }
        throw InputError("what {} sends does not reach {}", channel_.name, escape(name));
    }

    /// The lines at that outlet which lead to the channel's CTS, DCD and DSR.
    std::vector<Line> handshakes(const Outlet& outlet) const {
        std::vector<Line> lines;
        for (const char* signal : {"CTS", "DCD", "DSR"}) {
            const std::string name = signal + letter_of(channel_) + "_n";
            const auto pin = find_input(*channel_.part, {name});
            if (const auto line = pin ? last_at(open_lines_to(*pin), outlet.box) : std::nullopt)
                lines.push_back(*line);
        }
        return lines;
    }

private:
    /// A pin that is left open has a net of its own, which the schematic lacks.
    bool is_named(NetId net) const { return net < assembly_.schematic().net_names.size(); }

    /// Those that no part drives. A supply is at neither end of a line.
    std::vector<Line> open_lines_to(sim::Terminal input) const {
        std::vector<Line> lines = lines_to(input, assembly_);
        std::erase_if(lines, [&](const Line& line) {
            return !is_named(line.net) || !circuit_.net(line.net).drivers.empty();
        });
        return lines;
    }

    std::optional<Line> last_at(const std::vector<Line>& lines, const Box* box) const {
        std::optional<Line> last;
        for (const Line& line : lines) {
            const auto is_on_it = [&](const Box::Pin& pin) {
                return circuit_.canonical(pin.net) == line.net;
            };
            if (box == nullptr || std::ranges::any_of(box->pins, is_on_it)) last = line;
        }
        return last;
    }

    /// A bridge's pins are what they are, even if the board has them crossed or inverted.
    void use_pins_of(const Box& bridge, Outlet& outlet) const {
        outlet.heard.is_inverted = false;
        for (const Box::Pin& pin : bridge.pins) {
            const NetId net = circuit_.canonical(pin.net);
            if (matches_any(pin.name, {"RXD", "RX", "URX", "UART?RX"})) outlet.heard.net = net;
            if (matches_any(pin.name, {"TXD", "TX", "UTX", "UART?TX"})) outlet.typed = Line{net};
        }
    }

    std::optional<Outlet> outlet_at(const Box* box) const {
        const std::optional<Line> heard = last_at(outputs_, box);
        if (!heard) return {};
        Outlet outlet{box, *heard, last_at(inputs_, box)};
        if (box != nullptr && is_bridge(*box)) use_pins_of(*box, outlet);
        return outlet;
    }

    const Channel& channel_;
    const Assembly& assembly_;
    const sim::Circuit& circuit_;
    std::vector<Line> outputs_;
    std::vector<Line> inputs_;
};

/// Those that can be typed on come first, and then those that can only be heard.
std::vector<const Channel*> reachable(const std::vector<Channel>& channels,
                                      const Assembly& assembly) {
    std::vector<const Channel*> both_ways;
    std::vector<const Channel*> one_way;
    for (const Channel& channel : channels) {
        if (const std::optional<Outlet> outlet = ChannelWiring(channel, assembly).best_outlet())
            (outlet->typed ? both_ways : one_way).push_back(&channel);
    }
    both_ways.insert(both_ways.end(), one_way.begin(), one_way.end());
    return both_ways;
}

class Installer {
public:
    Installer(netlist::Schematic& schematic, const Overrides& overrides,
              netlist::Settings& settings, std::string place)
        : schematic_(schematic), overrides_(overrides), settings_(settings),
          place_(std::move(place)) {}

    /// Null if the user wants none.
    const Channel* choose(const std::vector<Channel>& channels,
                          const std::vector<const Channel*>& likely) {
        const Channel& guess = likely.empty() ? channels.front() : *likely.front();
        std::vector<std::string> names;
        names.reserve(channels.size());
        for (const Channel& channel : channels) names.push_back(channel.name);
        names.emplace_back("none");
        const netlist::Given given =
            declare("console", "The serial channel that has the terminal", guess.name, names);
        const auto chosen = std::ranges::find(channels, given.text, &Channel::name);
        if (likely.size() > 1 && given.place == place_) {
            note("{} is taken as the console; for another, {}", guess.name,
                 overrides_.advice("console", likely[1]->name));
        }
        return chosen != channels.end() ? &*chosen : nullptr;
    }

    void install(const Channel& channel, const ChannelWiring& wiring) {
        const netlist::Given at =
            declare("terminal.at", "Its connector or bridge, or the UART itself", "auto");
        const std::optional<Outlet> outlet =
            same_name(at.text, "auto")
                ? wiring.best_outlet()
                : at.parse([&](std::string_view name) { return wiring.outlet_called(name); });
        netlist::PlacedPart terminal = make_terminal(channel, outlet && outlet->heard.is_inverted);
        if (!outlet) {
            return note("what {} sends reaches no connector, so there is no terminal; to put one "
                        "on its own pins, {}",
                        channel.name, overrides_.advice("terminal.at", channel.part->designator()));
        }
        connect(terminal, "RXD", outlet->heard);
        connect(terminal, "TXD", outlet->typed);
        describe(channel, *outlet, terminal.parameters["levels"].text);
        schematic_.parts.push_back(std::move(terminal));
        if (outlet->box != nullptr && is_bridge(*outlet->box)) take_as_connector(*outlet->box);
        for (const Line& line : wiring.handshakes(*outlet)) hold(line);
    }

private:
    netlist::Given declare(const char* name, const char* about, const std::string& standard,
                           std::vector<std::string> choices = {}) {
        return settings_.declare({name, about, std::move(choices), {standard, place_}});
    }

    template <typename... Args>
    void note(fmt::format_string<Args...> format, Args&&... args) {
        schematic_.assumptions.push_back(fmt::format(format, std::forward<Args>(args)...));
    }

    netlist::Component component(std::string designator, const char* role) const {
        return {std::move(designator), role, Origin::manual, place_, schematic_.scopes.size() - 1};
    }

    /// An RS-232 driver inverts.
    netlist::PlacedPart make_terminal(const Channel& channel, bool is_inverted) {
        netlist::PlacedPart part{component("TERMINAL", "Console"),
                                 &full_catalogue().find("terminal")};
        part.pins.resize(part.type->pinout.pins().size());
        part.parameters = {
            {"follows", {channel.name, place_}},
            {"baud", declare("terminal.baud", "Its rate; auto follows the UART", "auto")},
            {"format", declare("terminal.format", "Such as 8N1; auto follows the UART", "auto")},
            {"levels", declare("terminal.levels", "Of its lines", is_inverted ? "rs232" : "ttl",
                               {"rs232", "ttl"})}};
        return part;
    }

    static void connect(netlist::PlacedPart& part, const char* pin,
                        const std::optional<Line>& line) {
        part.pins[part.type->pinout.port(pin).shift] = {
            line ? std::optional(line->net) : std::nullopt, Origin::manual, true};
    }

    /// At the level that asserts an active-low input.
    void hold(const Line& line) {
        schematic_.passives.push_back(
            {component(fmt::format("TERMINAL_{}", ++handshakes_), "Asserts a handshake line"),
             false,
             fmt::format("{}", handshake_ohms),
             handshake_ohms,
             line.is_inverted ? netlist::supply_net : netlist::ground_net,
             {line.net}});
    }

    void describe(const Channel& channel, const Outlet& outlet, const std::string& levels) {
        std::string where = "on " + schematic_.net_names[outlet.heard.net];
        if (outlet.box != nullptr)
            where = (is_bridge(*outlet.box) ? "behind " : "on ") + outlet.box->designator;
        std::string path;
        for (const netlist::PlacedPart* part : outlet.heard.through)
            path += (path.empty() ? " through " : ", ") + part->designator;
        note("the terminal is {} at {} levels, and hears {}{}{}", where,
             levels == "ttl" ? "TTL" : "RS-232", channel.name, path,
             outlet.typed ? "" : "; no line leads back, so it cannot type");
    }

    /// The terminal stands for it.
    void take_as_connector(const Box& bridge) {
        Box& box = *std::ranges::find(schematic_.boxes, bridge.designator, &Box::designator);
        box.kind = Box::Kind::connector;
        for (Box::Pin& pin : box.pins) pin.direction = Box::Direction::unknown;
    }

    netlist::Schematic& schematic_;
    const Overrides& overrides_;
    netlist::Settings& settings_;
    const std::string place_;
    int handshakes_ = 0;
};

} // namespace

std::vector<Channel> serial_channels(const Assembly& assembly) {
    std::vector<Channel> channels;
    for (const auto& part : assembly.circuit().parts()) {
        const auto* uart = dynamic_cast<const chips::ConsolePort*>(part.get());
        if (uart == nullptr) continue;
        const std::vector<const chips::ConsolePort*> ports = uart->channels();
        for (std::size_t index = 0; index < ports.size(); ++index) {
            const std::string letter = ports.size() > 1 ? fmt::format(".{:c}", 'A' + index) : "";
            channels.push_back(
                {part->designator() + letter, static_cast<chips::Chip*>(part.get()), ports[index]});
        }
    }
    // U9 comes before U10.
    std::ranges::sort(channels, {}, [](const Channel& channel) {
        return std::pair(channel.part->designator().size(), channel.name);
    });
    return channels;
}

std::string missing_baud_clock(const Channel& channel, const Assembly& assembly,
                               const Overrides& overrides) {
    const std::string letter = letter_of(channel);
    const auto pin =
        find_input(*channel.part, {"TxC" + letter, "RxTxC" + letter, "TxC_n", "XTLI", "XIN"});
    if (!pin || assembly.placement(*channel.part).frequency()) return "";
    return missing_clock(*pin, channel.name, "1.8432MHz", assembly, overrides);
}

void add_serial_console(netlist::Schematic& schematic, const Assembly& assembly,
                        const Overrides& overrides, netlist::Settings& settings) {
    for (const auto& part : assembly.circuit().parts()) {
        if (dynamic_cast<chips::Display*>(part.get()) != nullptr) return;
    }
    const std::vector<Channel> channels = serial_channels(assembly);
    if (channels.empty()) {
        schematic.assumptions.emplace_back("no UART is simulated, so there is no terminal");
        return;
    }
    Installer installer(schematic, overrides, settings,
                        assembly.placement(*channels.front().part).place);
    if (const Channel* channel = installer.choose(channels, reachable(channels, assembly)))
        installer.install(*channel, ChannelWiring(*channel, assembly));
}

} // namespace wirewrap::testbench
