package rtltest

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

// A frame is one word's way through rm_decoder_tb.
type frame struct {
	in, out  int // cycles
	want     rm.Result
	cutShort bool
}

type trace struct {
	frames  []frame // those that came out
	dropped int     // by resets
	passes  []int   // the cycle of each
	peak    int     // the most frames held at once
}

// noisyWords returns codewords with the given numbers of errors in turn.
func noisyWords(t *testing.T, code rm.Code, count int, weights ...int) []rm.Word {
	t.Helper()
	words := make([]rm.Word, count)
	for i, weight := range weights {
		source, err := traffic.Weight(weight).For(rm.Design{M: code.M(), R: code.R()}).Source(uint64(i))
		if err != nil {
			t.Fatal(err)
		}
		for j := i; j < count; j += len(weights) {
			_, words[j] = source.Next()
		}
	}
	return words
}

// mixedWords returns words from clean to hopeless, which need different numbers of passes.
func mixedWords(t *testing.T, code rm.Code, count int) []rm.Word {
	t.Helper()
	half := code.Distance() / 2
	return noisyWords(t, code, count, 0, half, 1, half+1, 0, 0, half+2, code.N()/2, half-1, code.N()/2-1, half)
}

// portBits returns a frame as the decoder's input port holds it, and that port's width.
func portBits(d design.Design, f rm.Frame) (rm.Word, int) {
	if f.Values == nil {
		return f.Bits, d.Code().N()
	}
	width := len(f.Values) * d.LLRBits
	word := rm.NewWord(width)
	for i := range width {
		if f.Values[i/d.LLRBits]>>(i%d.LLRBits)&1 != 0 {
			word.Flip(i)
		}
	}
	return word, width
}

func hexLines(d design.Design, frames []rm.Frame) string {
	var text strings.Builder
	for _, f := range frames {
		word, _ := portBits(d, f)
		for _, limb := range slices.Backward(word) {
			fmt.Fprintf(&text, "%016x", limb)
		}
		text.WriteByte('\n')
	}
	return text.String()
}

// binary writes a word as Verilog's %b does.
func binary(word rm.Word, bits int) string {
	if word == nil {
		word = rm.NewWord(bits)
	}
	digits := []byte(word.Format(bits))
	slices.Reverse(digits)
	return string(digits)
}

// stream is streamFrames for hard words.
func stream(t *testing.T, d design.Design, words []rm.Word, command ...string) trace {
	t.Helper()
	frames := make([]rm.Frame, len(words))
	for i, word := range words {
		frames[i].Bits = word
	}
	return streamFrames(t, d, frames, command...)
}

// streamFrames runs rm_decoder_tb, and holds every cycle of its output to the golden decoder.
func streamFrames(t *testing.T, d design.Design, frames []rm.Frame, command ...string) trace {
	t.Helper()
	return expectResults(t, d, frames, must(must(d.Golden(1)).DecodeFrames(frames)), command...)
}

func expectResults(t *testing.T, d design.Design, frames []rm.Frame, results []rm.Result, command ...string) trace {
	t.Helper()
	return follow(t, d, frames, func(i, _ int, _ []int) (rm.Result, bool) { return results[i], false }, command...)
}

// An expectation gives the result of frame i, which went in at a cycle, from the pass limit in each cycle so far.
type expectation func(i, in int, limits []int) (result rm.Result, cutShort bool)

func follow(t *testing.T, d design.Design, frames []rm.Frame, expect expectation, command ...string) trace {
	t.Helper()
	var (
		got    trace
		held   []frame
		limits []int
		taken  int
	)
	for _, line := range Run(t, hexLines(d, frames), append(command, fmt.Sprint("+frames=", len(frames)))...) {
		fields := strings.SplitN(line+" ", " ", 3)
		cycle, _ := strconv.Atoi(fields[0])
		switch event, values := fields[1], strings.TrimSpace(fields[2]); {
		case event == "reset":
			got.dropped += len(held)
			held = nil
		case event == "limit":
			limits = append(limits, must(strconv.Atoi(values)))
		case event == "pass":
			got.passes = append(got.passes, cycle)
		case event == "in" && values == binary(portBits(d, frames[taken])):
			held = append(held, frame{in: cycle})
			got.peak = max(got.peak, len(held))
			taken++
		case (event == "give" || event == "hold") && len(held) > 0:
			held[0].want, held[0].cutShort = expect(taken-len(held), held[0].in, limits)
			if want := formatResult(d, held[0]); values != want {
				t.Fatalf("cycle %d, frame %d:\n got %s\nwant %s", cycle, taken-len(held), values, want)
			}
			if event == "give" {
				held[0].out = cycle
				got.frames = append(got.frames, held[0])
				held = held[1:]
			}
		default:
			t.Fatalf("unexpected event: %s", line)
		}
	}
	if taken != len(frames) || len(held) != 0 {
		t.Fatalf("the decoder took %d of %d frames, and kept %d", taken, len(frames), len(held))
	}
	return got
}

func formatResult(d design.Design, f frame) string {
	r, bit := f.want, map[bool]int{true: 1}
	return fmt.Sprint(binary(r.Word, d.Code().N()), " ", binary(r.Message, d.K()), " ",
		bit[r.Codeword], r.Iterations, bit[r.Trusted], r.Cost, r.Total, bit[f.cutShort])
}
