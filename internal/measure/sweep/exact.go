package sweep

import (
	"context"
	"math/big"

	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

const maxSyndromeBits = 26

func checkExact(s Settings) error {
	switch {
	case s.design.ValueBits() > 1:
		return exit.Usagef("--exact needs a hard design, whose result depends on the coset alone: leave it out to simulate")
	case s.Tie != rm.TieSmallest.String():
		return exit.Usagef("--exact needs --tie smallest: with first, the result depends on the codeword sent")
	case s.N-s.K > maxSyndromeBits:
		return exit.Usagef("--exact takes codes of up to %d syndrome bits, and %v has %d: leave it out to simulate",
			maxSyndromeBits, s.Code(), s.N-s.K)
	}
	return nil
}

// countCorrected decodes one word of each coset. The correction depends on the coset alone, so if
// it gives a codeword it is the one error pattern of that coset that the decoder corrects.
func countCorrected(ctx context.Context, workers []worker, r *Report, update func(cosets uint64)) error {
	type histogram struct {
		cosets   uint64
		byWeight []uint64
	}
	code := r.Code()
	work := func(ctx context.Context, hard worker, first uint64, count int) (histogram, error) {
		w := hard.(*bitsWorker)
		w.resize(code, count)
		h := histogram{cosets: uint64(count), byWeight: make([]uint64, r.N+1)}
		traffic.FillCosets(code, w.sent, first)
		copy(w.word, w.sent)
		if err := w.DecodePacked(ctx, w.word, w.outcomes); err != nil {
			return h, err
		}
		for frame, outcome := range w.outcomes {
			if outcome.Codeword {
				h.byWeight[w.distance(frame)]++
			}
		}
		return h, nil
	}
	total, heaviest := histogram{byWeight: make([]uint64, r.N+1)}, 0
	err := inOrder(ctx, workers, 0, 1<<(r.N-r.K), work, func(h histogram) bool {
		for weight, count := range h.byWeight {
			if total.byWeight[weight] += count; count > 0 {
				heaviest = max(heaviest, weight)
			}
		}
		total.cosets += h.cosets
		update(total.cosets)
		return true
	})
	if err != nil {
		return err
	}
	r.Cosets, r.Corrected = total.cosets, nil
	for weight, count := range total.byWeight[:heaviest+1] {
		r.Corrected = append(r.Corrected, Corrected{Weight: weight, Patterns: patterns(r.N, weight), Corrected: count})
	}
	return nil
}

func patterns(n, weight int) *big.Int { return new(big.Int).Binomial(int64(n), int64(weight)) }

// failing returns the share of the patterns that are not corrected.
func (c Corrected) failing() float64 {
	missed := new(big.Int).Sub(c.Patterns, new(big.Int).SetUint64(c.Corrected))
	share, _ := new(big.Rat).SetFrac(missed, c.Patterns).Float64()
	return share
}

// ExactFER returns the frame error rate of an exact sweep's decoder on any channel. It sums the
// failures, since one minus the successes would lose every digit of a small rate.
func (r *Report) ExactFER(channel traffic.Channel) float64 {
	rate := 0.0
	for weight, probability := range channel.For(r.design).WeightProbabilities() {
		if weight < len(r.Corrected) {
			probability = float64(probability * r.Corrected[weight].failing())
		}
		rate += probability
	}
	return min(significant(rate, 12), 1)
}
