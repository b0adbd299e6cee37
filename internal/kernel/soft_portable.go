package kernel

// PortableSoft takes one frame at a time. Its numbers are wide enough for the spectrum of any code.
var PortableSoft = Soft[int32]{
	Width: 1, Enter: enter, Begin: begin, Project: project, Hadamard2: hadamard2, Hadamard4: hadamard4,
	Choose: choose, Vote: vote, Aggregate: aggregate,
}

// negative is -1 for a negative number and otherwise 0. Branches on noise would be mispredicted.
func negative(x int32) int32 { return x >> 31 }

func absolute(x int32) int32 { return x ^ negative(x) - negative(x) }

func enter(received, settings []int32, arrivals []uint64, count int) {
	if settings[SettingFresh] != 0 {
		for z := range received[:count*EntryValues] {
			received[z] = int32(int8(arrivals[z/EntryValues] >> (z % EntryValues * 8)))
		}
	}
}

func begin(cells, carried, received, settings []int32, count int) {
	top, restart := settings[SettingTop], settings[SettingRestart]
	for z, working := range carried[:count] {
		value := max(received[z], -top)
		if restart != 0 {
			working = value + negative(value)
		}
		cell := (*[CellPlanes]int32)(cells[z*CellPlanes:])
		cell[cellMagnitude], cell[cellBit] = working^negative(working), negative(working)
		cell[cellVotes], cell[cellReceived] = 0, value
	}
}

func project(projection, cosets, cells, settings []int32, members []uint32, count, size int) {
	none := settings[SettingTop] + 1
	for c := range projection[:count] {
		least, second, bit := none, none, int32(0)
		for _, at := range members[c*size:][:size] {
			magnitude := cells[at+cellMagnitude]
			least, second = min(least, magnitude), min(second, max(least, magnitude))
			bit ^= cells[at+cellBit]
		}
		coset := (*[CosetPlanes]int32)(cosets[c*CosetPlanes:])
		coset[cosetSign], coset[cosetSecond], coset[cosetSum] = bit|1, second, least+second
		projection[c] = (bit | 1) * least
	}
}

func hadamard2(dst, src []int32, count int) {
	for i := range count {
		a, b := src[2*i], src[2*i+1]
		dst[i], dst[count+i] = a+b, a-b
	}
}

func hadamard4(dst, src []int32, count int) {
	for i := range count {
		in := (*[4]int32)(src[4*i:])
		a, b, c, d := in[0]+in[1], in[0]-in[1], in[2]+in[3], in[2]-in[3]
		dst[i], dst[count+i], dst[2*count+i], dst[3*count+i] = a+c, b+d, a-c, b-d
	}
}

func choose(spectrum, _ []int32, count, bits int) {
	// The winner is twice its index, plus 1 if it is inverted.
	var highest, second, winner int32
	for index, correlation := range spectrum[:count] {
		score := absolute(correlation)
		winner = max(winner, (2*int32(index)-negative(correlation))&negative(highest-score))
		highest, second = max(highest, score), max(second, min(highest, score))
	}
	spectrum[0] = min(highest-second, 1) * (1 - 2*(winner&1))
	for bit := range bits {
		winner >>= 1
		for i, sign := range spectrum[:1<<bit] {
			spectrum[1<<bit+i] = sign * (1 - 2*(winner&1))
		}
	}
}

func vote(cells, winner, cosets []int32, members []uint32, count, size int) {
	for c, sign := range winner[:count] {
		coset := (*[CosetPlanes]int32)(cosets[c*CosetPlanes:])
		sign, second, sum := sign*coset[cosetSign], coset[cosetSecond], coset[cosetSum]
		for _, at := range members[c*size:][:size] {
			// The least of the others is the second least for the least member, and the least for the rest.
			cells[at+cellVotes] += sign * (sum - min(cells[at+cellMagnitude], second))
		}
	}
}

func aggregate(summaries, carried, received, cells, settings []int32, moves []uint32, count, size int) {
	top, scale := settings[SettingTop], settings[SettingScale]
	for group := range count {
		var bits, flips, cost, total int32
		for i, to := range moves[group*size:][:size] {
			cell := (*[CellPlanes]int32)(cells[(group*size+i)*CellPlanes:])
			// A negative sum is already the complement of its new magnitude, so it flips the bit.
			sum := cell[cellMagnitude] + (cell[cellVotes]*scale)>>ScaleBits
			working, value := max(min(sum, top), ^top)^cell[cellBit], cell[cellReceived]
			carried[to], received[to] = working, value
			bits |= negative(working) & (1 << (i & 15))
			flips |= negative(working^value) & (1 << (i & 15))
			cost += absolute(value) & negative(working^value)
			total += absolute(value)
		}
		summary := (*[SummaryPlanes]int32)(summaries[group*SummaryPlanes:])
		summary[SummaryBits], summary[SummaryFlips], summary[SummaryCost], summary[SummaryTotal] = bits, flips, cost, total
	}
}
