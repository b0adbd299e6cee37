`default_nettype wire

// rm_ipa_decoder behind AXI4-Stream: one frame a transfer, in order, with no added latency.
// Every field of TDATA starts on a byte. Padding is ignored on input and zero on output.
// The ports have AXI's own names, by which tools recognise the interfaces.
module rm_axis_decoder #(
    parameter  int M            = rm_design_pkg::M,
    parameter  int R            = rm_design_pkg::R,
    parameter  int NMAX         = rm_design_pkg::NMAX,
    parameter  int TIE_SMALLEST = rm_design_pkg::TIE_SMALLEST,
    parameter  int FOD_ROM      = rm_design_pkg::FOD_ROM,
    parameter  int SHARE        = rm_design_pkg::SHARE,
    parameter  int INTERLEAVE   = rm_design_pkg::INTERLEAVE,
    parameter  int LANES        = rm_design_pkg::LANES,
    localparam int N            = 2 ** M,
    localparam int K            = rm_pkg::dimension(M, R),
    localparam int WordField    = (N + 7) / 8 * 8,
    localparam int MessageField = (K + 7) / 8 * 8
) (
    input logic aclk,
    input logic aresetn, // synchronous

    input  logic                 s_axis_tvalid,
    output logic                 s_axis_tready,
    input  logic [WordField-1:0] s_axis_tdata,   // the received word
    input  logic                 s_axis_tlast,   // leaves with its frame, and has no other effect

    output logic                              m_axis_tvalid,
    input  logic                              m_axis_tready,
    output logic [WordField+MessageField-1:0] m_axis_tdata,   // {decoded word, message}
    output logic [                       8:0] m_axis_tuser,   // {iterations, is a codeword}
    output logic                              m_axis_tlast
);

  logic [N-1:0] word;
  logic [K-1:0] message;
  logic valid, unused_pass, unused_padding, unused_room;

  rm_ipa_decoder #(
      .M(M),
      .R(R),
      .NMAX(NMAX),
      .TIE_SMALLEST(TIE_SMALLEST),
      .FOD_ROM(FOD_ROM),
      .SHARE(SHARE),
      .INTERLEAVE(INTERLEAVE),
      .LANES(LANES)
  ) u_decoder (
      .clk_i(aclk),
      .rst_i(!aresetn),
      .in_valid_i(s_axis_tvalid),
      .in_ready_o(s_axis_tready),
      .in_word_i(s_axis_tdata[N-1:0]),
      .out_valid_o(valid),
      .out_ready_i(m_axis_tready),
      .out_word_o(word),
      .out_message_o(message),
      .out_codeword_o(m_axis_tuser[0]),
      .out_iterations_o(m_axis_tuser[8:1]),
      .pass_o(unused_pass)
  );

  // AXI4-Stream wants TVALID low throughout reset, even before the first clock edge.
  assign m_axis_tvalid  = valid && aresetn;
  assign m_axis_tdata   = {WordField'(word), MessageField'(message)};
  assign unused_padding = ^s_axis_tdata;

  // The ring is longer than the most frames that the decoder holds, so it never fills.
  rm_axis_marks #(
      .ADDRESS_BITS(7)
  ) u_last (
      .clk_i(aclk),
      .rst_i(!aresetn),
      .has_room_o(unused_room),
      .enter_i(s_axis_tvalid && s_axis_tready),
      .mark_i(s_axis_tlast),
      .leave_i(m_axis_tvalid && m_axis_tready),
      .mark_o(m_axis_tlast)
  );

endmodule
