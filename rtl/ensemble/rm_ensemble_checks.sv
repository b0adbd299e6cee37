`default_nettype wire

// Tests a codeword of RM(M,R) against the checks. Each is the sum, in GF(2**M), of a power of z
// over the coordinates z where the word has a 1, and must be 0. Rotation keeps such a sum 0, so the
// word may still be rotated. It takes rm_loop_pkg::check_cycles.
module rm_ensemble_checks #(
    parameter  int M      = 6,
    parameter  int R      = 3,
    parameter  int CHECKS = 1,      // at least 1
    localparam int N      = 2 ** M
) (
    input  logic         clk_i,
    input  logic [N-1:0] word_i,
    output logic         passes_o
);

  localparam int SumBits = CHECKS * M;
  localparam int Entry = rm_ensemble_pkg::MaxSumBits;
  localparam logic [N*Entry-1:0] Terms = (N * Entry)'(rm_ensemble_pkg::check_terms(M, R, CHECKS));

  logic [N-1:0] word_q;
  logic [SumBits-1:0] sums_q;

  always_ff @(posedge clk_i) word_q <= word_i;

  for (genvar b = 0; b < SumBits; b++) begin : g_bit
    logic [N-1:0] counted;  // the coordinates whose term has this bit set

    for (genvar z = 0; z < N; z++) begin : g_coordinate
      assign counted[z] = Terms[z*Entry+b];
    end

    always_ff @(posedge clk_i) sums_q[b] <= ^(word_q & counted);
  end

  rm_delay #(
      .WIDTH (1),
      .CYCLES(rm_loop_pkg::check_cycles(M) - 2)
  ) u_passes (
      .clk_i,
      .data_i(sums_q == '0),
      .data_o(passes_o)
  );

endmodule
