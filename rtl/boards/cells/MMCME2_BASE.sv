// A stand-in for the 7-series clock manager, for simulation: it has the pins that the tops use.
module MMCME2_BASE #(
    parameter real CLKIN1_PERIOD    = 0.0,
    parameter int  DIVCLK_DIVIDE    = 1,
    parameter real CLKFBOUT_MULT_F  = 5.0,
    parameter real CLKOUT0_DIVIDE_F = 1.0
) (
    input  logic CLKIN1,
    input  logic CLKFBIN,
    input  logic PWRDWN,
    input  logic RST,
    output logic CLKFBOUT,
    output logic CLKOUT0,
    output logic LOCKED
);
  rm_pll_model #(
      .STATED_NS  (CLKIN1_PERIOD),
      .VCO_RATIO  (CLKFBOUT_MULT_F / DIVCLK_DIVIDE),
      .OUT_DIV    (CLKOUT0_DIVIDE_F),
      .MIN_VCO_MHZ(600.0),
      .MAX_VCO_MHZ(1200.0)
  ) u_model (
      .clk_i     (CLKIN1),
      .enable_i  (!PWRDWN && !RST),
      .feedback_i(CLKFBIN),
      .feedback_o(CLKFBOUT),
      .clk_o     (CLKOUT0),
      .locked_o  (LOCKED)
  );
endmodule
