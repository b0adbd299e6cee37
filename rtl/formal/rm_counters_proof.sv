// The pipelined counters agree with plain ones, through every carry and borrow. No test can count
// to 2**48, so this is proved on segments of a few bits.
module rm_counters_proof #(
    parameter  int SEGMENT_BITS = 3,
    localparam int Bits         = 4 * SEGMENT_BITS
) (
    input logic            clk_i,
    input logic            clear_i,
    input logic [     1:0] step_i,
    input logic            capture_i,
    input logic            load_i,
    input logic [Bits-1:0] value_i,
    input logic            down_i
);
  localparam int S = SEGMENT_BITS;

  logic [Bits-1:0] value;
  logic done;

  rm_counter #(
      .STEP_BITS(2),
      .SEGMENT_BITS(S)
  ) up (
      .clk_i,
      .clear_i,
      .step_i,
      .capture_i,
      .value_o(value)
  );

  rm_countdown #(
      .SEGMENT_BITS(S)
  ) down (
      .clk_i,
      .load_i,
      .value_i,
      .step_i(down_i),
      .done_o(done)
  );

  // Yosys joins these to the signals of the same names when it flattens the design.
  (* hierconn *) logic [Bits-1:0] \up.count_q , \down.left_q ;
  (* hierconn *) logic [3:1] \up.carry_q , \down.borrow_q ;

  function automatic logic [Bits-1:0] worth(input logic [3:1] carries);
    worth = '0;
    for (int i = 1; i < 4; i++) worth[i*S] = carries[i];
  endfunction

  // The count starts at any value, so that a cover can reach the top segment.
  logic counting_q = 1'b0, loaded_q = 1'b0, just_loaded_q = 1'b0;
  logic [3:0] captures_q = '0;
  logic [Bits-1:0] count_q, captured_q, left_q;
  logic captured_valid_q = 1'b0;

  always_ff @(posedge clk_i) begin
    counting_q <= 1'b1;
    count_q <= clear_i ? '0 : count_q + Bits'(step_i);
    captures_q <= {captures_q[2:0], capture_i};
    if (capture_i) captured_q <= count_q;
    captured_valid_q <= !clear_i && (capture_i || captured_valid_q);

    just_loaded_q <= load_i;
    if (load_i) {loaded_q, left_q} <= {1'b1, value_i};
    else if (down_i && left_q != '0) left_q <= left_q - 1'b1;
  end

  always_comb begin
    if (!counting_q) assume (count_q == \up.count_q && \up.carry_q == '0);
    assert (count_q == \up.count_q + worth(\up.carry_q ));
    if (captured_valid_q && captures_q == 4'b1000) begin
      assert (value == captured_q);
      cover (value == Bits'(1) << 3 * S && count_q != value);
    end

    if (just_loaded_q) assume (!down_i);
    if (loaded_q) assert (left_q == \down.left_q - worth(\down.borrow_q ));
    if (loaded_q && !just_loaded_q) begin
      assert (done == (left_q == '0));
      cover (done);
      cover (\down.borrow_q [3]);
    end
  end
endmodule
