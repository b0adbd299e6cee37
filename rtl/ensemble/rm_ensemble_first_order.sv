`default_nettype wire

// A node of order 1. The score of a mask is the sum of the values z, each negated if mask & z has
// odd parity. The word is the parity of mask & z for the score of the largest magnitude, inverted
// if that score is negative; of several masks, the smallest wins. It takes
// rm_ensemble_pkg::first_order_cycles.
//
// A Hadamard transform gives the scores, but its last stage is not built. If the two halves of the
// values score a and b for the mask u, then the masks {0, u} and {1, u} score a + b and a - b, and
// the better of them has the magnitude |a| + |b|.
module rm_ensemble_first_order #(
    parameter  int M = 4,
    parameter  int Q = 5,
    localparam int N = 2 ** M
) (
    input  logic           clk_i,
    input  logic [N*Q-1:0] values_i,  // {sign, magnitude} for each coordinate
    output logic [  N-1:0] word_o
);

  localparam int Half = N / 2;
  localparam int SumWidth = Q + M - 1;  // holds a signed a or b, and also |a| + |b|
  localparam int Sign = SumWidth - 1;
  localparam int PlayerWidth = (SumWidth + 1) + 1 + (1 + M);

  function automatic logic [SumWidth-1:0] magnitude(input logic [SumWidth-1:0] sum);
    magnitude = {1'b0, Sign'(rm_loop_pkg::negate_if(sum[Sign], 16'(sum)))};
  endfunction

  // The better of the masks {0, u} and {1, u}, as a player of the knockout. The lowest bit of its
  // score lets a mask {0, u} win a tie against any mask whose top bit is 1.
  function automatic logic [PlayerWidth-1:0] player(
      input logic [SumWidth-1:0] a, input logic [SumWidth-1:0] b, input logic [M-2:0] u);
    logic sum_wins, negative;
    sum_wins = a[Sign] == b[Sign] || a == '0 || b == '0;
    negative = a[Sign] || a == '0 && b[Sign];
    player   = {magnitude(a) + magnitude(b), sum_wins, 1'b0, negative, sum_wins, u};
  endfunction

  logic [N*Q-1:0] numbers;
  logic [N*SumWidth-1:0] sums;
  logic [Half*PlayerWidth-1:0] players_q;
  logic [SumWidth:0] unused_score;
  logic invert, top_bit_clear, unused_tied;
  logic [M-2:0] best_u;

  always_comb begin
    for (int z = 0; z < N; z++) begin
      numbers[z*Q+:Q] = Q'(rm_loop_pkg::negate_if(values_i[z*Q+Q-1], 16'(values_i[z*Q+:Q-1])));
    end
  end

  rm_hadamard #(
      .M(M),
      .STAGES(M - 1),
      .WIDTH(Q)
  ) u_hadamard (
      .clk_i,
      .numbers_i(numbers),
      .sums_o(sums)
  );

  always_ff @(posedge clk_i) begin
    for (int u = 0; u < Half; u++) begin
      players_q[u*PlayerWidth+:PlayerWidth] <=
          player(sums[u*SumWidth+:SumWidth], sums[(Half+u)*SumWidth+:SumWidth], (M - 1)'(u));
    end
  end

  rm_knockout #(
      .ROUNDS(M - 1),
      .SCORE_WIDTH(SumWidth + 1),
      .NAME_WIDTH(1 + M)
  ) u_knockout (
      .clk_i,
      .players_i(players_q),
      .score_o(unused_score),
      .tied_o(unused_tied),
      .name_o({invert, top_bit_clear, best_u})
  );

  always_comb begin
    for (int z = 0; z < N; z++) word_o[z] = invert ^ (^({!top_bit_clear, best_u} & M'(z)));
  end

endmodule
