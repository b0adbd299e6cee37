`default_nettype wire

// Joins a decoder's AXI4-Stream wrapper, which moves a whole frame in each transfer, to the two byte
// streams of a DMA. rm_dma_decoder says how frames and results lie in those.
//
//   s_axis --> rm_dma_framer --> frame --> the wrapper --> result --> rm_axis_resize --> m_axis
module rm_dma_adapter #(
    parameter int STREAM_WIDTH  = 64,
    parameter int FRAME_BYTES   = 8,
    parameter int WORD_BYTES    = 8,
    parameter int MESSAGE_BYTES = 6,
    // Up to 2**HELD_BITS - 1 frames may be in the decoder at once.
    parameter int HELD_BITS     = 7,
    // The wrapper's TUSER without its tag: 9 bits, or 48 from rm_axis_ensemble_decoder.
    parameter int USER_BITS     = 9
) (
    input logic aclk,
    input logic aresetn,

    input  logic                      s_axis_tvalid,
    output logic                      s_axis_tready,
    input  logic [  STREAM_WIDTH-1:0] s_axis_tdata,
    input  logic [STREAM_WIDTH/8-1:0] s_axis_tkeep,
    input  logic                      s_axis_tlast,

    output logic                     frame_valid_o,
    input  logic                     frame_ready_i,
    output logic [8*FRAME_BYTES-1:0] frame_data_o,
    output logic                     frame_last_o,

    input  logic                                    result_valid_i,
    output logic                                    result_ready_o,
    input  logic [8*(WORD_BYTES+MESSAGE_BYTES)-1:0] result_data_i,   // {decoded word, message}
    input  logic [                   USER_BITS-1:0] result_user_i,
    input  logic                                    result_last_i,

    output logic                      m_axis_tvalid,
    input  logic                      m_axis_tready,
    output logic [  STREAM_WIDTH-1:0] m_axis_tdata,
    output logic [STREAM_WIDTH/8-1:0] m_axis_tkeep,
    output logic                      m_axis_tlast
);

  localparam int StatusBytes = USER_BITS == 9 ? 2 : 6;
  localparam int RecordBytes = 2 ** $clog2(WORD_BYTES + MESSAGE_BYTES + StatusBytes);

  if (STREAM_WIDTH < 32 || STREAM_WIDTH > 512 || STREAM_WIDTH != 2 ** $clog2(
          STREAM_WIDTH
      )) begin : g_bad_width
    $error("rm_dma_decoder: STREAM_WIDTH must be 32, 64, 128, 256 or 512");
  end

  logic in_ready, frame_valid, has_room, out_valid;
  logic frame_empty, frame_incomplete, result_empty, result_incomplete;

  // In reset no data is taken, and AXI4-Stream wants TVALID low even before the first clock edge.
  assign s_axis_tready = in_ready && aresetn;
  assign m_axis_tvalid = out_valid && aresetn;
  assign frame_valid_o = frame_valid && has_room;

  rm_dma_framer #(
      .STREAM_BYTES(STREAM_WIDTH / 8),
      .FRAME_BYTES (FRAME_BYTES)
  ) u_frames (
      .clk_i(aclk),
      .rst_i(!aresetn),
      .in_valid_i(s_axis_tvalid),
      .in_ready_o(in_ready),
      .in_data_i(s_axis_tdata),
      .in_keep_i(s_axis_tkeep),
      .in_last_i(s_axis_tlast),
      .out_valid_o(frame_valid),
      .out_ready_i(frame_ready_i && has_room),
      .out_data_o(frame_data_o),
      .out_last_o(frame_last_o),
      .out_incomplete_o(frame_incomplete),
      .out_empty_o(frame_empty)
  );

  rm_axis_marks #(
      .ADDRESS_BITS(HELD_BITS),
      .WIDTH(2)
  ) u_marks (
      .clk_i(aclk),
      .rst_i(!aresetn),
      .has_room_o(has_room),
      .enter_i(frame_valid_o && frame_ready_i),
      .mark_i({frame_empty, frame_incomplete}),
      .leave_i(result_valid_i && result_ready_o),
      .mark_o({result_empty, result_incomplete})
  );

  logic [8*WORD_BYTES-1:0] word;
  logic [8*MESSAGE_BYTES-1:0] message;
  logic [8*StatusBytes-1:0] status;

  assign {word, message} = result_data_i;

  if (USER_BITS == 9) begin : g_status
    assign status = {result_user_i[8:1], 6'b0, result_incomplete, result_user_i[0]};
  end else begin : g_ensemble_status
    logic [7:0] flags;
    logic unused_user;

    assign flags = {5'b0, result_user_i[9], result_incomplete, result_user_i[0]};
    assign status = {result_user_i[47:16], result_user_i[8:1], flags};
    assign unused_user = ^result_user_i[15:10];
  end

  rm_axis_resize #(
      .IN_BYTES (RecordBytes),
      .OUT_BYTES(STREAM_WIDTH / 8)
  ) u_records (
      .clk_i(aclk),
      .rst_i(!aresetn),
      .in_valid_i(result_valid_i),
      .in_ready_o(result_ready_o),
      .in_data_i((8 * RecordBytes)'({status, message, word})),
      .in_keep_i({RecordBytes{!result_empty}}),
      .in_last_i(result_last_i),
      .out_valid_o(out_valid),
      .out_ready_i(m_axis_tready),
      .out_data_o(m_axis_tdata),
      .out_keep_o(m_axis_tkeep),
      .out_last_o(m_axis_tlast)
  );

endmodule
