// Turns a reply into bytes: the header, then the record and the items that its kind calls for.
// All of them lie in one row of 8-byte lanes, and a byte is picked in two stages: from each lane,
// then among the lanes. The identity is a ROM, which takes the place of one lane.
// It takes a step at most every second cycle, which is the pace of rm_packet_tx. So step_q, which
// reaches far, can be a register. The inputs must hold from start_i to done_o.
module rm_reply_builder #(
    parameter int IDENTITY_BYTES = 24,
    parameter int SCORE_BYTES = 48,
    parameter int WORD_BYTES = 8,
    parameter int RESULT_BYTES = 15
) (
    input logic clk_i,
    input logic rst_i,

    input  logic start_i,
    output logic done_o,

    input logic [                           6:0] kind_i,
    input logic [                          31:0] session_i,
    input logic [                          15:0] sequence_i,
    input logic [                           2:0] status_i,
    input logic [          8*IDENTITY_BYTES-1:0] identity_i,  // a constant, first byte at the top
    input logic [8*rm_link_pkg::TimingBytes-1:0] timing_i,
    input logic [             8*SCORE_BYTES-1:0] score_i,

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
  localparam int HeaderBytes = 8;
  localparam int WordLanes = (WORD_BYTES + 7) / 8;
  localparam int ResultLanes = (RESULT_BYTES + 7) / 8;
  localparam int TimingAt = HeaderBytes;
  localparam int ScoreAt = TimingAt + rm_link_pkg::TimingBytes;
  localparam int IdentityAt = ScoreAt + SCORE_BYTES;
  localparam int WordAt = IdentityAt + 8;
  localparam int ResultAt = WordAt + 8 * WordLanes;
  localparam int Lanes = ResultAt / 8 + ResultLanes;
  localparam int LaneBits = $clog2(Lanes);
  localparam int AddressBits = LaneBits + 3;
  localparam int IdentityBits = $clog2(IDENTITY_BYTES);
  // A count of bytes must do for the longest record, so it has every bit that any of them needs.
  localparam int LeftBits = $clog2(
      (SCORE_BYTES - 1 | IDENTITY_BYTES - 1 | WORD_BYTES - 1 | RESULT_BYTES - 1) + 1
  );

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
  logic [AddressBits-1:0] address_q;
  logic [LeftBits-1:0] bytes_left_q;  // after this one
  logic last_byte_q, step_q, closing;

  assign closing = section_q == CLOSE || (section_q == WORD && !word_valid_i) ||
      (section_q == RESULT && !result_valid_i);

  always_comb begin
    case (kind_i)
      rm_link_pkg::Identify: after_header = IDENTITY;
      rm_link_pkg::Echo: after_header = WORD;
      rm_link_pkg::Decode, rm_link_pkg::Poll: after_header = TIMING;
      default: after_header = CLOSE;
    endcase
  end

  // Every record is long enough for next_section_q to settle within it.
  always_ff @(posedge clk_i) begin
    case (section_q)
      HEADER:
      if (status_i > rm_link_pkg::Running) next_section_q <= CLOSE;
      else next_section_q <= after_header;
      TIMING:
      if (kind_i == rm_link_pkg::Decode) next_section_q <= RESULT;
      else next_section_q <= SCORE;
      SCORE, IDENTITY: next_section_q <= CLOSE;
      default: ;  // an item is followed by another
    endcase
  end

  always_ff @(posedge clk_i) begin
    if (section_q == NOTHING) begin
      if (start_i) section_q <= HEADER;
      address_q <= '0;
      bytes_left_q <= LeftBits'(HeaderBytes - 1);
      last_byte_q <= 1'b0;
    end else if (step_q) begin
      if (section_q != IDENTITY) address_q <= address_q + 1'b1;
      bytes_left_q <= bytes_left_q - 1'b1;
      last_byte_q  <= bytes_left_q == LeftBits'(1);
      if (last_byte_q) begin
        section_q   <= next_section_q;
        last_byte_q <= WORD_BYTES == 1 && next_section_q == WORD;
        case (next_section_q)
          TIMING: {address_q, bytes_left_q} <= extent(TimingAt, rm_link_pkg::TimingBytes);
          SCORE: {address_q, bytes_left_q} <= extent(ScoreAt, SCORE_BYTES);
          IDENTITY: {address_q, bytes_left_q} <= extent(IdentityAt, IDENTITY_BYTES);
          WORD: {address_q, bytes_left_q} <= extent(WordAt, WORD_BYTES);
          default: {address_q, bytes_left_q} <= extent(ResultAt, RESULT_BYTES);
        endcase
      end
      if (closing) section_q <= NOTHING;
    end
    if (rst_i) section_q <= NOTHING;
  end

  function automatic logic [AddressBits+LeftBits-1:0] extent(input int address, input int bytes);
    extent = (AddressBits + LeftBits)'($unsigned(2 ** LeftBits * address + bytes - 1));
  endfunction

  logic [64*Lanes-1:0] lanes;
  logic [8*Lanes-1:0] picked_q;
  logic [8*2**IdentityBits-1:0] identity_rom;
  logic [LaneBits-1:0] lane_q;
  logic picked_valid_q, picked_end_q;

  assign identity_rom = (8 * 2 ** IdentityBits)'(identity_i);
  assign lanes = {
    (64 * ResultLanes)'(result_i),
    (64 * WordLanes)'(word_i),
    {8{identity_rom[8*bytes_left_q[IdentityBits-1:0]+:8]}},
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
    // A step finds the output empty. The queues move on before the next one.
    step_q <= !step_q && (!out_valid_o || out_ready_i);
    word_ready_o <= step_q && last_byte_q && section_q == WORD;
    result_ready_o <= step_q && last_byte_q && section_q == RESULT;
    if (out_ready_i) out_valid_o <= 1'b0;
    if (step_q && section_q != NOTHING) begin
      for (int i = 0; i < Lanes; i++) picked_q[8*i+:8] <= pick(lanes[64*i+:64], address_q[2:0]);
    end
    if (step_q) begin
      lane_q <= address_q[AddressBits-1:3];
      picked_valid_q <= section_q != NOTHING;
      picked_end_q <= closing;
      out_valid_o <= picked_valid_q;
      out_end_o <= picked_end_q;
      if (picked_valid_q && !picked_end_q) out_data_o <= picked_q[8*lane_q+:8];
    end
    done_o <= out_valid_o && out_end_o && out_ready_i;
    if (rst_i) {step_q, word_ready_o, result_ready_o, picked_valid_q, out_valid_o, done_o} <= '0;
  end

`ifdef VERILATOR
  always @(posedge clk_i)
    if (!rst_i && start_i)
      one_reply_at_a_time : assert (section_q == NOTHING);

  rm_stream_check #(
      .WIDTH(9)
  ) u_check (
      .clk_i,
      .rst_i,
      .valid_i(out_valid_o),
      .ready_i(out_ready_i),
      .data_i ({out_end_o, out_data_o})
  );
`endif
endmodule
