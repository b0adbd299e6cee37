`default_nettype wire

// Two first-order decoders (FODs) for RM(M,1), M up to 4, that share one syndrome table. They take
// the place of the paper's FHT, Argmax and generator.
//
// A word's syndrome is the list of its parity checks (rm_syndrome's, without the constant bits). It
// depends on the errors alone, so a table can give the likeliest errors for each syndrome. Each FOD
// takes a syndrome every cycle, and gives that error pattern, under tie rule `smallest`, three
// cycles later.
module rm_fod_rom #(
    parameter  int M      = 4,
    localparam int N      = 2 ** M,
    localparam int Checks = N - M - 1
) (
    input logic clk_i,
    input logic [Checks-1:0] syndrome_a_i  /*verilator public_flat_rd*/,
    input logic [Checks-1:0] syndrome_b_i  /*verilator public_flat_rd*/,
    output logic [N-1:0] flips_a_o  /*verilator public_flat_rd*/,
    output logic [N-1:0] flips_b_o  /*verilator public_flat_rd*/
);
  // With its ports kept as variables, all instances share one piece of C++ in the model.
  /*verilator no_inline_module*/

  // The coordinates that the table keeps. Half a block RAM holds 2,048 entries of 9 bits, so of a
  // 16-bit pattern it keeps 0, 2, 4, 7, 8, 11, 13, 14 and 15. rm_fod_unpack gets the other seven
  // back from those and the syndrome.
  localparam int Stored = M == 4 ? 'b1110_1001_1001_0101 : 2 ** N - 1;
  localparam int Width = rm_pkg::weight(Stored);

  logic [Width-1:0] entry_a, entry_b;
  logic [N-1:0] pattern_a, pattern_b;

  rm_fod_table #(
      .M(M),
      .STORED(Stored)
  ) u_table (
      .clk_i,
      .syndrome_a_i,
      .syndrome_b_i,
      .entry_a_o(entry_a),
      .entry_b_o(entry_b)
  );

  if (M == 4) begin : g_packed
    logic [Checks-1:0] late_a, late_b;

    rm_delay #(
        .WIDTH (2 * Checks),
        .CYCLES(2)
    ) u_syndromes (
        .clk_i,
        .data_i({syndrome_a_i, syndrome_b_i}),
        .data_o({late_a, late_b})
    );
    rm_fod_unpack u_unpack_a (
        .entry_i(entry_a),
        .syndrome_i(late_a),
        .pattern_o(pattern_a)
    );
    rm_fod_unpack u_unpack_b (
        .entry_i(entry_b),
        .syndrome_i(late_b),
        .pattern_o(pattern_b)
    );
  end else begin : g_whole
    assign pattern_a = entry_a;
    assign pattern_b = entry_b;
  end

  always_ff @(posedge clk_i) begin
    flips_a_o <= pattern_a;
    flips_b_o <= pattern_b;
  end

endmodule
