#include "netlist/kicad/kicad_replica.hpp"

#include "netlist/kicad/import/import.hpp"
#include "netlist/part_spread.hpp"
#include "netlist/plugging.hpp"
#include "netlist/wiring_match.hpp"
#include "support/text.hpp"
#include "support/units.hpp"

#include <algorithm>

namespace wirewrap::netlist {
namespace {

namespace fs = std::filesystem;

void set_jumpers(Board& board, Settings& settings) {
    for (std::size_t i = 0; i < board.headers.size(); ++i) {
        Jumper& jumper = board.schematic.jumpers[i];
        Settings::Declared setting{
            jumper.designator, jumper.role, {}, {jumper.position, jumper.place}};
        for (const auto& position : board.headers[i].positions)
            setting.choices.push_back(position.name);
        const Given position = settings.declare(setting);
        if (position.place == jumper.place && position.text == jumper.position) continue;
        jumper.position = position.text;
        jumper.is_guessed = false;
        jumper.joins = board.headers[i].joins(jumper.position);
    }
}

/// Each pin keeps its net: by name, or else by number if the package is as large.
void change_type(PlacedPart& part, const chips::PartType& type) {
    std::vector<Connection> pins;
    for (const sim::PinSpec& pin : type.pinout.pins()) {
        auto old = part.type->pinout.find_pin(pin.name);
        if (!old && pin.number != 0 && package_pins(type) == package_pins(*part.type))
            old = part.type->pinout.find_pin(std::to_string(pin.number));
        if (!old) {
            throw InputError("{}: {} cannot become a {}, which has a pin {}", part.place,
                             part.designator, type.name, pin.name);
        }
        pins.push_back(part.pins[*old]);
    }
    part.type = &type;
    part.pins = std::move(pins);
}

void set_part(PlacedPart& part, const chips::Catalogue& catalogue, Settings& settings) {
    const std::string& name = part.designator;
    const Given type = settings.value_of_any({name, name + ".type"}, {part.type->name, part.place});
    if (type.text != part.type->name)
        change_type(part, *at_place(type.place, [&] { return &catalogue.find(type.text); }));
    for (const chips::Parameter& parameter : part.type->parameters) {
        Given& given =
            part.parameters.try_emplace(parameter.name, Given{parameter.standard, part.place})
                .first->second;
        given = settings.value(name + "." + parameter.name, given);
    }
    set_spread(part, settings);
}

void set_passive(Passive& passive, Settings& settings) {
    set_tolerance(passive, settings);
    const Given value = settings.value(passive.designator, {});
    if (value.text.empty()) return;
    passive.value_text = value.text;
    passive.value = at_place(value.place, [&] {
        return passive.is_capacitor ? parse_capacitance(value.text) : parse_resistance(value.text);
    });
    if (passive.value <= 0)
        throw InputError("{}: {} must be more than zero", value.place, passive.designator);
}

/// The name of the pin that has this one's net and role in the other part; else the same name.
std::string pin_in_place_of(const std::string& name, const PlacedPart& original,
                            const PlacedPart& part) {
    const auto index = original.type->pinout.find_pin(name);
    if (!index || !original.pins[*index].net) return name;
    std::string found = name;
    for (std::size_t pin = 0; pin < part.pins.size(); ++pin) {
        const sim::PinSpec& spec = part.type->pinout.pins()[pin];
        if (part.pins[pin].net != original.pins[*index].net ||
            spec.role != original.type->pinout.pins()[*index].role)
            continue;
        if (same_name(spec.name, name)) return name;
        found = spec.name;
    }
    return found;
}

/// Of our board's cells that are more than a resistor or a ROM's pin, at least half have a partner
/// that is mostly wired alike.
bool is_alike(const WiringMatch& match) {
    int balance = 0;
    for (std::size_t cell = 0; cell < match.ours.cells.size(); ++cell) {
        const WiringGraph::Cell& ours = match.ours.cells[cell];
        if (ours.groups.back().job != package_job || ours.type == any_rom) continue;
        const auto other = match.their_cell[cell];
        int fit = 0;
        for (std::size_t g = 0; other && g + 1 < ours.groups.size(); ++g) {
            const auto& theirs = match.theirs.cells[*other].groups[g].pins;
            for (const WiringGraph::Pin& pin : ours.groups[g].pins) {
                const auto node = match.their_node[pin.node];
                fit += std::ranges::count(theirs, node, &WiringGraph::Pin::node) != 0 ? 1 : -2;
            }
        }
        balance += fit > 0 ? 1 : -1;
    }
    return balance >= 0;
}

class Replica {
public:
    Replica(const fs::path& file, const fs::path& original, const chips::Catalogue& catalogue,
            Settings& settings)
        : file_(file), original_(original), standard_(load_board(original, catalogue, unset_)),
          catalogue_(catalogue),
          board_(read_kicad(file, catalogue, settings, standard_.schematic.scopes.front())),
          lines_(plug_in(board_, Connectors::beside(original))), match_(standard_, board_),
          is_replica_(lines_.empty() || is_alike(match_)) {
        set_jumpers(board_, settings);
        as_set_.load(original, catalogue, settings);
        if (is_replica_) {
            adopt_parts();
            adopt_passives();
        }
        // A name that the original has was dealt with there, and may mean another part here.
        for (PlacedPart& part : board_.schematic.parts) {
            if (is_new_name(part.designator)) set_part(part, catalogue, settings);
        }
        for (Passive& passive : board_.schematic.passives) {
            if (is_new_name(passive.designator)) set_passive(passive, settings);
        }
    }

    Board finish(Warnings* notes) {
        adopt_net_names(notes);
        adopt_waivers();
        if (is_replica_) {
            keep_links();
        } else {
            note_other_design();
        }
        kicad::add_rc_resets(board_.schematic, catalogue_);
        return std::move(board_);
    }

private:
    /// What only our board drove, such as the drives' cable, is no fault of this one.
    void note_other_design() {
        Schematic& schematic = board_.schematic;
        schematic.assumptions.emplace_back(
            "this card is no replica of ours, so it gets none of our board's firmware or waivers");
        std::vector<sim::NetId> unplugged;
        for (sim::NetId net = supply_net + 1; net < as_set_.net_names.size(); ++net) {
            if (!lines_.contains(as_set_.net_names[net]) || !lines_.at(as_set_.net_names[net]).net)
                unplugged.push_back(net);
        }
        leave_unjudged(schematic, unplugged);
    }

    bool is_new_name(const std::string& name) const {
        if (!is_replica_) return true;
        const auto is_it = [&](const Component& each) { return same_name(each.designator, name); };
        return std::ranges::none_of(as_set_.parts, is_it) &&
               std::ranges::none_of(as_set_.passives, is_it);
    }

    void adopt_parts() {
        std::vector<PlacedPart>& parts = board_.schematic.parts;
        const auto& packages = match_.theirs.package_of_part;
        for (PlacedPart& part : parts) {
            // Rules that are not beside the file are the machine's own.
            std::error_code unreadable;
            if (part.rules.empty() || fs::exists(part.rules, unreadable)) continue;
            part.rules = original_.parent_path() /
                         part.rules.lexically_proximate(board_.schematic.drawing.parent_path());
        }
        for (std::size_t i = 0; i < as_set_.parts.size(); ++i) {
            const auto package = match_.their_node[match_.ours.package_of_part[i]];
            if (!package) continue;
            const std::size_t theirs = std::ranges::find(packages, package) - packages.begin();
            adopt(parts[theirs], standard_.schematic.parts[i], as_set_.parts[i]);
            adopted_.emplace_back(theirs, i);
        }
    }

    /// What the file leaves unsaid is the original's, and so is whatever a setting changed there.
    void adopt(PlacedPart& part, const PlacedPart& standard, const PlacedPart& as_set) {
        if (as_set.type != standard.type) change_type(part, *as_set.type);
        if (part.rules.empty() || as_set.rules != standard.rules) part.rules = as_set.rules;
        part.delay_factor = as_set.delay_factor;
        part.standing = as_set.standing;
        for (const auto& [name, given] : as_set.parameters) {
            const auto usual = standard.parameters.find(name);
            const bool is_changed =
                usual == standard.parameters.end() || usual->second.text != given.text;
            if (is_changed || !part.parameters.contains(name)) part.parameters[name] = given;
        }
        // The machine finds a part by either of its names.
        const bool is_free = board_.schematic.find_part(standard.designator) == nullptr;
        if (is_free && !standard.label.empty()) part.designator = standard.designator;
        if (part.label.empty())
            part.label = is_free && standard.label.empty() ? standard.designator : standard.label;
    }

    /// Once the nets have the original's ids. A replica may use another section of a package, so a
    /// waived pin is found by its net.
    void adopt_waivers() {
        for (const auto& [theirs, ours] : adopted_) {
            PlacedPart& part = board_.schematic.parts[theirs];
            const PlacedPart& original = as_set_.parts[ours];
            if (!part.waivers.empty()) continue;
            part.waivers = original.waivers;
            for (Waiver& waiver : part.waivers) {
                for (std::string& pin : waiver.pins) pin = pin_in_place_of(pin, original, part);
            }
        }
    }

    void adopt_passives() {
        const std::vector<Passive>& standard = standard_.schematic.passives;
        for (std::size_t cell = 0; cell < match_.their_cell.size(); ++cell) {
            const auto other = match_.their_cell[cell];
            for (std::size_t i = 0; other && i < standard.size(); ++i) {
                const Passive& as_set = as_set_.passives[i];
                if (&standard[i] != match_.ours.cells[cell].component ||
                    as_set.value == standard[i].value)
                    continue;
                for (Passive& passive : board_.schematic.passives) {
                    if (&passive != match_.theirs.cells[*other].component) continue;
                    passive.value = as_set.value;
                    passive.value_text = as_set.value_text;
                }
            }
        }
    }

    /// Of ours, unless that is a line of a connector: only its pin reaches such a line.
    std::optional<std::size_t> partner_of(std::size_t net) {
        const auto ours = match_.our_node[net];
        if (!ours || *ours >= as_set_.net_names.size()) return {};
        if (!is_replica_ && !match_.is_named[*ours]) return {};
        const auto line = lines_.find(as_set_.net_names[*ours]);
        if (line == lines_.end()) return ours;
        if (!line->second.net && is_replica_) {
            const std::string name = board_.short_name(net);
            board_.schematic.remarks.push_back(
                {Finding::Severity::error, "connector",
                 fmt::format("{} is wired as our {} is, but does not reach {}", name, line->first,
                             line->second.where),
                 board_.schematic.drawing.string(), "", "", "", name});
        }
        return {};
    }

    /// The original's nets keep their ids, and the replica's others come after them.
    void adopt_net_names(Warnings* notes) {
        Schematic named;
        for (const std::string& name : as_set_.net_names) named.net(name);
        std::vector<sim::NetId> ids;
        for (const std::string& name : board_.schematic.net_names) {
            const std::size_t net = ids.size();
            const auto ours = partner_of(net);
            if (lines_.contains(name)) {
                // A setting may have moved the card to another slot, and so renamed this line.
                const auto usual = standard_.schematic.find_net(name);
                ids.push_back(usual ? *usual : named.net(name));
                continue;
            }
            if (!ours) {
                ids.push_back(
                    named.net(named.find_net(name) ? fmt::format("{}#{}", name, net) : name));
                continue;
            }
            ids.push_back(static_cast<sim::NetId>(*ours));
            if (notes != nullptr && match_.ours.nodes[*ours].leaves && !match_.is_named[*ours]) {
                notes->push_back(fmt::format("{} is taken to be {}, from its wiring",
                                             name.substr(name.find('.') + 1),
                                             named.net_names[*ours]));
            }
        }
        renumber(named, ids);
    }

    void renumber(Schematic& named, const std::vector<sim::NetId>& ids) {
        Schematic& old = board_.schematic;
        for (PlacedPart& part : old.parts) {
            for (Connection& pin : part.pins) {
                if (pin.net) pin.net = ids[*pin.net];
            }
        }
        for (Passive& passive : old.passives) {
            passive.from = ids[passive.from];
            for (sim::NetId& net : passive.to) net = ids[net];
        }
        for (std::size_t i = 0; i < old.jumpers.size(); ++i) {
            for (sim::NetId& net : board_.headers[i].pins) net = ids[net];
            old.jumpers[i].joins = board_.headers[i].joins(old.jumpers[i].position);
        }
        for (Box& box : old.boxes) {
            for (Box::Pin& pin : box.pins) pin.net = ids[pin.net];
        }
        for (const auto& [net, is_high] : std::exchange(old.other_supplies, {}))
            old.other_supplies[ids[net]] = is_high;
        old.scopes = as_set_.scopes;
        old.bus_names = as_set_.bus_names;
        old.take_nets_of(std::move(named));
    }

    /// Where the replica has a wire in place of a jumper, the names on both sides of it mean that
    /// wire.
    void keep_links() {
        for (std::size_t i = 0; i < as_set_.jumpers.size(); ++i) {
            const Jumper& jumper = standard_.schematic.jumpers[i];
            if (!match_.ours.jumper_is_wire[i]) continue;
            if (as_set_.jumpers[i].position != jumper.position) {
                throw InputError("{}: there is no jumper {} to set", file_.string(),
                                 jumper.designator);
            }
            board_.schematic.jumpers.push_back(jumper);
            board_.headers.emplace_back().add_position(jumper);
        }
    }

    const fs::path& file_;
    const fs::path& original_;
    Settings unset_;
    const Board standard_; ///< the original, with no settings
    Schematic as_set_;     ///< and with the user's
    const chips::Catalogue& catalogue_;
    Board board_;
    const PluggedLines lines_;
    const WiringMatch match_;
    const bool is_replica_; ///< a card that plugs in by its pins may be of any design
    std::vector<std::pair<std::size_t, std::size_t>> adopted_; ///< its parts, with the original's
};

} // namespace

Board load_kicad(const fs::path& file, const chips::Catalogue& catalogue, Settings& settings) {
    Board board = read_kicad(file, catalogue, settings);
    set_jumpers(board, settings);
    for (Passive& passive : board.schematic.passives) set_passive(passive, settings);
    kicad::add_rc_resets(board.schematic, catalogue);
    for (PlacedPart& part : board.schematic.parts) {
        set_part(part, board.schematic.catalogue_for(board.schematic.drawing, catalogue), settings);
        // Rules that are not beside the file are those of a machine that is not here.
        if (std::error_code unreadable; !fs::exists(part.rules, unreadable)) part.rules.clear();
    }
    kicad::set_aside_odd_timers(board.schematic);
    return board;
}

Board load_in_place_of(const fs::path& original, const fs::path& file,
                       const chips::Catalogue& catalogue, Settings& settings, Warnings* notes) {
    Board board = is_kicad_netlist(original)
                      ? load_kicad(file, catalogue, settings)
                      : Replica(file, original, catalogue, settings).finish(notes);
    const std::vector<std::string> assumptions = board.schematic.notes();
    if (notes != nullptr) notes->insert(notes->begin(), assumptions.begin(), assumptions.end());
    return board;
}

} // namespace wirewrap::netlist
