// Runs a 6800 case. Each of its cycles is [address, data or null, "read" or "write", VMA, BA]. Data
// is null with VMA low. With BA high the address and direction mean nothing.
#include <fmt/core.h>

#include "cpu/m6800/m6800_core.hpp"
#include "cpu/vectors/cpus.hpp"

namespace wirewrap::cpu::vectors {
namespace {

M6800Core::Registers registers_of(const Json& state) {
    const auto word = [&](const char* name) {
        return static_cast<std::uint16_t>(number(member(state, name), name, 0xFFFF));
    };
    const auto byte = [&](const char* name) {
        return static_cast<std::uint8_t>(number(member(state, name), name, 0xFF));
    };
    return {word("pc"), word("sp"), word("x"), byte("a"), byte("b"), byte("cc")};
}

Difference compare(const M6800Core::Registers& expected, const M6800Core::Registers& actual) {
    const auto named = [](const M6800Core::Registers& r) {
        return Json{{"pc", r.pc}, {"sp", r.sp}, {"x", r.x}, {"a", r.a}, {"b", r.b}, {"cc", r.cc}};
    };
    const Json wanted = named(expected);
    const Json got = named(actual);
    for (const auto& [name, value] : wanted.items())
        if (value != got[name]) return mismatch("register " + name, value, got[name]);
    return std::nullopt;
}

const Json& cycles_of(const Json& vector) {
    const Json& cycles = list(member(vector, "cycles"), "cycles", 1);
    for (const Json& cycle : cycles) {
        list(cycle, "a cycle", 5, 5);
        number(cycle[0], "a cycle's address", 0xFFFF);
        if (!cycle[1].is_null()) number(cycle[1], "a cycle's data", 0xFF);
        text(cycle[2], "a cycle's direction");
        number(cycle[3], "a cycle's VMA", 1);
        number(cycle[4], "a cycle's BA", 1);
    }
    return cycles;
}

/// Runs one cycle, and gives it in the form of `expected`.
Json clock(M6800Core& core, Memory& memory, const Json& expected) {
    const M6800Core::Outputs out = core.outputs();
    const std::uint8_t data = out.write ? out.data : memory.read(out.address);
    if (out.vma && out.write) memory.write(out.address, data);
    core.phi2_falls({.data = data, .irq = false, .nmi = false, .halt = false, .reset = false});
    return {out.ba ? expected[0] : Json(out.address), out.vma ? Json(data) : Json(),
            out.ba ? expected[2] : Json(out.write ? "write" : "read"), int{out.vma}, int{out.ba}};
}

} // namespace

Difference run_6800(const Json& vector) {
    const Json& cycles = cycles_of(vector);
    const M6800Core::Registers final = registers_of(member(vector, "final"));
    Memory memory(vector);
    M6800Core core;
    core.restart(registers_of(member(vector, "initial")));

    for (std::size_t i = 0; i < cycles.size(); ++i) {
        if (i > 0 && core.outputs().at_boundary)
            return fmt::format("cycle {}: expected another cycle, got the next instruction", i);
        const Json actual = clock(core, memory, cycles[i]);
        if (actual != cycles[i]) return mismatch(fmt::format("cycle {}", i), cycles[i], actual);
    }
    if (!core.outputs().at_boundary && !core.outputs().ba)
        return fmt::format("cycle {}: expected the next instruction, got another cycle",
                           cycles.size());

    if (auto difference = compare(final, core.registers())) return difference;
    return memory.difference();
}

} // namespace wirewrap::cpu::vectors
