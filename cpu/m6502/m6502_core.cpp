// Moves values between M6502Core's structs and the ports of the Verilated design.
#include "cpu/m6502/m6502_core.hpp"

#include <Vm6502.h>
#include <Vm6502___024root.h>

#include "cpu/verilated_model.hpp"

// NOLINTNEXTLINE(bugprone-reserved-identifier, readability-identifier-naming): Verilator's names
WIREWRAP_USE_DESIGN(Vm6502);

namespace wirewrap::cpu {

struct M6502Core::Model : Standalone<Vm6502> {
    Model() : Standalone([](Vm6502& top) -> CData& { return top.phi2_i; }) {}
};

M6502Core::M6502Core() : model_(std::make_unique<Model>()) {
    auto& design = model_->ports();
    design.ready_i = design.irq_ni = design.nmi_ni = design.so_ni = design.reset_ni = true;
    restart({});
}

M6502Core::~M6502Core() = default;

const M6502Core::Outputs& M6502Core::phi2_falls(const Inputs& inputs) {
    auto& design = model_->ports();
    design.data_i = inputs.data;
    design.ready_i = !inputs.wait;
    design.irq_ni = !inputs.irq;
    design.nmi_ni = !inputs.nmi;
    design.so_ni = !inputs.set_overflow;
    design.reset_ni = !inputs.reset;

    const bool was_fetching = outputs_.sync;
    pulse_phi2();
    outputs_.at_boundary = outputs_.sync && !was_fetching && !outputs_.resetting;
    return outputs_;
}

M6502Core::Registers M6502Core::registers() const {
    const std::uint64_t bits = model_->ports().dbg_regs_o;
    const auto byte = [&](int index) { return static_cast<std::uint8_t>(bits >> 8 * index); };
    return {static_cast<std::uint16_t>(bits >> 40), byte(4), byte(3), byte(2), byte(1), byte(0)};
}

void M6502Core::restart(const Registers& registers) {
    auto& design = model_->ports();
    design.dbg_regs_i = registers.pc;
    for (const auto byte : {registers.s, registers.a, registers.x, registers.y, registers.p})
        design.dbg_regs_i = design.dbg_regs_i << 8 | byte;

    design.dbg_load_i = true;
    pulse_phi2();
    design.dbg_load_i = false;
    outputs_.at_boundary = true;
}

void M6502Core::pulse_phi2() {
    auto& design = model_->ports();
    model_->pulse_clock();
    outputs_.address = design.address_o;
    outputs_.data = design.data_o;
    outputs_.write = !design.rw_o;
    outputs_.sync = design.sync_o;
    outputs_.takes_data = design.dbg_takes_data_o;
    outputs_.interrupted = design.dbg_interrupted_o;
    outputs_.resetting = design.dbg_resetting_o;
    outputs_.halted = design.dbg_halted_o;
}

} // namespace wirewrap::cpu
