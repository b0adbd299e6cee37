// Counts steps down from a wide value, and is done in the cycle after the last one. Borrows ripple
// up a segment a cycle, long before the lowest segment needs them. After load_i, wait one cycle.
module rm_countdown #(
    parameter int SEGMENTS = 4,  // at least 2
    parameter int SEGMENT_BITS = 16
) (
    input  logic                             clk_i,
    input  logic                             load_i,
    input  logic [SEGMENTS*SEGMENT_BITS-1:0] value_i,
    input  logic                             step_i,   // ignored once done
    output logic                             done_o
);
  localparam int S = SEGMENT_BITS;

  logic [SEGMENTS*S-1:0] left_q;
  logic [  SEGMENTS-1:1] borrow_q;
  logic low_zero_q, high_zero_q, step;

  assign done_o = low_zero_q && high_zero_q;
  assign step   = step_i && !done_o;

  always_ff @(posedge clk_i) begin
    if (step) left_q[0+:S] <= left_q[0+:S] - 1'b1;
    for (int i = 1; i < SEGMENTS; i++) if (borrow_q[i]) left_q[i*S+:S] <= left_q[i*S+:S] - 1'b1;
    borrow_q[1] <= step && low_zero_q;
    for (int i = 2; i < SEGMENTS; i++) borrow_q[i] <= borrow_q[i-1] && left_q[(i-1)*S+:S] == '0;
    low_zero_q  <= left_q[0+:S] == S'(step);
    high_zero_q <= left_q[SEGMENTS*S-1:S] == '0;
    if (load_i) {borrow_q, left_q} <= {(SEGMENTS - 1)'(0), value_i};
  end
endmodule
