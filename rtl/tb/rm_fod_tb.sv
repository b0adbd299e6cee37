// Gives every 16-bit word to each kind of first-order decoder, and logs their flips to events.log:
// a line for each word, with both ports of the table, then the FHT with tie rule `first` and
// `smallest` in the paper's pipeline, then the same two in the deep one.
module rm_fod_tb (
    input logic clk_i
);

  localparam int Cycles = 8;  // no decoder takes longer
  // The table's second port gets the words in another order, so that mixed-up ports show.
  localparam logic [15:0] Scramble = 16'd40503;

  function automatic logic [10:0] checks_of(input logic [15:0] parities);
    logic [4:0] unused_zeros;
    unused_zeros = {parities[15:13], parities[11], parities[7]};
    checks_of = {parities[12], parities[10:8], parities[6:0]};
  endfunction

  int cycle = 0, events;
  logic [15:0] word, other_word, syndrome, other_syndrome, late_word, late_other_word;
  logic [15:0] flips[6], late_flips[6];

  assign word = cycle[15:0];
  assign other_word = word * Scramble;

  rm_syndrome #(
      .M(4),
      .R(1)
  ) u_syndrome (
      .word_i(word),
      .syndrome_o(syndrome)
  );
  rm_syndrome #(
      .M(4),
      .R(1)
  ) u_other_syndrome (
      .word_i(other_word),
      .syndrome_o(other_syndrome)
  );
  rm_fod_rom #(
      .M(4)
  ) u_rom (
      .clk_i,
      .syndrome_a_i(checks_of(syndrome)),
      .syndrome_b_i(checks_of(other_syndrome)),
      .flips_a_o(flips[0]),
      .flips_b_o(flips[1])
  );

  for (genvar i = 0; i < 4; i++) begin : g_fht
    rm_fod_fht #(
        .M(4),
        .TIE_SMALLEST(i % 2),
        .DEEP(i / 2)
    ) u_fht (
        .clk_i,
        .word_i (word),
        .flips_o(flips[2+i])
    );
  end

  for (genvar i = 0; i < 6; i++) begin : g_align
    localparam int Taken = i < 4 ? 3 : rm_timing_pkg::search_cycles(4, 1) + 1;
    rm_delay #(
        .WIDTH (16),
        .CYCLES(Cycles - Taken)
    ) u_flips (
        .clk_i,
        .data_i(flips[i]),
        .data_o(late_flips[i])
    );
  end

  rm_delay #(
      .WIDTH (32),
      .CYCLES(Cycles)
  ) u_words (
      .clk_i,
      .data_i({word, other_word}),
      .data_o({late_word, late_other_word})
  );

  initial events = $fopen("events.log", "w");

  always @(posedge clk_i) begin
    cycle <= cycle + 1;
    if (cycle >= Cycles) begin
      $fdisplay(events, "%h %h %h %h %h %h %h %h", late_word, late_other_word, late_flips[0],
                late_flips[1], late_flips[2], late_flips[3], late_flips[4], late_flips[5]);
    end
    if (cycle == 2 ** 16 + Cycles - 1) begin
      $fclose(events);
      $finish;
    end
  end

endmodule
