// A stand-in for the ECP5's PLL, for simulation: feedback through CLKOP, and the clock on CLKOS.
module EHXPLLL #(
    parameter int    CLKI_DIV     = 1,
    parameter string FEEDBK_PATH  = "CLKOP",
    parameter int    CLKFB_DIV    = 1,
    parameter string CLKOP_ENABLE = "ENABLED",
    parameter int    CLKOP_DIV    = 8,
    parameter int    CLKOP_CPHASE = 0,
    parameter string CLKOS_ENABLE = "DISABLED",
    parameter int    CLKOS_DIV    = 8,
    parameter int    CLKOS_CPHASE = 0
) (
    input  logic CLKI,
    input  logic CLKFB,
    input  logic RST,
    input  logic STDBY,
    input  logic PHASESEL0,
    input  logic PHASESEL1,
    input  logic PHASEDIR,
    input  logic PHASESTEP,
    input  logic PHASELOADREG,
    input  logic PLLWAKESYNC,
    input  logic ENCLKOP,
    output logic CLKOP,
    output logic CLKOS,
    output logic LOCK
);
  localparam bit Routed = FEEDBK_PATH == "CLKOP" && CLKOP_ENABLE == "ENABLED";
  localparam bit Phased = CLKOP_CPHASE < CLKOP_DIV && CLKOS_CPHASE < CLKOS_DIV;

  logic unused_pins;
  assign unused_pins = |{PHASESEL0, PHASESEL1, PHASEDIR, PHASESTEP, PHASELOADREG} ||
      PLLWAKESYNC || ENCLKOP;

  rm_pll_model #(
      .VCO_RATIO  (1.0 * CLKOP_DIV * CLKFB_DIV / CLKI_DIV),
      .OUT_DIV    (1.0 * CLKOS_DIV),
      .MIN_VCO_MHZ(400.0),
      .MAX_VCO_MHZ(800.0)
  ) u_model (
      .clk_i     (CLKI),
      .enable_i  (Routed && Phased && CLKOS_ENABLE == "ENABLED" && !RST && !STDBY),
      .feedback_i(CLKFB),
      .feedback_o(CLKOP),
      .clk_o     (CLKOS),
      .locked_o  (LOCK)
  );
endmodule
