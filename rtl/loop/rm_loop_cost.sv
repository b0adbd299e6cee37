`default_nettype wire

// The cost of a word: the sum of the received magnitudes wherever it differs from the received
// bits. The cheaper of two codewords is the likelier. It takes rm_loop_pkg::check_cycles.
module rm_loop_cost #(
    parameter  int M         = 6,
    parameter  int Q         = 5,
    localparam int N         = 2 ** M,
    localparam int CostWidth = Q - 1 + M
) (
    input  logic                 clk_i,
    input  logic [        N-1:0] word_i,
    input  logic [      N*Q-1:0] received_i,  // {bit, magnitude} for each coordinate
    output logic [CostWidth-1:0] cost_o
);

  localparam int W = Q - 1;  // the width of a magnitude

  logic [N*W-1:0] overruled_q;

  always_ff @(posedge clk_i) begin
    for (int z = 0; z < N; z++) begin
      overruled_q[z*W+:W] <= word_i[z] == received_i[z*Q+W] ? '0 : received_i[z*Q+:W];
    end
  end

  rm_loop_sum #(
      .TERMS(N),
      .WIDTH(W)
  ) u_sum (
      .clk_i,
      .terms_i(overruled_q),
      .sums_o (cost_o)
  );

endmodule
