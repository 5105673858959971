// Numbers that are the same for cells of two boards which have the same surroundings.
#pragma once

#include "netlist/wiring_graph.hpp"

namespace wirewrap::netlist {

/// Each depth takes in more than the one before: the cell's shape, its type, its frequency, the
/// cells around it a step at a time, and last all that it is joined to by small nets.
using Outline = std::array<std::uint64_t, 10>;
inline constexpr std::size_t shape_depth = 0;
inline constexpr std::size_t type_depth = 1;

/// By cell. A node that has a `known` number goes by that, and not by what is on it.
std::vector<Outline> outlines(const WiringGraph& graph,
                              const std::vector<std::optional<WiringGraph::NodeId>>& known);

/// At how many depths the two agree.
std::size_t agreement(const Outline& one, const Outline& other);

} // namespace wirewrap::netlist
