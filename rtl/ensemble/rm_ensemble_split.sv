`default_nettype wire

// The arithmetic of a node that splits its word into u, followed by u ^ v. Value z of the lower
// half and value z of the upper half form a pair.
//
// f is what a pair says about v: the lesser magnitude, negated if the signs differ. Once a child
// node has decoded v, g is what the pair says about u: the sum of the two if v is 0, and otherwise
// their difference. The comparison for f also sorts the pair, so the magnitude of g is the larger
// plus or minus the smaller, and needs no absolute value.
module rm_ensemble_split #(
    parameter int HALF     = 32,
    parameter int Q        = 5,
    parameter int V_CYCLES = 19,
    parameter int U_CYCLES = 16
) (
    input logic clk_i,
    input logic rst_i,

    input  logic [2*HALF*Q-1:0] values_i,  // {sign, magnitude} for each coordinate
    output logic [  HALF*Q-1:0] f_o,       // a cycle later
    input  logic [    HALF-1:0] v_i,       // V_CYCLES after f_o
    output logic [  HALF*Q-1:0] g_o,       // a cycle later
    input  logic [    HALF-1:0] u_i,       // U_CYCLES after g_o
    output logic [  2*HALF-1:0] word_o     // in the same cycle
);

  localparam int W = Q - 1;  // the width of a magnitude

  // A sorted pair is {whether the upper is larger, the lower's sign, the larger magnitude, f}.
  localparam int PairWidth = 2 + W + Q;

  function automatic logic [PairWidth-1:0] sort(input logic [Q-1:0] lower,
                                                input logic [Q-1:0] upper);
    logic swap;
    swap = lower[W-1:0] < upper[W-1:0];
    sort = {
      swap,
      lower[W],
      swap ? upper[W-1:0] : lower[W-1:0],
      lower[W] ^ upper[W],
      swap ? lower[W-1:0] : upper[W-1:0]
    };
  endfunction

  function automatic logic [Q-1:0] g(input logic [PairWidth-1:0] pair, input logic v);
    logic upper_is_larger, lower_sign, signs_differ, subtract;
    logic [W-1:0] larger, smaller;
    logic [W:0] sum;
    {upper_is_larger, lower_sign, larger, signs_differ, smaller} = pair;
    subtract = signs_differ ^ v;
    sum = {1'b0, larger} + ({1'b0, smaller} ^ {Q{subtract}}) + Q'(subtract);
    g = {lower_sign ^ (subtract && upper_is_larger), sum[W] ? {W{1'b1}} : sum[W-1:0]};
  endfunction

  logic [HALF*PairWidth-1:0] pairs_q, late_pairs;
  logic [HALF-1:0] late_v;

  always_ff @(posedge clk_i) begin
    for (int z = 0; z < HALF; z++) begin
      pairs_q[z*PairWidth+:PairWidth] <= sort(values_i[z*Q+:Q], values_i[(HALF+z)*Q+:Q]);
      g_o[z*Q+:Q] <= g(late_pairs[z*PairWidth+:PairWidth], v_i[z]);
    end
  end

  always_comb for (int z = 0; z < HALF; z++) f_o[z*Q+:Q] = pairs_q[z*PairWidth+:Q];

  assign word_o = {u_i ^ late_v, u_i};

  rm_ring_delay #(
      .WIDTH (HALF * PairWidth),
      .CYCLES(V_CYCLES)
  ) u_pairs (
      .clk_i,
      .rst_i,
      .data_i(pairs_q),
      .data_o(late_pairs)
  );

  rm_ring_delay #(
      .WIDTH (HALF),
      .CYCLES(1 + U_CYCLES)
  ) u_v (
      .clk_i,
      .rst_i,
      .data_i(v_i),
      .data_o(late_v)
  );

endmodule
