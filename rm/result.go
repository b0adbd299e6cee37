package rm

// A Result is what a decoder makes of one frame.
type Result struct {
	// Word is the decoder's output, which need not be a codeword.
	Word Word
	// Message is the message of Word. Unless Codeword is set, it is nil in software and zeros from a device.
	Message Word
	// Codeword reports whether Word belongs to the code and passes the design's checks.
	Codeword bool
	// Iterations counts the top-level passes. The hard decoder's count includes a last one that
	// changed nothing, and at order 1 is always 1.
	Iterations int
	// FODs counts the first-order decodes that the algorithm calls for, duplicates included.
	// It stops at the largest int64. A device does not report it.
	FODs int64

	// Only the ensemble decoder sets the rest.

	// Trusted reports a codeword that costs at most Reject/256 of a Total that is not 0.
	Trusted bool
	// Cost sums the magnitudes of the values that Word contradicts, and Total those of all values.
	Cost, Total int
}

// A Field is one of the flags and numbers of a [Result] that a device reports too.
type Field struct {
	// Name is its column in files, and its key in reports.
	Name string
	// Bits is its width in the RTL, which is 1 for a flag.
	Bits int

	field accessor[Result]
}

// Get returns the field's value in a result, with 0 or 1 for a flag.
func (f Field) Get(r *Result) int { return f.field.get(r) }

// Set is the inverse of [Field.Get].
func (f Field) Set(r *Result, value int) { f.field.set(r, value) }

var (
	codewordField   = Field{"codeword", 1, switched(func(r *Result) *bool { return &r.Codeword })}
	iterationsField = Field{"iterations", 8, integer(func(r *Result) *int { return &r.Iterations })}
	trustedField    = Field{"trusted", 1, switched(func(r *Result) *bool { return &r.Trusted })}
	costField       = Field{"cost", 16, integer(func(r *Result) *int { return &r.Cost })}
	totalField      = Field{"total", 16, integer(func(r *Result) *int { return &r.Total })}
)
