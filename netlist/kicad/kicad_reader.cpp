// Reads a KiCad netlist, of version D or E, into a board.
#include "netlist/kicad/kicad_fields.hpp"
#include "netlist/kicad/kicad_names.hpp"
#include "netlist/kicad/kicad_netlist.hpp"
#include "netlist/kicad/kicad_syntax.hpp"
#include "support/files.hpp"
#include "support/text.hpp"
#include "support/units.hpp"

#include <algorithm>

namespace wirewrap::netlist {
namespace {

constexpr std::size_t most_parts = 10'000;

enum class Kind { chip, resistor, capacitor, jumper, wire, connector, left_out, unknown };

struct Node {
    std::string function;
    std::string place;
    std::optional<sim::NetId> net; ///< none if it is open
    std::string net_name;          ///< plain, and without a scope unless it was given one
};

struct Comp : Component {
    std::string value = {};
    std::string library = {};
    std::string symbol = {};
    std::map<std::string, std::string> fields = {}; ///< by name in lower case
    Kind kind = Kind::unknown;
    const chips::PartType* type = nullptr;
    std::map<std::string, Node> nodes = {}; ///< by pad

    std::string field(const std::string& name, const std::string& otherwise = "") const {
        const auto found = fields.find(name);
        return found != fields.end() ? found->second : otherwise;
    }
};

bool matches_any(std::string_view name, std::initializer_list<std::string_view> patterns) {
    return std::ranges::any_of(patterns, [&](auto pattern) { return glob_match(pattern, name); });
}

Kind kind_of_symbol(const Comp& comp) {
    if (comp.fields.contains("positions") || glob_match("*Jumper*", comp.symbol))
        return Kind::jumper;
    if (matches_any(comp.symbol, {"R", "R_Small*", "R_US", "R_Network*", "R_Pack*"}))
        return Kind::resistor;
    if (matches_any(comp.symbol, {"C", "C_*", "CP", "CP1", "CP_*", "CP1_*"}))
        return Kind::capacitor;
    if (matches_any(comp.symbol, {"*Fuse*", "Ferrite*", "Net*Tie*"})) return Kind::wire;
    if (matches_any(comp.symbol, {"TestPoint*", "Mounting*", "Fiducial*", "Logo*"}))
        return Kind::left_out;
    return glob_match("Conn*", comp.library) ? Kind::connector : Kind::unknown;
}

Kind kind_of_designator(const std::string& designator) {
    const std::string letters = designator.substr(0, designator.find_first_of("0123456789"));
    if (matches_any(letters, {"R", "RN", "RP"})) return Kind::resistor;
    if (matches_any(letters, {"C"})) return Kind::capacitor;
    if (matches_any(letters, {"JP"})) return Kind::jumper;
    if (matches_any(letters, {"J", "P", "CN", "CON", "BUS"})) return Kind::connector;
    return matches_any(letters, {"TP", "H", "MH"}) ? Kind::left_out : Kind::unknown;
}

class Reader {
public:
    Reader(const std::filesystem::path& file, const chips::Catalogue& catalogue,
           const std::string& scope)
        : file_(file), catalogue_(catalogue) {
        schematic_.scopes.push_back(scope);
    }

    Board read() {
        const Expression root = parse_expression(read_text(file_), file_.string());
        if (root.name != "export") {
            throw InputError("{}: this begins with ({}, so it is no netlist; in the schematic "
                             "editor, choose File > Export > Netlist",
                             place_of(root), escape(root.name));
        }
        const std::vector<Expression>& comps = root["components"].lists;
        if (comps.size() > most_parts) {
            throw InputError("{}: {} parts are more than the limit of {}", file_.string(),
                             comps.size(), most_parts);
        }
        if (comps.empty() || root["nets"].lists.empty()) {
            throw InputError("{}: the netlist has no {}", file_.string(),
                             comps.empty() ? "components" : "nets");
        }
        for (const Expression& comp : comps) at_place(place_of(comp), [&] { read_comp(comp); });
        for (const Expression& net : root["nets"].lists) read_net(net);
        for (const Comp& comp : comps_) at_place(comp.place, [&] { add(comp); });
        return std::move(board_);
    }

private:
    std::string place_of(const Expression& list) const {
        return fmt::format("{}:{}", file_.string(), list.line);
    }

    void read_comp(const Expression& list) {
        Comp comp{{list["ref"].word(), "", Origin::public_source, place_of(list)},
                  list["value"].word(),
                  list["libsource"]["lib"].word(),
                  list["libsource"]["part"].word()};
        const std::string& ref = comp.designator;
        if (ref.ends_with('?')) throw InputError("{} has no number; annotate the schematic", ref);
        if (ref.empty() || ref.find_first_of(" \t\n.,=+") != std::string::npos) {
            throw InputError("'{}' cannot be a designator: it must have no space and none of .,=+",
                             escape(ref));
        }
        if (!index_.try_emplace(lower(ref), comps_.size()).second)
            throw InputError("the designator {} is used twice", ref);
        for (const Expression& each : list.lists) {
            if (each.name == "property")
                comp.fields[lower(each["name"].word())] = each["value"].word();
        }
        for (const Expression& each : list["fields"].lists)
            comp.fields[lower(each["name"].word())] = each.word();
        comp.role = comp.field("role", list["libsource"]["description"].word());
        comp.origin = origin_called(comp.field("origin", "public"));
        classify(comp);
        comps_.push_back(std::move(comp));
    }

    void classify(Comp& comp) const {
        const std::string model = comp.field("model");
        if (same_name(model, "none") || comp.fields.contains("dnp")) {
            comp.kind = Kind::left_out;
        } else if (same_name(model, "wire")) {
            comp.kind = Kind::wire;
        } else if (!model.empty()) {
            comp.type = &catalogue_.find(model);
        } else if (same_name(comp.library, "Oscillator")) {
            comp.type = &catalogue_.find("oscillator");
            comp.fields.try_emplace("set.frequency", comp.value);
        } else if (comp.kind = kind_of_symbol(comp); comp.kind == Kind::unknown) {
            comp.type = type_in(comp.value, catalogue_);
            // A value such as "BOOT" leaves the type to the symbol; one such as 74HCT00 does not.
            if (comp.type == nullptr &&
                std::ranges::count_if(comp.value, [](char c) { return c >= '0' && c <= '9'; }) < 3)
                comp.type = type_in(comp.symbol, catalogue_);
            comp.kind = kind_of_designator(comp.designator);
        }
        if (comp.type != nullptr) comp.kind = Kind::chip;
    }

    Comp& comp_of(const Expression& node) {
        const auto found = index_.find(lower(node["ref"].word()));
        if (found != index_.end()) return comps_[found->second];
        throw InputError("{}: there is no component '{}'", place_of(node),
                         escape(node["ref"].word()));
    }

    /// Two of KiCad's nets stay apart, even if their names come out the same.
    sim::NetId add_net(const std::string& plain, bool has_connector) {
        if (plain == "GND" || plain == "VCC") return schematic_.net(plain);
        const std::string scope = has_connector ? "edge" : schematic_.scopes.front();
        const std::string name = has_scope(plain) ? plain : scope + "." + plain;
        return schematic_.net(schematic_.find_net(name)
                                  ? fmt::format("{}#{}", name, schematic_.net_names.size())
                                  : name);
    }

    void read_net(const Expression& list) {
        std::vector<const Expression*> nodes;
        bool has_connector = false;
        for (const Expression& node : list.lists) {
            if (node.name != "node") continue;
            nodes.push_back(&node);
            has_connector |= comp_of(node).kind == Kind::connector;
        }
        const std::string name = plain_name(list["name"].word());
        std::optional<sim::NetId> net;
        if (nodes.size() > 1 || !matches_any(name, {"", "unconnected-*", "Net-(*"}))
            net = add_net(name.empty() ? "N" + list["code"].word() : name, has_connector);
        for (const Expression* node : nodes) {
            Comp& comp = comp_of(*node);
            const std::string pad = (*node)["pin"].word();
            if (pad.empty()) throw InputError("{}: this node has no pin", place_of(*node));
            const auto [known, is_new] = comp.nodes.try_emplace(
                pad, Node{(*node)["pinfunction"].word(), place_of(*node), net, name});
            if (is_new || known->second.net == net) continue;
            throw InputError("{}: {} pin {} is on two nets, {} and {}", place_of(*node),
                             comp.designator, escape(pad), known->second.net_name, name);
        }
    }

    void error(const std::string& place, const char* rule, const std::string& message) {
        schematic_.pin_errors.push_back({Finding::Severity::error, rule, message, place});
    }

    void add(const Comp& comp) {
        if (comp.kind == Kind::chip) return add_chip(comp);
        if (comp.kind == Kind::resistor || comp.kind == Kind::capacitor) return add_passive(comp);
        if (comp.kind == Kind::jumper || comp.kind == Kind::wire) return add_jumper(comp);
        if (comp.kind != Kind::unknown || comp.nodes.size() < 2) return; // one pin joins nothing
        error(comp.place, "unknown-part",
              fmt::format("{} ({}) is not in the catalogue; give it a field Model, with a type, "
                          "wire or none",
                          comp.designator, escape(comp.value)));
    }

    void add_chip(const Comp& comp) {
        const sim::Pinout& pinout = comp.type->pinout;
        PlacedPart part{comp, comp.type, comp.field("label")};
        // KiCad 5 lists no open pins, and no version tells a forgotten pin from a marked one.
        part.pins.assign(pinout.pins().size(), {{}, comp.origin, true});
        const bool is_numbered = package_pins(*comp.type) != 0;
        for (const auto& [pad, node] : comp.nodes) {
            auto pin = pinout.find_pin(pad);
            if (!pin && !is_numbered) pin = pinout.find_pin(plain_name(node.function));
            // KiCad 5 does not name pins here, but an oscillator has only one that is no supply.
            if (!pin && pinout.pins().size() == 1 && node.function.empty() && node.net &&
                !is_supply_name(node.net_name))
                pin = 0;
            if (pin) {
                part.pins[*pin].net = node.net;
            } else if (pinout.find_service_pin(pad) == nullptr && node.net &&
                       (is_numbered || !is_supply_name(node.net_name))) {
                error(node.place, "unknown-pin",
                      fmt::format("{} ({}) has no pin '{}'{}", comp.designator, comp.type->name,
                                  escape(pad),
                                  is_numbered ? ""
                                              : ". Its numbers are not known, so its pins go by "
                                                "name" +
                                                    suggestion(node.function, pinout.pin_names())));
            }
        }
        check_supplies(comp);
        read_fields(part, comp);
        schematic_.parts.push_back(std::move(part));
    }

    void check_supplies(const Comp& comp) {
        for (const sim::ServicePin& pin : comp.type->pinout.service_pins()) {
            const std::string rail = pin.name.starts_with("GND") ? "GND" : pin.name;
            if (!is_supply_name(rail)) continue;
            const auto found = comp.nodes.find(std::to_string(pin.number));
            const bool is_open = found == comp.nodes.end() || !found->second.net;
            if (!is_open && is_wired_to(found->second.net_name, rail)) continue;
            error(is_open ? comp.place : found->second.place, "supply",
                  fmt::format("{} pin {} is {}, but is {}", comp.designator, pin.number, rail,
                              is_open ? "open" : "on " + found->second.net_name));
        }
    }

    /// Directly, or through one fuse or link.
    bool is_wired_to(const std::string& net, const std::string& rail) const {
        return same_name(net, rail) || std::ranges::any_of(comps_, [&](const Comp& comp) {
                   const auto is_on = [&](const std::string& name) {
                       return std::ranges::any_of(comp.nodes, [&](const auto& node) {
                           return same_name(node.second.net_name, name);
                       });
                   };
                   return (comp.kind == Kind::wire || comp.kind == Kind::jumper) && is_on(net) &&
                          is_on(rail);
               });
    }

    void read_fields(PlacedPart& part, const Comp& comp) const {
        std::vector<std::string> parameters;
        for (const chips::Parameter& parameter : part.type->parameters) {
            parameters.push_back(parameter.name);
            if (!comp.fields.contains("set." + parameter.name)) continue;
            part.parameters[parameter.name] = {comp.field("set." + parameter.name), comp.place};
        }
        for (const auto& [name, text] : comp.fields) {
            const std::string rest = name.substr(name.find('.') + 1);
            if (name == "rules") part.rules = file_.parent_path() / text;
            if (name.starts_with("waive.")) part.waivers.push_back(Waiver::parse(text));
            if (name.starts_with("set.") && !part.parameters.contains(rest)) {
                throw InputError("{} has no parameter '{}'{}", part.designator, escape(rest),
                                 suggestion(rest, parameters));
            }
            if (!name.starts_with("pins.")) continue;
            for (const std::string& pad : split_words(text)) {
                if (const auto pin = part.type->pinout.find_pin(pad))
                    part.pins[*pin].origin = origin_called(rest);
            }
        }
    }

    /// The nets of pins 1, 2 and so on. Each open pin gets one of its own.
    std::vector<sim::NetId> numbered_nets(const Comp& comp, std::size_t least) {
        std::size_t count = least;
        for (const auto& [pad, node] : comp.nodes) {
            const std::int64_t number = parse_integer(pad);
            if (number < 1 || number > 100)
                throw InputError("{} cannot have a pin {}", comp.designator, pad);
            count = std::max<std::size_t>(count, number);
        }
        std::vector<sim::NetId> nets;
        for (std::size_t number = 1; number <= count; ++number) {
            const auto node = comp.nodes.find(std::to_string(number));
            const auto net = node != comp.nodes.end() ? node->second.net : std::nullopt;
            nets.push_back(
                net ? *net
                    : add_net(fmt::format("open-({}-Pad{})", comp.designator, number), false));
        }
        return nets;
    }

    void add_passive(const Comp& comp) {
        const bool is_capacitor = comp.kind == Kind::capacitor;
        const auto is_on_supply = [](const auto& node) {
            return is_supply_name(node.second.net_name);
        };
        if (std::ranges::all_of(comp.nodes, is_on_supply)) return; // decoupling
        const double value = parse_passive_value(comp.value, is_capacitor);
        if (value <= 0) {
            if (is_capacitor) throw InputError("{} must be more than zero", comp.designator);
            return add_jumper(comp);
        }
        const std::vector<sim::NetId> nets = numbered_nets(comp, 2);
        Passive passive{comp, is_capacitor, comp.value, value, nets.front()};
        if (glob_match("R_Pack*", comp.symbol)) {
            // Separate resistors, each across the package.
            for (std::size_t pin = 0; pin < nets.size() / 2; ++pin) {
                passive.designator = fmt::format("{}_{}", comp.designator, pin + 1);
                passive.from = nets[pin];
                passive.to = {nets[nets.size() - 1 - pin]};
                if (!is_spare(passive.from) && !is_spare(passive.to[0]))
                    schematic_.passives.push_back(passive);
            }
            return;
        }
        for (std::size_t pin = 1; pin < nets.size(); ++pin) {
            if (nets.size() == 2 || !is_spare(nets[pin])) passive.to.push_back(nets[pin]);
        }
        schematic_.passives.push_back(std::move(passive));
    }

    bool is_spare(sim::NetId net) const { return board_.short_name(net).starts_with("open-("); }

    /// A fuse or the like is a jumper with one position.
    void add_jumper(const Comp& comp) {
        Header header{numbered_nets(comp, 2), {}};
        const bool is_pair = header.pins.size() == 2;
        std::string positions = is_pair ? "in: 1-2; out:" : "1-2: 1-2; 2-3: 2-3; out:";
        std::string position = is_pair ? "in" : "1-2";
        if (comp.kind != Kind::jumper) {
            positions = "in: 1";
            for (std::size_t pin = 2; pin <= header.pins.size(); ++pin)
                positions += fmt::format("-{}", pin);
            position = "in";
        } else if (!matches_any(comp.symbol, {"*Bridged*", "*_NC*"})) {
            position = "out";
        }
        header.positions = parse_positions(comp.field("positions", positions), header.pins.size());
        if (comp.fields.contains("positions")) position = header.positions.front().name;
        schematic_.jumpers.push_back({comp, comp.field("position", position)});
        schematic_.jumpers.back().joins = header.joins(schematic_.jumpers.back().position);
        board_.headers.push_back(std::move(header));
    }

    const std::filesystem::path& file_;
    const chips::Catalogue& catalogue_;
    Board board_;
    Schematic& schematic_ = board_.schematic;
    std::vector<Comp> comps_;
    std::map<std::string, std::size_t> index_; ///< by designator in lower case
};

} // namespace

bool is_kicad_netlist(const std::filesystem::path& file) {
    if (same_name(file.extension().string(), ".net")) return true;
    std::error_code unreadable;
    return std::filesystem::is_regular_file(file, unreadable) &&
           trim(read_text(file)).starts_with('(');
}

Board read_kicad(const std::filesystem::path& file, const chips::Catalogue& catalogue,
                 const std::string& scope) {
    return Reader(file, catalogue, scope).read();
}

} // namespace wirewrap::netlist
