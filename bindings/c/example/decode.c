// Encodes a message, weakens and inverts three of its bits, and decodes it.
// Build it with: cc decode.c -lrmfpga
#include <rmfpga.h>
#include <stdio.h>
#include <string.h>

enum { N = 64, K = 36 };

int main(void) {
  rmfpga_decoder *decoder = rmfpga_open("design=ensemble m=6 r=3 checks=1");
  uint8_t message[K] = {1, 0, 1, 1}, word[N], decoded[K];
  if (!decoder || rmfpga_encode(decoder, 1, message, word)) {
    fprintf(stderr, "%s\n", rmfpga_error());
    return 1;
  }

  double llrs[N];
  for (int z = 0; z < N; z++) llrs[z] = (word[z] ? -2.5 : 2.5) * (z % 25 ? 1 : -0.5);

  rmfpga_result result;
  if (rmfpga_decode(decoder, 1, llrs, 0, NULL, NULL, decoded, &result)) {
    fprintf(stderr, "%s\n", rmfpga_error());
    return 1;
  }
  printf("the message is %s; trusted %d, cost %d of %d\n", memcmp(message, decoded, K) ? "wrong" : "right",
         result.trusted, result.cost, result.total);
  rmfpga_close(decoder);
  return 0;
}
