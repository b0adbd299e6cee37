package kernel

// LoadValues is how many values of a frame the vector Load kernels read at once. Shorter frames need
// the portable kernels.
const LoadValues = 16

// Ensemble holds the steps of a pass of the ensemble decoder. Here a plane is Width bytes, one from
// each frame, and a decided bit is the byte 0 or -1. Offsets in tables count bytes. First-order scores
// need wider numbers, so they use the planes and the Hadamard transform of [Soft].
//
// The steps are those of rm.EnsembleReference, to which the tests of package rm hold every set.
type Ensemble[T Number] struct {
	Width int
	Soft  *Soft[T]
	// Load transposes Width frames of count values into planes, and raises -top-1 to -top. Frames has
	// the offset of each frame in values, and rows the offset of each coordinate in x.
	Load func(x, values []int8, frames, rows []uint32, count int, top int8)
	// F and G make the inputs of the two halves of a split, from 2*half planes of x.
	F func(f, x []int8, half int)
	G func(g, x, v []int8, half int, top int8)
	// Join turns u followed by v into u followed by u XOR v.
	Join func(word []int8, half int)
	// Parity decodes a single parity check.
	Parity func(word, x []int8, count int)
	// Widen copies count planes to planes of numbers. The vector kernels write those of the even
	// bytes, and then those of the odd bytes. The Hadamard transform interleaves the two.
	Widen func(numbers []T, x []int8, count int)
	// Choose writes the first-order codeword with the best of count = 2^bits scores.
	Choose func(word []int8, scores []T, count, bits int)
	// Finish packs the word, reading 64*limbs planes in the order of rows. The summary gets the first
	// limb of every frame, then the second and so on, and last cost + total<<32.
	Finish func(summary []uint64, word, x []int8, rows []uint32, limbs int)
}

// Planes allocates planes of zeros that start on a cache line.
func (e *Ensemble[T]) Planes(count int) []int8 { return aligned[int8](count * e.Width) }

// Summary allocates what Finish writes.
func (e *Ensemble[T]) Summary(limbs int) []uint64 { return aligned[uint64]((limbs + 1) * e.Width) }
