package export

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

// A kind is what differs between the exports of the decoders.
type kind struct {
	Wrapper, Encoder string   // modules
	helpers          []string // the files of rtl/export that only this wrapper needs
	uses             []string // the modules of the other folders that they need
	Title            string   // stands before the code in the vectors' first line
	User             field    // the wrapper's TUSER, without a tag
	HeldBits         int      // the decoder holds about 2**HeldBits frames at most
	suite            func(d rm.Design, effort, seed uint64) traffic.Suite
}

// kinds are listed by the decoder's module.
var kinds = map[string]kind{
	"rm_ipa_decoder": {Wrapper: "rm_axis_decoder", Encoder: "rm_encoder", User: 9, HeldBits: 7, suite: traffic.HardSuite},
	"rm_soft_decoder": {Wrapper: "rm_axis_soft_decoder", Encoder: "rm_encoder", Title: "soft ", User: 9, HeldBits: 10, suite: traffic.ValueSuite,
		helpers: []string{"rm_axis_saturate.sv"}},
	"rm_ensemble_decoder": {Wrapper: "rm_axis_ensemble_decoder", Encoder: "rm_ensemble_encoder", Title: "ensemble ", User: 48, HeldBits: 13,
		suite: traffic.ValueSuite, helpers: []string{"rm_axis_saturate.sv", "rm_axis_pacer.sv"}, uses: []string{"rm_fifo"}},
}

// wrapperFiles returns the files of rtl/axis, in an order that compiles.
func (k kind) wrapperFiles() []string {
	return slices.Concat([]string{packageFile, "rm_axis_marks.sv"}, k.helpers,
		[]string{k.Wrapper + ".sv", "rm_axis_encoder.sv", "rm_axis_resize.sv", "rm_dma_framer.sv", "rm_dma_adapter.sv", dmaTop})
}

// A description is what the templates know of an export.
type description struct {
	kind
	Design               design.Design
	Code                 rm.Code
	Values, Ensemble     bool // a frame holds values, not bits; the decoder is the ensemble one
	Period               int
	Frame, Word, Message field
	Vectors              string

	// assemble sets the rest.
	Sources, Bench []string
	frames         int // in the vectors
}

func describe(d design.Design, period int) *description {
	n := field(d.Code().N())
	about := &description{kind: kinds[d.Module()], Design: d, Code: d.Code(), Values: d.ValueBits() > 1, Ensemble: d.Name == rm.Ensemble,
		Period: period, Frame: n, Word: n, Message: field(d.K()), Vectors: vectorsFile}
	if about.Values {
		about.Frame = 8 * n
	}
	return about
}

// FlagsByte returns the position of the flags in a record of rm_dma_decoder.
func (about *description) FlagsByte() int { return about.Word.Bytes() + about.Message.Bytes() }

// RecordBytes returns the size of that record: its fields, and zeros up to a power of two.
func (about *description) RecordBytes() int {
	return 1 << bits.Len(uint(about.FlagsByte()+about.User.Bytes()-1))
}

// WeakPercent returns the share of a frame's magnitudes that a good gain makes WeakMagnitude or less.
func (about *description) WeakPercent() int {
	return min(50, 100*(about.Code.N()-about.Code.K())/about.Code.N())
}

// WeakMagnitude returns a quarter of the range of the decoder's values.
func (about *description) WeakMagnitude() int { return 1 << about.Design.ValueBits() / 4 }

// BuildOptions returns the Verilator flags that build the bench soonest. It runs only briefly, so
// nothing is optimised, and a small design is one C++ file since each file has a fixed cost.
func (about *description) BuildOptions() string {
	options := "--inline-mult 0 -MAKEFLAGS OPT_FAST=-O0 -MAKEFLAGS OPT_GLOBAL=-O0"
	if about.Design.M <= 5 {
		options += " -MAKEFLAGS VM_PARALLEL_BUILDS=0"
	}
	return options
}

// A field is the number of bits of one part of a transfer.
type field int

// Bytes returns the whole bytes that the wrappers give the field.
func (f field) Bytes() int { return (int(f) + 7) / 8 }

// Padded returns the same in bits.
func (f field) Padded() int { return 8 * f.Bytes() }

// Range returns the field's bits, as in "41:0".
func (f field) Range(lowest int) string { return fmt.Sprintf("%d:%d", lowest+int(f)-1, lowest) }

// Span returns the field's bytes, as in "8 to 13".
func (f field) Span(first int) string {
	if f.Bytes() == 1 {
		return fmt.Sprint(first)
	}
	return fmt.Sprintf("%d to %d", first, first+f.Bytes()-1)
}
