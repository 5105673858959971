// Boards in KiCad's forms. docs/kicad.md says how they are read, and docs/export.md what is
// written.
#pragma once

#include "netlist/board.hpp"

namespace wirewrap::netlist {

/// Whether it is a KiCad project's folder, or any of its files.
bool is_kicad_netlist(const std::filesystem::path& file);

/// A part that is wrongly pinned or powered goes into the schematic's `pin_errors`, so that all can
/// be listed, and one that is not in the catalogue into its `boxes`. A broken file throws
/// InputError. Of the settings it takes `PART=none` and `supplies`.
Board read_kicad(const std::filesystem::path& file, const chips::Catalogue& catalogue,
                 Settings& settings, const std::string& scope = "board");

/// The path of a PROM's rules is written from `machine_folder` if they are in it, and otherwise
/// from `output_folder`.
std::string to_kicad(const Board& board, const std::string& title,
                     const std::filesystem::path& machine_folder,
                     const std::filesystem::path& output_folder);

/// What KiCad holds of a component, besides its pins.
struct KicadItem {
    std::string value;
    std::string footprint;
    std::string library;
    std::string symbol;
    std::vector<std::pair<std::string, std::string>> fields;
};

/// By designator: each component that to_kicad() writes.
std::map<std::string, KicadItem> kicad_items(const Board& board,
                                             const std::filesystem::path& machine_folder,
                                             const std::filesystem::path& output_folder);

/// The same for the same text, since Pcbnew knows a footprint again by its UUID.
std::string uuid_of(const std::string& designator);

/// The net of a pin that carries no signal; empty if it is no supply.
std::string supply_of(const sim::ServicePin& pin);

/// "Package_DIP:DIP-14_W7.62mm"; empty if the pins' numbers are not known.
std::string footprint_of(const chips::PartType& type);
std::string footprint_of(const Passive& passive);
std::string footprint_of(const Header& header);

} // namespace wirewrap::netlist
