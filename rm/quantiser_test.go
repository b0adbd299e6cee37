package rm_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/rm"
)

func newTestQuantiser(t testing.TB, m, r, llrBits int, options rm.QuantiserOptions) (*rm.Quantiser, rm.Code) {
	t.Helper()
	design, err := rm.NewDesign(map[string]string{
		"design": "soft", "m": strconv.Itoa(m), "r": strconv.Itoa(r), "llr-bits": strconv.Itoa(llrBits),
	})
	if err != nil {
		t.Fatal(err)
	}
	quantiser, err := rm.NewQuantiser(design, options)
	if err != nil {
		t.Fatal(err)
	}
	return quantiser, design.Code()
}

// quantisePlainly states the rules with no regard for speed. Its mean rule is the second release's arithmetic.
func quantisePlainly(numbers []float64, code rm.Code, llrBits int, options rm.QuantiserOptions) (values rm.Values) {
	n, target := float64(code.N()), math.Ldexp(1, llrBits-2)
	top, fits, mean, finite := 2*target-1, true, 0.0, 0.0
	var sizes []float64
	for _, x := range numbers {
		fits = fits && x >= -top-1 && x <= top && x == math.Trunc(x)
		if !math.IsInf(x, 0) {
			if mean, finite = mean+math.Abs(x)/n, finite+1; x != 0 {
				sizes = append(sizes, math.Abs(x))
			}
		}
	}
	slices.Sort(sizes)
	for _, x := range numbers {
		least := -top
		switch {
		case options.Gain != 0 && (options.Gain != 1 || !fits):
			x *= options.Gain
		case fits:
			least = -top - 1
		case options.Scale == rm.ScaleQuantile && x != 0 && !math.IsInf(x, 0):
			quantile := sizes[int(float64(len(sizes))*min(1-float64(code.K())/n, 0.5))]
			x = math.Copysign(max(math.Abs(x)/quantile*target, 1), x)
		case options.Scale == rm.ScaleMean && mean > 0:
			x *= min(target/mean*finite/n, math.MaxFloat64)
		}
		if options.PositiveIsOne {
			x = -x
		}
		values = append(values, int8(math.Round(min(max(x, least), top))))
	}
	return values
}

func TestQuantiserFollowsThePlainRules(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	odd := []float64{0, math.Copysign(0, -1), math.Inf(1), math.Inf(-1), 1e6, -1e308, 5e-324, -1e-310, 0.49999999999999994, -2.5}
	kinds := []func() float64{
		random.NormFloat64,
		func() float64 { return random.NormFloat64() * random.ExpFloat64() * 100 },
		func() float64 { return float64(random.IntN(8) - 4) },
		func() float64 { return float64(random.IntN(256) - 128) },
		func() float64 { return float64(random.IntN(5)-2) * 1.5 },
		func() float64 { return odd[random.IntN(len(odd))] },
	}
	for range 1000 {
		m, llrBits := 2+random.IntN(6), 3+random.IntN(6)
		options := rm.QuantiserOptions{
			Scale:         []rm.Scale{rm.ScaleMean, rm.ScaleQuantile}[random.IntN(2)],
			Gain:          []float64{0, 0, 0, 1, 3}[random.IntN(5)],
			PositiveIsOne: random.IntN(2) == 0,
		}
		quantiser, code := newTestQuantiser(t, m, 1+random.IntN(min(m-1, 3)), llrBits, options)
		numbers, got := make([]float64, code.N()), make(rm.Values, code.N())
		for _, draw := range kinds {
			for z := range numbers {
				numbers[z] = draw()
			}
			if random.IntN(3) == 0 {
				numbers[random.IntN(len(numbers))] = odd[random.IntN(len(odd))]
			}
			_, err := quantiser.Quantise(got, numbers)
			if want := quantisePlainly(numbers, code, llrBits, options); err != nil || !slices.Equal(got, want) {
				t.Fatalf("%v, %d bits, %+v: %v gave %v (%v), want %v", code, llrBits, options, numbers, got, err, want)
			}
		}
	}
}

func TestQuantileRuleKeepsWeakValuesBesideAKnownBit(t *testing.T) {
	numbers, got := []float64{1e6, -0.5, 0.001, 0, 2, -1, 0.25, math.Inf(-1)}, make(rm.Values, 8)
	for scale, want := range map[rm.Scale]rm.Values{
		"":               {15, 0, 0, 0, 0, 0, 0, -15},
		rm.ScaleQuantile: {15, -4, 1, 0, 15, -8, 2, -15},
	} {
		quantiser, _ := newTestQuantiser(t, 3, 1, 5, rm.QuantiserOptions{Scale: scale})
		if _, err := quantiser.Quantise(got, numbers); err != nil || !slices.Equal(got, want) {
			t.Errorf("scale %q gave %v (%v), want %v", scale, got, err, want)
		}
		if count := testing.AllocsPerRun(10, func() { _, _ = quantiser.Quantise(got, numbers) }); count != 0 {
			t.Errorf("scale %q allocates %g times a frame", scale, count)
		}
	}
}

func TestQuantiserRefusesBadInput(t *testing.T) {
	hard, _ := rm.NewDesign(nil)
	soft, _ := rm.NewDesign(map[string]string{"design": "soft"})
	making := func(design rm.Design, options rm.QuantiserOptions) error {
		_, err := rm.NewQuantiser(design, options)
		return err
	}
	using := func(numbers ...float64) error {
		quantiser, _ := newTestQuantiser(t, 2, 1, 5, rm.QuantiserOptions{})
		_, err := quantiser.Quantise(make(rm.Values, 4), numbers)
		return err
	}
	for want, err := range map[string]error{
		"takes bits":      making(hard, rm.QuantiserOptions{}),
		"the gain is -1":  making(soft, rm.QuantiserOptions{Gain: -1}),
		"the gain is NaN": making(soft, rm.QuantiserOptions{Gain: math.NaN()}),
		"no scale":        making(soft, rm.QuantiserOptions{Scale: "median"}),
		"found 3 numbers": using(1, 2, 3),
		"value 2 is NaN":  using(1, math.NaN(), 3, 4),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkQuantiser(b *testing.B) {
	random, numbers := rand.New(rand.NewPCG(1, 2)), make([]float64, 64*4096)
	for i := range numbers {
		numbers[i] = float64(1-2*random.IntN(2)) + 0.55*random.NormFloat64()
	}
	for _, scale := range []rm.Scale{rm.ScaleMean, rm.ScaleQuantile} {
		b.Run(string(scale), func(b *testing.B) {
			quantiser, _ := newTestQuantiser(b, 6, 3, 5, rm.QuantiserOptions{Scale: scale})
			values := make(rm.Values, 64)
			for i := 0; b.Loop(); i++ {
				_, _ = quantiser.Quantise(values, numbers[i%4096*64:][:64])
			}
		})
	}
}
