`default_nettype wire

// Finds the player with the highest score among 2**ROUNDS, in a round a cycle.
// Of several, the first wins. It is tied if it came in so, or if another has the same score.
module rm_knockout #(
    parameter  int ROUNDS      = 3,
    parameter  int SCORE_WIDTH = 8,
    parameter  int NAME_WIDTH  = 5,
    localparam int Width       = SCORE_WIDTH + 1 + NAME_WIDTH
) (
    input  logic                       clk_i,
    input  logic [2**ROUNDS*Width-1:0] players_i,  // {score, tied, name} for each
    output logic [    SCORE_WIDTH-1:0] score_o,
    output logic                       tied_o,
    output logic [     NAME_WIDTH-1:0] name_o
);

  function automatic logic [Width-1:0] play(input logic [Width-1:0] a, input logic [Width-1:0] b);
    play = a[Width-1-:SCORE_WIDTH] < b[Width-1-:SCORE_WIDTH] ? b : a;
    if (a[Width-1-:SCORE_WIDTH] == b[Width-1-:SCORE_WIDTH]) play[NAME_WIDTH] = 1'b1;
  endfunction

  for (genvar round = 0; round <= ROUNDS; round++) begin : g_round
    localparam int Players = 2 ** (ROUNDS - round);
    logic [Players*Width-1:0] winners;

    if (round == 0) begin : g_entrants
      assign winners = players_i;
    end else begin : g_matches
      logic [2*Players*Width-1:0] last;
      assign last = g_round[round-1].winners;

      always_ff @(posedge clk_i) begin
        for (int i = 0; i < Players; i++) begin
          winners[i*Width+:Width] <= play(last[2*i*Width+:Width], last[(2*i+1)*Width+:Width]);
        end
      end
    end
  end

  assign {score_o, tied_o, name_o} = g_round[ROUNDS].winners;

endmodule
