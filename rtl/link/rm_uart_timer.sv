// rm_uart_timer: one tick for each bit period. A phase accumulator keeps the rate within 0.1% for
// any clock, where a whole-number divider would use up the link's tolerance at slow ones.
module rm_uart_timer #(
    parameter int CLOCK_HZ   = 100_000_000,
    parameter int BAUD       = 921_600,
    parameter int HALF_FIRST = 0             // the first tick comes after half a period
) (
    input  logic clk_i,
    input  logic run_i,  // the first period starts with the first clock on which this is high
    output logic tick_o  // high on the last clock of a period; ignore it while run_i is low
);

`ifndef __ICARUS__
  if (BAUD < 1 || CLOCK_HZ / BAUD < 4) begin : g_bad_baud
    $error("rm_uart_timer: CLOCK_HZ must be at least 4 times BAUD");
  end
`endif

  localparam int Width = $clog2(CLOCK_HZ / BAUD) + 10;
  localparam logic [63:0] Rounded = ((64'(BAUD) << Width) + 64'(CLOCK_HZ) / 2) / 64'(CLOCK_HZ);
  localparam logic [Width:0] Step = Rounded[Width:0];
  localparam logic [Width:0] Half = (Width + 1)'(1) << (Width - 1);
  // The tick is a register, so the phase runs one step ahead. The receiver sees an edge, and
  // takes a sample, half a clock late on average: one more step centres its samples.
  localparam logic [Width:0] Start = HALF_FIRST != 0 ? Half + Step + Step - 1 : Step;

  logic [Width:0] phase_q;

  assign tick_o = phase_q[Width];

  always_ff @(posedge clk_i) phase_q <= run_i ? {1'b0, phase_q[Width-1:0]} + Step : Start;

endmodule
