`default_nettype wire

// Step 2 of a pass, the first-order decoder (FOD): finds the codeword of RM(M,1) that agrees best
// with 2**M soft values, and says where it differs from their bits. It takes 2M + 2 cycles.
//
// A codeword scores +magnitude where it equals a value's bit, and -magnitude where it does not.
// On each half of the coordinates, a codeword is the parity of u & z or its complement, with the
// same u for both. So if a Hadamard transform of each half scores those parities as a and b, the
// best of the four codewords with that u scores |a| + |b|. It complements a half whose score is
// negative, and it is tied if a or b is zero.
module rm_soft_fod #(
    parameter  int M = 4,
    parameter  int Q = 5,
    localparam int N = 2 ** M
) (
    input  logic           clk_i,
    input  logic           rst_i,
    input  logic [N*Q-1:0] values_i,   // {bit, magnitude} for each coordinate
    output logic [  N-1:0] differs_o,
    output logic           tied_o      // two or more codewords share the highest score
);

  localparam int Half = N / 2;
  localparam int SumWidth = Q + M - 1;  // holds a signed a or b, and also |a| + |b|
  localparam int SizeWidth = SumWidth - 1;
  localparam int NameWidth = 2 + M - 1;  // {complement the upper half, the lower half, u}
  localparam int PlayerWidth = SumWidth + 1 + NameWidth;

  // The values as signed numbers, and the transform of each half.
  logic [N-1:0] bits, late_bits;
  logic [N*Q-1:0] numbers_q;
  logic [N*SumWidth-1:0] sums;

  always_comb for (int z = 0; z < N; z++) bits[z] = values_i[z*Q+Q-1];

  always_ff @(posedge clk_i) begin
    for (int z = 0; z < N; z++) begin
      numbers_q[z*Q+:Q] <= Q'(rm_loop_pkg::negate_if(bits[z], 16'(values_i[z*Q+:Q-1])));
    end
  end

  rm_hadamard #(
      .M(M),
      .STAGES(M - 1),
      .WIDTH(Q)
  ) u_hadamard (
      .clk_i,
      .numbers_i(numbers_q),
      .sums_o(sums)
  );

  // The best codeword for each u, and then the best of those.
  logic [N-1:0] negative_q;
  logic [N*SizeWidth-1:0] sizes_q;
  logic [Half*PlayerWidth-1:0] players_q;
  logic [SumWidth-1:0] unused_score;
  logic tied;
  logic [1:0] complement;
  logic [M-2:0] best_u;

  function automatic logic [SizeWidth-1:0] size_of(input logic [SumWidth-1:0] sum);
    size_of = (sum[SizeWidth-1:0] ^ {SizeWidth{sum[SumWidth-1]}}) + SizeWidth'(sum[SumWidth-1]);
  endfunction

  function automatic logic [SumWidth:0] score_and_tie(input logic [SizeWidth-1:0] a,
                                                      input logic [SizeWidth-1:0] b);
    score_and_tie = {SumWidth'(a) + SumWidth'(b), a == '0 || b == '0};
  endfunction

  always_ff @(posedge clk_i) begin
    for (int i = 0; i < N; i++) begin
      negative_q[i] <= sums[i*SumWidth+SumWidth-1];
      sizes_q[i*SizeWidth+:SizeWidth] <= size_of(sums[i*SumWidth+:SumWidth]);
    end
    for (int u = 0; u < Half; u++) begin
      players_q[u*PlayerWidth+:PlayerWidth] <= {
        score_and_tie(sizes_q[u*SizeWidth+:SizeWidth], sizes_q[(Half+u)*SizeWidth+:SizeWidth]),
        negative_q[Half+u],
        negative_q[u],
        (M - 1)'(u)
      };
    end
  end

  rm_knockout #(
      .ROUNDS(M - 1),
      .SCORE_WIDTH(SumWidth),
      .NAME_WIDTH(NameWidth)
  ) u_knockout (
      .clk_i,
      .players_i(players_q),
      .score_o(unused_score),
      .tied_o(tied),
      .name_o({complement, best_u})
  );

  // The winner, written out and compared with the bits.
  rm_ring_delay #(
      .WIDTH (N),
      .CYCLES(rm_soft_pkg::fod_cycles(M) - 1)
  ) u_bits (
      .clk_i,
      .rst_i,
      .data_i(bits),
      .data_o(late_bits)
  );

  always_ff @(posedge clk_i) begin
    for (int z = 0; z < N; z++) begin
      differs_o[z] <= late_bits[z] ^ complement[z/Half] ^ (^(best_u & (M - 1)'(z)));
    end
    tied_o <= tied;
  end

endmodule
