package wire

import (
	"fmt"
	"math"

	"github.com/rmfpga/rmfpga/rm"
)

// minP is the lowest error rate above 0. The nearest rate that the device can make is within 0.8%.
const minP = 1e-6

const (
	thresholdBits = 26
	// The comparison with the threshold takes two planes a step.
	stages = thresholdBits / 2
	// A step makes a plane of n bits for each bit of the threshold, and one for the message.
	planes = thresholdBits + 1
	// seedSteps is how many steps take in the key.
	seedSteps = 64
)

// Threshold returns the device's setting for the error rate p.
func Threshold(p float64) (uint32, error) {
	if p != 0 && !(p >= minP && p <= 1) {
		return 0, fmt.Errorf("the self-test's error rate must be 0 or from %g to 1, not %g", minP, p)
	}
	return uint32(min(math.Round(p*(1<<thresholdBits)), 1<<thresholdBits-1)), nil
}

// Rate returns the exact error rate of a threshold.
func Rate(threshold uint32) float64 { return float64(threshold) / (1 << thresholdBits) }

// Key returns the key of a device's first core.
func Key(seed uint64) uint64 { return CoreKey(seed, 0) }

// CoreKey spreads a seed over 64 bits, so that near seeds and other cores give unrelated runs.
// The keys of the cores are the successive outputs of SplitMix64.
func CoreKey(seed uint64, core int) uint64 {
	z := seed + uint64(core+1)*0x9E3779B97F4A7C15
	z = (z ^ z>>30) * 0xBF58476D1CE4E5B9
	z = (z ^ z>>27) * 0x94D049BB133111EB
	return z ^ z>>31
}

// A Generator makes the frames of a hard decoder's self-test, in order.
type Generator struct {
	code      rm.Code
	threshold uint32
	random    *shiftRegister
	// partial[s] is the error pattern of the frame that has been through stages 0 to s.
	partial [stages]rm.Word
}

// NewGenerator returns the generator for host.SelfTest's Seed and P.
func NewGenerator(code rm.Code, seed uint64, p float64) (*Generator, error) {
	threshold, err := Threshold(p)
	if err != nil {
		return nil, err
	}
	return newKeyedGenerator(code, Key(seed), threshold)
}

func newKeyedGenerator(code rm.Code, key uint64, threshold uint32) (*Generator, error) {
	random, err := newShiftRegister(code, planes)
	if err != nil {
		return nil, err
	}
	g := &Generator{code: code, threshold: threshold, random: random}
	for s := range g.partial {
		g.partial[s] = rm.NewWord(code.N())
	}
	for range seedSteps {
		g.step(key, 1)
	}
	return g, nil
}

// Next returns a random codeword, and what the channel makes of it.
func (g *Generator) Next() (sent, received rm.Word) {
	sent = g.code.Encode(g.random.message(g.code.N(), g.code.K()))
	received = sent.Clone()
	for i, flips := range g.partial[stages-1] {
		received[i] ^= flips
	}
	g.step()
	return sent, received
}

// step moves every frame one stage on. Going from the threshold's lowest bit to its highest, a 1
// ORs a fair random bit into each coordinate and a 0 ANDs one, which leaves it set at exactly the
// threshold's rate.
func (g *Generator) step(inject ...uint64) {
	n := g.code.N()
	for s := stages - 1; s >= 0; s-- {
		for i := range g.partial[s] {
			var flips uint64
			if s > 0 {
				flips = g.partial[s-1][i]
			}
			for plane := 2 * s; plane < 2*s+2; plane++ {
				if random := g.random.fresh(plane*n+64*i, n); g.threshold>>plane&1 == 1 {
					flips |= random
				} else {
					flips &= random
				}
			}
			g.partial[s][i] = flips
		}
	}
	g.random.step(inject)
}
