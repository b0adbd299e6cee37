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
	// noise is 0 if no frame costs more to decode than any of its copies, and about 1 if the frames are
	// like the copies. spread is its standard deviation for noise.
	noise, spread float64
	// cost is the frames' cost as a share of the copies'.
	cost float64
	// moved counts the frames whose word changes when a few values are erased, and copiesMoved as many
	// copies. It shows frames of which only a part is right, such as two frames of a shorter code.
	moved, copiesMoved float64
	// changes is the share of neighbouring values that differ in sign, which for codewords is a half.
	changes float64
}

// isNoise leaves a margin above real frames, for which noise and the share that moves both stay
// under a half at a frame error rate of 10%.
func (f fit) isNoise() bool {
	return f.noise > 0.5+2.5*f.spread || f.copiesMoved > 0 && f.moved > 0.45*f.copiesMoved+2*math.Sqrt(f.copiesMoved)
}

// hasRuns spots long runs of one sign, such as the upper bits of small integers. They are near to
// codewords, but prove nothing.
func (f fit) hasRuns() bool { return f.changes < 0.4 }

func (f fit) decodes() bool {
	return !f.hasRuns() && f.noise < min(0.55, 1-2.5*f.spread) && (f.copiesMoved == 0 || f.moved < 0.3*f.copiesMoved+1)
}

// measureFit always uses the ensemble decoder, which takes any code and is quick even on noise.
func measureFit(own rm.Design, frames [][]float64) (f fit) {
	design, _ := rm.NewDesign(rm.Settings{"design": rm.Ensemble, "m": strconv.Itoa(own.M), "r": strconv.Itoa(own.R), "checks": strconv.Itoa(own.Checks)})
	design.Nmax = min(design.Nmax, 64)
	decoder, _ := design.Golden(1)
	quantiser, _ := rm.NewQuantiser(design, rm.QuantiserOptions{})
	random, n, copies := rand.New(rand.NewPCG(1, 1)), design.Code().N(), max(3, min(7, 256/max(len(frames), 1)))
	var batch []rm.Frame
	for _, numbers := range frames {
		values := make(rm.Values, n)
		// If much of a frame is erased, any signs fit it.
		if _, err := quantiser.Quantise(values, numbers); err != nil || count(numbers, func(x float64) bool { return x != 0 }) < design.K() {
			continue
		}
		for z, value := range values[1:] {
			f.changes += float64(uint8(value^values[z]) >> 7)
		}
		for range copies + 1 {
			batch, values = append(batch, rm.Frame{Values: values}), slices.Clone(values)
			for z, value := range values {
				values[z] = max(value, -15) * int8(1-2*random.IntN(2))
			}
		}
	}
	results, _ := decoder.DecodeFrames(batch)
	for i, result := range results {
		if !result.Codeword {
			results[i].Cost = result.Total // No word passed the checks.
		}
	}
	// A frame's rank is the share of its copies that cost less, with ties counting half.
	var rank, bestRank, cost, copiesCost float64
	for group := range slices.Chunk(results, copies+1) {
		for _, other := range group[1:] {
			cost, copiesCost = cost+float64(group[0].Cost), copiesCost+float64(other.Cost)
			rank += float64(1+max(-1, min(group[0].Cost-other.Cost, 1))) / 2
			bestRank += float64(1-min(other.Cost, 1)) / 2
		}
	}
	used := float64(len(results) / (copies + 1))
	scope := used*float64(copies)/2 - bestRank
	if scope <= 0 {
		return fit{}
	}
	f.noise, f.spread = (rank-bestRank)/scope, 0.29*float64(copies)*math.Sqrt(used)/scope
	f.cost, f.changes = cost/copiesCost, f.changes/used/float64(n-1)
	// On longer codes, so few passes often miss the best word even in a real frame.
	if design.M <= 7 {
		for _, frame := range batch {
			for range max(1, (n-design.K())/12) {
				frame.Values[random.IntN(n)] = 0
			}
		}
		again, _ := decoder.DecodeFrames(batch)
		for i, result := range results {
			if moved := !result.Word.Equal(again[i].Word); moved && i%(copies+1) == 0 {
				f.moved++
			} else if moved {
				f.copiesMoved += 1 / float64(copies)
			}
		}
	}
	return f
}
