// Watches a decoder's two streams in a test bench, and holds each result to the model's. It serves any
// design, alone or in its AXI4-Stream wrapper. Each mismatch raises $error.
module rmfpga_scoreboard #(
    // The design, as rmfpga.h writes it. Add llr_positive=1 for a wrapper with LLR_POSITIVE set.
    parameter string SETTINGS   = "design=ensemble",
    parameter int    N          = 64,
    parameter int    K          = 42,
    // The width of a value in in_values_i: 8 at a wrapper, LLR_BITS at a decoder, and 1 for bits.
    parameter int    VALUE_BITS = 8,
    // The wrapper's PERIOD. Without one, no frame may be cut short.
    parameter int    PERIOD     = 0
) (
    input logic clk_i,
    input logic rst_i,  // drops the frames in flight, as the decoder does

    input logic                    in_transfer_i,  // valid and ready
    input logic [N*VALUE_BITS-1:0] in_values_i,

    input logic         out_transfer_i,
    input logic [N-1:0] out_word_i,
    input logic [K-1:0] out_message_i,
    input logic         out_codeword_i,
    input logic [  7:0] out_iterations_i,

    // Only the ensemble decoder has these. Tie them to 0 for another.
    input logic        out_trusted_i,
    input logic [15:0] out_cost_i,
    input logic [15:0] out_total_i,
    input logic        out_cut_short_i,

    // A test has passed if it checked some frames, and ends with no mismatch and none in flight.
    output int checked_o,
    output int mismatches_o,
    output int in_flight_o
);

  chandle decoder;
  logic [N*VALUE_BITS-1:0] frames[$];

  initial begin
    decoder = rmfpga_dpi_pkg::open_decoder(SETTINGS);
    if (get("n") != N || get("k") != K || (get("value_bits") == 1) != (VALUE_BITS == 1))
      $fatal(1, "%m: \"%s\" needs N = %0d, K = %0d and VALUE_BITS %s", SETTINGS, get("n"), get("k"),
             get("value_bits") == 1 ? "= 1" : "> 1");
    checked_o = 0;
    mismatches_o = 0;
    in_flight_o = 0;
  end

  final rmfpga_dpi_pkg::rmfpga_close(decoder);

  function automatic int get(input string name);
    return rmfpga_dpi_pkg::rmfpga_get(decoder, name);
  endfunction

  // Says how the result on the ports is wrong for a frame, or nothing if it is right.
  function automatic string judge(input logic [N*VALUE_BITS-1:0] frame);
    rmfpga_dpi_pkg::llrs_t llrs;
    rmfpga_dpi_pkg::result_t want, got;
    for (int z = 0; z < N; z++)
      llrs[z] = VALUE_BITS == 1 ? 1 - 2 * int'(frame[z]) : int'($signed(frame[z*VALUE_BITS+:VALUE_BITS]));
    if ($isunknown({frame, out_word_i, out_message_i, out_codeword_i, out_iterations_i}))
      return "it or its result holds X or Z";
    rmfpga_dpi_pkg::decode(decoder, llrs, 1.0, 0, want);
    if (out_cut_short_i !== 1'b0) begin
      if (PERIOD == 0 || int'(out_iterations_i) < PERIOD || int'(out_iterations_i) >= want.iterations)
        return $sformatf("it was cut short after %0d of its %0d passes, with PERIOD %0d",
                         out_iterations_i, want.iterations, PERIOD);
      rmfpga_dpi_pkg::decode(decoder, llrs, 1.0, int'(out_iterations_i), want);
    end
    got = want;
    got.word[N-1:0] = out_word_i;
    got.message[K-1:0] = out_message_i;
    got.codeword = out_codeword_i;
    got.iterations = int'(out_iterations_i);
    if (get("reject") >= 0) begin
      if ($isunknown({out_trusted_i, out_cost_i, out_total_i})) return "its result holds X or Z";
      got.trusted = out_trusted_i;
      got.cost = int'(out_cost_i);
      got.total = int'(out_total_i);
    end
    return got == want ? "" : {"\n  expected ", show(want), "\n  actual   ", show(got)};
  endfunction

  // verilator lint_off UNUSEDSIGNAL
  function automatic string show(input rmfpga_dpi_pkg::result_t result);
    return $sformatf("word %h, message %h, codeword %0d, iterations %0d, trusted %0d, cost %0d, total %0d",
                     result.word[N-1:0], result.message[K-1:0], result.codeword, result.iterations,
                     result.trusted, result.cost, result.total);
  endfunction
  // verilator lint_on UNUSEDSIGNAL

  always @(posedge clk_i) begin : watch
    string problem;
    if (rst_i) frames.delete();
    else begin
      if (in_transfer_i) frames.push_back(in_values_i);
      if (out_transfer_i) begin
        problem = "a result came, but no frame is in flight";
        if (frames.size() > 0) begin
          problem = judge(frames[0]);
          void'(frames.pop_front());
        end
        checked_o <= checked_o + 1;
        if (problem != "") begin
          mismatches_o <= mismatches_o + 1;
          $error("mismatch at frame %0d: %s", checked_o, problem);
        end
      end
    end
    in_flight_o <= frames.size();
  end

endmodule
