`default_nettype wire

// Adds HEIGHT bits of one weight, at each of WIDTH coordinates, with 6:3 counters. Combinational.
// What remains is one bit of that weight, and for each counter a bit of twice and of four times it.
// For example, 11 bits take two counters. If all are set, the first counts 6 and gives a two and a
// four; the second counts the other 5 and the first one's sum bit, and gives a one and a four.
//
// A counter fills three 6-input LUTs, and no other use of them removes more bits.
module rm_count_column #(
    parameter  int WIDTH    = 32,
    parameter  int HEIGHT   = 31,
    localparam int Counters = rm_timing_pkg::counters_for(HEIGHT)
) (
    input  logic [  HEIGHT*WIDTH-1:0] bits_i,
    output logic [         WIDTH-1:0] ones_o,
    output logic [Counters*WIDTH-1:0] twos_o,
    output logic [Counters*WIDTH-1:0] fours_o
);
  /*verilator inline_module*/

  // Each counter takes the six oldest words and appends its sum, which keeps the tree shallow.
  // The last one finds zeros where words run out, and its sum has a place after those.
  logic [(6*Counters+1)*WIDTH-1:0] queue;
  logic [WIDTH-1:0] a, b, c;
  logic [WIDTH-1:0] left_sum, left_carry, right_sum, right_carry, sum_carry;

  always_comb begin
    queue = ((6 * Counters + 1) * WIDTH)'(bits_i);
    for (int i = 0; i < Counters; i++) begin
      {a, b, c} = queue[6*i*WIDTH+:3*WIDTH];
      left_sum = a ^ b ^ c;
      left_carry = a & b | c & (a ^ b);
      {a, b, c} = queue[(6*i+3)*WIDTH+:3*WIDTH];
      right_sum = a ^ b ^ c;
      right_carry = a & b | c & (a ^ b);
      ones_o = left_sum ^ right_sum;
      sum_carry = left_sum & right_sum;
      twos_o[i*WIDTH+:WIDTH] = left_carry ^ right_carry ^ sum_carry;
      fours_o[i*WIDTH+:WIDTH] = left_carry & right_carry | sum_carry & (left_carry ^ right_carry);
      queue[(HEIGHT+i)*WIDTH+:WIDTH] = ones_o;
    end
  end

endmodule
