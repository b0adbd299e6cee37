`default_nettype wire

// The paper's FHT unit: the fast Hadamard transform of 1 - 2y, reduced to the better of each pair.
//
// Value i of the transform is agreements minus disagreements between the word and the codeword of
// index i. The largest magnitude marks the nearest codeword, or its complement if it is negative.
// For M = 3 and PAIR_BIT = 0, with coordinate 0 on the left:
//
//   word_i       0   1   0   1   0   1   0   0    the codeword of index 1, with its last bit wrong
//   transform    2   6  -2   2  -2   2   2  -2
//   best         6       2       2       2        the larger magnitude of each pair of indices
//   score_o      1       0       0       0        the same, without its two lowest bits
//   upper_o      1                                index 1 beats index 0
//   negative_o   0                                and is positive
//
// Two indices that differ in PAIR_BIT alone have the values a + b and a - b, where a and b belong
// to the two halves of the word. The larger magnitude is |a| + |b|, so that butterfly is never
// built. The outputs hold a pair's result at its lower index, and are registered.
// Numbers are sliced, as in rm_sliced_add: plane p holds bit p of each.
module rm_fod_hadamard #(
    parameter  int M            = 4,
    parameter  int PAIR_BIT     = 0,
    // A half that sums to 0 suits either sign. 1: take the other half's. 0: take plus.
    parameter  int ZERO_FOLLOWS = 1,
    parameter  int DEEP         = 1,
    localparam int N            = 2 ** M
) (
    input  logic               clk_i,
    input  logic [      N-1:0] word_i,
    // The magnitudes of one word agree in their two lowest bits, so the score leaves those out.
    output logic [(M-1)*N-1:0] score_o,
    output logic [      N-1:0] negative_o,
    output logic [      N-1:0] upper_o      // the pair's upper index is the better one
);
  /*verilator inline_module*/

  localparam logic [M*N-1:0] Lower = (M * N)'(rm_pkg::lower_halves(M));
  localparam int PairStride = 2 ** PAIR_BIT;

  // After s butterflies the values are signed, in s + 2 planes.
  for (genvar s = 0; s < M; s++) begin : g_stage
    localparam int Planes = s + 2;
    logic [Planes*N-1:0] values;

    if (s == 0) begin : g_plus_or_minus_one
      // In two planes, +1 is 01 and -1 is 11.
      assign values = {word_i, {N{1'b1}}};
    end else begin : g_butterfly
      localparam int Bit = s <= PAIR_BIT ? s - 1 : s;
      localparam logic [N-1:0] Subtracts = ~Lower[Bit*N+:N];
      logic [Planes*N-1:0] extended, a, b, butterflies;

      // A butterfly turns the values a and b, whose indices differ in Bit alone, into a + b at
      // the lower index and a - b at the upper. Both get a copy of each, and -b is ~b + 1.
      assign extended = {g_stage[s-1].values[s*N+:N], g_stage[s-1].values};
      assign a = extended & ~{Planes{Subtracts}};
      assign b = extended & {Planes{Subtracts}};

      rm_sliced_add #(
          .WIDTH (N),
          .PLANES(Planes)
      ) u_add (
          .a_i(a | a << 2 ** Bit),
          .b_i((b | b >> 2 ** Bit) ^ {Planes{Subtracts}}),
          .carry_i(Subtracts),
          .sum_o(butterflies)
      );
      rm_delay #(
          .WIDTH (Planes * N),
          .CYCLES(rm_timing_pkg::butterfly_cycles(s, DEEP))
      ) u_values (
          .clk_i,
          .data_i(butterflies),
          .data_o(values)
      );
    end
  end

  // In place of the last butterfly: |a| + |b|, and the signs that say which index has it.
  logic [M*N-1:0] low_planes, magnitudes;
  logic [(M+1)*N-1:0] sums;
  logic [N-1:0] negative, zero, a_negative, b_negative;
  logic [2*N-1:0] unused_common_planes;

  assign {negative, low_planes} = g_stage[M-1].values;

  rm_sliced_add #(
      .WIDTH (N),
      .PLANES(M)
  ) u_magnitude (
      .a_i(low_planes ^ {M{negative}}),
      .b_i({(M * N) {1'b0}}),
      .carry_i(negative),
      .sum_o(magnitudes)
  );
  rm_sliced_add #(
      .WIDTH (N),
      .PLANES(M + 1)
  ) u_score (
      .a_i({{N{1'b0}}, magnitudes}),
      .b_i({{N{1'b0}}, magnitudes >> PairStride}),
      .carry_i({N{1'b0}}),
      .sum_o(sums)
  );

  always_comb begin
    zero = {N{ZERO_FOLLOWS != 0}};
    for (int p = 0; p < M; p++) zero = zero & ~magnitudes[p*N+:N];
  end

  assign a_negative = negative | zero & negative >> PairStride;
  assign b_negative = negative >> PairStride | zero >> PairStride & negative;
  assign unused_common_planes = sums[2*N-1:0];

  always_ff @(posedge clk_i) begin
    score_o <= sums[(M+1)*N-1:2*N];
    negative_o <= a_negative;
    upper_o <= a_negative ^ b_negative;
  end

endmodule
