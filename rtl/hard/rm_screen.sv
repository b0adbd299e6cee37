`default_nettype wire

// Marks the frames of a stream that are codewords already, which a folded decoder need not pass.
// Two registers deep. in_ready_o follows out_ready_i combinationally.
module rm_screen #(
    parameter  int M = 6,
    parameter  int R = 3,
    localparam int N = 2 ** M
) (
    input logic clk_i,
    input logic rst_i,

    input  logic         in_valid_i,
    output logic         in_ready_o,
    input  logic [N-1:0] in_word_i,

    output logic         out_valid_o,
    input  logic         out_ready_i,
    output logic [N-1:0] out_word_o,
    output logic         out_codeword_o
);

  logic valid_q;
  logic [N-1:0] word_q, syndrome_d, syndrome_q;

  rm_syndrome #(
      .M(M),
      .R(R)
  ) u_syndrome (
      .word_i(in_word_i),
      .syndrome_o(syndrome_d)
  );

  assign in_ready_o = !out_valid_o || out_ready_i;

  always_ff @(posedge clk_i) begin
    if (in_ready_o) begin
      valid_q <= in_valid_i;
      word_q <= in_word_i;
      syndrome_q <= syndrome_d;
      out_valid_o <= valid_q;
      out_word_o <= word_q;
      out_codeword_o <= syndrome_q == '0;
    end
    if (rst_i) begin
      valid_q <= 1'b0;
      out_valid_o <= 1'b0;
    end
  end

endmodule
