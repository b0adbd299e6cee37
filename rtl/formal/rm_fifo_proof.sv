// rm_fifo loses, repeats and reorders nothing, under any stalls and resets, and holds no item back:
// it is compared with a plain queue. The assertions on its inside make the proof inductive.
module rm_fifo_proof #(
    parameter int WIDTH = 2
) (
    input logic             clk_i,
    input logic             rst_i,
    input logic             in_valid_i,
    input logic [WIDTH-1:0] in_data_i,
    input logic             out_ready_i
);
  localparam int AddressBits = 2;
  localparam int Depth = 2 ** AddressBits;
  localparam int Capacity = Depth + 2;

  logic in_ready, out_valid, empty;
  logic [WIDTH-1:0] out_data;

  rm_fifo #(
      .WIDTH(WIDTH),
      .ADDRESS_BITS(AddressBits)
  ) dut (
      .clk_i,
      .rst_i,
      .in_valid_i,
      .in_ready_o(in_ready),
      .in_data_i,
      .out_valid_o(out_valid),
      .out_ready_i,
      .out_data_o(out_data),
      .empty_o(empty)
  );

  // Yosys joins these to the signals of the same names when it flattens the design.
  (* hierconn *) logic [AddressBits-1:0] \dut.write_address_q , \dut.read_address_q ;
  (* hierconn *) logic [AddressBits:0] \dut.stored_q ;
  (* hierconn *) logic \dut.any_stored_q , \dut.fetched_valid_q , \dut.store , \dut.fetch ;
  (* hierconn *) logic [WIDTH-1:0] \dut.fetched_q ;
  (* hierconn *) logic [WIDTH-1:0] \dut.memory[0] , \dut.memory[1] ;
  (* hierconn *) logic [WIDTH-1:0] \dut.memory[2] , \dut.memory[3] ;

  logic was_reset_q = 1'b0;
  logic was_full_q, push, pop;
  logic [Capacity*WIDTH-1:0] queue_q, queue_d;  // the oldest item is the lowest
  logic [3:0] count_q, in_registers;
  logic [1:0] waited_q;
  logic [Depth*WIDTH-1:0] memory;

  assign push = in_valid_i && in_ready;
  assign pop = out_valid && out_ready_i;
  assign in_registers = 4'(out_valid) + 4'(\dut.fetched_valid_q );
  assign memory = {\dut.memory[3] , \dut.memory[2] , \dut.memory[1] , \dut.memory[0] };

  always_comb begin
    queue_d = queue_q;
    for (int i = 0; i < Capacity; i++) begin
      if (push && count_q == 4'(i)) queue_d[i*WIDTH+:WIDTH] = in_data_i;
    end
    if (pop) queue_d = queue_d >> WIDTH;
  end

  always_ff @(posedge clk_i) begin
    queue_q <= queue_d;
    count_q <= count_q + 4'(push) - 4'(pop);
    waited_q <= count_q != '0 && !out_valid ? waited_q + 1'b1 : '0;
    was_full_q <= was_full_q || count_q == 4'(Capacity);
    if (rst_i) {was_reset_q, count_q, waited_q, was_full_q} <= 8'h80;
  end

  always_comb begin
    if (was_reset_q) begin
      if (out_valid) assert (count_q != '0 && out_data == queue_q[0+:WIDTH]);
      assert (empty == (count_q == '0));
      assert (in_ready || count_q >= 4'(Depth));
      assert (waited_q <= 2'd2);
      // The RAM is synthesised on this promise.
      assert (!(\dut.store && \dut.fetch && \dut.write_address_q == \dut.read_address_q ));
      cover (was_full_q && count_q == '0);
      cover (push && pop && count_q == 4'd3);

      assert (\dut.stored_q <= (AddressBits + 1)'(Depth));
      assert (\dut.any_stored_q == (\dut.stored_q != '0));
      assert (\dut.write_address_q == AddressBits'(\dut.read_address_q + \dut.stored_q ));
      assert (count_q == in_registers + 4'(\dut.stored_q ));
      if (\dut.fetched_valid_q ) assert (\dut.fetched_q == queue_q[out_valid*WIDTH+:WIDTH]);
      for (int i = 0; i < Depth; i++) begin
        if (i < \dut.stored_q ) begin
          assert (memory[(\dut.read_address_q +i)%Depth*WIDTH+:WIDTH] ==
                  queue_q[(in_registers+i)*WIDTH+:WIDTH]);
        end
      end
    end
  end
endmodule
