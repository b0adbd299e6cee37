package files

import (
	"math"
	"slices"
	"strings"

	"github.com/rmfpga/rmfpga/internal/files/format"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/rm"
)

// Values of Hints.Format and Hints.BitOrder. Package format has the other formats.
const (
	Auto     = format.Auto
	Values   = "values"    // soft values, even if they are all 0 and 1
	LSBFirst = "lsb-first" // coordinate 0 is leftmost
	MSBFirst = "msb-first" // coordinate 0 is rightmost
)

// Formats lists the values of Hints.Format.
func Formats() []string {
	return append([]string{Auto, format.Bits, format.Hex, format.Decimal, format.MemH, format.MemB, format.COE, format.MIF,
		format.AFF3CT, format.Stream, format.Parts, Values, format.NPY}, format.RawFormats...)
}

// Options say what a file should hold.
type Options struct {
	Design rm.Design
	// Messages asks for the design's messages, from the column "message" of a table. Otherwise the
	// file holds its frames, in the column "received".
	Messages bool
	// Vectors also reads the sent word and the answers, and leaves out the rows for other decoders.
	Vectors bool
	// Notef, if set, is told how the file was read, and of signs that it was misread.
	Notef func(format string, args ...any)
	Hints
}

// Hints are what a user says of a file. The zero value leaves everything to the file.
type Hints struct {
	// Format and BitOrder override what the file suggests. Empty means Auto.
	Format, BitOrder string
	// Column names the column, probe or variable that holds the frames.
	Column string
	// When names columns that must all be 1 in a row that holds a frame, and Ignore columns that are no answers.
	When, Ignore []string
	// Gain, PositiveIsOne and Scale go to [rm.QuantiserOptions].
	Gain          float64
	PositiveIsOne bool
	Scale         rm.Scale
	// ValueBits, unless it is zero, says that the file's integers hold values of so many bits.
	ValueBits int
	// Quiet leaves out the note on how the file was read.
	Quiet bool
}

// Check refuses hints that no file could meet.
func (h Hints) Check() error {
	switch {
	case h.Format != "" && !slices.Contains(Formats(), h.Format):
		return exit.Usagef("there is no input format %q: use %s", h.Format, strings.Join(Formats(), ", "))
	case !slices.Contains([]string{"", Auto, LSBFirst, MSBFirst}, h.BitOrder):
		return exit.Usagef("there is no bit order %q: use %s or %s", h.BitOrder, LSBFirst, MSBFirst)
	case !(h.Gain >= 0) || math.IsInf(h.Gain, 0):
		return exit.Usagef("the gain is %g: give a finite number above 0, and --llr-positive 1 to change the sign", h.Gain)
	case h.ValueBits != 0 && (h.ValueBits < 2 || h.ValueBits > 64):
		return exit.Usagef("--value-bits is %d, but must be from 2 to 64", h.ValueBits)
	}
	return nil
}

func (h Hints) formatGiven() bool { return h.Format != "" && h.Format != Auto && h.Format != Values }

func (h Hints) orderGiven() bool { return h.BitOrder == LSBFirst || h.BitOrder == MSBFirst }

// takesValues reports whether a frame may be soft values, and not only bits.
func (o Options) takesValues() bool { return o.Design.ValueBits() > 1 && !o.Messages }

func (o Options) notef(format string, args ...any) {
	if o.Notef != nil {
		o.Notef(format, args...)
	}
}
