`default_nettype wire

// Constants of the ensemble decoder: its timing, its sizes and its checks.
// These functions run at elaboration only.
package rm_ensemble_pkg;

  localparam int MaxM = 8;
  localparam int MaxN = 2 ** MaxM;
  localparam int MaxSumBits = 2 * MaxM;  // of all checks together

  // The power of alpha by which a frame is rotated after each pass.
  function automatic int stride(input int m);
    stride = rm_loop_pkg::stride_from(m, m + 2);
  endfunction

  function automatic int parity_cycles(input int m);
    parity_cycles = m;
  endfunction

  function automatic int first_order_cycles(input int m);
    first_order_cycles = 2 * m - 1;
  endfunction

  // The cycles that rm_ensemble_node takes. A split takes those of its two children, and one each
  // for f and g. Verilator has no recursive functions, so this fills a table, length by length.
  function automatic int node_cycles(input int m, input int r);
    logic [(MaxM+1)*32-1:0] by_order;
    by_order = '0;
    for (int size = 2; size <= m && size <= MaxM; size++) begin
      by_order[(size-1)*32+:32] = parity_cycles(size);
      for (int order = size - 2; order > 1; order--) begin
        by_order[order*32+:32] = by_order[(order-1)*32+:32] + by_order[order*32+:32] + 2;
      end
      if (size > 2) by_order[32+:32] = first_order_cycles(size);
    end
    node_cycles = by_order[r*32+:32];
  endfunction

  // From one pass of a frame to its next. A frame of one pass leaves 5 cycles later than that.
  function automatic int loop_cycles(input int m, input int r);
    loop_cycles = rm_loop_pkg::loop_cycles(m, node_cycles(m, r));
  endfunction

  // The result buffer has room for the frames that overtake one of nmax passes, if they enter in
  // three cycles of four, up to 4,096. It always has room for twice the frames that fill the loop.
  function automatic int buffer_address_bits(input int m, input int r, input int nmax);
    int bits;
    bits = $clog2(nmax < 3 ? 2 * loop_cycles(m, r) + 8 : 3 * nmax * loop_cycles(m, r) / 4);
    buffer_address_bits = bits < 6 ? 6 : bits > 12 ? 12 : bits;
  endfunction

  // The decoder never holds more frames than this: a full buffer, and three registers after it.
  function automatic int most_frames(input int m, input int r, input int nmax);
    most_frames = 2 ** buffer_address_bits(m, r, nmax) + 3;
  endfunction

  function automatic int message_bits(input int m, input int r, input int checks);
    message_bits = rm_pkg::dimension(m, r) - checks * m;
  endfunction

  // The exponent of a check, counted from 0, or 0 if the code has no such check. The exponents are
  // the numbers with m - r ones that are smaller than each of their other cyclic shifts.
  function automatic int exponent(input int m, input int r, input int check);
    int found, shifted;
    logic least;
    exponent = 0;
    found = 0;
    for (int e = 1; e < 2 ** m && found <= check; e = e + 2) begin
      least   = rm_pkg::weight(e) == m - r;
      shifted = e;
      for (int i = 1; i < m && least; i++) begin
        shifted = shifted / 2 + shifted % 2 * 2 ** (m - 1);
        least   = e < shifted;
      end
      if (least && found == check) exponent = e;
      if (least) found = found + 1;
    end
  endfunction

  function automatic logic has_checks(input int m, input int r, input int checks);
    has_checks = checks == 0;
    if (checks >= 1 && checks <= 2 && r > 1 && r < m - 1) begin
      has_checks = exponent(m, r, checks - 1) != 0;
    end
  endfunction

  // A table whose entry z, of MaxSumBits, is what a 1 at coordinate z adds to the checks' sums:
  // z to the power of each exponent, in m bits each.
  function automatic logic [MaxN*MaxSumBits-1:0] check_terms(input int m, input int r,
                                                             input int checks);
    logic [ MaxN*MaxM-1:0] powers;
    logic [MaxSumBits-1:0] term;
    int e, z;
    check_terms = '0;
    powers = '0;
    z = 1;
    for (int i = 0; i < 2 ** m - 1 && checks != 0; i++) begin
      powers[i*MaxM+:MaxM] = z[MaxM-1:0];
      z = rm_loop_pkg::times_alpha(m, z);
    end
    for (int check = 0; check < checks; check++) begin
      e = exponent(m, r, check);
      for (int i = 0; i < 2 ** m - 1; i++) begin
        z = 32'(powers[i*MaxM+:MaxM]);
        term = MaxSumBits'(powers[i*e%(2**m-1)*MaxM+:MaxM]) << check * m;
        check_terms[z*MaxSumBits+:MaxSumBits] = check_terms[z*MaxSumBits+:MaxSumBits] | term;
      end
    end
  endfunction

  // How the generator's rows share the work of the checks. Each row has an entry of 32 bits. Its
  // low MaxSumBits are the set of check rows whose sums add up to this row's, which for a check row
  // is itself. The bit above them marks a check row.
  //
  // This is Gaussian elimination, from the last row to the first. A row of a degree below r has
  // zero sums. Entry b of the basis is {a set of check rows, their sum}, whose highest bit is b.
  function automatic logic [MaxN*32-1:0] row_roles(input int m, input int r, input int checks);
    logic [MaxN*MaxSumBits-1:0] terms;
    logic [  MaxSumBits*32-1:0] basis;
    logic [MaxSumBits-1:0] sum, rows;
    int found, row;
    row_roles = '0;
    terms = check_terms(m, r, checks);
    basis = '0;
    found = 0;
    row = rm_pkg::dimension(m, r);
    for (int u = 2 ** m - 1; u >= 0 && checks != 0; u--) begin
      if (rm_pkg::weight(u) <= r) row = row - 1;
      if (rm_pkg::weight(u) == r) begin
        sum  = '0;
        rows = '0;
        for (int z = u; z < 2 ** m; z = (z + 1) | u) sum = sum ^ terms[z*MaxSumBits+:MaxSumBits];
        for (int b = checks * m - 1; b >= 0; b--) begin
          if (sum[b]) begin
            sum  = sum ^ basis[b*32+:MaxSumBits];
            rows = rows ^ basis[b*32+MaxSumBits+:MaxSumBits];
          end
        end
        if (sum == '0) row_roles[row*32+:32] = 32'(rows);
        else begin
          rows[found] = 1'b1;
          basis[rm_pkg::top_bit(32'(sum))*32+:32] = {rows, sum};
          row_roles[row*32+:32] = 2 ** MaxSumBits + 2 ** found;
          found = found + 1;
        end
      end
    end
  endfunction

  // A table whose entry j, of MaxM bits, is the generator's row that carries message bit j.
  function automatic logic [MaxN*MaxM-1:0] message_rows(input int m, input int r, input int checks);
    logic [MaxN*32-1:0] roles;
    int j;
    message_rows = '0;
    roles = row_roles(m, r, checks);
    j = 0;
    for (int row = 0; j < message_bits(m, r, checks); row++) begin
      if (!roles[row*32+MaxSumBits]) begin
        message_rows[j*MaxM+:MaxM] = row[MaxM-1:0];
        j = j + 1;
      end
    end
  endfunction

endpackage
