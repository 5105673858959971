// The islands that a machine names, for speed.
#pragma once

#include "testbench/machine/cpu_view.hpp"

#include <deque>

namespace wirewrap::testbench {

/// Returns a warning for each part or section that is not there. Throws InputError.
Warnings add_islands(const MachineFile& file, netlist::Assembly& assembly,
                     const std::deque<CpuView>& cpus);

} // namespace wirewrap::testbench
