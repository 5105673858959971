#include "netlist/kicad/import/import.hpp"

#include "netlist/kicad/files/project.hpp"
#include "netlist/kicad/kicad_fields.hpp"
#include "netlist/kicad/kicad_names.hpp"
#include "netlist/kicad/kicad_netlist.hpp"
#include "support/text.hpp"

#include <algorithm>

namespace wirewrap::netlist {
namespace kicad {
namespace {

Box::Direction direction_of(const Pin& pin) {
    if (pin.type == PinType::input) return Box::Direction::input;
    return pin.type == PinType::output ? Box::Direction::output : Box::Direction::unknown;
}

/// Many a home-made symbol leaves every pin as the editor's default, which is input.
bool has_true_directions(const Symbol& symbol) {
    using enum PinType;
    return std::ranges::any_of(symbol.pins, [](const Pin& pin) {
        return pin.type == output || pin.type == bidirectional || pin.type == tri_state ||
               pin.type == open_collector;
    });
}

void add_boxes(Import& import) {
    for (const Part& part : import.parts) {
        if (part.kind == Kind::unknown)
            import.add_box(part.symbol, Box::Kind::unknown).why = part.why_unknown;
        if (part.kind == Kind::analog || part.kind == Kind::supply)
            import.add_box(part.symbol, Box::Kind::analog);
    }
}

void leave_out_as_set(Design& design, Settings& settings) {
    for (Symbol& symbol : design.symbols) {
        if (!settings.takes(symbol.designator, "none")) continue;
        symbol.is_fitted = false;
        design.notes.push_back(symbol.designator + " is left out, as set");
    }
}

/// They stay errors, but no longer stop a run.
void assume_supplies(Schematic& schematic) {
    const auto is_of_supply = [](const Finding& error) { return error.rule == "supply"; };
    std::ranges::copy_if(schematic.pin_errors, std::back_inserter(schematic.remarks), is_of_supply);
    if (std::erase_if(schematic.pin_errors, is_of_supply) != 0)
        schematic.assumptions.emplace_back("every chip is taken to have its supplies, as set");
}

} // namespace

std::optional<sim::NetId> Import::net_of(const Pin* pin) const {
    return pin != nullptr && pin->net ? std::optional(net_ids[*pin->net]) : std::nullopt;
}

std::vector<sim::NetId> Import::numbered_nets(const Symbol& symbol, int least) {
    std::vector<sim::NetId> nets;
    const int highest = highest_pin(symbol);
    const int count = std::max({least, highest, highest == 0 ? int(symbol.pins.size()) : 0});
    for (int number = 1; number <= count; ++number) {
        // Pins with letters for numbers are taken in order.
        const bool by_order = highest == 0 && number <= std::ssize(symbol.pins);
        const auto net =
            net_of(by_order ? &symbol.pins[number - 1] : symbol.find_pin(std::to_string(number)));
        nets.push_back(
            net ? *net : add_net(fmt::format("open-({}-Pad{})", symbol.designator, number), false));
    }
    return nets;
}

bool Import::is_spare(sim::NetId net) const {
    return board.short_name(net).starts_with("open-(");
}

sim::NetId Import::add_net(const std::string& plain, bool leaves) {
    const std::string scope = leaves ? "edge" : schematic.scopes.front();
    const std::string name = has_scope(plain) ? plain : scope + "." + plain;
    return schematic.net(
        schematic.find_net(name) ? fmt::format("{}#{}", name, schematic.net_names.size()) : name);
}

std::string Import::name_of(std::size_t design_net) const {
    return plain_name(design.nets[design_net].name);
}

Box& Import::add_box(const Symbol& symbol, Box::Kind kind) {
    Box box{component_of(symbol), kind, symbol.value,
            symbol.name.empty() ? symbol.footprint : symbol.name};
    box.library = symbol.library;
    box.footprint = symbol.footprint;
    const bool has_directions = kind == Box::Kind::unknown && has_true_directions(symbol);
    for (const Pin& pin : symbol.pins) {
        if (const auto net = net_of(&pin)) {
            box.pins.push_back({pin.number, plain_name(pin.name),
                                has_directions ? direction_of(pin) : Box::Direction::unknown,
                                *net});
        }
    }
    return schematic.boxes.emplace_back(std::move(box));
}

void Import::add_wire(const Component& component, const std::vector<sim::NetId>& nets) {
    Header header{nets, {{"in", {{}}}}};
    for (std::size_t pin = 0; pin < nets.size(); ++pin) header.positions[0].links[0].push_back(pin);
    schematic.jumpers.push_back({component, "in", {nets}});
    board.headers.push_back(std::move(header));
}

Finding Import::finding(Finding::Severity severity, const char* rule, const Symbol& symbol,
                        const Pin* pin, const std::string& message) const {
    Finding found{severity, rule, message, symbol.place, symbol.designator, symbol.sheet};
    if (pin == nullptr) return found;
    found.place = pin->place;
    found.pin = pin->number;
    if (pin->net) found.net = name_of(*pin->net);
    return found;
}

Component component_of(const Symbol& symbol) {
    return {symbol.designator,
            symbol.field("role", symbol.description),
            at_place(symbol.place, [&] { return origin_called(symbol.field("origin", "public")); }),
            symbol.place,
            0,
            symbol.sheet};
}

std::optional<bool> supply_level(const Schematic& schematic, sim::NetId net) {
    if (net <= supply_net) return net == supply_net;
    const auto other = schematic.other_supplies.find(net);
    return other != schematic.other_supplies.end() ? std::optional(other->second) : std::nullopt;
}

} // namespace kicad

bool is_kicad_netlist(const std::filesystem::path& file) {
    return kicad::is_project(file);
}

Board read_kicad(const std::filesystem::path& file, const chips::Catalogue& catalogue,
                 Settings& settings, const std::string& scope) {
    using namespace kicad;
    Design design = read_project(file);
    leave_out_as_set(design, settings);
    Board board;
    board.schematic.scopes.push_back(scope);
    board.schematic.drawing = design.file;
    board.schematic.assumptions = design.notes;

    Import import{design, board.schematic.catalogue_for(design.file, catalogue), board};
    const OrderCodes codes(import.catalogue);
    for (const Symbol& symbol : design.symbols) {
        const auto classify_it = [&] { return classify(symbol, import.catalogue, codes); };
        import.parts.push_back(at_place(symbol.place, classify_it));
    }
    for (const auto step :
         {fit_packages, add_nets, add_chips, add_boxes, add_passives, add_clocks, add_supervisors,
          add_jumpers, add_diodes_and_transistors, guess_jumpers, check_drawing})
        step(import);
    const Given supplies = settings.value("supplies", {"drawn", ""});
    if (same_name(supplies.text, "assumed")) {
        assume_supplies(board.schematic);
    } else if (!same_name(supplies.text, "drawn")) {
        throw InputError("{}: supplies cannot be '{}'; choose from drawn, assumed", supplies.place,
                         escape(supplies.text));
    }
    return board;
}

} // namespace wirewrap::netlist
