package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These repeat the constants of ../soft.go, since this module cannot import it.
const (
	settingOne, settingTop, settingScale, settingRestart, settingFresh  = 0, 1, 2, 3, 4
	cellMagnitude, cellBit, cellVotes, cellReceived, cellPlanes         = 0, 1, 2, 3, 4
	cosetSign, cosetSecond, cosetSum, cosetPlanes                       = 0, 1, 2, 3
	summaryBits, summaryFlips, summaryCost, summaryTotal, summaryPlanes = 0, 1, 2, 3, 4
	scaleBits, entryValues                                              = 3, 8
)

// softKernels follow the functions of the same names in ../soft_portable.go, line by line.
var softKernels = []loopKernel{
	{"Enter", "received, settings []int16, arrivals []uint64, count int", writer.enter},
	{"Begin", "cells, carried, received, settings []int16, count int", writer.begin},
	{"Project", "projection, cosets, cells, settings []int16, members []uint32, count, size int", writer.project},
	{"Hadamard2", "dst, src []int16, count int", func(w writer) { w.hadamard(2) }},
	{"Hadamard4", "dst, src []int16, count int", func(w writer) { w.hadamard(4) }},
	{"Choose", "spectrum, settings []int16, count, bits int", writer.choose},
	{"Vote", "cells, winner, cosets []int16, members []uint32, count, size int", writer.vote},
	{"Aggregate", "summaries, carried, received, cells, settings []int16, moves []uint32, count, size int", writer.aggregate},
}

func (w writer) setting(index int) vector { return w.load(w.plane(w.pointer("settings"), index)) }

func (w writer) enter() {
	received, arrivals, fresh := w.pointer("received"), w.pointer("arrivals"), w.setting(settingFresh)
	w.repeat("group", w.integer("count"), func() {
		var pairs [entryValues / 2]vector
		for i := range pairs {
			pairs[i] = w.load(w.plane(arrivals, i))
		}
		// Three perfect shuffles turn eight frames of four pairs of values into four pairs of eight frames.
		for range 3 {
			pairs = [...]vector{
				w.apply(w.VPUNPCKLWD, pairs[0], pairs[2]), w.apply(w.VPUNPCKHWD, pairs[0], pairs[2]),
				w.apply(w.VPUNPCKLWD, pairs[1], pairs[3]), w.apply(w.VPUNPCKHWD, pairs[1], pairs[3]),
			}
		}
		for z := range entryValues {
			pair := pairs[z/2]
			if z%2 == 0 {
				pair = w.apply(w.VPSLLW, pair, operand.U8(8))
			}
			w.store(w.plane(received, z), w.where(fresh, w.shiftRight(pair, 8), w.load(w.plane(received, z))))
		}
		w.advance(arrivals, len(pairs))
		w.advance(received, entryValues)
	})
}

func (w writer) begin() {
	cells, carried, received := w.pointer("cells"), w.pointer("carried"), w.pointer("received")
	zero, restart := w.zero(), w.setting(settingRestart)
	bottom := w.sub(zero, w.setting(settingTop))
	w.repeat("cell", w.integer("count"), func() {
		value, working := w.max(bottom, w.plane(received, 0)), w.load(w.plane(carried, 0))
		working = w.where(restart, w.add(value, w.negative(value)), working)
		bit := w.negative(working)
		w.store(w.plane(cells, cellMagnitude), w.xor(working, bit))
		w.store(w.plane(cells, cellBit), bit)
		w.store(w.plane(cells, cellVotes), zero)
		w.store(w.plane(cells, cellReceived), value)
		w.advance(cells, cellPlanes)
		w.advance(carried, 1)
		w.advance(received, 1)
	})
}

func (w writer) project() {
	projection, cosets, cells := w.pointer("projection"), w.pointer("cosets"), w.pointer("cells")
	members, size, one := w.pointer("members"), w.integer("size"), w.setting(settingOne)
	none := w.add(one, w.setting(settingTop))
	w.repeat("coset", w.integer("count"), func() {
		least, second, bit := w.load(none), w.load(none), w.zero()
		w.repeat("member", w.duplicate(size), func() {
			at := w.nextOffset(members)
			magnitude := w.load(w.planeAt(cells, at, cellMagnitude))
			w.update(w.VPMINSW, second, w.max(least, magnitude))
			w.update(w.VPMINSW, least, magnitude)
			w.update(w.bitwise(xorTable), bit, w.planeAt(cells, at, cellBit))
		})
		sign := w.or(bit, one)
		w.store(w.plane(cosets, cosetSign), sign)
		w.store(w.plane(cosets, cosetSecond), second)
		w.store(w.plane(cosets, cosetSum), w.add(least, second))
		w.store(w.plane(projection, 0), w.mul(sign, least))
		w.advance(cosets, cosetPlanes)
		w.advance(projection, 1)
	})
}

func (w writer) hadamard(radix int) {
	dst, src, count := w.pointer("dst"), w.pointer("src"), w.integer("count")
	outputs := []operand.Mem{w.plane(dst, 0)}
	for i := 1; i < radix; i++ {
		offset := w.GP64()
		w.IMUL3Q(operand.U32(i*w.bytes/numberBytes), count, offset)
		outputs = append(outputs, w.planeAt(dst, offset, 0))
	}
	w.repeat("butterfly", count, func() {
		values := make([]vector, radix)
		for i := range values {
			values[i] = w.load(w.plane(src, i))
		}
		for stride := 1; stride < radix; stride *= 2 {
			for i := stride; i < radix; i = (i + 1) | stride {
				a, b := values[i-stride], values[i]
				values[i-stride], values[i] = w.add(a, b), w.sub(a, b)
			}
		}
		for i, value := range values {
			w.store(outputs[i], value)
		}
		w.advance(src, radix)
		w.advance(dst, 1)
	})
}

func (w writer) choose() {
	spectrum, one := w.pointer("spectrum"), w.setting(settingOne)
	highest, second, winner, twiceIndex, two := w.zero(), w.zero(), w.zero(), w.zero(), w.add(one, one)
	next := w.duplicate(spectrum)
	w.repeat("candidate", w.integer("count"), func() {
		correlation := w.load(w.plane(next, 0))
		score := w.absolute(correlation)
		w.update(w.VPMAXSW, winner, w.and(w.sub(twiceIndex, w.negative(correlation)), w.negative(w.sub(highest, score))))
		w.update(w.VPMAXSW, second, w.min(highest, score))
		w.update(w.VPMAXSW, highest, score)
		w.update(w.VPADDW, twiceIndex, two)
		w.advance(next, 1)
	})
	lowestSign := func() vector { return w.sub(one, w.and(w.add(winner, winner), two)) }
	w.store(w.plane(spectrum, 0), w.mul(w.min(w.sub(highest, second), one), lowestSign()))
	w.extend(spectrum, func() vector {
		w.update(w.VPSRAW, winner, operand.U8(1))
		return lowestSign()
	})
}

// extend doubles a run of planes, from one, by appending a copy that is multiplied by the next sign.
func (w writer) extend(planes reg.Register, nextSign func() vector) {
	length, end := w.GP64(), w.duplicate(planes)
	w.MOVQ(operand.U32(1), length)
	w.repeat("bit", w.integer("bits"), func() {
		sign, from := nextSign(), w.duplicate(planes)
		w.repeat("plane", w.duplicate(length), func() {
			w.store(w.plane(end, 1), w.mul(sign, w.plane(from, 0)))
			w.advance(from, 1)
			w.advance(end, 1)
		})
		w.ADDQ(length, length)
	})
}

func (w writer) vote() {
	cells, winner, cosets := w.pointer("cells"), w.pointer("winner"), w.pointer("cosets")
	members, size := w.pointer("members"), w.integer("size")
	w.repeat("coset", w.integer("count"), func() {
		sign := w.mul(w.load(w.plane(winner, 0)), w.plane(cosets, cosetSign))
		second, sum := w.load(w.plane(cosets, cosetSecond)), w.load(w.plane(cosets, cosetSum))
		w.repeat("member", w.duplicate(size), func() {
			at := w.nextOffset(members)
			vote := w.mul(sign, w.sub(sum, w.min(second, w.planeAt(cells, at, cellMagnitude))))
			votes := w.planeAt(cells, at, cellVotes)
			w.store(votes, w.add(vote, votes))
		})
		w.advance(winner, 1)
		w.advance(cosets, cosetPlanes)
	})
}

func (w writer) aggregate() {
	summaries, carried, received := w.pointer("summaries"), w.pointer("carried"), w.pointer("received")
	cells, moves, size := w.pointer("cells"), w.pointer("moves"), w.integer("size")
	one, top, scale := w.setting(settingOne), w.setting(settingTop), w.setting(settingScale)
	notTop := w.sub(w.zero(), w.add(top, one))
	w.repeat("group", w.integer("count"), func() {
		bits, flips, cost, total, place := w.zero(), w.zero(), w.zero(), w.zero(), w.load(one)
		w.repeat("cell", w.duplicate(size), func() {
			to := w.nextOffset(moves)
			sum := w.add(w.shiftRight(w.mul(scale, w.plane(cells, cellVotes)), scaleBits), w.plane(cells, cellMagnitude))
			working := w.xor(w.max(w.min(sum, top), notTop), w.plane(cells, cellBit))
			value := w.load(w.plane(cells, cellReceived))
			w.store(w.planeAt(carried, to, 0), working)
			w.store(w.planeAt(received, to, 0), value)
			magnitude, flipped := w.absolute(value), w.negative(w.xor(working, value))
			w.update(w.VPADDW, bits, w.and(w.negative(working), place))
			w.update(w.VPADDW, flips, w.and(flipped, place))
			w.update(w.VPADDW, place, place)
			w.update(w.VPADDW, cost, w.and(magnitude, flipped))
			w.update(w.VPADDW, total, magnitude)
			w.advance(cells, cellPlanes)
		})
		w.store(w.plane(summaries, summaryBits), bits)
		w.store(w.plane(summaries, summaryFlips), flips)
		w.store(w.plane(summaries, summaryCost), cost)
		w.store(w.plane(summaries, summaryTotal), total)
		w.advance(summaries, summaryPlanes)
	})
}
