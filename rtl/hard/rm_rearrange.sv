`default_nettype wire

// The paper's RRUM, which does the work of FindIndex (Algorithm 4): each pair that a projection's
// decoder changed gives a vote to both of its coordinates.
// For 8 bits and direction 3, pair 1 is {1, 2}, so the changes 'b0010 give the votes 'b0000_0110.
//
// Combinational, or two cycles if PIPELINED, which suits a direction that changes.
module rm_rearrange #(
    parameter  int M         = 6,
    parameter  int PIPELINED = 0,
    localparam int N         = 2 ** M
) (
    input  logic           clk_i,
    input  logic [N/2-1:0] changes_i,
    input  logic [  M-1:0] direction_i,
    output logic [  N-1:0] votes_o
);
  /*verilator inline_module*/

  localparam logic [M*N-1:0] Lower = (M * N)'(rm_pkg::lower_halves(M));

  logic [N-1:0] smaller_d, smaller, larger;
  logic [M-1:0] direction;

  // Insert a 0 at the direction's top bit into each pair's number, to get its smaller member.
  always_comb begin
    smaller_d = N'(changes_i);
    for (int b = M - 2; b >= 0; b--) begin
      if (direction_i >> (b + 1) == '0) begin
        smaller_d = (smaller_d | smaller_d << 2 ** b) & Lower[b*N+:N];
      end
    end
  end

  rm_delay #(
      .WIDTH (N),
      .CYCLES(PIPELINED)
  ) u_smaller (
      .clk_i,
      .data_i(smaller_d),
      .data_o(smaller)
  );
  rm_delay #(
      .WIDTH (M),
      .CYCLES(PIPELINED)
  ) u_direction (
      .clk_i,
      .data_i(direction_i),
      .data_o(direction)
  );

  rm_reorder #(
      .M(M)
  ) u_reorder (
      .word_i(smaller),
      .direction_i(direction),
      .word_o(larger)
  );

  rm_delay #(
      .WIDTH (N),
      .CYCLES(PIPELINED)
  ) u_votes (
      .clk_i,
      .data_i(smaller | larger),
      .data_o(votes_o)
  );

endmodule
