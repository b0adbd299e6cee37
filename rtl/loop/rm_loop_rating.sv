`default_nettype wire

// Rates the word of a pass: gives its cost and the frame's total, and says whether to trust it.
// A word is trusted if it is a codeword, the frame is not all zeros, and the word costs at most
// REJECT / 256 of the total. The outputs come two cycles after the cost.
module rm_loop_rating #(
    parameter int WIDTH  = 10,
    parameter int REJECT = 255
) (
    input logic clk_i,

    input logic [WIDTH-1:0] total_i,    // two cycles before the cost
    input logic [WIDTH-1:0] cost_i,
    input logic             codeword_i,

    output logic             trusted_o,
    output logic [WIDTH-1:0] cost_o,
    output logic [WIDTH-1:0] total_o
);

  logic [WIDTH-1:0] limit, cost_q, total;
  logic cheap_q, codeword_q;

  rm_loop_limit #(
      .WIDTH(WIDTH),
      .FRACTION(REJECT)
  ) u_limit (
      .clk_i,
      .total_i,
      .limit_o(limit)
  );

  rm_delay #(
      .WIDTH (WIDTH),
      .CYCLES(3)
  ) u_total (
      .clk_i,
      .data_i(total_i),
      .data_o(total)
  );

  always_ff @(posedge clk_i) begin
    cheap_q <= cost_i <= limit;
    codeword_q <= codeword_i;
    cost_q <= cost_i;

    trusted_o <= codeword_q && cheap_q && total != '0;
    cost_o <= cost_q;
    total_o <= total;
  end

endmodule
