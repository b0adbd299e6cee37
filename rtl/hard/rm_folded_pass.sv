`default_nettype wire

// One pass over RM(M,R) in ceil((N-1)/LANES) steps: the loop over directions in the paper's
// Algorithm 1 (lines 5 to 9), LANES at a time. In each step, every lane projects the word along one
// direction and decodes the result with a pass of its own; the votes add up over the steps.
// With N = 8 and 3 lanes, the steps take the directions (1, 2, 3), (4, 5, 6) and (7, none, none).
//
// Hold the word while step_i counts up from 0, one step a cycle. The flips stand for one cycle,
// rm_timing_pkg::folded_cycles after the last step. The next pass may follow at once.
module rm_folded_pass #(
    parameter  int M            = 5,
    parameter  int R            = 2,
    parameter  int TIE_SMALLEST = 1,
    parameter  int FOD_ROM      = 1,
    parameter  int SHARE        = 1,
    parameter  int LANES        = 4,
    localparam int N            = 2 ** M,
    localparam int Steps        = (N - 2) / LANES + 1,
    localparam int StepWidth    = rm_pkg::width_for(Steps - 1)
) (
    input  logic                 clk_i,
    input  logic [        N-1:0] word_i,
    input  logic [StepWidth-1:0] step_i,
    output logic [        N-1:0] flips_o
);

  localparam int ToChanges = 2 + rm_timing_pkg::pass_cycles(M - 1, R - 1, FOD_ROM, 1);
  localparam int ToCount = 3 + rm_timing_pkg::count_cycles(LANES, 1);
  localparam int CountPlanes = rm_pkg::width_for(LANES);
  localparam int DirectionBits = rm_tree_pkg::DirectionBits;
  localparam int ScheduleBits = 2 ** StepWidth * DirectionBits;

  // A lane's direction at each step. Past the last direction it is 0, which casts no votes.
  function automatic logic [ScheduleBits-1:0] schedule(input int lane);
    schedule = '0;
    for (int step = 0; step * LANES + lane + 1 < N; step++) begin
      schedule[DirectionBits*step+:DirectionBits] = DirectionBits'(step * LANES + lane + 1);
    end
  endfunction

  logic [N-1:0] word_q;
  logic [StepWidth-1:0] late_step;
  logic [LANES*N-1:0] votes;

  always_ff @(posedge clk_i) word_q <= word_i;

  rm_delay #(
      .WIDTH (StepWidth),
      .CYCLES(ToChanges)
  ) u_step (
      .clk_i,
      .data_i(step_i),
      .data_o(late_step)
  );

  for (genvar lane = 0; lane < LANES; lane++) begin : g_lane
    localparam logic [ScheduleBits-1:0] Schedule = schedule(lane);
    logic [M-1:0] direction_q, late_direction_q;
    logic [N/2-1:0] projection, changes;

    always_ff @(posedge clk_i) begin
      direction_q <= Schedule[DirectionBits*step_i+:M];
      late_direction_q <= Schedule[DirectionBits*late_step+:M];
    end

    rm_project #(
        .M(M),
        .PIPELINED(1)
    ) u_project (
        .clk_i,
        .word_i(word_q),
        .direction_i(direction_q),
        .projection_o(projection)
    );

    rm_pass #(
        .M(M - 1),
        .R(R - 1),
        .TIE_SMALLEST(TIE_SMALLEST),
        .FOD_ROM(FOD_ROM),
        .SHARE(SHARE),
        .DEEP(1)
    ) u_pass (
        .clk_i,
        .word_i (projection),
        .flips_o(changes)
    );

    rm_rearrange #(
        .M(M),
        .PIPELINED(1)
    ) u_rearrange (
        .clk_i,
        .changes_i(changes),
        .direction_i(late_direction_q),
        .votes_o(votes[lane*N+:N])
    );
  end

  logic [CountPlanes*N-1:0] count;
  logic [M*N-1:0] total_d, total_q;
  logic first_step;

  rm_count #(
      .WIDTH(N),
      .VOTES(LANES),
      .DEEP (1)
  ) u_count (
      .clk_i,
      .votes_i(votes),
      .count_o(count)
  );

  rm_delay #(
      .WIDTH (1),
      .CYCLES(ToCount)
  ) u_first_step (
      .clk_i,
      .data_i(late_step == '0),
      .data_o(first_step)
  );

  rm_sliced_add #(
      .WIDTH (N),
      .PLANES(M)
  ) u_total (
      .a_i(first_step ? '0 : total_q),
      .b_i((M * N)'(count)),
      .carry_i({N{1'b0}}),
      .sum_o(total_d)
  );

  always_ff @(posedge clk_i) total_q <= total_d;

  // More than half of the N - 1 votes is just what sets the total's top bit.
  assign flips_o = total_q[(M-1)*N+:N];

endmodule
