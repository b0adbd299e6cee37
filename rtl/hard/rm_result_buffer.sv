`default_nettype wire

// Puts results back in the order of their frames, and holds them while the output stalls.
// A frame claims its place before it is decoded, so nothing upstream of the buffer ever has to
// stall. A result appears three cycles after it and all earlier ones are written.
module rm_result_buffer #(
    parameter  int WIDTH        = 8,
    parameter  int ADDRESS_BITS = 6,
    // The top bit of a tag counts laps of the buffer.
    localparam int TagWidth     = ADDRESS_BITS + 1
) (
    input logic clk_i,
    input logic rst_i,

    output logic                has_room_o,
    input  logic                claim_i,     // only while has_room_o
    output logic [TagWidth-1:0] claim_tag_o,

    input logic                write_i,      // once for each tag claimed, in any order
    input logic [TagWidth-1:0] write_tag_i,
    input logic [   WIDTH-1:0] write_data_i,

    output logic             out_valid_o,
    input  logic             out_ready_i,
    output logic [WIDTH-1:0] out_data_o
);

  localparam int Depth = 2 ** ADDRESS_BITS;

  logic [WIDTH-1:0] results[Depth];
  // The lap in which each place was last written, so that reading need not clear a flag.
  logic [Depth-1:0] laps_q;
  // The results from read_tag_q up to ordered_tag_q are all there.
  logic [TagWidth-1:0] read_tag_q, ordered_tag_q, claimed_q;
  logic advance, read;

  assign advance = !out_valid_o || out_ready_i;
  assign read = advance && read_tag_q != ordered_tag_q;

  always_ff @(posedge clk_i) begin
    if (write_i) results[write_tag_i[ADDRESS_BITS-1:0]] <= write_data_i;
  end

  always_ff @(posedge clk_i) begin
    if (advance) out_data_o <= results[read_tag_q[ADDRESS_BITS-1:0]];
  end

  always_ff @(posedge clk_i) begin
    for (int place = 0; place < Depth; place++) begin
      if (write_i && write_tag_i[ADDRESS_BITS-1:0] == ADDRESS_BITS'(place))
        laps_q[place] <= write_tag_i[ADDRESS_BITS];
    end
    if (claim_i) claim_tag_o <= claim_tag_o + 1'b1;
    if (laps_q[ordered_tag_q[ADDRESS_BITS-1:0]] == ordered_tag_q[ADDRESS_BITS]) begin
      ordered_tag_q <= ordered_tag_q + 1'b1;
    end
    if (read) read_tag_q <= read_tag_q + 1'b1;
    if (advance) out_valid_o <= read;

    // has_room_o learns of a claim two cycles late, so it keeps two places spare.
    claimed_q  <= claim_tag_o - read_tag_q;
    has_room_o <= claimed_q < TagWidth'(Depth - 2);

    if (rst_i) begin
      laps_q <= '1;
      claim_tag_o <= '0;
      ordered_tag_q <= '0;
      read_tag_q <= '0;
      claimed_q <= '0;
      has_room_o <= 1'b1;
      out_valid_o <= 1'b0;
    end
  end

`ifndef SYNTHESIS
  logic was_reset_q;  // nothing is defined until then
  logic [TagWidth-1:0] in_use;
  logic is_claimed, is_written;
  initial was_reset_q = 1'b0;

  assign in_use = claim_tag_o - read_tag_q;
  assign is_claimed = TagWidth'(write_tag_i - read_tag_q) < in_use;
  assign is_written = laps_q[write_tag_i[ADDRESS_BITS-1:0]] == write_tag_i[ADDRESS_BITS];

  always @(posedge clk_i) begin
    if (rst_i) was_reset_q <= 1'b1;
    else if (was_reset_q) begin
      a_place_is_claimed_only_with_room : assert (!claim_i || has_room_o);
      a_buffer_never_overflows : assert (in_use <= TagWidth'(Depth));
      a_result_is_written_once_to_a_claimed_place : assert (!write_i || is_claimed && !is_written);
    end
  end
`endif

endmodule
