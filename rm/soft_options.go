package rm

import (
	"errors"
	"fmt"
	"runtime"
)

const (
	minLLRBits, maxLLRBits = 3, 8
	maxSoftLanes           = 32
	maxSoftNmax            = 255
	maxAccept              = 255
	maxAgree               = 15
)

// SoftOptions choose a soft decoder. Start from [DefaultSoftOptions], since the zero value is not
// valid. Every field but Threads changes the results.
type SoftOptions struct {
	// LLRBits is the width of an input value, from 3 to 8 bits.
	LLRBits int
	// Lanes is the number of projections in a pass, from 1 to 32. At order 1 it must be 1.
	Lanes int
	// Nmax is the most passes for a frame, from 1 to 255.
	Nmax int
	// Accept, from 0 to 255, ends the search at a codeword that costs at most Accept/256 of the
	// frame's total magnitude. The cost is the sum of the magnitudes that the codeword contradicts.
	Accept int
	// Agree, from 1 to 15, ends the search once the lowest cost has come up that many times.
	Agree int
	// Threads is the most cores that [SoftDecoder.DecodeBatch] uses. Zero means all.
	Threads int
}

// Check reports whether the options can decode the code.
func (o SoftOptions) Check(code Code) error {
	if code == (Code{}) {
		return errors.New("the zero Code cannot be decoded: make one with NewCode")
	}
	for _, field := range []struct {
		name               string
		value, least, most int
	}{
		{"llr-bits", o.LLRBits, minLLRBits, maxLLRBits},
		{"lanes", o.Lanes, 1, maxSoftLanes},
		{"nmax", o.Nmax, 1, maxSoftNmax},
		{"accept", o.Accept, 0, maxAccept},
		{"agree", o.Agree, 1, maxAgree},
	} {
		if field.value < field.least || field.value > field.most {
			return fmt.Errorf("%s is %d, but must be from %d to %d for the soft decoder",
				field.name, field.value, field.least, field.most)
		}
	}
	switch {
	case code.r == 1 && o.Lanes != 1:
		return fmt.Errorf("lanes is %d, but must be 1 at order 1, where there is nothing to project", o.Lanes)
	case o.Threads < 0:
		return errThreads(o.Threads)
	}
	return nil
}

// resolve checks the options and fills in the number of threads.
func (o SoftOptions) resolve(code Code) (SoftOptions, error) {
	if o.Threads == 0 {
		o.Threads = runtime.GOMAXPROCS(0)
	}
	return o, o.Check(code)
}
