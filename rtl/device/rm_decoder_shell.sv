// The decoder between registers on its own clock, so that none of its logic depends on a signal
// that changes while that clock is stopped. Its results are never stalled.
module rm_decoder_shell #(
    parameter int M = 6,
    parameter int R = 3,
    parameter int NMAX = (M + 1) / 2,
    parameter int TIE_SMALLEST = 1,
    parameter int FOD_ROM = 1,
    parameter int SHARE = 1,
    parameter int INTERLEAVE = 1,
    parameter int LANES = 0,
    localparam int N = 2 ** M,
    localparam int K = rm_pkg::dimension(M, R)
) (
    input logic clk_i,
    input logic rst_i,  // three cycles or more

    input  logic         in_valid_i,
    output logic         in_ready_o,
    input  logic [N-1:0] in_word_i,

    // These follow the decoder's own ports by one cycle.
    output logic         accepted_o,
    output logic         pass_o,
    output logic         out_valid_o,
    output logic [N-1:0] out_word_o,
    output logic [K-1:0] out_message_o,
    output logic         out_codeword_o,
    output logic [  7:0] out_iterations_o
);
  logic rst_q, in_valid_q, in_ready, pass, out_valid, out_codeword;
  logic [N-1:0] in_word_q, out_word;
  logic [K-1:0] out_message;
  logic [  7:0] out_iterations;

  assign in_ready_o = !in_valid_q || in_ready;

  always_ff @(posedge clk_i) begin
    rst_q <= rst_i;
    if (in_ready_o) in_valid_q <= in_valid_i;
    if (in_ready_o && in_valid_i) in_word_q <= in_word_i;
    accepted_o <= in_valid_q && in_ready;
    pass_o <= pass;
    out_valid_o <= out_valid;
    out_word_o <= out_word;
    out_message_o <= out_message;
    out_codeword_o <= out_codeword;
    out_iterations_o <= out_iterations;
    if (rst_i) {in_valid_q, accepted_o, pass_o, out_valid_o} <= '0;
  end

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
      .clk_i,
      .rst_i(rst_q),
      .in_valid_i(in_valid_q),
      .in_ready_o(in_ready),
      .in_word_i(in_word_q),
      .out_valid_o(out_valid),
      .out_ready_i(1'b1),
      .out_word_o(out_word),
      .out_message_o(out_message),
      .out_codeword_o(out_codeword),
      .out_iterations_o(out_iterations),
      .pass_o(pass)
  );
endmodule
