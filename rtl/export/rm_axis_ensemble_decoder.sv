`default_nettype wire

// The ensemble decoder behind AXI4-Stream: one frame a transfer, in order. TDATA is laid out as
// rm_axis_soft_decoder's. The ports have AXI's own names, by which tools recognise the interfaces.
//
//   m_axis_tuser   0      a word that passes the checks was found   15:11   zero
//                  8:1    the passes that the frame took            31:16   cost
//                  9      trusted                                   47:32   total
//                  10     cut short by pacing                       48 up   the frame's tag
//
// With PERIOD set, s_axis_tready never falls while frames come at least PERIOD cycles apart and
// results are taken at once. To keep up, the decoder may stop a frame early, but never before
// PERIOD passes. That frame is flagged, and has the result that NMAX = its passes would give.
module rm_axis_ensemble_decoder #(
    parameter  int M            = rm_design_pkg::M,
    parameter  int R            = rm_design_pkg::R,
    parameter  int LLR_BITS     = rm_design_pkg::LLR_BITS,
    parameter  int NMAX         = rm_design_pkg::NMAX,
    parameter  int ACCEPT       = rm_design_pkg::ACCEPT,
    parameter  int AGREE        = rm_design_pkg::AGREE,
    parameter  int CHECKS       = rm_design_pkg::CHECKS,
    parameter  int REJECT       = rm_design_pkg::REJECT,
    // 2 to NMAX, or 0 for no pacing.
    parameter  int PERIOD       = rm_design_pkg::PERIOD,
    parameter  int TAG_BITS     = 8,
    // The bit, 0 or 1, that a positive value stands for.
    parameter  int LLR_POSITIVE = 0,
    localparam int N            = 2 ** M,
    localparam int K            = rm_pkg::dimension(M, R) - CHECKS * M,
    localparam int WordField    = (N + 7) / 8 * 8,
    localparam int MessageField = (K + 7) / 8 * 8
) (
    input logic aclk,
    input logic aresetn, // synchronous

    input  logic                s_axis_tvalid,
    output logic                s_axis_tready,
    input  logic [     8*N-1:0] s_axis_tdata,   // the received values
    input  logic [TAG_BITS-1:0] s_axis_tuser,   // a tag, which leaves with its frame
    input  logic                s_axis_tlast,   // likewise

    output logic                              m_axis_tvalid,
    input  logic                              m_axis_tready,
    output logic [WordField+MessageField-1:0] m_axis_tdata,   // {decoded word, message}
    output logic [           48+TAG_BITS-1:0] m_axis_tuser,
    output logic                              m_axis_tlast
);

  localparam int LoopCycles = rm_ensemble_pkg::loop_cycles(M, R);
  localparam int MostFrames = rm_ensemble_pkg::most_frames(M, R, NMAX);

  if (PERIOD != 0 && (PERIOD < 2 || PERIOD > NMAX)) begin : g_bad_period
    $error("rm_axis_ensemble_decoder: PERIOD must be 0, or 2 to NMAX");
  end else if (PERIOD != 0 && MostFrames < 2 * LoopCycles + 8) begin : g_small_buffer
    $error("rm_axis_ensemble_decoder: the result buffer is too small for rm_axis_pacer");
  end else if (TAG_BITS < 1) begin : g_bad_tag_bits
    $error("rm_axis_ensemble_decoder: TAG_BITS must be at least 1");
  end

  logic [N*LLR_BITS-1:0] values;

  rm_axis_saturate #(
      .N(N),
      .LLR_BITS(LLR_BITS),
      .LLR_POSITIVE(LLR_POSITIVE)
  ) u_saturate (
      .bytes_i (s_axis_tdata),
      .values_o(values)
  );

  logic frame_valid, frame_ready;
  logic [N*LLR_BITS-1:0] frame_values;
  logic [TAG_BITS:0] frame_marks;  // {TLAST, tag}
  logic [7:0] pass_limit;

  if (PERIOD == 0) begin : g_unpaced
    assign frame_valid = s_axis_tvalid;
    assign s_axis_tready = frame_ready;
    assign {frame_marks, frame_values} = {s_axis_tlast, s_axis_tuser, values};
    assign pass_limit = '0;
  end else begin : g_paced
    rm_axis_pacer #(
        .WIDTH(1 + TAG_BITS + N * LLR_BITS),
        .PERIOD(PERIOD),
        .LOOP_CYCLES(LoopCycles)
    ) u_pacer (
        .clk_i(aclk),
        .rst_i(!aresetn),
        .in_valid_i(s_axis_tvalid),
        .in_ready_o(s_axis_tready),
        .in_data_i({s_axis_tlast, s_axis_tuser, values}),
        .out_valid_o(frame_valid),
        .out_ready_i(frame_ready),
        .out_data_o({frame_marks, frame_values}),
        .pass_limit_o(pass_limit)
    );
  end

  logic [N-1:0] word;
  logic [K-1:0] message;
  logic valid, unused_pass, unused_room;

  rm_ensemble_core #(
      .M(M),
      .R(R),
      .LLR_BITS(LLR_BITS),
      .NMAX(NMAX),
      .ACCEPT(ACCEPT),
      .AGREE(AGREE),
      .CHECKS(CHECKS),
      .REJECT(REJECT)
  ) u_decoder (
      .clk_i(aclk),
      .rst_i(!aresetn),
      .in_valid_i(frame_valid),
      .in_ready_o(frame_ready),
      .in_values_i(frame_values),
      .pass_limit_i(pass_limit),
      .out_valid_o(valid),
      .out_ready_i(m_axis_tready),
      .out_word_o(word),
      .out_message_o(message),
      .out_codeword_o(m_axis_tuser[0]),
      .out_iterations_o(m_axis_tuser[8:1]),
      .out_trusted_o(m_axis_tuser[9]),
      .out_cut_short_o(m_axis_tuser[10]),
      .out_cost_o(m_axis_tuser[31:16]),
      .out_total_o(m_axis_tuser[47:32]),
      .pass_o(unused_pass)
  );

  // AXI4-Stream wants TVALID low throughout reset, even before the first clock edge.
  assign m_axis_tvalid = valid && aresetn;
  assign m_axis_tdata = {WordField'(word), MessageField'(message)};
  assign m_axis_tuser[15:11] = '0;

  // The ring is longer than the most frames that the decoder holds, so it never fills.
  rm_axis_marks #(
      .ADDRESS_BITS($clog2(MostFrames + 1)),
      .WIDTH(1 + TAG_BITS)
  ) u_marks (
      .clk_i(aclk),
      .rst_i(!aresetn),
      .has_room_o(unused_room),
      .enter_i(frame_valid && frame_ready),
      .mark_i(frame_marks),
      .leave_i(m_axis_tvalid && m_axis_tready),
      .mark_o({m_axis_tlast, m_axis_tuser[48+:TAG_BITS]})
  );

endmodule
