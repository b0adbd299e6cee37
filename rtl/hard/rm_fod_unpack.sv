`default_nettype wire

// Completes a 16-bit error pattern from the nine bits that its table keeps and its syndrome.
// Combinational. Each missing bit is the one unknown of a check, and costs one LUT.
// For example, check 3 is e3 ^ e7 ^ e11 ^ e15, and the table keeps all of those but e3.
module rm_fod_unpack (
    input  logic [ 8:0] entry_i,     // the coordinates 0, 2, 4, 7, 8, 11, 13, 14 and 15
    input  logic [10:0] syndrome_i,  // the checks 0 to 6, 8, 9, 10 and 12
    output logic [15:0] pattern_o
);
  /*verilator inline_module*/

  logic e0, e1, e2, e3, e4, e5, e6, e7, e8, e9, e10, e11, e12, e13, e14, e15;
  logic [3:0] unused_checks;

  assign {e15, e14, e13, e11, e8, e7, e4, e2, e0} = entry_i;

  // Check u covers the coordinates that contain u.
  assign e3 = syndrome_i[3] ^ e7 ^ e11 ^ e15;
  assign e5 = syndrome_i[5] ^ e7 ^ e13 ^ e15;
  assign e6 = syndrome_i[6] ^ e7 ^ e14 ^ e15;
  assign e9 = syndrome_i[8] ^ e11 ^ e13 ^ e15;
  assign e10 = syndrome_i[9] ^ e11 ^ e14 ^ e15;
  assign e12 = syndrome_i[10] ^ e13 ^ e14 ^ e15;
  // The checks 1, 5 and 9 add up to the coordinates 1, 3, 13 and 15.
  assign e1 = syndrome_i[1] ^ syndrome_i[5] ^ syndrome_i[8] ^ e3 ^ e13 ^ e15;

  assign pattern_o = {e15, e14, e13, e12, e11, e10, e9, e8, e7, e6, e5, e4, e3, e2, e1, e0};
  assign unused_checks = {syndrome_i[7], syndrome_i[4], syndrome_i[2], syndrome_i[0]};

endmodule
