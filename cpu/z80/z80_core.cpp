// Moves values between Z80Core's structs and the ports of the Verilated design.
#include "cpu/z80/z80_core.hpp"

#include <Vz80.h>
#include <Vz80___024root.h>

#include "cpu/verilated_model.hpp"

#include <bit>

// NOLINTNEXTLINE(bugprone-reserved-identifier, readability-identifier-naming): Verilator's names
WIREWRAP_USE_DESIGN(Vz80);

namespace wirewrap::cpu {
namespace {

using R = Z80Core::Registers;

constexpr Z80Core::Field pc_field{"pc", &R::pc, 16, 176};

// No field crosses from one of Verilator's words to the next.
std::uint16_t value_of(const Z80Core::Field& field, const auto& design) {
    const std::uint32_t word = design.dbg_regs_o[field.place / VL_EDATASIZE];
    return word >> field.place % VL_EDATASIZE & ((1U << field.bits) - 1);
}

} // namespace

// clang-format off
const std::array<Z80Core::Field, 24> Z80Core::fields{{
    pc_field,                    {"sp", &R::sp, 16, 96},
    {"a", &R::a, 8, 56},         {"f", &R::f, 8, 48},
    {"b", &R::b, 8, 8},          {"c", &R::c, 8, 0},
    {"d", &R::d, 8, 24},         {"e", &R::e, 8, 16},
    {"h", &R::h, 8, 40},         {"l", &R::l, 8, 32},
    {"ix", &R::ix, 16, 64},      {"iy", &R::iy, 16, 80},
    {"af_", &R::af2, 16, 160},   {"bc_", &R::bc2, 16, 112},
    {"de_", &R::de2, 16, 128},   {"hl_", &R::hl2, 16, 144},
    {"i", &R::i, 8, 216},        {"r", &R::r, 8, 208},
    {"im", &R::im, 2, 232},      {"iff1", &R::iff1, 1, 234},
    {"iff2", &R::iff2, 1, 235},  {"wz", &R::wz, 16, 192},
    {"q", &R::q, 8, 224},        {"p", &R::p, 1, 236},
}};
// clang-format on

struct Z80Core::Model : Standalone<Vz80> {
    Model() : Standalone([](Vz80& top) -> CData& { return top.clk_i; }) {}
};

Z80Core::Z80Core(Process process) : model_(std::make_unique<Model>()) {
    model_->ports().cmos_i = process == Process::cmos;
    restart({});
}

Z80Core::~Z80Core() = default;

const Z80Core::Outputs& Z80Core::clock_rises(const Inputs& inputs) {
    auto& design = model_->ports();
    design.data_i = inputs.data;
    design.int_ni = !inputs.interrupt;
    design.nmi_ni = !inputs.nmi;
    design.busrq_ni = !inputs.busrq;
    design.reset_ni = !inputs.reset;
    model_->set_clock(true);
    outputs_.address = design.address_o;
    outputs_.drives_address = design.address_oe_o;
    outputs_.drives_controls = design.control_oe_o;
    copy_strobes();
    return outputs_;
}

void Z80Core::clock_rises_idly() {
    model_->set_clock_idly(true);
}

const Z80Core::Outputs& Z80Core::clock_falls(const Inputs& inputs) {
    auto& design = model_->ports();
    design.data_i = inputs.data;
    design.wait_ni = !inputs.wait;
    model_->set_clock(false);
    copy_strobes();
    copy_falling_outputs();
    return outputs_;
}

Z80Core::Registers Z80Core::registers() const {
    Registers registers{};
    for (const Field& field : fields) registers.*field.member = value_of(field, model_->ports());
    return registers;
}

std::uint16_t Z80Core::pc() const {
    return value_of(pc_field, model_->ports());
}

void Z80Core::restart(const Registers& registers) {
    auto& design = model_->ports();
    design.dbg_regs_i = {};
    for (const Field& field : fields) {
        design.dbg_regs_i[field.place / VL_EDATASIZE] |= std::uint32_t{registers.*field.member}
                                                         << field.place % VL_EDATASIZE;
    }

    // The pulse leaves the clock low, so that a clock_falls() straight after it is no edge.
    design.nmi_ni = design.reset_ni = true;
    design.dbg_load_i = true;
    for (const bool level : {false, true, false}) model_->set_clock(level);
    design.dbg_load_i = false;
    outputs_.drives_controls = true;
    copy_strobes();
    copy_falling_outputs();
}

/// Those that either edge can change.
void Z80Core::copy_strobes() {
    static_cast<Strobes&>(outputs_) = std::bit_cast<Strobes>(model_->ports().strobes_o);
}

inline void Z80Core::copy_falling_outputs() {
    const auto& design = model_->ports();
    outputs_.data = design.data_o;
    outputs_.halt = !design.halt_no;
    outputs_.state = State{design.dbg_state_o};
    outputs_.bus = Bus{design.dbg_bus_o};
    outputs_.samples_wait = design.dbg_samples_wait_o;
    outputs_.cycle_ends = design.dbg_cycle_ends_o;
    outputs_.at_boundary = design.dbg_at_boundary_o;
    outputs_.stalled = design.dbg_stalled_o;
}

} // namespace wirewrap::cpu
