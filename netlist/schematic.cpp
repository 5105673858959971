#include "netlist/schematic.hpp"

#include "support/text.hpp"
#include "support/units.hpp"

namespace wirewrap::netlist {

std::optional<double> PlacedPart::frequency() const {
    const auto found = parameters.find("frequency");
    if (found == parameters.end()) return {};
    const Given& given = found->second;
    if (given.text.empty() || same_name(given.text, "external") || same_name(given.text, "none"))
        return {};
    return given.parse(parse_frequency);
}

Schematic::Schematic() {
    net("GND");
    net("VCC");
}

void Schematic::require_sound_pins() const {
    if (pin_errors.empty()) return;
    const Finding& first = pin_errors.front();
    throw InputError("{}: {}{}", first.place, first.message,
                     first.rule == "supply" ? "; --set supplies=assumed goes on regardless" : "");
}

const chips::Catalogue& Schematic::catalogue_for(const std::filesystem::path& file,
                                                 const chips::Catalogue& catalogue) {
    auto& own = catalogues_[file.parent_path()];
    if (own == nullptr)
        own =
            std::make_shared<const chips::Catalogue>(catalogue.with_part_files(file.parent_path()));
    return *own;
}

std::optional<sim::NetId> Schematic::find_net(std::string_view name) const {
    const auto found = net_ids_.find(lower(name));
    return found == net_ids_.end() ? std::nullopt : std::optional(found->second);
}

sim::NetId Schematic::net(const std::string& name) {
    const auto [entry, is_new] = net_ids_.try_emplace(lower(name), net_names.size());
    if (is_new) net_names.push_back(name);
    return entry->second;
}

void Schematic::take_nets_of(Schematic&& other) {
    net_names = std::move(other.net_names);
    net_ids_ = std::move(other.net_ids_);
}

const Box* Schematic::find_box(std::string_view designator) const {
    const auto box = std::ranges::find_if(
        boxes, [&](const Box& each) { return same_name(each.designator, designator); });
    return box != boxes.end() ? &*box : nullptr;
}

const PlacedPart* Schematic::find_part(std::string_view designator_or_label) const {
    for (const PlacedPart& part : parts) {
        if (same_name(part.designator, designator_or_label) ||
            (!part.label.empty() && same_name(part.label, designator_or_label))) {
            return &part;
        }
    }
    return nullptr;
}

std::vector<std::string> Schematic::notes() const {
    std::vector<std::string> all = assumptions;
    for (const Guess& guess : guesses) all.push_back(guess.text + "; " + guess.advice);
    return all;
}

std::vector<Bus> Schematic::buses() const {
    std::vector<Bus> buses;
    for (const std::string& name : bus_names) {
        Bus bus{name, {}};
        while (const auto net = find_net(name + std::to_string(bus.nets.size()))) {
            bus.nets.push_back(*net);
        }
        if (bus.nets.size() >= 2 && bus.nets.size() <= 64 && !find_net(name)) buses.push_back(bus);
    }
    return buses;
}

} // namespace wirewrap::netlist
