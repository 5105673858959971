// How likely a cell of our board is to be one of theirs, given the cells that are matched so far.
#pragma once

#include "netlist/wiring_match.hpp"
#include "netlist/wiring_outline.hpp"

#include <unordered_map>

namespace wirewrap::netlist {

/// What each board has is kept in an array, by this.
enum Side : std::size_t { our_side, their_side };

class WiringEvidence {
public:
    using NodeId = WiringGraph::NodeId;

    /// Pairs the match's nodes that names settle.
    explicit WiringEvidence(WiringMatch& match);

    const Outline& outline(Side side, std::size_t cell) const { return outlines_[side][cell]; }
    /// The other board's nodes that this one may well be.
    const std::vector<NodeId>& partners(Side side, NodeId node) const {
        return nodes_[side][node].partners;
    }

    /// Of two cells of one shape. To be left unmatched scores 0.
    double score(std::size_t ours, std::size_t theirs) const;
    /// The two are matched, which speaks for their nodes being each other's.
    void vote(std::size_t ours, std::size_t theirs);
    void pair_voted_nodes();

private:
    struct Node {
        std::size_t name = 0;                                   ///< 0 if it has none
        std::vector<std::pair<std::size_t, std::size_t>> kinds; ///< of pin, in order, with counts
        std::size_t pins = 0;
        double votes_cast = 0;
        std::vector<NodeId> partners;
    };

    void describe_nodes();
    void pair(NodeId x, NodeId y);
    void pair_named_nodes();
    void find_foreign_nodes();
    double votes(NodeId x, NodeId y) const;
    double likeness(NodeId x, NodeId y) const;
    double affinity(NodeId x, NodeId y) const;
    double affinity(const WiringGraph::Group& ours, const WiringGraph::Group& theirs) const;
    void vote(const WiringGraph::Group& ours, const WiringGraph::Group& theirs);
    void add_partners(Side side, NodeId node, const std::set<NodeId>& others);

    WiringMatch& match_;
    std::array<std::vector<Node>, 2> nodes_;
    std::array<std::vector<Outline>, 2> outlines_;
    /// By their node: it is named for a line of the host or the drive that ours does not use.
    std::vector<bool> is_foreign_;
    std::unordered_map<std::size_t, double> votes_; ///< by our node times their count, plus theirs
};

} // namespace wirewrap::netlist
