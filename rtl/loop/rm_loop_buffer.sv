`default_nettype wire

// Holds each frame's result while it is decoded, and gives the results in the order of their
// frames.
//
// A frame claims an address before its first pass, so the loop never has to stall, and reports to
// that address after every pass. First reports come in the order of the claims and overwrite all
// that the address held, so a reset need clear no memory. A result appears four cycles after it and
// all earlier ones are reported done.
module rm_loop_buffer #(
    parameter int WORD_WIDTH   = 65,
    parameter int STATUS_WIDTH = 6,
    parameter int ADDRESS_BITS = 9
) (
    input logic clk_i,
    input logic rst_i,

    output logic                    has_room_o,      // for a claim in the next cycle
    input  logic                    claim_i,
    output logic [ADDRESS_BITS-1:0] claim_address_o,

    input logic                    report_i,
    input logic [ADDRESS_BITS-1:0] report_address_i,
    input logic [STATUS_WIDTH-1:0] report_status_i,   // stored by every report
    input logic                    report_first_i,
    input logic                    report_done_i,
    input logic                    report_keep_i,     // store the word; high in a first report
    input logic [  WORD_WIDTH-1:0] report_word_i,

    output logic                    out_valid_o,
    input  logic                    out_ready_i,
    output logic [  WORD_WIDTH-1:0] out_word_o,
    output logic [STATUS_WIDTH-1:0] out_status_o
);

  localparam int Depth = 2 ** ADDRESS_BITS;

  // What is read from an address as it is written is never used, and the attribute tells Yosys so.
  (* no_rw_check *) logic [WORD_WIDTH-1:0] words[Depth];
  (* no_rw_check *) logic [STATUS_WIDTH-1:0] statuses[Depth];
  (* ram_style = "distributed" *) logic done[Depth];

  // How many frames have claimed an address, have made a first report, are known to be done, and
  // have been read. Each count trails the one before it, and its low bits are the next address.
  logic [ADDRESS_BITS:0] claimed_q, reported_q, read_q, used_q;
  // Without a power-up value, Yosys gives `done` a copy of this register, one LUT deeper.
  logic [ADDRESS_BITS:0] finished_q;
  initial finished_q = '0;

  logic first_report, finish, read, read_valid_q;
  logic [  WORD_WIDTH-1:0] read_word_q;
  logic [STATUS_WIDTH-1:0] read_status_q;

  assign claim_address_o = claimed_q[ADDRESS_BITS-1:0];
  assign first_report = report_i && report_first_i;
  assign finish = finished_q != reported_q && done[finished_q[ADDRESS_BITS-1:0]];
  assign read = out_ready_i && read_q != finished_q;

  // used_q misses the claims of this cycle and the last, so two more addresses must be free.
  assign has_room_o = used_q < (ADDRESS_BITS + 1)'(Depth - 2);

  always_ff @(posedge clk_i) begin
    if (report_i && report_keep_i) words[report_address_i] <= report_word_i;
    if (report_i) statuses[report_address_i] <= report_status_i;
    if (report_i) done[report_address_i] <= report_done_i;
  end

  // Block memory is slow to read, so a second register follows its own. Both move on out_ready_i,
  // which must not wait for out_valid_o.
  always_ff @(posedge clk_i) begin
    if (out_ready_i) begin
      read_word_q <= words[read_q[ADDRESS_BITS-1:0]];
      read_status_q <= statuses[read_q[ADDRESS_BITS-1:0]];
      out_word_o <= read_word_q;
      out_status_o <= read_status_q;
    end
  end

  always @(posedge clk_i) begin
    if (claim_i) claimed_q <= claimed_q + 1'b1;
    if (first_report) reported_q <= reported_q + 1'b1;
    if (finish) finished_q <= finished_q + 1'b1;
    if (read) read_q <= read_q + 1'b1;
    if (out_ready_i) {out_valid_o, read_valid_q} <= {read_valid_q, read};
    used_q <= claimed_q - read_q;
    if (rst_i) begin
      {claimed_q, reported_q, finished_q, read_q, used_q} <= '0;
      {out_valid_o, read_valid_q} <= '0;
    end
  end

`ifndef SYNTHESIS
  logic was_reset_q;
  initial was_reset_q = 1'b0;
  logic [ADDRESS_BITS:0] in_use, unfinished;
  logic [ADDRESS_BITS-1:0] report_age;

  assign in_use = claimed_q - read_q;
  assign unfinished = claimed_q - finished_q;
  assign report_age = report_address_i - finished_q[ADDRESS_BITS-1:0];

  always @(posedge clk_i) begin
    if (rst_i) was_reset_q <= 1'b1;
    if (was_reset_q && !rst_i) begin
      claim_has_a_free_address : assert (!claim_i || !in_use[ADDRESS_BITS]);
      report_is_for_an_unfinished_frame : assert (!report_i || {1'b0, report_age} < unfinished);
      first_reports_come_in_order :
      assert (!first_report || report_address_i == reported_q[ADDRESS_BITS-1:0]);
      first_report_stores_a_word : assert (!first_report || report_keep_i);
    end
  end
`endif

endmodule
