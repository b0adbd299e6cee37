// The syndrome table of RM(M,1), for M up to 4, with two read ports of two cycles each.
// An entry is the lightest error pattern with that syndrome, and of those the smallest.
// It keeps only the coordinates set in STORED, packed from bit 0 up.
(* keep_hierarchy = "yes" *)
module rm_fod_table #(
    parameter  int M      = 4,
    parameter  int STORED = 2 ** (2 ** M) - 1,
    localparam int Checks = 2 ** M - M - 1,
    localparam int Width  = rm_pkg::weight(STORED)
) (
    input logic clk_i,
    input logic [Checks-1:0] syndrome_a_i,
    input logic [Checks-1:0] syndrome_b_i,
    output logic [Width-1:0] entry_a_o,
    output logic [Width-1:0] entry_b_o
);
  /*verilator inline_module*/

  localparam int N = 2 ** M;
  localparam int Entries = 2 ** Checks;

  // For each coordinate, the syndrome of a single error there.
  function automatic logic [N*Checks-1:0] single_errors(input int order);
    single_errors = '0;
    for (int z = N - 1; z >= 0; z--) begin
      for (int u = N - 1; u >= 0; u--) begin
        if (rm_pkg::weight(u) <= order) single_errors = {single_errors[N*Checks-2:0], (z & u) == u};
      end
    end
  endfunction

  // Without its lowest bit, the best pattern of one syndrome is the best of another. So a queue
  // that extends each best pattern by every lower bit meets them all, lightest and smallest first.
  function automatic logic [Entries*Width-1:0] best_patterns(input logic [N*Checks-1:0] singles);
    logic [Entries*Checks-1:0] queued_syndromes;
    logic [Entries*5-1:0] queued_lowest_bits;
    logic [Entries-1:0] found;
    logic [Checks-1:0] parent, child;
    logic [Width-1:0] stored_bit;
    int tail;
    best_patterns = 0;
    queued_syndromes = 0;
    queued_lowest_bits = (Entries * 5)'(N);
    found = 1;
    tail = 1;
    for (int head = 0; tail < Entries; head++) begin
      parent = queued_syndromes[head*Checks+:Checks];
      stored_bit = 1;
      for (int z = 0; z < queued_lowest_bits[head*5+:5]; z++) begin
        child = parent ^ singles[z*Checks+:Checks];
        if (!found[child]) begin
          found[child] = 1'b1;
          best_patterns[child*Width+:Width] =
              best_patterns[parent*Width+:Width] | (STORED[z] ? stored_bit : '0);
          queued_syndromes[tail*Checks+:Checks] = child;
          queued_lowest_bits[tail*5+:5] = z[4:0];
          tail = tail + 1;
        end
        stored_bit = stored_bit << STORED[z];
      end
    end
  endfunction

  localparam logic [Entries*Width-1:0] Patterns = best_patterns(single_errors(M - 2));

  logic [Width-1:0] entries[Entries];
  logic [Width-1:0] read_a_q, read_b_q;

  initial for (int s = 0; s < Entries; s++) entries[s] = Patterns[s*Width+:Width];

  // The second register is the block RAM's own, without which its output is slow.
  always_ff @(posedge clk_i) begin
    read_a_q  <= entries[syndrome_a_i];
    entry_a_o <= read_a_q;
  end

  always_ff @(posedge clk_i) begin
    read_b_q  <= entries[syndrome_b_i];
    entry_b_o <= read_b_q;
  end

endmodule
