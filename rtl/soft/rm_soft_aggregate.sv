`default_nettype wire

// Step 4 of a pass: adds each coordinate's votes to its magnitude, in one cycle.
//
// Let y = magnitude + (votes >>> SHIFT). If y is negative, the bit flips and y becomes -y - 1,
// which is ~y. The new magnitude is y, or the largest magnitude if y is more than that.
module rm_soft_aggregate #(
    parameter  int M         = 6,
    parameter  int Q         = 5,
    parameter  int SUM_WIDTH = 6,
    parameter  int SHIFT     = 1,
    localparam int N         = 2 ** M
) (
    input  logic                   clk_i,
    input  logic [        N*Q-1:0] frame_i,  // {bit, magnitude} for each coordinate
    input  logic [N*SUM_WIDTH-1:0] votes_i,  // the signed sum for each coordinate
    output logic [        N*Q-1:0] frame_o
);

  localparam int W = Q - 1;  // the width of a magnitude
  localparam int YWidth = (SUM_WIDTH - SHIFT > Q ? SUM_WIDTH - SHIFT : Q) + 1;

  function automatic logic [YWidth-1:0] add(input logic [W-1:0] magnitude,
                                            input logic [SUM_WIDTH-1:0] votes);
    add = YWidth'(magnitude) + YWidth'({{YWidth{votes[SUM_WIDTH-1]}}, votes} >> SHIFT);
  endfunction

  function automatic logic [Q-1:0] settle(input logic old_bit, input logic [YWidth-1:0] y);
    logic [YWidth-1:0] size;
    size   = y ^ {YWidth{y[YWidth-1]}};
    settle = {old_bit ^ y[YWidth-1], size[W-1:0] | {W{|size[YWidth-1:W]}}};
  endfunction

  logic [N-1:0] bits_q;
  logic [N*YWidth-1:0] y_q;

  always_ff @(posedge clk_i) begin
    for (int z = 0; z < N; z++) begin
      bits_q[z] <= frame_i[z*Q+W];
      y_q[z*YWidth+:YWidth] <= add(frame_i[z*Q+:W], votes_i[z*SUM_WIDTH+:SUM_WIDTH]);
    end
  end

  always_comb begin
    for (int z = 0; z < N; z++) frame_o[z*Q+:Q] = settle(bits_q[z], y_q[z*YWidth+:YWidth]);
  end

endmodule
