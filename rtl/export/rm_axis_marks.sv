`default_nettype wire

// A ring that carries a few bits for each frame, such as its TLAST, past a decoder that keeps frames
// in order and takes at least two cycles. If the decoder can hold more frames than the ring,
// has_room_o must stall its input.
module rm_axis_marks #(
    parameter int ADDRESS_BITS = 7,
    parameter int WIDTH        = 1
) (
    input logic clk_i,
    input logic rst_i,

    output logic             has_room_o,
    input  logic             enter_i,     // a frame enters the decoder; only while has_room_o
    input  logic [WIDTH-1:0] mark_i,

    input  logic             leave_i,  // a result leaves it
    output logic [WIDTH-1:0] mark_o    // of the oldest frame inside
);

  localparam int Depth = 2 ** ADDRESS_BITS;

  // An address is read as it is written only while the ring is empty, when mark_o is not used.
  (* no_rw_check *) logic [WIDTH-1:0] marks[Depth];
  logic [ADDRESS_BITS-1:0] write_q, read_q, read_d, held;

  assign held   = write_q - read_q;
  assign read_d = leave_i ? read_q + 1'b1 : read_q;

  // The read is registered, so that a long ring can be block RAM.
  always_ff @(posedge clk_i) begin
    marks[write_q] <= mark_i;
    mark_o <= marks[read_d];
  end

  always_ff @(posedge clk_i) begin
    if (enter_i) write_q <= write_q + 1'b1;
    read_q <= read_d;
    // This learns of an entry a cycle late, and the address write_q must stay free.
    has_room_o <= held < ADDRESS_BITS'(Depth - 2);

    if (rst_i) begin
      write_q <= '0;
      read_q <= '0;
      has_room_o <= 1'b1;
    end
  end

endmodule
