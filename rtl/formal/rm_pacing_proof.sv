// rm_axis_pacer and the loop's control, with a source that keeps to PERIOD, passes that end a frame
// whenever they like, and results that are taken at once. A test of the export visits every state
// that this can reach, and so proves the promise of rm_axis_ensemble_decoder at a small size.
module rm_pacing_proof #(
    parameter int NMAX      = 3,
    parameter int PERIOD    = 2,
    parameter int LOOP      = 4,
    parameter int THRESHOLD = 4
) (
    input  logic clk_i,
    input  logic send_i,      // a frame comes, if the period allows one
    input  logic codeword_i,  // a pass finds a codeword, which ends its frame
    output logic arrives_o,
    output logic leaves_o,
    output logic stalls_o
);
  localparam int PassWidth = rm_pkg::width_for(NMAX);

  // Every register starts at zero, and the first cycle is a reset.
  logic started_q, rst, in_valid, in_ready, frame_valid, frame_ready, out_valid;
  logic [7:0] pass_limit;
  logic [PassWidth-1:0] pause_q;

  assign rst = !started_q;
  assign in_valid = started_q && send_i && pause_q == 0;

  rm_axis_pacer #(
      .WIDTH(1),
      .PERIOD(PERIOD),
      .LOOP_CYCLES(LOOP),
      .THRESHOLD(THRESHOLD)
  ) u_pacer (
      .clk_i,
      .rst_i(rst),
      .in_valid_i(in_valid),
      .in_ready_o(in_ready),
      .in_data_i(1'b0),
      .out_valid_o(frame_valid),
      .out_ready_i(frame_ready),
      .out_data_o(),
      .pass_limit_o(pass_limit)
  );

  // An empty slot gets no codeword, which keeps the states few. rm_loop_control_proof allows it one.
  logic pass_start, judged;

  rm_delay #(
      .WIDTH (1),
      .CYCLES(LOOP - 3)
  ) u_judged (
      .clk_i,
      .data_i(pass_start),
      .data_o(judged)
  );

  rm_loop_control #(
      .N(1),
      .NMAX(NMAX),
      .AGREE(1),
      .COST_WIDTH(1),
      .LOOP_CYCLES(LOOP),
      .ADDRESS_BITS($clog2(2 * LOOP + 8))
  ) u_control (
      .clk_i,
      .rst_i(rst),
      .in_valid_i(frame_valid),
      .in_ready_o(frame_ready),
      .pass_limit_i(pass_limit),
      .again_o(),
      .pass_start_o(pass_start),
      .pass_number_o(),
      .pass_carry_o(),
      .codeword_i(codeword_i && judged),
      .cost_i(1'b0),
      .limit_i(1'b0),
      .word_i(1'b0),
      .out_valid_o(out_valid),
      .out_ready_i(1'b1),
      .out_word_o(),
      .out_codeword_o(),
      .out_passes_o(),
      .out_cut_short_o()
  );

  assign arrives_o = in_valid;
  assign leaves_o  = out_valid;
  assign stalls_o  = !in_ready;

  always_ff @(posedge clk_i) begin
    started_q <= 1'b1;
    pause_q   <= in_valid ? PassWidth'(PERIOD - 1) : pause_q - PassWidth'(pause_q != 0);
  end
endmodule
