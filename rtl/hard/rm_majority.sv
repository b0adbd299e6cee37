`default_nettype wire

// The paper's majority voter (Algorithm 3, line 7): the majority of 2**M - 1 votes at each of WIDTH
// coordinates, in rm_timing_pkg::count_cycles. The number of votes is odd, so there are no ties.
// votes_i is a word for each voter: the words 'b011, 'b110 and 'b010 give 'b010.
module rm_majority #(
    parameter  int M     = 6,
    parameter  int WIDTH = 2 ** M,
    parameter  int DEEP  = 1,
    localparam int Votes = 2 ** M - 1
) (
    input  logic                   clk_i,
    input  logic [Votes*WIDTH-1:0] votes_i,
    output logic [      WIDTH-1:0] majority_o
);
  /*verilator inline_module*/

  if (Votes == 31) begin : g_tuned
    rm_majority31 #(
        .WIDTH(WIDTH)
    ) u_majority (
        .clk_i,
        .votes_i,
        .majority_o
    );
  end else begin : g_counted
    logic [(M-1)*WIDTH-1:0] unused_low_planes;
    // More than half of the votes is just what sets the count's top bit.
    rm_count #(
        .WIDTH(WIDTH),
        .VOTES(Votes),
        .DEEP (DEEP)
    ) u_count (
        .clk_i,
        .votes_i,
        .count_o({majority_o, unused_low_planes})
    );
  end

endmodule
