// One netlist on its own, as the thing that is built: with packages, and jumpers in all positions.
#pragma once

#include "netlist/schematic.hpp"

namespace wirewrap::netlist {

/// The pins of a jumper.
struct Header {
    struct Position {
        std::string name;
        std::vector<std::vector<std::size_t>> links; ///< each joins some of the pins
    };

    std::vector<sim::NetId> pins;
    std::vector<Position> positions;

    void add_position(const Jumper& jumper);
    /// The nets that a position joins.
    std::vector<std::vector<sim::NetId>> joins(std::string_view position) const;
};

struct Board {
    Schematic schematic;
    std::vector<Header> headers; ///< one for each of the schematic's jumpers

    /// Of a net that is no supply, and is named for another scope, as bus.A0 is.
    bool leaves(sim::NetId net) const;
    /// A net's name, without the board's own scope.
    std::string short_name(sim::NetId net) const;
};

/// Reads a TOML netlist. Throws InputError.
Board load_board(const std::filesystem::path& file, const chips::Catalogue& catalogue,
                 Settings& settings);

/// The pins of a type's dual in-line package; 0 if their numbers are not known.
int package_pins(const chips::PartType& type);

/// A pin's number; or its name, if that is not known.
std::string pad_of(const sim::PinSpec& pin);

} // namespace wirewrap::netlist
