`default_nettype wire

// A limit on the cost of a word: FRACTION / 256 of the frame's total magnitude, two cycles later.
// Costs are whole numbers, so rounding down changes nothing.
module rm_loop_limit #(
    parameter int WIDTH    = 10,
    parameter int FRACTION = 6
) (
    input  logic             clk_i,
    input  logic [WIDTH-1:0] total_i,
    output logic [WIDTH-1:0] limit_o
);

  // Multiplying by four bits of FRACTION at a time keeps the logic shallow.
  logic [WIDTH+3:0] high_q;
  logic [WIDTH-1:0] low_q;

  always_ff @(posedge clk_i) begin
    high_q  <= (WIDTH + 4)'(32'(total_i) * $unsigned(FRACTION / 16));
    low_q   <= WIDTH'(32'(total_i) * $unsigned(FRACTION % 16) >> 4);
    limit_o <= WIDTH'((high_q + (WIDTH + 4)'(low_q)) >> 4);
  end

endmodule
