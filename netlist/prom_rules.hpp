// The contents of a logic PROM, worked out from readable rules. docs/netlists.md has the format.
#pragma once

#include "support/files.hpp"

namespace wirewrap::netlist {

/// One word for each address. Throws InputError.
Bytes generate_prom(const std::filesystem::path& rules, int address_bits, int data_bits);

} // namespace wirewrap::netlist
