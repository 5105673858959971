#include "testbench/machine/machine.hpp"

#include "netlist/rule_check.hpp"
#include "support/text.hpp"
#include "support/units.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

namespace wirewrap::testbench {
namespace {

using netlist::Entry;

netlist::Schematic schematic_of(const Definition& definition, const Options& options) {
    netlist::Settings settings;
    return load_schematic(definition, options, settings);
}

netlist::Schematic runnable(netlist::Schematic schematic) {
    if (!schematic.pin_errors.empty()) {
        const netlist::Finding& first = schematic.pin_errors.front();
        throw InputError("{}: {}", first.place, first.message);
    }
    return schematic;
}

/// The first run of addresses that both programs fill, or nothing.
std::string overlap(const Program& one, const Program& other) {
    if (one.cpu != other.cpu) return "";
    for (const media::Segment& a : one.segments) {
        for (const media::Segment& b : other.segments) {
            const std::size_t first = std::max(a.address, b.address);
            const std::size_t end =
                std::min(a.address + a.bytes.size(), b.address + b.bytes.size());
            if (first < end) return fmt::format("{:04X}-{:04X}", first, end - 1);
        }
    }
    return "";
}

void load_programs(Machine& machine, std::span<const Option> loads, Warnings& warnings) {
    std::vector<Program> programs;
    for (const Option& load : loads) {
        Program program = machine.read_program(load, warnings);
        for (std::size_t i = 0; i < programs.size(); ++i) {
            if (const std::string both = overlap(programs[i], program); !both.empty()) {
                warnings.push_back(fmt::format("{}: '{}' overwrites '{}' at {}", load.place,
                                               load.text, loads[i].text, both));
            }
        }
        program.poke();
        programs.push_back(std::move(program));
    }
}

} // namespace

chips::Corner corner_of(const Options& options) {
    return static_cast<chips::Corner>(options.choice("corner", {"typ", "max", "min", "random"}));
}

std::uint64_t seed_of(const Options& options) {
    const Option* seed = options.last("seed");
    return seed != nullptr ? seed->parse(parse_integer) : 1;
}

sim::KernelKind kernel_of(const Options& options) {
    return static_cast<sim::KernelKind>(options.choice("kernel", {"fast", "reference"}));
}

netlist::Schematic load_schematic(const Definition& definition, const Options& options,
                                  netlist::Settings& settings) {
    for (const Option& assignment : options.all("set")) settings.assign(assignment);
    const Option* board = options.last("netlist");
    return definition.load_schematic(settings,
                                     board != nullptr ? board->input_file(board->text) : "");
}

template <typename Kind>
Kind* Machine::part_named_in(const Entry* entry, std::string_view kind) const {
    if (entry == nullptr) return nullptr;
    return entry->parse([&](std::string_view designator) {
        auto* part = dynamic_cast<Kind*>(&assembly_.part(designator));
        if (part == nullptr) throw InputError("{} is not a {}", designator, kind);
        return part;
    });
}

Machine::Machine(const Definition& definition, const Options& options, Warnings& warnings,
                 Time slack_horizon)
    : Machine(definition, schematic_of(definition, options), options, warnings, slack_horizon) {
    if (options.last("netlist") == nullptr) warn_of_missing_pieces(warnings);
}

Machine::Machine(const Definition& definition, netlist::Schematic schematic, const Options& options,
                 Warnings& warnings, Time slack_horizon)
    : definition_(definition), schematic_(runnable(std::move(schematic))),
      assembly_(schematic_, corner_of(options), seed_of(options)) {
    add_cpu("cpu", "", definition.file(), definition.file().get("processor"));
    for (const Entry& entry : definition.file().table_of("coprocessor")) {
        entry.allow_only({"part", "memory", "start"});
        add_cpu(entry.key(), entry.key() + ":", entry, entry.get("part"));
    }
    firmware_ = fit_firmware(definition, options, assembly_, warnings);
    share_out_symbols();
    for (const auto& file : firmware_.files) inputs_.push_back({"rom", file});
    if (const Option* board = options.last("netlist"))
        inputs_.push_back({"netlist", board->input_file(board->text)});

    check_wiring(warnings);
    if (const Entry* console = definition.file().find("console")) {
        console->allow_only({"display", "keyboard", "port"});
        display_ = part_named_in<chips::Display>(console->find("display"), "display");
        keyboard_ = part_named_in<chips::Keyboard>(console->find("keyboard"), "keyboard");
        if (schematic_.find_part(console->text_of("port")) != nullptr) {
            console_port_ = part_named_in<chips::ConsolePort>(console->find("port"), "serial port");
        }
    }

    for (const Option& fault : options.all("fault")) {
        fault.parse([&](std::string_view text) { assembly_.add_fault(text); });
    }
    insert_disks(options.all("disk"), warnings);
    load_programs(*this, options.all("load"), warnings);
    add_waivers();
    add_islands();
    assembly_.circuit().look_for_ringing();
    assembly_.circuit().measure_slacks(slack_horizon);
    kernel_ = sim::Kernel::create(kernel_of(options), assembly_.circuit());
}

/// A wiring mistake can still be simulated, and its effect may be what the user wants to see.
void Machine::check_wiring(Warnings& warnings) {
    using enum netlist::Finding::Severity;
    for (const netlist::Finding& finding : check_rules(assembly_, netlist::Extent::whole_machine)) {
        if (finding.severity == waived) continue;
        warnings.push_back(fmt::format("{}: {}", finding.place, finding.message));
        if (finding.severity == error) wiring_errors_.push_back(finding);
    }
}

/// A scenario's disk is there to be replaced, so only options from one place count as a slip.
void Machine::insert_disks(std::span<const Option> disks, Warnings& warnings) {
    std::map<const FloppyDrive*, const Option*> inserted;
    for (const Option& disk : disks) {
        const DiskChange change = read_disk(disk, warnings);
        const Option* earlier = std::exchange(inserted[change.drive], &disk);
        if (earlier != nullptr && earlier->place == disk.place) {
            warnings.push_back(fmt::format("{}: '{}' replaces '{}' in {}", disk.place, disk.text,
                                           earlier->text, change.drive->designator()));
        }
        change_disk(change);
        first_disks_[change.drive] = change.file;
    }
}

std::filesystem::path Machine::first_disk(const FloppyDrive& drive) const {
    const auto found = first_disks_.find(&drive);
    return found != first_disks_.end() ? found->second : "";
}

void Machine::add_waivers() {
    for (const netlist::PlacedPart& part : schematic_.parts) {
        std::vector<netlist::Waiver> of_firmware;
        for (const auto& [type, waiver] : firmware_.waivers) {
            if (same_name(type, part.type->name)) of_firmware.push_back(waiver);
        }
        assembly_.waive(part, std::move(of_firmware));
    }
}

/// A board that its owner has changed may lack a part or a section.
void Machine::add_islands() {
    std::map<const sim::Part*, sim::Pins> placed;
    for (const Entry& island : definition_.file().items_of("islands")) {
        if (!island.is_list()) island.fail("each island is a list of designators");
        std::vector<sim::Piece> pieces;
        for (const Entry& name : island.items()) {
            const std::optional<sim::Piece> piece = find_piece(name.text());
            if (!piece) continue;
            const auto maps_it = [&](const CpuView& cpu) { return cpu.memory.uses(*piece->part); };
            if ((placed[piece->part] & piece->pins) != 0)
                name.fail("{} is already on an island", name.text());
            if (std::ranges::any_of(cpus_, maps_it))
                name.fail("{} is in a memory map, so it cannot be on an island", name.text());
            placed[piece->part] |= piece->pins;
            pieces.push_back(*piece);
        }
        assembly_.circuit().add_island(std::move(pieces));
    }
}

void Machine::warn_of_missing_pieces(Warnings& warnings) const {
    for (const Entry& island : definition_.file().items_of("islands")) {
        for (const Entry& name : island.items()) {
            if (find_piece(name.text())) continue;
            warnings.push_back(fmt::format("{}: there is no part or section {} to put on an island",
                                           name.place(), name.text()));
        }
    }
}

/// A designator, or a pin such as "U1.3Y", which stands for its section of the package.
std::optional<sim::Piece> Machine::find_piece(std::string_view name) const {
    if (schematic_.find_part(name) != nullptr) return sim::Piece{&assembly_.part(name)};
    const std::size_t dot = name.find('.');
    if (schematic_.find_part(name.substr(0, dot)) == nullptr) return std::nullopt;
    sim::Part& part = assembly_.part(name.substr(0, dot));
    const std::optional<std::size_t> pin = part.pinout().find_pin(name.substr(dot + 1));
    if (!pin || part.section_of(*pin) == sim::all_pins) return std::nullopt;
    return sim::Piece{&part, part.section_of(*pin)};
}

void Machine::add_cpu(const std::string& name, const std::string& prefix, const Entry& entry,
                      const Entry& part) {
    if (const Entry* start = entry.find("start")) start->allow_only({"stack", "through", "after"});
    cpus_.push_back({name, prefix, entry, *part_named_in<cpu::Processor>(&part, "CPU"),
                     MemoryMap(entry.items_of("memory"), assembly_)});
}

/// A ROM's symbols are the host's, unless a coprocessor has that ROM in its memory.
void Machine::share_out_symbols() {
    for (const FittedRom& rom : firmware_.roms) {
        CpuView* owner = &cpus_.front();
        for (CpuView& cpu : cpus_) {
            for (const Entry& region : cpu.entry.items_of("memory")) {
                if (same_name(region.text_of("part"), rom.socket)) owner = &cpu;
            }
        }
        owner->symbols.merge(rom.symbols);
    }
}

const CpuView& Machine::take_prefix(std::string_view& text, const CpuView& otherwise) const {
    for (const CpuView& cpu : cpus_) {
        if (cpu.prefix.empty() || !same_name(text.substr(0, cpu.prefix.size()), cpu.prefix))
            continue;
        text.remove_prefix(cpu.prefix.size());
        return cpu;
    }
    return otherwise; // NOLINT(bugprone-return-const-ref-from-parameter): it is one of cpus_
}

Location Machine::locate(std::string_view text) const {
    text = trim(text);
    const CpuView& cpu = take_prefix(text, host());
    return {&cpu, cpu.address(text)};
}

void Program::poke() const {
    for (const media::Segment& segment : segments) cpu->memory.poke(segment.address, segment.bytes);
}

Program Machine::read_program(const Option& load, Warnings& warnings) {
    return load.parse([&](std::string_view text) {
        const CpuView* cpu = &take_prefix(text, host());
        std::error_code unreadable;
        const std::size_t at = std::filesystem::exists(load.input_file(text), unreadable)
                                   ? std::string::npos
                                   : text.rfind('@');
        const std::filesystem::path file = load.input_file(text.substr(0, at));
        std::optional<std::uint32_t> base;
        if (at != std::string::npos) {
            std::string_view address = text.substr(at + 1);
            cpu = &take_prefix(address, *cpu);
            base = cpu->address(address);
        }
        Program program{cpu, media::load_program(file, base)};
        inputs_.push_back({"load", file});
        for (const media::Segment& segment : program.segments) {
            netlist::at_place(file.string(), [&] {
                cpu->memory.require_ram(segment.address, segment.bytes.size());
            });
        }

        // The ROM's symbols keep their meaning.
        media::Symbols& known = std::ranges::find(cpus_, cpu->name, &CpuView::name)->symbols;
        const media::Symbols own = symbols_beside(file, warnings);
        for (const std::string& name : own.names()) {
            if (!known.find(name)) known.add(name, own.find(name).value_or(0));
        }
        return program;
    });
}

FloppyDrive& Machine::drive(std::string_view name) const {
    std::vector<std::string> names;
    for (const Entry& drive : definition_.file().table_of("drives")) {
        if (name.empty() || same_name(drive.key(), name)) {
            return *part_named_in<FloppyDrive>(&drive, "drive");
        }
        names.push_back(drive.key());
    }
    if (names.empty()) throw InputError("{} has no drives", definition_.name());
    throw InputError("there is no drive '{}'; choose from {}", name, fmt::join(names, ", "));
}

std::pair<FloppyDrive*, media::DiskSpec> Machine::parse_disk(const Option& option) const {
    return option.parse([&](std::string_view text) {
        // A drive's name is one character, so an equals sign further on belongs to the file.
        const bool names_drive = text.size() >= 2 && text[1] == '=';
        media::DiskSpec spec = media::parse_disk_spec(text.substr(names_drive ? 2 : 0));
        spec.usual_layout = definition_.file().text_of("raw_layout");
        return std::pair(&drive(text.substr(0, names_drive ? 1 : 0)), spec);
    });
}

DiskChange Machine::read_disk(const Option& option, Warnings& warnings) {
    auto [drive, spec] = parse_disk(option);
    DiskChange change{drive, same_name(spec.file.string(), "blank"), spec.protect, {}};
    if (!change.blank && !same_name(spec.file.string(), "none")) {
        change.file = spec.file = option.input_file(spec.file);
        change.image = media::load_disk(spec, warnings);
        inputs_.push_back({"disk", spec.file});
        if (const std::string misfit = drive->misfit(*change.image); !misfit.empty()) {
            warnings.push_back(fmt::format("{}: {}", spec.file.string(), misfit));
        }
    }
    return change;
}

void Machine::change_disk(const DiskChange& change) const {
    if (change.image) {
        change.drive->insert(*change.image, change.write_protected);
    } else if (change.blank) {
        change.drive->insert_blank(change.write_protected);
    } else {
        change.drive->eject();
    }
    if (kernel_) kernel_->nudge(*change.drive);
}

ExplainedViolation Machine::explain(const sim::Violation& violation) const {
    // Contention names each driver that fought.
    const std::vector<std::string> parts = split(violation.part, ',');
    const std::vector<std::string> pins = split(violation.pin, ',');
    ExplainedViolation explained{violation, false};
    for (std::size_t i = 0; i < parts.size(); ++i) {
        const netlist::PlacedPart& part = assembly_.placement(assembly_.part(trim(parts[i])));
        const sim::Pinout& pinout = part.type->pinout;
        const std::string_view name = trim(pins[i]);
        for (std::size_t pin = 0; pin < part.pins.size(); ++pin) {
            const sim::PinSpec& spec = pinout.pins()[pin];
            if (spec.name == name || pinout.ports()[spec.port].name == name)
                explained.inferred |= part.is_inferred_at(pin);
        }
    }
    return explained;
}

} // namespace wirewrap::testbench
