`default_nettype wire

// The most that a codeword may cost and still be taken at once: ACCEPT / 256 of the frame's total
// magnitude. Costs are whole numbers, so rounding down changes nothing.
module rm_loop_limit #(
    parameter  int M         = 6,
    parameter  int Q         = 5,
    parameter  int ACCEPT    = 6,
    parameter  int CYCLES    = 23,        // from a frame to its limit; at least M + 1
    localparam int N         = 2 ** M,
    localparam int CostWidth = Q - 1 + M
) (
    input  logic                 clk_i,
    input  logic [      N*Q-1:0] received_i,  // {bit, magnitude} for each coordinate
    output logic [CostWidth-1:0] limit_o
);

  localparam int W = Q - 1;  // the width of a magnitude

  logic [N*W-1:0] magnitudes;
  logic [CostWidth-1:0] total, limit_q;

  always_comb for (int z = 0; z < N; z++) magnitudes[z*W+:W] = received_i[z*Q+:W];

  rm_loop_sum #(
      .TERMS(N),
      .WIDTH(W)
  ) u_total (
      .clk_i,
      .terms_i(magnitudes),
      .sums_o (total)
  );

  always_ff @(posedge clk_i) limit_q <= CostWidth'(32'(total) * $unsigned(ACCEPT) / 256);

  rm_delay #(
      .WIDTH (CostWidth),
      .CYCLES(CYCLES - M - 1)
  ) u_limit (
      .clk_i,
      .data_i(limit_q),
      .data_o(limit_o)
  );

endmodule
