#include "sim/kernel.hpp"

#include "sim/fast/fast_kernel.hpp"
#include "sim/reference/reference_kernel.hpp"
#include "sim/systemc.hpp"

#include <algorithm>

namespace wirewrap::sim {
namespace {

// SystemC runs one circuit at a time, so no checker needs to know its kernel.
Kernel* awaiting_kernel = nullptr;
Kernel::ViolationFilter awaited;

} // namespace

std::unique_ptr<Kernel> Kernel::create(KernelKind kind, Circuit& circuit) {
    circuit.power_on();
    std::unique_ptr<Kernel> kernel = kind == KernelKind::reference
                                         ? make_reference_kernel(circuit)
                                         : std::make_unique<FastKernel>(circuit, kind);
    circuit.attach_monitors(*kernel);
    return kernel;
}

Kernel::Kernel(Circuit& circuit)
    : sc_module(sc_core::sc_module_name(sc_core::sc_gen_unique_name("kernel", true))),
      circuit_(circuit), audiences_(circuit.nets().size()) {}

Time Kernel::now() const {
    return std::max(last_instant(), from_sc_time(simcontext()->time_stamp()));
}

void Kernel::watch(NetId net, Watcher& watcher, std::size_t tag) {
    net = circuit_.canonical(net);
    audiences_[net].seats.push_back({&watcher, tag});
    watching_changed(net);
}

void Kernel::stop_at_violations(ViolationFilter filter) {
    awaited = std::move(filter);
    awaiting_kernel = awaited ? this : nullptr;
    awaiting_changed();
}

bool Kernel::awaits(Check kind, const Checker* checker) {
    return awaiting_kernel != nullptr && awaited(kind, checker);
}

void Kernel::note_violation(Check kind, const Checker* checker) {
    if (awaits(kind, checker)) awaiting_kernel->stop();
}

void Kernel::unwatch(const Watcher& watcher) {
    const auto is_its_seat = [&](const Seat& seat) { return seat.watcher == &watcher; };
    for (NetId net = 0; net < audiences_.size(); ++net) {
        if (std::erase_if(audiences_[net].seats, is_its_seat) != 0) watching_changed(net);
    }
}

} // namespace wirewrap::sim
