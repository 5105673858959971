// Runs a 6502 case. Each of its cycles is a clock: [address, data, "read" or "write"].
#include <algorithm>
#include <array>

#include "cpu/m6502/m6502_core.hpp"
#include "cpu/vectors/cpus.hpp"
#include "support/error.hpp"

namespace wirewrap::cpu::vectors {
namespace {

using Registers = M6502Core::Registers;

// clang-format off
constexpr auto unreliable_opcodes = std::to_array<std::uint8_t>({
    0x02, 0x12, 0x22, 0x32, 0x42, 0x52, 0x62, 0x72, 0x92, 0xB2, 0xD2, 0xF2, // jams
    0x0C, 0x1C, 0x3C, 0x5C, 0x7C, 0xDC, 0xFC,                               // NOPs that read memory
    0x93, 0x9B, 0x9C, 0x9E, 0x9F,                                           // masked stores
    0x0B, 0x2B, 0x4B, 0x6B, 0x8B, 0xAB, 0xBB,                               // in registers only
});
// clang-format on

Registers registers_of(const Json& state) {
    const auto byte = [&](const char* name) -> std::uint8_t {
        return number(member(state, name), name, 0xFF);
    };
    const std::uint16_t pc = number(member(state, "pc"), "pc", 0xFFFF);
    // Bits 5 and 4 of p are not in the chip.
    const std::uint8_t p = (byte("p") | 0x20) & ~0x10;
    return {pc, byte("s"), byte("a"), byte("x"), byte("y"), p};
}

Difference compare(const Registers& expected, const Registers& actual) {
    const auto named = [](const Registers& r) {
        return std::to_array<std::pair<const char*, unsigned>>(
            {{"pc", r.pc}, {"s", r.s}, {"a", r.a}, {"x", r.x}, {"y", r.y}, {"p", r.p}});
    };
    const auto wanted = named(expected), found = named(actual);
    const auto [want, got] = std::ranges::mismatch(wanted, found);
    if (want == wanted.end()) return std::nullopt;
    return mismatch(fmt::format("register {}", want->first), want->second, got->second);
}

const Json& cycles_of(const Json& vector) {
    const Json& cycles = list(member(vector, "cycles"), "cycles", 1);
    for (const Json& cycle : cycles) {
        list(cycle, "a cycle", 3, 3);
        number(cycle[0], "a cycle's address", 0xFFFF);
        number(cycle[1], "a cycle's data", 0xFF);
        if (cycle[2] != "read" && cycle[2] != "write")
            throw InputError(R"(a cycle must end in "read" or "write")");
    }
    return cycles;
}

Json clock(M6502Core& core, Memory& memory) {
    const M6502Core::Outputs out = core.outputs();
    if (out.write) memory.write(out.address, out.data);
    const std::uint8_t data = memory.read(out.address);
    core.phi2_falls({.data = data});
    return {out.address, data, out.write ? "write" : "read"};
}

} // namespace

Difference run_6502(const Json& vector) {
    const Json& cycles = cycles_of(vector);
    const Registers final = registers_of(member(vector, "final"));
    Memory memory(vector);
    M6502Core core;
    core.restart(registers_of(member(vector, "initial")));

    for (std::size_t i = 0; i < cycles.size(); ++i) {
        if (i > 0 && core.outputs().sync)
            return fmt::format("cycle {}: expected another cycle, got the next instruction", i);
        const Json actual = clock(core, memory);
        if (actual != cycles[i]) return mismatch(fmt::format("cycle {}", i), cycles[i], actual);
    }
    if (!core.outputs().sync)
        return fmt::format("cycle {}: expected the next instruction, got another cycle",
                           cycles.size());

    if (auto difference = compare(final, core.registers())) return difference;
    return memory.difference();
}

Excuse excuse_6502(const Json& vector) {
    const std::uint8_t opcode = Memory(vector).read(registers_of(member(vector, "initial")).pc);
    if (std::ranges::count(unreliable_opcodes, opcode) == 0) return std::nullopt;
    return fmt::format("for {} undocumented opcodes, the published cases disagree with a "
                       "transistor-level model of the chip",
                       unreliable_opcodes.size());
}

} // namespace wirewrap::cpu::vectors
