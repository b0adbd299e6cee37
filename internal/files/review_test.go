package files

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/rm"
)

// A channel turns a word's symbols, +1 for 0 and -1 for 1, into log-likelihood ratios, up to a factor.
type channel func(symbols []float64, sigma float64, random *rand.Rand)

func gaussian(symbols []float64, sigma float64, random *rand.Rand) {
	for z := range symbols {
		symbols[z] += sigma * random.NormFloat64()
	}
}

func rayleigh(symbols []float64, sigma float64, random *rand.Rand) {
	for z := range symbols {
		h := math.Sqrt(random.ExpFloat64())
		symbols[z] = h * (h*symbols[z] + sigma*random.NormFloat64())
	}
}

// fadingQAM puts four neighbouring coordinates in one Gray-coded 16-QAM symbol, and gives max-log ratios.
func fadingQAM(symbols []float64, sigma float64, random *rand.Rand) {
	for symbol := range slices.Chunk(symbols, 4) {
		h := math.Sqrt(random.ExpFloat64())
		for axis := range slices.Chunk(symbol, 2) {
			y := h*axis[0]*(2-axis[1]) + sigma*random.NormFloat64()
			distance := func(level float64) float64 { return (y - h*level) * (y - h*level) }
			axis[0] = min(distance(-1), distance(-3)) - min(distance(1), distance(3))
			axis[1] = min(distance(3), distance(-3)) - min(distance(1), distance(-1))
		}
	}
}

// interleavedQAM gives each coordinate a symbol of its own, whose other bits belong to other frames.
func interleavedQAM(symbols []float64, sigma float64, random *rand.Rand) {
	for z := range symbols {
		symbol := make([]float64, 4)
		for i := range symbol {
			symbol[i] = float64(1 - 2*random.IntN(2))
		}
		symbol[z%4] = symbols[z]
		fadingQAM(symbol, sigma, random)
		symbols[z] = symbol[z%4]
	}
}

func hardDecisions(symbols []float64, sigma float64, random *rand.Rand) {
	gaussian(symbols, sigma, random)
	for z, y := range symbols {
		symbols[z] = float64(math.Float64bits(y) >> 63)
	}
}

// transmit returns random codewords, and all their received numbers end to end.
func transmit(d rm.Design, through channel, sigma float64, frames int, seed uint64) (sent []rm.Word, numbers []float64) {
	random, n := rand.New(rand.NewPCG(seed, 7)), d.Code().N()
	for range frames {
		message, symbols := rm.NewWord(n), make([]float64, n)
		for i := range message {
			message[i] = random.Uint64()
		}
		sent = append(sent, d.Encode(message))
		for z := range symbols {
			if symbols[z] = 1; sent[len(sent)-1].Bit(z) {
				symbols[z] = -1
			}
		}
		through(symbols, sigma, random)
		numbers = append(numbers, symbols...)
	}
	return sent, numbers
}

func rawBytes[T any](order binary.ByteOrder, numbers []float64, convert func(float64) T) string {
	converted := make([]T, len(numbers))
	for i, x := range numbers {
		converted[i] = convert(x)
	}
	data, _ := binary.Append(nil, order, converted)
	return string(data)
}

func float64s(numbers []float64) string {
	return rawBytes(binary.LittleEndian, numbers, func(x float64) float64 { return x })
}

// decodeFile returns the number of frames that do not decode to the words sent, and the notes with any error.
func decodeFile(text string, d rm.Design, hints Hints, sent []rm.Word) (wrong int, notes string) {
	hints.Quiet = true
	records, err := readAll(strings.NewReader(text), "f", Options{Design: d, Hints: hints,
		Notef: func(format string, args ...any) { notes += fmt.Sprintf(format+"\n", args...) }})
	if err != nil {
		return len(sent), notes + err.Error()
	}
	var frames []rm.Frame
	for _, record := range records {
		frames = append(frames, record.Frame)
	}
	golden, _ := d.Golden(1)
	results, _ := golden.DecodeFrames(frames)
	for i, word := range sent {
		if len(results) != len(sent) || !results[i].Word.Equal(word) {
			wrong++
		}
	}
	return wrong, notes
}

func mustDesign(t *testing.T, name string, m, r int) rm.Design {
	t.Helper()
	d, err := rm.NewDesign(rm.Settings{"design": name, "m": strconv.Itoa(m), "r": strconv.Itoa(r)})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// sigmaFor finds the noise at which a design loses about a share of its frames.
func sigmaFor(d rm.Design, through channel, share float64) float64 {
	const frames = 400
	low, high := 0.01, 8.0
	golden, _ := d.Golden(1)
	for range 10 {
		sigma, wrong := math.Sqrt(low*high), 0
		sent, numbers := transmit(d, through, sigma, frames, 1)
		records, _ := readAll(strings.NewReader(float64s(numbers)), "f", Options{Design: d, Hints: Hints{Format: "float64", Scale: rm.ScaleQuantile}})
		batch := make([]rm.Frame, frames)
		for i := range batch {
			batch[i] = records[i].Frame
		}
		results, _ := golden.DecodeFrames(batch)
		for i, result := range results {
			if !result.Word.Equal(sent[i]) {
				wrong++
			}
		}
		if float64(wrong) > share*frames {
			high = sigma
		} else {
			low = sigma
		}
	}
	return high
}

func TestNoiseIsNoticedAndRealFramesAreNot(t *testing.T) {
	testenv.Slow(t)
	// Each is m, r and the checks.
	codes, seeds := [][3]int{{3, 1}, {4, 2}, {4, 3}, {5, 2, 2}, {6, 3}}, uint64(2)
	if testenv.Long() {
		seeds, codes = 5, append(codes, [][3]int{{2, 1}, {3, 2}, {5, 2}, {5, 3}, {6, 1}, {6, 3, 1}, {6, 3, 2}, {6, 4}, {6, 5},
			{7, 2}, {7, 3}, {7, 3, 2}, {7, 5}, {8, 2}, {8, 4}, {10, 1}}...)
	}
	for _, code := range codes {
		for _, c := range []struct {
			design, name string
			through      channel
		}{
			{rm.Fast, "bits", hardDecisions}, {rm.Ensemble, "Gaussian", gaussian}, {rm.Ensemble, "Rayleigh", rayleigh}, {rm.Ensemble, "16-QAM", fadingQAM},
		} {
			settings := rm.Settings{"design": c.design, "m": strconv.Itoa(code[0]), "r": strconv.Itoa(code[1])}
			if c.design == rm.Ensemble {
				settings["checks"] = strconv.Itoa(code[2])
			} else if code[0] > 7 {
				continue // The hard decoder is too slow there.
			}
			d, _ := rm.NewDesign(settings)
			sigma := sigmaFor(d, c.through, 0.1)
			for seed := range seeds {
				for _, frames := range []int{8, 30, 300} {
					sent, numbers := transmit(d, c.through, sigma, frames, seed+2)
					if _, notes := decodeFile(float64s(numbers), d, Hints{Format: "float64"}, sent); notes != "" {
						t.Errorf("%d frames of %v, %s, with a tenth lost: %s", frames, d.Code(), c.name, notes)
					}
				}
				sent, numbers := transmit(d, map[bool]channel{true: hardDecisions, false: gaussian}[c.design == rm.Fast], 1000, 300, seed)
				if _, notes := decodeFile(float64s(numbers), d, Hints{Format: "float64"}, sent); strings.Count(notes, "look like noise") != 1 {
					t.Errorf("noise for %v, %s: %q", d.Code(), c.name, notes)
				}
			}
		}
	}
}

func TestFramesOfAShorterCodeAreNoticed(t *testing.T) {
	_, numbers := transmit(mustDesign(t, rm.Ensemble, 6, 3), gaussian, 0.45, 200, 1)
	if _, notes := decodeFile(float64s(numbers), mustDesign(t, rm.Ensemble, 7, 3), Hints{Format: "float64"}, nil); !strings.Contains(notes, "look like noise") {
		t.Errorf("the notes are %q", notes)
	}
}

var advisedGain = regexp.MustCompile(`give --gain ([0-9.]+)`)

func TestAdviceOnScalingNeverCostsFrames(t *testing.T) {
	testenv.Slow(t)
	const frames = 3000
	for name, through := range map[string]channel{"Gaussian": gaussian, "Rayleigh": rayleigh, "16-QAM": fadingQAM} {
		for _, design := range []string{rm.Soft, rm.Ensemble} {
			d := mustDesign(t, design, 6, 3)
			sent, numbers := transmit(d, through, sigmaFor(d, through, 0.03), frames, 2)
			size := meanSize(numbers)
			coarse := rawBytes(binary.LittleEndian, numbers, func(x float64) float64 { return min(max(math.Round(1.5*x/size), -7), 7) })
			type trial struct {
				text                string
				gain                float64
				mustSay, mustNotSay bool
			}
			fine, meanSuffers := float64s(numbers), design == rm.Soft && name != "Gaussian"
			trials := []trial{{fine, 0, meanSuffers, !meanSuffers}, {text: coarse}, {fine, 1 / size, true, false}, {fine, 2000 / size, true, false}}
			for gain := 4.0; gain < 1000; gain *= 2 {
				trials = append(trials, trial{text: fine, gain: gain / size})
			}
			for _, c := range trials {
				hints := Hints{Format: "float64", Gain: c.gain}
				before, notes := decodeFile(c.text, d, hints, sent)
				if c.mustSay && notes == "" || c.mustNotSay && notes != "" || strings.Contains(notes, "--input-format") {
					t.Errorf("%s, %s, gain %.3g: the notes are %q", name, design, c.gain, notes)
				}
				if match := advisedGain.FindStringSubmatch(notes); match != nil {
					hints.Gain, _ = strconv.ParseFloat(match[1], 64)
				} else if strings.Contains(notes, "--scale quantile") {
					hints.Gain, hints.Scale = 0, rm.ScaleQuantile
				}
				after, _ := decodeFile(c.text, d, hints, sent)
				if after > before {
					t.Errorf("%s, %s, gain %.3g: %d frames were lost, and %d after following %q", name, design, c.gain, before, after, notes)
				}
			}
		}
	}
}

// With -v, this prints the table in docs/receiver.md.
func TestTheQuantileRuleSuitsEveryChannel(t *testing.T) {
	testenv.Slow(t)
	const frames = 30_000
	knownBit := func(symbols []float64, sigma float64, random *rand.Rand) {
		first := symbols[0]
		gaussian(symbols, sigma, random)
		symbols[0] = 1e6 * first
	}
	for _, c := range []struct {
		name                   string
		through                channel
		ebN0, energyForEachBit float64
	}{
		{"Gaussian", gaussian, 3.5, 1}, {"Gaussian, one bit known", knownBit, 3.5, 1}, {"Rayleigh", rayleigh, 7, 1},
		{"16-QAM", fadingQAM, 14, 2.5}, {"16-QAM, interleaved", interleavedQAM, 14, 2.5}, {"16-QAM", fadingQAM, 60, 2.5},
	} {
		soft, ensemble := mustDesign(t, rm.Soft, 6, 3), mustDesign(t, rm.Ensemble, 6, 3)
		sent, numbers := transmit(soft, c.through, math.Sqrt(c.energyForEachBit*64/42/2/math.Pow(10, c.ebN0/10)), frames, 1)
		lost := func(d rm.Design, scale rm.Scale) int {
			wrong, _ := decodeFile(float64s(numbers), d, Hints{Format: "float64", Scale: scale}, sent)
			return wrong
		}
		mean, quantile := lost(soft, rm.ScaleMean), lost(soft, rm.ScaleQuantile)
		t.Logf("| %s | %g | %d | %d | %d |", c.name, c.ebN0, mean, quantile, lost(ensemble, ""))
		if limit := map[bool]float64{true: 1.25, false: 0.7}[c.name == "Gaussian"]; float64(quantile) > limit*float64(mean) {
			t.Errorf("%s: the mean rule loses %d frames, and the quantile rule %d", c.name, mean, quantile)
		}
	}
}

func TestAdviceOnRawBytesNamesTheRightFormatFirst(t *testing.T) {
	testenv.Slow(t)
	le, random := binary.LittleEndian, rand.New(rand.NewPCG(1, 1))
	integers := func(scale, limit float64) func(float64) float64 {
		return func(x float64) float64 { return min(max(math.Round(x*scale), -limit), limit) }
	}
	for _, code := range [][2]int{{4, 1}, {5, 2}, {6, 3}, {7, 3}} {
		for _, frames := range []int{12, 100} {
			d := mustDesign(t, rm.Ensemble, code[0], code[1])
			sent, numbers := transmit(d, gaussian, 0.45, frames, 3)
			var complexes []float64
			for _, x := range numbers {
				complexes = append(complexes, x, 0.45*random.NormFloat64())
			}
			packed := make([]byte, len(numbers)/8)
			for i := range numbers {
				if sent[i/d.Code().N()].Bit(i % d.Code().N()) {
					packed[i/8] |= 0x80 >> (i % 8)
				}
			}
			for _, c := range []struct{ format, text string }{
				{"float32", rawBytes(le, numbers, func(x float64) float32 { return float32(x) })},
				{"float64", float64s(numbers)},
				{"complex64", rawBytes(le, complexes, func(x float64) float32 { return float32(x) })},
				{"complex128", float64s(complexes)},
				{"int8", rawBytes(le, numbers, func(x float64) int8 { return int8(integers(6, 15)(x)) })},
				{"int8", rawBytes(le, numbers, func(x float64) int8 { return int8(integers(50, 127)(x)) })},
				{"uint8", rawBytes(le, numbers, func(x float64) uint8 { return uint8(128 + integers(40, 127)(x)) })},
				{"int16", rawBytes(le, numbers, func(x float64) int16 { return int16(integers(20, 32767)(x)) })},
				{"int16", rawBytes(le, numbers, func(x float64) int16 { return int16(integers(9000, 32767)(x)) })},
				{"int32", rawBytes(le, numbers, func(x float64) int32 { return int32(x * 1e3) })},
				{"int32", rawBytes(le, numbers, func(x float64) int32 { return int32(x * 3e8) })},
				{"int64", rawBytes(le, numbers, func(x float64) int64 { return int64(x * 1e3) })},
				{"packed", string(packed)},
			} {
				_, refusal := decodeFile(c.text, d, Hints{}, sent)
				if match := advisedFlag.FindStringSubmatch(refusal); match == nil || match[2] != c.format {
					t.Errorf("%d frames of %v as %s: %s", frames, d.Code(), c.format, refusal)
				}
				if wrong, notes := decodeFile(c.text, d, Hints{Format: c.format}, sent); wrong > frames/10 || notes != "" {
					t.Errorf("%d frames of %v as %s: %d are wrong, with the notes %q", frames, d.Code(), c.format, wrong, notes)
				}
				other := map[bool]string{false: "float32", true: "int16"}[c.format == "float32"]
				if _, notes := decodeFile(c.text, d, Hints{Format: other}, sent); !strings.Contains(notes, "--input-format "+c.format) {
					t.Errorf("%d frames of %v as %s, read as %s: %q", frames, d.Code(), c.format, other, notes)
				}
			}
			pairs := rawBytes(le, complexes, func(x float64) int16 { return int16(x * 3000) })
			if _, refusal := decodeFile(pairs, d, Hints{}, sent); !strings.Contains(refusal, "complex pairs of int16") {
				t.Errorf("%d frames of %v, in pairs: %s", frames, d.Code(), refusal)
			}
			swapped := rawBytes(binary.BigEndian, numbers, func(x float64) int16 { return int16(x * 3000) })
			if _, refusal := decodeFile(swapped, d, Hints{}, sent); !strings.Contains(refusal, "big-endian int16") {
				t.Errorf("%d frames of %v, big-endian: %s", frames, d.Code(), refusal)
			}
		}
	}
}

func TestAnOffsetIsToldFromTheAllZeroCodeword(t *testing.T) {
	d := mustDesign(t, rm.Ensemble, 5, 2)
	sent, numbers := transmit(d, gaussian, 0.6, 40, 1)
	for _, c := range []struct {
		about string
		of    func(i int, x float64) float64
		says  string
	}{
		{"unipolar levels", func(_ int, x float64) float64 { return (1 - x) / 2 }, "subtract the middle"},
		{"offset binary", func(_ int, x float64) float64 { return math.Round(128 + 30*x) }, "subtract the middle"},
		{"probabilities", func(_ int, x float64) float64 { return 1 / (1 + math.Exp(5*x)) }, "subtract the middle"},
		{"the all-zero codeword", func(i int, x float64) float64 {
			return map[bool]float64{false: x, true: -x}[sent[i/32].Bit(i%32)]
		}, ""},
	} {
		changed := make([]float64, len(numbers))
		for i, x := range numbers {
			changed[i] = c.of(i, x)
		}
		if _, notes := decodeFile(float64s(changed), d, Hints{Format: "float64"}, sent); !strings.Contains(notes, c.says) || c.says == "" && notes != "" {
			t.Errorf("%s: %q", c.about, notes)
		}
	}
}

func TestAdviceNamesTheRealCause(t *testing.T) {
	d := mustDesign(t, rm.Ensemble, 6, 3)
	_, numbers := transmit(d, gaussian, 0.42, 100, 1)
	bigEndian := rawBytes(binary.BigEndian, numbers, func(x float64) int16 { return int16(3000 * x) })
	for _, c := range []struct{ text, format, want string }{
		{bigEndian, "int16", "big-endian int16"},
		{float64s(numbers[5:]), "float64", "starts with a whole frame"},
		{strings.Repeat(strings.Repeat("0.5 -1.5 ", 100)+"\n", 64), "", "transpose"},
	} {
		if _, notes := decodeFile(c.text, d, Hints{Format: c.format}, nil); !strings.Contains(notes, c.want) {
			t.Errorf("looked for %q in %q", c.want, notes)
		}
	}
}
