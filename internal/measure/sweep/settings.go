package sweep

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/rmfpga/rmfpga/rm"
)

// Settings fix the decoder and the frames it gets.
type Settings struct {
	Method string `json:"method"`
	M      int    `json:"m"`
	R      int    `json:"r"`
	N      int    `json:"n"`
	// K counts the message bits that the design's checks leave. Distance is the Reed-Muller code's.
	K        int `json:"k"`
	Distance int `json:"distance"`
	// Algorithm is the hard decoder's, ipa or rpa, or else the design's name.
	Algorithm string `json:"algo"`
	Tie       string `json:"tie,omitzero"`
	Nmax      int    `json:"nmax"`
	// Others is an object of every other parameter that changes a result, in the order of the design's table.
	Others json.RawMessage `json:"soft,omitzero"`
	// ChannelName tells AWGN from Rayleigh fading. Only schema 3 stores it.
	ChannelName string `json:"channel,omitzero"`
	Seed        uint64 `json:"seed"`
	Shard       Shard  `json:"shard,omitzero"`

	design rm.Design
}

// NewSettings takes from a checked design all that changes its results.
func NewSettings(method string, d rm.Design, seed uint64) Settings {
	d.Name = decoderOf(d.Name)
	values := resultSettings(d)
	s := Settings{
		Method: method, M: d.M, R: d.R, N: d.Code().N(), K: d.K(), Distance: d.Code().Distance(),
		Algorithm: cmp.Or(values["algo"], d.Name), Tie: values["tie"], Nmax: d.Nmax, Seed: seed, design: d,
	}
	var members []string
	for _, p := range otherParameters(d) {
		members = append(members, fmt.Sprintf("%q:%d", p.Key(), p.Value))
	}
	if members != nil {
		s.Others = json.RawMessage("{" + strings.Join(members, ",") + "}")
	}
	return s
}

// decoderOf gives one name to the two builds of the hard decoder, since their results are the same.
func decoderOf(design string) string {
	if design == rm.Paper {
		return rm.Fast
	}
	return design
}

func resultParameters(d rm.Design) []rm.Parameter {
	return slices.DeleteFunc(d.Parameters(), func(p rm.Parameter) bool { return !p.ChangesResults })
}

func resultSettings(d rm.Design) rm.Settings {
	settings := rm.Settings{}
	for _, p := range resultParameters(d) {
		settings[p.Key()] = p.Text()
	}
	return settings
}

// otherParameters leaves out those to which schema 1 gave keys and columns of their own.
func otherParameters(d rm.Design) []rm.Parameter {
	return slices.DeleteFunc(resultParameters(d), func(p rm.Parameter) bool {
		return slices.Contains([]string{"m", "r", "algo", "tie", "nmax"}, p.Key())
	})
}

// restore finds the design of settings that were read from a file, or refuses them.
func (s *Settings) restore() error {
	asked := rm.Settings{"m": fmt.Sprint(s.M), "r": fmt.Sprint(s.R), "nmax": fmt.Sprint(s.Nmax)}
	if slices.Contains(rm.DesignNames(), s.Algorithm) {
		asked["design"] = s.Algorithm
	} else {
		asked["algo"], asked["tie"] = s.Algorithm, s.Tie
	}
	var others map[string]int
	if s.Others != nil && json.Unmarshal(s.Others, &others) != nil {
		return errors.New(`"soft" must be an object of whole numbers`)
	}
	for key, value := range others {
		asked[key] = fmt.Sprint(value)
	}
	d, err := rm.NewDesign(asked)
	if err != nil {
		return err
	}
	// The design has a default for any parameter that the file lacks. Report.checkKeys finds those.
	want := NewSettings(s.Method, d, s.Seed)
	want.ChannelName, want.Shard, s.Others, s.design = s.ChannelName, s.Shard, want.Others, want.design
	knownMethod := s.Method == Software || s.Method == Device || s.Method == Exact && s.Shard == Shard{}
	if !reflect.DeepEqual(*s, want) || !s.Shard.valid() || !knownMethod {
		return errors.New("its settings do not go together")
	}
	return nil
}

// Code returns the design's Reed-Muller code.
func (s Settings) Code() rm.Code { return s.design.Code() }

// guaranteed is the number of errors that the code can always correct.
func (s Settings) guaranteed() int { return (s.Distance - 1) / 2 }

// countsLost reports whether the decoder says which results it trusts, so that a right one can be lost.
func (s Settings) countsLost() bool {
	return slices.ContainsFunc(s.design.Fields(), func(f rm.Field) bool { return f.Name == "trusted" })
}

// A Flag is a setting as the command line gives it.
type Flag struct{ Name, Value string }

func (s Settings) decoderName() string {
	name, phrases := s.Algorithm, ""
	for _, p := range resultParameters(s.design) {
		switch p.Flag {
		case "m", "r":
		case "algo":
			name = strings.ToUpper(name)
		case "nmax":
			phrases += ", Nmax " + p.Text()
		case "llr-bits":
			phrases += ", " + p.Text() + "-bit values"
		default:
			phrases += ", " + p.Flag + " " + p.Text()
		}
	}
	return fmt.Sprintf("%v %s%s", s.Code(), name, phrases)
}
