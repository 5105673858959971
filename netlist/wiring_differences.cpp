// Words what a match of two boards leaves unexplained.
#include "netlist/wiring_match.hpp"

#include "netlist/rule_check.hpp"
#include "support/quantity.hpp"
#include "support/text.hpp"
#include "support/units.hpp"

#include <algorithm>
#include <cmath>

namespace wirewrap::netlist {
namespace {

using NodeId = WiringGraph::NodeId;
using Cell = WiringGraph::Cell;
using Pin = WiringGraph::Pin;

bool is_in_package(const Cell& cell) {
    return cell.groups.back().job == package_job;
}

/// Of a cell in a package.
const PlacedPart& part_of(const Cell& cell) {
    return *static_cast<const PlacedPart*>(cell.component);
}

/// As "250ns" and "0.25 us" are.
bool is_same_value(const std::string& one, const std::string& other) {
    if (same_name(one, other)) return true;
    try {
        const QuantityRange a = parse_quantity_range(one);
        const QuantityRange b = parse_quantity_range(other, a.dimension);
        return std::abs(a.low - b.low) <= 1e-6 * std::abs(a.low);
    } catch (const InputError&) {
        return false;
    }
}

class Differences {
public:
    Differences(const Board& ours, const Board& theirs)
        : match_(ours, theirs), findings_(theirs.schematic.pin_errors) {
        std::ranges::copy_if(theirs.schematic.remarks, std::back_inserter(findings_),
                             [](const Finding& finding) { return finding.rule == "connector"; });
        // What a netlist's reader left out, such as an unknown part, is in neither graph.
        note_unknown_parts(theirs.schematic, ours.schematic);
        note_unknown_parts(ours.schematic, theirs.schematic);
        const std::vector<Finding>& errors = ours.schematic.pin_errors;
        findings_.insert(findings_.end(), errors.begin(), errors.end());
        for (const PlacedPart& part : ours.schematic.parts) {
            for (std::size_t pin = 0; pin < part.pins.size(); ++pin) {
                if (part.pins[pin].origin != Origin::inferred) continue;
                inferred_.insert(part.designator + "." + pad_of(part.type->pinout.pins()[pin]));
            }
        }
    }

    WiringComparison list() {
        const auto loader_findings = std::ssize(findings_);
        std::vector<bool> is_matched(match_.theirs.cells.size());
        for (std::size_t cell = 0; cell < match_.ours.cells.size(); ++cell) {
            if (const auto other = match_.their_cell[cell]) {
                is_matched[*other] = true;
                compare(match_.ours.cells[cell], match_.theirs.cells[*other]);
            } else {
                add_lone(match_.ours.cells[cell], match_.ours, match_.their_node, "missing",
                         "ours");
            }
        }
        for (std::size_t cell = 0; cell < is_matched.size(); ++cell) {
            if (!is_matched[cell])
                add_lone(match_.theirs.cells[cell], match_.theirs, match_.our_node, "extra",
                         "theirs");
        }
        note_unnamed_lines();
        // A wire between the wrong lines of the host is a mistake whatever else was redesigned.
        findings_.insert(findings_.begin() + loader_findings, crossed_lines_.begin(),
                         crossed_lines_.end());
        return {findings_, omissions_};
    }

private:
    void omit(const std::string& what, const char* why) {
        if (reported_.insert(why + what).second) omissions_.push_back({what, why});
    }

    /// One that both boards have is no difference.
    void note_unknown_parts(const Schematic& own, const Schematic& other) {
        for (const Finding& unknown : unknown_parts(own)) {
            const Box* twin = other.find_box(unknown.part);
            if (twin != nullptr && same_name(twin->value, own.find_box(unknown.part)->value)) {
                omit(unknown.part, "an unknown part, which both have");
            } else {
                findings_.push_back(unknown);
            }
        }
    }

    void note_unnamed_lines() {
        for (NodeId x = 0; x < match_.ours.nodes.size(); ++x) {
            const auto y = match_.their_node[x];
            if (!y || match_.is_named[x]) continue;
            const auto& ours = match_.ours.nodes[x];
            const auto& line = ours.leaves ? ours : match_.theirs.nodes[*y];
            if (line.leaves && !same_name(ours.name, match_.theirs.nodes[*y].name))
                omit(line.name,
                     "known by wiring alone, so it may be another line of the connector");
        }
    }

    void compare_parameters(const Cell& ours, const Cell& theirs) {
        const PlacedPart& our_part = part_of(ours);
        const PlacedPart& their_part = part_of(theirs);
        if (ours.type == any_rom) {
            return omit(
                fmt::format("their {} for our {}", their_part.designator, our_part.designator),
                "another type of ROM, whose lines may be in any order");
        }
        if (!our_part.rules.empty() || !their_part.rules.empty())
            omit("the contents of " + our_part.designator, "a PROM");
        for (const chips::Parameter& parameter : our_part.type->parameters) {
            const auto value_in = [&](const PlacedPart& part) {
                const auto found = part.parameters.find(parameter.name);
                return found == part.parameters.end() ? parameter.standard : found->second.text;
            };
            const std::string our_value = value_in(our_part);
            const std::string their_value = value_in(their_part);
            if (is_same_value(our_value, their_value)) continue;
            const std::string subject = our_part.designator + "." + parameter.name;
            // KiCad's symbols have no place for most parameters, which then are the standard.
            const std::string unset = parameter.name == "frequency" ? "" : parameter.standard;
            if (our_value == unset || their_value == unset) {
                omit(subject, "only one netlist sets it");
            } else if (parameter.name == "frequency" && our_part.frequency() &&
                       their_part.frequency()) {
                add(theirs, "type", subject,
                    fmt::format("their {} runs at {}, and our {} at {}", their_part.designator,
                                format_frequency(*their_part.frequency()), our_part.designator,
                                format_frequency(*our_part.frequency())));
            } else {
                add(theirs, "type", subject,
                    fmt::format("their {}.{} is {}, and our {} is {}", their_part.designator,
                                parameter.name, their_value, subject, our_value));
            }
        }
    }

    /// Cells share packages and pins, so each `subject` is reported once.
    void add(const Cell& at, const char* rule, const std::string& subject,
             const std::string& message) {
        if (reported_.insert(rule + subject).second)
            findings_.push_back({Finding::Severity::error, rule, message, at.component->place});
    }

    static bool is_spare(const Cell& cell, const WiringGraph& graph) {
        return std::ranges::all_of(cell.groups, [&](const auto& group) {
            return group.job == package_job || std::ranges::all_of(group.pins, [&](const Pin& pin) {
                       return pin.node <= supply_net || graph.nodes[pin.node].name.empty();
                   });
        });
    }

    void add_lone(const Cell& cell, const WiringGraph& graph,
                  const std::vector<std::optional<NodeId>>& partners, const char* rule,
                  const char* whose) {
        std::string what = fmt::format("{} ({})", cell.component->designator, cell.type);
        if (!is_in_package(cell)) {
            const std::vector<Pin>& ends = cell.groups.front().pins;
            what = fmt::format("{} ({} from {} to {})", cell.name, cell.type,
                               graph.nodes[ends.front().node].name,
                               graph.nodes[ends.back().node].name);
        } else if (partners[cell.groups.back().pins.front().node]) {
            if (is_spare(cell, graph)) return;
            what = "the section at " + cell.name;
        }
        add(cell, rule, what, fmt::format("{} is only in {}", what, whose));
    }

    void compare(const Cell& ours, const Cell& theirs) {
        const std::string& our_name = ours.component->designator;
        const std::string& their_name = theirs.component->designator;
        if (is_in_package(ours) && match_.their_node[ours.groups.back().pins.front().node] !=
                                       theirs.groups.back().pins.front().node) {
            if (is_spare(ours, match_.ours) && is_spare(theirs, match_.theirs)) return;
            add(theirs, "package", ours.name,
                fmt::format("the section at our {} is in another package, at their {}", ours.name,
                            theirs.name));
        } else if (ours.type != theirs.type) {
            add(theirs, "type", our_name + " " + their_name,
                fmt::format("their {} is {}, and our {} is {}", their_name, theirs.type, our_name,
                            ours.type));
        }
        if (is_in_package(ours)) compare_parameters(ours, theirs);
        for (std::size_t g = 0; g < ours.groups.size(); ++g) {
            if (ours.groups[g].job == package_job) continue;
            compare(ours, ours.groups[g].pins, theirs, theirs.groups[g].pins);
        }
    }

    void compare(const Cell& our_cell, const std::vector<Pin>& ours, const Cell& their_cell,
                 std::vector<Pin> theirs) {
        std::vector<Pin> unmatched;
        for (const Pin& pin : ours) {
            const auto same = std::ranges::find_if(
                theirs, [&](const Pin& other) { return is_same(pin.node, other.node); });
            if (same == theirs.end()) {
                unmatched.push_back(pin);
            } else {
                theirs.erase(same);
            }
        }
        for (std::size_t i = 0; i < unmatched.size(); ++i) {
            const Pin& pin = unmatched[i];
            const bool is_inferred =
                is_in_package(our_cell) ? inferred_.contains(pin.name.substr(0, pin.name.find(' ')))
                                        : our_cell.component->origin == Origin::inferred;
            const std::size_t before = findings_.size();
            add(their_cell, "wire", pin.name,
                fmt::format("their {} is {}; our {} is {}{}", theirs[i].name,
                            their_net(theirs[i].node), pin.name,
                            on(match_.ours.nodes[pin.node].name), is_inferred ? ", inferred" : ""));
            if (findings_.size() > before && match_.ours.nodes[pin.node].leaves &&
                match_.theirs.nodes[theirs[i].node].leaves && is_line(theirs[i].node)) {
                crossed_lines_.push_back(findings_.back());
                findings_.pop_back();
            }
        }
    }

    bool is_line(NodeId y) const {
        const auto x = match_.our_node[y];
        return x && match_.is_named[*x];
    }

    /// A pin that is alone on its net may as well be open, unless that net leaves the board.
    bool is_same(NodeId x, NodeId y) const {
        return match_.their_node[x] == y &&
               !(match_.ours.nodes[x].leaves && match_.theirs.nodes[y].name.empty());
    }

    static std::string on(const std::string& net) { return net.empty() ? "open" : "on " + net; }

    std::string their_net(NodeId y) const {
        const std::string& name = match_.theirs.nodes[y].name;
        const auto x = match_.our_node[y];
        const std::string ours = x ? match_.ours.nodes[*x].name : "";
        if (name.empty() || ours.empty() || ours == name) return on(name);
        return fmt::format("{} (our {})", on(name), ours);
    }

    WiringMatch match_;
    std::vector<Finding> findings_;
    std::vector<Finding> crossed_lines_;
    std::vector<WiringComparison::Omission> omissions_;
    std::set<std::string> inferred_; ///< our pins, as 2A.15
    std::set<std::string> reported_;
};

} // namespace

WiringComparison compare_wiring(const Board& ours, const Board& theirs) {
    return Differences(ours, theirs).list();
}

} // namespace wirewrap::netlist
