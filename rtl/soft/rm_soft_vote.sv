`default_nettype wire

// Step 3 of a pass: one lane's votes, in one cycle. A coordinate gets its weight as a vote to keep
// its bit if the FOD agreed with its coset, and as a vote against if not. A tied FOD casts none.
module rm_soft_vote #(
    parameter  int M      = 6,
    parameter  int R      = 3,
    parameter  int WIDTH  = 5,                // of a vote
    localparam int N      = 2 ** M,
    localparam int Cosets = 2 ** (M - R + 1)
) (
    input  logic                   clk_i,
    input  logic [N*(WIDTH-1)-1:0] weights_i,
    input  logic [     Cosets-1:0] differs_i,
    input  logic                   tied_i,
    output logic [    N*WIDTH-1:0] votes_o     // signed
);

  function automatic logic [WIDTH-1:0] vote(input logic [WIDTH-2:0] weight, input logic against);
    vote = WIDTH'(rm_loop_pkg::negate_if(against, 16'(weight)));
  endfunction

  always_ff @(posedge clk_i) begin
    for (int z = 0; z < N; z++) begin
      votes_o[z*WIDTH+:WIDTH] <= tied_i ? '0 :
          vote(weights_i[z*(WIDTH-1)+:WIDTH-1], differs_i[z>>(R-1)]);
    end
  end

endmodule
