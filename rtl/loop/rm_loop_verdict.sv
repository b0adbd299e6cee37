`default_nettype wire

// Decides, after each pass, whether its word is the frame's best so far and whether the frame is
// done. The outputs follow the inputs by one cycle and some logic.
//
// The first codeword, or a cheaper one, becomes the best and has one agreement. Another of the same
// cost adds an agreement. A frame is done once its best costs no more than the limit, or has AGREE
// agreements, or after NMAX passes. It is cut short if only the limit on its passes stops it.
module rm_loop_verdict #(
    parameter  int NMAX       = 32,
    parameter  int AGREE      = 4,
    parameter  int COST_WIDTH = 10,
    localparam int PassWidth  = rm_pkg::width_for(NMAX),
    localparam int AgreeWidth = rm_pkg::width_for(AGREE)
) (
    input logic clk_i,

    input logic [7:0] pass_limit_i,  // a cycle before the inputs below; 0 for none

    // What the pass made.
    input logic                  codeword_i,
    input logic [COST_WIDTH-1:0] cost_i,
    input logic [COST_WIDTH-1:0] limit_i,

    // The frame's record before the pass. With no agreements, there is no best yet.
    input logic [ PassWidth-1:0] passes_i,
    input logic [COST_WIDTH-1:0] best_cost_i,
    input logic [AgreeWidth-1:0] agreements_i,

    // Its record after the pass.
    output logic [ PassWidth-1:0] passes_o,
    output logic [COST_WIDTH-1:0] best_cost_o,
    output logic [AgreeWidth-1:0] agreements_o,

    output logic codeword_o,
    output logic keep_o,      // the pass's word is the result, unless a later one is kept
    output logic done_o,
    output logic cut_short_o
);

  logic cheaper_q, same_q, acceptable_q, last_q, limited_q, no_best_q, better, settled;
  logic [7:0] last_allowed_q;
  logic [COST_WIDTH-1:0] cost_q, best_cost_q;
  logic [AgreeWidth-1:0] agreements_q;

  always_ff @(posedge clk_i) begin
    cheaper_q <= cost_i < best_cost_i;
    same_q <= cost_i == best_cost_i;
    acceptable_q <= cost_i <= limit_i;
    last_q <= passes_i == PassWidth'(NMAX - 1);
    last_allowed_q <= pass_limit_i - 1'b1;  // 0 becomes 255, a pass that no frame reaches
    limited_q <= 8'(passes_i) >= last_allowed_q;
    no_best_q <= agreements_i == '0;
    codeword_o <= codeword_i;
    passes_o <= passes_i + 1'b1;
    cost_q <= cost_i;
    best_cost_q <= best_cost_i;
    agreements_q <= agreements_i;
  end

  assign better = codeword_o && (no_best_q || cheaper_q);
  assign best_cost_o = better ? cost_q : best_cost_q;
  assign agreements_o = better ? AgreeWidth'(1) : agreements_q + AgreeWidth'(codeword_o && same_q);
  assign keep_o = better || no_best_q;

  // An earlier best was over the limit, or the frame would have stopped. So only this word can be
  // within it.
  assign settled = last_q || codeword_o && acceptable_q ||
      (better ? AGREE == 1 : codeword_o && same_q && agreements_q == AgreeWidth'(AGREE - 1));
  assign done_o = settled || limited_q;
  assign cut_short_o = !settled && limited_q;

endmodule
