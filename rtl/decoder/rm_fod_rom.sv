// Two first-order decoders (FODs) for RM(M,1), M up to 4, that share one syndrome table.
// Each takes a word's checks (rm_syndrome's, without the constant bits) every cycle, and gives its
// error pattern under tie rule `smallest` three cycles later.
module rm_fod_rom #(
    parameter  int M      = 4,
    localparam int N      = 2 ** M,
    localparam int Checks = N - M - 1
) (
    input logic clk_i,
    input logic [Checks-1:0] syndrome_a_i  /*verilator public_flat_rd*/,
    input logic [Checks-1:0] syndrome_b_i  /*verilator public_flat_rd*/,
    output logic [N-1:0] flips_a_o  /*verilator public_flat_rd*/,
    output logic [N-1:0] flips_b_o  /*verilator public_flat_rd*/
);
  // With its ports kept as variables, all instances share one piece of C++ in the model.
  /*verilator no_inline_module*/

  // A table of 16-bit patterns keeps 9 bits of each, and so fits half a block RAM.
  localparam int Stored = M == 4 ? 'b1110_1001_1001_0101 : 2 ** N - 1;
  localparam int Width = rm_pkg::weight(Stored);

  logic [Width-1:0] entry_a, entry_b;

  rm_fod_table #(
      .M(M),
      .STORED(Stored)
  ) u_table (
      .clk_i,
      .syndrome_a_i,
      .syndrome_b_i,
      .entry_a_o(entry_a),
      .entry_b_o(entry_b)
  );

  if (M == 4) begin : g_packed
    // Each missing bit is the one unknown of a check, and costs one LUT. Check u covers the
    // coordinates that contain u; s holds the checks 0..6, 8..10 and 12.
    function automatic logic [15:0] unpack(input logic [8:0] entry, input logic [10:0] s);
      logic [15:0] e;
      logic [ 3:0] unused_checks;
      unused_checks = {s[7], s[4], s[2], s[0]};
      e = {
        entry[8:6], 1'b0, entry[5], 2'b0, entry[4:3], 2'b0, entry[2], 1'b0, entry[1], 1'b0, entry[0]
      };
      e[3] = s[3] ^ e[7] ^ e[11] ^ e[15];
      e[5] = s[5] ^ e[7] ^ e[13] ^ e[15];
      e[6] = s[6] ^ e[7] ^ e[14] ^ e[15];
      e[9] = s[8] ^ e[11] ^ e[13] ^ e[15];
      e[10] = s[9] ^ e[11] ^ e[14] ^ e[15];
      e[12] = s[10] ^ e[13] ^ e[14] ^ e[15];
      // Checks 1, 5 and 9 together cover the coordinates 1, 3, 13 and 15.
      e[1] = s[1] ^ s[5] ^ s[8] ^ e[3] ^ e[13] ^ e[15];
      unpack = e;
    endfunction

    logic [Checks-1:0] late_a, late_b;

    rm_delay #(
        .WIDTH (Checks),
        .CYCLES(2)
    ) u_late_a (
        .clk_i,
        .data_i(syndrome_a_i),
        .data_o(late_a)
    );
    rm_delay #(
        .WIDTH (Checks),
        .CYCLES(2)
    ) u_late_b (
        .clk_i,
        .data_i(syndrome_b_i),
        .data_o(late_b)
    );

    always_ff @(posedge clk_i) begin
      flips_a_o <= unpack(entry_a, late_a);
      flips_b_o <= unpack(entry_b, late_b);
    end
  end else begin : g_whole
    always_ff @(posedge clk_i) begin
      flips_a_o <= entry_a;
      flips_b_o <= entry_b;
    end
  end

endmodule
