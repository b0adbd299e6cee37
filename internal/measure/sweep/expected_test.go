package sweep

import (
	goflag "flag"
	"fmt"
	"math"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
)

var everyFigure = goflag.Bool("every-figure", false, "hold sweeps to the expected figures that take minutes, too")

// An expectation is a point that came with a decoder's specification, from a program that shares no
// code with this one. A zero is a figure that it did not give.
type expectation struct {
	flags                         string
	ebn0, p                       float64
	fer, passes, lost, undetected float64
	quick                         bool
}

const (
	softFlags63, softFlags73         = "--design soft", "--design soft -m 7"
	ensembleFlags63, ensembleFlags73 = "--design ensemble", "--design ensemble -m 7"
	subcode36, subcode57             = ensembleFlags63 + " --checks 1", ensembleFlags73 + " --checks 1"
	fading                           = " --channel rayleigh"
)

var expectations = []expectation{
	{flags: "", ebn0: 4, fer: 1.37e-1, quick: true},
	{flags: "", ebn0: 6.5, fer: 1e-3},
	{flags: "-m 7", ebn0: 3, fer: 2.2e-1, quick: true},
	{flags: "-m 7", ebn0: 5.2, fer: 1e-3},

	{flags: softFlags63, ebn0: 3, fer: 2.29e-2, passes: 4.64, quick: true},
	{flags: softFlags63, ebn0: 3.5, fer: 7.10e-3, passes: 2.78, quick: true},
	{flags: softFlags63, ebn0: 4, fer: 1.83e-3, passes: 1.81},
	{flags: softFlags63, ebn0: 4.5, fer: 3.87e-4, passes: 1.36},
	{flags: softFlags63, ebn0: 5, fer: 6.5e-5, passes: 1.16},
	{flags: softFlags63 + " --lanes 4 --nmax 64 --accept 4 --agree 8", ebn0: 4, fer: 1.51e-3, passes: 3.4},
	{flags: softFlags63, p: 0.01, fer: 4.0e-3},
	{flags: softFlags73, ebn0: 2, fer: 3.19e-2, passes: 11.7, quick: true},
	{flags: softFlags73, ebn0: 2.5, fer: 7.80e-3, passes: 5.87},
	{flags: softFlags73, ebn0: 3, fer: 1.40e-3, passes: 2.98},
	{flags: softFlags73, ebn0: 3.5, fer: 1.95e-4, passes: 1.83},
	{flags: softFlags73 + " --nmax 255 --accept 9 --agree 12", ebn0: 3, fer: 9.6e-4, passes: 7.7},
	{flags: softFlags73, p: 0.06, fer: 0.029},

	{flags: ensembleFlags63, ebn0: 3, fer: 1.94e-2, passes: 1.99, quick: true},
	{flags: ensembleFlags63, ebn0: 3.5, fer: 6.48e-3, passes: 1.43},
	{flags: ensembleFlags63, ebn0: 4, fer: 1.59e-3, passes: 1.16, quick: true},
	{flags: ensembleFlags63, ebn0: 4.5, fer: 3.56e-4, passes: 1.05, lost: 3.6e-4, undetected: 3.6e-4},
	{flags: ensembleFlags63, ebn0: 5, fer: 6.4e-5, passes: 1.01},
	{flags: subcode36, ebn0: 3, fer: 1.09e-2, passes: 3.11, undetected: 3.7e-3, quick: true},
	{flags: subcode36, ebn0: 3.5, fer: 2.92e-3, passes: 1.77, undetected: 9.7e-4},
	{flags: subcode36, ebn0: 4, fer: 6.12e-4, passes: 1.24, undetected: 1.9e-4},
	{flags: subcode36, ebn0: 4.5, fer: 1.09e-4, passes: 1.06, undetected: 2.9e-5},
	{flags: ensembleFlags73, ebn0: 2, fer: 2.21e-2, passes: 6.71, quick: true},
	{flags: ensembleFlags73, ebn0: 2.5, fer: 5.07e-3, passes: 3.52},
	{flags: ensembleFlags73, ebn0: 3, fer: 9.52e-4, passes: 1.87},
	{flags: ensembleFlags73, ebn0: 3.5, fer: 1.69e-4, passes: 1.23},
	{flags: subcode57, ebn0: 2, fer: 2.53e-2, passes: 8.70, undetected: 8.8e-3, quick: true},
	{flags: subcode57, ebn0: 2.5, fer: 5.45e-3, passes: 3.85, undetected: 1.8e-3},
	{flags: subcode57, ebn0: 3, fer: 7.68e-4, passes: 1.82, undetected: 2.7e-4},
	{flags: subcode57, ebn0: 3.5, fer: 6.6e-5, passes: 1.21, undetected: 2.1e-5},
	{flags: subcode57 + " --nmax 127", ebn0: 2.5, fer: 3.03e-3},
	{flags: subcode57 + " --nmax 127", ebn0: 3, fer: 3.82e-4},

	{flags: ensembleFlags63 + " --llr-bits 6 --nmax 32 --accept 4 --agree 6", ebn0: 4, fer: 1.39e-3, passes: 1.75},
	{flags: ensembleFlags73 + " --nmax 127 --accept 8 --agree 10", ebn0: 3, fer: 7.8e-4, passes: 4.5},
	{flags: ensembleFlags63 + " --nmax 8", ebn0: 4, fer: 1.7e-3},
	{flags: ensembleFlags63 + " --nmax 4", ebn0: 4, fer: 2.2e-3},
	{flags: ensembleFlags63 + " --nmax 2", ebn0: 4, fer: 4.9e-3},
	{flags: ensembleFlags73 + " --nmax 2", ebn0: 3, fer: 2.6e-2},

	{flags: ensembleFlags63 + fading, ebn0: 8, fer: 4.7e-3, quick: true},
	{flags: ensembleFlags63 + fading, ebn0: 10, fer: 6.9e-4},
	{flags: ensembleFlags63 + " --accept 3" + fading, ebn0: 8, fer: 3.1e-3},
	{flags: ensembleFlags63 + " --accept 3" + fading, ebn0: 10, fer: 1.9e-4},

	{flags: ensembleFlags63 + " --reject 6", ebn0: 4.5, lost: 1.1e-2, undetected: 1.3e-4, quick: true},
	{flags: subcode36 + " --reject 12", ebn0: 4, lost: 2.9e-3, undetected: 5e-5},
	{flags: subcode57 + " --reject 21", ebn0: 3, lost: 9.6e-4, undetected: 3e-5},
	{flags: ensembleFlags73 + " --checks 2 --reject 24", ebn0: 3.5, lost: 5.1e-4, undetected: 1e-6},
}

// A rate must be within 10% of the one expected, or else the two runs' intervals must meet. The other
// program counted at least 500 frame errors a point, and its interval is taken to be of that many.
func TestExpectedFigures(t *testing.T) {
	testenv.Slow(t)
	const ourErrors, theirErrors = 2000, 500
	for _, want := range expectations {
		if !want.quick && !*everyFigure {
			continue
		}
		axis, value := EbN0, want.ebn0
		if want.p > 0 {
			axis, value = P, want.p
		}
		got := finish(t, Runner{}, sweepOf(want.flags, Limits{Errors: ourErrors}, axis, value)).Points[0]
		text, theirFrames := fmt.Sprintf("%q at %v:", want.flags, got.traffic()), theirErrors / *got.FER
		compare := func(name string, want float64, got, low, high *float64) {
			if want == 0 {
				return
			}
			text += fmt.Sprintf(" %s %.3g (%+.1f%%)", name, *got, 100*(*got/want-1))
			if math.Abs(*got/want-1) <= 0.1 {
				return
			}
			if low != nil {
				if theirLow, theirHigh := interval(want*theirFrames, theirFrames); *low <= theirHigh && theirLow <= *high {
					return
				}
			}
			t.Errorf("%s, but %g is expected", text, want)
		}
		compare("FER", want.fer, got.FER, got.FERLow, got.FERHigh)
		compare("passes", want.passes, got.MeanIterations, nil, nil)
		compare("lost", want.lost, got.LostRate, got.LostLow, got.LostHigh)
		compare("undetected", want.undetected, got.UndetectedRate, got.UndetectedLow, got.UndetectedHigh)
		t.Log(text)
	}
}
