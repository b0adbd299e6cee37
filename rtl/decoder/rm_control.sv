// Control: sends each frame round the pass until it is done, and gives the results in order.
//
// The pass never stalls. A frame enters only once it has a place in the result buffer, and one
// that needs another pass goes before any new frame. Frames come back at least STEPS cycles apart
// and wait less than that for the pass to be free, so one register is enough to hold them.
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
  localparam int VerdictCycles = 2 * INTERLEAVE;
  localparam int LoopCycles = PASS_CYCLES + VerdictCycles;

  // The frame that has come back from the pass.
  logic back_again_q, back_done_q, back_codeword_q;
  logic [N-1:0] back_word_q;
  logic [CountWidth-1:0] back_iteration_q;
  logic [TagWidth-1:0] back_tag_q;

  // Admission.
  logic has_room, pass_free, occupied_q, accept, start, bypass;
  logic [  TagWidth-1:0] new_tag;
  logic [FrameWidth-1:0] starting_frame;

  assign in_ready_o = has_room &&
      (in_codeword_i ? !back_done_q : pass_free && !back_again_q && !occupied_q);
  assign accept = in_valid_i && in_ready_o;
  assign bypass = accept && in_codeword_i;
  assign start = back_again_q && pass_free || accept && !in_codeword_i;
  assign starting_frame = back_again_q ? {back_word_q, back_iteration_q, back_tag_q} :
      {in_word_i, CountWidth'(1), new_tag};

  // The frame that is entering the pass.
  logic last_step;
  logic [FrameWidth-1:0] frame;

  if (INTERLEAVE == 0 && STEPS == 1) begin : g_direct
    // The paper's iteration has no cycle to spare for a register here.
    assign frame = starting_frame;
    assign pass_start_o = start;
    assign pass_step_o = '0;
    assign pass_free = 1'b1;
    assign last_step = start;
  end else begin : g_held
    logic running_q, free_q;

    always_ff @(posedge clk_i) begin
      pass_start_o <= start;
      if (pass_free) begin
        frame <= starting_frame;
        running_q <= start;
        pass_step_o <= '0;
        free_q <= !start;
      end else begin
        pass_step_o <= pass_step_o + 1'b1;
        free_q <= pass_step_o == StepWidth'(STEPS - 2);
      end
      if (rst_i) begin
        pass_start_o <= 1'b0;
        running_q <= 1'b0;
        free_q <= 1'b1;
      end
    end

    assign pass_free = STEPS == 1 || free_q;
    assign last_step = running_q && pass_free;
  end

  assign pass_word_o = frame[FrameWidth-1-:N];

  // The frames in the pass, and the verdict on the oldest.
  logic [LoopCycles-1:0] in_loop_q;
  logic [N-1:0] passed_word, judged_word;
  logic [CountWidth-1:0] passed_iteration, judged_iteration;
  logic [TagWidth-1:0] judged_tag;
  logic judged, judged_codeword, judged_done;

  rm_delay #(
      .WIDTH (N + CountWidth),
      .CYCLES(PASS_CYCLES)
  ) u_frame (
      .clk_i,
      .data_i(frame[FrameWidth-1:TagWidth]),
      .data_o({passed_word, passed_iteration})
  );
  rm_delay #(
      .WIDTH (TagWidth),
      .CYCLES(LoopCycles)
  ) u_tag (
      .clk_i,
      .data_i(frame[TagWidth-1:0]),
      .data_o(judged_tag)
  );

  rm_verdict #(
      .M(M),
      .R(R),
      .NMAX(NMAX),
      .SHORTCUT(INTERLEAVE)
  ) u_verdict (
      .clk_i,
      .word_i(passed_word),
      .flips_i(pass_flips_i),
      .iteration_i(passed_iteration),
      .word_o(judged_word),
      .codeword_o(judged_codeword),
      .done_o(judged_done),
      .iteration_o(judged_iteration)
  );

  assign judged = in_loop_q[LoopCycles-1];

  always_ff @(posedge clk_i) begin
    in_loop_q <= LoopCycles'({in_loop_q, last_step});
    back_done_q <= judged && judged_done;
    back_again_q <= judged ? !judged_done : back_again_q && !pass_free;
    occupied_q <= INTERLEAVE == 0 && (start || occupied_q && !judged);
    if (judged || STEPS == 1) begin
      back_word_q <= judged_word;
      back_codeword_q <= judged_codeword;
      back_iteration_q <= judged_iteration;
      back_tag_q <= judged_tag;
    end
    if (rst_i) begin
      in_loop_q <= '0;
      back_done_q <= 1'b0;
      back_again_q <= 1'b0;
      occupied_q <= 1'b0;
    end
  end

  // Results, from the pass or past it. The register keeps admission out of the buffer's timing.
  logic write_q;
  logic [TagWidth-1:0] write_tag_q;
  logic [N+CountWidth:0] result_q;

  always_ff @(posedge clk_i) begin
    write_q <= !rst_i && (back_done_q || bypass);
    if (in_codeword_i && !back_done_q) begin
      write_tag_q <= new_tag;
      result_q <= {in_word_i, 1'b1, CountWidth'(1)};
    end else begin
      write_tag_q <= back_tag_q;
      result_q <= {back_word_q, back_codeword_q, back_iteration_q};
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

endmodule
