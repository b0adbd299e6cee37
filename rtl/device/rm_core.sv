// One decoder with all that serves it: its requests and replies, its queues, and its self-test's
// channel and counters. A device's cores differ only in core_i.
module rm_core #(
    // These are only reported to the host.
    parameter int CLOCK_HZ = 100_000_000,
    parameter int SIMULATED = 0,
    parameter logic [63:0] RTL_HASH = 64'd0
) (
    input logic       clk_i,
    input logic       decoder_clk_i,
    input logic       rst_i,
    input logic [7:0] core_i,         // this core's number, a constant

    // From rm_packet_rx, and to rm_packet_tx.
    input  logic       byte_valid_i,
    input  logic [7:0] byte_i,
    input  logic       end_i,
    input  logic       intact_i,
    output logic       hold_o,
    output logic       reply_valid_o,
    input  logic       reply_ready_i,
    output logic [7:0] reply_byte_o,
    output logic       reply_end_o,
    output logic       mark_o,

    output logic       decoder_active_o,
    output logic       running_o,
    output logic [3:0] status_o
);
  localparam int FrameBytes = (rm_design_pkg::VALUE_BITS * 2 ** rm_design_pkg::M + 7) / 8;
  localparam int ResultBytes = rm_result_pkg::result_bytes();
  localparam int ScoreBytes = rm_link_pkg::score_bytes(rm_design_pkg::PROTOCOL);
  localparam int IdentityBytes = rm_link_pkg::identity_bytes(
      rm_design_pkg::PROTOCOL, rm_design_pkg::ENTRY_BYTES
  );

  logic [8*IdentityBytes-1:0] identity;
  logic abort, decode, start, load, go, finish, capture, finished, testing, polling;
  logic ready, stalled, spurious, frame_valid, echo_valid, echo_ready, result_valid, result_ready;
  logic [8*FrameBytes-1:0] frame, echo;
  logic [8*ResultBytes-1:0] result;
  logic [8*rm_link_pkg::SettingsBytes-1:0] settings;
  logic [8*rm_link_pkg::TimingBytes-1:0] timing;
  logic [8*ScoreBytes-1:0] score;

  rm_identity #(
      .CLOCK_HZ(CLOCK_HZ),
      .SIMULATED(SIMULATED),
      .RTL_HASH(RTL_HASH),
      .FRAME_BYTES(FrameBytes)
  ) u_identity (
      .identity_o(identity)
  );

  rm_server #(
      .VERSION(rm_design_pkg::PROTOCOL),
      .CORES(rm_design_pkg::CORES),
      .HAS_TABLE(rm_design_pkg::VALUE_BITS > 1 ? 1 : 0),
      .IDENTITY_BYTES(IdentityBytes),
      .SCORE_BYTES(ScoreBytes),
      .FRAME_BYTES(FrameBytes),
      .RESULT_BYTES(ResultBytes)
  ) u_server (
      .clk_i,
      .rst_i,
      .core_i,
      .identity_i(identity),
      .byte_valid_i,
      .byte_i,
      .end_i,
      .intact_i,
      .hold_o,
      .reply_valid_o,
      .reply_ready_i,
      .reply_byte_o,
      .reply_end_o,
      .mark_o,
      .status_o,
      .abort_o(abort),
      .decode_o(decode),
      .start_o(start),
      .load_o(load),
      .go_o(go),
      .finish_o(finish),
      .capture_o(capture),
      .finished_o(finished),
      .testing_o(testing),
      .polling_o(polling),
      .ready_i(ready),
      .running_i(running_o),
      .stalled_i(stalled),
      .spurious_i(spurious),
      .frame_valid_o(frame_valid),
      .frame_o(frame),
      .settings_o(settings),
      .timing_i(timing),
      .score_i(score),
      .echo_valid_i(echo_valid),
      .echo_ready_o(echo_ready),
      .echo_i(echo),
      .result_valid_i(result_valid),
      .result_ready_o(result_ready),
      .result_i(result)
  );

  rm_engine u_engine (
      .clk_i,
      .decoder_clk_i,
      .rst_i,
      .active_o(decoder_active_o),
      .abort_i(abort),
      .decode_i(decode),
      .start_i(start),
      .load_i(load),
      .go_i(go),
      .finish_i(finish),
      .capture_i(capture),
      .finished_i(finished),
      .testing_i(testing),
      .polling_i(polling),
      .ready_o(ready),
      .running_o,
      .stalled_o(stalled),
      .spurious_o(spurious),
      .frame_valid_i(frame_valid),
      .frame_i(frame),
      .settings_i(settings),
      .timing_o(timing),
      .score_o(score),
      .echo_valid_o(echo_valid),
      .echo_ready_i(echo_ready),
      .echo_o(echo),
      .result_valid_o(result_valid),
      .result_ready_i(result_ready),
      .result_o(result)
  );
endmodule
