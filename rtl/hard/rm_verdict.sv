`default_nettype wire

// Applies a pass's flips to its word (the paper's Algorithm 3, line 7), and decides whether the
// frame needs another pass (Algorithm 5, lines 2 and 21). With SHORTCUT it takes two cycles, else
// none.
module rm_verdict #(
    parameter  int M          = 6,
    parameter  int R          = 3,
    parameter  int NMAX       = 3,
    // Also stop on a codeword. The next pass would change nothing, so it is counted but not run.
    parameter  int SHORTCUT   = 1,
    localparam int N          = 2 ** M,
    localparam int CountWidth = rm_pkg::width_for(NMAX)
) (
    input logic clk_i,

    input logic [         N-1:0] word_i,
    input logic [         N-1:0] flips_i,
    input logic [CountWidth-1:0] iteration_i, // of this pass, from 1

    output logic [         N-1:0] word_o,
    output logic                  codeword_o,
    output logic                  done_o,
    output logic [CountWidth-1:0] iteration_o  // the frame's total if done_o, else the next pass's
);

  // A first-order code is decoded outright.
  localparam int LastIteration = R == 1 ? 1 : NMAX;

  logic [N-1:0] word, syndrome_d, syndrome;
  logic [CountWidth-1:0] iteration;
  logic changed, goes_on;

  rm_delay #(
      .WIDTH (N + CountWidth + 1),
      .CYCLES(SHORTCUT)
  ) u_flipped (
      .clk_i,
      .data_i({word_i ^ flips_i, iteration_i, flips_i != '0}),
      .data_o({word, iteration, changed})
  );

  rm_syndrome #(
      .M(M),
      .R(R)
  ) u_syndrome (
      .word_i(word),
      .syndrome_o(syndrome_d)
  );

  logic goes_on_d;
  assign goes_on_d = changed && iteration != CountWidth'(LastIteration);

  rm_delay #(
      .WIDTH (2 * N + CountWidth + 1),
      .CYCLES(SHORTCUT)
  ) u_checked (
      .clk_i,
      .data_i({word, syndrome_d, iteration + CountWidth'(goes_on_d), goes_on_d}),
      .data_o({word_o, syndrome, iteration_o, goes_on})
  );

  assign codeword_o = syndrome == '0;
  assign done_o = !goes_on || SHORTCUT != 0 && codeword_o;

endmodule
