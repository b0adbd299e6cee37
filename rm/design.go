package rm

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// The names of the designs. Fast and Paper are two builds of the hard decoder.
const (
	Fast     = "fast"
	Paper    = "paper"
	Soft     = "soft"
	Ensemble = "ensemble"
)

// A Design describes a decoder and its code completely. Designs are comparable. Make one with
// [NewDesign], which fills in the defaults; the fields that its decoder does not have stay zero.
type Design struct {
	Name string
	// M and R name the code, and Nmax is the most passes that a frame gets.
	M, R, Nmax int

	// Algorithm and Tie are the hard decoder's. So are ROM, which makes each first-order decoder a
	// table, and Share, which builds only one for each subspace; those two change no result.
	Algorithm  Algorithm
	Tie        Tie
	ROM, Share bool
	// Lanes counts the soft decoder's projections in a pass, or the hard one's in a cycle.
	Lanes int

	// LLRBits is the width of a soft value. The search ends at a codeword that costs at most
	// Accept/256 of the frame's total magnitude, or once the lowest cost has come up Agree times.
	LLRBits, Accept, Agree int
	// Checks is how many groups of M message bits the ensemble decoder spends on refusing wrong
	// codewords. It does not trust a result that costs more than Reject/256 of the total.
	Checks, Reject int
}

// Settings ask for a design. Each key is "design" or a [Parameter]'s Flag or Key, and each value is
// written as on the command line.
type Settings map[string]string

// NewDesign returns the design that the settings ask for, with defaults for what they leave out. With
// no settings that is Fast on RM(6,3). If only [Design.Check] fails, the design comes with the error.
func NewDesign(settings Settings) (Design, error) {
	d := Design{Name: cmp.Or(settings["design"], Fast)}
	if err := d.checkName(); err != nil {
		return Design{}, err
	}
	table := d.kind().parameters
	given := make([]bool, len(table))
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		if name == "design" {
			continue
		}
		i := slices.IndexFunc(table, func(p Parameter) bool { return p.Flag == name || p.Key() == name })
		if i < 0 {
			return Design{}, d.errNoParameter(name)
		}
		value, err := table[i].Parse(settings[name])
		if err != nil {
			return Design{}, err
		}
		table[i].field.set(&d, value)
		given[i] = true
	}
	// A default may depend on any value that was given, and on the defaults before it.
	for i, p := range table {
		if !given[i] {
			p.field.set(&d, p.byDefault(d))
		}
	}
	return d, d.Check()
}

// DesignNames returns the name of every design.
func DesignNames() (names []string) {
	for _, k := range allKinds {
		names = append(names, k.names...)
	}
	return names
}

func (d Design) checkName() error {
	if !slices.Contains(DesignNames(), d.Name) {
		return fmt.Errorf("there is no design %q: use one of %s", d.Name, strings.Join(DesignNames(), ", "))
	}
	return nil
}

func (d Design) errNoParameter(name string) error {
	var flags []string
	for _, p := range d.kind().parameters {
		flags = append(flags, p.Flag)
	}
	return fmt.Errorf("the design %s has no parameter %q: it has %s", d.Name, name, strings.Join(flags, ", "))
}

// Check reports whether the design describes a decoder. The methods that follow need one that does.
// It leaves out the parameters that change no result, since their limits are the hardware's.
func (d Design) Check() error {
	if err := d.checkName(); err != nil {
		return err
	}
	if _, err := NewCode(d.M, d.R); err != nil {
		return err
	}
	own := Design{Name: d.Name}
	for _, p := range d.Parameters() {
		if err := p.checkRange(); err != nil && p.ChangesResults {
			return fmt.Errorf("%w for the %s decoder", err, d.kind().title)
		}
		p.field.set(&own, p.Value)
	}
	if own != d {
		return fmt.Errorf("the design %s has a field of another decoder set: make it with NewDesign", d.Name)
	}
	return d.kind().check(d)
}

// Parameters returns the table of the design's decoder, with the design's values. It starts with m and r.
func (d Design) Parameters() []Parameter {
	table := slices.Clone(d.kind().parameters)
	for i := range table {
		table[i].Value = table[i].field.get(&d)
	}
	return table
}

// Settings returns the design's name and all its parameters, by their flags.
func (d Design) Settings() Settings {
	settings := Settings{"design": d.Name}
	for _, p := range d.Parameters() {
		settings[p.Flag] = p.Text()
	}
	return settings
}

// MarshalJSON writes the design's name, and each of its parameters under its Key.
func (d Design) MarshalJSON() ([]byte, error) {
	object := map[string]any{"design": d.Name}
	for _, p := range d.Parameters() {
		if object[p.Key()] = p.Value; p.Names != nil {
			object[p.Key()] = p.Text()
		}
	}
	return json.Marshal(object)
}

// UnmarshalJSON reads settings, whose values may be numbers, as [NewDesign] does.
func (d *Design) UnmarshalJSON(data []byte) (err error) {
	var object map[string]json.RawMessage
	if err := json.Unmarshal(data, &object); err != nil {
		return err
	}
	settings := Settings{}
	for key, value := range object {
		settings[key] = strings.Trim(string(value), `"`)
	}
	*d, err = NewDesign(settings)
	return err
}

// Code returns the design's Reed-Muller code. With checks, only some of its words are sent.
func (d Design) Code() Code {
	code, _ := NewCode(d.M, d.R)
	return code
}

// K returns the length of a message in bits: the code's, less what the checks take.
func (d Design) K() int { return d.Code().K() - d.Checks*d.M }

// ValueBits returns the width of each of a frame's n values. It is 1 where the decoder takes bits.
func (d Design) ValueBits() int { return max(d.LLRBits, 1) }

// Encode returns the codeword of the first K bits of message. It passes the design's checks.
// Missing limbs count as zeros.
func (d Design) Encode(message Word) Word { return d.Code().subcode(d.Checks).encode(message) }

// Golden returns the design's decoder in software, which uses up to so many threads, or all for 0.
func (d Design) Golden(threads int) (FrameDecoder, error) {
	if err := d.Check(); err != nil {
		return nil, err
	}
	return d.kind().golden(d, threads)
}

// Fields returns what the design's results hold beside the word and the message. The codeword flag
// and the iterations come first.
func (d Design) Fields() []Field { return slices.Clone(d.kind().fields) }
