// A stand-in for rm_device that builds in a moment. It answers each byte with one byte.
module rm_device #(
    parameter int CLOCK_HZ = 0,
    parameter int SIMULATED = 0,
    parameter logic [63:0] RTL_HASH = '0
) (
    input  logic       clk_i,
    input  logic       decoder_clk_i,
    input  logic       rst_i,
    input  logic       rx_valid_i,
    input  logic [7:0] rx_data_i,
    output logic       rx_ready_o,
    output logic       tx_valid_o,
    output logic [7:0] tx_data_o,
    input  logic       tx_ready_i,
    output logic       decoder_active_o,
    output logic       idle_o,
    output logic [3:0] status_o
);
  logic [7:0] decoder_clocks_q, never_set_q;

  assign rx_ready_o = 1'b1;
  assign decoder_active_o = rx_valid_i && rx_data_i == "+";
  assign idle_o = !tx_valid_o;
  assign status_o = '0;

  always_ff @(posedge decoder_clk_i) decoder_clocks_q <= rst_i ? '0 : decoder_clocks_q + 8'd1;

  always @(posedge clk_i) begin
    tx_valid_o  <= rx_valid_i && !rst_i;
    tx_data_o   <= rx_data_i;
    never_set_q <= never_set_q;
    if (rx_valid_i && !rst_i) begin
      case (rx_data_i)
        "C": tx_data_o <= decoder_clocks_q + "0";
        "M": tx_data_o <= 8'(rm_design_pkg::M) + "0";
        "X": tx_data_o <= never_set_q;
        "P": $display("printed by the RTL");
        "A":
        assert (rst_i)
        else $error("a broken promise");
        "L": begin
          $display("looping");
          while (rx_valid_i) $c("asm volatile(\"\");");
        end
        default: ;
      endcase
    end
  end
endmodule
