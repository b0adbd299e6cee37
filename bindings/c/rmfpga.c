// The library's entry points. They are in C because Go's runtime does not survive a fork, so a child
// must be turned away before it enters any Go code.
#include "rmfpga.h"

#include <pthread.h>
#include <stdio.h>

#include "_cgo_export.h"

static _Thread_local char cause[RMFPGA_CAUSE_BYTES];
static int forked;

#ifndef _WIN32
static void note_fork(void) { forked = 1; }

__attribute__((constructor)) static void watch_for_forks(void) { pthread_atfork(NULL, NULL, note_fork); }
#endif

static int usable(void) {
  if (forked) {
    snprintf(cause, sizeof cause,
             "this process was forked after it had loaded librmfpga, which does not survive that: "
             "use threads, or call exec in the child");
  }
  return !forked;
}

// A decoder's pointer is only a number, so a stale or wild one is refused and never followed.
rmfpga_decoder *rmfpga_open(const char *settings) {
  return usable() ? (rmfpga_decoder *)rmfpga_go_open((char *)settings, cause) : NULL;
}

void rmfpga_close(rmfpga_decoder *decoder) {
  if (!forked) rmfpga_go_close((uintptr_t)decoder);
}

int rmfpga_get(rmfpga_decoder *decoder, const char *name) {
  return usable() ? rmfpga_go_get((uintptr_t)decoder, (char *)name, cause) : -1;
}

int rmfpga_encode(rmfpga_decoder *decoder, size_t frames, const uint8_t *messages, uint8_t *words) {
  return usable() ? rmfpga_go_encode((uintptr_t)decoder, frames, (uint8_t *)messages, words, cause) : -1;
}

int rmfpga_decode(rmfpga_decoder *decoder, size_t frames, const double *llrs, double gain,
                  const int32_t *passes, uint8_t *words, uint8_t *messages, rmfpga_result *results) {
  if (!usable()) return -1;
  return rmfpga_go_decode((uintptr_t)decoder, frames, (double *)llrs, gain, (int32_t *)passes, words,
                          messages, results, cause);
}

const char *rmfpga_error(void) { return cause; }
