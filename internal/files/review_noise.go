package files

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/rmfpga/rmfpga/rm"
)

// A fit says how much frames look like a code's. Each frame is decoded beside copies of itself with
// random signs. Those are noise with the same magnitudes, so no model of the channel is needed.
type fit struct {
	frames int
	// noise is 0 if no frame costs more to decode than any of its copies, and about 1 if the frames are
	// like the copies. spread is its standard deviation for noise.
	noise, spread float64
	// cost is the frames' cost as a share of the copies'.
	cost float64
	// changes is the share of neighbouring values that differ in sign, which for codewords is a half.
	changes float64
}

// isNoise leaves a wide margin above real frames, which reach 0.45 at a frame error rate of 10%.
func (f fit) isNoise() bool { return f.frames > 0 && f.noise > 0.5+2.5*f.spread }

// decodes does not hold for long runs of one sign, such as the upper bits of small integers. They are
// near to codewords, but prove nothing.
func (f fit) decodes() bool { return f.changes > 0.4 && f.noise < min(0.55, 1-2.5*f.spread) }

// measureFit always uses the ensemble decoder, which takes any code and is quick even on noise.
func measureFit(code rm.Code, frames [][]float64) (f fit) {
	copies := max(3, min(7, 256/max(len(frames), 1)))
	design, _ := rm.NewDesign(rm.Settings{"design": rm.Ensemble, "m": strconv.Itoa(code.M()), "r": strconv.Itoa(code.R())})
	design.Nmax = min(design.Nmax, 32)
	decoder, _ := design.Golden(1)
	quantiser, _ := rm.NewQuantiser(design, rm.QuantiserOptions{})
	random := rand.New(rand.NewPCG(1, 1))
	var batch []rm.Frame
	for _, numbers := range frames {
		values := make(rm.Values, code.N())
		if _, err := quantiser.Quantise(values, numbers); err != nil {
			continue
		}
		for z, value := range values[1:] {
			f.changes += float64(uint8(value^values[z])>>7) / float64(len(frames)*(code.N()-1))
		}
		for range copies + 1 {
			batch, values = append(batch, rm.Frame{Values: values}), slices.Clone(values)
			for z, value := range values {
				values[z] = max(value, -15) * int8(1-2*random.IntN(2))
			}
		}
	}
	results, _ := decoder.DecodeFrames(batch)
	// A frame's rank is the share of its copies that cost less, with ties counting half.
	var rank, bestRank, cost, copiesCost float64
	for group := range slices.Chunk(results, copies+1) {
		own := group[0]
		if allOf(group[1:], func(r rm.Result) bool { return r.Cost == 0 }) && own.Cost == 0 && own.Total < code.N() {
			continue // So much of it is erased that any signs would fit.
		}
		f.frames, cost = f.frames+1, cost+float64(own.Cost*copies)
		for _, other := range group[1:] {
			copiesCost += float64(other.Cost)
			rank += float64(1+max(-1, min(own.Cost-other.Cost, 1))) / 2
			bestRank += float64(1-min(other.Cost, 1)) / 2
		}
	}
	pairs := float64(f.frames * copies)
	if scope := pairs/2 - bestRank; scope > 0 {
		f.noise, f.cost = (rank-bestRank)/scope, cost/copiesCost
		f.spread = 0.29 * pairs / scope / math.Sqrt(float64(f.frames))
		return f
	}
	return fit{}
}
