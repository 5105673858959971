// Netlists in KiCad's form. docs/export.md says what is written, and how one is read.
#pragma once

#include "netlist/board.hpp"

namespace wirewrap::netlist {

/// By its extension, or else by its opening bracket.
bool is_kicad_netlist(const std::filesystem::path& file);

/// A part that is not in the catalogue, or is wrongly pinned or powered, goes into the schematic's
/// `pin_errors`, so that all can be listed. Any other mistake throws InputError.
Board read_kicad(const std::filesystem::path& file, const chips::Catalogue& catalogue,
                 const std::string& scope = "board");

/// The path of a PROM's rules is written from `machine_folder` if they are in it, and otherwise
/// from `output_folder`.
std::string to_kicad(const Board& board, const std::string& title,
                     const std::filesystem::path& machine_folder,
                     const std::filesystem::path& output_folder);

/// "Package_DIP:DIP-14_W7.62mm"; empty if the pins' numbers are not known.
std::string footprint_of(const chips::PartType& type);
std::string footprint_of(const Passive& passive);
std::string footprint_of(const Header& header);

} // namespace wirewrap::netlist
