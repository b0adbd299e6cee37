`default_nettype wire

// The way into the loop: takes a new frame, or one that goes round again.
//
// A new frame's two's-complement values become a bit, which is 1 for a negative value, and a
// magnitude. A frame that goes round again is rotated, so that the same pass sees another order.
module rm_loop_entry #(
    parameter  int M      = 6,
    parameter  int Q      = 5,
    parameter  int STRIDE = 4,
    localparam int N      = 2 ** M
) (
    input logic clk_i,

    input  logic [N*Q-1:0] values_i,
    input  logic           again_i,     // take received_i in place of the new values
    input  logic [N*Q-1:0] received_i,
    output logic [N*Q-1:0] received_o   // a cycle later
);

  localparam int W = Q - 1;  // the width of a magnitude

  // The most negative value has no opposite, and takes the largest magnitude.
  function automatic logic [Q-1:0] split(input logic [Q-1:0] value);
    logic [Q-1:0] size;
    size  = Q'(rm_loop_pkg::negate_if(value[W], 16'(value)));
    split = {value[W], size[W-1:0] | {W{size[W]}}};
  endfunction

  logic [N*Q-1:0] rotated;

  rm_loop_rotate #(
      .M(M),
      .WIDTH(Q),
      .POWER(STRIDE)
  ) u_rotate (
      .items_i(received_i),
      .items_o(rotated)
  );

  always_ff @(posedge clk_i) begin
    if (again_i) received_o <= rotated;
    else for (int z = 0; z < N; z++) received_o[z*Q+:Q] <= split(values_i[z*Q+:Q]);
  end

endmodule
