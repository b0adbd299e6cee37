package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These repeat the constants of ../noise.go, since this module cannot import it.
const (
	drawColumnMask, drawMiddle, drawTopBit, drawPieceStep, drawPieceBias = 0, 1, 2, 3, 4
	drawSpread, drawBit, drawGroups, drawGroupStep                       = 5, 6, 7, 8
	drawMultipliers, drawRoundKeys, drawPieces                           = 9, 11, 25
	drawPlaneBytes, philoxRounds                                         = 64, 7
)

// drawKernel gives the results of portableDraw in ../noise.go.
var drawKernel = loopKernel{
	"Draw", "values []int8, sent []uint64, table []byte, first, stride uint64, count, limbs, n, pieces int", writer.draw,
}

// A drawTable addresses the table for one vector of a limb's 64 values. AVX2 needs two such parts.
type drawTable struct {
	base   reg.Register
	offset int
}

func (t drawTable) plane(index int) operand.Mem {
	return operand.Mem{Base: t.base, Disp: index*drawPlaneBytes + t.offset}
}

func (w writer) draw() {
	values, sent, table := w.pointer("values"), w.pointer("sent"), w.pointer("table")
	frame, stride := w.broadcast(w.VPBROADCASTQ, "first"), w.broadcast(w.VPBROADCASTQ, "stride")
	w.repeat("frame", w.integer("count"), func() {
		out, firstGroup := w.duplicate(values), w.zero()
		w.repeat("limb", w.integer("limbs"), func() {
			for part, random := range w.philox(table, frame, firstGroup) {
				t := drawTable{table, part * w.bytes}
				value := w.lookUp(t, random[0], random[1])
				spread := w.apply(w.VPSHUFB, w.unary(w.VPBROADCASTQ, operand.Mem{Base: sent}), t.plane(drawSpread))
				w.store(w.plane(out, part), w.negateBytes(value, w.equalBytes(w.and(spread, t.plane(drawBit)), t.plane(drawBit))))
			}
			w.update(w.VPADDQ, firstGroup, drawTable{base: table}.plane(drawGroupStep))
			w.ADDQ(operand.U8(8), sent)
			w.ADDQ(operand.U8(drawPlaneBytes), out)
		})
		w.update(w.VPADDQ, frame, stride)
		w.ADDQ(w.integer("n"), values)
	})
}

// philox returns the two random bytes of each value, for each part. It keeps each 32-bit word in the
// low half of a limb, since the multiply ignores the high half. The parts take their rounds in turn,
// so that one runs while the other waits for its products.
func (w writer) philox(table reg.Register, frame, firstGroup vector) (random [][2]vector) {
	high := func(a vector) vector { return w.shift(w.VPSRLQ, a, 32) }
	t, counters := drawTable{base: table}, make([][4]vector, drawPlaneBytes/w.bytes)
	frameHigh, zero := high(frame), w.zero()
	for part := range counters {
		counters[part] = [4]vector{frame, frameHigh, w.apply(w.VPADDQ, firstGroup, drawTable{table, part * w.bytes}.plane(drawGroups)), zero}
	}
	for round := range philoxRounds {
		for part, c := range counters {
			p0, p1 := w.apply(w.VPMULUDQ, c[0], t.plane(drawMultipliers)), w.apply(w.VPMULUDQ, c[2], t.plane(drawMultipliers+1))
			k0, k1 := t.plane(drawRoundKeys+2*round), t.plane(drawRoundKeys+2*round+1)
			counters[part] = [4]vector{w.xor(high(p1), w.xor(c[1], k0)), p1, w.xor(high(p0), w.xor(c[3], k1)), p0}
		}
	}
	pair := func(a, b vector) vector { return w.or(high(w.shift(w.VPSLLQ, a, 32)), w.shift(w.VPSLLQ, b, 32)) }
	for _, c := range counters {
		random = append(random, [2]vector{pair(c[0], c[1]), pair(c[2], c[3])})
	}
	return random
}

// lookUp draws a value from each pair of random bytes.
func (w writer) lookUp(t drawTable, high, low vector) vector {
	column := w.and(low, t.plane(drawColumnMask))
	own := w.apply(w.VPSUBB, column, t.plane(drawMiddle))
	// A shuffle reads 16 columns, and gives 0 where its index has the top bit set.
	found, piece := [3]vector{w.zero(), w.zero(), w.zero()}, drawTable{w.duplicate(t.base), t.offset}
	w.repeat(fmt.Sprint("piece", t.offset), w.integer("pieces"), func() {
		index := w.apply(w.VPADDUSB, column, t.plane(drawPieceBias))
		for i, sum := range found {
			w.update(w.bitwise(orTable), sum, w.apply(w.VPSHUFB, w.load(piece.plane(drawPieces+i)), index))
		}
		w.update(w.VPSUBB, column, t.plane(drawPieceStep))
		w.ADDQ(operand.U32(len(found)*drawPlaneBytes), piece.base)
	})
	topBit := w.load(t.plane(drawTopBit))
	high, low = w.xor(high, topBit), w.xor(low, topBit)
	sameHigh := w.equalBytes(found[0], high)
	below := w.or(w.greaterBytes(found[0], high), w.and(sameHigh, w.greaterBytes(found[1], low)))
	return w.where(w.and(sameHigh, w.equalBytes(found[1], low)), topBit, w.where(below, own, found[2]))
}
