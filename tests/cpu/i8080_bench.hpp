// An 8080 core with 64K of memory and an interrupting device, clocked a state at a time.
#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <string>
#include <vector>

#include "cpu/i8080/i8080_core.hpp"

namespace wirewrap::test {

class I8080Bench {
public:
    using Core = cpu::I8080Core;

    Core core;
    Core::Inputs in{.data = 0, .ready = true, .interrupt = false, .hold = false, .reset = false};
    Core::Outputs high{}; ///< While phi2 was high in the last state.
    Core::Outputs low{};  ///< After it fell.
    std::vector<std::uint8_t> memory = std::vector<std::uint8_t>(0x10000);
    std::deque<std::uint8_t> supplied;  ///< Read in cycles that have no MEMR in their status.
    std::vector<std::uint8_t> statuses; ///< One for each SYNC so far.

    explicit I8080Bench(const std::vector<std::uint8_t>& program,
                        const Core::Registers& registers = {}) {
        std::ranges::copy(program, memory.begin() + registers.pc);
        core.restart(registers);
    }

    /// Runs some states and gives a word for each: A and D for the buses driven, then s, r, w, t
    /// and h for SYNC, DBIN, /WR, WAIT and HLDA, or a dot for none of these.
    std::string clock(int states = 1) {
        std::string trace;
        for (int i = 0; i < states; ++i) {
            high = core.phi2_rises(in);
            serve_bus();
            low = core.phi2_falls(in);
            trace += (i == 0 ? "" : " ") + pins();
        }
        return trace;
    }

    /// Runs to the next instruction or a halt, and gives the number of states that took.
    int step() {
        constexpr int patience = 100;
        int states = 0;
        do {
            clock();
        } while (++states < patience && !low.at_boundary && !low.halted);
        return states;
    }

private:
    void serve_bus() {
        if (high.sync) statuses.push_back(high.data);
        if (high.write) memory[high.address] = high.data;
        if (!high.dbin || high.wait) return;
        if (statuses.back() & 0x80) {
            in.data = memory[high.address];
        } else if (!supplied.empty()) {
            in.data = supplied.front();
            supplied.pop_front();
        }
    }

    std::string pins() const {
        std::string word;
        if (high.drives_address) word += 'A';
        if (high.drives_data) word += 'D';
        if (high.sync) word += 's';
        if (high.dbin) word += 'r';
        if (high.write) word += 'w';
        if (high.wait) word += 't';
        if (high.hlda) word += 'h';
        return word.empty() ? "." : word;
    }
};

} // namespace wirewrap::test
