// The behaviour behind the stand-in clock cells: it measures its input, checks the settings
// against it, runs its output, and only then reports lock. It needs a time unit of 1 ns.
module rm_pll_model #(
    parameter real STATED_NS   = 0.0,  // the input period that the cell was told; 0 if none
    parameter real VCO_RATIO   = 1.0,
    parameter real OUT_DIV     = 1.0,
    parameter real MIN_VCO_MHZ = 0.0,
    parameter real MAX_VCO_MHZ = 0.0
) (
    input  logic clk_i,
    input  logic enable_i,
    input  logic feedback_i,
    output logic feedback_o,
    output logic clk_o,
    output logic locked_o
);
  real input_ns, vco_mhz;

  initial begin
    {feedback_o, clk_o, locked_o} = '0;
    @(posedge clk_i) input_ns = $realtime;
    @(posedge clk_i) input_ns = $realtime - input_ns;
    vco_mhz = 1000.0 / input_ns * VCO_RATIO;
    if (!enable_i) $fatal(1, "the PLL is switched off");
    if (STATED_NS != 0.0 && (input_ns > STATED_NS * 1.001 || input_ns < STATED_NS * 0.999))
      $fatal(1, "the input period is %f ns, not %f", input_ns, STATED_NS);
    if (vco_mhz < MIN_VCO_MHZ * 0.999 || vco_mhz > MAX_VCO_MHZ * 1.001)
      $fatal(1, "the VCO is out of range at %f MHz", vco_mhz);
    repeat (2) begin
      feedback_o = !feedback_o;
      #1 if (feedback_i != feedback_o) $fatal(1, "the feedback loop is open");
    end
    for (int edges = 0; edges >= 0; edges++) begin
      // verilator lint_off ZERODLY
      #(500.0 * OUT_DIV / vco_mhz) clk_o = !clk_o;
      // verilator lint_on ZERODLY
      locked_o = edges > 32;
    end
  end
endmodule
