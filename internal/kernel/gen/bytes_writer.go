package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These are the operations that the ensemble decoder and the channel need beyond the soft kernels'.

// pieceBytes is the size of the pieces within which the shuffle instructions work.
const pieceBytes = 16

// broadcast fills a vector with an argument, cut to the size that the instruction takes.
func (w writer) broadcast(op instruction, name string) vector {
	argument, err := w.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return w.unary(op, argument.Addr)
}

func (w writer) unary(op instruction, a operand.Op) vector {
	out := w.vector()
	op(a, out)
	return out
}

func (w writer) allOnes() vector {
	out := w.zero()
	w.constant(w.Context, alwaysOne, out)
	return out
}

func (w writer) shift(op instruction, a vector, bits int) vector {
	return w.apply(op, a, operand.U8(bits))
}

// compare is -1 where the comparison holds, and 0 elsewhere. AVX-512 compares into a mask register,
// from which expand makes a vector.
func (w writer) compare(op instruction, expand func(mask, out operand.Op), a vector, b operand.Op) vector {
	if w.isa != avx512 {
		return w.apply(op, a, b)
	}
	mask, out := w.K(), w.vector()
	op(b, a, mask)
	expand(mask, out)
	return out
}

func (w writer) greaterBytes(a vector, b operand.Op) vector {
	return w.compare(w.VPCMPGTB, w.VPMOVM2B, a, b)
}

func (w writer) equalBytes(a vector, b operand.Op) vector {
	return w.compare(w.VPCMPEQB, w.VPMOVM2B, a, b)
}

// negateBytes negates a where the mask is -1.
func (w writer) negateBytes(a, mask vector) vector { return w.apply(w.VPSUBB, w.xor(a, mask), mask) }

// lowBytes keeps the low byte of each number, and puts that of even below that of odd.
func (w writer) lowBytes(even, odd vector) vector {
	return w.or(w.shift(w.VPSRLW, w.shift(w.VPSLLW, even, 8), 8), w.shift(w.VPSLLW, odd, 8))
}

// offset reads an entry of a table.
func (w writer) offset(table reg.Register, index int) reg.Register {
	offset := w.GP64()
	w.MOVL(operand.Mem{Base: table, Disp: 4 * index}, offset.As32())
	return offset
}

func (w writer) byteAt(base, offset reg.Register) operand.Mem {
	return operand.Mem{Base: base, Index: offset, Scale: 1}
}

// after returns the address that lies a number of planes after base.
func (w writer) after(base, planes reg.Register) reg.Register {
	address := w.GP64()
	w.IMUL3Q(operand.U32(w.bytes), planes, address)
	w.ADDQ(base, address)
	return address
}

// gatherPieces fills each piece of a vector from an address of its own.
func (w writer) gatherPieces(address func(piece int) operand.Mem) vector {
	out := w.vector()
	if w.isa == avx512 {
		w.VBROADCASTI32X4(address(0), out)
	} else {
		w.VBROADCASTI128(address(0), out)
	}
	for piece := 1; piece < w.bytes/pieceBytes; piece++ {
		if w.isa == avx512 {
			w.VINSERTI32X4(operand.U8(piece), address(piece), out, out)
		} else {
			w.VINSERTI128(operand.U8(piece), address(piece), out, out)
		}
	}
	return out
}

// transpose takes eight vectors. Within each piece, byte 2j+e of input i becomes byte 8e+i of output j.
func (w writer) transpose(in [8]vector) [8]vector {
	for range 3 {
		var out [8]vector
		for i := range 4 {
			out[2*i], out[2*i+1] = w.apply(w.VPUNPCKLBW, in[i], in[i+4]), w.apply(w.VPUNPCKHBW, in[i], in[i+4])
		}
		in = out
	}
	return in
}
