`default_nettype wire

// The way into the loop: takes a new frame, or one that goes round again.
//
// A new frame's two's-complement values become a bit, which is 1 for a negative value, and a
// magnitude. A frame that goes round again is rotated, so that the same lanes see other subspaces.
// The working frame starts as the received one, unless it carries on from the last pass.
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
    output logic [N*Q-1:0] received_o,  // a cycle later

    // These come a cycle after the ports above.
    input  logic           carry_i,    // take working_i in place of the received frame
    input  logic [N*Q-1:0] working_i,
    output logic [N*Q-1:0] working_o   // a cycle later
);

  localparam int W = Q - 1;  // the width of a magnitude

  // The most negative value has no opposite, and takes the largest magnitude.
  function automatic logic [Q-1:0] split(input logic [Q-1:0] value);
    logic [Q-1:0] size;
    size  = Q'(rm_loop_pkg::negate_if(value[W], 9'(value)));
    split = {value[W], size[W-1:0] | {W{size[W]}}};
  endfunction

  logic [N*Q-1:0] rotated_received, rotated_working;

  rm_loop_rotate #(
      .M(M),
      .WIDTH(Q),
      .POWER(STRIDE)
  ) u_rotate_received (
      .items_i(received_i),
      .items_o(rotated_received)
  );

  rm_loop_rotate #(
      .M(M),
      .WIDTH(Q),
      .POWER(STRIDE)
  ) u_rotate_working (
      .items_i(working_i),
      .items_o(rotated_working)
  );

  always_ff @(posedge clk_i) begin
    if (again_i) received_o <= rotated_received;
    else for (int z = 0; z < N; z++) received_o[z*Q+:Q] <= split(values_i[z*Q+:Q]);
    working_o <= carry_i ? rotated_working : received_o;
  end

endmodule
