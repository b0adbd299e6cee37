package rm

import "fmt"

// A Decoder decodes words in batches. It is safe for concurrent use.
type Decoder struct{ reference *Reference }

// NewDecoder returns a decoder for the code.
// It refuses a code that needs more than 10 million first-order decodes a pass.
func NewDecoder(code Code, options Options) (*Decoder, error) {
	reference, err := NewReference(code, options)
	if err != nil {
		return nil, err
	}
	return &Decoder{reference}, nil
}

// Code returns the code that d decodes.
func (d *Decoder) Code() Code { return d.reference.code }

// Options returns the options of d with their defaults filled in.
func (d *Decoder) Options() Options { return d.reference.options }

// Decode decodes one word, which it leaves unchanged.
func (d *Decoder) Decode(word Word) (Result, error) { return d.reference.Decode(word) }

// DecodeBatch decodes the words, which it leaves unchanged, and returns their results in order.
func (d *Decoder) DecodeBatch(words []Word) ([]Result, error) {
	results := make([]Result, len(words))
	for i, word := range words {
		var err error
		if results[i], err = d.reference.Decode(word); err != nil {
			return nil, fmt.Errorf("word %d: %w", i, err)
		}
	}
	return results, nil
}
