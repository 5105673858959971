// Finds which parts and nets of two boards are each other's, even where a few wires differ.
#pragma once

#include "netlist/wiring_graph.hpp"

namespace wirewrap::netlist {

/// Both boards must outlive it.
struct WiringMatch {
    WiringMatch(const Board& our_board, const Board& their_board);

    WiringGraph ours;
    WiringGraph theirs;
    std::vector<std::optional<std::size_t>> their_cell;         ///< by our cell
    std::vector<std::optional<WiringGraph::NodeId>> their_node; ///< by our node
    std::vector<std::optional<WiringGraph::NodeId>> our_node;   ///< by their node
    std::vector<bool> is_named;                                 ///< by our node: a name settled it
};

struct WiringComparison {
    struct Omission {
        std::string what;
        std::string why;
    };

    /// Each at its place in theirs, if it has one.
    std::vector<Finding> differences;
    std::vector<Omission> not_examined;
};

WiringComparison compare_wiring(const Board& ours, const Board& theirs);

} // namespace wirewrap::netlist
