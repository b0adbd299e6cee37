// rm_loop_control loses, repeats and reorders no frame, under any stalls and resets, and whatever
// the passes make and the pass limit does. The solver picks a frame to watch. A plain model applies
// the stopping rules to that frame's passes, and the result in its position must be the model's,
// and must not be long in coming. The assertions on the inside say that a frame is always in
// exactly one stage or register.
module rm_loop_control_proof #(
    parameter int NMAX  = 3,
    parameter int AGREE = 2,
    parameter int LOOP  = 6
) (
    input logic       clk_i,
    input logic       rst_i,
    input logic       in_valid_i,
    input logic [7:0] pass_limit_i,
    input logic       codeword_i,
    input logic [1:0] cost_i,
    input logic       word_i,
    input logic       out_ready_i
);
  localparam int Depth = 4;
  localparam int Back = LOOP - 1;  // the last stage of the loop
  localparam int PassWidth = rm_pkg::width_for(NMAX);
  localparam int AgreeWidth = rm_pkg::width_for(AGREE);

  (* anyconst *)logic [2:0] watched;  // frames are numbered modulo 8
  (* anyconst *)logic [1:0] limit;

  logic in_ready, again, pass_start, pass_carry, out_valid, out_cut_short;
  logic [PassWidth-1:0] pass_number, out_passes;
  logic [1:0] out_word;  // {codeword, word}, as are all words here

  rm_loop_control #(
      .N(1),
      .NMAX(NMAX),
      .AGREE(AGREE),
      .COST_WIDTH(2),
      .LOOP_CYCLES(LOOP),
      .ADDRESS_BITS(2)
  ) dut (
      .clk_i,
      .rst_i,
      .in_valid_i,
      .in_ready_o(in_ready),
      .pass_limit_i,
      .again_o(again),
      .pass_start_o(pass_start),
      .pass_number_o(pass_number),
      .pass_carry_o(pass_carry),
      .codeword_i,
      .cost_i,
      .limit_i(limit),
      .word_i,
      .out_valid_o(out_valid),
      .out_ready_i,
      .out_word_o(out_word[0]),
      .out_codeword_o(out_word[1]),
      .out_passes_o(out_passes),
      .out_cut_short_o(out_cut_short)
  );

  // The model of the watched frame, which sees only the ports.
  logic was_reset_q = 1'b0;
  logic accept, held, back, done_q, carry_q, cut_short_q, settled, done, was_stalled_q;
  logic [23:0] pass_limits_q;  // those of the last three cycles
  logic [2:0] accepted_q, given_q, stage_q, waited_q;
  logic [1:0] codewords_q, best_cost_q, best_cost, word_q, word;
  logic [3:0] costs_q;
  logic [PassWidth-1:0] passes_q;
  logic [AgreeWidth-1:0] agreements_q, agreements;

  assign accept = in_valid_i && in_ready;
  assign held   = 3'(watched - given_q) < 3'(accepted_q - given_q);
  assign back   = held && !done_q && stage_q == Back;

  always_comb begin
    {word, best_cost, agreements} = {word_q, best_cost_q, agreements_q};
    if (codewords_q[1] && (agreements_q == 0 || costs_q[3:2] < best_cost_q)) begin
      {word, best_cost, agreements} = {1'b1, word_i, costs_q[3:2], AgreeWidth'(1)};
    end else if (codewords_q[1] && costs_q[3:2] == best_cost_q) agreements = agreements_q + 1'b1;
    if (agreements == 0) word = {1'b0, word_i};
    settled = agreements != 0 && best_cost <= limit || agreements == AGREE || passes_q + 1 == NMAX;
    done = settled || pass_limits_q[23:16] != 0 && passes_q + 1 >= pass_limits_q[23:16];
  end

  always_ff @(posedge clk_i) begin
    codewords_q <= {codewords_q[0], codeword_i};
    costs_q <= {costs_q[1:0], cost_i};
    pass_limits_q <= {pass_limits_q[15:0], pass_limit_i};
    accepted_q <= accepted_q + 3'(accept);
    given_q <= given_q + 3'(out_valid && out_ready_i);
    was_stalled_q <= out_valid && !out_ready_i;
    waited_q <= held && done_q && given_q == watched && out_ready_i ? waited_q + 1'b1 : '0;
    stage_q <= stage_q + 1'b1;
    if (back) begin
      {word_q, best_cost_q, agreements_q, done_q} <= {word, best_cost, agreements, done};
      {stage_q, passes_q, carry_q} <= {3'd0, passes_q + 1'b1, !codewords_q[1]};
      cut_short_q <= done && !settled;
    end
    if (accept && accepted_q == watched) {stage_q, passes_q, agreements_q, done_q, carry_q} <= '0;
    if (rst_i) {was_reset_q, was_stalled_q, waited_q, accepted_q, given_q} <= 11'h400;
  end

  always_comb begin
    if (was_reset_q) begin
      if (out_valid) assert (given_q != accepted_q);
      if (out_valid && given_q == watched) begin
        assert (done_q && out_word == word_q && out_passes == passes_q);
        assert (out_cut_short == cut_short_q);
      end
      if (was_stalled_q) assert (out_valid);
      assert (waited_q <= 4);
      if (back) assert (again == !done);
      if (held && !done_q && stage_q == 0) begin
        assert (pass_start && pass_number == passes_q && pass_carry == carry_q);
      end
      cover (out_valid && given_q == watched && out_passes == NMAX);
      cover (out_valid && given_q == watched && out_cut_short);
      cover (held && !done_q && passes_q == NMAX - 1 && 3'(accepted_q - given_q) == Depth);
    end
  end

  // The inside. Yosys joins these to the signals of the same names when it flattens the design.
  (* hierconn *) logic \dut.back_q , \dut.u_buffer.read_valid_q ;
  (* hierconn *) logic [LOOP-3:0] \dut.in_loop_q ;
  (* hierconn *) logic [1:0] \dut.start_address_q , \dut.start_cost_q , \dut.u_buffer.read_word_q ;
  (* hierconn *) logic [AgreeWidth-1:0] \dut.start_agreements_q ;
  (* hierconn *) logic [2:0] \dut.u_buffer.claimed_q , \dut.u_buffer.reported_q ;
  (* hierconn *) logic [2:0] \dut.u_buffer.finished_q , \dut.u_buffer.read_q ;
  (* hierconn *) logic [PassWidth:0] \dut.u_buffer.read_status_q ;
  (* hierconn *) logic \dut.u_buffer.done[0] , \dut.u_buffer.done[1] ;
  (* hierconn *) logic \dut.u_buffer.done[2] , \dut.u_buffer.done[3] ;
  (* hierconn *) logic [1:0] \dut.u_buffer.words[0] , \dut.u_buffer.words[1] ;
  (* hierconn *) logic [1:0] \dut.u_buffer.words[2] , \dut.u_buffer.words[3] ;
  (* hierconn *) logic [PassWidth:0] \dut.u_buffer.statuses[0] , \dut.u_buffer.statuses[1] ;
  (* hierconn *) logic [PassWidth:0] \dut.u_buffer.statuses[2] , \dut.u_buffer.statuses[3] ;

  // Each stage's record, as its pass started, and the addresses of the buffer.
  logic [LOOP-1:0] occupied;
  logic [LOOP*2-1:0] addresses, costs;
  logic [LOOP*PassWidth-1:0] numbers;
  logic [LOOP*AgreeWidth-1:0] counts;
  logic [Depth-1:0] marked;
  logic [Depth*2-1:0] stored_words;
  logic [Depth*(PassWidth+1)-1:0] stored_status;

  assign occupied = {\dut.back_q , \dut.in_loop_q , pass_start};
  assign addresses[1:0] = \dut.start_address_q ;
  assign costs[1:0] = \dut.start_cost_q ;
  assign numbers[PassWidth-1:0] = pass_number;
  assign counts[AgreeWidth-1:0] = \dut.start_agreements_q ;
  assign marked = {
    \dut.u_buffer.done[3] , \dut.u_buffer.done[2] , \dut.u_buffer.done[1] , \dut.u_buffer.done[0]
  };
  assign stored_words = {
    \dut.u_buffer.words[3] ,
    \dut.u_buffer.words[2] ,
    \dut.u_buffer.words[1] ,
    \dut.u_buffer.words[0]
  };
  assign stored_status = {
    \dut.u_buffer.statuses[3] ,
    \dut.u_buffer.statuses[2] ,
    \dut.u_buffer.statuses[1] ,
    \dut.u_buffer.statuses[0]
  };

  always_ff @(posedge clk_i) begin
    addresses[LOOP*2-1:2] <= addresses[Back*2-1:0];
    costs[LOOP*2-1:2] <= costs[Back*2-1:0];
    numbers[LOOP*PassWidth-1:PassWidth] <= numbers[Back*PassWidth-1:0];
    counts[LOOP*AgreeWidth-1:AgreeWidth] <= counts[Back*AgreeWidth-1:0];
  end

  // The buffer's counts and the watched frame's number, from the oldest frame that is not yet read.
  logic [2:0] oldest, claimed, reported, finished, position, next_new;
  logic [LOOP-1:0] copies;

  assign oldest   = \dut.u_buffer.read_q ;
  assign claimed  = \dut.u_buffer.claimed_q - oldest;
  assign reported = \dut.u_buffer.reported_q - oldest;
  assign finished = \dut.u_buffer.finished_q - oldest;
  assign position = watched - oldest;

  always_comb begin
    copies   = '0;
    next_new = reported;
    if (was_reset_q) begin
      assert (\dut.u_buffer.claimed_q == accepted_q);
      assert (oldest == 3'(given_q + 3'(out_valid) + 3'(\dut.u_buffer.read_valid_q )));
      assert (finished <= reported && reported <= claimed && claimed <= Depth);

      for (int i = 0; i < Depth; i++) begin
        for (int s = 0; s < LOOP; s++)
        copies[s] = occupied[s] && addresses[2*s+:2] == 2'(oldest + i);
        assert ((copies & (copies - 1'b1)) == '0);
        if (i < finished || i >= claimed)
          assert (copies == '0);
          else assert (|copies == (i >= reported || !marked[2'(oldest+i)]));
      end
      for (int s = Back; s >= 0; s--) begin
        if (occupied[s]) begin
          assert (numbers[s*PassWidth+:PassWidth] < NMAX);
          assert (counts[s*AgreeWidth+:AgreeWidth] < AGREE);
          if (numbers[s*PassWidth+:PassWidth] == 0) begin
            assert (addresses[2*s+:2] == 2'(oldest + next_new));
            assert (counts[s*AgreeWidth+:AgreeWidth] == 0);
            next_new = next_new + 1'b1;
          end
        end
      end
      assert (next_new == claimed);

      if (held && !done_q) begin
        assert (position < claimed && stage_q <= Back && occupied[stage_q]);
        assert (addresses[2*stage_q+:2] == watched[1:0]);
        assert (numbers[stage_q*PassWidth+:PassWidth] == passes_q);
        assert (counts[stage_q*AgreeWidth+:AgreeWidth] == agreements_q);
        if (agreements_q != 0) assert (costs[2*stage_q+:2] == best_cost_q && best_cost_q > limit);
      end
      if (position < claimed && (done_q || passes_q != 0)) begin
        assert (position < reported && marked[watched[1:0]] == done_q);
        assert (stored_words[2*watched[1:0]+:2] == word_q);
        assert (stored_status[(PassWidth+1)*watched[1:0]+:PassWidth+1] == {cut_short_q, passes_q});
      end
      if (\dut.u_buffer.read_valid_q && position == 3'd7) begin
        assert (\dut.u_buffer.read_word_q == word_q);
        assert (\dut.u_buffer.read_status_q == {cut_short_q, passes_q});
      end
    end
  end
endmodule
