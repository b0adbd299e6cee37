// Adds HEIGHT bits of one weight, at each of WIDTH coordinates, with 6:3 counters. Combinational.
// What remains is one bit of that weight, and for each counter a bit of twice and of four times it.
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

  // Returns {carry, sum}.
  function automatic logic [2*WIDTH-1:0] full_add(input logic [3*WIDTH-1:0] bits);
    logic [WIDTH-1:0] a, b, c;
    {a, b, c} = bits;
    full_add  = {a & b | c & (a ^ b), a ^ b ^ c};
  endfunction

  // Each counter takes the six oldest words and appends its sum, which keeps the tree shallow.
  // The last one finds zeros where words run out, and its sum has a place after those.
  logic [(6*Counters+1)*WIDTH-1:0] queue;
  logic [WIDTH-1:0] left_carry, left_sum, right_carry, right_sum;

  always_comb begin
    queue = ((6 * Counters + 1) * WIDTH)'(bits_i);
    for (int c = 0; c < Counters; c++) begin
      {left_carry, left_sum} = full_add(queue[6*c*WIDTH+:3*WIDTH]);
      {right_carry, right_sum} = full_add(queue[(6*c+3)*WIDTH+:3*WIDTH]);
      {fours_o[c*WIDTH+:WIDTH], twos_o[c*WIDTH+:WIDTH]} =
          full_add({left_carry, right_carry, left_sum & right_sum});
      ones_o = left_sum ^ right_sum;
      queue[(HEIGHT+c)*WIDTH+:WIDTH] = ones_o;
    end
  end

endmodule
