package rm

import (
	"fmt"
	"math"
	"slices"
)

// A kind is one of the decoders. Flags, reports, saved sweeps, the RTL's parameters and a device's
// identity all follow from its table of parameters.
type kind struct {
	title      string
	names      []string // of its designs
	parameters []Parameter
	fields     []Field
	// check refuses the combinations that the parameters' ranges let through.
	check  func(Design) error
	golden func(d Design, threads int) (FrameDecoder, error)
}

// allKinds is set in init, since the functions in it refer back to it.
var allKinds []*kind

func init() { allKinds = []*kind{hardKind(), softKind(), ensembleKind()} }

// kind returns the design's decoder, or the hard one for a name that Check refuses.
func (d Design) kind() *kind {
	return allKinds[max(0, slices.IndexFunc(allKinds, func(k *kind) bool { return slices.Contains(k.names, d.Name) }))]
}

func hardKind() *kind {
	const maxTableOrder = 4 // A table decodes at most 2^4 bits.
	return &kind{
		title: "hard", names: []string{Fast, Paper}, fields: []Field{codewordField, iterationsField},
		parameters: []Parameter{
			mParameter, rParameter,
			nmaxParameter(math.MaxInt, func(d Design) int { return (d.M + 1) / 2 }),
			{
				Flag: "algo", Help: "decoding algorithm; rpa is in software only",
				Names: []string{"ipa", "rpa"}, Max: 1, ChangesResults: true,
				field: integer(func(d *Design) *Algorithm { return &d.Algorithm }), byDefault: always(int(IPA)),
			}, {
				Flag: "tie", RTL: "TIE_SMALLEST", Help: "rule among equally near codewords",
				Names: []string{"first", "smallest"}, Max: 1, ChangesResults: true,
				// Tie counts the two rules the other way round.
				field:     accessor[Design]{func(d *Design) int { return 1 - int(d.Tie) }, func(d *Design, v int) { d.Tie = Tie(1 - v) }},
				byDefault: func(d Design) int { return oneIf(d.Name == Fast) },
			}, {
				Flag: "fod", RTL: "FOD_ROM", Help: "kind of first-order decoder", Names: []string{"fht", "rom"}, Max: 1,
				field: switched(func(d *Design) *bool { return &d.ROM }),
				byDefault: func(d Design) int {
					return oneIf(d.Name == Fast && d.Tie == TieSmallest && d.M-d.R+1 <= maxTableOrder)
				},
			}, {
				Flag: "lanes", RTL: "LANES", Help: "projections a cycle, with 0 for all", Max: math.MaxInt,
				field: integer(func(d *Design) *int { return &d.Lanes }), byDefault: always(0),
			}, {
				Flag: "share", RTL: "SHARE", Help: "one first-order decoder for each subspace; --share=false builds them all",
				Names: []string{"false", "true"}, Max: 1,
				field: switched(func(d *Design) *bool { return &d.Share }), byDefault: always(1),
			},
		},
		check: func(Design) error { return nil },
		golden: func(d Design, threads int) (FrameDecoder, error) {
			return NewDecoder(d.Code(), Options{Algorithm: d.Algorithm, Tie: d.Tie, Nmax: d.Nmax, Threads: threads})
		},
	}
}

func softKind() *kind {
	defaults := func(d Design) SoftOptions { return DefaultSoftOptions(d.Code()) }
	options := func(d Design, threads int) SoftOptions {
		return SoftOptions{LLRBits: d.LLRBits, Lanes: d.Lanes, Nmax: d.Nmax, Accept: d.Accept, Agree: d.Agree, Threads: threads}
	}
	return &kind{
		title: "soft", names: []string{Soft}, fields: []Field{codewordField, iterationsField},
		parameters: []Parameter{
			mParameter, rParameter,
			nmaxParameter(maxSoftNmax, func(d Design) int { return defaults(d).Nmax }),
			llrBitsParameter,
			{
				Flag: "lanes", RTL: "LANES", Help: "projections in a pass", Min: 1, Max: maxSoftLanes, ChangesResults: true,
				field: integer(func(d *Design) *int { return &d.Lanes }), byDefault: func(d Design) int { return defaults(d).Lanes },
			},
			acceptParameter(func(d Design) int { return defaults(d).Accept }),
			agreeParameter(func(d Design) int { return defaults(d).Agree }),
		},
		check: func(d Design) error { return options(d, 0).Check(d.Code()) },
		golden: func(d Design, threads int) (FrameDecoder, error) {
			return NewSoftDecoder(d.Code(), options(d, threads))
		},
	}
}

func ensembleKind() *kind {
	return &kind{
		title: "ensemble", names: []string{Ensemble},
		fields: []Field{codewordField, iterationsField, trustedField, costField, totalField},
		parameters: []Parameter{
			mParameter, rParameter,
			nmaxParameter(maxSoftNmax, func(d Design) int { return defaultEffort(d).nmax }),
			llrBitsParameter,
			acceptParameter(func(d Design) int { return defaultEffort(d).accept }),
			agreeParameter(func(d Design) int { return defaultEffort(d).agree }),
			{
				Flag: "checks", RTL: "CHECKS", Help: "spend this many times m message bits on refusing wrong codewords",
				Max: maxChecks, ChangesResults: true,
				field: integer(func(d *Design) *int { return &d.Checks }), byDefault: always(0),
			}, {
				Flag: "reject", RTL: "REJECT", Help: "do not trust a result that costs more than this many 256ths of the frame",
				Max: 255, ChangesResults: true,
				field: integer(func(d *Design) *int { return &d.Reject }), byDefault: always(255),
			},
		},
		check:  checkEnsemble,
		golden: ensembleGolden,
	}
}

func checkEnsemble(d Design) error {
	if most := d.Code().N() - 1; d.Nmax > most {
		return fmt.Errorf("nmax is %d, but must be from 1 to %d for the ensemble decoder on %v, since later passes would repeat",
			d.Nmax, most, d.Code())
	}
	return d.Code().checkChecks(d.Checks)
}

// The rows that several tables share.

var (
	mParameter = Parameter{
		Flag: "m", RTL: "M", Help: "the code has length 2^m", Min: 2, Max: maxM, ChangesResults: true,
		field: integer(func(d *Design) *int { return &d.M }), byDefault: always(6),
	}
	rParameter = Parameter{
		Flag: "r", RTL: "R", Help: "order of the code", Min: 1, Max: maxM - 1, ChangesResults: true,
		field: integer(func(d *Design) *int { return &d.R }), byDefault: always(3),
	}
	llrBitsParameter = Parameter{
		Flag: "llr-bits", RTL: "LLR_BITS", Help: "bits of an input value, from 3 to 8",
		Min: minLLRBits, Max: maxLLRBits, ChangesResults: true,
		field: integer(func(d *Design) *int { return &d.LLRBits }), byDefault: always(5),
	}
)

func nmaxParameter(most int, byDefault func(Design) int) Parameter {
	return Parameter{
		Flag: "nmax", RTL: "NMAX", Help: "most passes for one frame", Min: 1, Max: most, ChangesResults: true,
		field: integer(func(d *Design) *int { return &d.Nmax }), byDefault: byDefault,
	}
}

func acceptParameter(byDefault func(Design) int) Parameter {
	return Parameter{
		Flag: "accept", RTL: "ACCEPT", Help: "take a codeword that costs at most this many 256ths of the frame",
		Max: maxAccept, ChangesResults: true,
		field: integer(func(d *Design) *int { return &d.Accept }), byDefault: byDefault,
	}
}

func agreeParameter(byDefault func(Design) int) Parameter {
	return Parameter{
		Flag: "agree", RTL: "AGREE", Help: "take the best codeword once it has come up this many times",
		Min: 1, Max: maxAgree, ChangesResults: true,
		field: integer(func(d *Design) *int { return &d.Agree }), byDefault: byDefault,
	}
}

func always(value int) func(Design) int { return func(Design) int { return value } }
