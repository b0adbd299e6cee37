`default_nettype wire

// Cuts a DMA's packets into frames, in the same way at every stream width.
//
// A packet ends at its last kept byte. Before that, a byte whose keep bit is low counts as zero, and
// makes its frame incomplete. So are the later frames of that packet, which may be out of step.
// A frame with no kept byte is therefore only counted, until what follows shows whether it lies
// within the packet. If TLAST comes after the packet's last frame has gone, an empty frame carries it.
module rm_dma_framer #(
    parameter int STREAM_BYTES = 8,
    parameter int FRAME_BYTES  = 8
) (
    input logic clk_i,
    input logic rst_i,

    input  logic                      in_valid_i,
    output logic                      in_ready_o,
    input  logic [8*STREAM_BYTES-1:0] in_data_i,
    input  logic [  STREAM_BYTES-1:0] in_keep_i,
    input  logic                      in_last_i,

    output logic                     out_valid_o,
    input  logic                     out_ready_i,
    output logic [8*FRAME_BYTES-1:0] out_data_o,
    output logic                     out_last_o,
    output logic                     out_incomplete_o,
    output logic                     out_empty_o
);

  // The longest packet of an AXI DMA has fewer than 2**26 bytes.
  localparam int CountBits = 26;

  logic [8*FRAME_BYTES-1:0] data;
  logic [FRAME_BYTES-1:0] keep;
  logic [CountBits-1:0] skipped_q;  // frames with no kept byte, since the last that had one
  logic valid, last, skip, replay, out_of_step_q;

  rm_axis_resize #(
      .IN_BYTES (STREAM_BYTES),
      .OUT_BYTES(FRAME_BYTES)
  ) u_resize (
      .clk_i,
      .rst_i,
      .in_valid_i,
      .in_ready_o,
      .in_data_i,
      .in_keep_i,
      .in_last_i,
      .out_valid_o(valid),
      .out_ready_i(out_ready_i && !replay),
      .out_data_o (data),
      .out_keep_o (keep),
      .out_last_o (last)
  );

  assign out_empty_o = keep == '0;
  assign skip = out_empty_o && !last;
  assign replay = !out_empty_o && skipped_q != '0;

  assign out_valid_o = valid && !skip;
  assign out_data_o = replay ? '0 : data;
  assign out_last_o = last && !replay;
  assign out_incomplete_o = keep != '1 || out_of_step_q;

  always_ff @(posedge clk_i) begin
    if (valid && out_ready_i) begin
      skipped_q <= skip ? skipped_q + 1'b1 : replay ? skipped_q - 1'b1 : '0;
      out_of_step_q <= out_incomplete_o && !out_last_o;
    end
    if (rst_i) {skipped_q, out_of_step_q} <= '0;
  end

endmodule
