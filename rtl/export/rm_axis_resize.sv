`default_nettype wire

// Changes the width of a stream of bytes, first byte lowest. Both widths are powers of two.
// From 2 bytes to 4, and back, a packet of five bytes is:
//
//   narrow   {b1, b0}   {b3, b2}   {--, b4} last
//   wide     {b3, b2, b1, b0}      {--, --, --, b4} last
//
// A byte whose keep bit is low, shown as --, keeps its position and leaves as zero. Only a packet's
// last transfer is cut short, after its last kept byte. The narrower side can transfer in every
// cycle. The outputs come from registers, but in_ready_o follows out_ready_i.
module rm_axis_resize #(
    parameter int IN_BYTES  = 2,
    parameter int OUT_BYTES = 4
) (
    input logic clk_i,
    input logic rst_i,

    input  logic                  in_valid_i,
    output logic                  in_ready_o,
    input  logic [8*IN_BYTES-1:0] in_data_i,
    input  logic [  IN_BYTES-1:0] in_keep_i,
    input  logic                  in_last_i,

    output logic                   out_valid_o,
    input  logic                   out_ready_i,
    output logic [8*OUT_BYTES-1:0] out_data_o,
    output logic [  OUT_BYTES-1:0] out_keep_o,
    output logic                   out_last_o
);

  logic [8*IN_BYTES-1:0] kept;

  always_comb
    for (int i = 0; i < IN_BYTES; i++) kept[8*i+:8] = in_data_i[8*i+:8] & {8{in_keep_i[i]}};

  if (IN_BYTES <= OUT_BYTES) begin : g_gather
    localparam int Slots = OUT_BYTES / IN_BYTES;
    localparam int SlotBits = rm_pkg::width_for(Slots - 1);

    logic [SlotBits-1:0] slot_q;  // where the next input goes
    logic take, completes;

    assign in_ready_o = !out_valid_o || out_ready_i;
    assign take = in_valid_i && in_ready_o;
    assign completes = in_last_i || slot_q == SlotBits'(Slots - 1);

    // The first input clears the other slots, in case the packet ends before it reaches them.
    for (genvar slot = 0; slot < Slots; slot++) begin : g_slot
      logic [8*IN_BYTES-1:0] data_q;
      logic [  IN_BYTES-1:0] keep_q;

      always_ff @(posedge clk_i) begin
        if (take && slot_q == SlotBits'(slot)) {data_q, keep_q} <= {kept, in_keep_i};
        else if (take && slot_q == '0) {data_q, keep_q} <= '0;
      end

      assign out_data_o[slot*8*IN_BYTES+:8*IN_BYTES] = data_q;
      assign out_keep_o[slot*IN_BYTES+:IN_BYTES] = keep_q;
    end

    always_ff @(posedge clk_i) begin
      if (in_ready_o) out_valid_o <= in_valid_i && completes;
      if (take) begin
        out_last_o <= in_last_i;
        slot_q <= completes ? '0 : slot_q + 1'b1;
      end
      if (rst_i) begin
        out_valid_o <= 1'b0;
        slot_q <= '0;
      end
    end
  end else begin : g_split
    localparam int SlotBits = $clog2(IN_BYTES / OUT_BYTES);

    logic [8*IN_BYTES-1:0] data_q;
    logic [  IN_BYTES-1:0] keep_q;
    logic [  SlotBits-1:0] slot_q;  // the part of the input that is on offer
    logic last_q, more;

    assign more = last_q ? keep_q[IN_BYTES-1:OUT_BYTES] != '0 : slot_q != '1;
    assign in_ready_o = !out_valid_o || out_ready_i && !more;
    assign out_data_o = data_q[8*OUT_BYTES-1:0];
    assign out_keep_o = keep_q[OUT_BYTES-1:0];
    assign out_last_o = last_q && !more;

    always_ff @(posedge clk_i) begin
      if (in_ready_o) begin
        {out_valid_o, data_q, keep_q, last_q} <= {in_valid_i, kept, in_keep_i, in_last_i};
        slot_q <= '0;
      end else if (out_ready_i) begin
        data_q <= data_q >> 8 * OUT_BYTES;
        keep_q <= keep_q >> OUT_BYTES;
        slot_q <= slot_q + 1'b1;
      end
      if (rst_i) out_valid_o <= 1'b0;
    end
  end

endmodule
