package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const numberBytes = 2

type (
	vector = reg.VecVirtual
	// An instruction takes its operands in Go's order, which is the reverse of Intel's.
	instruction func(...operand.Op)
)

// A writer hides the differences between the two instruction sets, so that one description of a kernel
// serves both. Its arithmetic is on 16-bit numbers, unless a method's name says bytes.
type writer struct {
	*build.Context
	isa
}

func (w writer) vector() vector {
	if w.isa == avx512 {
		return w.ZMM()
	}
	return w.YMM()
}

func (w writer) pointer(name string) reg.Register { return w.Load(w.Param(name).Base(), w.GP64()) }

func (w writer) integer(name string) reg.Register { return w.Load(w.Param(name), w.GP64()) }

func (w writer) duplicate(from reg.Register) reg.Register {
	to := w.GP64()
	w.MOVQ(from, to)
	return to
}

func (w writer) plane(base reg.Register, index int) operand.Mem {
	return operand.Mem{Base: base, Disp: index * w.bytes}
}

// nextOffset reads an entry of a table and steps past it.
func (w writer) nextOffset(table reg.Register) reg.Register {
	offset := w.GP64()
	w.MOVL(operand.Mem{Base: table}, offset.As32())
	w.ADDQ(operand.U8(4), table)
	return offset
}

func (w writer) planeAt(base, offset reg.Register, index int) operand.Mem {
	return w.plane(base, index).Idx(offset, numberBytes)
}

func (w writer) advance(pointer reg.Register, planes int) {
	w.ADDQ(operand.U32(planes*w.bytes), pointer)
}

// repeat runs the body count times, and uses count up.
func (w writer) repeat(label string, count reg.Register, body func()) {
	w.Label(label)
	body()
	w.DECQ(count)
	w.JG(operand.LabelRef(label))
}

func (w writer) load(from operand.Op) vector {
	to := w.vector()
	w.move(w.Context, from, to)
	return to
}

func (w writer) store(to operand.Mem, from vector) { w.move(w.Context, from, to) }

func (w writer) apply(op instruction, a vector, b operand.Op) vector {
	out := w.vector()
	op(b, a, out)
	return out
}

// update is a = a op b, for a value that lives from one round of a loop to the next.
func (w writer) update(op instruction, a vector, b operand.Op) { op(b, a, a) }

func (w writer) bitwise(table truthTable) instruction {
	return func(ops ...operand.Op) { w.binary(w.Context, table, ops[0], ops[1], ops[2]) }
}

func (w writer) add(a vector, b operand.Op) vector { return w.apply(w.VPADDW, a, b) }
func (w writer) sub(a vector, b operand.Op) vector { return w.apply(w.VPSUBW, a, b) }
func (w writer) mul(a vector, b operand.Op) vector { return w.apply(w.VPMULLW, a, b) }
func (w writer) min(a vector, b operand.Op) vector { return w.apply(w.VPMINSW, a, b) }
func (w writer) max(a vector, b operand.Op) vector { return w.apply(w.VPMAXSW, a, b) }
func (w writer) and(a vector, b operand.Op) vector { return w.apply(w.bitwise(andTable), a, b) }
func (w writer) or(a vector, b operand.Op) vector  { return w.apply(w.bitwise(orTable), a, b) }
func (w writer) xor(a vector, b operand.Op) vector { return w.apply(w.bitwise(xorTable), a, b) }

func (w writer) shiftRight(a vector, bits int) vector { return w.apply(w.VPSRAW, a, operand.U8(bits)) }

// negative is -1 where a is negative, and 0 elsewhere.
func (w writer) negative(a vector) vector { return w.shiftRight(a, 15) }

// where takes a where the mask is -1, and b where it is 0.
func (w writer) where(mask, a, b vector) vector { return w.xor(b, w.and(mask, w.xor(a, b))) }

func (w writer) absolute(a vector) vector {
	out := w.vector()
	w.VPABSW(a, out)
	return out
}

func (w writer) zero() vector {
	out := w.vector()
	w.constant(w.Context, alwaysZero, out)
	return out
}
