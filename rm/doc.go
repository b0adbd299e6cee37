// Package rm encodes and decodes binary Reed-Muller codes.
//
// RM(m,r) has length n = 2^m and order r. Many books write the two the other way round.
// RM(6,3) is the (64,42,8) code.
//
// The decoders are the hard-decision projection-aggregation decoders of arXiv 2012.00581.
// One pass projects the word along each of the n-1 directions, decodes each projection as
// RM(m-1,r-1), and flips the coordinates that most projections found in error. At order 1 a
// first-order decoder (FOD) finds the nearest codeword.
//
// There are two implementations, which give the same [Result] for every word. [Reference]
// follows the algorithm step by step and is the one to read. [Decoder] decodes hundreds of
// words at once on every core and is the one to use.
package rm
