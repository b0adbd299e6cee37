// Calls the library wrongly, from several threads and after a fork. It prints only what goes amiss.
#include <math.h>
#include <pthread.h>
#include <rmfpga.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { N = 32, K = 11, FRAMES = 500, THREADS = 4 };

static rmfpga_decoder *decoder;

#define FAILS(failed, cause) \
  if (!(failed) || !strstr(rmfpga_error(), cause)) printf("%s gave: %s\n", #failed, rmfpga_error())

// Each thread has frames and a failure of its own.
static void *decode_and_fail(void *name) {
  uint8_t messages[FRAMES * K], words[FRAMES * N], decoded[FRAMES * K];
  double llrs[FRAMES * N];
  FAILS(rmfpga_get(decoder, name) < 0, name);
  for (int round = 0; round < 20; round++) {
    for (int i = 0; i < FRAMES * K; i++) messages[i] = (i * i / 7 + round + *(char *)name) % 3 == 0;
    int failed = rmfpga_encode(decoder, FRAMES, messages, words);
    for (int i = 0; i < FRAMES * N; i++) llrs[i] = words[i] ^ (i % 19 == 0) ? -1.5 : 1.5;
    failed |= rmfpga_decode(decoder, FRAMES, llrs, 0, NULL, NULL, decoded, NULL);
    if (failed || memcmp(messages, decoded, sizeof decoded)) printf("%s decoded wrongly\n", (char *)name);
  }
  FAILS(1, name);
  return NULL;
}

int main(void) {
  FAILS(!rmfpga_open(NULL), "NULL");
  FAILS(!rmfpga_open("--design soft"), "not a setting");
  FAILS(!rmfpga_open("design=soft checks=1"), "no parameter \"checks\"");
  FAILS(!rmfpga_open("m=10 r=6"), "the limit is 10 million");
  char endless[5000] = "design=";
  memset(endless + 7, 'x', sizeof endless - 8);
  FAILS(!rmfpga_open(endless), "there is no design");

  decoder = rmfpga_open("design=ensemble m=5 r=2 checks=1");
  uint8_t bits[N] = {2};
  double llrs[N] = {0, NAN};
  FAILS(rmfpga_get(decoder, NULL) < 0, "has no");
  FAILS(rmfpga_encode(decoder, 1, bits, bits), "must be 0 or 1");
  FAILS(rmfpga_encode(decoder, 1, bits, NULL), "NULL");
  FAILS(rmfpga_decode(decoder, 1, llrs, 0, NULL, NULL, NULL, NULL), "NaN");
  FAILS(rmfpga_decode(decoder, 1, llrs, -1, NULL, NULL, NULL, NULL), "gain");
  FAILS(rmfpga_decode(decoder, 1, llrs, 0, &(int32_t){-1}, NULL, NULL, NULL), "-1 passes");
  FAILS(rmfpga_decode(decoder, 1, NULL, 0, NULL, NULL, NULL, NULL), "NULL");
  FAILS(rmfpga_decode(decoder, -1, llrs, 0, NULL, NULL, NULL, NULL), "too many");
  FAILS(rmfpga_decode(NULL, 1, llrs, 0, NULL, NULL, NULL, NULL), "not open");
  if (rmfpga_decode(decoder, 0, NULL, 0, NULL, NULL, NULL, NULL)) puts("no frames are an error");

  pthread_t threads[THREADS];
  char *names[THREADS] = {"alpha", "beta", "gamma", "delta"};
  for (int i = 0; i < THREADS; i++) pthread_create(&threads[i], NULL, decode_and_fail, names[i]);
  for (int i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);

  fflush(stdout);
  if (fork() == 0) {
    FAILS(rmfpga_get(decoder, "n") < 0, "forked");
    rmfpga_close(decoder);
    return 0;
  }
  int status;
  if (wait(&status) < 0 || status) puts("the child failed");

  rmfpga_close(decoder);
  rmfpga_close(decoder);
  FAILS(rmfpga_get(decoder, "n") < 0, "not open");
  return 0;
}
