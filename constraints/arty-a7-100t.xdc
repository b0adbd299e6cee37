# Digilent Arty A7-100T, for rm_arty_top.

set_property -dict {PACKAGE_PIN E3   IOSTANDARD LVCMOS33} [get_ports {clk_i}]
create_clock -name oscillator -period 10.000 [get_ports {clk_i}]

# The red RESET button, low when pressed. Jumper JP2 also joins this pin to the bridge's DTR.
set_property -dict {PACKAGE_PIN C2   IOSTANDARD LVCMOS33} [get_ports {button_ni}]

# Directions are the FPGA's: uart_rx_i carries the bytes from the host.
set_property -dict {PACKAGE_PIN A9   IOSTANDARD LVCMOS33} [get_ports {uart_rx_i}]
set_property -dict {PACKAGE_PIN D10  IOSTANDARD LVCMOS33} [get_ports {uart_tx_o}]

set_property -dict {PACKAGE_PIN H5   IOSTANDARD LVCMOS33} [get_ports {led_o[0]}]
set_property -dict {PACKAGE_PIN J5   IOSTANDARD LVCMOS33} [get_ports {led_o[1]}]
set_property -dict {PACKAGE_PIN T9   IOSTANDARD LVCMOS33} [get_ports {led_o[2]}]
set_property -dict {PACKAGE_PIN T10  IOSTANDARD LVCMOS33} [get_ports {led_o[3]}]

# These pins are asynchronous, and the RTL synchronises the inputs.
set_false_path -from [get_ports {button_ni uart_rx_i}]
set_false_path -to [get_ports {uart_tx_o led_o[*]}]

set_property CFGBVS VCCO [current_design]
set_property CONFIG_VOLTAGE 3.3 [current_design]
set_property BITSTREAM.GENERAL.COMPRESS TRUE [current_design]
