#include "testbench/machine/machine.hpp"

#include "netlist/rule_check.hpp"
#include "sim/waivers.hpp"
#include "support/text.hpp"
#include "testbench/discovery/computer.hpp"
#include "testbench/machine/fuse_maps.hpp"

#include <algorithm>
#include <utility>

namespace wirewrap::testbench {
namespace {

netlist::Schematic schematic_of(const Definition& definition, const MachineOptions& options) {
    netlist::Settings settings;
    return load_schematic(definition, options, settings);
}

netlist::Schematic runnable(netlist::Schematic schematic) {
    schematic.require_sound_pins();
    return schematic;
}

/// The override file's ROMs and drives come first, so that the others win.
MachineOptions with_overrides(const Definition& definition, MachineOptions options) {
    if (const auto& overrides = definition.file().overrides) {
        const auto roms = overrides->options.all("rom");
        const auto drives = overrides->options.all("drive");
        options.roms.insert(options.roms.begin(), roms.begin(), roms.end());
        options.drives.insert(options.drives.begin(), drives.begin(), drives.end());
    }
    return options;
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

netlist::Schematic load_schematic(const Definition& definition, const MachineOptions& options,
                                  netlist::Settings& settings) {
    if (const auto& overrides = definition.file().overrides) {
        for (const Option& assignment : overrides->options.all("set")) settings.assign(assignment);
        for (const Option& assignment : overrides->settings) settings.assign(assignment);
    }
    for (const Option& assignment : options.settings) settings.assign(assignment);
    return definition.load_schematic(settings, options.board);
}

Machine::Machine(const Definition& definition, const MachineOptions& options, Warnings& warnings,
                 Measuring measuring)
    : Machine(definition, schematic_of(definition, options), options, warnings, measuring) {}

Machine::Machine(const Definition& definition, netlist::Schematic schematic,
                 const MachineOptions& options, Warnings& warnings, Measuring measuring)
    : definition_(definition.as_set({options.settings.begin(), options.settings.end()})),
      slack_horizon_(measuring.slack_horizon),
      schematic_(stimulus_.attach(runnable(std::move(schematic)),
                                  with_overrides(definition, options), warnings)),
      computer_(Computer::find(schematic_, definition.file().overrides.get(), options.seed)),
      assembly_(schematic_, options.corner, options.seed, measuring.marks_delays),
      drives_(definition.file(), definition.name(), assembly_) {
    for (const MachineFile::Cpu& cpu : definition_.file().cpus) add_cpu(cpu);
    if (computer_) {
        firmware_ = computer_->program(definition, with_overrides(definition, options).roms,
                                       assembly_, warnings);
        add_cpu(computer_->cpu());
        cpus_.front().memory.fall_back_on(computer_->memory());
        std::tie(display_, keyboard_, console_port_) =
            computer_->connect_console(assembly_, warnings);
    } else {
        firmware_ = fit_plds_and_roms(definition_, with_overrides(definition, options).roms,
                                      assembly_, warnings);
    }
    share_out_symbols();
    for (const auto& file : firmware_.files) inputs_.push_back({"rom", file});
    if (!options.board.empty())
        inputs_.push_back(
            {"netlist", schematic_.drawing.empty() ? options.board : schematic_.drawing});
    if (!options.stimulus.empty()) inputs_.push_back({"stimulus", options.stimulus});
    check_wiring(warnings);
    add_console();
    drives_.insert(options.disks, warnings);
    load_programs(*this, options.programs, warnings);
}

void Machine::power_on(const MachineOptions& options) {
    for (const Option& fault : options.faults) {
        fault.parse([&](std::string_view text) { assembly_.add_fault(text); });
    }
    add_waivers();
    // A CPU's late data is traced through its waivers, so it must have them even if they are empty.
    for (const CpuView& cpu : cpus_) {
        if (cpu.processor.runtime().checker.waivers == nullptr)
            assembly_.circuit().waive(cpu.processor, {});
        for (const auto& part : assembly_.circuit().parts())
            part->runtime().is_looked_into |= cpu.memory.uses(*part);
    }
    assembly_.circuit().look_for_ringing();
    assembly_.circuit().measure_slacks(slack_horizon_);
    kernel_ = sim::Kernel::create(options.kernel, assembly_.circuit());
    for (const CpuView& cpu : cpus_) late_memories_.watch(assembly_, cpu.processor);
    if (computer_) computer_->memory().follow(*kernel_);
    for (CpuView& cpu : cpus_) cpu.labels.follow(cpu.memory, *kernel_);
}

const CpuView& Machine::host() const {
    if (cpus_.empty() && definition_.file().overrides)
        throw InputError("this needs a CPU, and {} has {}", definition_.name(),
                         lack_of_cpu(schematic_));
    if (cpus_.empty())
        throw InputError("this needs a CPU, and {} names no 'processor'", definition_.name());
    return cpus_.front();
}

std::vector<InputFile> Machine::inputs() const {
    std::vector<InputFile> all = inputs_;
    for (const std::filesystem::path& file : drives_.files()) all.push_back({"disk", file});
    return all;
}

void Machine::add_console() {
    const auto& [display, keyboard, port] = definition_.file().console;
    if (display) display_ = &assembly_.part_as<chips::Display>(*display, "display");
    if (keyboard) keyboard_ = &assembly_.part_as<chips::Keyboard>(*keyboard, "keyboard");
    if (!port || schematic_.find_part(port->text) == nullptr) return;
    polled_port_ = &assembly_.part_as<chips::Polled>(*port, "serial port");
    console_port_ = dynamic_cast<const chips::ConsolePort*>(polled_port_);
}

const chips::Polled* Machine::key_source() const {
    if (console_port_ != nullptr) return console_port_;
    return polled_port_ != nullptr ? polled_port_ : dynamic_cast<const chips::Polled*>(keyboard_);
}

/// A wiring mistake can still be simulated, and its effect may be what the user wants to see.
void Machine::check_wiring(Warnings& warnings) {
    using enum netlist::Finding::Severity;
    for (const std::string& assumption : schematic_.notes()) {
        if (computer_) break; // They are among its notes.
        warnings.push_back(fmt::format("{}: {}", schematic_.drawing.string(), assumption));
    }
    // Nothing need be plugged into a computer's connectors.
    const auto extent = computer_ && !schematic_.drawing.empty() ? netlist::Extent::one_netlist
                                                                 : netlist::Extent::whole_machine;
    for (const netlist::Finding& finding : check_rules(assembly_, extent).findings) {
        if (finding.severity == waived) continue;
        warnings.push_back(fmt::format("{}: {}", finding.place, finding.message));
        if (finding.rule == "unknown-part")
            warnings.back() += left_floating(assembly_, finding.part);
        (finding.severity == error ? wiring_errors_ : wiring_warnings_).push_back(finding);
    }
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

void Machine::add_cpu(const MachineFile::Cpu& spec) {
    cpus_.push_back({spec, spec.name, spec.prefix,
                     assembly_.part_as<cpu::Processor>(spec.part, "CPU"),
                     MemoryMap(spec.memory, assembly_)});
}

/// A ROM's symbols are the host's, unless a coprocessor has that ROM in its memory.
void Machine::share_out_symbols() {
    if (cpus_.empty()) return;
    for (const FittedRom& rom : firmware_.roms) {
        CpuView* owner = &cpus_.front();
        for (CpuView& cpu : cpus_) {
            for (const Entry& region : cpu.spec.memory) {
                if (same_name(region.text_of("part"), rom.socket)) owner = &cpu;
            }
        }
        owner->symbols.merge(rom.symbols);
        owner->labels.add_rom(rom.symbols, rom.bytes);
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
        Program program{cpu, media::load_program(file, base, &warnings)};
        inputs_.push_back({"load", file});
        for (const media::Segment& segment : program.segments) {
            at_place(file.string(),
                     [&] { cpu->memory.require_ram(segment.address, segment.bytes.size()); });
        }

        // The ROM's symbols keep their meaning.
        CpuView& owner = *std::ranges::find(cpus_, cpu->name, &CpuView::name);
        media::Symbols& known = owner.symbols;
        const media::Symbols own = symbols_beside(file, warnings);
        for (const std::string& name : own.names()) {
            if (!known.find(name)) known.add(name, own.find(name).value_or(0));
        }
        owner.labels.add_program(own, program.segments);
        return program;
    });
}

ExplainedViolation Machine::explain(const sim::Violation& violation) const {
    // Contention names each driver that fought.
    const std::vector<std::string> parts = split(violation.part, ',');
    const std::vector<std::string> pins = split(violation.pin, ',');
    ExplainedViolation explained{violation, false};
    explained.memories = late_memories_.behind(violation);
    for (std::size_t i = 0; i < parts.size(); ++i) {
        const netlist::PlacedPart& part = assembly_.placement(assembly_.part(trim(parts[i])));
        const sim::Pinout& pinout = part.type->pinout;
        const std::string_view name = trim(pins[i]);
        explained.assumed |= part.type->figures.has_borrowed();
        for (std::size_t pin = 0; pin < part.pins.size(); ++pin) {
            const sim::PinSpec& spec = pinout.pins()[pin];
            if (spec.name == name || pinout.ports()[spec.port].name == name)
                explained.inferred |= part.is_inferred_at(pin);
        }
    }
    return explained;
}

} // namespace wirewrap::testbench
