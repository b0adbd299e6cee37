`default_nettype wire

// Control: sends each frame round the pass until it is done, and gives the results in order.
// This is the outer loop of the paper's Algorithm 5 (lines 2 and 21 to 25).
//
//   in --> rm_admission --> rm_feeder --> the pass --> rm_recirculation --> rm_result_buffer --> out
//             ^    |                                      |                    ^
//             +----|------------- goes again -------------+                    |
//                  +------------- is a codeword already -----------------------+
//
// A frame travels with the number of its iteration, and with a tag that names its place in the
// result buffer. It enters only once it has that place, so the pass never has to stall.
//
//   Design   INTERLEAVE  STEPS      Frames in the loop
//   fast     1           1          One in every stage
//   folded   0 or 1      2 or more  Each holds the pass's input for STEPS cycles
//   paper    0           1          One, with no register between admission and the pass
//
// in_ready_o depends on registers and in_codeword_i alone.
module rm_control #(
    parameter int M = 6,
    parameter int R = 3,
    parameter int NMAX = 3,
    parameter int INTERLEAVE = 1,
    parameter int STEPS = 1,  // cycles for which the pass needs a word
    parameter int PASS_CYCLES = 11,  // from the last of those to its flips
    parameter int ADDRESS_BITS = 6,  // of the result buffer
    localparam int N = 2 ** M,
    localparam int StepWidth = rm_pkg::width_for(STEPS - 1),
    localparam int CountWidth = rm_pkg::width_for(NMAX)
) (
    input logic clk_i,
    input logic rst_i,

    input  logic         in_valid_i,
    output logic         in_ready_o,
    input  logic [N-1:0] in_word_i,
    input  logic         in_codeword_i, // the frame needs no pass

    output logic                 pass_start_o,
    output logic [        N-1:0] pass_word_o,
    output logic [StepWidth-1:0] pass_step_o,
    input  logic [        N-1:0] pass_flips_i,

    output logic                  out_valid_o,
    input  logic                  out_ready_i,
    output logic [         N-1:0] out_word_o,
    output logic                  out_codeword_o,
    output logic [CountWidth-1:0] out_iterations_o
);

  localparam int TagWidth = ADDRESS_BITS + 1;
  localparam int FrameWidth = N + CountWidth + TagWidth;

  logic has_room, accept, start, bypass, pass_free, last_step;
  logic [TagWidth-1:0] new_tag, pass_tag;
  logic [CountWidth-1:0] pass_iteration;
  logic [FrameWidth-1:0] starting_frame;

  // The frame that has come back from the pass.
  logic returning, back_again, back_done, back_codeword;
  logic [N-1:0] back_word;
  logic [CountWidth-1:0] back_iteration;
  logic [TagWidth-1:0] back_tag;

  rm_admission #(
      .INTERLEAVE(INTERLEAVE)
  ) u_admission (
      .clk_i,
      .rst_i,
      .in_valid_i,
      .in_ready_o,
      .in_codeword_i,
      .has_room_i(has_room),
      .pass_free_i(pass_free),
      .returning_i(returning),
      .back_again_i(back_again),
      .back_done_i(back_done),
      .accept_o(accept),
      .bypass_o(bypass),
      .start_o(start)
  );

  assign starting_frame = back_again ? {back_word, back_iteration, back_tag} :
      {in_word_i, CountWidth'(1), new_tag};

  rm_feeder #(
      .WIDTH(FrameWidth),
      .STEPS(STEPS),
      // The paper's iteration has no cycle to spare for a register here.
      .REGISTERED(INTERLEAVE != 0 || STEPS > 1 ? 1 : 0)
  ) u_feeder (
      .clk_i,
      .rst_i,
      .free_o(pass_free),
      .start_i(start),
      .frame_i(starting_frame),
      .frame_o({pass_word_o, pass_iteration, pass_tag}),
      .step_o(pass_step_o),
      .first_step_o(pass_start_o),
      .last_step_o(last_step)
  );

  rm_recirculation #(
      .M(M),
      .R(R),
      .NMAX(NMAX),
      .SHORTCUT(INTERLEAVE),
      .STEPS(STEPS),
      .PASS_CYCLES(PASS_CYCLES),
      .TAG_WIDTH(TagWidth)
  ) u_recirculation (
      .clk_i,
      .rst_i,
      .enter_i(last_step),
      .word_i(pass_word_o),
      .iteration_i(pass_iteration),
      .tag_i(pass_tag),
      .flips_i(pass_flips_i),
      .pass_free_i(pass_free),
      .returning_o(returning),
      .again_o(back_again),
      .done_o(back_done),
      .word_o(back_word),
      .codeword_o(back_codeword),
      .iteration_o(back_iteration),
      .tag_o(back_tag)
  );

  // Results, from the pass or past it. The register keeps admission out of the buffer's timing.
  logic write_q;
  logic [TagWidth-1:0] write_tag_q;
  logic [N+CountWidth:0] result_q;

  always_ff @(posedge clk_i) begin
    write_q <= !rst_i && (back_done || bypass);
    if (in_codeword_i && !back_done) begin
      write_tag_q <= new_tag;
      result_q <= {in_word_i, 1'b1, CountWidth'(1)};
    end else begin
      write_tag_q <= back_tag;
      result_q <= {back_word, back_codeword, back_iteration};
    end
  end

  rm_result_buffer #(
      .WIDTH(N + CountWidth + 1),
      .ADDRESS_BITS(ADDRESS_BITS)
  ) u_results (
      .clk_i,
      .rst_i,
      .has_room_o(has_room),
      .claim_i(accept),
      .claim_tag_o(new_tag),
      .write_i(write_q),
      .write_tag_i(write_tag_q),
      .write_data_i(result_q),
      .out_valid_o,
      .out_ready_i,
      .out_data_o({out_word_o, out_codeword_o, out_iterations_o})
  );

`ifndef SYNTHESIS
  logic was_reset_q;  // nothing is defined until then
  initial was_reset_q = 1'b0;

  always @(posedge clk_i) begin
    if (rst_i) was_reset_q <= 1'b1;
    else if (was_reset_q) begin
      a_pass_starts_only_when_free : assert (!start || pass_free);
      a_new_frame_yields_to_one_that_goes_again : assert (!(back_again && accept && !bypass));
      a_waiting_frame_is_not_overwritten : assert (!(back_again && returning && !start));
      a_one_result_is_written_at_a_time : assert (!(back_done && bypass));
      a_frame_is_not_both_done_and_going_again : assert (!(back_done && back_again));
    end
  end
`endif

endmodule
