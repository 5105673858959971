// A machine that is built and loaded, and then powered on.
#pragma once

#include "chips/host/console.hpp"
#include "chips/interface/console_port.hpp"
#include "media/rom/rom_file.hpp"
#include "testbench/machine/cpu_view.hpp"
#include "testbench/machine/drives.hpp"
#include "testbench/machine/firmware.hpp"
#include "testbench/machine/late_memories.hpp"
#include "testbench/machine/stimulus.hpp"

#include <deque>

namespace wirewrap::testbench {

class Computer;

/// A violation, with what the netlists say about it.
struct ExplainedViolation : sim::Violation {
    bool inferred;           ///< the part, or the wiring of the pin, is a reconstruction
    bool assumed = false;    ///< the part's timing is borrowed from another family
    std::string during = {}; ///< the instruction that was running when it first happened
    std::vector<std::string> memories = {}; ///< whose data a CPU got too late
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

/// What an analysis needs of a run besides its result. It costs speed.
struct Measuring {
    Time slack_horizon{};      ///< checks that pass by less than this are noted too
    bool marks_delays = false; ///< see chips::Setup
};

class Machine {
public:
    /// Throws InputError.
    Machine(const Definition& definition, const MachineOptions& options, Warnings& warnings,
            Measuring measuring = {});
    /// From a schematic of the machine that the caller has changed.
    Machine(const Definition& definition, netlist::Schematic schematic,
            const MachineOptions& options, Warnings& warnings, Measuring measuring = {});
    /// Makes the options' faults, and then the kernel. Call it once. Throws InputError.
    void power_on(const MachineOptions& options);

    const Definition& definition() const { return definition_; }
    const netlist::Assembly& assembly() const { return assembly_; }
    sim::Kernel& kernel() const { return *kernel_; }
    /// The host, and then any coprocessors. There may be none.
    const std::deque<CpuView>& cpus() const { return cpus_; }
    /// Throws InputError if the machine has no CPU.
    const CpuView& host() const;
    /// What was found from the wiring. It is null for a machine's folder, or if there is no CPU.
    const Computer* computer() const { return computer_.get(); }
    const Stimulus& stimulus() const { return stimulus_; }
    const std::vector<FittedRom>& roms() const { return firmware_.roms; }
    /// The ROMs, netlist, disks and programs that have been read.
    std::vector<InputFile> inputs() const;
    Drives& drives() { return drives_; }
    const Drives& drives() const { return drives_; }
    /// That the rule check found.
    const std::vector<netlist::Finding>& wiring_errors() const { return wiring_errors_; }
    const std::vector<netlist::Finding>& wiring_warnings() const { return wiring_warnings_; }

    /// Each is null if the machine has none.
    chips::Display* display() const { return display_; }
    chips::Keyboard* keyboard() const { return keyboard_; }
    const chips::ConsolePort* console_port() const { return console_port_; }
    /// What the program reads to get a key.
    const chips::Polled* key_source() const;

    /// Takes a prefix such as "z80:" off the text, and returns its CPU; with none, `otherwise`.
    const CpuView& take_prefix(std::string_view& text, const CpuView& otherwise) const;
    /// "[PREFIX:]ADDR"
    Location locate(std::string_view text) const;
    std::string disassemble(Location at) const {
        return at.cpu->disassemble(at.address, *kernel_).text;
    }

    /// "FILE[@ADDR]", with a prefix on either. Learns the symbols beside the file.
    Program read_program(const Option& load, Warnings& warnings);

    ExplainedViolation explain(const sim::Violation& violation) const;

private:
    void add_cpu(const MachineFile::Cpu& spec);
    void add_console();
    void check_wiring(Warnings& warnings);
    void add_waivers();
    void share_out_symbols();

    const Definition& definition_;
    Time slack_horizon_;
    Stimulus stimulus_;
    netlist::Schematic schematic_;
    std::shared_ptr<Computer> computer_; ///< it has an assembly too, and only the newest can run
    netlist::Assembly assembly_;
    std::deque<CpuView> cpus_;
    Firmware firmware_;
    std::vector<InputFile> inputs_;
    Drives drives_;
    std::vector<netlist::Finding> wiring_errors_;
    std::vector<netlist::Finding> wiring_warnings_;
    LateMemories late_memories_;
    chips::Display* display_ = nullptr;
    chips::Keyboard* keyboard_ = nullptr;
    const chips::ConsolePort* console_port_ = nullptr;
    const chips::Polled* polled_port_ = nullptr; ///< it may be no UART, but a parallel port
    std::unique_ptr<sim::Kernel> kernel_;
};

/// The machine's netlists, with the `set` and `netlist` options applied.
netlist::Schematic load_schematic(const Definition& definition, const MachineOptions& options,
                                  netlist::Settings& settings);

} // namespace wirewrap::testbench
