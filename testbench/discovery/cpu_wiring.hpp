// Finds a board's CPU, and what clocks and resets it.
#pragma once

#include "cpu/processor.hpp"
#include "netlist/assembly.hpp"
#include "testbench/discovery/overrides.hpp"

namespace wirewrap::testbench {

/// Null if there is none. Throws InputError if there are several, and the overrides name none.
cpu::Processor* find_processor(const netlist::Assembly& assembly, const Overrides& overrides);

/// Adds a pulse at power-on to `schematic`, if only a button or a connector would reset the CPU.
void add_missing_reset(netlist::Schematic& schematic, cpu::Processor& cpu,
                       const netlist::Assembly& assembly, netlist::Settings& settings);

/// As "U1 (Z80A) is clocked by X1 at 4 MHz and reset by U6".
std::string describe_cpu(cpu::Processor& cpu, const netlist::Assembly& assembly);

/// Empty if the CPU has a clock. Otherwise a message with the line to add.
std::string missing_clock(cpu::Processor& cpu, const netlist::Assembly& assembly,
                          const Overrides& overrides);

/// The same for any clock input. `owner` and `likely` are for the message.
std::string missing_clock(sim::Terminal input, const std::string& owner, const char* likely,
                          const netlist::Assembly& assembly, const Overrides& overrides);

/// A warning for each input that could hold up or interrupt the CPU, and that nothing drives.
Warnings floating_controls(cpu::Processor& cpu, const netlist::Assembly& assembly,
                           const Overrides& overrides);

} // namespace wirewrap::testbench
