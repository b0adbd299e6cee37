// A wide counter in four short segments, with a register on each carry. A capture travels up the
// segments beside the carries, so four cycles later value_o is exactly the count at capture_i.
module rm_counter #(
    parameter int STEP_BITS = 1,
    parameter int SEGMENT_BITS = 16
) (
    input  logic                      clk_i,
    input  logic                      clear_i,
    input  logic [     STEP_BITS-1:0] step_i,
    input  logic                      capture_i,
    output logic [4*SEGMENT_BITS-1:0] value_o
);
  localparam int S = SEGMENT_BITS;

  logic [4*S-1:0] count_q;
  logic [3:1] carry_q, capture_q;

  always_ff @(posedge clk_i) begin
    {carry_q[1], count_q[0+:S]} <= {1'b0, count_q[0+:S]} + (S + 1)'(step_i);
    {carry_q[2], count_q[S+:S]} <= {1'b0, count_q[S+:S]} + (S + 1)'(carry_q[1]);
    {carry_q[3], count_q[2*S+:S]} <= {1'b0, count_q[2*S+:S]} + (S + 1)'(carry_q[2]);
    count_q[3*S+:S] <= count_q[3*S+:S] + S'(carry_q[3]);
    if (clear_i) {carry_q, count_q} <= '0;

    capture_q <= {capture_q[2:1], capture_i};
    if (capture_i) value_o[0+:S] <= count_q[0+:S];
    for (int i = 1; i < 4; i++) if (capture_q[i]) value_o[i*S+:S] <= count_q[i*S+:S];
  end
endmodule
