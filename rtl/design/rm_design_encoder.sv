// The encoder of the code that rm_design_pkg chooses. It is combinational.
module rm_design_encoder (
    input  logic [rm_design_pkg::MESSAGE_BITS-1:0] message_i,
    output logic [        2**rm_design_pkg::M-1:0] word_o
);
  if (rm_design_pkg::CHECKS == 0) begin : g_whole_code
    rm_encoder #(
        .M(rm_design_pkg::M),
        .R(rm_design_pkg::R)
    ) u_encoder (
        .message_i,
        .word_o
    );
  end else begin : g_subcode
    rm_ensemble_encoder #(
        .M(rm_design_pkg::M),
        .R(rm_design_pkg::R),
        .CHECKS(rm_design_pkg::CHECKS)
    ) u_encoder (
        .message_i,
        .word_o
    );
  end
endmodule
