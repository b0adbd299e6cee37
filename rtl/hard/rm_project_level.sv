`default_nettype wire

// One level of projection (the paper's Algorithm 5, lines 5 to 8): each node at DEPTH is one of the
// nodes above it, projected along a fixed direction. Takes one cycle.
module rm_project_level #(
    parameter  int M       = 4,                                             // of the root
    parameter  int DEPTH   = 1,
    parameter  int SHARE   = 1,
    localparam int ParentM = M - DEPTH + 1,
    localparam int ParentN = 2 ** ParentM,
    localparam int Parents = rm_tree_pkg::node_count(M, DEPTH - 1, SHARE),
    localparam int N       = ParentN / 2,
    localparam int Nodes   = rm_tree_pkg::node_count(M, DEPTH, SHARE)
) (
    input  logic                       clk_i,
    input  logic [Parents*ParentN-1:0] parents_i,
    output logic [        Nodes*N-1:0] words_o
);
  /*verilator inline_module*/

  localparam int EntryBits = rm_tree_pkg::EntryBits;

  function automatic logic [Nodes*EntryBits-1:0] origin_table(input int nodes);
    origin_table = 0;
    for (int node = 0; node < nodes; node++) begin
      origin_table[node*EntryBits+:EntryBits] =
          EntryBits'(rm_tree_pkg::origin_of(M, DEPTH, SHARE, node));
    end
  endfunction

  localparam logic [Nodes*EntryBits-1:0] Origins = origin_table(Nodes);

  // In a shared tree, the later parents have no child that an earlier one lacks.
  logic unused_parents;
  assign unused_parents = |parents_i;

  wire [N-1:0] words[Nodes];

  for (genvar node = 0; node < Nodes; node++) begin : g_node
    localparam int Origin = 32'(Origins[node*EntryBits+:EntryBits]);
    localparam int Parent = Origin / ParentN;
    localparam int Direction = Origin % ParentN;

    rm_project #(
        .M(ParentM)
    ) u_project (
        .clk_i,
        .word_i(parents_i[Parent*ParentN+:ParentN]),
        .direction_i(Direction[ParentM-1:0]),
        .projection_o(words[node])
    );
  end

  // A loop, for the reason given in rm_fod_bank.
  always_comb for (int node = 0; node < Nodes; node++) words_o[node*N+:N] = words[node];

endmodule
