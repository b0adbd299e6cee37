// Splits the bytes of a packet into header and body, and checks the body's length against the kind.
// Words leave as they come, so whoever stores them must drop them if no request follows.
module rm_request_parser #(
    parameter int VERSION = 1,
    parameter int HAS_TABLE = 0,
    parameter int WORD_BYTES = 8  // of a frame, from 1 up
) (
    input logic clk_i,
    input logic rst_i,

    input logic       byte_valid_i,
    input logic [7:0] byte_i,
    input logic       end_i,
    input logic       intact_i,

    output logic                    word_valid_o,  // at most 255 pulses a packet
    output logic [8*WORD_BYTES-1:0] word_o,

    // Each end_i gives a pulse of request_o or of drop_o. The fields hold until the next byte.
    // A body that is shorter than the settings lies at their top.
    output logic                                    request_o,
    output logic                                    drop_o,
    output logic                                    damaged_o,      // a drop of more than a scrap
    output logic                                    well_formed_o,
    output logic [                             6:0] kind_o,
    output logic [                            31:0] session_o,
    output logic [                            15:0] sequence_o,
    output logic [8*rm_link_pkg::SettingsBytes-1:0] settings_o
);
  localparam int SettingsBytes = rm_link_pkg::SettingsBytes;
  localparam int BodyBytes = WORD_BYTES > SettingsBytes ? WORD_BYTES : SettingsBytes;
  localparam int CountBits = WORD_BYTES > 1 ? $clog2(WORD_BYTES) : 1;

  logic [6:0] header_seen_q;  // a bit for each byte, filled from the top
  logic is_reply_q, in_body, takes_words_q, too_many_q, is_request;
  logic [8*BodyBytes-1:0] body_q;  // the latest bytes, the newest at the top
  logic [4:0] body_bytes_q;  // stops at 31
  logic [CountBits-1:0] word_bytes_q;
  logic [7:0] words_q;
  // The body is wide and spread out, so it takes each byte a cycle late, from registers of its own.
  logic shift_q, word_ends_q;
  logic [7:0] byte_q;

  assign in_body = header_seen_q[0];
  assign word_o = body_q[8*BodyBytes-1-:8*WORD_BYTES];
  assign settings_o = body_q[8*BodyBytes-1-:8*SettingsBytes];
  // A terminal that echoes must not make the device answer its own replies.
  assign is_request = intact_i && in_body && !is_reply_q;

  always_ff @(posedge clk_i) begin
    {shift_q, byte_q} <= {byte_valid_i && in_body, byte_i};
    if (shift_q) body_q <= {byte_q, body_q[8*BodyBytes-1:8]};
    {word_valid_o, word_ends_q} <= {word_ends_q, 1'b0};
    takes_words_q <= kind_o == rm_link_pkg::Echo || kind_o == rm_link_pkg::Decode;
    if (byte_valid_i && !in_body) begin
      header_seen_q <= {1'b1, header_seen_q[6:1]};
      if (!header_seen_q[6]) {is_reply_q, kind_o} <= byte_i;
      {sequence_o, session_o} <= {byte_i, sequence_o, session_o[31:8]};
    end
    if (byte_valid_i && in_body) begin
      if (!(&body_bytes_q)) body_bytes_q <= body_bytes_q + 1'b1;
      word_bytes_q <= word_bytes_q + 1'b1;
      if (word_bytes_q == CountBits'(WORD_BYTES - 1)) begin
        word_bytes_q <= '0;
        word_ends_q  <= takes_words_q && !(&words_q);
        if (&words_q) too_many_q <= 1'b1;
        else words_q <= words_q + 1'b1;
      end
    end

    request_o <= end_i && is_request;
    drop_o <= end_i && !is_request;
    damaged_o <= end_i && !intact_i && header_seen_q[6];
    if (end_i) begin
      case (kind_o)
        rm_link_pkg::Identify, rm_link_pkg::Open, rm_link_pkg::Poll, rm_link_pkg::Stop:
        well_formed_o <= body_bytes_q == '0;
        rm_link_pkg::Echo, rm_link_pkg::Decode:
        well_formed_o <= body_bytes_q != '0 && word_bytes_q == '0 && !too_many_q;
        rm_link_pkg::Start: well_formed_o <= body_bytes_q == 5'(SettingsBytes);
        rm_link_pkg::Table:
        well_formed_o <= HAS_TABLE != 0 && body_bytes_q == 5'(rm_link_pkg::EntryBytes);
        rm_link_pkg::Go, rm_link_pkg::Finish: well_formed_o <= VERSION > 1 && body_bytes_q == '0;
        default: well_formed_o <= 1'b0;
      endcase
    end

    if (rst_i || end_i) {header_seen_q, body_bytes_q, word_bytes_q, words_q, too_many_q} <= '0;
    if (rst_i) {word_ends_q, word_valid_o, request_o, drop_o, damaged_o} <= '0;
  end
endmodule
