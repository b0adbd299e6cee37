`default_nettype wire

// Runs passes on a working frame until its bits are a codeword. The working frame goes round beside
// the received one in rm_loop, and is rotated with it. After any codeword, the next attempt starts
// afresh from the received frame.
module rm_soft_attempt #(
    parameter  int M     = 6,
    parameter  int R     = 3,
    parameter  int Q     = 5,
    parameter  int LANES = 2,
    localparam int N     = 2 ** M
) (
    input  logic           clk_i,
    input  logic           rst_i,
    input  logic [N*Q-1:0] received_i,  // {bit, magnitude} for each coordinate
    input  logic           carry_i,     // go on from this frame's last pass
    output logic [  N-1:0] word_o,      // 1 + rm_soft_pkg::pass_cycles later
    output logic           codeword_o   // rm_loop_pkg::check_cycles after the word
);

  localparam int PassCycles = 1 + rm_soft_pkg::pass_cycles(M, R, LANES);

  logic [N*Q-1:0] working_q, passed, back, rotated;
  logic [N-1:0] word_q, syndrome, syndrome_q;

  always_ff @(posedge clk_i) begin
    working_q <= carry_i ? rotated : received_i;
    word_q <= word_o;
    syndrome_q <= syndrome;
  end

  rm_soft_pass #(
      .M(M),
      .R(R),
      .Q(Q),
      .LANES(LANES)
  ) u_pass (
      .clk_i,
      .rst_i,
      .frame_i(working_q),
      .frame_o(passed)
  );

  always_comb for (int z = 0; z < N; z++) word_o[z] = passed[z*Q+Q-1];

  rm_ring_delay #(
      .WIDTH (N * Q),
      .CYCLES(rm_soft_pkg::loop_cycles(M, R, LANES) - PassCycles)
  ) u_back (
      .clk_i,
      .rst_i,
      .data_i(passed),
      .data_o(back)
  );

  rm_loop_rotate #(
      .M(M),
      .WIDTH(Q),
      .POWER(rm_soft_pkg::stride(M, R, LANES))
  ) u_rotate (
      .items_i(back),
      .items_o(rotated)
  );

  rm_syndrome #(
      .M(M),
      .R(R)
  ) u_syndrome (
      .word_i(word_q),
      .syndrome_o(syndrome)
  );

  rm_delay #(
      .WIDTH (1),
      .CYCLES(rm_loop_pkg::check_cycles(M) - 2)
  ) u_codeword (
      .clk_i,
      .data_i(syndrome_q == '0),
      .data_o(codeword_o)
  );

endmodule
