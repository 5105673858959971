// The reference kernel: every transition is a SystemC event, and every hint is ignored.
#pragma once

#include "sim/kernel.hpp"

namespace wirewrap::sim {

std::unique_ptr<Kernel> make_reference_kernel(Circuit& circuit);

} // namespace wirewrap::sim
