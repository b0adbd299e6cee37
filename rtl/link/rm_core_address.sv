// From protocol 2, the byte after a request's header names the core that it is for. This takes that
// byte out of the packet, and says what the request means to one core.
module rm_core_address #(
    parameter int CORES = 2
) (
    input logic       clk_i,
    input logic       rst_i,
    input logic [7:0] core_i, // this core's number, a constant

    input  logic       byte_valid_i,
    input  logic [7:0] byte_i,
    input  logic       end_i,
    output logic       byte_valid_o,  // for every byte but the address
    input  logic [6:0] kind_i,

    // These follow end_i by a cycle, and hold until the next one. Exactly one core answers.
    output logic mine_o,
    output logic answers_o,
    output logic well_formed_o
);
  logic [7:0] seen_q;  // a bit for each byte of the header and the address, filled from the top
  logic at_address, addressed, last, named_q, to_all_q, beyond_q, may_go_to_all;

  assign at_address = seen_q[1] && !seen_q[0];
  assign addressed = seen_q[0];
  assign last = core_i == 8'(CORES - 1);
  assign byte_valid_o = byte_valid_i && !at_address;

  always_comb begin
    case (kind_i)
      rm_link_pkg::Open, rm_link_pkg::Stop, rm_link_pkg::Table, rm_link_pkg::Go,
          rm_link_pkg::Finish:
      may_go_to_all = 1'b1;
      default: may_go_to_all = 1'b0;
    endcase
  end

  always_ff @(posedge clk_i) begin
    if (byte_valid_i) seen_q <= {1'b1, seen_q[7:1]};
    if (byte_valid_i && at_address) begin
      named_q  <= byte_i == core_i;
      to_all_q <= byte_i == rm_link_pkg::EveryCore;
      beyond_q <= byte_i >= 8'(CORES);
    end
    // The first core answers what has no address, and the last what names no single core.
    if (end_i && addressed) begin
      mine_o <= named_q || to_all_q || (beyond_q && last);
      answers_o <= named_q || (beyond_q && last);
      well_formed_o <= to_all_q ? may_go_to_all : named_q && kind_i != rm_link_pkg::Identify;
    end else if (end_i) begin
      {mine_o, answers_o} <= {2{core_i == '0}};
      well_formed_o <= kind_i == rm_link_pkg::Identify;
    end
    if (rst_i || end_i) seen_q <= '0;
  end
endmodule
