// The Z80's control outputs, half clock by half clock, as the data sheet's timing diagrams show.
module z80_strobes
  import z80_pkg::*;
(
  input  logic     clk_i,
  input  logic     reset_ni,
  input  logic     dbg_load_i,

  input  state_e   state_i,
  input  bus_e     bus_i,
  input  logic     reset_i,  // These two are as the rising edge took them.
  input  logic     busrq_i,

  output strobes_t strobes_o,
  output logic     address_oe_o,
  output logic     control_oe_o
);

  // A row of the diagrams has two digits a state, for the clock high and low; 1 is active.
  function automatic logic at(logic [3:0] half, logic [15:0] row);
    return row[~half];
  endfunction

  function automatic strobes_t diagram(bus_e bus, logic [3:0] half);
    strobes_t s = '0;
    unique case (bus)
      //                      T1 T2 Ta Tw T3 T4 T5 T6
      BusFetch: begin
        s.m1   = at(half, 16'b11_11_11_11_00_00_00_00);
        s.mreq = at(half, 16'b01_11_11_11_01_10_00_00);
        s.rd   = at(half, 16'b01_11_11_11_00_00_00_00);
        s.rfsh = at(half, 16'b00_00_00_00_11_11_00_00);
      end
      BusAcknowledge: begin
        s.m1   = at(half, 16'b11_11_11_11_00_00_00_00);
        s.iorq = at(half, 16'b00_00_01_11_00_00_00_00);
        s.mreq = at(half, 16'b00_00_00_00_01_10_00_00);
        s.rfsh = at(half, 16'b00_00_00_00_11_11_00_00);
      end
      BusRead: begin
        s.mreq = at(half, 16'b01_11_11_11_10_00_00_00);
        s.rd   = s.mreq;
      end
      BusWrite: begin
        s.mreq = at(half, 16'b01_11_11_11_10_00_00_00);
        s.wr   = at(half, 16'b00_01_11_11_10_00_00_00);
        s.data = at(half, 16'b01_11_11_11_11_00_00_00);
      end
      BusInput: begin
        s.iorq = at(half, 16'b00_11_11_11_10_00_00_00);
        s.rd   = s.iorq;
      end
      BusOutput: begin
        s.iorq = at(half, 16'b00_11_11_11_10_00_00_00);
        s.wr   = s.iorq;
        s.data = at(half, 16'b01_11_11_11_11_00_00_00);
      end
      default: ;
    endcase
    return s;
  endfunction

  // All of them as one table, which a simulator has only to index.
  function automatic strobes_t [127:0] diagrams();
    for (int i = 0; i < 128; i++) diagrams[i] = diagram(bus_e'(i[6:4]), i[3:0]);
  endfunction

  localparam strobes_t [127:0] Diagrams = diagrams();

  function automatic strobes_t wanted(logic clock_low, logic reset);
    strobes_t s = '0;
    if (state_i <= StT6) s = Diagrams[{bus_i, state_i[2:0], clock_low}];
    else s.busak = state_i == StGranted && (busrq_i || !clock_low);
    return reset ? '0 : s;
  endfunction

  // Each output is the XOR of a flip-flop for each edge. Only one changes at a time, so it cannot
  // glitch.
  strobes_t rose_q, fell_q;

  always_ff @(posedge clk_i) begin
    rose_q       <= dbg_load_i ? '0 : fell_q ^ wanted(1'b0, !reset_ni);
    address_oe_o <= state_i <= StT6 && reset_ni;
    control_oe_o <= state_i != StGranted || !reset_ni;
  end

  always_ff @(negedge clk_i) fell_q <= dbg_load_i ? '0 : rose_q ^ wanted(1'b1, reset_i);

  assign strobes_o = rose_q ^ fell_q;

endmodule
