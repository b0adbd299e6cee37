// Moves bytes between a socket and the simulated device, and toggles the device's clocks.
//
// Usage: model SEED CLOCKS_PER_BIT DELAY_CLOCKS TRACE_FILE COVERAGE_FILE
//
// Descriptor 3 is the connected socket. Standard input is a pipe from the parent: a byte on it
// resets the device, and its end stops the model, so the model cannot outlive its parent.
// The last line of standard output gives the traffic in simulated time.
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <cerrno>
#include <cinttypes>
#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "top.h"
#include "uart.h"

namespace rmfpga {
namespace {

constexpr int kSocket = 3;
constexpr int kResetClocks = 4;

// A slice of clocks runs between two looks at the socket. A clock of the decoder costs hundreds
// of the link's, and is weighed so that a slice takes about a millisecond either way.
constexpr int kSliceCost = 1 << 13;
constexpr int kDecoderClockCost = 64;

// Bytes in order, each with the clock at which it reaches the far end.
class Queue {
 public:
  size_t size() const { return tail_ - head_; }
  size_t room() const { return kCapacity - size(); }
  bool due(uint64_t now, size_t i = 0) const {
    return i < size() && due_[(head_ + i) % kCapacity] <= now;
  }
  uint8_t peek(size_t i = 0) const { return bytes_[(head_ + i) % kCapacity]; }
  void drop(size_t count) { head_ += count; }
  void push(uint8_t byte, uint64_t due) {
    bytes_[tail_ % kCapacity] = byte;
    due_[tail_++ % kCapacity] = due;
  }

  static constexpr size_t kCapacity = 1 << 16;

 private:
  uint8_t bytes_[kCapacity];
  uint64_t due_[kCapacity];
  size_t head_ = 0, tail_ = 0;
};

class Harness {
 public:
  Harness(Pins pins, double clocks_per_bit, uint64_t delay)
      : pins_(pins),
        clocks_per_byte_(clocks_per_bit * kBitsPerByte),
        delay_(delay),
        sender_(clocks_per_bit),
        receiver_(clocks_per_bit) {}

  // Returns false if the RTL, rather than the parent, ended the run.
  bool run() {
    reset();
    while (running_ && exchange()) run_slice();
    return running_;
  }

  void print_traffic() const {
    std::printf("traffic %" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRIu64 "\n", now_,
                decoder_clocks_, bytes_in_, bytes_out_);
  }

 private:
  bool serial() const { return pins_.uart_rx != nullptr; }

  bool quiet() const {
    return *pins_.idle && to_device_.size() == 0 && !sender_.busy() && !receiver_.busy() &&
           (to_host_.size() == 0 || to_host_.due(now_, to_host_.size() - 1));
  }

  void reset() {
    *pins_.rst = 1;
    if (serial()) {
      *pins_.uart_rx = 1;
    } else {
      *pins_.rx_valid = *pins_.tx_ready = 0;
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

  void rise(bool decoder_too) {
    *pins_.clk = 1;
    *pins_.decoder_clk = decoder_too;
    running_ &= evaluate_top();
  }

  void run_slice() {
    // With a delay, bytes must leave for the host close to the clock at which they are due.
    const uint64_t end = delay_ ? now_ + delay_ / 16 + 1 : UINT64_MAX;
    for (int cost = 0; cost < kSliceCost && now_ < end && running_ && !quiet(); ++cost) {
      if (to_host_.room() == 0) return;
      serial() ? fall_and_move_bits() : fall_and_move_bytes();
      const bool decoder_active = *pins_.decoder_active;
      rise(decoder_active);
      ++now_;
      decoder_clocks_ += decoder_active;
      cost += decoder_active ? kDecoderClockCost : 0;
    }
  }

  void fall_and_move_bytes() {
    *pins_.rx_valid = to_device_.due(now_);
    *pins_.rx_data = to_device_.peek();
    *pins_.tx_ready = 1;
    fall();
    if (*pins_.rx_valid && *pins_.rx_ready) take_byte();
    if (*pins_.tx_valid) give_byte(*pins_.tx_data);
  }

  void fall_and_move_bits() {
    if (!sender_.busy() && to_device_.due(now_)) sender_.start(take_byte());
    *pins_.uart_rx = sender_.tick();
    fall();
    const int byte = receiver_.tick(*pins_.uart_tx);
    if (byte >= 0) give_byte(byte);
  }

  uint8_t take_byte() {
    const uint8_t byte = to_device_.peek();
    to_device_.drop(1);
    ++bytes_in_;
    return byte;
  }

  void give_byte(uint8_t byte) {
    to_host_.push(byte, now_ + delay_);
    ++bytes_out_;
  }

  // Trades bytes with the host, and sleeps while the device has nothing to do.
  // Returns false when the parent or the socket has gone.
  bool exchange() {
    const ssize_t sent = send_due_bytes();
    if (sent < 0) return false;

    // The delay stands for all of the host's slowness, so simulated time waits a moment for an
    // answer whenever a late one would leave the line empty.
    const bool line_runs_dry = to_device_.size() * clocks_per_byte_ < delay_;
    const bool blocked = to_host_.room() == 0 && to_host_.due(now_);
    const int wait_ms = quiet() || blocked ? -1 : sent > 0 && line_runs_dry ? 1 : 0;

    const short events = (to_device_.room() ? POLLIN : 0) | (to_host_.due(now_) ? POLLOUT : 0);
    pollfd watched[] = {{STDIN_FILENO, POLLIN, 0}, {kSocket, events, 0}};
    if (poll(watched, 2, wait_ms) < 0) return errno == EINTR;
    if (watched[0].revents) {
      char command;
      if (read(STDIN_FILENO, &command, 1) != 1) return false;
      reset();
    }
    return !(watched[1].revents & ~POLLOUT) || receive_bytes();
  }

  ssize_t send_due_bytes() {
    size_t count = 0;
    for (; to_host_.due(now_, count); ++count) buffer_[count] = to_host_.peek(count);
    const ssize_t sent = count ? write(kSocket, buffer_, count) : 0;
    if (sent < 0) return errno == EAGAIN || errno == EINTR ? 0 : -1;
    to_host_.drop(sent);
    return sent;
  }

  bool receive_bytes() {
    const ssize_t count = read(kSocket, buffer_, to_device_.room());
    if (count < 0) return errno == EAGAIN || errno == EINTR;
    for (ssize_t i = 0; i < count; ++i) to_device_.push(buffer_[i], now_ + delay_);
    return count > 0;
  }

  const Pins pins_;
  const double clocks_per_byte_;
  const uint64_t delay_;
  UartSender sender_;
  UartReceiver receiver_;
  Queue to_device_, to_host_;
  uint8_t buffer_[Queue::kCapacity];
  bool running_ = true;
  uint64_t now_ = 0, decoder_clocks_ = 0, bytes_in_ = 0, bytes_out_ = 0;
};

}  // namespace
}  // namespace rmfpga

int main(int argc, char** argv) {
  if (argc != 6 || fcntl(rmfpga::kSocket, F_SETFL, O_NONBLOCK) < 0) {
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

  const rmfpga::Pins pins = rmfpga::open_top(std::atoi(argv[1]), argv[4], argv[5]);
  static rmfpga::Harness harness(pins, std::atof(argv[2]), std::strtoull(argv[3], nullptr, 10));
  const bool stopped_by_parent = harness.run();
  rmfpga::close_top();
  harness.print_traffic();
  return stopped_by_parent ? 0 : 1;
}
