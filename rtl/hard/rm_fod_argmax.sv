`default_nettype wire

// The paper's Argmax unit: finds the best of rm_fod_hadamard's pairs in a knockout, with a round for
// each other index bit. In a round, each two players whose indices differ in that bit alone compare
// scores, and the winner moves to the lower index. With rm_fod_hadamard's example:
//
//   index        0   2   4   6
//   round 0      1   0   0   0    the pairs' scores; upper_i has settled index bit 0 as 1
//   round 1      1       0        the lower player wins, so index bit 1 is 0
//   round 2      1                and again, so index_o is 'b001
//
// Among equal scores, tie rule `first` takes the lowest index. Rule `smallest` takes the lowest
// (sign, sign ^ index[0], sign ^ index[1], ...). Later rounds overrule earlier ones, so the rounds
// run from the index bit that matters least to the one that matters most.
module rm_fod_argmax #(
    parameter  int M            = 4,
    parameter  int TIE_SMALLEST = 0,
    parameter  int DEEP         = 1,
    localparam int N            = 2 ** M
) (
    input  logic               clk_i,
    input  logic [(M-1)*N-1:0] score_i,
    input  logic [      N-1:0] negative_i,
    input  logic [      N-1:0] upper_i,
    output logic               negative_o,
    output logic [      M-1:0] index_o
);
  /*verilator inline_module*/

  // A player is a coordinate of these planes: the sign, the score, then an index bit a round.
  for (genvar round = 0; round < M; round++) begin : g_round
    localparam int Planes = M + 1 + round;
    localparam int Bit = TIE_SMALLEST != 0 ? M - 1 - round : round;
    logic [Planes*N-1:0] winners;

    if (round == 0) begin : g_pairs
      assign winners = {upper_i, score_i, negative_i};
    end else begin : g_match
      logic [(Planes-1)*N-1:0] lower, upper;
      logic [N-1:0] upper_wins;

      assign lower = g_round[round-1].winners;
      assign upper = lower >> 2 ** Bit;

      // Start from the winner of a tie. Each higher bit in which the scores differ overrules it.
      always_comb begin
        upper_wins = TIE_SMALLEST != 0 ? lower[N-1:0] : '0;
        for (int p = 1; p < M; p++) begin
          upper_wins = upper[p*N+:N] & ~lower[p*N+:N] |
              upper_wins & ~(upper[p*N+:N] ^ lower[p*N+:N]);
        end
      end

      rm_delay #(
          .WIDTH (Planes * N),
          .CYCLES(rm_timing_pkg::round_cycles(M, round, DEEP))
      ) u_winners (
          .clk_i,
          .data_i({upper_wins, lower ^ (lower ^ upper) & {(Planes - 1) {upper_wins}}}),
          .data_o(winners)
      );
    end
  end

  // Only coordinate 0 has played every round.
  logic [2*M*N-1:0] finalists;
  logic unused_losers;

  assign finalists = g_round[M-1].winners;
  assign unused_losers = |finalists;
  assign negative_o = finalists[0];

  for (genvar round = 0; round < M; round++) begin : g_index
    localparam int Bit = TIE_SMALLEST != 0 ? M - 1 - round : round;
    assign index_o[Bit] = finalists[(M+round)*N];
  end

endmodule
