#include "sim/fast/step_table.hpp"

namespace wirewrap::sim {

std::pair<StepTable::Node&, bool> StepTable::node_for(std::string_view state) {
    if (const auto known = nodes_.find(state); known != nodes_.end())
        return {*known->second, false};
    char* bytes = std::pmr::polymorphic_allocator<char>(&state_memory_).allocate(state.size());
    std::ranges::copy(state, bytes);
    Node* node = std::pmr::polymorphic_allocator<>(&node_memory_).new_object<Node>();
    node->state = bytes;
    nodes_.emplace(std::string_view(bytes, state.size()), node);
    return {*node, true};
}

void StepTable::set_moves(Node& node, std::span<const Move> moves) {
    if (moves.empty()) return;
    Move* copy = moves.size() == 1
                     ? &node.only_move
                     : std::pmr::polymorphic_allocator<Move>(&node_memory_).allocate(moves.size());
    std::uninitialized_copy(moves.begin(), moves.end(), copy);
    node.moves = {copy, moves.size()};
}

void StepTable::add(const Node& from, const Step& step) {
    if (2 * ++steps_ > slots_.size()) {
        const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(2 * slots_.size()));
        mask_ = slots_.size() - 1;
        for (const Slot& slot : old) {
            if (slot.from != nullptr) place(slot);
        }
    }
    place({&from, step});
}

void StepTable::place(const Slot& slot) {
    std::size_t index = hash(*slot.from, slot.step.after, slot.step.toggled);
    while (slots_[index & mask_].from != nullptr) ++index;
    slots_[index & mask_] = slot;
}

} // namespace wirewrap::sim
