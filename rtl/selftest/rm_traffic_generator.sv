// Random codewords through a binary symmetric channel, one for each make_i, three cycles later.
// Each coordinate flips with probability threshold_i / 2**26.
module rm_traffic_generator #(
    localparam int M = rm_design_pkg::M,
    localparam int N = 2 ** M
) (
    input logic clk_i,
    input logic rst_i,

    input logic        seed_i,       // for 64 cycles after rst_i, which also fill the channel
    input logic [63:0] key_i,        // must hold until a cycle after seed_i
    input logic [25:0] threshold_i,
    input logic        make_i,

    output logic         busy_o,
    output logic         valid_o,
    output logic [N-1:0] sent_o,
    output logic [N-1:0] received_o
);
  localparam int K = rm_design_pkg::MESSAGE_BITS;
  localparam int Stages = 13;

  (* max_fanout = 256 *) logic step_q, clear_q;
  logic inject_q, make_q, message_valid_q;
  logic [27*N-1:0] random;
  logic [K-1:0] message_q;
  logic [N-K-1:0] unused_random;
  logic [Stages*N-1:0] partial_q;
  logic [N-1:0] codeword, early_flips_q, flips_q;

  assign unused_random = random[27*N-1:26*N+K];
  assign received_o = sent_o ^ flips_q;
  assign busy_o = make_q || message_valid_q || valid_o;

  // From the threshold's lowest bit up, a 1 ORs a fair bit into each coordinate and a 0 ANDs one.
  // That halves the probability so far and adds half of the bit, which builds the binary fraction.
  function automatic logic [N-1:0] weigh(input logic [N-1:0] flips, input logic [2*N-1:0] fair,
                                         input logic [1:0] bits);
    weigh = bits[0] ? flips | fair[0+:N] : flips & fair[0+:N];
    weigh = bits[1] ? weigh | fair[N+:N] : weigh & fair[N+:N];
  endfunction

  always_ff @(posedge clk_i) begin
    clear_q <= rst_i;
    step_q <= seed_i || make_i;
    inject_q <= seed_i;
    {valid_o, message_valid_q, make_q} <= {message_valid_q, make_q, make_i};
    if (rst_i) {valid_o, message_valid_q, make_q} <= '0;

    // A stage takes its planes from the step in which the frame reaches it: no plane is delayed.
    if (step_q) begin
      partial_q[0+:N] <= weigh('0, random[0+:2*N], threshold_i[1:0]);
      for (int s = 1; s < Stages; s++) begin
        partial_q[s*N+:N] <= weigh(partial_q[(s-1)*N+:N], random[2*s*N+:2*N], threshold_i[2*s+:2]);
      end
      message_q <= random[26*N+:K];
      early_flips_q <= partial_q[(Stages-1)*N+:N];
    end
    if (message_valid_q) {sent_o, flips_q} <= {codeword, early_flips_q};
  end

  rm_random #(
      .M(M)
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
