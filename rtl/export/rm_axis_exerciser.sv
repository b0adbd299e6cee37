`default_nettype wire

// For simulation only. Sends transfers to a unit and takes its results, and ends the simulation with
// an error on a result that is wrong, early, withdrawn or missing. The parent looks up the data.
// The transfers go in four quarters: at full rate, with gaps, with stalls, and with both. Halfway,
// the sink stops until the unit is full.
module rm_axis_exerciser #(
    parameter string NAME      = "unit",
    parameter string ITEM      = "frame",  // what messages call a transfer
    parameter int    IN_WIDTH  = 8,
    parameter int    OUT_WIDTH = 8,
    // Cycles within which a unit that is not stalled must take or give something.
    parameter int    PATIENCE  = 1000
) (
    input logic clk_i,
    input logic rst_ni,

    input  int                inputs_i,
    output int                sent_o,
    input  logic [IN_WIDTH:0] input_i,   // {TLAST, data} of number sent_o

    input  int                 results_i,
    output int                 received_o,
    input  logic [OUT_WIDTH:0] expected_i,  // {TLAST, data} of number received_o
    input  int                 needs_i,     // how many inputs it must come after

    output logic                in_valid_o,
    input  logic                in_ready_i,
    output logic [IN_WIDTH-1:0] in_data_o,
    output logic                in_last_o,

    input  logic                 out_valid_i,
    output logic                 out_ready_o,
    input  logic [OUT_WIDTH-1:0] out_data_i,
    input  logic                 out_last_i
);

  localparam int CyclesToSeemFull = 300;

  logic [31:0] random_q;
  logic stalled_q, filled_q, late_reset;
  int idle_q, next_input;
  logic sends, receives, gaps, stalls, filling;

  // +late_reset=1 excuses a unit whose TVALID falls only at the first clock edge of a reset.
  initial if ($value$plusargs("late_reset=%b", late_reset) == 0) late_reset = 1'b0;

  assign sends = in_valid_o && in_ready_i;
  assign receives = out_valid_i && out_ready_o;
  assign next_input = sent_o + int'(sends);
  assign filling = !filled_q && 2 * received_o >= results_i;
  assign gaps = 4 * sent_o / inputs_i % 2 == 1;
  assign stalls = 2 * received_o >= results_i && received_o < results_i;

  assign {in_last_o, in_data_o} = in_valid_o ? input_i : ~input_i;

  always @(posedge clk_i) begin
    random_q <= random_q * 32'd1664525 + 32'd1013904223;
    if (!in_valid_o || in_ready_i) in_valid_o <= next_input < inputs_i && !(gaps && random_q[31]);
    out_ready_o <= !filling && !(stalls && random_q[30]);
    stalled_q <= out_valid_i && !out_ready_o;
    sent_o <= next_input;
    received_o <= received_o + int'(receives);
    idle_q <= sends || receives ? 0 : idle_q + 1;
    if (filling && idle_q >= CyclesToSeemFull) filled_q <= 1'b1;

    if (!rst_ni) begin
      if (out_valid_i !== 1'b0 && !late_reset) begin
        $fatal(1, "FAIL: the %s's TVALID is not low in reset", NAME);
      end
      random_q <= 32'd1;
      {in_valid_o, out_ready_o, stalled_q, filled_q} <= '0;
      {sent_o, received_o, idle_q} <= '0;
    end else if ($isunknown(in_ready_i) || $isunknown(out_valid_i)) begin
      $fatal(1, "FAIL: the %s's TREADY or TVALID is unknown", NAME);
    end else if (out_valid_i && (received_o >= results_i || sent_o < needs_i)) begin
      $fatal(1, "FAIL: the %s gave a result for no frame, after %0d %ss", NAME, sent_o, ITEM);
    end else if (out_valid_i && out_data_i !== expected_i[OUT_WIDTH-1:0]) begin
      $fatal(1, "FAIL: the %s gave %h for %s %0d, not %h", NAME, out_data_i, ITEM, received_o,
             expected_i[OUT_WIDTH-1:0]);
    end else if (out_valid_i && out_last_i !== expected_i[OUT_WIDTH]) begin
      $fatal(1, "FAIL: the %s gave the wrong TLAST for %s %0d", NAME, ITEM, received_o);
    end else if (stalled_q && !out_valid_i) begin
      $fatal(1, "FAIL: the %s withdrew the result of %s %0d", NAME, ITEM, received_o);
    end else if (received_o < results_i && idle_q > PATIENCE + CyclesToSeemFull) begin
      $fatal(1, "FAIL: the %s hung with the result of %s %0d due", NAME, ITEM, received_o);
    end
  end

endmodule
