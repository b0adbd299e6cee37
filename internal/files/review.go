package files

import (
	"fmt"
	"math"
	"slices"

	"github.com/rmfpga/rmfpga/rm"
)

// The frames are judged after reviewFrames, or at the end. Most files are plainly sound after firstLook.
const firstLook, reviewFrames = 24, 256

// A review looks for signs that a file is misread or badly scaled, and says each thing once. It never
// changes a frame. A nil review does nothing.
type review struct {
	*Reader
	first                         []entry
	done, plainlySound            bool
	saidSilence, saidAboutScaling bool
}

func newReview(r *Reader) *review {
	if r.Notef == nil {
		return nil
	}
	if r.file.Element != nil {
		r.reviewRaw()
	}
	// Test vectors are meant to be odd.
	if r.Messages || r.roles.isFailureFile || r.roles.statesValues || r.roles.answers != nil {
		return nil
	}
	return &review{Reader: r}
}

func (v *review) add(e entry) {
	if v == nil {
		return
	}
	if e.Frame.Values != nil {
		v.checkZeros(e)
	}
	if v.done {
		return
	}
	switch v.first = append(v.first, e); len(v.first) {
	case firstLook:
		fit := measureFit(v.Design, v.numbers(0))
		v.plainlySound = fit.decodes() && fit.noise < 0.3
	case reviewFrames:
		v.finish()
	}
}

// checkZeros sees every frame of the file.
func (v *review) checkZeros(e entry) {
	zeros := 0
	for _, value := range e.Frame.Values {
		if value == 0 {
			zeros++
		}
	}
	if 4*zeros < 3*len(e.numbers) {
		return
	}
	erased := count(e.numbers, func(x float64) bool { return x == 0 })
	if erased == len(e.numbers) && !v.saidSilence {
		v.saidSilence = true
		v.notef("%s: frame %d is all zeros, which say nothing of any bit, so its result means nothing", v.file.Name, v.records)
	} else if zeros-erased >= max(6, 3*(len(e.numbers)-erased)/4) && v.scalesByMean() {
		v.adviseOnScaling("in frame %d a few huge values set the scale, and the rest round to 0: give --scale quantile", v.records)
	}
}

func (v *review) scalesByMean() bool {
	return v.Gain == 0 && v.quantiser.Options().Scale == rm.ScaleMean
}

func (v *review) adviseOnScaling(format string, args ...any) {
	if !v.saidAboutScaling {
		v.saidAboutScaling = true
		v.notef("%s: %s", v.file.Name, fmt.Sprintf(format, args...))
	}
}

// numbers returns the first frames as soft values, less an offset.
func (v *review) numbers(offset float64) (frames [][]float64) {
	for _, e := range v.first {
		numbers := make([]float64, v.frames.width)
		for z := range numbers {
			if e.Frame.Values != nil {
				numbers[z] = e.numbers[z] - offset
			} else if numbers[z] = 1; e.Frame.Bits.Bit(z) {
				numbers[z] = -1
			}
		}
		frames = append(frames, numbers)
	}
	return frames
}

func (v *review) finish() {
	if v == nil || v.done {
		return
	}
	first, fit := v.first[0], fit{}
	if !v.plainlySound && len(v.first) >= 4 {
		fit = measureFit(v.Design, v.numbers(0))
	}
	if first.Frame.Values != nil {
		v.reviewValues()
	}
	mayHoldValues := first.radix != 0 && v.file.IsText() && v.ValueBits == 0
	switch {
	case fit.isNoise():
		flags := "--input-format"
		if v.Design.Checks != 0 {
			flags += ", --checks"
		}
		if v.file.Columns != nil {
			flags += ", --column, --when"
		}
		if v.file.Element != nil {
			flags += ", and that the file starts with a whole frame"
		}
		if mayHoldValues && v.takesValues() {
			flags += "; if its integers hold soft values, give their width with --value-bits"
		} else if mayHoldValues {
			flags += "; if its integers hold soft values, give --design ensemble and their width with --value-bits"
		}
		v.notef("%s: the first %d frames look like noise for %v, as those of a misread file do: check -m, -r, %s",
			v.file.Name, len(v.first), v.Design.Code(), flags)
	case mayHoldValues && first.word != nil && v.takesValues() && fit.spread > 0 && (fit.hasRuns() || fit.noise > 0.55):
		v.notef("%s: each frame is taken for hard bits; if its integers hold soft values, give their width with --value-bits", v.file.Name)
	}
	v.done, v.first = true, nil
}

// reviewValues leaves out zeros and infinities, which mark bits that are erased or known.
func (v *review) reviewValues() {
	var numbers, sizes, quantised []float64
	for _, e := range v.first {
		for z, value := range e.Frame.Values {
			if v.BitOrder == MSBFirst {
				z = len(e.numbers) - 1 - z
			}
			if x := e.numbers[z]; x != 0 && !math.IsInf(x, 0) {
				numbers, sizes, quantised = append(numbers, x), append(sizes, math.Abs(x)), append(quantised, math.Abs(float64(value)))
			}
		}
	}
	if len(numbers) == 0 || v.hasOffset(numbers) {
		return
	}
	share := func(of []float64, is func(float64) bool) float64 { return float64(count(of, is)) / float64(len(of)) }
	code, target := v.Design.Code(), math.Ldexp(1, v.Design.ValueBits()-2)
	weak := min(1-float64(code.K())/float64(code.N()), 0.5) // the share of values that the decoder weighs
	peak, top := slices.Max(sizes), 2*target-1
	lost, atPeak := share(quantised, func(x float64) bool { return x == 0 }), share(sizes, func(x float64) bool { return x >= 0.99*peak })
	losesMany := (lost-weak/8)*math.Sqrt(float64(len(sizes))) > 2*math.Sqrt(weak/8)
	small := share(quantised, func(x float64) bool { return 4*x <= target }) > 0.6
	saturated := share(quantised, func(x float64) bool { return x >= top })
	const cure = "leave --gain out, and give --scale quantile"
	switch isWhole := allOf(numbers, func(x float64) bool { return x == math.Trunc(x) }) && peak <= top+1; {
	case isWhole && small && v.Design.Name == rm.Soft && v.Gain <= 1 && 2*peak <= top:
		// This gain saturates nothing, so it cannot cost a fading channel its strong values.
		v.adviseOnScaling("the values are so small that decoding suffers: give --gain %g", min(math.Floor(top/peak), target))
	case atPeak > 0.7 && (atPeak < 1 || saturated == 1 && v.Gain == 0):
		v.adviseOnScaling("%.0f%% of the values are clipped at ±%g, so decoding suffers: save them before they are clipped", 100*atPeak, peak)
	case v.Gain != 0 && (losesMany || small) && !isWhole:
		v.adviseOnScaling("the gain leaves many values at or near 0, so decoding suffers: %s", cure)
	case v.Gain != 0 && saturated > 1-weak/8:
		// Fading 16-QAM does best with most values saturated, so anything less may be right.
		v.adviseOnScaling("the gain saturates %.0f%% of the values, so decoding suffers: %s", 100*saturated, cure)
	case losesMany && v.scalesByMean():
		v.adviseOnScaling("the mean rule rounds %.0f%% of the values to 0, which costs frames: give --scale quantile", 100*lost)
	}
}

// hasOffset says so if the values all have one sign, or lean to it and decode once their mean is taken
// off. Noisy copies of the all-zero codeword lean too, but are then only noise.
func (v *review) hasOffset(numbers []float64) bool {
	mean := 0.0
	for _, x := range numbers {
		mean += x / float64(len(numbers))
	}
	against := count(numbers, func(x float64) bool { return x*mean < 0 })
	if 3*against > len(numbers) || len(numbers) < 64 {
		return false
	}
	if (against > 0 || slices.Min(numbers) == slices.Max(numbers)) && !measureFit(v.Design, v.numbers(mean)).decodes() {
		return false
	}
	cure := "subtract the middle of their range"
	if !v.file.IsText() && math.Abs(mean-128) < 32 {
		cure += ", as --input-format uint8 does for bytes"
	}
	v.notef("%s: the values centre on %.3g and not on 0; if they are probabilities, unipolar levels or offset binary, %s", v.file.Name, mean, cure)
	return true
}

func count(numbers []float64, is func(float64) bool) (matches int) {
	for _, x := range numbers {
		if is(x) {
			matches++
		}
	}
	return matches
}
