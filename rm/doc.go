// Package rm encodes and decodes binary Reed-Muller codes.
//
// RM(m,r) has length n = 2^m and order r. Many books write the two the other way round.
// RM(6,3) is the (64,42,8) code.
//
// The hard decoders take bits. They are the projection-aggregation decoders of arXiv 2012.00581.
// One pass projects the word along each of the n-1 directions, decodes each projection as
// RM(m-1,r-1), and flips the coordinates that most projections found in error. At order 1 a
// first-order decoder (FOD) finds the nearest codeword.
//
// The soft decoder takes [Values], which also say how sure the receiver is of each bit, and so it
// works at about 2 dB less signal. Its pass projects straight to order 1, along only a few
// subspaces. docs/soft.md in the repository explains and specifies it.
//
// The ensemble decoder takes the same values, and makes fewer errors in less time. It decodes rotations
// of the frame by successive cancellation, and keeps the cheapest codeword. It can also spend message
// bits on checks, so that most failures show. docs/ensemble.md explains and specifies it.
//
// Start from [NewDesign], which describes any of them, and [Design.Golden], which returns its decoder.
// That is a [Decoder], a [SoftDecoder] or an [EnsembleDecoder]. These decode many frames at once on
// every core. [Reference], [SoftReference] and [EnsembleReference] give the same [Result] for every
// frame, but follow the algorithms step by step, so they are the ones to read.
package rm
