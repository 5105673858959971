#include "testbench/discovery/draft.hpp"

#include "testbench/discovery/computer.hpp"
#include "testbench/machine/fuse_maps.hpp"
#include "testbench/machine/rom_option.hpp"

#include <fmt/format.h>

#include <ranges>
#include <utility>

namespace wirewrap::testbench {
namespace {

namespace fs = std::filesystem;

class Draft {
public:
    Draft(const Machine& machine, const Options& options)
        : machine_(machine), schematic_(machine.assembly().schematic()), options_(options) {}

    std::string write(const netlist::Settings& settings) {
        comment(fmt::format("Overrides for {}. Options on the command line win over them.",
                            machine_.definition().file().board.filename().string()));
        for (const std::string& note : machine_.computer()->notes()) {
            if (note.find(" to " + file().filename().string()) == std::string::npos)
                comment("Found: " + note);
        }
        text_ += "format = 1\n";
        heading("Firmware and fuse maps, from this folder");
        add_roms();
        heading("The board");
        add_clocks();
        add_jumpers(settings);
        add_given("set");
        add_given("drive");
        heading("Around it");
        for (const netlist::Settings::Declared& setting : settings.declared()) {
            // The terminal's depend on the console, which the user may yet change.
            const bool is_in_force = setting.name == "console" || setting.value.place == "--set";
            if (is_around(setting.name))
                add(setting.name, setting.value.text, about(setting), is_in_force);
        }
        return text_;
    }

private:
    const fs::path& file() const { return machine_.definition().file().overrides->file; }

    static bool is_around(const std::string& name) {
        return same_name(name, "console") || same_name(name, "reset") ||
               lower(name).starts_with("terminal.");
    }

    static std::string about(const netlist::Settings::Declared& setting) {
        if (setting.choices.empty()) return setting.about;
        return fmt::format("{}{}{}", setting.about, setting.about.empty() ? "" : ": ",
                           fmt::join(setting.choices, ", "));
    }

    void comment(const std::string& text) { text_ += "# " + escape(text) + "\n"; }
    void heading(const std::string& text) { heading_ = "\n# " + text + "\n"; }

    void add(const std::string& key, const std::string& value, const std::string& remark = "",
             bool is_in_force = true) {
        if (!keys_.insert(lower(key)).second) return;
        const std::string line = (is_in_force ? "" : "# ") + override_line(key, value);
        text_ += std::exchange(heading_, "") +
                 (remark.empty() ? line : fmt::format("{:31} # {}", line, escape(remark))) + "\n";
    }

    /// The file that a ROM or PLD was given, by way of the override file's folder.
    std::optional<std::string> contents_of(const std::string& part) const {
        const auto fitted = std::ranges::find(machine_.roms(), part, &FittedRom::socket);
        if (fitted == machine_.roms().end()) return {};
        std::optional<std::string> found;
        for (const Option& option : options_.all("rom")) {
            const RomOption rom(option);
            if (rom.socket.empty() ? rom.file.filename() == fitted->name
                                   : same_name(rom.socket, part))
                found = fs::proximate(rom.file, machine_.definition().folder());
        }
        return found;
    }

    void add_roms() {
        const std::vector<chips::Memory*> roms = programmable_roms(machine_.assembly());
        for (const netlist::PlacedPart& part : schematic_.parts) {
            const bool has_fuses = is_pld(part.designator, machine_.assembly());
            if (!has_fuses &&
                std::ranges::count(roms, &machine_.assembly().part(part.designator)) == 0)
                continue;
            const std::optional<std::string> given = contents_of(part.designator);
            add("rom " + part.designator, given.value_or(has_fuses ? "FILE.jed" : "FILE.bin"),
                part.type->name, given.has_value());
        }
    }

    /// A frequency stays a comment unless it was given, so that the drawing's figure still counts.
    void add_clocks() {
        for (const netlist::PlacedPart& part : schematic_.parts) {
            if (!part.frequency()) continue;
            const netlist::Given& frequency = part.parameters.at("frequency");
            add("set " + part.designator + ".frequency", frequency.text, "",
                frequency.place == "--set");
        }
    }

    void add_jumpers(const netlist::Settings& settings) {
        for (const netlist::Jumper& jumper : schematic_.jumpers) {
            const netlist::Settings::Declared* setting = settings.find(jumper.designator);
            if (setting != nullptr && jumper.is_guessed) {
                add("set " + jumper.designator, jumper.position,
                    fmt::format("A guess among {}", fmt::join(setting->choices, ", ")));
            }
        }
    }

    /// Of two for one name, the later wins.
    void add_given(const std::string& name) {
        for (const Option& option : options_.all(name) | std::views::reverse) {
            const std::size_t equals = option.text.find('=');
            const std::string key(trim(option.text.substr(0, equals)));
            if (name != "set" || !is_around(key))
                add(fmt::format("{} {}", name, key),
                    std::string(trim(option.text.substr(equals + 1))));
        }
    }

    const Machine& machine_;
    const netlist::Schematic& schematic_;
    const Options& options_;
    std::string text_;
    std::string heading_; ///< until a line comes under it
    std::set<std::string> keys_;
};

} // namespace

std::string draft_overrides(const Definition& definition, const Options& options,
                            Warnings& warnings) {
    netlist::Settings settings;
    Machine machine(definition, load_schematic(definition, options, settings), options, warnings);
    machine.power_on(options);
    machine.host();
    if (!machine.computer()->obstacle().empty()) warnings.push_back(machine.computer()->obstacle());
    // The file has a line for each guess at a jumper.
    std::erase(warnings, machine.computer()->jumper_warning());
    return Draft(machine, options).write(settings);
}

} // namespace wirewrap::testbench
