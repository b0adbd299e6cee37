package traffic

import (
	"context"
	"flag"
	"math/bits"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/rm"
)

var reachFrames = flag.Int("frames", 3000, "frames for the count of faults reached")

// reach records which single faults of an RM(6,3) decoder would change the first pass of some word.
// It works from a pass of its own, on a table of the golden first-order decoder's corrections.
// The last index of each array is the value that the faulty unit is stuck at, or leans to.
type reach struct {
	corrections []uint16
	outerVoters [64][2]bool
	innerVoters [64][32][2]bool
	// fods is indexed by the two smallest directions of a subspace.
	fods    [64][64][2]bool
	fodBits [64][64][16][2]bool
}

func newReach(t testing.TB, tie rm.Tie) *reach {
	words := make([]rm.Word, 1<<16)
	for y := range words {
		words[y] = rm.Word{uint64(y)}
	}
	results, err := mustDecoder(t, 4, 1, rm.Options{Tie: tie}).DecodeBatch(words)
	if err != nil {
		t.Fatal(err)
	}
	r := &reach{}
	for y, result := range results {
		r.corrections = append(r.corrections, uint16(y)^uint16(result.Word[0]))
	}
	return r
}

// pairOf and memberOf convert between a coordinate and the number of its pair along a direction.
func pairOf(z, direction int) int {
	z, below := min(z, z^direction), 1<<(bits.Len(uint(direction))-1)-1
	return z>>1&^below | z&below
}

func memberOf(pair, direction int) int {
	below := 1<<(bits.Len(uint(direction))-1) - 1
	return pair&^below<<1 | pair&below
}

func project(word uint64, n, direction int) (projection uint64) {
	for pair := range n / 2 {
		z := memberOf(pair, direction)
		projection |= (word>>z ^ word>>(z^direction)) & 1 << pair
	}
	return projection
}

func (r *reach) add(word uint64) {
	var outer [64]int
	var inner [64][32]int
	var changed [64][32]uint16
	for i := 1; i < 64; i++ {
		projection := project(word, 64, i)
		for j := 1; j < 32; j++ {
			changed[i][j] = r.corrections[project(projection, 32, j)]
			forEachOne(rm.Word{uint64(changed[i][j])}, func(bit int) {
				inner[i][memberOf(bit, j)]++
				inner[i][memberOf(bit, j)^j]++
			})
		}
		for z := range outer {
			outer[z] += inner[i][pairOf(z, i)] / 16
		}
	}
	for z, votes := range outer {
		fault := 32 - votes
		if fault != 0 && fault != 1 {
			continue
		}
		r.outerVoters[z][fault] = true
		for i := 1; i < 64; i++ {
			pair := pairOf(z, i)
			if inner[i][pair] != 16-fault {
				continue
			}
			r.innerVoters[i][pair][fault] = true
			for j := 1; j < 32; j++ {
				if bit := pairOf(pair, j); int(changed[i][j]>>bit&1) != fault {
					other := memberOf(j, i)
					a := min(i, other, other^i)
					b := i + other + (other ^ i) - a - max(i, other, other^i)
					r.fods[a][b][fault], r.fodBits[a][b][bit][fault] = true, true
				}
			}
		}
	}
}

// shares returns the part of each kind of fault that was reached.
func (r *reach) shares() (outerVoters, innerVoters, fods, fodBits float64) {
	count := func(sum *float64, reached [2]bool) {
		for _, yes := range reached {
			if yes {
				*sum += 0.5
			}
		}
	}
	for a := range 64 {
		count(&outerVoters, r.outerVoters[a])
		for b := range 64 {
			count(&fods, r.fods[a][b])
			if b < 32 {
				count(&innerVoters, r.innerVoters[a][b])
			}
			for bit := range 16 {
				count(&fodBits, r.fodBits[a][b][bit])
			}
		}
	}
	return outerVoters / 64, innerVoters / (63 * 32), fods / 651, fodBits / (651 * 16)
}

func TestCloseVotesReachFaultsThatChannelTrafficHides(t *testing.T) {
	testenv.Slow(t)
	frames := *reachFrames
	for _, tie := range []rm.Tie{rm.TieSmallest, rm.TieFirst} {
		golden := mustDecoder(t, 6, 3, rm.Options{Tie: tie})
		found, err := NewMaker(golden, 1, 0).CloseVotes(context.Background(), frames)
		if err != nil {
			t.Fatal(err)
		}
		source, err := bitSource(golden.Code(), BSC(DefaultP(golden.Code())), 1)
		if err != nil {
			t.Fatal(err)
		}
		searched, channel := newReach(t, tie), newReach(t, tie)
		for _, frame := range found {
			_, received := source.Next()
			searched.add(frame.Received[0])
			channel.add(received[0])
		}
		outerVoters, innerVoters, fods, fodBits := searched.shares()
		_, channelVoters, _, channelBits := channel.shares()
		t.Logf("tie %s: outer voters %.3f, inner voters %.3f (channel %.3f), FODs %.3f, FOD bits %.3f (channel %.3f)",
			tie, outerVoters, innerVoters, channelVoters, fods, fodBits, channelBits)
		if min(outerVoters, innerVoters, fods, fodBits) < 0.95 || max(channelVoters, channelBits) > 0.5 {
			t.Error("the search should reach 95% of each kind of fault, and channel traffic under half")
		}
	}
}
