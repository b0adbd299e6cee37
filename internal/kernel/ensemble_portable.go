package kernel

// PortableEnsemble takes one frame at a time. Its numbers are wide enough for any code.
var PortableEnsemble = Ensemble[int32]{
	Width: 1, Soft: &PortableSoft,
	Load: load, F: splitF, G: splitG, Join: join, Parity: parity, Widen: widen, Choose: chooseFirst, Finish: finish,
}

// lesser and greater are min and max without a branch, which noise would make the CPU mispredict.
func lesser(a, b int32) int32  { return b + (a-b)&negative(a-b) }
func greater(a, b int32) int32 { return a - (a-b)&negative(a-b) }

func load(x, values []int8, frames, rows []uint32, count, top int) {
	values = values[frames[0]:][:count]
	for z, row := range rows[:count] {
		x[row] = int8(greater(int32(values[z]), int32(-top)))
	}
}

func splitF(f, x []int8, half int) {
	low, high := x[:half], x[half:][:half]
	for z := range f[:half] {
		// This has the lesser magnitude, and is negative where the signs differ.
		a, b := int32(low[z]), int32(high[z])
		f[z] = int8((absolute(a+b) - absolute(a-b)) >> 1)
	}
}

func splitG(g, x, v []int8, half, top int) {
	low, high := x[:half], x[half:][:half]
	for z, bit := range v[:half] {
		sum := int32(low[z]) + int32(high[z]^bit-bit)
		g[z] = int8((absolute(sum+int32(top)) - absolute(sum-int32(top))) >> 1)
	}
}

func join(word []int8, half int) {
	v := word[half:][:half]
	for z, bit := range word[:half] {
		v[z] ^= bit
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
	var cost, total int32
	for i := range limbs {
		var limb uint64
		for _, row := range rows[64*i:][:64] {
			value, bit := int32(x[row]), int32(word[row])
			limb = limb>>1 | uint64(bit)<<63
			cost += absolute(value) & negative(value^bit)
			total += absolute(value)
		}
		summary[i] = limb
	}
	summary[limbs] = uint64(cost) | uint64(total)<<32
}
