package traffic

import (
	"maps"
	"math/bits"
	"slices"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/rm"
)

// A misreading is one way to get a corner of the ensemble decoder's pass wrong.
type misreading string

var misreadings = []misreading{
	"the last of equally weak values is flipped", "the largest of equally good masks wins", "a score of zero is negative",
	"a zero has the bit 1", "g does not saturate", "the most negative value is kept",
}

// node is the first pass of the ensemble decoder with 5-bit values, misread in one way or in none.
func (wrong misreading) node(m, r int, x []int) (word []int) {
	switch r {
	case m - 1:
		return wrong.parity(x)
	case 1:
		return wrong.firstOrder(x)
	}
	h := len(x) / 2
	f, g := make([]int, h), make([]int, h)
	for z := range f {
		f[z] = min(abs(x[z]), abs(x[z+h]))
		if wrong.bit(x[z]) != wrong.bit(x[z+h]) {
			f[z] = -f[z]
		}
	}
	v := wrong.node(m-1, r-1, f)
	for z := range g {
		if g[z] = x[z] + (1-2*v[z])*x[z+h]; wrong != "g does not saturate" {
			g[z] = min(max(g[z], -15), 15)
		}
	}
	word = wrong.node(m-1, r, g)
	for z := range v {
		word = append(word, word[z]^v[z])
	}
	return word
}

func abs(x int) int { return max(x, -x) }

func (wrong misreading) bit(x int) int {
	if x < 0 || x == 0 && wrong == "a zero has the bit 1" {
		return 1
	}
	return 0
}

func (wrong misreading) parity(x []int) (word []int) {
	sum, weakest := 0, 0
	for z, value := range x {
		word = append(word, wrong.bit(value))
		sum ^= word[z]
		if abs(value) < abs(x[weakest]) || abs(value) == abs(x[weakest]) && wrong == "the last of equally weak values is flipped" {
			weakest = z
		}
	}
	word[weakest] ^= sum
	return word
}

func (wrong misreading) firstOrder(x []int) (word []int) {
	var best, winner int
	for mask := range x {
		score := 0
		for z, value := range x {
			score += value * (1 - 2*(bits.OnesCount(uint(mask&z))%2))
		}
		if abs(score) > abs(best) || abs(score) == abs(best) && wrong == "the largest of equally good masks wins" {
			best, winner = score, mask
		}
	}
	inverted := 0
	if best < 0 || best == 0 && wrong == "a score of zero is negative" {
		inverted = 1
	}
	for z := range x {
		word = append(word, bits.OnesCount(uint(winner&z))%2^inverted)
	}
	return word
}

func (wrong misreading) pass(values rm.Values) rm.Word {
	x, word := make([]int, len(values)), rm.NewWord(len(values))
	for z, value := range values {
		if x[z] = int(value); wrong != "the most negative value is kept" {
			x[z] = max(x[z], -15)
		}
	}
	for z, bit := range wrong.node(6, 3, x) {
		if bit == 1 {
			word.Flip(z)
		}
	}
	return word
}

// A corner counts as reached only where getting it wrong changes the word of a pass.
func TestTheEnsembleSuiteReachesTheCornersOfAPass(t *testing.T) {
	changed := map[misreading]int{}
	decodeSuite(t, parseDesign(t, "design=ensemble nmax=1"), 3000, func(_ string, c Case, result rm.Result) {
		if !misreading("").pass(c.Received.Values).Equal(result.Word) {
			t.Fatalf("this test's pass is not the golden decoder's on %v", c.Received.Values)
		}
		for _, wrong := range misreadings {
			if !wrong.pass(c.Received.Values).Equal(result.Word) {
				changed[wrong]++
			}
		}
	})
	for _, wrong := range misreadings {
		if t.Logf("%d frames show that %s", changed[wrong], wrong); changed[wrong] < 10 {
			t.Error("that is too few")
		}
	}
}

func TestTheEnsembleSuiteReachesTheChecksAndTheRejectLimit(t *testing.T) {
	testenv.Slow(t)
	for _, text := range []string{"checks=1 reject=12", "m=5 r=2 checks=1 reject=25"} {
		d := parseDesign(t, "design=ensemble "+text)
		var withChecks []Case
		var results []rm.Result
		corners := map[string]int{}
		decodeSuite(t, d, 10_000, func(_ string, c Case, result rm.Result) {
			switch spare := d.Reject*result.Total - 256*result.Cost; {
			case !result.Codeword:
				corners["no word passes"]++
				return
			case result.Cost > 0 && spare == 0 && result.Trusted:
				corners["exactly at the limit"]++
			case spare < 0 && spare >= -d.Reject && !result.Trusted:
				corners["just over the limit"]++
			}
			withChecks, results = append(withChecks, c), append(results, result)
		})
		// With no checks, the first pass's word is the result whether or not it passes them.
		d.Checks, d.Nmax = 0, 1
		for i, first := range decodeAll(t, d, withChecks) {
			if first.Cost < results[i].Cost {
				corners["a cheaper word fails the checks"]++
			}
		}
		if t.Log(text, corners); len(corners) < 4 || slices.Min(slices.Collect(maps.Values(corners))) < 30 {
			t.Errorf("%s: too few of %v", text, corners)
		}
	}
}
