`default_nettype wire

// rm_soft_decoder behind AXI4-Stream: one frame a transfer, in order, with no added latency.
//
// A frame is one signed byte for each coordinate, with coordinate 0 lowest (see rm_axis_saturate).
// The results are laid out as rm_axis_decoder's: every field starts on a byte, and padding is zero.
// The ports have AXI's own names, by which tools recognise the interfaces.
module rm_axis_soft_decoder #(
    parameter  int M            = rm_design_pkg::M,
    parameter  int R            = rm_design_pkg::R,
    parameter  int LLR_BITS     = rm_design_pkg::LLR_BITS,
    parameter  int LANES        = rm_design_pkg::LANES,
    parameter  int NMAX         = rm_design_pkg::NMAX,
    parameter  int ACCEPT       = rm_design_pkg::ACCEPT,
    parameter  int AGREE        = rm_design_pkg::AGREE,
    // The bit, 0 or 1, that a positive value stands for.
    parameter  int LLR_POSITIVE = 0,
    localparam int N            = 2 ** M,
    localparam int K            = rm_pkg::dimension(M, R),
    localparam int WordField    = (N + 7) / 8 * 8,
    localparam int MessageField = (K + 7) / 8 * 8
) (
    input logic aclk,
    input logic aresetn, // synchronous

    input  logic           s_axis_tvalid,
    output logic           s_axis_tready,
    input  logic [8*N-1:0] s_axis_tdata,   // the received values
    input  logic           s_axis_tlast,   // leaves with its frame, and has no other effect

    output logic                              m_axis_tvalid,
    input  logic                              m_axis_tready,
    output logic [WordField+MessageField-1:0] m_axis_tdata,   // {decoded word, message}
    output logic [                       8:0] m_axis_tuser,   // {iterations, is a codeword}
    output logic                              m_axis_tlast
);

  logic [N*LLR_BITS-1:0] values;

  rm_axis_saturate #(
      .N(N),
      .LLR_BITS(LLR_BITS),
      .LLR_POSITIVE(LLR_POSITIVE)
  ) u_saturate (
      .bytes_i (s_axis_tdata),
      .values_o(values)
  );

  logic [N-1:0] word;
  logic [K-1:0] message;
  logic has_room, ready, valid, unused_pass;

  rm_soft_decoder #(
      .M(M),
      .R(R),
      .LLR_BITS(LLR_BITS),
      .LANES(LANES),
      .NMAX(NMAX),
      .ACCEPT(ACCEPT),
      .AGREE(AGREE)
  ) u_decoder (
      .clk_i(aclk),
      .rst_i(!aresetn),
      .in_valid_i(s_axis_tvalid && has_room),
      .in_ready_o(ready),
      .in_values_i(values),
      .out_valid_o(valid),
      .out_ready_i(m_axis_tready),
      .out_word_o(word),
      .out_message_o(message),
      .out_codeword_o(m_axis_tuser[0]),
      .out_iterations_o(m_axis_tuser[8:1]),
      .pass_o(unused_pass)
  );

  assign s_axis_tready = ready && has_room;
  // AXI4-Stream wants TVALID low throughout reset, even before the first clock edge.
  assign m_axis_tvalid = valid && aresetn;
  assign m_axis_tdata  = {WordField'(word), MessageField'(message)};

  // The ring is as long as the largest result buffer.
  rm_axis_marks #(
      .ADDRESS_BITS(10)
  ) u_last (
      .clk_i(aclk),
      .rst_i(!aresetn),
      .has_room_o(has_room),
      .enter_i(s_axis_tvalid && s_axis_tready),
      .mark_i(s_axis_tlast),
      .leave_i(m_axis_tvalid && m_axis_tready),
      .mark_o(m_axis_tlast)
  );

endmodule
