`default_nettype wire

// A node of order M - 1, whose codewords are the words of even weight. It takes the values' bits,
// and if their sum is odd, flips the one of least magnitude; of several, the first.
// It takes rm_ensemble_pkg::parity_cycles.
module rm_ensemble_parity #(
    parameter  int M = 3,
    parameter  int Q = 5,
    localparam int N = 2 ** M
) (
    input  logic           clk_i,
    input  logic [N*Q-1:0] values_i,  // {sign, magnitude} for each coordinate
    output logic [  N-1:0] word_o
);

  localparam int W = Q - 1;  // the width of a magnitude
  localparam int PlayerWidth = W + 1 + M;

  logic [N-1:0] bits, late_bits, bits_q;
  logic [N*PlayerWidth-1:0] players;
  logic [M-1:0] weakest;
  logic odd_q, unused_tied;

  // The highest score wins a knockout, so the magnitudes are inverted.
  always_comb begin
    for (int z = 0; z < N; z++) begin
      bits[z] = values_i[z*Q+W] && values_i[z*Q+:W] != '0;  // the bit of -0 is 0
      players[z*PlayerWidth+:PlayerWidth] = {~values_i[z*Q+:W], 1'b0, M'(z)};
    end
  end

  rm_knockout #(
      .ROUNDS(M),
      .SCORE_WIDTH(W),
      .NAME_WIDTH(M)
  ) u_knockout (
      .clk_i,
      .players_i(players),
      .tied_o(unused_tied),
      .name_o(weakest)
  );

  rm_delay #(
      .WIDTH (N),
      .CYCLES(M - 1)
  ) u_bits (
      .clk_i,
      .data_i(bits),
      .data_o(late_bits)
  );

  always_ff @(posedge clk_i) begin
    bits_q <= late_bits;
    odd_q  <= ^late_bits;
    for (int z = 0; z < N; z++) word_o[z] <= bits_q[z] ^ (odd_q && weakest == M'(z));
  end

endmodule
