// What people's names for parts and nets in KiCad mean here.
#pragma once

#include "chips/catalogue.hpp"

namespace wirewrap::netlist {

/// The type in an order code such as SN74LS00N; null if there is none.
const chips::PartType* type_in(std::string_view value, const chips::Catalogue& catalogue);

/// "/sheet/~{RESET}" is RESET_n, and "+5V" is VCC.
std::string plain_name(std::string_view label);

/// As bus.A0 has.
bool has_scope(std::string_view name);

/// Any supply's name, such as GND or +12V.
bool is_supply_name(std::string_view name);

/// In ohms or farads, from such values as "4k7 1%" and "100n/50V". Throws InputError.
double parse_passive_value(std::string_view value, bool is_capacitor);

} // namespace wirewrap::netlist
