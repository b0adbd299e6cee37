package main

import (
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	vacant = -1
	// A value in memory that is read again within this many steps earns a register.
	reuseWindow = 8
)

// A registerFile assigns values to vector registers as the steps are emitted. avo's own allocator
// cannot spill. This one evicts the value whose next use is farthest off.
type registerFile struct {
	*function
	holds  []int // the value in each register
	slots  []int // the value in each spill slot
	now    int
	pinned []int // values that the present step reads
}

func (r *registerFile) vector(index int) reg.VecPhysical { return r.isa.register(index) }

func (r *registerFile) find(value int) int { return slices.Index(r.holds, value) }

func (r *registerFile) isLastUse(value int) bool { return r.nextUse(value, r.now) == len(r.steps) }

func (r *registerFile) inMemory(value int) bool {
	_, isInput := r.inputs[value]
	return isInput || slices.Contains(r.slots, value)
}

// operand returns the value's register, or else its address.
func (r *registerFile) operand(value int) operand.Op {
	if index := r.find(value); index >= 0 {
		return r.vector(index)
	}
	if home, ok := r.inputs[value]; ok {
		return r.address(home)
	}
	return r.spillSlot(slices.Index(r.slots, value))
}

// fetch brings a value into a register.
func (r *registerFile) fetch(value int) int {
	if r.find(value) < 0 {
		r.holds[r.duplicate(value)] = value
	}
	return r.find(value)
}

// duplicate copies a value into a vacant register.
func (r *registerFile) duplicate(value int) int {
	index := r.vacate()
	r.isa.move(r.Context, r.operand(value), r.vector(index))
	return index
}

func (r *registerFile) vacate() int {
	if index := r.find(vacant); index >= 0 {
		return index
	}
	victim, farthest := 0, -1
	for index, value := range r.holds {
		distance := r.nextUse(value, r.now) - r.now
		if r.inMemory(value) {
			distance *= 2 // evicting it costs no store
		}
		if distance > farthest && !slices.Contains(r.pinned, value) {
			victim, farthest = index, distance
		}
	}
	if value := r.holds[victim]; !r.inMemory(value) {
		if !slices.Contains(r.slots, vacant) {
			r.slots = append(r.slots, vacant)
		}
		slot := slices.Index(r.slots, vacant)
		r.slots[slot] = value
		r.isa.move(r.Context, r.vector(victim), r.spillSlot(slot))
	}
	r.holds[victim] = vacant
	return victim
}

// memoryOperand picks the input that is best read straight from memory, or vacant.
func (r *registerFile) memoryOperand(candidates []int) int {
	best, farthest := vacant, min(r.now+reuseWindow, len(r.steps)-1)
	for _, value := range candidates {
		if next := r.nextUse(value, r.now); r.find(value) < 0 && next > farthest {
			best, farthest = value, next
		}
	}
	return best
}

// retire frees the registers and slots of the values that were read for the last time.
func (r *registerFile) retire(values []int) {
	for _, value := range values {
		for _, owners := range [][]int{r.holds, r.slots} {
			if index := slices.Index(owners, value); index >= 0 && r.isLastUse(value) {
				owners[index] = vacant
			}
		}
	}
}

// destination returns the register of an input that is read for the last time, or else a vacant one.
func (r *registerFile) destination(in []int) int {
	for _, value := range in {
		if r.find(value) >= 0 && r.isLastUse(value) {
			return r.find(value)
		}
	}
	return r.vacate()
}

func (r *registerFile) emit(s step) {
	r.pinned = s.in
	switch {
	case s.operation == rescue:
		r.fetch(s.in[0])
		delete(r.inputs, s.in[0])
	case s.operation == store:
		r.isa.move(r.Context, r.vector(r.fetch(s.in[0])), r.address(s.place))
	case len(s.in) == 3:
		r.emitTernary(s)
	case len(s.in) == 2:
		r.emitBinary(s)
	default:
		out := r.vacate()
		r.isa.constant(r.Context, s.table, r.vector(out))
		r.holds[out] = s.out
	}
	r.retire(s.in)
}

func (r *registerFile) emitBinary(s step) {
	// Only the first input may lie in memory.
	a, b := s.in[0], s.in[1]
	if s.table != clearTable && r.memoryOperand(s.in) == b {
		a, b = b, a
	}
	if r.memoryOperand([]int{a}) != a {
		r.fetch(a)
	}
	second := r.vector(r.fetch(b))
	out := r.destination(s.in)
	r.isa.binary(r.Context, s.table, r.operand(a), second, r.vector(out))
	r.holds[out] = s.out
}

// emitTernary emits VPTERNLOGQ, which overwrites its third input and may read its first from memory.
func (r *registerFile) emitTernary(s step) {
	fromMemory := r.memoryOperand(s.in)
	order := []int{fromMemory}
	for _, value := range s.in {
		if value != fromMemory {
			r.fetch(value)
			order = append(order, value)
		}
	}
	order = order[len(order)-3:]
	for i, value := range order {
		if r.find(value) >= 0 && r.isLastUse(value) {
			order[i], order[2] = order[2], order[i]
			break
		}
	}
	out := r.find(order[2])
	if !r.isLastUse(order[2]) {
		out = r.duplicate(order[2])
	}
	positions := make([]int, len(s.in))
	for i, value := range s.in {
		positions[i] = slices.Index(order, value)
	}
	r.VPTERNLOGQ(operand.U8(s.table.reorder(positions)), r.operand(order[0]), r.operand(order[1]), r.vector(out))
	r.holds[out] = s.out
}
