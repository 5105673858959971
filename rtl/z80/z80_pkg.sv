// What the parts of the Z80 share: its registers, states and machine cycles.
package z80_pkg;

  // The first four are in the order of the opcodes' register codes.
  typedef enum logic [2:0] {PairBc, PairDe, PairHl, PairAf, PairIx, PairIy, PairSp} pair_e;

  localparam logic High = 1'b1;
  localparam logic Low = 1'b0;

  // In an opcode's three bits for a register, this code names memory.
  localparam logic [2:0] RegM = 3'd6;

  typedef struct packed {
    logic                 p;           // the last instruction copied IFF2 to P/V
    logic                 iff2;
    logic                 iff1;
    logic [1:0]           im;
    logic [7:0]           q;           // the flags if the last instruction computed them, else 0
    logic [7:0]           i;
    logic [7:0]           r;
    logic [15:0]          wz;          // the address latch, which shows in the flags of BIT n,(HL)
    logic [15:0]          pc;
    logic [15:0]          af2;
    logic [2:0][15:0]     alternates;  // of BC, DE and HL
    logic [6:0][1:0][7:0] pairs;       // by pair_e, then High or Low
  } registers_t;

  // X and Y are undocumented. Most instructions copy them from the result.
  typedef struct packed {logic s, z, y, h, x, pv, n, c;} flags_t;

  // The first eight are those of a machine cycle, in order.
  typedef enum logic [3:0] {
    StT1,
    StT2,
    StTa,  // the first of an interrupt acknowledge's two automatic waits
    StTw,
    StT3,
    StT4,
    StT5,
    StT6,
    StGranted,
    StReset,
    StWake  // between RESET and the first fetch
  } state_e;

  typedef enum logic [2:0] {
    BusFetch,
    BusAcknowledge,
    BusRead,
    BusInput,
    BusWrite,
    BusOutput,
    BusIdle
  } bus_e;

  // Why an instruction runs. Only the program's own advance PC.
  typedef enum logic [1:0] {ByProgram, ByHalt, ByNmi, ByInterrupt} cause_e;

  // Where a machine cycle gets its address.
  typedef enum logic [3:0] {
    AtSame,  // the address of the cycle before
    AtPc,    // PC, which then advances
    AtHl,
    AtDe,
    AtWz,
    AtPop,   // SP, which then rises
    AtPush,  // SP, after it falls

    // These leave the next address in WZ.
    AtPair,   // the pair that the opcode names
    AtBc,
    AtWord,   // the last two bytes read
    AtPort,   // A and the last byte read
    AtVector  // I and the byte that the interrupting device gave
  } pointer_e;

  // What a machine cycle writes.
  typedef enum logic [2:0] {
    FromA,
    FromSource,  // the register in opcode bits 2 to 0
    FromTarget,  // the register in opcode bits 5 to 3
    FromLatch,   // the last byte read, or the result that replaced it
    FromPairHigh,
    FromPairLow,
    FromPcHigh,
    FromPcLow
  } source_e;

  // What a machine cycle does in its last state.
  typedef enum logic [5:0] {
    DoNothing,
    // To the course of the instruction.
    DoPrefix, DoIndex, DoOpcode, DoHalt,
    // Loads and exchanges.
    DoMove, DoLoadA, DoStoreA, DoLoadPair, DoLoadSp, DoSpecial, DoInput,
    DoExAf, DoExx, DoExDeHl, DoExTop,
    // Arithmetic.
    DoArithmetic, DoAdjust, DoNegate, DoDigits, DoCount, DoCountB, DoCountPair, DoAddPair,
    DoCarryPair, DoBits, DoBitsInMemory,
    // Blocks.
    DoLoadBlock, DoCompareBlock, DoInputBlock, DoOutputBlock, DoRepeat,
    // Jumps.
    DoJump, DoNotJump, DoJumpHl, DoBranch, DoTestB, DoRst, DoNmi, DoRetn,
    // Interrupts.
    DoEi, DoDi, DoMode
  } action_e;

  typedef struct packed {
    bus_e       bus;
    pointer_e   pointer;
    source_e    source;
    logic [1:0] extra;  // states after T3
    action_e    action;
  } cycle_t;

  // The control pins, true when active, and whether the data bus is driven.
  typedef struct packed {logic data, busak, rfsh, wr, rd, iorq, mreq, m1;} strobes_t;

  function automatic logic is_m1(bus_e bus);
    return bus inside {BusFetch, BusAcknowledge};
  endfunction

endpackage
