// Turns a reply into bytes: the header, then the record and the items that its kind calls for.
// All of them lie in one row of 8-byte lanes, and a byte is picked in two stages: from each lane,
// then among the lanes. The inputs must hold from start_i to done_o.
module rm_reply_builder #(
    parameter int WORD_BYTES   = 8,
    parameter int RESULT_BYTES = 15
) (
    input logic clk_i,
    input logic rst_i,

    input  logic start_i,
    output logic done_o,

    input logic [                              6:0] kind_i,
    input logic [                             31:0] session_i,
    input logic [                             15:0] sequence_i,
    input logic [                              2:0] status_i,
    input logic [8*rm_link_pkg::IDENTITY_BYTES-1:0] identity_i,
    input logic [  8*rm_link_pkg::TIMING_BYTES-1:0] timing_i,
    input logic [   8*rm_link_pkg::SCORE_BYTES-1:0] score_i,

    // A reply ends when its queue of items has a gap, so they must all be queued before start_i.
    input  logic                      word_valid_i,
    output logic                      word_ready_o,
    input  logic [  8*WORD_BYTES-1:0] word_i,
    input  logic                      result_valid_i,
    output logic                      result_ready_o,
    input  logic [8*RESULT_BYTES-1:0] result_i,

    output logic       out_valid_o,
    input  logic       out_ready_i,
    output logic [7:0] out_data_o,
    output logic       out_end_o
);
  localparam int HEADER_BYTES = 8;
  localparam int WORD_LANES = (WORD_BYTES + 7) / 8;
  localparam int RESULT_LANES = (RESULT_BYTES + 7) / 8;
  localparam int TIMING_AT = HEADER_BYTES;
  localparam int SCORE_AT = TIMING_AT + rm_link_pkg::TIMING_BYTES;
  localparam int IDENTITY_AT = SCORE_AT + rm_link_pkg::SCORE_BYTES;
  localparam int WORD_AT = IDENTITY_AT + rm_link_pkg::IDENTITY_BYTES;
  localparam int RESULT_AT = WORD_AT + 8 * WORD_LANES;
  localparam int LANES = RESULT_AT / 8 + RESULT_LANES;
  localparam int LANE_BITS = $clog2(LANES);
  localparam int ADDRESS_BITS = LANE_BITS + 3;

  typedef enum logic [2:0] {
    NOTHING,
    HEADER,
    TIMING,
    SCORE,
    IDENTITY,
    WORD,
    RESULT,
    CLOSE
  } section_e;

  section_e section_q, next_section_q, after_header;
  logic [ADDRESS_BITS-1:0] address_q;
  logic [5:0] bytes_left_q;  // after this one
  logic last_byte_q, step, closing;

  assign step = !out_valid_o || out_ready_i;
  assign word_ready_o = step && last_byte_q && section_q == WORD;
  assign result_ready_o = step && last_byte_q && section_q == RESULT;
  assign closing = section_q == CLOSE || (section_q == WORD && !word_valid_i) ||
      (section_q == RESULT && !result_valid_i);

  always_comb begin
    case (kind_i)
      rm_link_pkg::IDENTIFY: after_header = IDENTITY;
      rm_link_pkg::ECHO: after_header = WORD;
      rm_link_pkg::DECODE, rm_link_pkg::POLL: after_header = TIMING;
      default: after_header = CLOSE;
    endcase
  end

  // Every record is long enough for next_section_q to settle within it.
  always_ff @(posedge clk_i) begin
    case (section_q)
      HEADER:
      if (status_i > rm_link_pkg::RUNNING) next_section_q <= CLOSE;
      else next_section_q <= after_header;
      TIMING:
      if (kind_i == rm_link_pkg::DECODE) next_section_q <= RESULT;
      else next_section_q <= SCORE;
      SCORE, IDENTITY: next_section_q <= CLOSE;
      default: ;  // an item is followed by another
    endcase
  end

  always_ff @(posedge clk_i) begin
    if (section_q == NOTHING) begin
      if (start_i) section_q <= HEADER;
      address_q <= '0;
      bytes_left_q <= 6'(HEADER_BYTES - 1);
      last_byte_q <= 1'b0;
    end else if (step) begin
      address_q <= address_q + 1'b1;
      bytes_left_q <= bytes_left_q - 1'b1;
      last_byte_q <= bytes_left_q == 6'd1;
      if (last_byte_q) begin
        section_q <= next_section_q;
        last_byte_q <= WORD_BYTES == 1 && next_section_q == WORD;
        case (next_section_q)
          TIMING: {address_q, bytes_left_q} <= extent(TIMING_AT, rm_link_pkg::TIMING_BYTES);
          SCORE: {address_q, bytes_left_q} <= extent(SCORE_AT, rm_link_pkg::SCORE_BYTES);
          IDENTITY: {address_q, bytes_left_q} <= extent(IDENTITY_AT, rm_link_pkg::IDENTITY_BYTES);
          WORD: {address_q, bytes_left_q} <= extent(WORD_AT, WORD_BYTES);
          default: {address_q, bytes_left_q} <= extent(RESULT_AT, RESULT_BYTES);
        endcase
      end
      if (closing) section_q <= NOTHING;
    end
    if (rst_i) section_q <= NOTHING;
  end

  function automatic logic [ADDRESS_BITS+5:0] extent(input int address, input int bytes);
    extent = (ADDRESS_BITS + 6)'(64 * address + bytes - 1);
  endfunction

  logic [64*LANES-1:0] lanes;
  logic [8*LANES-1:0] picked_q;
  logic [LANE_BITS-1:0] lane_q;
  logic picked_valid_q, picked_end_q;

  assign lanes = {
    (64 * RESULT_LANES)'(result_i),
    (64 * WORD_LANES)'(word_i),
    identity_i,
    score_i,
    timing_i,
    8'(status_i),
    sequence_i,
    session_i,
    1'b1,
    kind_i
  };

  function automatic logic [7:0] pick(input logic [63:0] lane, input logic [2:0] index);
    pick = lane[8*index+:8];
  endfunction

  always_ff @(posedge clk_i) begin
    if (step && section_q != NOTHING) begin
      for (int i = 0; i < LANES; i++) picked_q[8*i+:8] <= pick(lanes[64*i+:64], address_q[2:0]);
    end
    if (step) begin
      lane_q <= address_q[ADDRESS_BITS-1:3];
      picked_valid_q <= section_q != NOTHING;
      picked_end_q <= closing;
      out_valid_o <= picked_valid_q;
      out_end_o <= picked_end_q;
      if (picked_valid_q && !picked_end_q) out_data_o <= picked_q[8*lane_q+:8];
    end
    done_o <= out_valid_o && out_end_o && out_ready_i;
    if (rst_i) {picked_valid_q, out_valid_o, done_o} <= '0;
  end
endmodule
