// A stand-in for the RM(4,2) decoder, with which tests set the timing and break the handshake.
// It returns each word unchanged and in order, after as many cycles as the low byte says, and first
// refuses the next word for as many cycles as bits 8 to 11 say. Two words misbehave.
module rm_ipa_decoder #(
    parameter int M = 4,
    parameter int R = 2,
    parameter int NMAX = 2,
    parameter int TIE_SMALLEST = 1,
    parameter int FOD_ROM = 1,
    parameter int SHARE = 1,
    parameter int INTERLEAVE = 1,
    parameter int LANES = 0
) (
    input  logic        clk_i,
    input  logic        rst_i,
    input  logic        in_valid_i,
    output logic        in_ready_o,
    input  logic [15:0] in_word_i,
    output logic        out_valid_o,
    input  logic        out_ready_i,
    output logic [15:0] out_word_o,
    output logic [10:0] out_message_o,
    output logic        out_codeword_o,
    output logic [ 7:0] out_iterations_o,
    output logic        pass_o
);
  localparam logic [15:0] Swallowed = 16'hDEAD, Doubled = 16'hD001;

  logic [15:0] words[256];
  int due[256];
  int now_q, ready_at_q;
  logic [7:0] head_q, tail_q;
  logic repeated_q;

  assign in_ready_o = now_q >= ready_at_q;
  assign pass_o = in_valid_i && in_ready_o;
  assign out_valid_o = head_q != tail_q && now_q >= due[head_q];
  assign out_word_o = words[head_q];
  assign {out_message_o, out_codeword_o, out_iterations_o} = 20'd1;

  always_ff @(posedge clk_i) begin
    now_q <= now_q + 1;
    if (pass_o && in_word_i != Swallowed) begin
      words[tail_q] <= in_word_i;
      due[tail_q] <= now_q + int'(in_word_i[7:0]);
      ready_at_q <= now_q + 1 + int'(in_word_i[11:8]);
      tail_q <= tail_q + 1'b1;
    end
    if (out_valid_o) begin
      repeated_q <= out_word_o == Doubled && !repeated_q;
      if (out_word_o != Doubled || repeated_q) head_q <= head_q + 1'b1;
    end
    if (rst_i) {now_q, ready_at_q, head_q, tail_q, repeated_q} <= '0;
  end
endmodule
