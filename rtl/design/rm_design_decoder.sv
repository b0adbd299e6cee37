// The decoder that rm_design_pkg chooses, behind ports that are the same for all. Its results are
// never stalled. No other module of a device knows the decoders apart.
module rm_design_decoder #(
    localparam int FrameBits  = rm_design_pkg::VALUE_BITS * 2 ** rm_design_pkg::M,
    localparam int ResultBits = 8 * rm_result_pkg::result_bytes()
) (
    input logic clk_i,
    input logic rst_i,

    input  logic                 in_valid_i,
    output logic                 in_ready_o,
    input  logic [FrameBits-1:0] in_frame_i,

    output logic                  out_valid_o,
    output logic [ResultBits-1:0] out_result_o,
    output logic                  pass_o
);
  localparam int N = 2 ** rm_design_pkg::M;
  localparam int K = rm_design_pkg::MESSAGE_BITS;
  localparam int MessageAt = rm_result_pkg::message_at();
  localparam int CodewordAt = rm_result_pkg::codeword_at();

  logic [N-1:0] word;
  logic [K-1:0] message;
  logic [7:0] iterations;
  logic codeword;
  logic [ResultBits-1:0] common_fields;

  always_comb begin
    common_fields = '0;
    common_fields[rm_result_pkg::IterationsAt+:8] = iterations;
    common_fields[rm_result_pkg::WordAt+:N] = word;
    common_fields[MessageAt+:K] = message;
    common_fields[CodewordAt] = codeword;
  end

  if (rm_design_pkg::DECODER == 0) begin : g_hard
    assign out_result_o = common_fields;

    rm_ipa_decoder #(
        .M(rm_design_pkg::M),
        .R(rm_design_pkg::R),
        .NMAX(rm_design_pkg::NMAX),
        .TIE_SMALLEST(rm_design_pkg::TIE_SMALLEST),
        .FOD_ROM(rm_design_pkg::FOD_ROM),
        .SHARE(rm_design_pkg::SHARE),
        .INTERLEAVE(rm_design_pkg::INTERLEAVE),
        .LANES(rm_design_pkg::LANES)
    ) u_decoder (
        .clk_i,
        .rst_i,
        .in_valid_i,
        .in_ready_o,
        .in_word_i(in_frame_i),
        .out_valid_o,
        .out_ready_i(1'b1),
        .out_word_o(word),
        .out_message_o(message),
        .out_codeword_o(codeword),
        .out_iterations_o(iterations),
        .pass_o
    );
  end else if (rm_design_pkg::DECODER == 1) begin : g_soft
    assign out_result_o = common_fields;

    rm_soft_decoder #(
        .M(rm_design_pkg::M),
        .R(rm_design_pkg::R),
        .LLR_BITS(rm_design_pkg::LLR_BITS),
        .LANES(rm_design_pkg::LANES),
        .NMAX(rm_design_pkg::NMAX),
        .ACCEPT(rm_design_pkg::ACCEPT),
        .AGREE(rm_design_pkg::AGREE)
    ) u_decoder (
        .clk_i,
        .rst_i,
        .in_valid_i,
        .in_ready_o,
        .in_values_i(in_frame_i),
        .out_valid_o,
        .out_ready_i(1'b1),
        .out_word_o(word),
        .out_message_o(message),
        .out_codeword_o(codeword),
        .out_iterations_o(iterations),
        .pass_o
    );
  end else begin : g_ensemble
    localparam int TrustedAt = rm_result_pkg::trusted_at();
    localparam int CostAt = rm_result_pkg::cost_at();
    localparam int TotalAt = rm_result_pkg::total_at();

    logic trusted;
    logic [15:0] cost, total;

    always_comb begin
      out_result_o = common_fields;
      out_result_o[TrustedAt] = trusted;
      out_result_o[CostAt+:16] = cost;
      out_result_o[TotalAt+:16] = total;
    end

    rm_ensemble_decoder #(
        .M(rm_design_pkg::M),
        .R(rm_design_pkg::R),
        .LLR_BITS(rm_design_pkg::LLR_BITS),
        .NMAX(rm_design_pkg::NMAX),
        .ACCEPT(rm_design_pkg::ACCEPT),
        .AGREE(rm_design_pkg::AGREE),
        .CHECKS(rm_design_pkg::CHECKS),
        .REJECT(rm_design_pkg::REJECT)
    ) u_decoder (
        .clk_i,
        .rst_i,
        .in_valid_i,
        .in_ready_o,
        .in_values_i(in_frame_i),
        .out_valid_o,
        .out_ready_i(1'b1),
        .out_word_o(word),
        .out_message_o(message),
        .out_codeword_o(codeword),
        .out_iterations_o(iterations),
        .out_trusted_o(trusted),
        .out_cost_o(cost),
        .out_total_o(total),
        .pass_limit_i(8'd0),
        .pass_o
    );
  end
endmodule
