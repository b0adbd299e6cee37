`default_nettype wire

// Checks the word that a pass has made: is it a codeword, and what does it cost? The cost is the
// sum of the received magnitudes wherever the word differs from the received bits, so the cheaper
// of two codewords is the likelier. It takes rm_loop_pkg::check_cycles.
module rm_loop_check #(
    parameter  int M         = 6,
    parameter  int R         = 3,
    parameter  int Q         = 5,
    localparam int N         = 2 ** M,
    localparam int CostWidth = Q - 1 + M
) (
    input  logic                 clk_i,
    input  logic [        N-1:0] word_i,
    input  logic [      N*Q-1:0] received_i,  // {bit, magnitude} for each coordinate
    output logic                 codeword_o,
    output logic [CostWidth-1:0] cost_o
);

  localparam int W = Q - 1;  // the width of a magnitude

  logic [N-1:0] word_q, syndrome, syndrome_q;
  logic [N*W-1:0] overruled_q;

  always_ff @(posedge clk_i) begin
    word_q <= word_i;
    syndrome_q <= syndrome;
    for (int z = 0; z < N; z++) begin
      overruled_q[z*W+:W] <= word_i[z] == received_i[z*Q+W] ? '0 : received_i[z*Q+:W];
    end
  end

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

  rm_loop_sum #(
      .TERMS(N),
      .WIDTH(W)
  ) u_cost (
      .clk_i,
      .terms_i(overruled_q),
      .sums_o (cost_o)
  );

endmodule
