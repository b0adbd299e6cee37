// Registers on both sides of the decoder, on its own clock, so that none of its logic depends on a
// signal that changes while that clock is stopped. in_ready_o comes from a register too, so the
// decoder's ready does not have to reach the block RAMs of the queue in front.
module rm_decoder_shell #(
    localparam int FrameBits  = rm_design_pkg::VALUE_BITS * 2 ** rm_design_pkg::M,
    localparam int ResultBits = 8 * rm_result_pkg::result_bytes()
) (
    input logic clk_i,
    input logic rst_i,  // three cycles or more

    input  logic                 in_valid_i,
    output logic                 in_ready_o,
    input  logic [FrameBits-1:0] in_frame_i,

    // These follow the decoder's own ports by one cycle.
    output logic                  accepted_o,
    output logic                  pass_o,
    output logic                  out_valid_o,
    output logic [ResultBits-1:0] out_result_o
);
  logic rst_q, valid_q, ready, free, pass, done;
  // The spare holds the frame that came in the cycle in which the decoder stopped taking them.
  logic [FrameBits-1:0] frame_q, spare_q;
  logic [ResultBits-1:0] result;

  assign free = !valid_q || ready;

  always_ff @(posedge clk_i) begin
    rst_q <= rst_i;
    in_ready_o <= free || (in_ready_o && !in_valid_i);
    if (in_ready_o) spare_q <= in_frame_i;
    if (free) begin
      valid_q <= in_valid_i || !in_ready_o;
      if (in_valid_i || !in_ready_o) frame_q <= in_ready_o ? in_frame_i : spare_q;
    end
    accepted_o <= valid_q && ready;
    pass_o <= pass;
    out_valid_o <= done;
    out_result_o <= result;
    if (rst_i) {in_ready_o, valid_q, accepted_o, pass_o, out_valid_o} <= 5'b10000;
  end

  rm_design_decoder u_decoder (
      .clk_i,
      .rst_i(rst_q),
      .in_valid_i(valid_q),
      .in_ready_o(ready),
      .in_frame_i(frame_q),
      .out_valid_o(done),
      .out_result_o(result),
      .pass_o(pass)
  );
endmodule
