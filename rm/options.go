package rm

import (
	"errors"
	"fmt"
	"runtime"
	"strings"

	"github.com/rmfpga/rmfpga/rm/internal/batch"
)

// An Algorithm says at which levels of the recursion the pass is repeated.
type Algorithm int

const (
	// IPA repeats the pass at the top level only.
	IPA Algorithm = iota
	// RPA repeats the pass at every level.
	RPA
)

// String returns "ipa" or "rpa".
func (a Algorithm) String() string {
	switch a {
	case IPA:
		return "ipa"
	case RPA:
		return "rpa"
	}
	return fmt.Sprintf("Algorithm(%d)", int(a))
}

// ParseAlgorithm is the inverse of [Algorithm.String], in either letter case.
func ParseAlgorithm(name string) (Algorithm, error) {
	for _, algorithm := range []Algorithm{IPA, RPA} {
		if strings.EqualFold(name, algorithm.String()) {
			return algorithm, nil
		}
	}
	return 0, fmt.Errorf("unknown algorithm %q: use ipa or rpa", name)
}

// A Tie is the rule by which a first-order decoder chooses among equally near codewords.
type Tie int

const (
	// TieSmallest takes the codeword whose error pattern, as an integer, is smallest.
	// The correction then depends on the syndrome alone.
	TieSmallest Tie = iota
	// TieFirst takes the lowest Hadamard index, as public decoders do. It favours the zero
	// word, so measure it with random codewords.
	TieFirst
)

// String returns "smallest" or "first".
func (t Tie) String() string {
	switch t {
	case TieSmallest:
		return "smallest"
	case TieFirst:
		return "first"
	}
	return fmt.Sprintf("Tie(%d)", int(t))
}

// ParseTie is the inverse of [Tie.String], in either letter case.
func ParseTie(name string) (Tie, error) {
	for _, tie := range []Tie{TieSmallest, TieFirst} {
		if strings.EqualFold(name, tie.String()) {
			return tie, nil
		}
	}
	return 0, fmt.Errorf("unknown tie rule %q: use smallest or first", name)
}

// Options choose a decoder. The zero value is IPA with TieSmallest.
type Options struct {
	Algorithm Algorithm
	Tie       Tie
	// Nmax is the most passes that a level runs. Zero means ceil(m/2). A few words never settle, but
	// go round in a cycle; [Decoder] counts their passes without running them, so any Nmax is quick.
	Nmax int
	// Threads is the most cores that [Decoder.DecodeBatch] uses. Zero means all.
	Threads int
}

const maxFODsPerPass = 10_000_000

// resolve checks that the options can decode the code, and fills in their defaults.
func (o Options) resolve(code Code) (Options, error) {
	fods := batch.Config{M: code.m, R: code.r}.FODsPerPass()
	switch {
	case code == Code{}:
		return o, errors.New("the zero Code cannot be decoded: make one with NewCode")
	case o.Algorithm != IPA && o.Algorithm != RPA:
		return o, fmt.Errorf("unknown algorithm %d: use IPA or RPA", int(o.Algorithm))
	case o.Tie != TieSmallest && o.Tie != TieFirst:
		return o, fmt.Errorf("unknown tie rule %d: use TieSmallest or TieFirst", int(o.Tie))
	case o.Nmax < 0:
		return o, fmt.Errorf("nmax is %d, but must be at least 1, or 0 for the default", o.Nmax)
	case o.Threads < 0:
		return o, errThreads(o.Threads)
	case fods > maxFODsPerPass:
		return o, fmt.Errorf("%v needs %d first-order decodes a pass, and the limit is 10 million: lower r or m",
			code, fods)
	}
	if o.Nmax == 0 {
		o.Nmax = (code.m + 1) / 2
	}
	if o.Threads == 0 {
		o.Threads = runtime.GOMAXPROCS(0)
	}
	return o, nil
}
