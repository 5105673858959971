// Finds a few unmatched cells of one board that a cell of the other may be, however large they are.
#pragma once

#include "netlist/wiring_evidence.hpp"

namespace wirewrap::netlist {

class CellIndex {
public:
    struct Found {
        std::size_t cell;
        /// It was picked from more cells than were looked at, of which others may fit as well.
        bool is_sample;
    };

    /// Of the cells of `side`.
    CellIndex(const WiringMatch& match, const WiringEvidence& evidence, Side side);

    /// For a cell of the other side. All have its shape.
    std::vector<Found> candidates(std::size_t other_cell);

    /// Matched or not.
    const std::vector<std::size_t>& cells_on(WiringGraph::NodeId node) const {
        return on_node_[node];
    }

    void remove(std::size_t cell) { is_matched_[cell] = true; }
    bool is_matched(std::size_t cell) const { return is_matched_[cell]; }

private:
    using Pool = std::vector<std::size_t>;
    using Pools = std::unordered_map<std::uint64_t, Pool>;

    bool is_within(Pool& pool, std::size_t most);
    void add_neighbours(std::size_t other_cell, std::vector<Found>& found);

    const WiringGraph& other_;
    const WiringEvidence& evidence_;
    Side other_side_;
    std::vector<bool> is_matched_;
    std::vector<Pool> on_node_;
    std::vector<Pools> on_node_by_shape_;
    Pools by_outline_; ///< at every depth
    Pools by_name_;    ///< and shape
};

} // namespace wirewrap::netlist
