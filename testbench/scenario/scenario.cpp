#include "testbench/scenario/scenario.hpp"

#include "chips/host/reset_circuit.hpp"
#include "support/text.hpp"
#include "support/units.hpp"
#include "support/unnamed_files.hpp"
#include "testbench/machine/option_tables.hpp"
#include "testbench/scenario/byte_list.hpp"

namespace wirewrap::testbench {
namespace {

Entry load_toml(const std::filesystem::path& file) {
    try {
        return Entry::load(file);
    } catch (const InputError& error) {
        if (same_name(file.extension().string(), ".toml")) throw;
        throw InputError("{}. It was taken for a scenario; a disk goes after --disk", error.what());
    }
}

/// A stored scenario may have a setting that its machine has since renamed.
void migrate_settings(std::vector<Option>& settings, const Definition& definition) {
    const std::filesystem::path file = definition.folder() / "renamed.toml";
    if (settings.empty() || is_absent(file)) return;
    const Entry renamed = Entry::load(file);
    for (Option& setting : settings)
        setting.text = renamed.get("set").text_of(setting.text, setting.text);
}

/// The other's options and steps come first.
void extend(Scenario& scenario, Scenario other) {
    other.options.add_all(scenario.options);
    scenario.options = std::move(other.options);
    scenario.steps.insert(scenario.steps.begin(), other.steps.begin(), other.steps.end());
    scenario.folders.insert(scenario.folders.end(), other.folders.begin(), other.folders.end());
}

std::vector<sim::Part*> reset_circuits(const Entry& reset, const Machine& machine) {
    if (reset.text() != "true") reset.fail("write reset = true");
    std::vector<sim::Part*> parts;
    for (const auto& part : machine.assembly().circuit().parts()) {
        if (dynamic_cast<chips::ResetCircuit*>(part.get()) != nullptr) parts.push_back(part.get());
    }
    if (parts.empty()) reset.fail("no reset circuit was found; drive the reset net instead");
    return parts;
}

} // namespace

std::vector<std::string> Scenario::keys(std::vector<std::string> more) {
    more.insert(more.end(), {"description", "step"});
    for (const OptionSpec& spec : option_specs) more.emplace_back(spec.name);
    return more;
}

std::vector<Option> Scenario::drives_of(const Entry& step) const {
    return options_in(step, "drive", folders);
}

Scenario Scenario::load(const std::filesystem::path& file, const Definition& definition,
                        int depth) {
    constexpr int deepest = 16;
    const Entry root = load_toml(file);
    root.allow_only(keys({"format", "extends", "folder"}));
    if (root.table().empty()) root.fail("this scenario is empty");
    const std::filesystem::path folder = file.parent_path() / root.text_of("folder");
    Scenario scenario = read(root, folder, definition);
    scenario.name = file.stem();
    if (const Entry* other = root.find("extends")) {
        if (depth == deepest) other->fail("these scenarios extend one another in a circle");
        const bool is_file = std::filesystem::path(other->text()).has_extension();
        const std::filesystem::path path = other->parse([&](const std::string& name) {
            return is_file ? folder / name : definition.scenario_file(name);
        });
        extend(scenario, load(path, definition, depth + 1));
    }
    return scenario;
}

Scenario Scenario::read(const Entry& root, const std::filesystem::path& folder,
                        const Definition& definition) {
    for (const Entry& start : root.items_of("start")) start.as_hex();
    Scenario scenario{root.key(),
                      root.text_of("description"),
                      {},
                      root.items_of("step"),
                      {folder, definition.folder(), rom_folder()}};
    for (const OptionSpec& spec : option_specs) {
        std::vector<Option> options = options_in(root, spec.name, scenario.folders);
        if (spec.name == "set") migrate_settings(options, definition);
        if (options.size() > 1 && !spec.repeatable)
            root.get(spec.name).fail("{} takes one value", spec.name);
        for (const Option& option : options) scenario.options.add(std::string(spec.name), option);
    }
    return scenario;
}

Step::Step(const Entry& entry, const Scenario& scenario, Machine& machine, Warnings& warnings)
    : machine_(machine), place_(entry.place()) {
    entry.allow_only({"at", "disk", "load", "poke", "type", "drive", "reset", "call", "registers",
                      "until", "wait", "within", "expect"});
    if (const Entry* reset = entry.find("reset")) resets_ = reset_circuits(*reset, machine);
    const auto locate = [&](std::string_view text) { return machine.locate(text); };

    for (const Option& disk : options_in(entry, "disk", scenario.folders)) {
        disks_.push_back(machine.drives().read(disk, warnings));
    }
    for (const Option& load : options_in(entry, "load", scenario.folders)) {
        programs_.push_back(machine.read_program(load, warnings));
    }
    for (const Entry& poke : entry.table_of("poke")) {
        poke.as_hex().parse([&](std::string_view text) {
            const auto [cpu, address] = locate(poke.key());
            const Bytes bytes = parse_byte_list(text);
            cpu->memory.require_ram(address, bytes.size());
            programs_.push_back({cpu, {{address, bytes}}});
        });
    }
    if (const Entry* keys = entry.find("type")) keys_ = keys->parse(unescape);

    for (const Option& drive : scenario.drives_of(entry)) {
        for (const auto& change : machine.stimulus().read(drive, machine.assembly()))
            drives_.push_back(change);
    }

    int actions = 0;
    if (const Entry* call = entry.find("call")) {
        call_ = call->as_hex().parse(locate);
        goal_ = call->text() + " to return";
        ++actions;
    }
    if (const Entry* until = entry.find("until")) {
        until_ = until->parse([&](std::string_view text) { return Event::parse(text, machine); });
        if (until_->kind == Event::Kind::end) until->fail("a step cannot wait for the run's end");
        goal_ = fmt::format("'{}'", as_typed(until->text()));
        ++actions;
    }
    if (const Entry* wait = entry.find("wait")) {
        wait_ = wait->parse(parse_duration);
        goal_ = wait->text() + " to pass";
        ++actions;
    }
    if (actions > 1) entry.fail("a step takes only one of call, until and wait");
    if (const Entry* at = entry.find("at")) {
        at_ = at->parse(parse_duration);
        if (actions != 0 || entry.find("expect") != nullptr)
            at->fail("a step with a time of its own cannot call, wait or expect");
    }

    if (const Entry* registers = entry.find("registers")) {
        if (!call_)
            registers->fail("registers go with a call; to check them, use expect.registers");
        for (const Entry& value : registers->table()) {
            const cpu::Register given = read_register(value.key(), value, *call_->cpu);
            registers_[given.name] = given.value;
        }
    }
    if (const Entry* within = entry.find("within")) {
        if (!call_ && !until_) within->fail("within goes with a call or an until");
        within_ = within->parse(parse_duration);
    }
    if (const Entry* expect = entry.find("expect"))
        expectations_ = read_expectations(*expect, machine);
}

Session::Outcome Step::act(Session& session) const {
    using Outcome = Session::Outcome;
    if (call_) return session.call(*call_, registers_, session.now() + within_);
    if (until_) return session.run(until_, session.now() + within_);
    if (wait_ == 0ns) return Outcome::reached;
    const Time end = session.now() + wait_;
    const Outcome outcome = session.run({}, end);
    return session.now() == end ? Outcome::reached : outcome;
}

void Step::poke() const {
    for (const Program& program : programs_) program.poke();
}

void Step::prepare(Session& session) const {
    for (const DiskChange& change : disks_) {
        change.apply();
        machine_.kernel().nudge(*change.drive);
    }
    poke();
    session.type(keys_);
    for (const auto& [source, signal] : drives_) {
        source->change(signal);
        machine_.kernel().nudge(*source);
    }
    for (sim::Part* part : resets_) {
        dynamic_cast<chips::ResetCircuit&>(*part).press();
        machine_.kernel().nudge(*part);
    }
}

Step::Result Step::run(Session& session) {
    prepare(session);
    for (const auto& expectation : expectations_) expectation->begin(session);

    Result result{act(session), ""};
    for (const auto& expectation : expectations_) {
        const std::string failure = expectation->check(session);
        if (result.outcome == Session::Outcome::reached && result.failure.empty())
            result.failure = failure;
    }
    return result;
}

} // namespace wirewrap::testbench
