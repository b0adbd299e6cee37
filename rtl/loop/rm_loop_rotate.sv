`default_nettype wire

// Rotates a frame: position z takes the item at alpha**POWER times z. It is only wires.
// A rotation maps codewords to codewords, and rotating by -POWER undoes it.
module rm_loop_rotate #(
    parameter  int M     = 6,
    parameter  int WIDTH = 1,      // of an item
    parameter  int POWER = 1,
    localparam int N     = 2 ** M
) (
    input  logic [N*WIDTH-1:0] items_i,
    output logic [N*WIDTH-1:0] items_o
);

  localparam int EntryWidth = rm_loop_pkg::MaxM;
  localparam logic [N*EntryWidth-1:0] Sources = (N * EntryWidth)'(rm_loop_pkg::products(M, POWER));

  always_comb begin
    for (int z = 0; z < N; z++) begin
      items_o[z*WIDTH+:WIDTH] = items_i[Sources[z*EntryWidth+:EntryWidth]*WIDTH+:WIDTH];
    end
  end

endmodule
