`default_nettype wire

// The paper's re-ordering unit (ROU): exchanges the two members of every pair {z, z ^ direction}.
// Direction 3 turns y0, y1, y2, y3 into y3, y2, y1, y0.
// Combinational; with a constant direction it is only wiring.
module rm_reorder #(
    parameter  int M = 6,
    localparam int N = 2 ** M
) (
    input  logic [N-1:0] word_i,
    input  logic [M-1:0] direction_i,
    output logic [N-1:0] word_o
);
  /*verilator inline_module*/

  localparam logic [M*N-1:0] Lower = (M * N)'(rm_pkg::lower_halves(M));

  always_comb begin
    word_o = word_i;
    for (int b = 0; b < M; b++) begin
      if (direction_i[b]) begin
        word_o = (word_o & Lower[b*N+:N]) << 2 ** b | word_o >> 2 ** b & Lower[b*N+:N];
      end
    end
  end

endmodule
