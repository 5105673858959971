// Cells are paired one at a time, always the pair that leads its rivals by most. Each pair votes
// that the nets on its pins are each other's, and so the match grows outwards from what is certain.
// A wrong wire casts one wrong vote, which the net's other pins outweigh. After each pair, only its
// neighbours and the cells that it was a rival of are weighed again.
#include "netlist/wiring_match.hpp"

#include "netlist/wiring_candidates.hpp"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <queue>

namespace wirewrap::netlist {
namespace {

using NodeId = WiringGraph::NodeId;

/// A net with more cells has them weighed again only after its first few matches.
constexpr std::size_t most_on_small_net = 24;
constexpr std::size_t matches_that_matter = 2;
/// Of the cells that wait for one rival to be matched elsewhere.
constexpr std::size_t most_waiting = 16;
/// Each costs a whole match.
constexpr std::size_t most_forks_retried = 3;

/// A fork is a step from a matched cell to either of two packages that fit equally. In a mesh, the
/// wrong one may fit until the match meets itself. These are the forks, counted in order, at which
/// to take the second.
using Turns = std::bitset<most_forks_retried>;

/// Coarse, so that the slight drift of a large net's votes does not reorder the queue.
long rounded(double score) {
    return std::lround(score * 32);
}

class Matcher {
public:
    Matcher(WiringMatch& match, Turns turns)
        : match_(match), turns_(turns), evidence_(match), our_cells_(match, evidence_, our_side),
          their_cells_(match, evidence_, their_side), versions_(match.ours.cells.size()),
          matches_on_(match.ours.nodes.size()) {
        waiting_[our_side].resize(match.ours.cells.size());
        waiting_[their_side].resize(match.theirs.cells.size());
    }

    /// Returns the number of forks.
    std::size_t run() {
        for (std::size_t cell = 0; cell < match_.ours.cells.size(); ++cell) enqueue(cell);
        while (!queue_.empty()) {
            const Proposal queued = queue_.top();
            queue_.pop();
            if (our_cells_.is_matched(queued.ours) || queued.version != versions_[queued.ours])
                continue;
            const auto fresh = propose(queued.ours);
            if (!fresh) continue;
            if (fresh->rank < queued.rank)
                queue_.push(*fresh);
            else
                accept(*fresh);
        }
        evidence_.pair_voted_nodes();
        return forks_;
    }

private:
    /// Of equal leads, one that goes on from a match comes first: on a symmetric board, two
    /// guesses that are made apart need not fit together.
    struct Rank {
        long lead;
        int nearness;
        std::size_t agreement;
        long score;

        auto operator<=>(const Rank&) const = default;
    };
    struct Proposal {
        Rank rank;
        std::size_t ours;
        std::size_t theirs;
        std::size_t version;
        std::optional<std::size_t> other_way = {}; ///< at a fork

        bool operator<(const Proposal& other) const {
            return std::tie(rank, other.ours) < std::tie(other.rank, ours);
        }
    };
    struct Scored {
        double score = 0;
        std::optional<CellIndex::Found> found;
    };

    std::size_t agreement_of(std::size_t ours, std::size_t theirs) const {
        return agreement(evidence_.outline(our_side, ours), evidence_.outline(their_side, theirs));
    }

    /// 2 if a small net joins it to a matched cell, and 1 if only a large one does.
    int nearness_of(std::size_t cell) const {
        int nearness = 0;
        for (const auto& group : match_.ours.cells[cell].groups) {
            for (const auto& pin : group.pins) {
                if (pin.node > supply_net && matches_on_[pin.node] != 0)
                    nearness = std::max(nearness, is_small(pin.node) ? 2 : 1);
            }
        }
        return nearness;
    }

    bool is_small(NodeId node) const {
        return our_cells_.cells_on(node).size() <= most_on_small_net;
    }

    std::optional<Proposal> propose(std::size_t cell) {
        Scored best;
        Scored second;
        for (const CellIndex::Found& found : their_cells_.candidates(cell)) {
            Scored each{evidence_.score(cell, found.cell), found};
            if (each.score <= 0 && agreement_of(cell, found.cell) <= type_depth) continue;
            if (!best.found || each.score > best.score) std::swap(each, best);
            if (each.score > second.score) second = each;
        }
        if (!best.found) return std::nullopt;
        const std::size_t theirs = best.found->cell;
        Scored rival;
        for (const CellIndex::Found& found : our_cells_.candidates(theirs)) {
            const double score = found.cell == cell ? 0 : evidence_.score(found.cell, theirs);
            if (score > rival.score) rival = {score, found};
        }
        wait_for(their_side, second, cell);
        wait_for(our_side, rival, cell);

        double lead = best.score - std::max(second.score, rival.score);
        if (best.found->is_sample) lead = std::min(lead, 0.0);
        const Rank rank{rounded(lead), nearness_of(cell), agreement_of(cell, theirs),
                        rounded(best.score)};
        const auto& cells = match_.theirs.cells;
        const bool is_fork = rank.nearness == 2 && second.found && !second.found->is_sample &&
                             rounded(best.score - second.score) == 0 &&
                             cells[second.found->cell].component != cells[theirs].component;
        return Proposal{rank, cell, theirs, versions_[cell],
                        is_fork ? std::optional(second.found->cell) : std::nullopt};
    }

    void wait_for(Side side, const Scored& rival, std::size_t cell) {
        if (!rival.found || rival.found->is_sample) return;
        std::vector<std::size_t>& cells = waiting_[side][rival.found->cell];
        if (cells.size() < most_waiting && std::ranges::count(cells, cell) == 0)
            cells.push_back(cell);
    }

    void enqueue(std::size_t cell) {
        if (our_cells_.is_matched(cell)) return;
        ++versions_[cell];
        if (const auto proposal = propose(cell)) queue_.push(*proposal);
    }

    void accept(Proposal chosen) {
        if (chosen.other_way) {
            if (forks_ < turns_.size() && turns_[forks_]) chosen.theirs = *chosen.other_way;
            ++forks_;
        }
        match_.their_cell[chosen.ours] = chosen.theirs;
        our_cells_.remove(chosen.ours);
        their_cells_.remove(chosen.theirs);
        evidence_.vote(chosen.ours, chosen.theirs);

        std::set<std::size_t> affected;
        const auto add = [&](const std::vector<std::size_t>& cells) {
            affected.insert(cells.begin(), cells.end());
        };
        add(waiting_[our_side][chosen.ours]);
        add(waiting_[their_side][chosen.theirs]);
        for (const auto& group : match_.ours.cells[chosen.ours].groups) {
            for (const auto& pin : group.pins) {
                const bool is_early = ++matches_on_[pin.node] <= matches_that_matter;
                if (pin.node > supply_net && (is_early || is_small(pin.node)))
                    add(our_cells_.cells_on(pin.node));
            }
        }
        for (const std::size_t cell : affected) enqueue(cell);
    }

    WiringMatch& match_;
    Turns turns_;
    std::size_t forks_ = 0;
    WiringEvidence evidence_;
    CellIndex our_cells_;
    CellIndex their_cells_;
    std::priority_queue<Proposal> queue_;
    std::vector<std::size_t> versions_;   ///< by our cell: of its latest proposal
    std::vector<std::size_t> matches_on_; ///< by our node
    std::array<std::vector<std::vector<std::size_t>>, 2> waiting_; ///< our cells, by their rival
};

std::size_t match_afresh(WiringMatch& match, Turns turns) {
    match.their_cell.assign(match.ours.cells.size(), std::nullopt);
    match.their_node.assign(match.ours.nodes.size(), std::nullopt);
    match.our_node.assign(match.theirs.nodes.size(), std::nullopt);
    match.is_named.clear();
    return Matcher(match, turns).run();
}

/// Our pins that the match does not put on the partner of their net.
std::size_t misfits(const WiringMatch& match) {
    std::size_t count = 0;
    for (std::size_t cell = 0; cell < match.ours.cells.size(); ++cell) {
        const auto& groups = match.ours.cells[cell].groups;
        const auto other = match.their_cell[cell];
        for (std::size_t g = 0; g < groups.size(); ++g) {
            count += std::ranges::count_if(groups[g].pins, [&](const WiringGraph::Pin& pin) {
                return !other ||
                       std::ranges::count(match.theirs.cells[*other].groups[g].pins,
                                          match.their_node[pin.node], &WiringGraph::Pin::node) == 0;
            });
        }
    }
    return count;
}

} // namespace

WiringMatch::WiringMatch(const Board& our_board, const Board& their_board)
    : ours(our_board, their_board), theirs(their_board, our_board) {
    Turns turns;
    const std::size_t forks = std::min(match_afresh(*this, turns), most_forks_retried);
    for (std::size_t fork = 0; fork < forks && misfits(*this) != 0; ++fork) {
        const std::size_t to_beat = misfits(*this);
        auto kept = std::tuple(their_cell, their_node, our_node);
        match_afresh(*this, turns.flip(fork));
        if (misfits(*this) < to_beat) continue;
        turns.flip(fork);
        std::tie(their_cell, their_node, our_node) = std::move(kept);
    }
}

} // namespace wirewrap::netlist
