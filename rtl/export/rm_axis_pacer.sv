`default_nettype wire

// A queue in front of a decoder's loop, which limits the passes of a frame when the decoder falls
// behind. If frames come at least PERIOD cycles apart and results are taken at once, it never fills.
//
// While THRESHOLD frames or more wait, pass_limit_o is PERIOD. Each of the loop's LOOP_CYCLES slots
// then takes a new frame within PERIOD trips round the loop, and in that time at most LOOP_CYCLES
// frames arrive. So the queue grows by no more than that, and by the few frames that arrive while
// the limit takes effect. The decoder's result buffer must hold 2 * LOOP_CYCLES frames and a few more,
// or a free slot could wait for room there.
module rm_axis_pacer #(
    parameter int WIDTH       = 8,
    parameter int PERIOD      = 2,
    parameter int LOOP_CYCLES = 58,
    parameter int THRESHOLD   = 32
) (
    input logic clk_i,
    input logic rst_i,

    input  logic             in_valid_i,
    output logic             in_ready_o,
    input  logic [WIDTH-1:0] in_data_i,

    output logic             out_valid_o,
    input  logic             out_ready_i,
    output logic [WIDTH-1:0] out_data_o,

    output logic [7:0] pass_limit_o  // 0 is no limit
);

  localparam int Margin = 8;
  localparam int AddressBits = $clog2(THRESHOLD + LOOP_CYCLES + Margin);

  logic [AddressBits:0] waiting_q;
  logic arrives, leaves, pressure_q, unused_empty;

  rm_fifo #(
      .WIDTH(WIDTH),
      .ADDRESS_BITS(AddressBits)
  ) u_queue (
      .clk_i,
      .rst_i,
      .in_valid_i,
      .in_ready_o,
      .in_data_i,
      .out_valid_o,
      .out_ready_i,
      .out_data_o,
      .empty_o(unused_empty)
  );

  assign arrives = in_valid_i && in_ready_o;
  assign leaves = out_valid_o && out_ready_i;
  assign pass_limit_o = pressure_q ? 8'(PERIOD) : 8'd0;

  always_ff @(posedge clk_i) begin
    if (arrives != leaves) waiting_q <= arrives ? waiting_q + 1'b1 : waiting_q - 1'b1;
    pressure_q <= waiting_q >= (AddressBits + 1)'(THRESHOLD);
    if (rst_i) {waiting_q, pressure_q} <= '0;
  end

endmodule
