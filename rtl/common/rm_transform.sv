`default_nettype wire

// The XOR butterfly of the Reed-Muller codes. Combinational, and its own inverse.
// Output u is the parity of the inputs z whose bits are a subset of u's, or else a superset.
// For 4 bits, subsets give y0, y0^y1, y0^y2, y0^y1^y2^y3.
module rm_transform #(
    parameter  int M         = 6,
    parameter  int SUPERSETS = 0,
    localparam int N         = 2 ** M
) (
    input  logic [N-1:0] word_i,
    output logic [N-1:0] word_o
);

  localparam logic [M*N-1:0] Lower = (M * N)'(rm_pkg::lower_halves(M));

  always_comb begin
    word_o = word_i;
    for (int b = 0; b < M; b++) begin
      if (SUPERSETS != 0) word_o = word_o ^ (word_o >> 2 ** b & Lower[b*N+:N]);
      else word_o = word_o ^ (word_o & Lower[b*N+:N]) << 2 ** b;
    end
  end

endmodule
