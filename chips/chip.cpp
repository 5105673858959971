#include "chips/chip.hpp"

namespace wirewrap::chips {

Chip::Chip(const Setup& setup)
    : Part(setup.designator, setup.type.pinout, setup.type.loading.input_kind), setup_(setup),
      random_(setup.seed, setup.designator), draw_(random_.uniform()) {}

Setup Chip::gang_setup(std::size_t members) const {
    std::vector<sim::PortSpec> ports = pinout().ports();
    for (std::size_t index = 0; index < ports.size(); ++index) {
        if ((pinout().port(index).mask & lanes()) == 0) continue;
        ports[index] = {ports[index].name, ports[index].role, sim::unnumbered(members)};
    }
    const auto wide = std::make_shared<PartType>(type());
    wide->pinout = {ports, {}};
    return {*wide, designator(),        setup_.corner, setup_.seed, setup_.parameters,
            {},    setup_.delay_factor, wide};
}

Delay Chip::delay(std::string_view path) const {
    for (const Figures* figures : timing_table) {
        for (const DelayRow& row : figures->delays) {
            if (row.type != type().name || row.path != path) continue;
            const Delay delay{
                scaled(at_corner(row.rise, setup_.corner, draw_), setup_.delay_factor),
                scaled(at_corner(row.fall, setup_.corner, draw_), setup_.delay_factor)};
            longest_figure_ = std::max({longest_figure_, delay.rise, delay.fall});
            return delay;
        }
    }
    throw std::logic_error(fmt::format("the timing table has no {} {}", type().name, path));
}

Time Chip::limit(std::string_view name) const {
    for (const Figures* figures : timing_table) {
        for (const LimitRow& row : figures->limits) {
            if (row.type != type().name || row.name != name) continue;
            const Time limit = scaled(1ns, row.nanoseconds);
            longest_figure_ = std::max(longest_figure_, limit);
            return limit;
        }
    }
    throw std::logic_error(fmt::format("the timing table has no {} {}", type().name, name));
}

const std::string& Chip::parameter_text(const std::string& name) const {
    if (const auto given = setup_.parameters.find(name); given != setup_.parameters.end()) {
        return given->second;
    }
    for (const Parameter& parameter : type().parameters) {
        if (parameter.name == name && !parameter.standard.empty()) return parameter.standard;
    }
    throw InputError("no value is given");
}

TimingNetwork Chip::timing_network(const std::string& pin) const {
    const auto found = setup_.timing_networks.find(pin);
    return found == setup_.timing_networks.end() ? TimingNetwork{} : found->second;
}

} // namespace wirewrap::chips
