/* The bit-exact model of rmfpga's decoders. Link with -lrmfpga.
 *
 * No call prints, exits or keeps a pointer that it was given. Any call may be made from any thread,
 * also on one decoder at once. A call that fails returns NULL or -1, and rmfpga_error gives the cause.
 * In a child of fork, every call fails until the child calls exec.
 *
 * A bit takes a byte, and frames lie end to end, each with coordinate 0 first. */
#ifndef RMFPGA_H
#define RMFPGA_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct rmfpga_decoder rmfpga_decoder;

/* What a decoder says of one frame. Only the ensemble decoder gives a cost and a total; the others
 * leave them 0, and trust every codeword. */
typedef struct {
  int32_t codeword, iterations, trusted, cost, total;
  int32_t reserved[3];
} rmfpga_result;

/* Makes a decoder from settings such as "design=ensemble m=6 r=3 checks=1". The names are the flags
 * of `rmfpga decode`: the design's, and scale, gain, llr_positive and jobs, which is 1 by default. */
rmfpga_decoder *rmfpga_open(const char *settings);

/* Frees a decoder. NULL, or one that is closed already, is ignored. */
void rmfpga_close(rmfpga_decoder *decoder);

/* Returns "n", the bits of a word; "k", those of a message; "value_bits", the width of a value, which
 * is 1 for a hard decoder; or any parameter of the design, such as "nmax", as the RTL takes it. */
int rmfpga_get(rmfpga_decoder *decoder, const char *name);

/* Reads k bits for each frame, and writes its n. Returns 0. */
int rmfpga_encode(rmfpga_decoder *decoder, size_t frames, const uint8_t *messages, uint8_t *words);

/* Reads n log-likelihood ratios for each frame, where positive means the bit 0. Returns 0.
 *
 * With a gain of 0 they are scaled as the settings say. Any other gain multiplies them, so 1 only
 * rounds and saturates, as an exported wrapper does. A hard decoder takes their signs.
 * passes, unless it is NULL, holds a limit for each frame, where 0 means the design's own.
 * Any of the three outputs may be NULL. A frame with no codeword has a message of zeros. */
int rmfpga_decode(rmfpga_decoder *decoder, size_t frames, const double *llrs, double gain,
                  const int32_t *passes, uint8_t *words, uint8_t *messages, rmfpga_result *results);

/* Returns the cause of this thread's latest failure. The text lasts until its next one. */
const char *rmfpga_error(void);

#ifdef __cplusplus
}
#endif

#endif
