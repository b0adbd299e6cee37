package batch

import (
	"encoding/binary"
	"math/bits"
	"unsafe"

	"github.com/rmfpga/rmfpga/internal/kernel"
)

// groupSize is the most coordinates that one summary covers. Four summaries are read at once to make
// a limb, so a code shorter than 64 has some that stay zero.
const (
	groupSize  = 16
	limbGroups = 64 / groupSize
)

// A softPass runs soft passes on a plane of frames.
//
// Its subspaces are always those of pass 0. It rotates the frames instead: after each pass,
// coordinate z takes the value of coordinate α^stride·z. So frames can share a plane whatever pass
// each is in.
type softPass[T kernel.Number] struct {
	*kernel.Soft[T]
	n, cosetBits int
	members      [][]uint32 // for each lane, the cells coset by coset
	moves        []uint32
	arrivals     []uint64

	settings, received, carried, summaries []T
	cells, cosets, spectrum, spare         []T
}

func newSoftPass[T kernel.Number](c SoftConfig, kernels *kernel.Soft[T], f field) softPass[T] {
	n, cosets := 1<<c.M, c.cosets()
	p := softPass[T]{
		Soft: kernels, n: n, cosetBits: bits.Len(uint(cosets)) - 1, moves: make([]uint32, n),
		settings: kernels.Planes(kernel.SettingPlanes), received: kernels.Planes(max(n, kernel.EntryValues)), carried: kernels.Planes(n),
		arrivals:  make([]uint64, max(n/kernel.EntryValues, 1)*kernels.Width),
		summaries: kernels.Planes(max(n/groupSize, limbGroups) * kernel.SummaryPlanes),
		cells:     kernels.Planes(n * kernel.CellPlanes), cosets: kernels.Planes(cosets * kernel.CosetPlanes),
		spectrum: kernels.Planes(cosets), spare: kernels.Planes(cosets),
	}
	for slot := range p.Width {
		p.set(kernel.SettingOne, slot, 1)
		p.set(kernel.SettingTop, slot, T(c.Top))
		p.set(kernel.SettingScale, slot, 1<<(kernel.ScaleBits-c.Shift))
	}
	// The subspace of lane 0 is the lowest r-1 bits, so its cosets are runs of coordinates.
	// Each later lane's are those of the lane before, times α^(r-1).
	for lane := range c.Lanes {
		members := make([]uint32, n)
		for z := range members {
			members[z] = uint32(f.times(z, lane*(c.R-1)) * kernel.CellPlanes * p.Width)
		}
		p.members = append(p.members, members)
	}
	for z := range n {
		p.moves[f.times(z, c.Stride)] = uint32(z * p.Width)
	}
	return p
}

func (p *softPass[T]) set(setting, slot int, value T) { p.settings[setting*p.Width+slot] = value }

// enter queues a new frame for a slot. The next pass brings it in.
func (p *softPass[T]) enter(slot int, values []int8) {
	arrivals, width := p.arrivals, p.Width
	for z, at := 0, p.Arrival(slot); z < len(values); z, at = z+kernel.EntryValues, at+width {
		arrivals[at] = limbOf(values[z:])
	}
	p.set(kernel.SettingFresh, slot, -1)
	p.set(kernel.SettingRestart, slot, -1)
}

// limbOf packs the first eight values, or the four of the shortest code, a byte each.
func limbOf(values []int8) uint64 {
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values))
	if len(bytes) < 8 {
		return uint64(binary.LittleEndian.Uint32(bytes))
	}
	return binary.LittleEndian.Uint64(bytes)
}

func (p *softPass[T]) pass() {
	count, size := 1<<p.cosetBits, p.n>>p.cosetBits
	p.Enter(p.received, p.settings, p.arrivals, len(p.received)/(p.Width*kernel.EntryValues))
	clear(p.settings[kernel.SettingFresh*p.Width:][:p.Width])
	p.Begin(p.cells, p.carried, p.received, p.settings, p.n)
	for _, members := range p.members {
		p.Project(p.spectrum, p.cosets, p.cells, p.settings, members, count, size)
		spectrum := p.Hadamard(p.spectrum, p.spare, count, p.cosetBits)
		p.Choose(spectrum, p.settings, count, p.cosetBits)
		p.Vote(p.cells, spectrum, p.cosets, members, count, size)
	}
	p.Aggregate(p.summaries, p.carried, p.received, p.cells, p.settings, p.moves, max(p.n/groupSize, 1), min(p.n, groupSize))
}

// readBits returns one plane of a slot's summaries as a word, still rotated as in the last pass.
func (p *softPass[T]) readBits(word []uint64, plane, slot int) {
	summaries, at, step := p.summaries, plane*p.Width+slot, kernel.SummaryPlanes*p.Width
	for i := range word {
		word[i] = uint64(uint16(summaries[at])) | uint64(uint16(summaries[at+step]))<<16 |
			uint64(uint16(summaries[at+2*step]))<<32 | uint64(uint16(summaries[at+3*step]))<<48
		at += limbGroups * step
	}
}

// costAndTotal adds up a slot's summaries.
func (p *softPass[T]) costAndTotal(slot int) (cost, total int) {
	summaries, width := p.summaries, p.Width
	for at := slot; at < len(summaries); at += kernel.SummaryPlanes * width {
		cost += int(summaries[at+kernel.SummaryCost*width])
		total += int(summaries[at+kernel.SummaryTotal*width])
	}
	return cost, total
}
