// Runs rm_uart_device in step with a test's clock, where the model runs free.
//
// Usage: lockstep CLOCKS_PER_STEP DEVICE_CLOCKS_PER_BIT HOST_CLOCKS_PER_BIT
//
// For each step it reads a 16-bit count and that many bytes, which join an endless buffer in front
// of the UART, runs the clocks, and writes what the device sent in the same form.
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <vector>

#include "top.h"
#include "uart.h"

int main(int, char** argv) {
  const int clocks_per_step = std::atoi(argv[1]);
  rmfpga::UartReceiver receiver(std::atof(argv[2]));
  rmfpga::UartSender sender(std::atof(argv[3]));
  const rmfpga::Pins pins = rmfpga::open_top(1, "", "");
  const auto clock = [&] {
    *pins.clk = *pins.decoder_clk = 0;
    rmfpga::evaluate_top();
    *pins.clk = 1;
    *pins.decoder_clk = *pins.rst || *pins.decoder_active;
    rmfpga::evaluate_top();
  };
  *pins.uart_rx = *pins.rst = 1;
  for (int i = 0; i < 4; ++i) clock();
  *pins.rst = 0;

  std::deque<uint8_t> buffered;
  for (uint16_t count; std::fread(&count, sizeof count, 1, stdin) == 1;) {
    while (count-- > 0) buffered.push_back(std::getchar());
    std::vector<uint8_t> sent;
    for (int i = 0; i < clocks_per_step; ++i) {
      if (!sender.busy() && !buffered.empty()) {
        sender.start(buffered.front());
        buffered.pop_front();
      }
      if (*pins.idle && !sender.busy() && !receiver.busy()) break;
      *pins.uart_rx = sender.tick();
      clock();
      const int byte = receiver.tick(*pins.uart_tx);
      if (byte >= 0) sent.push_back(byte);
    }
    count = sent.size();
    std::fwrite(&count, sizeof count, 1, stdout);
    std::fwrite(sent.data(), 1, count, stdout);
    std::fflush(stdout);
  }
  rmfpga::close_top();
}
