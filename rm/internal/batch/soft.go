package batch

import (
	"context"
	"math"

	"github.com/rmfpga/rmfpga/internal/kernel"
	"github.com/rmfpga/rmfpga/rm/internal/boolean"
)

// A SoftConfig names a soft decoder. Package rm defines and checks the values.
type SoftConfig struct {
	M, R, Lanes, Nmax, Accept, Agree int
	Top, Shift, Stride               int
	Powers                           []int // α^0 to α^(n-2)
}

func (c SoftConfig) cosets() int { return 1 << (c.M - c.R + 1) }

// FitsInt16 reports whether 16 bits hold every score of a first-order decoder.
func (c SoftConfig) FitsInt16() bool { return c.cosets()*c.Top <= math.MaxInt16 }

// A SoftEngine decodes soft frames on one goroutine and owns all the memory that it needs.
type SoftEngine interface {
	// Decode writes a word and an outcome for each frame. Frames and words lie end to end.
	// It fails only if ctx ends, and then leaves no usable result.
	Decode(ctx context.Context, values []int8, words []uint64, outcomes []Outcome) error
}

// NewSoftEngine returns an engine for a valid configuration whose scores fit T.
func NewSoftEngine[T kernel.Number](c SoftConfig, kernels *kernel.Soft[T]) SoftEngine {
	e := &softEngine[T]{
		SoftConfig: c, field: newField(c.Powers), rows: boolean.UpToDegree(c.M, c.R),
		word: make([]uint64, boolean.Limbs(c.M)), signs: make([]uint64, kernels.Width*boolean.Limbs(c.M)), searches: make([]search, kernels.Width),
	}
	e.softPass = newSoftPass(c, kernels, e.field)
	return e
}

type softEngine[T kernel.Number] struct {
	SoftConfig
	softPass[T]
	field    field
	rows     []uint64 // the coefficients that a codeword may have
	word     []uint64
	signs    []uint64 // the received bits of each slot
	searches []search // for each slot of a plane
}

// A search is the state of one frame's decoding. Its best codeword is kept in the caller's words.
type search struct {
	running       bool
	frame, passes int
	// count is how often the lowest cost has come up, so 0 until there is a codeword.
	cost, count int
}

func (e *softEngine[T]) Decode(ctx context.Context, values []int8, words []uint64, outcomes []Outcome) error {
	clear(e.searches)
	limbs := len(e.word)
	for next, finished := 0, 0; finished < len(outcomes); {
		if err := ctx.Err(); err != nil {
			return err
		}
		for slot := range e.searches {
			if s := &e.searches[slot]; !s.running && next < len(outcomes) {
				*s = search{running: true, frame: next}
				e.enter(slot, values[next*e.n:][:e.n])
				next++
			}
		}
		e.pass()
		for slot := range e.searches {
			if s := &e.searches[slot]; s.running && e.judge(s, slot, words[s.frame*limbs:][:limbs]) {
				outcomes[s.frame] = Outcome{Codeword: s.count > 0, Iterations: s.passes, FODs: int64(s.passes * e.Lanes)}
				s.running = false
				finished++
			}
		}
	}
	return nil
}

// judge applies the stopping rule to one frame after a pass, and reports whether the frame is finished.
func (e *softEngine[T]) judge(s *search, slot int, output []uint64) (finished bool) {
	s.passes++
	finished = s.passes == e.Nmax
	e.readBits(e.word, kernel.SummaryBits, slot)
	// A rotated codeword is still a codeword, so a word is rotated back only when it is output.
	isCodeword := boolean.Excess(e.word, e.rows, e.M) == 0
	if s.passes == 1 {
		e.noteFirstPass(output, slot)
	}
	if !isCodeword {
		if finished && s.count == 0 {
			e.writeWord(output, s, slot)
		}
		e.set(kernel.SettingRestart, slot, 0)
		return finished
	}
	e.set(kernel.SettingRestart, slot, -1)
	cost, total := e.costAndTotal(slot)
	switch {
	case s.count == 0 || cost < s.cost:
		s.cost, s.count = cost, 1
		e.writeWord(output, s, slot)
	case cost == s.cost:
		s.count++
	}
	return finished || s.count == e.Agree || 256*s.cost <= e.Accept*total
}

// noteFirstPass saves the word and the received bits, which the first pass has not rotated.
func (e *softEngine[T]) noteFirstPass(output []uint64, slot int) {
	signs := e.signs[slot*len(output):][:len(output)]
	e.readBits(signs, kernel.SummaryFlips, slot)
	for i, limb := range e.word {
		output[i] = limb
		signs[i] ^= limb
	}
}

// writeWord outputs the word of a later pass. It rotates back only the bits that differ from the
// received ones, since they are few.
func (e *softEngine[T]) writeWord(output []uint64, s *search, slot int) {
	if s.passes > 1 {
		copy(output, e.signs[slot*len(output):])
		e.readBits(e.word, kernel.SummaryFlips, slot)
		e.field.flipMoved(output, e.word, (s.passes-1)*e.Stride)
	}
}
