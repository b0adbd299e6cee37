// rm_ecp5_clock: a clock of MUL / (IN_DIV * OUT_DIV) times the input's rate from an ECP5 PLL.
module rm_ecp5_clock #(
    parameter int IN_DIV  = 1,
    parameter int MUL     = 24,
    parameter int OUT_DIV = 12
) (
    input  logic clk_i,
    output logic clk_o,
    output logic locked_o
);
  logic feedback;

  // CLKOP only closes the loop, which leaves CLKOS free to take any division of the oscillator.
  // The attributes set the loop filter to the values that Project Trellis's ecppll gives it.
  (* ICP_CURRENT = "12", LPF_RESISTOR = "8", MFG_ENABLE_FILTEROPAMP = "1", MFG_GMCREF_SEL = "2" *)
  EHXPLLL #(
      .CLKI_DIV    (IN_DIV),
      .FEEDBK_PATH ("CLKOP"),
      .CLKFB_DIV   (1),
      .CLKOP_ENABLE("ENABLED"),
      .CLKOP_DIV   (MUL),
      .CLKOP_CPHASE(MUL - 1),
      .CLKOS_ENABLE("ENABLED"),
      .CLKOS_DIV   (OUT_DIV),
      .CLKOS_CPHASE(OUT_DIV - 1)
  ) u_pll (
      .CLKI        (clk_i),
      .CLKFB       (feedback),
      .CLKOP       (feedback),
      .CLKOS       (clk_o),
      .LOCK        (locked_o),
      .RST         (1'b0),
      .STDBY       (1'b0),
      .PHASESEL0   (1'b0),
      .PHASESEL1   (1'b0),
      .PHASEDIR    (1'b1),
      .PHASESTEP   (1'b1),
      .PHASELOADREG(1'b1),
      .PLLWAKESYNC (1'b0),
      .ENCLKOP     (1'b0)
  );
endmodule
