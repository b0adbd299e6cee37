package kernel

// A Number is what one frame holds in a plane of the soft kernels.
type Number interface{ int16 | int32 }

// The planes of the settings. Only Restart and Fresh differ from frame to frame.
const (
	SettingOne     = iota
	SettingTop     // the largest magnitude
	SettingScale   // the votes count SettingScale/2^ScaleBits of their sum
	SettingRestart // -1 where a pass starts from the received frame, and 0 where it carries on
	SettingFresh   // -1 where a new frame comes in, and otherwise 0
	SettingPlanes
)

// EntryValues is the number of values in a limb.
const EntryValues = 8

// ScaleBits is the longest shift of the votes.
const ScaleBits = 3

// The planes of a cell, which is one coordinate during a pass.
const (
	cellMagnitude = iota
	cellBit       // 0 or -1
	cellVotes
	cellReceived
	CellPlanes
)

// The planes that the projection leaves for the vote, for each coset.
const (
	cosetSign   = iota // 1 or -1
	cosetSecond        // the second least magnitude
	cosetSum           // the two least magnitudes together
	CosetPlanes
)

// The planes that sum up a group of at most 16 coordinates after a pass.
const (
	SummaryBits  = iota // the first coordinate is bit 0
	SummaryFlips        // those of the bits that contradict the received ones
	SummaryCost         // the received magnitudes there
	SummaryTotal        // all the received magnitudes
	SummaryPlanes
)

// Soft holds the steps of a soft pass. Here a plane is Width numbers, one from each frame, and offsets
// in tables count numbers. Between passes a coordinate is carried as one number: its magnitude if its
// bit is 0, and otherwise the magnitude's complement.
//
// The portable kernels in soft_portable.go say exactly what each step does.
type Soft[T Number] struct {
	Width int
	// Enter brings in the fresh frames, as count groups of EntryValues planes. A group of arrivals holds a
	// limb for each frame, at [Soft.Arrival], with a value in each byte.
	Enter func(received, settings []T, arrivals []uint64, count int)
	// Begin fills count cells from the carried frame or the received one, and clears their votes.
	Begin func(cells, carried, received, settings []T, count int)
	// Project finds the signed magnitude of count cosets. Members lists size cells for each.
	Project func(projection, cosets, cells, settings []T, members []uint32, count, size int)
	// Hadamard2 and Hadamard4 do one and two stages of the transform of 2*count or 4*count planes.
	// Every stage is the same, and the last leaves the spectrum in its natural order.
	Hadamard2, Hadamard4 func(dst, src []T, count int)
	// Choose replaces a spectrum of count = 2^bits planes with the best affine function, as 1 and -1,
	// or with zeros if there is a tie.
	Choose func(spectrum, settings []T, count, bits int)
	// Vote adds a lane's votes to the cells.
	Vote func(cells, winner, cosets []T, members []uint32, count, size int)
	// Aggregate ends a pass on count groups of size cells. It writes each coordinate of both frames to
	// the offset that moves gives it.
	Aggregate func(summaries, carried, received, cells, settings []T, moves []uint32, count, size int)
}

// Planes allocates planes of zeros that start on a cache line.
func (s *Soft[T]) Planes(count int) []T { return aligned[T](count * s.Width) }

// Arrival returns the index of a frame's limb in a group of arrivals. The vector kernels transpose
// within pieces of 128 bits, so a piece of eight frames takes two from each of four vectors.
func (s *Soft[T]) Arrival(slot int) int { return slot%8/2*(s.Width/4) + slot/8*2 + slot%2 }

// Hadamard runs some stages of the transform on count planes. It overwrites both slices, and returns
// the one that holds the result.
func (s *Soft[T]) Hadamard(planes, spare []T, count, stages int) []T {
	for ; stages > 0; stages -= 2 {
		if stages == 1 {
			s.Hadamard2(spare, planes, count/2)
		} else {
			s.Hadamard4(spare, planes, count/4)
		}
		planes, spare = spare, planes
	}
	return planes
}
