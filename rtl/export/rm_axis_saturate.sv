`default_nettype wire

// Turns a frame of signed bytes into the values that a decoder takes. Combinational.
// A byte beyond the range of LLR_BITS is saturated, but nothing is scaled: with 5 bits, 9 stays 9,
// and 100 becomes 15.
module rm_axis_saturate #(
    parameter int N            = 64,
    parameter int LLR_BITS     = 5,
    // The bit, 0 or 1, that a positive byte stands for. A positive value always stands for 0.
    parameter int LLR_POSITIVE = 0
) (
    input  logic [       8*N-1:0] bytes_i,
    output logic [N*LLR_BITS-1:0] values_o
);

  if (LLR_POSITIVE != 0 && LLR_POSITIVE != 1) begin : g_bad_llr_positive
    $error("rm_axis_saturate: LLR_POSITIVE must be 0 or 1");
  end

  // The range is the same on both sides of zero, so that negating a value cannot overflow.
  localparam logic signed [7:0] Top = 8'(2 ** (LLR_BITS - 1) - 1);

  for (genvar z = 0; z < N; z++) begin : g_value
    logic signed [7:0] value;
    logic [LLR_BITS-1:0] saturated;

    assign value = bytes_i[8*z+:8];
    assign saturated = LLR_BITS'(value > Top ? Top : value < -Top ? -Top : value);
    assign values_o[z*LLR_BITS+:LLR_BITS] = LLR_POSITIVE == 0 ? saturated : -saturated;
  end

endmodule
