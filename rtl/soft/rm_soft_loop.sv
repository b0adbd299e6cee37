`default_nettype wire

// The data path, which a frame goes round once for each pass. It has no control of its own.
//
//   values -> entry -> pass -> check -> cost, codeword
//               ^        |---> unrotate -> word
//               '--------'
//
// Two frames travel together, each as a {bit, magnitude} for every coordinate: the one that was
// received, and the working frame that the passes correct.
module rm_soft_loop #(
    parameter  int M         = 6,
    parameter  int R         = 3,
    parameter  int Q         = 5,
    parameter  int LANES     = 2,
    parameter  int NMAX      = 32,
    parameter  int ACCEPT    = 6,
    localparam int N         = 2 ** M,
    localparam int PassWidth = rm_pkg::width_for(NMAX),
    localparam int CostWidth = Q - 1 + M
) (
    input logic clk_i,
    input logic rst_i,

    input logic [N*Q-1:0] values_i,
    input logic           again_i,   // take the frame that has come round, and not values_i

    // A cycle later, as the pass starts.
    input logic [PassWidth-1:0] pass_number_i,
    input logic                 pass_carry_i,

    // Three cycles before again_i's frame starts its next pass.
    output logic                 codeword_o,
    output logic [CostWidth-1:0] cost_o,
    output logic [CostWidth-1:0] limit_o,
    output logic [        N-1:0] word_o       // two cycles after its cost
);

  localparam int Stride = rm_soft_pkg::stride(M, R, LANES);
  localparam int TurnsWidth = rm_pkg::width_for(NMAX - 1);

  // Cycles from the start of a pass: to its result, to its cost, and back to the entry.
  localparam int Passed = 1 + rm_soft_pkg::pass_cycles(M, R, LANES);
  localparam int Checked = Passed + rm_loop_pkg::check_cycles(M);
  localparam int Back = Checked + 2;

  logic [N*Q-1:0] received, passed_received, back_received;
  logic [N*Q-1:0] working, passed_working, back_working;
  logic [N-1:0] passed_word;
  logic [TurnsWidth-1:0] passed_turns;

  rm_loop_entry #(
      .M(M),
      .Q(Q),
      .STRIDE(Stride)
  ) u_entry (
      .clk_i,
      .values_i,
      .again_i,
      .received_i(back_received),
      .received_o(received),
      .carry_i(pass_carry_i),
      .working_i(back_working),
      .working_o(working)
  );

  rm_soft_pass #(
      .M(M),
      .R(R),
      .Q(Q),
      .LANES(LANES)
  ) u_pass (
      .clk_i,
      .rst_i,
      .frame_i(working),
      .frame_o(passed_working)
  );

  always_comb for (int z = 0; z < N; z++) passed_word[z] = passed_working[z*Q+Q-1];

  rm_loop_check #(
      .M(M),
      .R(R),
      .Q(Q)
  ) u_check (
      .clk_i,
      .word_i(passed_word),
      .received_i(passed_received),
      .codeword_o,
      .cost_o
  );

  rm_loop_limit #(
      .M(M),
      .Q(Q),
      .ACCEPT(ACCEPT),
      .CYCLES(Checked)
  ) u_limit (
      .clk_i,
      .received_i(received),
      .limit_o
  );

  rm_loop_unrotate #(
      .M(M),
      .STRIDE(Stride),
      .TURNS_WIDTH(TurnsWidth),
      .CYCLES(Back - Passed)
  ) u_unrotate (
      .clk_i,
      .rst_i,
      .word_i (passed_word),
      .turns_i(passed_turns),
      .word_o
  );

  // What waits while the steps above work. A frame has turned once for each earlier pass.
  logic unused_pass_number;
  assign unused_pass_number = pass_number_i[PassWidth-1];

  rm_delay #(
      .WIDTH (TurnsWidth),
      .CYCLES(Passed)
  ) u_turns (
      .clk_i,
      .data_i(pass_number_i[TurnsWidth-1:0]),
      .data_o(passed_turns)
  );

  rm_ring_delay #(
      .WIDTH (N * Q),
      .CYCLES(Passed)
  ) u_passed_received (
      .clk_i,
      .rst_i,
      .data_i(received),
      .data_o(passed_received)
  );

  rm_ring_delay #(
      .WIDTH (N * Q),
      .CYCLES(Back - Passed)
  ) u_back_received (
      .clk_i,
      .rst_i,
      .data_i(passed_received),
      .data_o(back_received)
  );

  rm_ring_delay #(
      .WIDTH (N * Q),
      .CYCLES(Back + 1 - Passed)
  ) u_back_working (
      .clk_i,
      .rst_i,
      .data_i(passed_working),
      .data_o(back_working)
  );

endmodule
