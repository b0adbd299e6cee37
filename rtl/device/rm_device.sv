// The decoder behind the packet protocol of docs/protocol.md, with its self-test and counters.
// Boards and the model share this module.
//
//   rx -> FIFO -> packet_rx -> parser -+-> frames -> decoder -+-> results -> builder -> packet_tx
//                                      +------ self-test -----+
module rm_device #(
    // The decoder's parameters: see rm_ipa_decoder.
    parameter int M = 6,
    parameter int R = 3,
    parameter int NMAX = (M + 1) / 2,
    parameter int TIE_SMALLEST = 1,
    parameter int FOD_ROM = 1,
    parameter int SHARE = 1,
    parameter int INTERLEAVE = 1,
    parameter int LANES = 0,
    // These are only reported to the host.
    parameter int CLOCK_HZ = 100_000_000,
    parameter int SIMULATED = 0,
    parameter logic [63:0] RTL_HASH = '0
) (
    input logic clk_i,
    // A board ties this to clk_i. A simulator may leave out the edges before which rst_i and
    // decoder_active_o are both low, and so pay nothing for the decoder while bytes trickle in.
    input logic decoder_clk_i,
    input logic rst_i,

    // A host that keeps to the window never finds rx_ready_o low.
    input  logic       rx_valid_i,
    input  logic [7:0] rx_data_i,
    output logic       rx_ready_o,

    output logic       tx_valid_o,
    output logic [7:0] tx_data_o,
    input  logic       tx_ready_i,

    output logic       decoder_active_o,
    output logic       idle_o,            // no output will change until a byte arrives
    // 0: a session is open. 1: toggles with each request. 2: the decoder is at work.
    // 3: a packet was damaged, or the decoder broke its handshake, in this session.
    output logic [3:0] status_o
);
  localparam int N = 2 ** M;
  localparam int K = rm_pkg::dimension(M, R);
  localparam int WordBytes = (N + 7) / 8;
  localparam int MessageBytes = K / 8 + 1;  // the codeword flag follows the message
  localparam int ResultBytes = 1 + WordBytes + MessageBytes;
  localparam int WindowBits = 12;

  logic [8*rm_link_pkg::IdentityBytes-1:0] identity;

  assign identity = {
    RTL_HASH,
    32'(CLOCK_HZ),
    16'(2 ** WindowBits),
    8'(LANES),
    8'({SIMULATED != 0, INTERLEAVE != 0, SHARE != 0, FOD_ROM != 0, TIE_SMALLEST != 0}),
    8'(NMAX),
    8'(R),
    8'(M),
    rm_link_pkg::Version,
    "PFMR"  // "RMFP" on the line
  };

  // Requests.

  logic line_valid, line_ready, line_empty, byte_valid, packet_end, intact, hold, finished;
  logic request, drop, damaged, well_formed, word_valid;
  logic [7:0] line_data, packet_byte;
  logic [6:0] kind;
  logic [31:0] session;
  logic [15:0] sequence_number;
  logic [8*WordBytes-1:0] word;
  logic [8*rm_link_pkg::SettingsBytes-1:0] settings;

  rm_fifo #(
      .ADDRESS_BITS(WindowBits)
  ) u_window (
      .clk_i,
      .rst_i,
      .in_valid_i(rx_valid_i),
      .in_ready_o(rx_ready_o),
      .in_data_i(rx_data_i),
      .out_valid_o(line_valid),
      .out_ready_i(line_ready),
      .out_data_o(line_data),
      .empty_o(line_empty)
  );

  rm_packet_rx u_packet_rx (
      .clk_i,
      .rst_i,
      .in_valid_i(line_valid),
      .in_ready_o(line_ready),
      .in_data_i(line_data),
      .byte_valid_o(byte_valid),
      .byte_o(packet_byte),
      .end_o(packet_end),
      .intact_o(intact),
      .hold_i(hold)
  );

  rm_request_parser #(
      .WORD_BYTES(WordBytes)
  ) u_parser (
      .clk_i,
      .rst_i,
      .byte_valid_i(byte_valid),
      .byte_i(packet_byte),
      .end_i(packet_end),
      .intact_i(intact),
      .word_valid_o(word_valid),
      .word_o(word),
      .request_o(request),
      .drop_o(drop),
      .damaged_o(damaged),
      .well_formed_o(well_formed),
      .kind_o(kind),
      .session_o(session),
      .sequence_o(sequence_number),
      .settings_o(settings)
  );

  // Control.

  logic abort, decode, start, run_ready, running, stalled, spurious;
  logic session_open, testing, polling, capture, mark, reply, replied;
  logic run_active, restart, seed, feed, clear, room, exhausted, unasked;
  logic flush_q, queued_q, result_valid;
  logic [2:0] status;

  rm_dispatcher u_dispatcher (
      .clk_i,
      .rst_i,
      .request_i(request),
      .drop_i(drop),
      .well_formed_i(well_formed),
      .kind_i(kind),
      .session_i(session),
      .hold_o(hold),
      .finished_o(finished),
      .abort_o(abort),
      .decode_o(decode),
      .start_o(start),
      .ready_i(run_ready),
      .running_i(running),
      .stalled_i(stalled),
      .spurious_i(spurious),
      .open_o(session_open),
      .testing_o(testing),
      .polling_o(polling),
      .capture_o(capture),
      .mark_o(mark),
      .reply_o(reply),
      .status_o(status),
      .replied_i(replied)
  );

  rm_run_control #(
      .STALL_CYCLES(128 * NMAX * (N + 32))
  ) u_run (
      .clk_i,
      .rst_i,
      .abort_i(abort),
      .decode_i(decode),
      .start_i(start),
      .ready_o(run_ready),
      .running_o(running),
      .stalled_o(stalled),
      .spurious_o(spurious),
      .flush_i(flush_q),
      .queued_i(queued_q),
      .result_i(result_valid),
      .unasked_i(unasked),
      .exhausted_i(exhausted),
      .room_o(room),
      .active_o(run_active),
      .restart_o(restart),
      .seed_o(seed),
      .feed_o(feed),
      .clear_o(clear)
  );

  // Frames and results. Each queue has room for all that a request or the self-test puts in it.

  logic test_frame_valid, frame_valid, shell_ready, echo_ready, accepted, pass, decoded, codeword;
  logic reply_result_valid, reply_result_ready;
  logic [N-1:0] test_frame, decoded_word;
  logic [K-1:0] message;
  logic [  7:0] iterations;
  logic [8*WordBytes-1:0] queued_frame_q, frame;
  logic [8*ResultBytes-1:0] result, reply_result;
  logic [8*rm_link_pkg::TimingBytes-1:0] timing;
  logic [ 8*rm_link_pkg::ScoreBytes-1:0] score;
  logic [1:0] unused_ready, unused_empty;

  assign result_valid = feed && decoded;
  assign result = {
    (8 * MessageBytes)'({codeword, message}), (8 * WordBytes)'(decoded_word), iterations
  };

  always_ff @(posedge clk_i) begin
    // Whatever a packet leaves in the queues goes with it.
    flush_q <= restart || (finished && !testing);
    queued_q <= testing ? test_frame_valid : word_valid;
    queued_frame_q <= testing ? (8 * WordBytes)'(test_frame) : word;
  end

  rm_fifo #(
      .WIDTH(8 * WordBytes)
  ) u_frames (
      .clk_i,
      .rst_i(flush_q),
      .in_valid_i(queued_q),
      .in_ready_o(unused_ready[0]),
      .in_data_i(queued_frame_q),
      .out_valid_o(frame_valid),
      .out_ready_i((feed && shell_ready) || echo_ready),
      .out_data_o(frame),
      .empty_o(unused_empty[0])
  );

  rm_decoder_shell #(
      .M(M),
      .R(R),
      .NMAX(NMAX),
      .TIE_SMALLEST(TIE_SMALLEST),
      .FOD_ROM(FOD_ROM),
      .SHARE(SHARE),
      .INTERLEAVE(INTERLEAVE),
      .LANES(LANES)
  ) u_shell (
      .clk_i(decoder_clk_i),
      .rst_i(restart),
      .in_valid_i(feed && frame_valid),
      .in_ready_o(shell_ready),
      .in_word_i(frame[N-1:0]),
      .accepted_o(accepted),
      .pass_o(pass),
      .out_valid_o(decoded),
      .out_word_o(decoded_word),
      .out_message_o(message),
      .out_codeword_o(codeword),
      .out_iterations_o(iterations)
  );

  rm_fifo #(
      .WIDTH(8 * ResultBytes)
  ) u_results (
      .clk_i,
      .rst_i(flush_q),
      .in_valid_i(result_valid && !testing),
      .in_ready_o(unused_ready[1]),
      .in_data_i(result),
      .out_valid_o(reply_result_valid),
      .out_ready_i(reply_result_ready),
      .out_data_o(reply_result),
      .empty_o(unused_empty[1])
  );

  rm_timing_monitor u_timing (
      .clk_i,
      .clear_i(clear),
      .accepted_i(feed && accepted),
      .pass_i(feed && pass),
      .result_i(result_valid),
      .unasked_o(unasked),
      .capture_i(capture),
      .timing_o(timing)
  );

  rm_selftest #(
      .M(M),
      .R(R),
      .RESULT_BYTES(ResultBytes)
  ) u_selftest (
      .clk_i(decoder_clk_i),
      .restart_i(restart),
      .seed_i(seed),
      .run_i(feed && testing),
      .settings_i(settings),
      .room_i(room),
      .frame_valid_o(test_frame_valid),
      .frame_o(test_frame),
      .exhausted_o(exhausted),
      .result_valid_i(decoded),
      .result_i(result),
      .codeword_i(codeword),
      .capture_i(capture),
      .score_o(score)
  );

  // Replies.

  logic reply_valid, reply_ready, reply_end, tx_idle;
  logic [7:0] reply_byte;

  rm_reply_builder #(
      .WORD_BYTES  (WordBytes),
      .RESULT_BYTES(ResultBytes)
  ) u_builder (
      .clk_i,
      .rst_i,
      .start_i(reply),
      .done_o(replied),
      .kind_i(kind),
      .session_i(session),
      .sequence_i(sequence_number),
      .status_i(status),
      .identity_i(identity),
      .timing_i(timing),
      .score_i(score),
      .word_valid_i(frame_valid),
      .word_ready_o(echo_ready),
      .word_i(frame),
      .result_valid_i(reply_result_valid),
      .result_ready_o(reply_result_ready),
      .result_i(reply_result),
      .out_valid_o(reply_valid),
      .out_ready_i(reply_ready),
      .out_data_o(reply_byte),
      .out_end_o(reply_end)
  );

  rm_packet_tx u_packet_tx (
      .clk_i,
      .rst_i,
      .in_valid_i(reply_valid),
      .in_ready_o(reply_ready),
      .in_data_i(reply_byte),
      .in_end_i(reply_end),
      .mark_i(mark),
      .out_valid_o(tx_valid_o),
      .out_ready_i(tx_ready_i),
      .out_data_o(tx_data_o),
      .idle_o(tx_idle)
  );

  // Status.

  logic request_toggle_q, trouble_q, working_q;

  assign decoder_active_o = run_active || polling;
  assign idle_o = line_empty && line_ready && !running && !working_q && tx_idle;
  assign status_o = {trouble_q, working_q, request_toggle_q, session_open};

  always_ff @(posedge clk_i) begin
    working_q <= running;
    if (request) request_toggle_q <= !request_toggle_q;
    if (damaged || stalled || spurious) trouble_q <= 1'b1;
    if (rst_i || (reply && kind == rm_link_pkg::Open)) trouble_q <= 1'b0;
    if (rst_i) {request_toggle_q, working_q} <= '0;
  end
endmodule
