// Drives rm_axis_ensemble_decoder of RM(6,3) for pacing_test.go, and judges nothing itself.
// Standard input holds a Frame for each frame, and standard output gets a Result for each.
// The argument is the number of cycles for which no result is taken at first.
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <deque>

#include "Vrm_axis_ensemble_decoder.h"

struct Frame {
  uint16_t gap;  // cycles since the last frame was taken
  uint8_t tag, last;
  int8_t values[64];
};

struct Result {
  uint32_t taken, given;  // cycles
  uint32_t stalled, last;
  uint64_t user;
  uint8_t data[16];
};

int main(int, char** argv) {
  const uint32_t sink_starts = std::atoi(argv[1]);
  VerilatedContext context;
  context.threads(1);
  context.randReset(2);
  context.randSeed(1);
  Vrm_axis_ensemble_decoder top{&context};
  top.aresetn = 0;
  for (int level : {0, 1}) top.aclk = level, top.eval();
  top.aresetn = 1;

  std::deque<Result> inside;
  Frame frame;
  bool more = std::fread(&frame, sizeof frame, 1, stdin) == 1;
  uint32_t due = 0, progress = sink_starts;
  for (uint32_t cycle = 0; more || !inside.empty(); cycle++) {
    top.s_axis_tvalid = more && cycle >= due;
    top.s_axis_tuser = frame.tag;
    top.s_axis_tlast = frame.last;
    std::memcpy(top.s_axis_tdata.data(), frame.values, sizeof frame.values);
    top.m_axis_tready = cycle >= sink_starts;
    top.aclk = 0, top.eval();
    if (top.m_axis_tvalid && top.m_axis_tready) {
      if (inside.empty()) return std::fputs("a result for no frame\n", stderr), 1;
      Result result = inside.front();
      inside.pop_front();
      result.given = progress = cycle;
      result.last = top.m_axis_tlast;
      result.user = top.m_axis_tuser;
      std::memcpy(result.data, top.m_axis_tdata.data(), sizeof result.data);
      std::fwrite(&result, sizeof result, 1, stdout);
    }
    if (top.s_axis_tvalid && top.s_axis_tready) {
      inside.push_back({cycle, 0, cycle - due, 0, 0, {}});
      more = std::fread(&frame, sizeof frame, 1, stdin) == 1;
      due = cycle + frame.gap;
    }
    if (cycle > progress + 100000) return std::fputs("the decoder hung\n", stderr), 1;
    top.aclk = 1, top.eval();
  }
  top.final();
}
