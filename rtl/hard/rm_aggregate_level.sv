`default_nettype wire

// One level of aggregation (the paper's Algorithm 5, lines 16 to 19): each node at DEPTH gathers
// what was changed in its N - 1 projections, and votes on which of its own bits to flip.
// It takes as long as rm_aggregate.
module rm_aggregate_level #(
    parameter  int M          = 4,                                            // of the root
    parameter  int DEPTH      = 0,
    parameter  int SHARE      = 1,
    parameter  int DEEP       = 1,
    localparam int N          = 2 ** (M - DEPTH),
    localparam int Nodes      = rm_tree_pkg::node_count(M, DEPTH, SHARE),
    localparam int ChildN     = N / 2,
    localparam int ChildNodes = rm_tree_pkg::node_count(M, DEPTH + 1, SHARE)
) (
    input  logic                         clk_i,
    input  logic [ChildNodes*ChildN-1:0] children_i,  // the flips of the nodes one level down
    output logic [          Nodes*N-1:0] flips_o
);
  /*verilator inline_module*/

  localparam int EntryBits = rm_tree_pkg::EntryBits;
  localparam int RowBits = (N - 1) * EntryBits;

  // A row for each node, with its child along each direction.
  function automatic logic [Nodes*RowBits-1:0] child_table(input int nodes);
    child_table = 0;
    for (int node = 0; node < nodes; node++) begin
      child_table[node*RowBits+:RowBits] =
          RowBits'(rm_tree_pkg::children_of(M, DEPTH, SHARE, node));
    end
  endfunction

  localparam logic [Nodes*RowBits-1:0] Children = child_table(Nodes);

  for (genvar node = 0; node < Nodes; node++) begin : g_node
    localparam logic [RowBits-1:0] Row = Children[node*RowBits+:RowBits];
    logic [(N-1)*ChildN-1:0] changes;

    for (genvar i = 1; i < N; i++) begin : g_direction
      localparam int Child = 32'(Row[(i-1)*EntryBits+:EntryBits]);
      assign changes[(i-1)*ChildN+:ChildN] = children_i[Child*ChildN+:ChildN];
    end

    rm_aggregate #(
        .M(M - DEPTH),
        .DEEP(DEEP)
    ) u_aggregate (
        .clk_i,
        .changes_i(changes),
        .flips_o  (flips_o[node*N+:N])
    );
  end

endmodule
