// Runs a Z80 case. Each of its cycles is a T-state: [address, data or null, "rwmi"] for RD, WR,
// MREQ and IORQ. The cases show a strobe only in the state before T3, show the data of a read in
// T3, and leave out refresh, so the core's pins are reduced to that form.
#include <fmt/core.h>

#include <utility>

#include "cpu/vectors/cpus.hpp"
#include "cpu/z80/z80_core.hpp"

namespace wirewrap::cpu::vectors {
namespace {

using Registers = Z80Core::Registers;

constexpr std::string_view pin_letters = "rwmi";

Registers registers_of(const Json& state) {
    Registers registers{};
    for (const auto& field : Z80Core::fields)
        registers.*field.member =
            number(member(state, field.name), field.name, (1U << field.bits) - 1);
    return registers;
}

Difference compare(const Registers& expected, const Registers& actual) {
    for (const auto& field : Z80Core::fields)
        if (expected.*field.member != actual.*field.member)
            return mismatch(fmt::format("register {}", field.name), expected.*field.member,
                            actual.*field.member);
    return std::nullopt;
}

const Json& cycles_of(const Json& vector) {
    const Json& cycles = list(member(vector, "cycles"), "cycles", 1);
    for (const Json& cycle : cycles) check_cycle(list(cycle, "a cycle", 3, 3), pin_letters);
    return cycles;
}

/// The core with one case's memory and ports around it.
class Bench {
public:
    explicit Bench(const Json& vector)
        : cycles_(cycles_of(vector)), initial_(registers_of(member(vector, "initial"))),
          final_(registers_of(member(vector, "final"))),
          ends_in_ei_(number(member(vector["final"], "ei"), "ei", 1) != 0), memory_(vector),
          ports_(vector) {
        core_.restart(initial_);
    }

    Difference run() {
        for (std::size_t i = 0; i < cycles_.size(); ++i) {
            if (i > 0 && finished())
                return fmt::format("cycle {}: expected another state, got the next instruction", i);
            const Json actual = clock();
            if (actual != cycles_[i])
                return mismatch(fmt::format("cycle {}", i), cycles_[i], actual);
        }
        if (!finished())
            return fmt::format("cycle {}: expected the next instruction, got another state",
                               cycles_.size());

        if (auto difference = compare(final_, core_.registers())) return difference;
        if (auto difference = memory_.difference()) return difference;
        if (auto difference = ports_.difference()) return difference;

        // The core has no register for `ei`. INT is held low, so it shows in the next cycle's kind.
        // No program can set IFF1 without IFF2, so what a chip would do then is not known.
        if (initial_.iff1 > initial_.iff2) return std::nullopt;
        const bool enabled = initial_.iff1 != 0 && final_.iff1 != 0 && !ends_in_ei_;
        const bool accepted = core_.outputs().bus == Z80Core::Bus::acknowledge;
        if (accepted != enabled) return mismatch("interrupt accepted", enabled, accepted);
        return std::nullopt;
    }

private:
    bool finished() const { return core_.outputs().at_boundary || core_.outputs().halt; }

    Json clock() {
        core_.clock_rises(inputs_);
        const Z80Core::Outputs& out = core_.clock_falls(inputs_);
        Json data = std::exchange(just_read_, nullptr);
        if (out.state != Z80Core::State::t3) return {out.address, data, "----"};

        if (out.rd) {
            inputs_.data = out.iorq ? ports_.read(out.address) : memory_.read(out.address);
            just_read_ = inputs_.data;
        }
        if (out.wr && out.mreq) memory_.write(out.address, out.data);
        if (out.wr && out.iorq) ports_.write(out.address, out.data);
        if (out.drives_data) data = out.data;
        return {out.address, data, show_pins(pin_letters, {out.rd, out.wr, out.mreq, out.iorq})};
    }

    const Json& cycles_;
    Registers initial_;
    Registers final_;
    bool ends_in_ei_;
    Memory memory_;
    Ports ports_;

    Z80Core core_;
    Z80Core::Inputs inputs_{
        .data = 0, .wait = false, .interrupt = true, .nmi = false, .busrq = false, .reset = false};
    Json just_read_;
};

} // namespace

Difference run_z80(const Json& vector) {
    return Bench(vector).run();
}

} // namespace wirewrap::cpu::vectors
