#include "netlist/wiring_candidates.hpp"

#include <algorithm>
#include <span>

namespace wirewrap::netlist {
namespace {

using NodeId = WiringGraph::NodeId;

// How many cells are looked at: all of a shape, all on a small net, all on the smallest net if
// none is small, and of those that look alike.
constexpr std::size_t most_of_shape = 64;
constexpr std::size_t most_on_small_net = 16;
constexpr std::size_t most_on_net = 128;
constexpr std::size_t most_alike = 4;

std::uint64_t name_key(const WiringGraph::Cell& cell, const Outline& outline) {
    return std::hash<std::string>{}(cell.name) + outline[shape_depth];
}

void add_once(std::vector<std::size_t>& pool, std::size_t cell) {
    if (pool.empty() || pool.back() != cell) pool.push_back(cell);
}

} // namespace

CellIndex::CellIndex(const WiringMatch& match, const WiringEvidence& evidence, Side side)
    : other_(side == our_side ? match.theirs : match.ours), evidence_(evidence),
      other_side_(side == our_side ? their_side : our_side) {
    const WiringGraph& graph = side == our_side ? match.ours : match.theirs;
    is_matched_.resize(graph.cells.size());
    on_node_.resize(graph.nodes.size());
    on_node_by_shape_.resize(graph.nodes.size());
    // Pools are used from the back.
    for (std::size_t cell = graph.cells.size(); cell-- > 0;) {
        const Outline& outline = evidence.outline(side, cell);
        for (const std::uint64_t key : outline) by_outline_[key].push_back(cell);
        by_name_[name_key(graph.cells[cell], outline)].push_back(cell);
        for (const auto& group : graph.cells[cell].groups) {
            for (const auto& pin : group.pins) {
                add_once(on_node_[pin.node], cell);
                add_once(on_node_by_shape_[pin.node][outline[shape_depth]], cell);
            }
        }
    }
}

/// Also clears matched cells from the back of the pool, as far as it takes to tell.
bool CellIndex::is_within(Pool& pool, std::size_t most) {
    auto first = pool.end();
    for (std::size_t left = 0; first != pool.begin() && left <= most;)
        left += is_matched_[*--first] ? 0 : 1;
    pool.erase(
        std::remove_if(first, pool.end(), [&](std::size_t cell) { return is_matched_[cell]; }),
        pool.end());
    return pool.size() <= most;
}

void CellIndex::add_neighbours(std::size_t other_cell, std::vector<Found>& found) {
    const std::uint64_t shape = evidence_.outline(other_side_, other_cell)[shape_depth];
    Pool* smallest = nullptr;
    for (const auto& group : other_.cells[other_cell].groups) {
        for (const auto& pin : group.pins) {
            if (pin.node <= supply_net) continue;
            for (const NodeId partner : evidence_.partners(other_side_, pin.node)) {
                const auto entry = on_node_by_shape_[partner].find(shape);
                if (entry == on_node_by_shape_[partner].end()) continue;
                Pool& pool = entry->second;
                if (is_within(pool, most_on_small_net)) {
                    for (const std::size_t cell : pool) found.push_back({cell, false});
                } else if (smallest == nullptr || pool.size() < smallest->size()) {
                    smallest = &pool;
                }
            }
        }
    }
    if (!found.empty() || smallest == nullptr) return;
    const bool is_whole = is_within(*smallest, most_on_net);
    for (const std::size_t cell :
         std::span(*smallest).last(is_whole ? smallest->size() : most_alike))
        found.push_back({cell, !is_whole});
}

std::vector<CellIndex::Found> CellIndex::candidates(std::size_t other_cell) {
    std::vector<Found> found;
    // Returns whether that was all of them.
    const auto take = [&](Pools& pools, std::uint64_t key, std::size_t most, std::size_t or_else) {
        const auto entry = pools.find(key);
        if (entry == pools.end()) return true;
        Pool& pool = entry->second;
        const bool is_whole = is_within(pool, most);
        for (const std::size_t cell : std::span(pool).last(is_whole ? pool.size() : or_else))
            found.push_back({cell, !is_whole});
        return is_whole;
    };
    const Outline& outline = evidence_.outline(other_side_, other_cell);
    if (take(by_outline_, outline[shape_depth], most_of_shape, 0)) return found;

    add_neighbours(other_cell, found);
    take(by_name_, name_key(other_.cells[other_cell], outline), most_alike, most_alike);
    // The nearest likenesses, and as rivals the next nearest.
    const std::size_t enough = found.size() + most_alike;
    std::size_t taken = 0;
    for (std::size_t depth = outline.size(); depth-- > 0 && found.size() < enough;) {
        const std::size_t before = found.size();
        take(by_outline_, outline[depth], most_alike, most_alike);
        // Each depth has the cells of the one below it, and often no more.
        if (found.size() - before == taken) found.resize(before);
        taken = std::max(taken, found.size() - before);
    }
    std::ranges::sort(found, {},
                      [](const Found& each) { return std::pair(each.cell, each.is_sample); });
    const auto repeats = std::ranges::unique(found, {}, &Found::cell);
    found.erase(repeats.begin(), repeats.end());
    return found;
}

} // namespace wirewrap::netlist
