#include "analysis/sweep/experiment.hpp"

#include "chips/programmable/pld.hpp"
#include "support/read_log.hpp"
#include "support/text.hpp"

#include <algorithm>

namespace wirewrap::analysis {
namespace {

namespace fs = std::filesystem;

} // namespace

Experiment::Experiment(const Definition& machine, const std::string& scenario_given,
                       const Options& options_given)
    : definition(machine), scenario_name(scenario_given), options(options_given) {
    if (!scenario_name.empty()) {
        scenario = Scenario::load(definition.scenario_file(scenario_name), definition);
    }
    for (const OptionSpec& spec : option_specs) {
        if (!spec.is_output) continue;
        options.remove(std::string(spec.name));
        if (scenario) scenario->options.remove(std::string(spec.name));
    }
}

Experiment Experiment::with(const std::string& option, const std::string& text) const {
    Experiment changed = *this;
    changed.options.add(option, {{text, "--" + option}});
    return changed;
}

std::unique_ptr<Run> Experiment::prepare(Measuring measuring) const {
    return power_on(set_up(measuring));
}

std::unique_ptr<RunSetup> Experiment::set_up(Measuring measuring) const {
    return std::make_unique<RunSetup>(definition, scenario, options, measuring);
}

std::unique_ptr<Run> Experiment::power_on(std::unique_ptr<RunSetup> setup) {
    auto run = std::make_unique<Run>(std::move(setup));
    if (run->is_open_ended())
        throw InputError("nothing ends the run: give a scenario, --until or --for");
    return run;
}

std::string Experiment::command() const {
    std::string line = "wirewrap run " + shell_word(definition.argument());
    if (!scenario_name.empty()) line += " " + shell_word(scenario_name);
    for (const OptionSpec& spec : option_specs) {
        for (const Option& option : options.all(std::string(spec.name))) {
            line += fmt::format(" --{} {}", spec.name, shell_word(option.text));
        }
    }
    return line;
}

void Experiment::fingerprint_circuit(Fingerprint& print) const {
    Experiment bare = *this;
    bare.options.remove("rom");
    for (const OptionSpec& spec : option_specs) {
        for (const Option& option : bare.options.all(std::string(spec.name)))
            print.add(fmt::format("{}={}", spec.name, option.text));
    }
    const ReadLog log;
    ReadLog::note(definition.folder() / "machine.toml");
    if (!scenario_name.empty()) ReadLog::note(definition.scenario_file(scenario_name));
    netlist::Settings settings;
    load_schematic(definition, bare.options, settings);
    for (const fs::path& file : log.files()) print.add_file(file);
}

void Experiment::fingerprint(Fingerprint& print) const {
    for (const OptionSpec& spec : option_specs) {
        if (spec.name == "rom") continue;
        for (const Option& option : options.all(std::string(spec.name)))
            print.add(fmt::format("{}={}", spec.name, option.text));
    }

    const ReadLog log;
    ReadLog::note(definition.folder() / "machine.toml");
    if (!scenario_name.empty()) ReadLog::note(definition.scenario_file(scenario_name));
    const auto run = prepare();
    std::vector<fs::path> files = log.files();
    // Hash a ROM by the chip's contents, so that its file's format and folder do not matter.
    for (const InputFile& input : run->machine().inputs()) {
        if (input.option == "rom") std::erase(files, true_path(input.path));
    }
    for (const InputFile& input : run->machine().inputs()) {
        if (input.option != "rom" && fs::is_regular_file(input.path)) files.push_back(input.path);
    }
    for (const fs::path& file : files) print.add_file(file);
    for (const CpuView& cpu : run->machine().cpus()) {
        for (const std::string& name : cpu.symbols.names())
            print.add(fmt::format("{}={}", name, cpu.symbols.find(name).value_or(0)));
    }
    for (const auto& part : run->machine().assembly().circuit().parts()) {
        if (auto* memory = dynamic_cast<chips::Memory*>(part.get())) {
            print.add(std::string(memory->contents().begin(), memory->contents().end()));
        } else if (const auto* pld = dynamic_cast<chips::Pld*>(part.get())) {
            print.add(std::string(pld->fuses().begin(), pld->fuses().end()));
        }
    }
}

} // namespace wirewrap::analysis
