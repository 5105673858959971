// The text of the fields in which a KiCad netlist carries what only wirewrap needs.
#pragma once

#include "netlist/board.hpp"

namespace wirewrap::netlist {

// The parsers throw InputError.

Origin origin_called(std::string_view text);

/// "in: 1-2 3-4; out:"
std::string positions_text(const Header& header);
std::vector<Header::Position> parse_positions(const std::string& text, std::size_t pins);

} // namespace wirewrap::netlist
