#include "sim/model/pinout.hpp"

#include "support/text.hpp"

#include <algorithm>
#include <stdexcept>

namespace wirewrap::sim {
namespace {

bool answers_to(const auto& pin, std::string_view text) {
    return same_name(pin.name, text) || (pin.number != 0 && std::to_string(pin.number) == text);
}

std::string pin_name(const PortSpec& port, std::size_t bit) {
    if (!port.pin_names.empty()) return split(port.pin_names, ' ').at(bit);
    return port.numbers.size() == 1 ? port.name : port.name + std::to_string(bit);
}

} // namespace

Pinout::Pinout(std::vector<PortSpec> ports, std::vector<ServicePin> service_pins)
    : specs_(std::move(ports)), service_pins_(std::move(service_pins)) {
    for (const PortSpec& spec : specs_) {
        if (pins_.size() + spec.numbers.size() > 64) {
            throw std::logic_error("a part has at most 64 signal pins");
        }
        Port port{.shift = static_cast<std::uint8_t>(pins_.size()),
                  .index = static_cast<std::uint8_t>(ports_.size())};
        for (std::size_t bit = 0; bit < spec.numbers.size(); ++bit) {
            port.mask |= Pins{1} << pins_.size();
            pins_.push_back({pin_name(spec, bit), spec.numbers[bit], spec.role, port.index});
        }
        ports_.push_back(port);
    }
}

Pins Pinout::with_role(PinRole role) const {
    Pins pins = 0;
    for (const Port& port : ports_) {
        if (specs_[port.index].role == role) pins |= port.mask;
    }
    return pins;
}

Port Pinout::port(std::string_view name) const {
    if (const auto found = find_port(name)) return *found;
    throw std::logic_error("the pin table has no port " + std::string(name));
}

std::optional<Port> Pinout::find_port(std::string_view name) const {
    for (const Port& port : ports_) {
        if (same_name(specs_[port.index].name, name)) return port;
    }
    return std::nullopt;
}

std::optional<std::size_t> Pinout::find_pin(std::string_view name_or_number) const {
    for (std::size_t pin = 0; pin < pins_.size(); ++pin) {
        if (answers_to(pins_[pin], name_or_number)) return pin;
    }
    return std::nullopt;
}

const ServicePin* Pinout::find_service_pin(std::string_view name_or_number) const {
    const auto found = std::ranges::find_if(
        service_pins_, [&](const ServicePin& pin) { return answers_to(pin, name_or_number); });
    return found == service_pins_.end() ? nullptr : &*found;
}

std::vector<std::string> Pinout::pin_names() const {
    std::vector<std::string> names;
    names.reserve(pins_.size());
    for (const PinSpec& pin : pins_) names.push_back(pin.name);
    return names;
}

std::vector<ServicePin> corner_supplies(int pin_count) {
    return {{"GND", pin_count / 2}, {"VCC", pin_count}};
}

std::vector<int> unnumbered(std::size_t count) {
    return std::vector<int>(count, 0);
}

} // namespace wirewrap::sim
