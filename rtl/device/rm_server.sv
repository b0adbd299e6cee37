// A core's side of the protocol: picks its requests out of the packets, has rm_engine carry them
// out, and makes the replies.
module rm_server #(
    parameter int VERSION = 1,
    parameter int CORES = 1,
    parameter int HAS_TABLE = 0,
    parameter int IDENTITY_BYTES = 24,
    parameter int SCORE_BYTES = 48,
    parameter int FRAME_BYTES = 8,
    parameter int RESULT_BYTES = 15
) (
    input logic                        clk_i,
    input logic                        rst_i,
    input logic [                 7:0] core_i,
    input logic [8*IDENTITY_BYTES-1:0] identity_i,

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
    output logic [3:0] status_o,       // see rm_device

    // Orders to the engine, and its state: see rm_dispatcher.
    output logic abort_o,
    output logic decode_o,
    output logic start_o,
    output logic load_o,
    output logic go_o,
    output logic finish_o,
    output logic capture_o,
    output logic finished_o,
    output logic testing_o,
    output logic polling_o,
    input  logic ready_i,
    input  logic running_i,
    input  logic stalled_i,
    input  logic spurious_i,

    // The body of a request.
    output logic                                    frame_valid_o,
    output logic [               8*FRAME_BYTES-1:0] frame_o,
    output logic [8*rm_link_pkg::SettingsBytes-1:0] settings_o,

    // The data of a reply.
    input  logic [8*rm_link_pkg::TimingBytes-1:0] timing_i,
    input  logic [             8*SCORE_BYTES-1:0] score_i,
    input  logic                                  echo_valid_i,
    output logic                                  echo_ready_o,
    input  logic [             8*FRAME_BYTES-1:0] echo_i,
    input  logic                                  result_valid_i,
    output logic                                  result_ready_o,
    input  logic [            8*RESULT_BYTES-1:0] result_i
);
  logic byte_valid, request, drop, damaged, body_fits, address_fits, mine, answers;
  logic session_open, reply, replied;
  logic [ 6:0] kind;
  logic [31:0] session;
  logic [15:0] sequence_number;
  logic [ 2:0] status;

  if (VERSION == 1) begin : g_no_address
    logic unused_core;
    assign unused_core = ^core_i;
    assign {byte_valid, mine, answers, address_fits} = {byte_valid_i, 3'b111};
  end else begin : g_address
    rm_core_address #(
        .CORES(CORES)
    ) u_address (
        .clk_i,
        .rst_i,
        .core_i,
        .byte_valid_i,
        .byte_i,
        .end_i,
        .byte_valid_o(byte_valid),
        .kind_i(kind),
        .mine_o(mine),
        .answers_o(answers),
        .well_formed_o(address_fits)
    );
  end

  rm_request_parser #(
      .VERSION(VERSION),
      .HAS_TABLE(HAS_TABLE),
      .WORD_BYTES(FRAME_BYTES)
  ) u_parser (
      .clk_i,
      .rst_i,
      .byte_valid_i(byte_valid),
      .byte_i,
      .end_i,
      .intact_i,
      .word_valid_o(frame_valid_o),
      .word_o(frame_o),
      .request_o(request),
      .drop_o(drop),
      .damaged_o(damaged),
      .well_formed_o(body_fits),
      .kind_o(kind),
      .session_o(session),
      .sequence_o(sequence_number),
      .settings_o
  );

  rm_dispatcher u_dispatcher (
      .clk_i,
      .rst_i,
      .request_i(request && mine),
      .drop_i(drop || (request && !mine)),
      .well_formed_i(body_fits && address_fits),
      .kind_i(kind),
      .session_i(session),
      .hold_o,
      .finished_o,
      .abort_o,
      .decode_o,
      .start_o,
      .load_o,
      .go_o,
      .finish_o,
      .ready_i,
      .running_i,
      .stalled_i,
      .spurious_i,
      .open_o(session_open),
      .testing_o,
      .polling_o,
      .capture_o,
      .mark_o,
      .reply_o(reply),
      .status_o(status),
      .replied_i(replied || !answers)
  );

  rm_reply_builder #(
      .IDENTITY_BYTES(IDENTITY_BYTES),
      .SCORE_BYTES(SCORE_BYTES),
      .WORD_BYTES(FRAME_BYTES),
      .RESULT_BYTES(RESULT_BYTES)
  ) u_builder (
      .clk_i,
      .rst_i,
      .start_i(reply && answers),
      .done_o(replied),
      .kind_i(kind),
      .session_i(session),
      .sequence_i(sequence_number),
      .status_i(status),
      .identity_i,
      .timing_i,
      .score_i,
      .word_valid_i(echo_valid_i),
      .word_ready_o(echo_ready_o),
      .word_i(echo_i),
      .result_valid_i,
      .result_ready_o,
      .result_i,
      .out_valid_o(reply_valid_o),
      .out_ready_i(reply_ready_i),
      .out_data_o(reply_byte_o),
      .out_end_o(reply_end_o)
  );

  logic request_toggle_q, trouble_q, working_q;

  assign status_o = {trouble_q, working_q, request_toggle_q, session_open};

  always_ff @(posedge clk_i) begin
    working_q <= running_i;
    if (request && answers) request_toggle_q <= !request_toggle_q;
    if (damaged || stalled_i || spurious_i) trouble_q <= 1'b1;
    if (rst_i || (reply && kind == rm_link_pkg::Open)) trouble_q <= 1'b0;
    if (rst_i) {request_toggle_q, working_q} <= '0;
  end
endmodule
