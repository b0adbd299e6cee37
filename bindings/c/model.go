//go:build cgo

// The shared library librmfpga, which gives package rm to C, Python and SystemVerilog. rmfpga.h is its
// interface, and `make library` builds it.
package main

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"strconv"
	"strings"
	"sync"

	"github.com/rmfpga/rmfpga/rm"
)

// main is never called, but a Go library must have one.
func main() {}

// batchFrames bounds the memory of a call, whatever its length.
const batchFrames = 2048

// A model is one open decoder.
type model struct {
	design  rm.Design
	n, k    int
	scaling rm.QuantiserOptions
	jobs    int
	// decoders holds one for each limit of passes in use, since a frame that is stopped after t
	// passes has the result that Nmax = t gives.
	decoders sync.Map
}

// A result is laid out as rmfpga_result is.
type result struct {
	codeword, iterations, trusted, cost, total int32
	_                                          [3]int32
}

// outputs are the caller's arrays. Any may be nil.
type outputs struct {
	words, messages []byte
	results         []result
}

func newModel(text string) (_ *model, err error) {
	m, settings := &model{jobs: 1}, rm.Settings{}
	for word := range strings.FieldsSeq(text) {
		name, value, found := strings.Cut(word, "=")
		if !found {
			return nil, fmt.Errorf(`%q is not a setting: write them as in "design=ensemble m=6 r=3"`, word)
		}
		if err := m.set(settings, strings.ReplaceAll(name, "-", "_"), value); err != nil {
			return nil, err
		}
	}
	if m.design, err = rm.NewDesign(settings); err != nil {
		return nil, err
	}
	m.n, m.k = m.design.Code().N(), m.design.K()
	if _, err := m.newScaler(0); err != nil {
		return nil, err
	}
	_, err = m.decoder(m.design.Nmax)
	return m, err
}

// set takes a setting of the model's own, and adds any other to the design's.
func (m *model) set(design rm.Settings, name, value string) (err error) {
	switch name {
	case "scale":
		m.scaling.Scale = rm.Scale(value)
	case "gain":
		if m.scaling.Gain, err = strconv.ParseFloat(value, 64); err != nil || m.scaling.Gain == 0 {
			return fmt.Errorf("gain is %q, but must be a number above 0", value)
		}
	case "llr_positive":
		if m.scaling.PositiveIsOne = value == "1"; value != "0" && value != "1" {
			return fmt.Errorf("llr_positive is %q, but must be 0 or 1: the bit that a positive value means", value)
		}
	case "jobs":
		if m.jobs, err = strconv.Atoi(value); err != nil || m.jobs < 0 {
			return fmt.Errorf("jobs is %q, but must be a number of threads, or 0 for one on each CPU", value)
		}
	default:
		design[name] = value
	}
	return nil
}

func (m *model) get(name string) (int, error) {
	values := map[string]int{"n": m.n, "k": m.k, "value_bits": m.design.ValueBits()}
	for _, p := range m.design.Parameters() {
		values[p.Key()] = p.Value
	}
	if value, known := values[strings.ReplaceAll(name, "-", "_")]; known {
		return min(value, math.MaxInt32), nil
	}
	return -1, fmt.Errorf("the design %s has no %q: ask for n, k, value_bits or one of its parameters", m.design.Name, name)
}

func (m *model) decoder(nmax int) (rm.FrameDecoder, error) {
	if known, ok := m.decoders.Load(nmax); ok {
		return known.(rm.FrameDecoder), nil
	}
	limited := m.design
	limited.Nmax = nmax
	decoder, err := limited.Golden(m.jobs)
	if err == nil {
		m.decoders.Store(nmax, decoder)
	}
	return decoder, err
}

func (m *model) encode(messages, words []byte) error {
	message := rm.NewWord(m.k)
	for i := range len(messages) / m.k {
		clear(message)
		for j, bit := range messages[i*m.k:][:m.k] {
			if bit > 1 {
				return fmt.Errorf("bit %d of message %d is %d, but must be 0 or 1", j, i, bit)
			}
			message[j/64] |= uint64(bit) << (j % 64)
		}
		spread(words[i*m.n:][:m.n], m.design.Encode(message))
	}
	return nil
}

// A scaler turns one frame of numbers into values.
type scaler func(values rm.Values, numbers []float64) error

func (m *model) newScaler(gain float64) (scaler, error) {
	if m.design.ValueBits() == 1 {
		return m.takeSigns, nil
	}
	options := m.scaling
	options.Gain = cmp.Or(gain, options.Gain)
	quantiser, err := rm.NewQuantiser(m.design, options)
	return func(values rm.Values, numbers []float64) error {
		_, err := quantiser.Quantise(values, numbers)
		return err
	}, err
}

// takeSigns serves a hard decoder, for which no scale or gain matters.
func (m *model) takeSigns(values rm.Values, numbers []float64) error {
	zeroBit := float64(1 - 2*flag(m.scaling.PositiveIsOne))
	for z, x := range numbers {
		if math.IsNaN(x) {
			return fmt.Errorf("value %d is NaN, which is not a number: write 0 for a bit of which nothing is known", z+1)
		}
		values[z] = -int8(flag(x*zeroBit < 0))
	}
	return nil
}

func (m *model) decode(llrs []float64, gain float64, passes []int32, out outputs) error {
	scale, err := m.newScaler(gain)
	if err != nil {
		return err
	}
	count := len(llrs) / m.n
	values := make(rm.Values, min(count, batchFrames)*m.n)
	for first := 0; first < count; first += batchFrames {
		batches := map[int]*batch{}
		for i := first; i < min(count, first+batchFrames); i++ {
			nmax := m.design.Nmax
			if passes != nil && passes[i] < 0 {
				return fmt.Errorf("frame %d has a limit of %d passes: give at least 1, or 0 for the design's own", i, passes[i])
			} else if passes != nil && passes[i] > 0 {
				nmax = min(nmax, int(passes[i]))
			}
			frame := rm.Frame{Values: values[(i-first)*m.n:][:m.n]}
			if err := scale(frame.Values, llrs[i*m.n:][:m.n]); err != nil {
				return fmt.Errorf("frame %d: %w", i, err)
			}
			b := batches[nmax]
			if b == nil {
				b = &batch{}
				batches[nmax] = b
			}
			b.frames, b.indices = append(b.frames, frame), append(b.indices, i)
		}
		for nmax, b := range batches {
			if err := m.decodeBatch(nmax, b, out); err != nil {
				return err
			}
		}
	}
	return nil
}

// A batch is frames with the same limit of passes, and their indices in the call.
type batch struct {
	frames  []rm.Frame
	indices []int
}

func (m *model) decodeBatch(nmax int, b *batch, out outputs) error {
	decoder, err := m.decoder(nmax)
	if err != nil {
		return err
	}
	results, err := decoder.DecodeFrames(b.frames)
	for j := range results {
		i, r := b.indices[j], &results[j]
		if out.words != nil {
			spread(out.words[i*m.n:][:m.n], r.Word)
		}
		if out.messages != nil {
			spread(out.messages[i*m.k:][:m.k], r.Message)
		}
		if out.results != nil {
			out.results[i] = result{
				codeword: flag(r.Codeword), iterations: int32(min(r.Iterations, math.MaxInt32)),
				trusted: flag(r.Trusted || r.Codeword && m.design.Name != rm.Ensemble), cost: int32(r.Cost), total: int32(r.Total),
			}
		}
	}
	return err
}

func flag(set bool) int32 {
	if set {
		return 1
	}
	return 0
}

// spread writes each bit of a word in a byte of its own. A nil word gives zeros.
func spread(bits []byte, word rm.Word) {
	if word == nil {
		clear(bits)
		return
	}
	z := 0
	for ; z+8 <= len(bits); z += 8 {
		// Each byte keeps one bit of a copy of all eight, and the sum carries that bit to the byte's top.
		eight := (word[z/64] >> (z % 64) & 0xff) * 0x0101010101010101 & 0x8040201008040201
		binary.LittleEndian.PutUint64(bits[z:], (eight+0x7f7f7f7f7f7f7f7f)>>7&0x0101010101010101)
	}
	for ; z < len(bits); z++ {
		bits[z] = byte(word[z/64] >> (z % 64) & 1)
	}
}
