package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// ensembleKernels give the results of the functions in ../ensemble_portable.go.
var ensembleKernels = []loopKernel{
	{"Load", "x, values []int8, frames, rows []uint32, count int, top int8", writer.loadFrames},
	{"F", "f, x []int8, half int", writer.splitF},
	{"G", "g, x, v []int8, half int, top int8", writer.splitG},
	{"Join", "word []int8, half int", writer.join},
	{"Parity", "word, x []int8, count int", writer.parity},
	{"Widen", "numbers []int16, x []int8, count int", writer.widen},
	{"Choose", "word []int8, scores []int16, count, bits int", writer.chooseFirst},
	{"Finish", "summary []uint64, word, x []int8, rows []uint32, limbs int", writer.finish},
}

// slot returns the frame that a byte of a piece holds. The order is the one that makes the transpose in
// finish leave the frames in their natural order.
func (w writer) slot(piece, index int) int { return index/2*(w.bytes/8) + 2*piece + index%2 }

func (w writer) loadFrames() {
	x, values, frames, rows := w.pointer("x"), w.pointer("values"), w.pointer("frames"), w.pointer("rows")
	bottom := w.apply(w.VPSUBB, w.zero(), w.broadcast(w.VPBROADCASTB, "top"))
	// Each output of this holds two coordinates of eight frames in every piece.
	eightFrames := func(first int) [8]vector {
		var in [8]vector
		for i := range in {
			in[i] = w.gatherPieces(func(piece int) operand.Mem { return w.byteAt(values, w.offset(frames, w.slot(piece, first+i))) })
		}
		return w.transpose(in)
	}
	groups := w.integer("count")
	w.SHRQ(operand.U8(4), groups)
	w.repeat("group", groups, func() {
		// AVX2 has too few registers for all sixteen, so the first eight wait in the planes that they will fill.
		for j, pair := range eightFrames(0) {
			w.store(w.byteAt(x, w.offset(rows, 2*j)), pair)
		}
		for j, pair := range eightFrames(8) {
			even := w.byteAt(x, w.offset(rows, 2*j))
			first := w.load(even)
			w.store(even, w.apply(w.VPMAXSB, w.apply(w.VPUNPCKLQDQ, first, pair), bottom))
			w.store(w.byteAt(x, w.offset(rows, 2*j+1)), w.apply(w.VPMAXSB, w.apply(w.VPUNPCKHQDQ, first, pair), bottom))
		}
		w.ADDQ(operand.U8(pieceBytes), values)
		w.ADDQ(operand.U8(4*pieceBytes), rows)
	})
}

// eachPlane runs the body count times, which is a multiple of four, and moves the pointers along.
func (w writer) eachPlane(label, count string, body func(i int), pointers ...reg.Register) {
	const unrolled = 4
	rounds := w.integer(count)
	w.SHRQ(operand.U8(2), rounds)
	w.repeat(label, rounds, func() {
		for i := range unrolled {
			body(i)
		}
		for _, pointer := range pointers {
			w.advance(pointer, unrolled)
		}
	})
}

func (w writer) splitF() {
	f, low, zero := w.pointer("f"), w.pointer("x"), w.zero()
	high := w.after(low, w.integer("half"))
	w.eachPlane("pair", "half", func(i int) {
		// max(min(a, b), -max(a, b)) has the lesser magnitude, and is negative where the signs differ.
		a, b := w.load(w.plane(low, i)), w.load(w.plane(high, i))
		w.store(w.plane(f, i), w.apply(w.VPMAXSB, w.apply(w.VPMINSB, a, b), w.apply(w.VPSUBB, zero, w.apply(w.VPMAXSB, a, b))))
	}, f, low, high)
}

func (w writer) splitG() {
	g, low, v, top := w.pointer("g"), w.pointer("x"), w.pointer("v"), w.broadcast(w.VPBROADCASTB, "top")
	high, bottom := w.after(low, w.integer("half")), w.apply(w.VPSUBB, w.zero(), top)
	w.eachPlane("pair", "half", func(i int) {
		sum := w.apply(w.VPADDSB, w.negateBytes(w.load(w.plane(high, i)), w.load(w.plane(v, i))), w.plane(low, i))
		w.store(w.plane(g, i), w.apply(w.VPMAXSB, w.apply(w.VPMINSB, sum, top), bottom))
	}, g, low, high, v)
}

func (w writer) join() {
	u := w.pointer("word")
	v := w.after(u, w.integer("half"))
	w.eachPlane("pair", "half", func(i int) {
		w.store(w.plane(v, i), w.xor(w.load(w.plane(u, i)), w.plane(v, i)))
	}, u, v)
}

func (w writer) parity() {
	x, zero, sum, least := w.pointer("x"), w.zero(), w.zero(), w.allOnes()
	w.eachPlane("search", "count", func(i int) {
		value := w.load(w.plane(x, i))
		w.update(w.bitwise(xorTable), sum, value)
		w.update(w.VPMINUB, least, w.unary(w.VPABSB, value))
	}, x)
	// The flip is owed until the first of the weakest values takes it.
	word, again, owed := w.pointer("word"), w.pointer("x"), w.greaterBytes(zero, sum)
	w.eachPlane("write", "count", func(i int) {
		value := w.load(w.plane(again, i))
		flip := w.and(owed, w.equalBytes(least, w.unary(w.VPABSB, value)))
		w.update(w.bitwise(xorTable), owed, flip)
		w.store(w.plane(word, i), w.xor(w.greaterBytes(zero, value), flip))
	}, word, again)
}

func (w writer) widen() {
	even, x := w.pointer("numbers"), w.pointer("x")
	odd := w.after(even, w.integer("count"))
	w.eachPlane("plane", "count", func(i int) {
		values := w.load(w.plane(x, i))
		w.store(w.plane(even, i), w.shiftRight(w.shift(w.VPSLLW, values, 8), 8))
		w.store(w.plane(odd, i), w.shiftRight(values, 8))
	}, even, odd, x)
}

func (w writer) chooseFirst() {
	scores, twiceMask, minusTwo := w.pointer("scores"), w.zero(), w.shift(w.VPSLLW, w.allOnes(), 1)
	highest, winner := [2]vector{w.zero(), w.zero()}, [2]vector{w.zero(), w.zero()}
	w.repeat("mask", w.integer("count"), func() {
		for half := range 2 {
			// The masks rise, so a new winner is also the largest so far.
			score := w.load(w.plane(scores, half))
			magnitude := w.absolute(score)
			wins := w.negative(w.sub(highest[half], magnitude))
			w.update(w.VPMAXSW, winner[half], w.and(wins, w.sub(twiceMask, w.negative(score))))
			w.update(w.VPMAXSW, highest[half], magnitude)
		}
		w.update(w.VPSUBW, twiceMask, minusTwo)
		w.advance(scores, 2)
	})
	nextBit := func() vector {
		var bit [2]vector
		for half := range bit {
			bit[half] = w.negative(w.shift(w.VPSLLW, winner[half], 15))
			w.update(w.VPSRAW, winner[half], operand.U8(1))
		}
		return w.lowBytes(bit[0], bit[1])
	}
	// Each bit of the mask doubles the part of the word that is written.
	end, written := w.pointer("word"), w.GP64()
	w.store(w.plane(end, 0), nextBit())
	w.advance(end, 1)
	w.MOVQ(operand.U32(1), written)
	w.repeat("bit", w.integer("bits"), func() {
		earlier, bit := w.pointer("word"), nextBit()
		w.repeat("copy", w.duplicate(written), func() {
			w.store(w.plane(end, 0), w.xor(bit, w.plane(earlier, 0)))
			w.advance(earlier, 1)
			w.advance(end, 1)
		})
		w.ADDQ(written, written)
	})
}

// A byteSum adds up unsigned bytes in 16 bits. Both holds the sum of the even bytes plus 256 times
// that of the odd ones, which saves separating them at every step.
type byteSum struct{ both, odd vector }

func (w writer) accumulate(sum byteSum, bytes vector) {
	w.update(w.VPADDW, sum.both, bytes)
	w.update(w.VPADDW, sum.odd, w.shift(w.VPSRLW, bytes, 8))
}

// sumBytes returns the low and the high byte of each frame's sum.
func (w writer) sumBytes(sum byteSum) (low, high vector) {
	even := w.sub(sum.both, w.shift(w.VPSLLW, sum.odd, 8))
	return w.lowBytes(even, sum.odd), w.lowBytes(w.shift(w.VPSRLW, even, 8), w.shift(w.VPSRLW, sum.odd, 8))
}

func (w writer) finish() {
	summary, word, x, rows := w.pointer("summary"), w.pointer("word"), w.pointer("x"), w.pointer("rows")
	zero, cost, total := w.zero(), byteSum{w.zero(), w.zero()}, byteSum{w.zero(), w.zero()}
	bytes := w.GP64()
	w.IMUL3Q(operand.U32(8), w.integer("limbs"), bytes)
	w.repeat("byte", bytes, func() {
		packed := zero
		for z := 7; z >= 0; z-- {
			row := w.offset(rows, z)
			value, bit := w.load(w.byteAt(x, row)), w.load(w.byteAt(word, row))
			packed = w.apply(w.VPSUBB, w.apply(w.VPADDB, packed, packed), bit)
			// The value, negated where the bit is 0, is positive where the bit contradicts it.
			w.accumulate(cost, w.apply(w.VPMAXSB, w.apply(w.VPSUBB, bit, w.xor(value, bit)), zero))
			w.accumulate(total, w.unary(w.VPABSB, value))
		}
		w.store(w.plane(summary, 0), packed)
		w.advance(summary, 1)
		w.ADDQ(operand.U8(4*8), rows)
	})
	for i, sum := range []byteSum{cost, total} {
		low, high := w.sumBytes(sum)
		for j, plane := range []vector{low, high, zero, zero} {
			w.store(w.plane(summary, 4*i+j), plane)
		}
	}
	// Every eight planes of bytes become a limb for each frame.
	planes, groups := w.pointer("summary"), w.integer("limbs")
	w.ADDQ(operand.U8(1), groups)
	w.repeat("limb", groups, func() {
		var in [8]vector
		for i := range in {
			in[i] = w.load(w.plane(planes, i))
		}
		for i, limbs := range w.transpose(in) {
			w.store(w.plane(planes, i), limbs)
		}
		w.advance(planes, len(in))
	})
}
