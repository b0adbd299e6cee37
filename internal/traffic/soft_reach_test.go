package traffic

import (
	"math/bits"
	"testing"

	"github.com/rmfpga/rmfpga/rm"
)

// passCorners counts what happens inside first passes, which no result shows.
type passCorners struct {
	ties, nearTies int // of a FOD's best two candidates
	roundedFlips   int // flips that rounding toward zero would not have made
	saturations    int
}

// firstPass runs one pass of the default soft RM(6,3), and returns its word. The subspaces of that
// pass are spanned by the lowest two bits of a coordinate, and by the next two.
func (c *passCorners) firstPass(values rm.Values) rm.Word {
	const n, top = 64, 15
	magnitude := func(z int) int { return min(max(int(values[z]), -int(values[z])), top) }
	sign := func(z int) int { return int(values[z])>>7 | 1 }
	var votes [n]int
	for _, span := range []int{0b11, 0b1100} {
		// coset gives the sign of z's coset, and the least magnitude of its members but one.
		coset := func(z, but int) (product, least int) {
			product, least = 1, top
			for i := range 4 {
				member := z&^span | i*(span&-span)
				if product *= sign(member); member != but {
					least = min(least, magnitude(member))
				}
			}
			return product, least
		}
		linear := func(mask, z int) int { return 1 - 2*(bits.OnesCount(uint(mask&z))%2) }
		var scores [n]int
		for z := range n {
			if z&span == 0 {
				product, least := coset(z, -1)
				for mask := range n {
					scores[mask] += linear(mask, z) * product * least
				}
			}
		}
		best, second, winner := 0, 0, 0
		for mask, score := range scores {
			if size := max(score, -score); mask&span == 0 && size > best {
				best, second, winner = size, best, mask
			} else if mask&span == 0 {
				second = max(second, size)
			}
		}
		if best == second {
			c.ties++
			continue
		}
		if best == second+2 { // All scores have the same parity.
			c.nearTies++
		}
		for z := range n {
			product, least := coset(z, z)
			votes[z] += scores[winner] / best * linear(winner, z) * product * least
		}
	}
	word := rm.NewWord(n)
	for z, sum := range votes {
		y := magnitude(z) + sum>>1
		if y < 0 != (sign(z) < 0) {
			word.Flip(z)
		}
		if y < 0 && magnitude(z)+sum/2 == 0 {
			c.roundedFlips++
		}
		if y > top {
			c.saturations++
		}
	}
	return word
}

func TestTheSoftSuiteReachesTheCornersOfAPass(t *testing.T) {
	found := map[string]*passCorners{"ties": {}, "weak values": {}, "saturation": {}}
	decodeSuite(t, parseDesign(t, "design=soft nmax=1"), 3000, func(batch string, c Case, result rm.Result) {
		if corners := found[batch]; corners != nil && !corners.firstPass(c.Received.Values).Equal(result.Word) {
			t.Fatalf("this test's pass is not the golden decoder's on %v", c.Received.Values)
		}
	})
	for corner, count := range map[string]int{
		"ties": found["ties"].ties, "near ties": found["ties"].nearTies,
		"flips that rounding decides": found["weak values"].roundedFlips, "saturations": found["saturation"].saturations,
	} {
		if t.Logf("%d %s", count, corner); count < 30 {
			t.Errorf("too few %s", corner)
		}
	}
}
