package traffic

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmfpga/rmfpga/rm"
)

// The table comes from a formula. This test fades, adds noise and quantises, as a receiver would.
func TestTheRayleighTableIsThatOfAFadingLink(t *testing.T) {
	const draws = 200_000
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		design      rm.Design
		ebn0, share float64
	}{
		{rm.Design{M: 6, R: 3, LLRBits: 5}, 8, 22.0 / 64},
		{rm.Design{M: 6, R: 3, LLRBits: 3, Checks: 1}, 2, 22.0 / 64},
		{rm.Design{M: 7, R: 2, LLRBits: 4}, -3, 0.5},
	} {
		d := c.design
		sigma := math.Sqrt(float64(d.Code().N()) / (2 * float64(d.K()) * math.Pow(10, c.ebn0/10)))
		received, magnitudes, negative := make([]float64, draws), make([]float64, draws), 0
		for i := range received {
			gain := math.Sqrt(random.ExpFloat64())
			received[i] = gain * (gain + sigma*random.NormFloat64())
			magnitudes[i] = math.Abs(received[i])
		}
		slices.Sort(magnitudes)
		quantile, zero := magnitudes[int(c.share*draws)], 1<<(d.LLRBits-1)
		counts := make([]int, 2*zero)
		for _, y := range received {
			value := min(max(int(math.Round(math.Abs(y)/quantile*float64(zero/2))), 1), zero-1)
			if y < 0 {
				value, negative = -value, negative+1
			}
			counts[zero+value]++
		}
		transmission := Rayleigh(c.ebn0).For(d)
		for i, probability := range transmission.ValueProbabilities() {
			wantNear(t, fmt.Sprintf("%+v: value %d", c, i-zero), counts[i], draws, probability)
		}
		crossover, _ := transmission.Crossover()
		wantNear(t, "wrong signs", negative, draws, crossover)
	}
}

func TestRayleighSignsAreWrongAsOftenAsTheTextbookSays(t *testing.T) {
	d := rm.Design{M: 7, R: 3, LLRBits: 8}
	for _, ebn0 := range []float64{MinEbN0, 0, 10, 30, MaxEbN0} {
		snr := math.Pow(10, ebn0/10) / 2
		want, negative, total := (1-math.Sqrt(snr/(1+snr)))/2, 0.0, 0.0
		for i, probability := range Rayleigh(ebn0).For(d).ValueProbabilities() {
			if total += probability; i <= 128 {
				negative = total
			}
		}
		got, _ := Rayleigh(ebn0).For(d).Crossover()
		if math.Abs(got/want-1) > 1e-9 || math.Abs(negative/want-1) > 1e-9 || math.Abs(total-1) > 1e-12 {
			t.Errorf("at %g dB the crossover is %g, and the table's %g of %g; want %g", ebn0, got, negative, total, want)
		}
	}
}
