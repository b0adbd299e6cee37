# AMD VC707, for rm_vc70x_top.

set_property -dict {PACKAGE_PIN E19  IOSTANDARD LVDS} [get_ports {clk_p_i}]
set_property -dict {PACKAGE_PIN E18  IOSTANDARD LVDS} [get_ports {clk_n_i}]
create_clock -name oscillator -period 5.000 [get_ports {clk_p_i}]

# The CPU RESET button, high when pressed.
set_property -dict {PACKAGE_PIN AV40 IOSTANDARD LVCMOS18} [get_ports {button_i}]

# Directions are the FPGA's: uart_rx_i carries the bytes from the host.
set_property -dict {PACKAGE_PIN AU33 IOSTANDARD LVCMOS18} [get_ports {uart_rx_i}]
set_property -dict {PACKAGE_PIN AU36 IOSTANDARD LVCMOS18} [get_ports {uart_tx_o}]
set_property -dict {PACKAGE_PIN AR34 IOSTANDARD LVCMOS18} [get_ports {uart_cts_no}]

set_property -dict {PACKAGE_PIN AM39 IOSTANDARD LVCMOS18} [get_ports {led_o[0]}]
set_property -dict {PACKAGE_PIN AN39 IOSTANDARD LVCMOS18} [get_ports {led_o[1]}]
set_property -dict {PACKAGE_PIN AR37 IOSTANDARD LVCMOS18} [get_ports {led_o[2]}]
set_property -dict {PACKAGE_PIN AT37 IOSTANDARD LVCMOS18} [get_ports {led_o[3]}]
set_property -dict {PACKAGE_PIN AR35 IOSTANDARD LVCMOS18} [get_ports {led_o[4]}]
set_property -dict {PACKAGE_PIN AP41 IOSTANDARD LVCMOS18} [get_ports {led_o[5]}]
set_property -dict {PACKAGE_PIN AP42 IOSTANDARD LVCMOS18} [get_ports {led_o[6]}]
set_property -dict {PACKAGE_PIN AU39 IOSTANDARD LVCMOS18} [get_ports {led_o[7]}]

# These pins are asynchronous, and the RTL synchronises the inputs.
set_false_path -from [get_ports {button_i uart_rx_i}]
set_false_path -to [get_ports {uart_tx_o uart_cts_no led_o[*]}]

set_property CFGBVS GND [current_design]
set_property CONFIG_VOLTAGE 1.8 [current_design]
set_property BITSTREAM.GENERAL.COMPRESS TRUE [current_design]
