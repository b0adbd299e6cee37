// Feeds a decoder the first +frames= lines of words.hex, under random gaps, stalls and resets, and
// logs what crosses its ports to events.log. The checking is left to whoever reads the log. +gaps=,
// +stalls=, +resets= and +limits= are chances in 1,000 for each cycle; the last is that of a new
// pass limit.
/* verilator lint_off UNUSEDPARAM */  // each decoder has parameters that the others lack
module rm_decoder_tb #(
    parameter int M            = 4,
    parameter int R            = 2,
    parameter int NMAX         = 2,
    parameter int TIE_SMALLEST = 1,
    parameter int FOD_ROM      = 1,
    parameter int SHARE        = 1,
    parameter int INTERLEAVE   = 1,
    parameter int LANES        = 0,
    parameter int DECODER      = 0,   // 0 is hard, 1 soft and 2 ensemble
    parameter int LLR_BITS     = 1,
    parameter int ACCEPT       = 0,
    parameter int AGREE        = 1,
    parameter int CHECKS       = 0,
    parameter int REJECT       = 255
) (
    input logic clk_i
);

  /* verilator lint_on UNUSEDPARAM */

  // The log ends once nothing has crossed a port for this long, so extra results would show.
  localparam int QuietCycles = 1000 + NMAX * (2 ** M + 64);
  localparam int FrameBits = 2 ** M * LLR_BITS;

  logic rst = 1'b1, in_valid = 1'b0, out_ready = 1'b0, long_stall = 1'b0, was_stalled = 1'b0;
  logic in_ready, out_valid, out_codeword, pass;
  logic [FrameBits-1:0] in_word;
  logic [2**M-1:0] out_word;
  logic [rm_pkg::dimension(M, R)-CHECKS*M-1:0] out_message;
  logic [7:0] out_iterations, pass_limit = '0;
  logic out_trusted, out_cut_short, misencoded;
  logic [15:0] out_cost, out_total;
  logic [FrameBits-1:0] words[2**16];
  int frames, events, gaps, stalls, resets, limits;
  int cycle = 0, offered = 0, last_transfer = 0;

  if (DECODER != 2) begin : g_unrated
    assign {out_trusted, out_cut_short, out_cost, out_total, misencoded} = '0;
  end

  if (DECODER == 2) begin : g_ensemble
    logic [2**M-1:0] encoded;

    rm_ensemble_core #(
        .M(M),
        .R(R),
        .LLR_BITS(LLR_BITS),
        .NMAX(NMAX),
        .ACCEPT(ACCEPT),
        .AGREE(AGREE),
        .CHECKS(CHECKS),
        .REJECT(REJECT)
    ) u_decoder (
        .clk_i,
        .rst_i(rst),
        .in_valid_i(in_valid),
        .in_ready_o(in_ready),
        .in_values_i(in_word),
        .pass_limit_i(pass_limit),
        .out_valid_o(out_valid),
        .out_ready_i(out_ready),
        .out_word_o(out_word),
        .out_message_o(out_message),
        .out_codeword_o(out_codeword),
        .out_iterations_o(out_iterations),
        .out_trusted_o(out_trusted),
        .out_cost_o(out_cost),
        .out_total_o(out_total),
        .out_cut_short_o(out_cut_short),
        .pass_o(pass)
    );

    // The encoder must turn each result's message back into its word.
    rm_ensemble_encoder #(
        .M(M),
        .R(R),
        .CHECKS(CHECKS)
    ) u_encoder (
        .message_i(out_message),
        .word_o(encoded)
    );

    assign misencoded = out_valid && out_codeword && encoded !== out_word;
  end else if (DECODER == 1) begin : g_soft
    rm_soft_decoder #(
        .M(M),
        .R(R),
        .LLR_BITS(LLR_BITS),
        .LANES(LANES),
        .NMAX(NMAX),
        .ACCEPT(ACCEPT),
        .AGREE(AGREE)
    ) u_decoder (
        .clk_i,
        .rst_i(rst),
        .in_valid_i(in_valid),
        .in_ready_o(in_ready),
        .in_values_i(in_word),
        .out_valid_o(out_valid),
        .out_ready_i(out_ready),
        .out_word_o(out_word),
        .out_message_o(out_message),
        .out_codeword_o(out_codeword),
        .out_iterations_o(out_iterations),
        .pass_o(pass)
    );
  end else begin : g_hard
    rm_ipa_decoder #(
        .M(M),
        .R(R),
        .NMAX(NMAX),
        .TIE_SMALLEST(TIE_SMALLEST),
        .FOD_ROM(FOD_ROM),
        .SHARE(SHARE),
        .INTERLEAVE(INTERLEAVE),
        .LANES(LANES)
    ) u_decoder (
        .clk_i,
        .rst_i(rst),
        .in_valid_i(in_valid),
        .in_ready_o(in_ready),
        .in_word_i(in_word),
        .out_valid_o(out_valid),
        .out_ready_i(out_ready),
        .out_word_o(out_word),
        .out_message_o(out_message),
        .out_codeword_o(out_codeword),
        .out_iterations_o(out_iterations),
        .pass_o(pass)
    );
  end

  function automatic logic chance(input int in_thousand);
    chance = $urandom % 1000 < in_thousand;
  endfunction

  initial begin
    if ($value$plusargs("frames=%d", frames) == 0) frames = 1;
    $readmemh("words.hex", words, 0, frames - 1);
    events = $fopen("events.log", "w");
    if ($value$plusargs("gaps=%d", gaps) == 0) gaps = 0;
    if ($value$plusargs("stalls=%d", stalls) == 0) stalls = 0;
    if ($value$plusargs("resets=%d", resets) == 0) resets = 0;
    if ($value$plusargs("limits=%d", limits) == 0) limits = 0;
  end

  always @(posedge clk_i) begin : drive
    if (!in_valid || in_ready && !rst) begin
      in_valid <= 1'b0;
      in_word  <= FrameBits'({64{$urandom}});
      if (offered < frames && !chance(gaps)) begin
        in_valid <= 1'b1;
        in_word  <= words[offered];
        offered  <= offered + 1;
      end
    end
    // Long stalls fill the result buffer.
    if (stalls != 0 && chance(long_stall ? 10 : 3)) long_stall <= !long_stall;
    out_ready <= !long_stall && !chance(stalls);
    rst <= chance(resets);
    if (limits != 0 && chance(limits)) pass_limit <= 8'($urandom % (chance(100) ? 256 : 5));
  end

  // Icarus 11 takes any concatenation within $isunknown for unknown.
  logic [2:0] controls;
  assign controls = {in_ready, out_valid, pass};

  always @(posedge clk_i) begin : record
    cycle <= cycle + 1;
    was_stalled <= !rst && out_valid && !out_ready;
    if (limits != 0) $fdisplay(events, "%0d limit %0d", cycle, pass_limit);
    if (rst) $fdisplay(events, "%0d reset", cycle);
    else begin
      if ($isunknown(controls)) $fdisplay(events, "%0d unknown", cycle);
      if (was_stalled && !out_valid) $fdisplay(events, "%0d withdrawn", cycle);
      if (misencoded) $fdisplay(events, "%0d misencoded", cycle);
      if (pass) $fdisplay(events, "%0d pass", cycle);
      if (in_valid && in_ready) $fdisplay(events, "%0d in %b", cycle, in_word);
      if (out_valid) begin
        $fdisplay(events, "%0d %0s %b %b %b %0d %b %0d %0d %b", cycle, out_ready ? "give" : "hold",
                  out_word, out_message, out_codeword, out_iterations, out_trusted, out_cost,
                  out_total, out_cut_short);
      end
      if (in_valid && in_ready || out_valid && out_ready) last_transfer <= cycle;
    end
    if (cycle - last_transfer > QuietCycles || cycle > 400_000) begin
      $fclose(events);
      $finish;
    end
  end

endmodule
