package rtltest

import (
	"fmt"
	"testing"

	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
)

func decoderSources(t *testing.T) []string {
	t.Helper()
	tree, err := rtl.Load("")
	if err != nil {
		t.Fatal(err)
	}
	return tree.Files(rtl.Common, rtl.Hard)
}

func runDecoderProofs(t *testing.T, top string, proofs []Proof) {
	t.Helper()
	t.Parallel()
	for _, proof := range proofs {
		proof.Top, proof.Sources = top, decoderSources(t)
		t.Run(fmt.Sprint(proof.Parameters), func(t *testing.T) {
			t.Parallel()
			Prove(t, proof)
		})
	}
}

func TestControlLosesRepeatsAndReordersNothing(t *testing.T) {
	runDecoderProofs(t, "rm_control_proof", []Proof{
		{Parameters: map[string]int{"INTERLEAVE": 1, "STEPS": 1}, Depth: 6, CoverDepth: 22},
		{Parameters: map[string]int{"INTERLEAVE": 0, "STEPS": 1}, Depth: 5, CoverDepth: 16, Bugs: []Bug{
			{"TagWidth'(Depth - 2)", "TagWidth'(Depth)"},
		}},
		{Parameters: map[string]int{"INTERLEAVE": 1, "STEPS": 2}, Depth: 8, CoverDepth: 24},
	})
}

func TestEachVoterIsAPlainMajority(t *testing.T) {
	runDecoderProofs(t, "rm_majority_proof", []Proof{
		{Parameters: map[string]int{"M": 3}, Depth: 3, Bounded: true},
		{Parameters: map[string]int{"M": 4}, Depth: 3, Bounded: true, Bugs: []Bug{
			{"| sum_carry & (left_carry ^ right_carry)", ""},
		}},
		{Parameters: map[string]int{"M": 5}, Depth: 3, Bounded: true, Bugs: []Bug{
			{" | low & late_a & late_b", ""},
		}},
		{Parameters: map[string]int{"M": 6}, Depth: 5, Bounded: true},
	})
}

func TestSmallCodeCorrectsAllWithinItsRadius(t *testing.T) {
	runDecoderProofs(t, "rm_radius_proof", []Proof{
		{Parameters: map[string]int{"M": 4, "R": 2, "DEADLINE": 17}, Depth: 18, Bounded: true},
	})
}
