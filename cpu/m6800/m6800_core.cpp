// Moves values between M6800Core's structs and the ports of the Verilated design.
#include "cpu/m6800/m6800_core.hpp"

#include <Vm6800.h>
#include <Vm6800___024root.h>

#include "cpu/verilated_model.hpp"

// NOLINTNEXTLINE(bugprone-reserved-identifier, readability-identifier-naming): Verilator's names
WIREWRAP_USE_DESIGN(Vm6800);

namespace wirewrap::cpu {
namespace {

// The 32-bit words of the design's registers_t, and what each holds from its low end.
enum Word { pc_sp, x_a_b, flags };

constexpr std::uint8_t flag_bits = 0x3F;

} // namespace

struct M6800Core::Model : Standalone<Vm6800> {
    Model() : Standalone([](Vm6800& top) -> CData& { return top.phi2_i; }) {}
};

M6800Core::M6800Core() : model_(std::make_unique<Model>()) {
    restart({});
}

M6800Core::~M6800Core() = default;

void M6800Core::phi2_falls(const Inputs& inputs) {
    auto& design = model_->ports();
    design.data_i = inputs.data;
    design.irq_ni = !inputs.irq;
    design.nmi_ni = !inputs.nmi;
    design.halt_ni = !inputs.halt;
    design.reset_ni = !inputs.reset;
    pulse();
}

M6800Core::Registers M6800Core::registers() const {
    const auto& words = model_->ports().dbg_regs_o;
    return {.pc = static_cast<std::uint16_t>(words[pc_sp]),
            .sp = static_cast<std::uint16_t>(words[pc_sp] >> 16),
            .x = static_cast<std::uint16_t>(words[x_a_b]),
            .a = static_cast<std::uint8_t>(words[x_a_b] >> 16),
            .b = static_cast<std::uint8_t>(words[x_a_b] >> 24),
            .cc = static_cast<std::uint8_t>(words[flags] | ~flag_bits)};
}

void M6800Core::restart(const Registers& registers) {
    auto& design = model_->ports();
    design.dbg_regs_i[pc_sp] = registers.pc | std::uint32_t{registers.sp} << 16;
    design.dbg_regs_i[x_a_b] = registers.x | registers.a << 16 | std::uint32_t{registers.b} << 24;
    design.dbg_regs_i[flags] = registers.cc & flag_bits;
    design.dbg_load_i = true;
    pulse();
    design.dbg_load_i = false;
}

void M6800Core::pulse() {
    auto& design = model_->ports();
    model_->pulse_clock();
    outputs_.address = design.address_o;
    outputs_.data = design.data_o;
    outputs_.write = !design.rw_o;
    outputs_.vma = design.vma_o;
    outputs_.ba = design.ba_o;
    outputs_.at_boundary = design.dbg_at_boundary_o;
    outputs_.halted = design.dbg_halted_o;
    outputs_.ignores_irq = design.dbg_ignores_irq_o;
}

} // namespace wirewrap::cpu
