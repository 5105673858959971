#include "export/exports.hpp"
#include "netlist/kicad/kicad_replica.hpp"
#include "testbench/discovery/overrides.hpp"

namespace wirewrap::exports {

netlist::Board load_netlist(const std::filesystem::path& file, netlist::Settings& settings) {
    return netlist::is_kicad_netlist(file) ? load_kicad(file, full_catalogue(), settings)
                                           : load_board(file, full_catalogue(), settings);
}

netlist::Board load_board(const Definition& machine, const Options& options, Warnings* notes) {
    // Load the whole machine, or a setting of the host's would look like a misspelt one.
    netlist::Settings all;
    load_schematic(machine, options, all);

    netlist::Settings settings;
    const auto& overrides = machine.file().overrides;
    const Options merged = overrides ? overrides->beneath(options) : options;
    for (const Option& assignment : merged.all("set")) settings.assign(assignment);
    const std::filesystem::path& own = machine.file().board;
    const Option* other = options.last("netlist");
    const std::filesystem::path file = other != nullptr ? other->input_file(other->text) : own;
    return netlist::is_kicad_netlist(file)
               ? load_in_place_of(own, file, full_catalogue(), settings, notes)
               : load_board(file, full_catalogue(), settings);
}

netlist::Board load_sound_board(const Definition& machine, const Options& options) {
    netlist::Board board = load_board(machine, options);
    board.schematic.require_sound_pins();
    return board;
}

} // namespace wirewrap::exports
