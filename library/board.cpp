// A whole machine as a SystemC module.
#include "library/inside.hpp"

#include "support/text.hpp"

namespace wirewrap {

class Board::Whole final : public Inside {
public:
    Whole(const std::string& machine, const RunOptions& given,
          const std::filesystem::path& boards_folder)
        : definition_(testbench::Definition::find(std::filesystem::exists(boards_folder / machine)
                                                      ? (boards_folder / machine).string()
                                                      : machine)),
          options_(read_options(given, {"rom", "disk", "load", "set", "corner", "seed", "kernel",
                                        "fault", "netlist"})) {
        options_.look_in({"", definition_.folder(), testbench::rom_folder()});
        netlist::Settings settings;
        schematic() = load_schematic(definition_, options_, settings);
    }

    void remove(const std::string& designator) { removed_.insert(part(designator).designator); }

    std::string console;

private:
    netlist::PlacedPart& part(const std::string& designator) {
        const netlist::PlacedPart* found = schematic().find_part(designator);
        if (found == nullptr)
            throw InputError("{} has no part '{}'", definition_.name(), designator);
        return schematic().parts[found - schematic().parts.data()];
    }

    std::vector<sim::NetId> nets_named(const std::string& name) override {
        if (const auto net = schematic().find_net(name)) return {*net};
        for (const netlist::Bus& bus : schematic().buses()) {
            if (same_name(bus.name, name)) return bus.nets;
        }
        const std::size_t dot = name.find('.');
        if (dot == std::string::npos || schematic().find_part(name.substr(0, dot)) == nullptr) {
            throw InputError("there is no net, bus or pin '{}'{}", name,
                             suggestion(name, schematic().net_names));
        }
        return nets_on(part(name.substr(0, dot)), name.substr(dot + 1));
    }

    Built build() override {
        std::erase_if(schematic().parts, [&](const netlist::PlacedPart& each) {
            return removed_.contains(each.designator);
        });
        Warnings warnings;
        machine_ =
            std::make_unique<testbench::Machine>(definition_, schematic(), options_, warnings);
        machine_->power_on(options_);
        for (const std::string& warning : warnings) SC_REPORT_WARNING("wirewrap", warning.c_str());
        if (chips::Display* display = machine_->display()) {
            display->on_character = [this](char character) { console += character; };
        }
        return {machine_->assembly(), machine_->kernel()};
    }

    testbench::ExplainedViolation explain(const sim::Violation& violation) const override {
        return machine_->explain(violation);
    }

    testbench::Definition definition_;
    testbench::Options options_;
    std::set<std::string> removed_;
    std::unique_ptr<testbench::Machine> machine_;
};

Board::Board(const sc_core::sc_module_name& name, const std::string& machine,
             const RunOptions& options, const char* boards_folder)
    : Module(name, std::make_unique<Whole>(machine, options, boards_folder)) {}

void Board::remove(const std::string& designator) {
    static_cast<Whole&>(inside()).remove(designator);
}

const std::string& Board::console() const {
    return static_cast<Whole&>(inside()).console;
}

} // namespace wirewrap
