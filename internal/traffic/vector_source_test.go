package traffic

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/rmfpga/rmfpga/rm"
)

func vectorSource(t *testing.T, settings rm.Settings, channel Channel, kernels string) (rm.Design, *VectorSource) {
	t.Helper()
	settings["design"] = rm.Ensemble
	d, err := rm.NewDesign(settings)
	if err != nil {
		t.Fatal(err)
	}
	source, err := channel.For(d).Source(1)
	if err != nil {
		t.Fatal(err)
	}
	v, err := source.Vectorised(kernels)
	if err != nil {
		t.Fatal(err)
	}
	return d, v
}

func (v *VectorSource) frames(count int, first, stride uint64) (sent []uint64, values []int8) {
	sent, values = make([]uint64, count*v.limbs), make([]int8, count*v.n)
	v.FillValues(sent, values, first, stride)
	return sent, values
}

func TestAliasColumnsKeepEveryProbabilityExactly(t *testing.T) {
	tables := [][]uint64{{}, {0, 0, 0}, {1, 2, math.MaxUint64}, {1 << 60, 1 << 61, 1 << 63}}
	for _, channel := range []Channel{AWGN(-5), AWGN(4), AWGN(15), Rayleigh(30)} {
		_, v := vectorSource(t, rm.Settings{}, channel, "auto")
		tables = append(tables, v.noise.thresholds)
	}
	const lowest, count = -15, 32
	whole := new(big.Int).Lsh(big.NewInt(1), 64)
	for _, thresholds := range tables {
		columns, below := aliasColumns(lowest, thresholds, count), new(big.Int)
		for i, threshold := range thresholds {
			for _, column := range columns {
				own := new(big.Int).SetUint64(column.threshold)
				if int(column.own) == lowest+i {
					below.Add(below, own)
				}
				if int(column.alias) == lowest+i {
					below.Add(below, new(big.Int).Sub(whole, own))
				}
			}
			if want := new(big.Int).Mul(new(big.Int).SetUint64(threshold), big.NewInt(count)); below.Cmp(want) != 0 {
				t.Fatalf("thresholds %v: the values up to %d weigh %v, not %v", thresholds, lowest+i, below, want)
			}
		}
	}
}

// With 8 bits, one value in 256 is settled by further random bits, and the rarest come only that way.
func TestVectorValuesFollowTheChannel(t *testing.T) {
	for _, llrBits := range []string{"3", "5", "8"} {
		for _, channel := range []Channel{AWGN(4), Rayleigh(8)} {
			d, v := vectorSource(t, rm.Settings{"llr-bits": llrBits}, channel, "auto")
			sent, values := v.frames(1<<15, 0, 1)
			probabilities := channel.For(d).ValueProbabilities()
			counts := make([]float64, len(probabilities))
			for i, value := range values {
				counts[len(counts)/2+int(value)*(1-2*int(sent[i/64]>>(i%64)&1))]++
			}
			for i, count := range counts {
				if want := probabilities[i] * float64(len(values)); math.Abs(count-want) > 5*math.Sqrt(want)+1 {
					t.Errorf("%v, %s bits: the value %d came %v times, not about %.1f", channel, llrBits, i-len(counts)/2, count, want)
				}
			}
		}
	}
}

func TestAVectorFrameDependsOnlyOnItsNumber(t *testing.T) {
	for _, settings := range []rm.Settings{
		{"m": "2", "r": "1"}, {"m": "5", "r": "2", "checks": "1"}, {"llr-bits": "8"}, {"m": "8", "checks": "2"},
	} {
		const first, stride, count = 1<<32 - 20, 3, 40
		d, plain := vectorSource(t, settings, AWGN(2), "portable")
		golden, _ := rm.NewEnsembleReference(d)
		for _, kernels := range rm.Kernels() {
			_, v := vectorSource(t, settings, AWGN(2), kernels)
			sent, values := v.frames(count, first, stride)
			for i := range count {
				word, want := plain.frames(1, first+uint64(i)*stride, 1)
				if !slices.Equal(sent[i*v.limbs:][:v.limbs], word) || !slices.Equal(values[i*v.n:][:v.n], want) {
					t.Fatalf("%v, %s: frame %d differs when it is made alone", settings, kernels, i)
				}
				if result, _ := golden.Decode(rm.Frame{Bits: word}.Soft(d.Code(), d.LLRBits)); !result.Codeword || result.Cost != 0 {
					t.Fatalf("%v: the word of frame %d does not pass the checks", settings, i)
				}
			}
		}
	}
}

// Saved sweeps of the ensemble decoder resume only while its frames stay the same.
func TestVectorFramesNeverChange(t *testing.T) {
	_, v := vectorSource(t, rm.Settings{"checks": "1"}, AWGN(4), "auto")
	sent, values := v.frames(4096, 0, 1)
	var digest uint64
	for i, value := range values {
		digest = mix(digest + uint64(value) + sent[i/64])
	}
	if want := uint64(0x8f666058a220f15a); digest != want {
		t.Errorf("the digest is %#x, not %#x", digest, want)
	}
}
