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
  localparam int Half = N / 2;
  localparam int PlayerWidth = W + 1 + M;

  logic [N-1:0] bits, late_bits, bits_q;
  logic [N*PlayerWidth-1:0] players;
  logic [2*W-1:0] scores;
  logic [2*M-1:0] finalists;
  logic [M-1:0] weakest;
  logic odd_q;

  // The highest score wins a knockout, so the magnitudes are inverted.
  always_comb begin
    for (int z = 0; z < N; z++) begin
      bits[z] = values_i[z*Q+W] && values_i[z*Q+:W] != '0;  // the bit of -0 is 0
      players[z*PlayerWidth+:PlayerWidth] = {~values_i[z*Q+:W], 1'b0, M'(z)};
    end
  end

  // Each half has a knockout of its own, so that the final can share a cycle with the flip.
  for (genvar half = 0; half < 2; half++) begin : g_half
    logic unused_tied;

    rm_knockout #(
        .ROUNDS(M - 1),
        .SCORE_WIDTH(W),
        .NAME_WIDTH(M)
    ) u_knockout (
        .clk_i,
        .players_i(players[half*Half*PlayerWidth+:Half*PlayerWidth]),
        .score_o(scores[half*W+:W]),
        .tied_o(unused_tied),
        .name_o(finalists[half*M+:M])
    );
  end

  rm_delay #(
      .WIDTH (N),
      .CYCLES(M - 2)
  ) u_bits (
      .clk_i,
      .data_i(bits),
      .data_o(late_bits)
  );

  assign weakest = scores[0+:W] < scores[W+:W] ? finalists[M+:M] : finalists[0+:M];

  always_ff @(posedge clk_i) begin
    bits_q <= late_bits;
    odd_q  <= ^late_bits;
    for (int z = 0; z < N; z++) word_o[z] <= bits_q[z] ^ (odd_q && weakest == M'(z));
  end

endmodule
