// The whole decoder, from any power-up state, corrects every error pattern within the code's
// radius on every codeword, and returns the message. One frame goes in just after the reset.
module rm_radius_proof #(
    parameter int M        = 4,
    parameter int R        = 2,
    parameter int DEADLINE = 17
) (
    input logic clk_i
);
  localparam int Radius = 2 ** (M - R - 1) - 1;

  (* anyconst *) logic [rm_pkg::dimension(M, R)-1:0] message;
  (* anyconst *) logic [2**M-1:0] errors;
  logic [2**M-1:0] sent, word;
  logic [rm_pkg::dimension(M, R)-1:0] recovered;
  logic valid, codeword;
  logic [5:0] cycle_q = '0;
  logic answered_q = 1'b0;

  rm_encoder #(
      .M(M),
      .R(R)
  ) u_encoder (
      .message_i(message),
      .word_o(sent)
  );

  rm_ipa_decoder #(
      .M(M),
      .R(R)
  ) dut (
      .clk_i,
      .rst_i(cycle_q == 6'd0),
      .in_valid_i(cycle_q == 6'd1),
      .in_ready_o(),
      .in_word_i(sent ^ errors),
      .out_valid_o(valid),
      .out_ready_i(1'b1),
      .out_word_o(word),
      .out_message_o(recovered),
      .out_codeword_o(codeword),
      .out_iterations_o(),
      .pass_o()
  );

  always_ff @(posedge clk_i) begin
    cycle_q <= cycle_q + 1'b1;
    answered_q <= cycle_q != '0 && (answered_q || valid);
  end

  always_comb begin
    assume ($countones(errors) <= Radius);
    if (cycle_q != '0 && valid) begin
      assert (!answered_q && codeword && word == sent && recovered == message);
      cover (message != '0 && $countones(errors) == Radius);
    end
    if (cycle_q == 6'(DEADLINE)) assert (answered_q || valid);
  end
endmodule
