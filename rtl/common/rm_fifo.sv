`default_nettype wire

// A queue in block RAM that moves one item a cycle, with three cycles of latency.
// in_ready_o, out_valid_o and out_data_o come straight from registers.
module rm_fifo #(
    parameter int WIDTH = 8,
    parameter int ADDRESS_BITS = 8  // the RAM holds 2**ADDRESS_BITS items, and registers two more
) (
    input logic clk_i,
    input logic rst_i,

    input  logic             in_valid_i,
    output logic             in_ready_o,
    input  logic [WIDTH-1:0] in_data_i,

    output logic             out_valid_o,
    input  logic             out_ready_i,
    output logic [WIDTH-1:0] out_data_o,

    output logic empty_o
);
  // No address is read and written in one cycle, so the RAM needs no logic to order the two.
  (* no_rw_check *) logic [WIDTH-1:0] memory[2**ADDRESS_BITS];
  logic [ADDRESS_BITS-1:0] write_address_q, read_address_q;
  logic [ADDRESS_BITS:0] stored_q;
  logic any_stored_q, fetched_valid_q;
  logic [WIDTH-1:0] fetched_q;
  logic store, fetch, out_free;

  assign in_ready_o = !stored_q[ADDRESS_BITS];
  assign empty_o = !any_stored_q && !fetched_valid_q && !out_valid_o;
  assign store = in_valid_i && in_ready_o;
  assign out_free = !out_valid_o || out_ready_i;
  assign fetch = any_stored_q && (!fetched_valid_q || out_free);

  always_ff @(posedge clk_i) begin
    if (store) memory[write_address_q] <= in_data_i;
    if (fetch) fetched_q <= memory[read_address_q];
    if (out_free && fetched_valid_q) out_data_o <= fetched_q;
  end

  always_ff @(posedge clk_i) begin
    if (store) write_address_q <= write_address_q + 1'b1;
    if (fetch) read_address_q <= read_address_q + 1'b1;
    // The late signal, fetch, only enables the register: it does not run through the adder.
    if (store != fetch) begin
      stored_q <= stored_q + {{ADDRESS_BITS{!store}}, 1'b1};
      any_stored_q <= store || stored_q[ADDRESS_BITS:1] != '0;
    end
    if (out_free) out_valid_o <= fetched_valid_q;
    fetched_valid_q <= fetch || (fetched_valid_q && !out_free);
    if (rst_i) begin
      write_address_q <= '0;
      read_address_q <= '0;
      stored_q <= '0;
      any_stored_q <= 1'b0;
      fetched_valid_q <= 1'b0;
      out_valid_o <= 1'b0;
    end
  end
endmodule
