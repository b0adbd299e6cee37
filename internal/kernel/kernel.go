// Package kernel holds the inner loops of the batch decoders and of the ensemble's channel, once for
// each instruction set. [Soft], [Ensemble] and [Draw] describe their own kernels.
//
// The hard decoder's kernels are bit-sliced. A plane is a vector that holds one bit of each of many
// frames, a frame in each lane, in [Set.Limbs] consecutive uint64. Offsets in tables count uint64.
// A number is a run of planes, least significant bit first.
//
// The assembly checks no bounds. The portable set does, and the same code drives them all.
package kernel

import (
	"fmt"
	"strings"
	"unsafe"
)

//go:generate go run -C gen .

// Sizes that the generated code relies on.
const (
	// BlockPadding planes follow each error pattern. Without them a vote would read the same few
	// sets of the cache from every pattern.
	BlockPadding  = 2
	ProjectGroup  = 4
	TallyGroup    = 32
	SpectrumGroup = 16
	IndexBits     = 10
	ValueBits     = 11
	BestPlanes    = 2*IndexBits + ValueBits
)

// A Set is one implementation of all the kernels.
type Set struct {
	Name string
	// Limbs is the number of uint64 in a plane.
	Limbs int
	Functions
	// Soft and Ensemble are nil in the portable set, where [PortableSoft] and [PortableEnsemble] serve.
	Soft     *Soft[int16]
	Ensemble *Ensemble[int16]
	Draw     Draw
}

// Portable names the set that every CPU can run.
const Portable = "portable"

// Lanes returns the number of frames that a plane holds.
func (s *Set) Lanes() int { return 64 * s.Limbs }

// Planes allocates planes of zeros that start on a cache line.
func (s *Set) Planes(count int) []uint64 { return aligned[uint64](count * s.Limbs) }

func aligned[T int8 | uint64 | Number](size int) []T {
	const lineBytes = 64
	each := unsafe.Sizeof(T(0))
	memory := make([]T, size+int(lineBytes/each))
	skip := int(-uintptr(unsafe.Pointer(&memory[0])) % lineBytes / each)
	return memory[skip : skip+size : skip+size]
}

// Available lists the sets that this CPU can run, fastest first.
func Available() []*Set { return append(vectorSets(), &portable) }

// Lookup returns the set of that name, or the fastest for "auto" and "".
func Lookup(name string) (*Set, error) {
	var names []string
	for _, set := range Available() {
		if name == set.Name || name == "auto" || name == "" {
			return set, nil
		}
		names = append(names, set.Name)
	}
	return nil, fmt.Errorf("this CPU cannot run the %q kernels: use auto or %s", name, strings.Join(names, " or "))
}
