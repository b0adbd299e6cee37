// The pins of the simulated device, behind an interface that names nothing Verilator generates.
// The harness is therefore compiled once for a cache, and top.cpp once for each design.
#pragma once

#include <cstdint>

namespace rmfpga {

struct Pins {
  uint8_t *clk, *decoder_clk, *rst, *decoder_active, *idle;
  // The byte streams of rm_device; null for rm_uart_device.
  uint8_t *rx_valid, *rx_data, *rx_ready, *tx_valid, *tx_data, *tx_ready;
  // The serial lines of rm_uart_device; null for rm_device.
  uint8_t *uart_rx, *uart_tx;
};

// Creates the device. A seed of 0 starts every register at zero, any other at random values.
// The paths are empty where the waveform or the coverage counts are not wanted.
Pins open_top(int seed, const char* trace_path, const char* coverage_path);

// Settles the logic after a change of the inputs, half a clock period later than the last call.
// Returns false once the RTL has ended the simulation.
bool evaluate_top();

// Completes the waveform and the coverage counts.
void close_top();

}  // namespace rmfpga
