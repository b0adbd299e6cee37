// The host's end of an 8N1 serial line, one call for each clock of the device.
// It shares nothing with the RTL's UART, so that each checks the other.
#pragma once

#include <cstdint>

namespace rmfpga {

constexpr int kBitsPerByte = 10;  // start, eight data bits, stop

class UartSender {
 public:
  explicit UartSender(double clocks_per_bit) : period_(clocks_per_bit) {}

  bool busy() const { return bits_left_ > 0; }

  // The part of a clock left over from the last stop bit carries into this byte, so that a
  // burst has no gaps at any rate.
  void start(uint8_t byte) {
    bits_ = 1u << (kBitsPerByte - 1) | byte << 1;
    bits_left_ = kBitsPerByte;
    clocks_left_ += period_;
  }

  // Returns the level of the line during this clock.
  uint8_t tick() {
    if (!busy()) return 1;
    const uint8_t level = bits_ & 1;
    if (--clocks_left_ <= 0) {
      bits_ >>= 1;
      if (--bits_left_ > 0) clocks_left_ += period_;
    }
    return level;
  }

 private:
  const double period_;
  double clocks_left_ = 0;
  unsigned bits_ = 0;
  int bits_left_ = 0;
};

class UartReceiver {
 public:
  explicit UartReceiver(double clocks_per_bit) : period_(clocks_per_bit) {}

  bool busy() const { return bits_left_ > 0; }

  // Returns the byte that this clock completes, or -1. Like a serial port that ignores framing
  // errors, it drops a byte that has no stop bit.
  int tick(uint8_t level) {
    const bool falling = last_level_ && !level;
    last_level_ = level;
    if (!busy()) {
      if (falling) {
        bits_left_ = kBitsPerByte;
        clocks_left_ = period_ / 2 - 1;
      }
      return -1;
    }
    if (--clocks_left_ > 0) return -1;
    clocks_left_ += period_;
    bits_ = bits_ >> 1 | level << (kBitsPerByte - 1);
    if (--bits_left_ > 0 || !level || bits_ & 1) return -1;
    return bits_ >> 1 & 0xff;
  }

 private:
  const double period_;
  double clocks_left_ = 0;
  unsigned bits_ = 0;
  int bits_left_ = 0;
  uint8_t last_level_ = 1;
};

}  // namespace rmfpga
