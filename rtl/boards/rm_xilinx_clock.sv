// rm_xilinx_clock: a global clock of INPUT_MHZ * MUL / (IN_DIV * OUT_DIV) from a 7-series MMCM.
module rm_xilinx_clock #(
    parameter int INPUT_MHZ = 200,
    parameter int IN_DIV    = 1,
    parameter int MUL       = 6,
    parameter int OUT_DIV   = 8
) (
    input  logic clk_i,
    output logic clk_o,
    output logic locked_o
);
  logic feedback, unbuffered;

  // The feedback needs no buffer, because no pin is timed against the oscillator.
  MMCME2_BASE #(
      .CLKIN1_PERIOD   (1000.0 / INPUT_MHZ),
      .DIVCLK_DIVIDE   (IN_DIV),
      .CLKFBOUT_MULT_F (1.0 * MUL),
      .CLKOUT0_DIVIDE_F(1.0 * OUT_DIV)
  ) u_mmcm (
      .CLKIN1  (clk_i),
      .CLKFBIN (feedback),
      .CLKFBOUT(feedback),
      .CLKOUT0 (unbuffered),
      .LOCKED  (locked_o),
      .PWRDWN  (1'b0),
      .RST     (1'b0)
  );

  BUFG u_buffer (
      .I(unbuffered),
      .O(clk_o)
  );
endmodule
