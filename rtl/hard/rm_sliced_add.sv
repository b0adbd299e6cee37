`default_nettype wire

// Adds WIDTH pairs of numbers at once, dropping the last carry. Combinational.
//
// The numbers are sliced: an operand is PLANES words of WIDTH bits, and plane p holds bit p of every
// number. The four numbers 3, 2, 1, 0 have 'b1010 as plane 0 and 'b1100 as plane 1. The circuit is
// WIDTH ordinary adders, but a simulator runs them all with a few operations on whole words.
module rm_sliced_add #(
    parameter int WIDTH  = 16,
    parameter int PLANES = 4
) (
    input  logic [PLANES*WIDTH-1:0] a_i,
    input  logic [PLANES*WIDTH-1:0] b_i,
    input  logic [       WIDTH-1:0] carry_i,
    output logic [PLANES*WIDTH-1:0] sum_o
);
  /*verilator inline_module*/

  logic [WIDTH-1:0] a, b, carry;

  always_comb begin
    carry = carry_i;
    for (int p = 0; p < PLANES; p++) begin
      a = a_i[p*WIDTH+:WIDTH];
      b = b_i[p*WIDTH+:WIDTH];
      sum_o[p*WIDTH+:WIDTH] = a ^ b ^ carry;
      carry = a & b | carry & (a ^ b);
    end
  end

endmodule
