`default_nettype wire

// Step 1 of a pass: projects a frame onto its cosets, which here are its runs of 2**(R-1)
// consecutive coordinates. It takes R - 1 cycles.
//
// A coset's bit is the XOR of its members' bits, and its magnitude is the least of theirs. The same
// comparisons give the weight of each coordinate's vote: the least magnitude among the other
// members of its coset.
module rm_soft_project #(
    parameter  int M           = 6,
    parameter  int R           = 3,
    parameter  int Q           = 5,
    localparam int N           = 2 ** M,
    localparam int Cosets      = 2 ** (M - R + 1),
    localparam int WeightWidth = rm_soft_pkg::vote_width(R, Q) - 1
) (
    input  logic                     clk_i,
    input  logic [          N*Q-1:0] frame_i,   // {bit, magnitude} for each coordinate
    output logic [     Cosets*Q-1:0] cosets_o,  // the same for each coset
    output logic [N*WeightWidth-1:0] weights_o
);

  localparam int W = Q - 1;  // the width of a magnitude

  // This is first ? a : b. A simulator would make that a branch, which random data mispredicts.
  function automatic logic [W-2:0] pick(input logic first, input logic [W-2:0] a,
                                        input logic [W-2:0] b);
    pick = a & {(W - 1) {first}} | b & {(W - 1) {!first}};
  endfunction

  // This is a < b ? a : b. With the top bits taken apart, Yosys maps four bits to five LUTs.
  function automatic logic [W-1:0] least(input logic [W-1:0] a, input logic [W-1:0] b);
    logic less;  // below the top bit
    logic [W-2:0] if_a_high, if_a_low;
    less = a[W-2:0] < b[W-2:0];
    if_a_high = pick(b[W-1] && less, a[W-2:0], b[W-2:0]);
    if_a_low = pick(b[W-1] || less, a[W-2:0], b[W-2:0]);
    least = {a[W-1] & b[W-1], pick(a[W-1], if_a_high, if_a_low)};
  endfunction

  function automatic logic [Q-1:0] merge(input logic [Q-1:0] a, input logic [Q-1:0] b);
    merge = {a[W] ^ b[W], least(a[W-1:0], b[W-1:0])};
  endfunction

  // Each level merges neighbouring runs, until they are whole cosets.
  for (genvar level = 0; level < R; level++) begin : g_level
    localparam int Runs = N / 2 ** level;
    logic [Runs*Q-1:0] runs;
    logic [N*WeightWidth-1:0] weights;

    if (level == 0) begin : g_alone
      // With no other member, a vote outweighs every magnitude. Only order 1 keeps these weights.
      logic unused;
      assign unused = clk_i ^ (|weights);
      assign runs = frame_i;
      assign weights = {N{WeightWidth'(2 ** W)}};
    end else begin : g_merge
      logic [2*Runs*Q-1:0] halves;
      assign halves = g_level[level-1].runs;

      always_ff @(posedge clk_i) begin
        for (int i = 0; i < Runs; i++) begin
          runs[i*Q+:Q] <= merge(halves[2*i*Q+:Q], halves[(2*i+1)*Q+:Q]);
        end
        // The new members in z's run are the half that z is not in.
        for (int z = 0; z < N; z++) begin
          weights[z*W+:W] <= level == 1 ? halves[(z^1)*Q+:W] :
              least(g_level[level-1].weights[z*W+:W], halves[((z>>(level-1))^1)*Q+:W]);
        end
      end
    end
  end

  assign cosets_o  = g_level[R-1].runs;
  assign weights_o = g_level[R-1].weights;

endmodule
