`default_nettype wire

// Constants of the soft decoder: its widths and its timing.
// These functions run at elaboration only.
package rm_soft_pkg;

  // The power of alpha by which the subspaces move after each pass. It clears those that the lanes
  // have just used.
  function automatic int stride(input int m, input int r, input int lanes);
    stride = rm_loop_pkg::stride_from(m, lanes * (r - 1));
  endfunction

  // The sum of a coordinate's votes is divided by 2 to this power.
  function automatic int vote_shift(input int r, input int lanes);
    vote_shift = r == 1 ? 0 : lanes < 4 ? 1 : lanes < 16 ? 2 : 3;
  endfunction

  // The signed width of a vote. At order 1 a vote outweighs every magnitude, and needs a bit more.
  function automatic int vote_width(input int r, input int llr_bits);
    vote_width = r == 1 ? llr_bits + 1 : llr_bits;
  endfunction

  // The cycles that rm_soft_fod takes for 2**m values.
  function automatic int fod_cycles(input int m);
    fod_cycles = 2 * m + 2;
  endfunction

  // rm_soft_lane: projection, first-order decoding and the vote.
  function automatic int lane_cycles(input int m, input int r);
    lane_cycles = (r - 1) + fod_cycles(m - r + 1) + 1;
  endfunction

  // rm_soft_pass: the lanes, the sum of their votes, and aggregation.
  function automatic int pass_cycles(input int m, input int r, input int lanes);
    pass_cycles = lane_cycles(m, r) + $clog2(lanes) + 1;
  endfunction

  // Once round the loop. Choosing the working frame adds a cycle to the pass.
  function automatic int loop_cycles(input int m, input int r, input int lanes);
    loop_cycles = rm_loop_pkg::loop_cycles(m, 1 + pass_cycles(m, r, lanes));
  endfunction

  // The result buffer has room for the frames that overtake one of nmax passes, if one enters every
  // other cycle, but for no fewer than 64 and no more than 1,024.
  function automatic int buffer_address_bits(input int m, input int r, input int lanes,
                                             input int nmax);
    int bits;
    bits = $clog2(nmax * loop_cycles(m, r, lanes)) - 1;
    buffer_address_bits = bits < 6 ? 6 : bits > 10 ? 10 : bits;
  endfunction

endpackage
