#include "testbench/discovery/computer.hpp"

#include "chips/programmable/pld.hpp"
#include "netlist/kicad/kicad_names.hpp"
#include "support/read_log.hpp"
#include "support/text.hpp"
#include "testbench/machine/fuse_maps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace wirewrap::testbench {
namespace {

using netlist::Assembly;
using netlist::PlacedPart;
using netlist::Schematic;

bool is_standard_rate(double baud) {
    // Two ends that differ by more than this begin to lose characters.
    constexpr double tolerance = 0.03;
    constexpr std::array rates{50,    75,    110,   134,    150,    300,    600,   1200,
                               1800,  2400,  3600,  4800,   7200,   9600,   14400, 19200,
                               28800, 38400, 57600, 115200, 230400, 460800, 921600};
    return std::ranges::any_of(rates,
                               [&](int rate) { return std::abs(baud / rate - 1) < tolerance; });
}

/// The part that took its frequency from the symbol with this designator, if it still has it.
const PlacedPart* timed_by(const std::string& designator, const Schematic& schematic) {
    const netlist::Box* box = schematic.find_box(designator);
    for (const PlacedPart& part : schematic.parts) {
        if (!part.frequency()) continue;
        const std::string& place = part.parameters.at("frequency").place;
        if (box != nullptr ? place == box->place
                           : part.designator == designator && place == part.place)
            return &part;
    }
    return nullptr;
}

/// Each stands for something that is plugged in, and that any output can overcome.
void add_pulls(Schematic& schematic, const Assembly& assembly, const Overrides& overrides) {
    int count = 0;
    for (const Option& pull : overrides.options.all("pull")) {
        pull.parse([&](std::string_view text) {
            const std::size_t equals = text.rfind('=');
            const std::string level = equals == text.npos ? "" : lower(text.substr(equals + 1));
            if (level != "low" && level != "high")
                throw InputError("'{}' is not NET=low or NET=high", escape(text));
            const sim::NetId net = assembly.net(text.substr(0, equals));
            if (net >= schematic.net_names.size() || assembly.circuit().net(net).rail)
                throw InputError("{} is open or on a supply", escape(text.substr(0, equals)));
            schematic.passives.push_back(
                {{fmt::format("PULL_{}", ++count), "From the overrides", netlist::Origin::manual,
                  pull.place, schematic.scopes.size() - 1},
                 false,
                 "10k",
                 10e3,
                 level == "high" ? netlist::supply_net : netlist::ground_net,
                 {net}});
        });
    }
}

/// Even Zilog's own peripherals cannot meet the Z80's set-up time at 10 MHz.
void waive_interrupts(Schematic& schematic, const cpu::Processor& cpu) {
    PlacedPart& part =
        *std::ranges::find(schematic.parts, cpu.designator(), &PlacedPart::designator);
    for (const char* pin : {"INT_n", "IRQ_n", "NMI_n"}) {
        if (!cpu.pinout().find_pin(pin)) continue;
        for (const char* check : {"setup", "hold"})
            part.waivers.push_back(
                {check, {pin}, "An interrupt that misses an edge waits for the next"});
    }
}

} // namespace

void complete_computer(Schematic& schematic, const Overrides& overrides,
                       netlist::Settings& settings) {
    ReadLog::note(overrides.file);
    if (!schematic.pin_errors.empty()) return;
    const Schematic board = schematic;
    const Assembly assembly(board, chips::Corner::typ, 1);
    schematic.scopes.emplace_back("bench");
    add_pulls(schematic, assembly, overrides);
    cpu::Processor* cpu = find_processor(assembly, overrides);
    if (cpu == nullptr) return;
    waive_interrupts(schematic, *cpu);
    add_missing_reset(schematic, *cpu, assembly, settings);
    add_serial_console(schematic, assembly, overrides, settings);
}

std::string lack_of_cpu(const Schematic& schematic) {
    constexpr std::size_t fewest_pins = 28;
    std::vector<std::string> large;
    for (const netlist::Box& box : schematic.boxes) {
        if (box.kind == netlist::Box::Kind::unknown && box.pins.size() >= fewest_pins)
            large.push_back(fmt::format("{} ({})", box.designator, netlist::printable(box.value)));
    }
    if (large.empty()) return "no CPU";
    return fmt::format("no CPU that is simulated (the catalogue lacks {})", fmt::join(large, ", "));
}

std::shared_ptr<Computer> Computer::find(const Schematic& schematic, const Overrides* overrides,
                                         std::uint64_t seed) {
    if (overrides == nullptr) return nullptr;
    auto computer = std::make_shared<Computer>(schematic, *overrides, seed);
    return computer->processor_ != nullptr ? computer : nullptr;
}

Computer::Computer(const Schematic& schematic, const Overrides& overrides, std::uint64_t seed)
    : overrides_(overrides), copy_(schematic, chips::Corner::typ, seed),
      processor_(find_processor(copy_, overrides)), spec_(overrides.cpu) {
    if (processor_ == nullptr) return;
    spec_.part = {processor_->designator(), copy_.placement(*processor_).place};
}

/// A 6502 or 6800 begins by reading a vector at the top.
std::uint16_t Computer::first_read() const {
    return processor_->pinout().find_pin("RW") ? 0xFFFF : 0;
}

Firmware Computer::program(const Definition& definition, std::vector<Option> roms,
                           Assembly& assembly, Warnings& warnings) {
    const std::vector<ShortImage> images = assign_roms(roms, assembly, overrides_);
    Firmware firmware = fit_plds_and_roms(definition, roms, assembly, warnings);
    memory_ = std::make_unique<DecodedMemory>(copy_, assembly, *processor_);

    notes_.push_back(describe_cpu(*processor_, copy_));
    obstacle_ = missing_clock(*processor_, copy_, overrides_);
    describe_memory(warnings);
    for (const ShortImage& image : images)
        notes_.push_back(image.place(*memory_, first_read(), firmware, warnings));
    take_assumptions(warnings);
    if (std::string warning = jumper_warning(); !warning.empty())
        warnings.push_back(std::move(warning));
    warn_of_blanks(assembly, firmware, warnings);
    for (std::string& warning : floating_controls(*processor_, copy_, overrides_))
        warnings.push_back(std::move(warning));
    return firmware;
}

/// The importer made its guesses before the settings were known, so some no longer stand.
void Computer::take_assumptions(Warnings& warnings) {
    const Schematic& schematic = copy_.schematic();
    notes_.insert(notes_.end(), schematic.assumptions.begin(), schematic.assumptions.end());
    for (const netlist::Guess& guess : schematic.guesses) {
        if (guess.kind != netlist::Guess::Kind::frequency) continue;
        const PlacedPart* part = timed_by(guess.designator, schematic);
        if (part == nullptr) continue;
        warnings.push_back(fmt::format("{}; with the true figure, {}", guess.text,
                                       overrides_.advice("set " + part->designator + ".frequency",
                                                         part->parameters.at("frequency").text)));
        caveats_.push_back(fmt::format("the frequency of {} is a guess", guess.designator));
    }
}

std::string Computer::jumper_warning() const {
    std::vector<std::string> positions;
    std::string advice;
    for (const netlist::Jumper& jumper : copy_.schematic().jumpers) {
        if (!jumper.is_guessed) continue;
        positions.push_back(jumper.designator + "=" + jumper.position);
        if (advice.empty()) advice = overrides_.advice("set " + jumper.designator, jumper.position);
    }
    if (positions.empty()) return "";
    return fmt::format("jumpers are guessed to be {}; to settle or move one, {}",
                       fmt::join(positions, " "), advice);
}

void Computer::warn_of_blanks(const Assembly& assembly, const Firmware& firmware,
                              Warnings& warnings) {
    for (const chips::Memory* rom : programmable_roms(assembly)) {
        const std::string& name = rom->designator();
        if (std::ranges::count(firmware.roms, name, &FittedRom::socket) != 0) continue;
        warnings.push_back(fmt::format("{0} ({1}) is blank; give --rom {0}=FILE, or {2}", name,
                                       rom->type().name, overrides_.advice("rom " + name, "FILE")));
        caveats_.push_back(name + " is blank");
    }
    for (const auto& part : assembly.circuit().parts()) {
        const auto* pld = dynamic_cast<chips::Pld*>(part.get());
        if (pld == nullptr || !pld->is_blank()) continue;
        warnings.push_back(fmt::format("to program {}, {}", pld->designator(),
                                       overrides_.advice("rom " + pld->designator(), "FILE.jed")));
    }
}

void Computer::describe_memory(Warnings& warnings) {
    const std::vector<DecodedMemory::Span> spans = memory_->spans();
    choose_stack(spans);
    constexpr std::size_t most_shown = 12;
    std::vector<std::string> texts;
    for (const auto& [range, parts] : spans) {
        std::string text = fmt::format("{:04X}-{:04X} {}", range.first, range.last,
                                       parts.front()->is_rom() ? "ROM" : "RAM");
        for (const chips::Memory* part : parts) text += " " + part->designator();
        if (texts.size() <= most_shown) texts.push_back(texts.size() < most_shown ? text : "...");
    }
    if (!spans.empty())
        notes_.push_back(fmt::format("memory at power-on is {}", fmt::join(texts, ", ")));
    const auto boots = [&](const DecodedMemory::Span& span) {
        return span.range.contains(first_read()) && span.parts.front()->is_rom();
    };
    if (std::ranges::none_of(spans, boots) && spec_.memory.empty()) {
        warnings.push_back(fmt::format("no ROM was found at {:04X}, where {} begins", first_read(),
                                       processor_->designator()));
    }
}

/// For --start and calls: the top of the last RAM, or of the 6502's page 1.
void Computer::choose_stack(const std::vector<DecodedMemory::Span>& spans) {
    std::optional<unsigned> top;
    for (const auto& [range, parts] : spans) {
        if (!parts.front()->is_rom()) top = (range.last + 1U) & 0xFFFF;
    }
    if (processor_->pinout().find_pin("SO_n")) top = 0x200;
    if (top && !spec_.stack) spec_.stack = {fmt::format("{:04X}", *top), spec_.place};
}

Computer::Console Computer::connect_console(const Assembly& assembly, Warnings& warnings) {
    Console console{};
    auto& [display, keyboard, port] = console;
    channels_ = serial_channels(assembly);
    for (const auto& part : assembly.circuit().parts()) {
        if (display == nullptr) display = dynamic_cast<chips::Display*>(part.get());
        if (keyboard == nullptr) keyboard = dynamic_cast<chips::Keyboard*>(part.get());
        auto* terminal = dynamic_cast<SerialTerminal*>(part.get());
        if (terminal == nullptr || terminal_ != nullptr) continue;
        terminal_ = terminal;
        const auto followed = std::ranges::find(channels_, terminal->follows(), &Channel::name);
        if (followed == channels_.end()) continue;
        console_ = &*followed;
        port = followed->port;
        terminal->follow(*followed->port);
        const Channel copy = serial_channels(copy_)[followed - channels_.begin()];
        if (std::string lack = missing_baud_clock(copy, copy_, overrides_); !lack.empty())
            warnings.push_back(std::move(lack));
    }
    if (port == nullptr && channels_.size() == 1) port = channels_.front().port;
    return console;
}

std::vector<std::string> Computer::notes() const {
    std::vector<std::string> notes = notes_;
    if (const auto format = terminal_ != nullptr ? terminal_->last_heard() : std::nullopt)
        notes.push_back("the terminal ran at " + describe(*format));
    return notes;
}

std::vector<std::string> Computer::caveats() const {
    std::vector<std::string> caveats = caveats_;
    if (console_ == nullptr) return caveats;
    const std::optional<chips::LineFormat> heard = terminal_->last_heard();
    const std::optional<chips::LineFormat> sent = console_->port->line_format();
    if (heard && !is_standard_rate(1 / to_seconds(heard->bit_time)))
        caveats.push_back(describe(*heard) + " is no standard rate");
    if (const unsigned count = terminal_->bad_frames()) {
        caveats.push_back(
            fmt::format("the terminal had {}", counted(count, "framing or parity error")));
        if (sent)
            caveats.back() += fmt::format(", and {} is at {}", console_->name, describe(*sent));
    }
    for (const Channel& other : channels_) {
        if (heard || &other == console_ || !other.port->line_format()) continue;
        caveats.push_back(fmt::format("the terminal heard nothing, and {} is set up; to listen "
                                      "there, {}",
                                      other.name, overrides_.advice("console", other.name)));
    }
    return caveats;
}

} // namespace wirewrap::testbench
