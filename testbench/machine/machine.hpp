// A machine that is built, loaded and powered on.
#pragma once

#include "chips/host/console.hpp"
#include "chips/interface/console_port.hpp"
#include "media/disk_file.hpp"
#include "media/rom_file.hpp"
#include "testbench/devices/floppy_drive.hpp"
#include "testbench/machine/cpu_view.hpp"
#include "testbench/machine/firmware.hpp"

namespace wirewrap::testbench {

/// A violation, with what the netlists say about it.
struct ExplainedViolation : sim::Violation {
    bool inferred;           ///< the part, or the wiring of the pin, is a reconstruction
    std::string during = {}; ///< the instruction that was running when it first happened
};

/// A disk that has been read from its file and is ready to go into a drive.
struct DiskChange {
    FloppyDrive* drive;
    bool blank;
    bool write_protected;
    std::optional<media::Disk> image; ///< with neither this nor `blank`, the drive is emptied
    std::filesystem::path file = {};  ///< of the image
};

/// Bytes for one CPU's memory.
struct Program {
    const CpuView* cpu;
    std::vector<media::Segment> segments;

    void poke() const;
};

/// A file that was read, and the option that named it.
struct InputFile {
    std::string option;
    std::filesystem::path path;
};

class Machine {
public:
    /// Takes the options that shape the hardware and its contents. Throws InputError.
    /// Checks that pass by less than `slack_horizon` are noted too.
    Machine(const Definition& definition, const Options& options, Warnings& warnings,
            Time slack_horizon = {});
    /// From a schematic of the machine that the caller has changed.
    Machine(const Definition& definition, netlist::Schematic schematic, const Options& options,
            Warnings& warnings, Time slack_horizon = {});

    const Definition& definition() const { return definition_; }
    const netlist::Assembly& assembly() const { return assembly_; }
    sim::Kernel& kernel() const { return *kernel_; }
    /// The host, and then any coprocessors.
    const std::deque<CpuView>& cpus() const { return cpus_; }
    const CpuView& host() const { return cpus_.front(); }
    const std::vector<FittedRom>& roms() const { return firmware_.roms; }
    /// The ROMs, netlist, disks and programs that have been read.
    const std::vector<InputFile>& inputs() const { return inputs_; }

    /// The file of the disk that this drive began with; empty if it was blank, or there was none.
    std::filesystem::path first_disk(const FloppyDrive& drive) const;
    /// That the rule check found.
    const std::vector<netlist::Finding>& wiring_errors() const { return wiring_errors_; }

    /// Each is null if the machine has none.
    chips::Display* display() const { return display_; }
    chips::Keyboard* keyboard() const { return keyboard_; }
    const chips::ConsolePort* console_port() const { return console_port_; }

    /// Takes a prefix such as "z80:" off the text, and returns its CPU; with none, `otherwise`.
    const CpuView& take_prefix(std::string_view& text, const CpuView& otherwise) const;
    /// "[PREFIX:]ADDR"
    Location locate(std::string_view text) const;
    std::string disassemble(Location at) const { return at.cpu->disassemble(at.address, *kernel_); }

    /// "FILE[@ADDR]", with a prefix on either. Learns the symbols beside the file.
    Program read_program(const Option& load, Warnings& warnings);
    /// By the manual's name for it; the first drive if the name is empty.
    FloppyDrive& drive(std::string_view name) const;
    /// "[DRIVE=]FILE[,protect][,format=NAME]"
    std::pair<FloppyDrive*, media::DiskSpec> parse_disk(const Option& option) const;
    DiskChange read_disk(const Option& option, Warnings& warnings);
    void change_disk(const DiskChange& change) const;

    ExplainedViolation explain(const sim::Violation& violation) const;

private:
    template <typename Kind>
    Kind* part_named_in(const netlist::Entry* entry, std::string_view kind) const;
    void check_wiring(Warnings& warnings);
    void insert_disks(std::span<const Option> disks, Warnings& warnings);
    void add_waivers();
    void add_islands();
    void warn_of_missing_pieces(Warnings& warnings) const;
    std::optional<sim::Piece> find_piece(std::string_view name) const;
    void add_cpu(const std::string& name, const std::string& prefix, const netlist::Entry& entry,
                 const netlist::Entry& part);
    void share_out_symbols();

    const Definition& definition_;
    netlist::Schematic schematic_;
    netlist::Assembly assembly_;
    std::deque<CpuView> cpus_;
    Firmware firmware_;
    std::vector<InputFile> inputs_;
    std::map<const FloppyDrive*, std::filesystem::path> first_disks_;
    std::vector<netlist::Finding> wiring_errors_;
    chips::Display* display_ = nullptr;
    chips::Keyboard* keyboard_ = nullptr;
    chips::ConsolePort* console_port_ = nullptr;
    std::unique_ptr<sim::Kernel> kernel_;
};

chips::Corner corner_of(const Options& options);
std::uint64_t seed_of(const Options& options);
sim::KernelKind kernel_of(const Options& options);

/// The machine's netlists, with the `set` and `netlist` options applied.
netlist::Schematic load_schematic(const Definition& definition, const Options& options,
                                  netlist::Settings& settings);

} // namespace wirewrap::testbench
