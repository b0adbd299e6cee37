// Counts the ones of 2**M bits in a tree of registered adders, M - 1 cycles later.
module rm_popcount #(
    parameter int M = 6  // at least 2
) (
    input  logic            clk_i,
    input  logic [2**M-1:0] bits_i,
    output logic [     M:0] count_o
);
  // The three bits of the count of four bits, as truth tables.
  localparam logic [15:0] Ones = 16'h6996, Twos = 16'h7EE8;

  // Level l holds counts of 2**l bits each.
  for (genvar l = 2; l <= M; l++) begin : g_level
    localparam int Counts = 2 ** (M - l);
    logic [Counts*(l+1)-1:0] counts_q;

    if (l == 2) begin : g_leaves
      always_ff @(posedge clk_i) begin
        for (int i = 0; i < Counts; i++) begin
          counts_q[3*i+:3] <= {&bits_i[4*i+:4], Twos[bits_i[4*i+:4]], Ones[bits_i[4*i+:4]]};
        end
      end
    end else begin : g_sums
      always_ff @(posedge clk_i) begin
        for (int i = 0; i < Counts; i++) begin
          counts_q[(l+1)*i+:l+1] <= {1'b0, g_level[l-1].counts_q[2*i*l+:l]} +
              {1'b0, g_level[l-1].counts_q[(2*i+1)*l+:l]};
        end
      end
    end
  end

  assign count_o = g_level[M].counts_q;
endmodule
