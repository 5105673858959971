// NMOS 6502, exact at its pins in every cycle, dummy accesses included.
//
// It runs from the falling edge of phi2 alone, which takes the inputs and begins the next cycle.
//
// Known departures from the die:
// - RESET abandons the instruction at once, and the bus then shows PC. The die runs on for a cycle
//   or more, to no purpose. The two agree from the rise of RESET.
// - SHA, SHX, SHY and TAS ignore a wait for RDY, which on the die changes what they store.
// - ANE and LXA, whose results differ from chip to chip, take the most usual ones.
//
// Logic sits in functions called from the clocked blocks, and no input reaches an output without a
// clock, so a simulator evaluates only what the present cycle needs.
module m6502
  import m6502_pkg::*;
(
  input  logic        phi2_i,
  input  logic        reset_ni,
  input  logic        ready_i,
  input  logic        irq_ni,
  input  logic        nmi_ni,
  input  logic        so_ni,
  input  logic [7:0]  data_i,

  output logic [15:0] address_o,
  output logic [7:0]  data_o,
  output logic        rw_o,
  output logic        sync_o,

  // The debug port. A phi2 pulse with dbg_load_i high abandons the present instruction, loads the
  // registers and begins a fetch.
  input  logic        dbg_load_i,
  input  registers_t  dbg_regs_i,
  output registers_t  dbg_regs_o,

  // These describe the present cycle.
  output logic        dbg_takes_data_o,
  output logic        dbg_interrupted_o,
  output logic        dbg_resetting_o,
  output logic        dbg_halted_o
);

  step_e step;
  logic  interrupt, nmi, so_armed, resetting;

  m6502_interrupts u_interrupts (
    .phi2_i,
    .irq_ni,
    .nmi_ni,
    .so_ni,
    .ready_i,
    .dbg_load_i,
    .step_i     (step),
    .masked_i   (dbg_regs_o.p.i),
    .interrupt_o(interrupt),
    .nmi_o      (nmi),
    .so_armed_o (so_armed)
  );

  m6502_sequencer u_sequencer (
    .phi2_i,
    .reset_ni,
    .ready_i,
    .data_i,
    .dbg_load_i,
    .dbg_regs_i,
    .interrupt_i(interrupt),
    .nmi_i      (nmi),
    .so_armed_i (so_armed),
    .so_ni,
    .regs_o     (dbg_regs_o),
    .step_o     (step),
    .address_o,
    .data_o,
    .resetting_o(resetting)
  );

  // RESET runs as BRK does, but reads the stack where BRK writes it.
  assign rw_o   = !writes(step) || resetting;
  assign sync_o = step == StFetch;

  assign dbg_takes_data_o  = takes_data(step) && !(sync_o && (interrupt || resetting));
  assign dbg_interrupted_o = interrupt;
  assign dbg_resetting_o   = resetting;
  assign dbg_halted_o      = step == StJammed;

endmodule
