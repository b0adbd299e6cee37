// Random codewords through a channel with soft outputs, one for each make_i, three cycles later.
// Each coordinate draws the value of a 0 from its own copy of the host's table, and negates it if
// its bit is 1.
module rm_value_generator #(
    localparam int M = rm_design_pkg::M,
    localparam int Q = rm_design_pkg::VALUE_BITS,
    localparam int N = 2 ** M
) (
    input logic clk_i,
    input logic rst_i,

    // An entry of rm_alias_sampler's table. It has reached every copy by the end of seed_i.
    input logic         write_i,
    input logic [Q-1:0] index_i,
    input logic [ 23:0] entry_i,

    input logic        seed_i,  // for 64 cycles after rst_i
    input logic [63:0] key_i,   // must hold until a cycle after seed_i
    input logic        make_i,

    output logic           busy_o,
    output logic           valid_o,
    output logic [  N-1:0] sent_o,
    output logic [N*Q-1:0] received_o
);
  localparam int K = rm_design_pkg::MESSAGE_BITS;
  // A write passes from each group of copies to the next, so that no register drives them all.
  localparam int GroupSize = N < 16 ? N : 16;
  localparam int Groups = N / GroupSize;
  localparam int WriteBits = 1 + Q + 24;

  (* max_fanout = 256 *) logic step_q, clear_q;
  logic inject_q, make_q, drawn_q;
  logic [25*N-1:0] random;  // 24 bits for each coordinate, then the message
  logic [N-K-1:0] unused_random;
  logic [K-1:0] message_q;
  logic [N-1:0] codeword;
  logic [Groups*WriteBits-1:0] writes_q;

  assign unused_random = random[25*N-1:24*N+K];
  assign busy_o = make_q || drawn_q || valid_o;

  always_ff @(posedge clk_i) begin
    clear_q <= rst_i;
    step_q <= seed_i || make_i;
    inject_q <= seed_i;
    {valid_o, drawn_q, make_q} <= {drawn_q, make_q, make_i};
    if (rst_i) {valid_o, drawn_q, make_q} <= '0;

    writes_q <= (Groups * WriteBits)'({writes_q, write_i, index_i, entry_i});
    message_q <= random[24*N+:K];
    sent_o <= codeword;
  end

  // Negation inverts every bit above the lowest 1. Written so, it needs no carry chain.
  function automatic logic [Q-1:0] negated_if(input logic negate, input logic [Q-1:0] value);
    logic [Q-1:0] above;
    above = '0;
    for (int i = 1; i < Q; i++) above = above | value << i;
    negated_if = value ^ (above & {Q{negate}});
  endfunction

  for (genvar z = 0; z < N; z++) begin : g_coordinate
    localparam int WriteAt = z / GroupSize * WriteBits;
    logic [Q-1:0] value;

    rm_alias_sampler #(
        .Q(Q)
    ) u_sampler (
        .clk_i,
        .write_i(writes_q[WriteAt+24+Q]),
        .index_i(writes_q[WriteAt+24+:Q]),
        .entry_i(writes_q[WriteAt+:24]),
        .draw_i (random[24*z+:24]),
        .value_o(value)
    );

    assign received_o[Q*z+:Q] = negated_if(sent_o[z], value);
  end

  rm_random #(
      .M(M),
      .PLANES(25)
  ) u_random (
      .clk_i,
      .clear_i (clear_q),
      .step_i  (step_q),
      .inject_i(inject_q),
      .key_i,
      .bits_o  (random)
  );

  rm_design_encoder u_encoder (
      .message_i(message_q),
      .word_o(codeword)
  );
endmodule
