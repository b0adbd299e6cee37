`default_nettype wire

// Where the pipeline's registers stand, and so how many cycles each unit takes.
//
// With deep = 0 they stand as in the paper: one for a projection, three for a first-order decoder
// (FOD) and two for an aggregation. With deep = 1 there is one after every few levels of logic.
package rm_timing_pkg;

  // How many 6:3 counters reduce a column of votes to one bit.
  function automatic int counters_for(input int votes);
    counters_for = votes < 2 ? 1 : (votes + 3) / 5;
  endfunction

  // How many bits of weight 2**column arise when votes are counted, a column at a time.
  function automatic int column_height(input int votes, input int column);
    int fours;
    int counters;
    column_height = votes;
    fours = 0;
    for (int c = 0; c < column; c++) begin
      counters = counters_for(column_height);
      column_height = counters + fours;
      fours = counters;
    end
  endfunction

  function automatic int column_cycles(input int votes, input int column, input int deep);
    column_cycles = 0;
    if (column == 0 || column == rm_pkg::top_bit(votes)) column_cycles = 1;
    if (deep != 0 && column_height(votes, column) > 7) column_cycles = 1;
  endfunction

  function automatic int count_cycles(input int votes, input int deep);
    count_cycles = 0;
    for (int c = 0; c <= rm_pkg::top_bit(votes); c++) begin
      count_cycles = count_cycles + column_cycles(votes, c, deep);
    end
  endfunction

  // The first three butterflies of an FHT are shallow enough to share a cycle.
  function automatic int butterfly_cycles(input int butterfly, input int deep);
    butterfly_cycles = deep != 0 && butterfly >= 3 ? 1 : 0;
  endfunction

  // The last round of an argmax is always followed by a register.
  function automatic int round_cycles(input int m, input int round, input int deep);
    round_cycles = deep != 0 || round == m - 1 ? 1 : 0;
  endfunction

  // An FHT FOD up to its generator, which takes one more.
  function automatic int search_cycles(input int m, input int deep);
    search_cycles = 1;
    for (int i = 1; i < m; i++) begin
      search_cycles = search_cycles + butterfly_cycles(i, deep) + round_cycles(m, i, deep);
    end
  endfunction

  function automatic int pass_cycles(input int m, input int r, input int rom, input int deep);
    if (rom != 0) pass_cycles = (deep != 0 ? 2 : r - 1) + 3;
    else pass_cycles = r - 1 + search_cycles(m - r + 1, deep) + 1;
    for (int depth = 0; depth < r - 1; depth++) begin
      pass_cycles = pass_cycles + count_cycles(2 ** (m - depth) - 1, deep);
    end
  endfunction

  // From a folded pass's last step to its result. Around the lanes' own pass stand a register for
  // the directions, two each for projection and spreading, the count, and the running total.
  function automatic int folded_cycles(input int m, input int r, input int rom, input int lanes);
    folded_cycles = 3 + pass_cycles(m - 1, r - 1, rom, 1) + 2 + count_cycles(lanes, 1) + 1;
  endfunction

endpackage
