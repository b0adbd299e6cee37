`default_nettype wire

// The syndrome table of RM(M,1), for M up to 4, with two read ports of two cycles each.
// An entry is the error pattern with that syndrome that has the fewest bits set, and of those the
// smallest as an integer. It keeps only the coordinates set in STORED, packed from bit 0 up.
//
// For M = 3, bit 0 of a syndrome is the parity of the errors, and the rest is the XOR of their places:
//
//   syndrome   lightest patterns                  entry
//   'b101_1    {5}                                'b0010_0000
//   'b011_0    {1, 2}, {0, 3}, {5, 6}, {4, 7}     'b0000_0110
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
  localparam int PlaceBits = M + 1;  // a coordinate, or N for the empty pattern's lowest bit

  // For each coordinate, the syndrome of a single error there.
  function automatic logic [N*Checks-1:0] single_errors(input int order);
    single_errors = '0;
    for (int z = N - 1; z >= 0; z--) begin
      for (int u = N - 1; u >= 0; u--) begin
        if (rm_pkg::weight(u) <= order) single_errors = {single_errors[N*Checks-2:0], (z & u) == u};
      end
    end
  endfunction

  // A breadth-first search. Without its lowest bit, the best pattern of one syndrome is the best of
  // another. So adding each lower bit to each best pattern of one weight meets all those of the
  // next, smallest first, and the first pattern to reach a syndrome is its entry.
  // A loop for each weight runs at most 875 times, well within Vivado's limit of 2,000.
  function automatic logic [Entries*Width-1:0] best_patterns(input logic [N*Checks-1:0] singles);
    logic [Entries*Checks-1:0] queued_syndromes;
    logic [Entries*PlaceBits-1:0] queued_lowest_bits;
    logic [Entries-1:0] found;
    logic [Checks-1:0] parent, child;
    logic [Width-1:0] stored_bit;
    int first, last, tail;  // of the queue: where one weight begins and ends, and the next ends
    best_patterns = 0;
    queued_syndromes = 0;
    queued_lowest_bits = (Entries * PlaceBits)'(N);
    found = 1;
    tail = 1;
    for (first = 0; tail < Entries; first = last) begin
      last = tail;
      for (int head = first; head < last; head++) begin
        parent = queued_syndromes[head*Checks+:Checks];
        stored_bit = 1;
        for (int z = 0; z < queued_lowest_bits[head*PlaceBits+:PlaceBits]; z++) begin
          child = parent ^ singles[z*Checks+:Checks];
          if (!found[child]) begin
            found[child] = 1'b1;
            best_patterns[child*Width+:Width] =
                best_patterns[parent*Width+:Width] | (STORED[z] ? stored_bit : '0);
            queued_syndromes[tail*Checks+:Checks] = child;
            queued_lowest_bits[tail*PlaceBits+:PlaceBits] = z[PlaceBits-1:0];
            tail = tail + 1;
          end
          stored_bit = stored_bit << STORED[z];
        end
      end
    end
  endfunction

  localparam logic [Entries*Width-1:0] Patterns = best_patterns(single_errors(M - 2));

  logic [Width-1:0] read_a_q, read_b_q;

  if (M == 4) begin : g_block_ram
    // Left to choose, a tool may build hundreds of these tables from LUTs.
    (* rom_style = "block" *) logic [Width-1:0] entries[Entries];

    initial for (int s = 0; s < Entries; s++) entries[s] = Patterns[s*Width+:Width];

    always_ff @(posedge clk_i) read_a_q <= entries[syndrome_a_i];
    always_ff @(posedge clk_i) read_b_q <= entries[syndrome_b_i];
  end else begin : g_luts
    always_ff @(posedge clk_i) read_a_q <= Patterns[syndrome_a_i*Width+:Width];
    always_ff @(posedge clk_i) read_b_q <= Patterns[syndrome_b_i*Width+:Width];
  end

  // The second register is the block RAM's own, without which its output is slow.
  always_ff @(posedge clk_i) entry_a_o <= read_a_q;
  always_ff @(posedge clk_i) entry_b_o <= read_b_q;

endmodule
