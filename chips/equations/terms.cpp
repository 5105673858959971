#include "chips/equations/terms.hpp"

#include "support/error.hpp"
#include "support/text.hpp"

namespace wirewrap::chips {
namespace {

using Op = Node::Op;

constexpr std::size_t most_nodes_in_all = 8192;

Word mask_of(unsigned width) {
    return width == 0 ? whole_word : ones(width);
}

void require_width(Term term) {
    if (term.width == 0)
        throw InputError("a number or a sum has no width here; give it one, as in (A + B)[3:0]");
}

} // namespace

Term Terms::add(Node node, unsigned width) {
    if (nodes_.size() == most_nodes_in_all)
        throw InputError("the equations take more than {} operations", most_nodes_in_all);
    nodes_.push_back(node);
    return {static_cast<std::uint16_t>(nodes_.size() - 1), width};
}

Term Terms::number(Word value) {
    return add({Op::constant, value}, 0);
}

Term Terms::read(unsigned shift, unsigned width) {
    return add({.op = Op::read, .mask = ones(width), .shift = static_cast<std::uint8_t>(shift)},
               width);
}

Term Terms::slice(Term whole, Word high, Word low) {
    const unsigned bits = whole.width == 0 ? 64 : whole.width;
    if (high >= bits) throw InputError("there is no bit {} among bits 0 to {}", high, bits - 1);
    if (low > high) throw InputError("the higher bit comes first, as in [{}:{}]", low, high);
    const auto width = static_cast<unsigned>(high - low + 1);
    return add({.op = Op::slice,
                .mask = ones(width),
                .a = whole.node,
                .shift = static_cast<std::uint8_t>(low)},
               width);
}

Term Terms::join(Term high, Term low) {
    require_width(high);
    require_width(low);
    const unsigned width = high.width + low.width;
    if (width > 64) throw InputError("this is wider than 64 bits");
    return add(
        {Op::join, ones(width), high.node, low.node, 0, static_cast<std::uint8_t>(low.width)},
        width);
}

Term Terms::invert(Term term) {
    return add({Op::invert, mask_of(term.width), term.node}, term.width);
}

Term Terms::parity(Term term) {
    require_width(term);
    return add({Op::parity, 1, term.node}, 1);
}

Term Terms::fit(Term term, unsigned width) {
    if (term.width == width) return term;
    if (term.width != 0) {
        throw InputError("a value of {} is given where {} {} needed", counted(term.width, "bit"),
                         width, width == 1 ? "is" : "are");
    }
    const Node node = nodes_[term.node];
    if (node.op != Op::constant) return slice(term, width - 1, 0);
    if (node.mask > ones(width))
        throw InputError("{} does not fit in {}", node.mask, counted(width, "bit"));
    return {term.node, width};
}

void Terms::agree(Term& a, Term& b) {
    if (a.width != 0) b = fit(b, a.width);
    if (b.width != 0) a = fit(a, b.width);
}

Term Terms::bitwise(Op op, Term a, Term b) {
    agree(a, b);
    return add({op, mask_of(a.width), a.node, b.node}, a.width);
}

Term Terms::arithmetic(Op op, Term a, Term b) {
    return add({op, whole_word, a.node, b.node}, 0);
}

Term Terms::compare(Op op, Term a, Term b) {
    return add({op, 1, a.node, b.node}, 1);
}

Term Terms::choose(Term condition, Term yes, Term no) {
    agree(yes, no);
    return add({Op::choose, mask_of(yes.width), yes.node, no.node, fit(condition, 1).node},
               yes.width);
}

} // namespace wirewrap::chips
