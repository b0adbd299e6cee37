package sweep

import (
	"errors"
	"fmt"
	"strings"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/rm"
)

// Settings fix the decoder and the frames it gets.
type Settings struct {
	Method   string `json:"method"`
	M        int    `json:"m"`
	R        int    `json:"r"`
	N        int    `json:"n"`
	K        int    `json:"k"`
	Distance int    `json:"distance"`
	// Algorithm is ipa, rpa or soft. The first two have a Tie, and the last has Soft.
	Algorithm string       `json:"algo"`
	Tie       string       `json:"tie,omitzero"`
	Nmax      int          `json:"nmax"`
	Soft      SoftSettings `json:"soft,omitzero"`
	Seed      uint64       `json:"seed"`
	Shard     Shard        `json:"shard,omitzero"`
}

// SoftSettings are those that only the soft decoder has.
type SoftSettings struct {
	LLRBits int `json:"llr_bits"`
	Lanes   int `json:"lanes"`
	Accept  int `json:"accept"`
	Agree   int `json:"agree"`
}

// NewSettings takes from a design all that changes its results, or refuses it.
func NewSettings(method string, d design.Design, seed uint64) (Settings, error) {
	golden, err := d.Golden(1)
	if err != nil {
		return Settings{}, exit.Usagef("%w", err)
	}
	code := golden.Code()
	s := Settings{Method: method, M: d.M, R: d.R, N: code.N(), K: code.K(), Distance: code.Distance(), Nmax: d.Nmax, Seed: seed}
	switch golden := golden.(type) {
	case *rm.Decoder:
		s.Algorithm, s.Tie, s.Nmax = d.Algorithm.String(), d.Tie.String(), golden.Options().Nmax
	case *rm.SoftDecoder:
		s.Algorithm, s.Soft = rm.Soft, SoftSettings{d.LLRBits, d.Lanes, d.Accept, d.Agree}
	default:
		return s, exit.Usagef("a saved sweep has no place for the settings of --design %s", d.Name)
	}
	return s, nil
}

func (s Settings) isSoft() bool { return s.Algorithm == rm.Soft }

// design is the inverse of NewSettings.
func (s Settings) design() (design.Design, error) {
	_, codeErr := rm.NewCode(s.M, s.R)
	d := design.New(rm.Design{Name: rm.Fast, M: s.M, R: s.R, Nmax: s.Nmax}, 1)
	if s.isSoft() {
		d.Name, d.LLRBits, d.Lanes, d.Accept, d.Agree = rm.Soft, s.Soft.LLRBits, s.Soft.Lanes, s.Soft.Accept, s.Soft.Agree
		return d, codeErr
	}
	var algorithmErr, tieErr error
	d.Algorithm, algorithmErr = rm.ParseAlgorithm(s.Algorithm)
	d.Tie, tieErr = rm.ParseTie(s.Tie)
	return d, errors.Join(codeErr, algorithmErr, tieErr)
}

// Code may be called once the settings have been checked.
func (s Settings) Code() rm.Code {
	code, _ := rm.NewCode(s.M, s.R)
	return code
}

// guaranteed is the number of errors that the code can always correct.
func (s Settings) guaranteed() int { return (s.Distance - 1) / 2 }

// A Flag is a setting as the command line gives it.
type Flag struct{ Name, Value string }

func flag(name string, value any) Flag { return Flag{name, fmt.Sprint(value)} }

// decoderFlags returns the flags that ask for the same decoder.
func (s Settings) decoderFlags() []Flag {
	if s.isSoft() {
		return []Flag{
			flag("m", s.M), flag("r", s.R), flag("design", rm.Soft), flag("nmax", s.Nmax), flag("llr-bits", s.Soft.LLRBits),
			flag("lanes", s.Soft.Lanes), flag("accept", s.Soft.Accept), flag("agree", s.Soft.Agree),
		}
	}
	return []Flag{flag("m", s.M), flag("r", s.R), flag("algo", s.Algorithm), flag("tie", s.Tie), flag("nmax", s.Nmax)}
}

func (s Settings) decoderName() string {
	if s.isSoft() {
		return fmt.Sprintf("%v soft, Nmax %d, %d-bit values, lanes %d, accept %d, agree %d",
			s.Code(), s.Nmax, s.Soft.LLRBits, s.Soft.Lanes, s.Soft.Accept, s.Soft.Agree)
	}
	return fmt.Sprintf("%v %s, Nmax %d, tie %s", s.Code(), strings.ToUpper(s.Algorithm), s.Nmax, s.Tie)
}
