// Folds the first results of a self-test into 64 bits that depend on each of them and on their
// order. signature_o includes a result two cycles after it comes.
module rm_signature #(
    parameter int RESULT_BYTES = 15
) (
    input logic clk_i,

    input logic        load_i,
    input logic [31:0] frames_i, // how many results to sign

    input  logic                      valid_i,
    input  logic [8*RESULT_BYTES-1:0] result_i,
    output logic [              63:0] signature_o
);
  localparam int Lanes = (RESULT_BYTES + 7) / 8;

  logic valid_q, done;
  logic [63:0] folded_q;

  function automatic logic [63:0] fold(input logic [64*Lanes-1:0] lanes);
    fold = '0;
    for (int i = 0; i < Lanes; i++) begin
      fold ^= (lanes[64*i+:64] << (11 * i % 64)) | (lanes[64*i+:64] >> (64 - 11 * i % 64));
    end
  endfunction

  // Marsaglia's xorshift, of period 2**64 - 1: each position in the run gets its own weight.
  function automatic logic [63:0] stir(input logic [63:0] value);
    stir = value ^ (value << 13);
    stir ^= stir >> 7;
    stir ^= stir << 17;
  endfunction

  always_ff @(posedge clk_i) begin
    valid_q <= valid_i && !done;
    if (valid_i) folded_q <= fold((64 * Lanes)'(result_i));
    if (valid_q) signature_o <= stir(signature_o) ^ folded_q;
    if (load_i) {valid_q, signature_o} <= '0;
  end

  rm_countdown #(
      .SEGMENTS(2)
  ) u_frames (
      .clk_i,
      .load_i,
      .value_i(frames_i),
      .step_i (valid_i),
      .done_o (done)
  );
endmodule
