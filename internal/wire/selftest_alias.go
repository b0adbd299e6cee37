package wire

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// drawBits is how many random bits decide one value, so every probability is a multiple of 2^-24.
const drawBits = 24

// An AliasTable turns drawBits random bits into a value of Q bits (Walker's alias method). Their
// lowest Q bits pick an entry. If the other bits are below the entry's threshold, the value is the
// entry's own index, and otherwise its alias. An entry holds its alias in its lowest Q bits and its
// threshold above them. Indices and aliases are two's complement.
type AliasTable []uint32

// NewAliasTable returns the table that comes within 2^-24 of each probability.
// probabilities[i] belongs to the value i - 2^(llrBits-1).
func NewAliasTable(probabilities []float64, llrBits int) (AliasTable, error) {
	size := 1 << llrBits
	if err := checkProbabilities(probabilities, size); err != nil {
		return nil, err
	}
	// Two's complement puts the negative values after the others.
	counts := apportion(slices.Concat(probabilities[size/2:], probabilities[:size/2]))
	share := 1 << (drawBits - llrBits)
	table := make(AliasTable, size)
	for i := range table {
		table[i] = uint32(i) // An entry that gives all its draws to its own value is its own alias.
	}
	// Each entry serves an equal share of the draws. A value that needs fewer than that gives the rest
	// of its entry to a value that needs more.
	for {
		rare := slices.IndexFunc(counts, func(count int) bool { return count < share })
		if rare < 0 {
			return table, nil
		}
		common := slices.IndexFunc(counts, func(count int) bool { return count > share })
		table[rare] = uint32(counts[rare]<<llrBits | common)
		counts[common] -= share - counts[rare]
		counts[rare] = share
	}
}

func checkProbabilities(probabilities []float64, size int) error {
	if len(probabilities) != size {
		return fmt.Errorf("the self-test's channel has %d probabilities, but the device needs %d, for the values %d to %d",
			len(probabilities), size, -size/2, size/2-1)
	}
	for i, p := range probabilities {
		if !(p >= 0 && p <= 1) {
			return fmt.Errorf("the self-test's channel gives the value %d the probability %g, which must be from 0 to 1", i-size/2, p)
		}
	}
	switch total := sum(probabilities); {
	case math.Abs(total-1) > 1e-6:
		return fmt.Errorf("the probabilities of the self-test's channel add up to %g, but must add up to 1", total)
	case probabilities[0] != 0:
		return fmt.Errorf("the self-test's channel must give the value %d the probability 0, since its negative does not fit", -size/2)
	}
	return nil
}

func sum(numbers []float64) (total float64) {
	for _, number := range numbers {
		total += number
	}
	return total
}

// apportion returns how many of the 2^24 draws give each value. It rounds each count down, and then
// adds one to those with the largest remainders until all draws are used.
func apportion(probabilities []float64) []int {
	counts, order := make([]int, len(probabilities)), make([]int, len(probabilities))
	remainders := make([]float64, len(probabilities))
	total, left := sum(probabilities), 1<<drawBits
	for i, p := range probabilities {
		whole, remainder := math.Modf(p / total * (1 << drawBits))
		counts[i], remainders[i], order[i] = int(whole), remainder, i
		left -= counts[i]
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(remainders[b], remainders[a]) })
	for _, i := range order[:left] {
		counts[i]++
	}
	return counts
}

// value returns the value of a draw.
func (t AliasTable) value(draw uint32, llrBits int) int8 {
	if entry := t[int(draw)&(len(t)-1)]; draw>>llrBits >= entry>>llrBits {
		draw = entry
	}
	return signExtend(draw, llrBits)
}

// Probabilities returns exactly what the table makes, in the order that NewAliasTable takes.
func (t AliasTable) Probabilities() []float64 {
	size := len(t)
	probabilities := make([]float64, size)
	for i, entry := range t {
		own := float64(int(entry)/size) / (1 << drawBits)
		probabilities[i^size/2] += own
		probabilities[int(entry)%size^size/2] += 1/float64(size) - own
	}
	return probabilities
}

// Entries returns the body of a Table request for each entry.
func (t AliasTable) Entries() [][]byte {
	bodies := make([][]byte, len(t))
	for i, entry := range t {
		bodies[i] = []byte{byte(i), byte(entry), byte(entry >> 8), byte(entry >> 16)}
	}
	return bodies
}
