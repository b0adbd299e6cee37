`default_nettype wire

// The paper's first-order decoder (FOD) for RM(M,1), with the three units of its Fig. 1: a fast
// Hadamard transform (FHT) scores every codeword, Argmax picks the best, and the generator writes it
// out. The output is the bits in which the word differs from that codeword.
// Takes a word every cycle, and answers after rm_timing_pkg::search_cycles + 1.
(* keep_hierarchy = "yes" *)
module rm_fod_fht #(
    parameter  int M            = 4,
    parameter  int TIE_SMALLEST = 0,
    parameter  int DEEP         = 1,
    localparam int N            = 2 ** M
) (
    input  logic         clk_i,
    input  logic [N-1:0] word_i  /*verilator public_flat_rd*/,
    output logic [N-1:0] flips_o                                /*verilator public_flat_rd*/
);
  // With its ports kept as variables, all instances share one piece of C++ in the model.
  /*verilator no_inline_module*/

  logic [N-1:0] word, late_word, nearest, flips;
  logic [(M-1)*N-1:0] score;
  logic [N-1:0] pair_negative, pair_upper;
  logic negative;
  logic [M-1:0] index;

  if (TIE_SMALLEST != 0) begin : g_smallest
    // Read from the top down, two error patterns first differ at coordinate 0 or at a power of
    // two. Once a codeword has cleared the word there, the patterns rank as their codewords do.
    logic [N-1:0] reversed, matching;
    logic [M-1:0] slopes;

    rm_reorder #(
        .M(M)
    ) u_reverse (
        .word_i,
        .direction_i({M{1'b1}}),
        .word_o(reversed)
    );
    for (genvar b = 0; b < M; b++) begin : g_slope
      assign slopes[b] = reversed[2**b] ^ reversed[0];
    end
    rm_fod_generator #(
        .M(M)
    ) u_matching (
        .sign_i (reversed[0]),
        .index_i(slopes),
        .word_o (matching)
    );
    assign word = reversed ^ matching;
    rm_reorder #(
        .M(M)
    ) u_restore (
        .word_i(late_word ^ nearest),
        .direction_i({M{1'b1}}),
        .word_o(flips)
    );
  end else begin : g_first
    assign word  = word_i;
    assign flips = late_word ^ nearest;
  end

  rm_fod_hadamard #(
      .M(M),
      .PAIR_BIT(TIE_SMALLEST != 0 ? M - 1 : 0),
      .ZERO_FOLLOWS(1 - TIE_SMALLEST),
      .DEEP(DEEP)
  ) u_hadamard (
      .clk_i,
      .word_i(word),
      .score_o(score),
      .negative_o(pair_negative),
      .upper_o(pair_upper)
  );

  rm_fod_argmax #(
      .M(M),
      .TIE_SMALLEST(TIE_SMALLEST),
      .DEEP(DEEP)
  ) u_argmax (
      .clk_i,
      .score_i(score),
      .negative_i(pair_negative),
      .upper_i(pair_upper),
      .negative_o(negative),
      .index_o(index)
  );

  rm_fod_generator #(
      .M(M)
  ) u_generator (
      .sign_i (negative),
      .index_i(index),
      .word_o (nearest)
  );

  rm_delay #(
      .WIDTH (N),
      .CYCLES(rm_timing_pkg::search_cycles(M, DEEP))
  ) u_word (
      .clk_i,
      .data_i(word),
      .data_o(late_word)
  );

  always_ff @(posedge clk_i) flips_o <= flips;

endmodule
