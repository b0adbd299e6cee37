// rm_majority is a plain majority. A solver cannot compare two large adder trees, so this shows
// two things that together say the same: the voter is right when the votes are sorted, and swapping
// two neighbouring votes never changes its answer. Such swaps sort any votes.
module rm_majority_proof #(
    parameter  int M     = 5,
    parameter  int DEEP  = 1,
    localparam int Votes = 2 ** M - 1
) (
    input logic clk_i
);
  localparam int Cycles = rm_timing_pkg::count_cycles(Votes, DEEP);

  (* anyconst *) logic [Votes-1:0] votes;
  (* anyconst *) logic [M-1:0] ayes;
  logic [Votes-1:0] sorted;
  logic of_votes, of_sorted;
  logic [3:0] cycle_q = '0;

  assign sorted = ~({Votes{1'b1}} << ayes);

  rm_majority #(
      .M(M),
      .WIDTH(1),
      .DEEP(DEEP)
  ) u_votes (
      .clk_i,
      .votes_i(votes),
      .majority_o(of_votes)
  );
  rm_majority #(
      .M(M),
      .WIDTH(1),
      .DEEP(DEEP)
  ) u_sorted (
      .clk_i,
      .votes_i(sorted),
      .majority_o(of_sorted)
  );

  (* anyconst *) logic [M-1:0] place;
  logic of_swap;
  rm_majority #(
      .M(M),
      .WIDTH(1),
      .DEEP(DEEP)
  ) u_swapped (
      .clk_i,
      .votes_i(votes ^ Votes'(3) << place),
      .majority_o(of_swap)
  );

  always_ff @(posedge clk_i) cycle_q <= cycle_q + 1'b1;

  always_comb begin
    assume (place < Votes - 1 && votes[place+:2] == 2'b01);
    if (cycle_q == 4'(Cycles)) begin
      assert (of_sorted == ayes > M'(Votes / 2));
      assert (of_swap == of_votes);
      cover (of_votes && !of_sorted);
      cover (!of_votes && of_sorted);
    end
  end
endmodule
