// Feeds the decoder, from the host's frames or from the self-test, and measures it.
//
//   host -+-> frames queue -> decoder in its shell -+-> results queue -> host
//         +--------------- self-test ---------------+
module rm_engine #(
    localparam int N = 2 ** rm_design_pkg::M,
    localparam int FrameBits = rm_design_pkg::VALUE_BITS * N,
    localparam int FrameBytes = (FrameBits + 7) / 8,
    localparam int ResultBytes = rm_result_pkg::result_bytes(),
    localparam int ScoreBytes = rm_link_pkg::score_bytes(rm_design_pkg::PROTOCOL)
) (
    input  logic clk_i,
    input  logic decoder_clk_i,
    input  logic rst_i,
    output logic active_o,       // decoder_clk_i must run

    // Orders, and the state that answers them: see rm_dispatcher.
    input  logic abort_i,
    input  logic decode_i,
    input  logic start_i,
    input  logic load_i,
    input  logic go_i,
    input  logic finish_i,
    input  logic capture_i,
    input  logic finished_i,
    input  logic testing_i,
    input  logic polling_i,
    output logic ready_o,
    output logic running_o,
    output logic stalled_o,
    output logic spurious_o,

    // The body of a request.
    input logic                                    frame_valid_i,
    input logic [                8*FrameBytes-1:0] frame_i,
    input logic [8*rm_link_pkg::SettingsBytes-1:0] settings_i,

    // The data of a reply.
    output logic [8*rm_link_pkg::TimingBytes-1:0] timing_o,
    output logic [              8*ScoreBytes-1:0] score_o,
    output logic                                  echo_valid_o,
    input  logic                                  echo_ready_i,
    output logic [              8*FrameBytes-1:0] echo_o,
    output logic                                  result_valid_o,
    input  logic                                  result_ready_i,
    output logic [             8*ResultBytes-1:0] result_o
);
  // The self-test pauses with this many frames under way. The queues that follow a frame through
  // the decoder also take those that come after a pause.
  localparam int MaxPending = rm_design_pkg::FRAMES_IN_FLIGHT;
  localparam int PendingBits = $clog2(MaxPending + 16);

  logic run_active, restart, seed, feed, clear, room, finishing, exhausted, unasked;
  logic flush_q, queued_q, test_frame_valid, frames_ready, results_ready;
  logic shell_ready, accepted, pass, decoded, result_valid;
  logic [FrameBits-1:0] test_frame;
  logic [8*FrameBytes-1:0] queued_frame_q;
  logic [8*ResultBytes-1:0] result;
  logic [1:0] unused_empty;

  assign active_o = run_active || polling_i || load_i;
  assign result_valid = feed && decoded;

  rm_run_control #(
      .STALL_CYCLES(128 * rm_design_pkg::NMAX * (N + 32)),
      .MAX_PENDING (MaxPending),
      .WAITS_FOR_GO(rm_design_pkg::PROTOCOL > 1 ? 1 : 0)
  ) u_run (
      .clk_i,
      .rst_i,
      .abort_i,
      .decode_i,
      .start_i,
      .go_i,
      .finish_i,
      .ready_o,
      .running_o,
      .stalled_o,
      .spurious_o,
      .flush_i(flush_q),
      .queued_i(queued_q),
      .accepted_i(feed && accepted),
      .result_i(result_valid),
      .unasked_i(unasked),
      .exhausted_i(exhausted),
      .room_o(room),
      .finishing_o(finishing),
      .active_o(run_active),
      .restart_o(restart),
      .seed_o(seed),
      .feed_o(feed),
      .clear_o(clear)
  );

  always_ff @(posedge clk_i) begin
    // Whatever a packet leaves in the queues goes with it.
    flush_q <= restart || (finished_i && !testing_i);
    queued_q <= testing_i ? test_frame_valid : frame_valid_i;
    queued_frame_q <= testing_i ? (8 * FrameBytes)'(test_frame) : frame_i;
  end

  rm_fifo #(
      .WIDTH(8 * FrameBytes)
  ) u_frames (
      .clk_i,
      .rst_i(flush_q),
      .in_valid_i(queued_q),
      .in_ready_o(frames_ready),
      .in_data_i(queued_frame_q),
      .out_valid_o(echo_valid_o),
      .out_ready_i((feed && shell_ready) || echo_ready_i),
      .out_data_o(echo_o),
      .empty_o(unused_empty[0])
  );

  rm_decoder_shell u_shell (
      .clk_i(decoder_clk_i),
      .rst_i(restart),
      .in_valid_i(feed && echo_valid_o),
      .in_ready_o(shell_ready),
      .in_frame_i(echo_o[FrameBits-1:0]),
      .accepted_o(accepted),
      .pass_o(pass),
      .out_valid_o(decoded),
      .out_result_o(result)
  );

  rm_fifo #(
      .WIDTH(8 * ResultBytes)
  ) u_results (
      .clk_i,
      .rst_i(flush_q),
      .in_valid_i(result_valid && !testing_i),
      .in_ready_o(results_ready),
      .in_data_i(result),
      .out_valid_o(result_valid_o),
      .out_ready_i(result_ready_i),
      .out_data_o(result_o),
      .empty_o(unused_empty[1])
  );

  rm_timing_monitor #(
      .HELD_BITS(PendingBits)
  ) u_timing (
      .clk_i,
      .clear_i(clear),
      .accepted_i(feed && accepted),
      .pass_i(feed && pass),
      .result_i(result_valid),
      .unasked_o(unasked),
      .capture_i,
      .timing_o
  );

  rm_selftest #(
      .PENDING_BITS(PendingBits)
  ) u_selftest (
      .clk_i(decoder_clk_i),
      .restart_i(restart),
      .seed_i(seed),
      .run_i(feed && testing_i),
      .finish_i(finishing),
      .load_i,
      .settings_i,
      .room_i(room),
      .frame_valid_o(test_frame_valid),
      .frame_o(test_frame),
      .exhausted_o(exhausted),
      .result_valid_i(decoded),
      .result_i(result),
      .capture_i,
      .score_o
  );

`ifdef VERILATOR
  // Nothing waits for these queues, so each must have room for all that comes.
  always @(posedge clk_i) begin
    if (!rst_i && !flush_q) begin
      no_frame_is_lost : assert (frames_ready || !queued_q);
      no_result_is_lost : assert (results_ready || !result_valid || testing_i);
      one_reader_of_frames : assert (!(feed && echo_ready_i));
    end
  end
`else
  logic unused_ready;
  assign unused_ready = frames_ready ^ results_ready;
`endif
endmodule
