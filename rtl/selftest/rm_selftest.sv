// The self-test: makes frames for the decoder, and scores and signs its results.
// It runs on the decoder's clock. score_o is the protocol's score record.
module rm_selftest #(
    parameter int PENDING_BITS = 8,  // fewer than 2**PENDING_BITS frames are under way
    localparam int M = rm_design_pkg::M,
    localparam int N = 2 ** M,
    localparam int ValueBits = rm_design_pkg::VALUE_BITS,
    localparam int ResultBytes = rm_result_pkg::result_bytes(),
    localparam int ScoreBytes = rm_link_pkg::score_bytes(rm_design_pkg::PROTOCOL)
) (
    input logic clk_i,

    // A test is restart_i, then seed_i, then run_i. The settings must hold until run_i.
    input logic restart_i,
    input logic seed_i,
    input logic run_i,
    input logic finish_i,  // make no more frames
    input logic load_i,  // the top of settings_i is an entry of the channel's table
    input logic [8*rm_link_pkg::SettingsBytes-1:0] settings_i,

    input  logic                   room_i,         // a few more frames follow its fall
    output logic                   frame_valid_o,
    output logic [N*ValueBits-1:0] frame_o,
    output logic                   exhausted_o,    // no more frames will come

    input logic                     result_valid_i,
    input logic [8*ResultBytes-1:0] result_i,

    input  logic                    capture_i,
    output logic [8*ScoreBytes-1:0] score_o
);
  localparam int TrustedAt = rm_result_pkg::trusted_at();

  logic [63:0] key, frames;
  logic [31:0] threshold, signed_frames, max_errors;
  logic [N-1:0] sent, expected;
  logic restart_q, wanted_q, has_error_limit_q, enough_errors_q;
  logic all_made, errors_reached, generating, frame_error, result_valid_q;
  logic [8*ResultBytes-1:0] result_q;
  logic [5*64-1:0] counts;
  logic [63:0] signature, lost;
  logic sent_ready, unused_valid, unused_empty;

  assign {max_errors, signed_frames, threshold, frames, key} = settings_i;
  assign score_o = (8 * ScoreBytes)'({lost, signature, counts});

  always_ff @(posedge clk_i) begin
    restart_q <= restart_i;
    result_valid_q <= run_i && result_valid_i;
    if (run_i) result_q <= result_i;
    // A limit of 0, which is reached before the run begins, stands for none.
    if (seed_i) has_error_limit_q <= !errors_reached;
    enough_errors_q <= run_i && (finish_i || (has_error_limit_q && errors_reached));
    wanted_q <= run_i && room_i && !enough_errors_q;
    exhausted_o <= run_i && (all_made || (enough_errors_q && !wanted_q)) && !generating;
  end

  rm_countdown u_frames (
      .clk_i,
      .load_i (restart_q),
      .value_i(frames),
      .step_i (wanted_q),
      .done_o (all_made)
  );

  rm_countdown #(
      .SEGMENTS(2)
  ) u_errors (
      .clk_i,
      .load_i (restart_q),
      .value_i(max_errors),
      .step_i (frame_error),
      .done_o (errors_reached)
  );

  if (ValueBits == 1) begin : g_bits
    logic [25:0] threshold_q;
    logic unused_settings;

    assign unused_settings = ^{load_i, threshold[31:26]};

    always_ff @(posedge clk_i) if (restart_q) threshold_q <= threshold[25:0];

    rm_traffic_generator u_generator (
        .clk_i,
        .rst_i(restart_i),
        .seed_i,
        .key_i(key),
        .threshold_i(threshold_q),
        .make_i(wanted_q && !all_made),
        .busy_o(generating),
        .valid_o(frame_valid_o),
        .sent_o(sent),
        .received_o(frame_o)
    );
  end else begin : g_values
    logic [8*rm_link_pkg::EntryBytes-1:0] entry;
    logic unused_settings;

    assign entry = settings_i[8*rm_link_pkg::SettingsBytes-1-:8*rm_link_pkg::EntryBytes];
    assign unused_settings = ^{threshold, entry[7:0]};

    rm_value_generator u_generator (
        .clk_i,
        .rst_i(restart_i),
        .write_i(load_i),
        .index_i(entry[0+:ValueBits]),
        .entry_i(entry[8+:24]),
        .seed_i,
        .key_i(key),
        .make_i(wanted_q && !all_made),
        .busy_o(generating),
        .valid_o(frame_valid_o),
        .sent_o(sent),
        .received_o(frame_o)
    );
  end

  rm_fifo #(
      .WIDTH(N),
      .ADDRESS_BITS(PENDING_BITS)
  ) u_sent (
      .clk_i,
      .rst_i(restart_q),
      .in_valid_i(frame_valid_o),
      .in_ready_o(sent_ready),
      .in_data_i(sent),
      .out_valid_o(unused_valid),
      .out_ready_i(result_valid_q),
      .out_data_o(expected),
      .empty_o(unused_empty)
  );

  rm_scorer #(
      .M(M)
  ) u_scorer (
      .clk_i,
      .clear_i(restart_q),
      .valid_i(result_valid_q),
      .sent_i(expected),
      .word_i(result_q[rm_result_pkg::WordAt+:N]),
      .trusted_i(result_q[TrustedAt]),
      .iterations_i(result_q[rm_result_pkg::IterationsAt+:8]),
      .frame_error_o(frame_error),
      .capture_i,
      .counts_o(counts),
      .lost_o(lost)
  );

  rm_signature #(
      .RESULT_BYTES(ResultBytes)
  ) u_signature (
      .clk_i,
      .load_i(restart_q),
      .frames_i(signed_frames),
      .valid_i(result_valid_q),
      .result_i(result_q),
      .signature_o(signature)
  );

`ifdef VERILATOR
  logic was_restarted_q;

  initial was_restarted_q = 1'b0;

  always @(posedge clk_i) begin
    if (restart_q) was_restarted_q <= 1'b1;
    if (was_restarted_q && run_i) begin
      no_codeword_is_lost : assert (sent_ready || !frame_valid_o);
      no_frame_after_the_last : assert (!(exhausted_o && frame_valid_o));
    end
  end
`else
  logic unused_ready;
  assign unused_ready = sent_ready;
`endif
endmodule
