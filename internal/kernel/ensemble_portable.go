package kernel

// PortableEnsemble takes one frame at a time, and eight of its coordinates where it can. Its
// numbers are wide enough for any code.
var PortableEnsemble = Ensemble[int32]{
	Width: 1, Soft: &PortableSoft,
	Load: load, F: splitF, G: splitG, Join: join, Parity: parity, Widen: widen, Choose: chooseFirst, Finish: finish,
}

// lesser and greater are min and max without a branch, which noise would make the CPU mispredict.
func lesser(a, b int32) int32  { return b + (a-b)&negative(a-b) }
func greater(a, b int32) int32 { return a - (a-b)&negative(a-b) }

func load(x, values []int8, frames, rows []uint32, count int, top int8) {
	values = values[frames[0]:][:count]
	for z, row := range rows[:count] {
		value := values[z]
		if value < -top { // This is too rare to mispredict.
			value = -top
		}
		x[row] = value
	}
}

func splitF(f, x []int8, half int) {
	in, out := asBytes(x), asBytes(f)
	for z := 0; z < half; z += 8 {
		a, b := octetAt(in, z), octetAt(in, half+z)
		a.magnitudes().min(b.magnitudes()).negated((a ^ b).signs()).store(out, z)
	}
}

func splitG(g, x, v []int8, half int, top int8) {
	in, bits, out, limit := asBytes(x), asBytes(v), asBytes(g), octet(top)*lowBits
	for z := 0; z < half; z += 8 {
		// The sum has the sign of the larger value. The smaller adds to that magnitude or takes from it.
		a, b := octetAt(in, z), octetAt(in, half+z)
		larger, smaller := a.magnitudes(), b.magnitudes()
		swap, opposed := smaller.atLeast(larger), (a ^ b ^ octetAt(bits, z)).signs()
		exchange := (larger ^ smaller) & swap
		larger, smaller = larger^exchange, smaller^exchange
		magnitude := larger + smaller.min(limit-larger)&^opposed - smaller&opposed
		magnitude.negated(a.signs()^swap&opposed).store(out, z)
	}
}

func join(word []int8, half int) {
	bits := asBytes(word)
	for z := 0; z < half; z += 8 {
		(octetAt(bits, z) ^ octetAt(bits, half+z)).store(bits, half+z)
	}
}

func parity(word, x []int8, count int) {
	// The coordinate below the magnitude breaks ties in favour of the first.
	weakest, sum := int32(1<<30), int8(0)
	for z, value := range x[:count] {
		word[z] = value >> 7
		sum ^= value
		weakest = lesser(weakest, absolute(int32(value))<<16|int32(z))
	}
	word[uint16(weakest)] ^= sum >> 7
}

func widen(numbers []int32, x []int8, count int) {
	for z, value := range x[:count] {
		numbers[z] = int32(value)
	}
}

func chooseFirst(word []int8, scores []int32, count, bits int) {
	// The winner is twice its mask, plus 1 if it is inverted.
	var highest, winner int32
	for mask, score := range scores[:count] {
		winner ^= (winner ^ (2*int32(mask) - negative(score))) & negative(highest-absolute(score))
		highest = greater(highest, absolute(score))
	}
	word[0] = -int8(winner & 1)
	for bit := range bits {
		winner >>= 1
		for z, earlier := range word[:1<<bit] {
			word[1<<bit+z] = earlier ^ -int8(winner&1)
		}
	}
}

func finish(summary []uint64, word, x []int8, rows []uint32, limbs int) {
	for i := range limbs {
		var limb uint64
		for z := 0; z < 64; z += 4 {
			four := (*[4]uint32)(rows[64*i+z:])
			limb = limb>>4 | uint64(word[four[0]]&1|word[four[1]]&2|word[four[2]]&4|word[four[3]]&8)<<60
		}
		summary[i] = limb
	}
	// The sums need no particular order.
	var cost, total uint64
	for z, in, bits := 0, asBytes(x), asBytes(word); z < 64*limbs; z += 8 {
		values := octetAt(in, z)
		cost += (values.magnitudes() & (values.signs() ^ octetAt(bits, z))).sum()
		total += values.magnitudes().sum()
	}
	summary[limbs] = cost | total<<32
}
