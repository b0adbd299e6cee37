// One step in the chain of cores. Every signal is registered between a core and the next, so no wire
// has to reach them all. Requests and the reset go down the chain, and replies come up.
// Only one request is under way at a time, so at most one core is replying.
module rm_core_hop (
    input logic clk_i,

    // Down: the reset, and {byte_valid, byte, end, intact} of rm_packet_rx.
    input  logic        rst_i,
    input  logic [10:0] request_i,
    output logic        next_rst_o,
    output logic [10:0] next_request_o,

    // Up, from the core beside this hop. A reply's beat is {end, byte}.
    input logic       core_hold_i,
    input logic       core_valid_i,
    input logic [8:0] core_beat_i,
    input logic       core_mark_i,
    input logic [3:0] core_status_i,

    // Up, from the rest of the chain. A beat passes every second cycle, as in rm_packet_tx.
    input  logic       next_hold_i,
    input  logic       next_valid_i,
    output logic       next_ready_o,
    input  logic [8:0] next_beat_i,
    input  logic       next_mark_i,
    input  logic [3:0] next_status_i,

    // Up, from both.
    output logic       hold_o,   // from the cycle after a packet's end until its reply has passed
    output logic       valid_o,
    input  logic       ready_i,
    output logic [8:0] beat_o,
    output logic       mark_o,
    output logic [3:0] status_o
);
  localparam int EndBit = 1;
  localparam logic [3:0] ToggleBit = 4'b0010;

  logic rst_q, hold_q, valid_q, mark_q;
  logic [8:0] beat_q;
  logic [3:0] status_q;

  assign next_rst_o = rst_q;
  assign next_ready_o = !valid_q;
  assign hold_o = core_hold_i || hold_q || valid_q;
  assign valid_o = core_valid_i || valid_q;
  assign beat_o = valid_q ? beat_q : core_beat_i;
  assign mark_o = core_mark_i || mark_q;
  // A light is on if any core's is, but the toggles add up.
  assign status_o = (core_status_i | status_q) & ~(core_status_i & status_q & ToggleBit);

  // The far cores stay still from power-up until the reset reaches them.
  initial rst_q = 1'b1;
  always @(posedge clk_i) rst_q <= rst_i;

  always_ff @(posedge clk_i) begin
    next_request_o <= request_i;
    // The next core's hold takes three cycles to come back, which the packet's end bridges.
    hold_q <= request_i[EndBit] || next_request_o[EndBit] || next_hold_i;
    valid_q <= valid_q ? !ready_i : next_valid_i;
    if (!valid_q) beat_q <= next_beat_i;
    mark_q   <= next_mark_i;
    status_q <= next_status_i;
    if (rst_i || rst_q) {hold_q, valid_q, mark_q, status_q} <= '0;
  end

`ifdef VERILATOR
  always @(posedge clk_i) if (!rst_i) one_core_replies : assert (!(core_valid_i && valid_q));
`endif
endmodule
