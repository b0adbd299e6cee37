`default_nettype wire

// Decodes 2**M values to a codeword of RM(M,R) by successive cancellation. A pass is one such node.
//
// Values enter in every cycle, and their word follows rm_ensemble_pkg::node_cycles later, through
// a little logic. Each value is a {sign, magnitude}, and a zero may have either sign.
module rm_ensemble_node #(
    parameter  int M = 6,
    parameter  int R = 3,
    parameter  int Q = 5,
    localparam int N = 2 ** M
) (
    input  logic           clk_i,
    input  logic           rst_i,
    input  logic [N*Q-1:0] values_i,
    output logic [  N-1:0] word_o
);

  if (R == M - 1) begin : g_parity
    logic unused_rst;
    assign unused_rst = rst_i;

    rm_ensemble_parity #(
        .M(M),
        .Q(Q)
    ) u_parity (
        .clk_i,
        .values_i,
        .word_o
    );
  end else if (R == 1) begin : g_first_order
    logic unused_rst;
    assign unused_rst = rst_i;

    rm_ensemble_first_order #(
        .M(M),
        .Q(Q)
    ) u_first_order (
        .clk_i,
        .values_i,
        .word_o
    );
  end else begin : g_split
    logic [N/2*Q-1:0] f, g;
    logic [N/2-1:0] v, u;

    rm_ensemble_split #(
        .HALF(N / 2),
        .Q(Q),
        .V_CYCLES(rm_ensemble_pkg::node_cycles(M - 1, R - 1)),
        .U_CYCLES(rm_ensemble_pkg::node_cycles(M - 1, R))
    ) u_split (
        .clk_i,
        .rst_i,
        .values_i,
        .f_o(f),
        .v_i(v),
        .g_o(g),
        .u_i(u),
        .word_o
    );

    rm_ensemble_node #(
        .M(M - 1),
        .R(R - 1),
        .Q(Q)
    ) u_v (
        .clk_i,
        .rst_i,
        .values_i(f),
        .word_o  (v)
    );

    rm_ensemble_node #(
        .M(M - 1),
        .R(R),
        .Q(Q)
    ) u_u (
        .clk_i,
        .rst_i,
        .values_i(g),
        .word_o  (u)
    );
  end

endmodule
