// Clocks rm_decoder_tb in a simulator that has X. With +no_reset, the decoder is never reset.
module four_state_clock #(
    parameter int M = 4,
    parameter int R = 2,
    parameter int NMAX = 2,
    parameter int LLR_BITS = 5,
    parameter int DECODER = 1,
    parameter int CHECKS = 0
);
  logic clk = 1'b0;

  rm_decoder_tb #(
      .M(M),
      .R(R),
      .NMAX(NMAX),
      .DECODER(DECODER),
      .CHECKS(CHECKS),
      .LLR_BITS(LLR_BITS)
  ) u_bench (
      .clk_i(clk)
  );

  initial begin
    if ($test$plusargs("no_reset")) force u_bench.rst = 1'b0;
    forever #1 clk = !clk;
  end
endmodule
