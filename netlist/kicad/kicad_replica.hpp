// Makes a KiCad netlist ready to simulate: on its own, or in the place of a machine's board.
#pragma once

#include "netlist/kicad/kicad_netlist.hpp"

namespace wirewrap::netlist {

/// Reads it, and applies the settings that name its parts. Throws InputError.
Board load_kicad(const std::filesystem::path& file, const chips::Catalogue& catalogue,
                 Settings& settings);

/// Its nets and parts take the names of their counterparts in `original`, a TOML netlist, so that
/// the machine finds them. `notes` gets a line for each net that only its wiring joined to the
/// machine. Throws InputError.
Board load_replica(const std::filesystem::path& file, const std::filesystem::path& original,
                   const chips::Catalogue& catalogue, Settings& settings,
                   Warnings* notes = nullptr);

} // namespace wirewrap::netlist
