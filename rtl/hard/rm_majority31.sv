`default_nettype wire

// The majority of 31 votes at each of WIDTH coordinates, in two cycles.
// These voters are three quarters of an RM(6,3) decoder, so the end of the count is cut to fit:
// it only has to tell whether the total reaches 16, and each voter takes 22 LUTs.
module rm_majority31 #(
    parameter int WIDTH = 32
) (
    input  logic                clk_i,
    input  logic [31*WIDTH-1:0] votes_i,
    output logic [   WIDTH-1:0] majority_o
);
  /*verilator inline_module*/

  logic [6*WIDTH-1:0] twos, fours_d, fours_q;
  logic [WIDTH-1:0] unused_ones, unused_twos, four_d, four_q, eight_d, eight_q;

  rm_count_column #(
      .WIDTH (WIDTH),
      .HEIGHT(31)
  ) u_ones (
      .bits_i (votes_i),
      .ones_o (unused_ones),
      .twos_o (twos),
      .fours_o(fours_d)
  );
  rm_count_column #(
      .WIDTH (WIDTH),
      .HEIGHT(6)
  ) u_twos (
      .bits_i (twos),
      .ones_o (unused_twos),
      .twos_o (four_d),
      .fours_o(eight_d)
  );

  always_ff @(posedge clk_i) begin
    fours_q <= fours_d;
    four_q  <= four_d;
    eight_q <= eight_d;
  end

  // Leave two of the fours for the last LUT. The rest then matters only as 4 or less, 8, 12, or
  // 16 or more, which two bits can tell.
  logic [WIDTH-1:0] four, eight, sixteen, at_least_8, at_least_16, late_a, late_b;
  (* keep = "true" *) logic [WIDTH-1:0] high, low;

  rm_count_column #(
      .WIDTH (WIDTH),
      .HEIGHT(5)
  ) u_fours (
      .bits_i ({four_q, fours_q[4*WIDTH-1:0]}),
      .ones_o (four),
      .twos_o (eight),
      .fours_o(sixteen)
  );

  assign {late_a, late_b} = fours_q[6*WIDTH-1:4*WIDTH];
  assign at_least_8 = sixteen | eight | eight_q;
  assign at_least_16 = sixteen | eight & eight_q;
  assign high = at_least_16 | at_least_8 & four;
  assign low = at_least_16 | at_least_8 & ~four;

  always_ff @(posedge clk_i) majority_o <= high & (low | late_a | late_b) | low & late_a & late_b;

endmodule
