// Moves bytes between a socket and the simulated device, and toggles the device's clocks.
//
// Usage: rmfpga-model SEED CLOCKS_PER_BIT TRACE_FILE COVERAGE_FILE
//
// Descriptor 3 is the connected socket. Standard input is a pipe from the parent: a byte on it
// resets the device, and its end stops the model, so the model cannot outlive its parent.
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>

#include "top.h"
#include "uart.h"

namespace rmfpga {
namespace {

constexpr int kSocket = 3;
constexpr int kResetClocks = 4;
constexpr size_t kBufferBytes = 1 << 16;

// Clocks run in slices, between which the harness serves the socket. Slices are measured by the
// wall, since one clock takes from a tenth of a microsecond to many milliseconds.
constexpr double kSliceSeconds = 1e-3;
constexpr int kLinkClocksPerTimeCheck = 64;

double seconds() {
  timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec + now.tv_nsec * 1e-9;
}

bool would_block() { return errno == EAGAIN || errno == EINTR; }

class Harness {
 public:
  Harness(Pins pins, double clocks_per_bit)
      : pins_(pins), sender_(clocks_per_bit), receiver_(clocks_per_bit) {}

  // Returns false if the RTL, rather than the parent, ended the run.
  bool run() {
    reset();
    while (running_ && exchange()) run_slice();
    return running_;
  }

 private:
  bool serial() const { return pins_.uart_rx != nullptr; }
  bool has_input() const { return input_next_ < input_end_; }

  // Simulated time stands still while the device waits for the host, to send or to read.
  bool waiting() const {
    return output_end_ == kBufferBytes ||
           (*pins_.idle && !has_input() && !sender_.busy() && !receiver_.busy());
  }

  void reset() {
    *pins_.rst = 1;
    if (serial()) {
      *pins_.uart_rx = 1;
    } else {
      *pins_.rx_valid = 0;
      *pins_.tx_ready = 1;
    }
    for (int i = 0; i < kResetClocks; ++i) {
      fall();
      rise(true);
    }
    *pins_.rst = 0;
    fall();
  }

  void fall() {
    *pins_.clk = *pins_.decoder_clk = 0;
    running_ &= evaluate_top();
  }

  // A clock of the decoder costs hundreds of the link's, so it gets none while it is idle.
  void rise(bool decoder_too) {
    *pins_.clk = 1;
    *pins_.decoder_clk = decoder_too;
    running_ &= evaluate_top();
  }

  void run_slice() {
    const double end = seconds() + kSliceSeconds;
    for (int clocks = 1; running_ && !waiting(); ++clocks) {
      serial() ? fall_and_move_bits() : fall_and_move_bytes();
      const bool decoder_active = *pins_.decoder_active;
      rise(decoder_active);
      if ((decoder_active || clocks % kLinkClocksPerTimeCheck == 0) && seconds() > end) return;
    }
  }

  void fall_and_move_bytes() {
    *pins_.rx_valid = has_input();
    if (has_input()) *pins_.rx_data = input_[input_next_];
    fall();
    if (*pins_.rx_valid && *pins_.rx_ready) ++input_next_;
    if (*pins_.tx_valid) output_[output_end_++] = *pins_.tx_data;
  }

  void fall_and_move_bits() {
    if (!sender_.busy() && has_input()) sender_.start(input_[input_next_++]);
    *pins_.uart_rx = sender_.tick();
    fall();
    const int byte = receiver_.tick(*pins_.uart_tx);
    if (byte >= 0) output_[output_end_++] = byte;
  }

  // Trades bytes with the host, and sleeps while the device waits for it.
  // Returns false when the parent or the socket has gone.
  bool exchange() {
    if (!send_output()) return false;
    std::memmove(input_, input_ + input_next_, input_end_ - input_next_);
    input_end_ -= input_next_;
    input_next_ = 0;

    const short events = (input_end_ < kBufferBytes ? POLLIN : 0) | (output_end_ ? POLLOUT : 0);
    pollfd watched[] = {{STDIN_FILENO, POLLIN, 0}, {kSocket, events, 0}};
    if (poll(watched, 2, waiting() ? -1 : 0) < 0) return would_block();
    if (watched[0].revents) {
      char command;
      if (read(STDIN_FILENO, &command, 1) != 1) return false;
      reset();
    }
    return !(watched[1].revents & ~POLLOUT) || receive_input();
  }

  bool send_output() {
    const ssize_t sent = output_end_ ? write(kSocket, output_, output_end_) : 0;
    if (sent < 0) return would_block();
    output_end_ -= sent;
    std::memmove(output_, output_ + sent, output_end_);
    return true;
  }

  bool receive_input() {
    const ssize_t count = read(kSocket, input_ + input_end_, kBufferBytes - input_end_);
    if (count < 0) return would_block();
    input_end_ += count;
    return count > 0;
  }

  const Pins pins_;
  UartSender sender_;
  UartReceiver receiver_;
  uint8_t input_[kBufferBytes], output_[kBufferBytes];
  size_t input_next_ = 0, input_end_ = 0, output_end_ = 0;
  bool running_ = true;
};

}  // namespace
}  // namespace rmfpga

int main(int argc, char** argv) {
  if (argc != 5 || fcntl(rmfpga::kSocket, F_SETFL, O_NONBLOCK) < 0) {
    std::fputs("This is rmfpga's model of the device: start it with `rmfpga sim`.\n", stderr);
    return 2;
  }
  // Ctrl-C is for the parent, which still needs the device while it winds up.
  setpgid(0, 0);
#ifdef __linux__
  // Edited RTL may loop for ever inside one clock, and never see the pipe close.
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  std::signal(SIGPIPE, SIG_IGN);
  std::setvbuf(stdout, nullptr, _IOLBF, 0);

  const rmfpga::Pins pins = rmfpga::open_top(std::atoi(argv[1]), argv[3], argv[4]);
  static rmfpga::Harness harness(pins, std::atof(argv[2]));
  const bool stopped_by_parent = harness.run();
  rmfpga::close_top();
  return stopped_by_parent ? 0 : 1;
}
