`default_nettype wire

// Proj, the paper's Algorithm 2: re-orders the word along a direction, and XORs each pair
// {z, z ^ direction}. The pairs come out in the order of their smaller members.
// For 8 bits y0..y7 and direction 3, the projection is y0^y3, y1^y2, y4^y7, y5^y6.
// Direction 0 gives zeros.
//
// It takes one cycle, or two if PIPELINED, which suits a direction that is not a constant.
module rm_project #(
    parameter  int M         = 6,
    parameter  int PIPELINED = 0,
    localparam int N         = 2 ** M
) (
    input  logic           clk_i,
    input  logic [  N-1:0] word_i,
    input  logic [  M-1:0] direction_i,
    output logic [N/2-1:0] projection_o
);
  /*verilator inline_module*/

  localparam logic [M*N-1:0] Lower = (M * N)'(rm_pkg::lower_halves(M));

  logic [N-1:0] partners, sums, packed_sums;
  logic [M-1:0] direction;

  rm_reorder #(
      .M(M)
  ) u_reorder (
      .word_i,
      .direction_i,
      .word_o(partners)
  );

  rm_delay #(
      .WIDTH (N),
      .CYCLES(PIPELINED)
  ) u_sums (
      .clk_i,
      .data_i(word_i ^ partners),
      .data_o(sums)
  );
  rm_delay #(
      .WIDTH (M),
      .CYCLES(PIPELINED)
  ) u_direction (
      .clk_i,
      .data_i(direction_i),
      .data_o(direction)
  );

  // A pair's smaller member has a 0 at the direction's top bit. Delete that bit from the
  // coordinates, by moving each higher bit down one place.
  always_comb begin
    packed_sums = sums;
    for (int b = 0; b < M - 1; b++) begin
      if (direction >> (b + 1) == '0) begin
        packed_sums = packed_sums & Lower[b*N+:N] | packed_sums >> 2 ** b & ~Lower[b*N+:N];
      end
    end
  end

  always_ff @(posedge clk_i) projection_o <= packed_sums[N/2-1:0];

endmodule
