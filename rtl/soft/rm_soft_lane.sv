`default_nettype wire

// One lane: steps 1 to 3 of a pass, for the subspace spanned by 1, alpha, ..., alpha**(R-2).
// Its cosets are runs of consecutive coordinates. For any other subspace, rotate the frame.
// All lanes are alike, so with the attribute Yosys maps only one.
(* keep_hierarchy = "yes" *)
module rm_soft_lane #(
    parameter  int M         = 6,
    parameter  int R         = 3,
    parameter  int Q         = 5,
    localparam int N         = 2 ** M,
    localparam int VoteWidth = rm_soft_pkg::vote_width(R, Q)
) (
    input  logic                   clk_i,
    input  logic                   rst_i,
    input  logic [        N*Q-1:0] frame_i,  // {bit, magnitude} for each coordinate
    output logic [N*VoteWidth-1:0] votes_o   // rm_soft_pkg::lane_cycles later
);

  localparam int FodM = M - R + 1;

  logic [2**FodM*Q-1:0] cosets;
  logic [N*(VoteWidth-1)-1:0] weights, late_weights;
  logic [2**FodM-1:0] differs;
  logic tied;

  rm_soft_project #(
      .M(M),
      .R(R),
      .Q(Q)
  ) u_project (
      .clk_i,
      .frame_i,
      .cosets_o (cosets),
      .weights_o(weights)
  );

  rm_soft_fod #(
      .M(FodM),
      .Q(Q)
  ) u_fod (
      .clk_i,
      .rst_i,
      .values_i(cosets),
      .differs_o(differs),
      .tied_o(tied)
  );

  // At order 1 the weights are constants, which need no delay.
  rm_ring_delay #(
      .WIDTH (N * (VoteWidth - 1)),
      .CYCLES(R == 1 ? 0 : rm_soft_pkg::fod_cycles(FodM))
  ) u_weights (
      .clk_i,
      .rst_i,
      .data_i(weights),
      .data_o(late_weights)
  );

  rm_soft_vote #(
      .M(M),
      .R(R),
      .WIDTH(VoteWidth)
  ) u_vote (
      .clk_i,
      .weights_i(late_weights),
      .differs_i(differs),
      .tied_i(tied),
      .votes_o
  );

endmodule
