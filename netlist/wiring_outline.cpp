#include "netlist/wiring_outline.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace wirewrap::netlist {
namespace {

using NodeId = WiringGraph::NodeId;
using Known = std::vector<std::optional<NodeId>>;

constexpr std::size_t frequency_depth = 2;
constexpr std::size_t island_depth = std::tuple_size_v<Outline> - 1;
/// Through a larger net, one moved wire would change the outlines of too many cells.
constexpr std::size_t largest_small_net = 64;

/// Sums of these tell sets apart.
std::uint64_t mix(std::uint64_t a, std::uint64_t b) {
    std::uint64_t bits = a * 0x9E3779B97F4A7C15 + b + 1;
    for (int round = 0; round < 2; ++round) bits = (bits ^ bits >> 32) * 0xD6E8FEB86659FD93;
    return bits ^ bits >> 32;
}

class Outliner {
public:
    Outliner(const WiringGraph& graph, const Known& known)
        : graph_(graph), known_(known), outlines_(graph.cells.size()), pins_(graph.nodes.size()) {
        each_pin([&](std::size_t, std::size_t, NodeId node) { ++pins_[node]; });
    }

    std::vector<Outline> finish() {
        const std::hash<std::string> hash;
        for (std::size_t index = 0; index < outlines_.size(); ++index) {
            const WiringGraph::Cell& cell = graph_.cells[index];
            Outline& outline = outlines_[index];
            outline[shape_depth] = hash(cell.shape);
            outline[type_depth] = mix(outline[shape_depth], hash(cell.type));
            outline[frequency_depth] = mix(outline[type_depth], std::llround(cell.hertz));
        }
        for (std::size_t depth = frequency_depth + 1; depth < island_depth; ++depth) widen(depth);
        add_islands();
        return std::move(outlines_);
    }

private:
    template <typename Visit>
    void each_pin(Visit visit) const {
        for (std::size_t cell = 0; cell < graph_.cells.size(); ++cell) {
            const auto& groups = graph_.cells[cell].groups;
            for (std::size_t group = 0; group < groups.size(); ++group)
                for (const auto& pin : groups[group].pins) visit(cell, group, pin.node);
        }
    }

    bool is_followed(NodeId node) const {
        return !known_[node] && pins_[node] <= largest_small_net;
    }

    void widen(std::size_t depth) {
        std::vector<std::uint64_t> nodes(graph_.nodes.size());
        each_pin([&](std::size_t cell, std::size_t group, NodeId node) {
            if (is_followed(node)) nodes[node] += mix(outlines_[cell][depth - 1], group);
            if (known_[node]) nodes[node] = *known_[node] + 1;
        });
        each_pin([&](std::size_t cell, std::size_t group, NodeId node) {
            outlines_[cell][depth] += mix(nodes[node], group);
        });
        for (Outline& outline : outlines_) outline[depth] = mix(outline[depth - 1], outline[depth]);
    }

    /// This tells the head of a long chain from that of a longer one.
    void add_islands() {
        std::vector<std::size_t> parent(outlines_.size());
        std::iota(parent.begin(), parent.end(), 0);
        const auto root = [&](std::size_t cell) {
            while (parent[cell] != cell) cell = parent[cell] = parent[parent[cell]];
            return cell;
        };
        std::vector<std::optional<std::size_t>> first_on(graph_.nodes.size());
        each_pin([&](std::size_t cell, std::size_t, NodeId node) {
            if (!is_followed(node)) return;
            if (!first_on[node]) first_on[node] = cell;
            const std::size_t joined = root(*first_on[node]);
            parent[root(cell)] = joined;
        });
        std::vector<std::uint64_t> islands(outlines_.size());
        for (std::size_t cell = 0; cell < outlines_.size(); ++cell)
            islands[root(cell)] += outlines_[cell][island_depth - 1];
        for (std::size_t cell = 0; cell < outlines_.size(); ++cell)
            outlines_[cell][island_depth] =
                mix(outlines_[cell][island_depth - 1], islands[root(cell)]);
    }

    const WiringGraph& graph_;
    const Known& known_;
    std::vector<Outline> outlines_;
    std::vector<std::size_t> pins_; ///< how many each node has
};

} // namespace

std::vector<Outline> outlines(const WiringGraph& graph, const Known& known) {
    return Outliner(graph, known).finish();
}

std::size_t agreement(const Outline& one, const Outline& other) {
    return std::ranges::mismatch(one, other).in1 - one.begin();
}

} // namespace wirewrap::netlist
