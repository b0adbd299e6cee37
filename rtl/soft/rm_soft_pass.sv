`default_nettype wire

// One pass over a working frame: each lane projects it, decodes the projection and votes, and the
// votes correct the frame. A frame enters every cycle and leaves rm_soft_pkg::pass_cycles later.
//
// Lane p uses the subspace spanned by alpha**(p(R-1) + j), for j = 0 to R - 2. The lanes are all
// alike, and each sees the frame through its own rotation.
module rm_soft_pass #(
    parameter  int M     = 6,
    parameter  int R     = 3,
    parameter  int Q     = 5,
    parameter  int LANES = 2,
    localparam int N     = 2 ** M
) (
    input  logic           clk_i,
    input  logic           rst_i,
    input  logic [N*Q-1:0] frame_i,  // {bit, magnitude} for each coordinate
    output logic [N*Q-1:0] frame_o
);

  localparam int VoteWidth = rm_soft_pkg::vote_width(R, Q);
  localparam int SumWidth = VoteWidth + $clog2(LANES);

  logic [LANES*N*VoteWidth-1:0] votes;
  logic [N*SumWidth-1:0] sums;
  logic [N*Q-1:0] late_frame;

  for (genvar p = 0; p < LANES; p++) begin : g_lane
    logic [N*Q-1:0] lane_frame;
    logic [N*VoteWidth-1:0] lane_votes;

    rm_loop_rotate #(
        .M(M),
        .WIDTH(Q),
        .POWER(p * (R - 1))
    ) u_rotate (
        .items_i(frame_i),
        .items_o(lane_frame)
    );

    rm_soft_lane #(
        .M(M),
        .R(R),
        .Q(Q)
    ) u_lane (
        .clk_i,
        .rst_i,
        .frame_i(lane_frame),
        .votes_o(lane_votes)
    );

    rm_loop_rotate #(
        .M(M),
        .WIDTH(VoteWidth),
        .POWER(-p * (R - 1))
    ) u_rotate_back (
        .items_i(lane_votes),
        .items_o(votes[p*N*VoteWidth+:N*VoteWidth])
    );
  end

  rm_loop_sum #(
      .TERMS  (LANES),
      .COLUMNS(N),
      .WIDTH  (VoteWidth),
      .SIGNED (1)
  ) u_sum (
      .clk_i,
      .terms_i(votes),
      .sums_o (sums)
  );

  rm_ring_delay #(
      .WIDTH (N * Q),
      .CYCLES(rm_soft_pkg::pass_cycles(M, R, LANES) - 1)
  ) u_frame (
      .clk_i,
      .rst_i,
      .data_i(frame_i),
      .data_o(late_frame)
  );

  rm_soft_aggregate #(
      .M(M),
      .Q(Q),
      .SUM_WIDTH(SumWidth),
      .SHIFT(rm_soft_pkg::vote_shift(R, LANES))
  ) u_aggregate (
      .clk_i,
      .frame_i(late_frame),
      .votes_i(sums),
      .frame_o
  );

endmodule
