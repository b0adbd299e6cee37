package rm_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/rm"
)

func TestNewDesignFillsInDefaults(t *testing.T) {
	for _, c := range []struct {
		settings rm.Settings
		want     rm.Design
	}{
		{nil, rm.Design{Name: rm.Fast, M: 6, R: 3, Nmax: 3, ROM: true, Share: true}},
		{rm.Settings{"tie": "First", "share": "0"}, rm.Design{Name: rm.Fast, M: 6, R: 3, Nmax: 3, Tie: rm.TieFirst}},
		{rm.Settings{"m": "7", "algo": "rpa"}, rm.Design{Name: rm.Fast, M: 7, R: 3, Nmax: 4, Algorithm: rm.RPA, Share: true}},
		{rm.Settings{"design": "paper"}, rm.Design{Name: rm.Paper, M: 6, R: 3, Nmax: 3, Tie: rm.TieFirst, Share: true}},
		{rm.Settings{"design": "soft", "m": "7", "llr_bits": "6", "accept": "0"},
			rm.Design{Name: rm.Soft, M: 7, R: 3, Nmax: 64, Lanes: 8, LLRBits: 6, Agree: 4}},
	} {
		got, err := rm.NewDesign(c.settings)
		if err != nil || got != c.want {
			t.Errorf("%v gives %+v and %v, not %+v", c.settings, got, err, c.want)
		}
		if again, err := rm.NewDesign(got.Settings()); err != nil || again != got {
			t.Errorf("the settings of %+v give %+v and %v", got, again, err)
		}
	}
}

func TestNewDesignNamesWhatIsWrong(t *testing.T) {
	for want, settings := range map[string]rm.Settings{
		`no design "turbo"`:                     {"design": "turbo"},
		`no parameter "agree": it has m, r`:     {"agree": "2"},
		`m is "six", but must be a whole`:       {"m": "six"},
		`tie is "last", but must be first or`:   {"tie": "last"},
		"m is 40, but must be from 2 to 10":     {"design": "soft", "m": "40"},
		"the order r is -1":                     {"design": "soft", "r": "-1"},
		"nmax is 0, but must be at least 1":     {"nmax": "0"},
		"agree is 16, but must be from 1 to 15": {"design": "soft", "agree": "16"},
		"must be 1 at order 1":                  {"design": "soft", "r": "1", "lanes": "2"},
	} {
		if _, err := rm.NewDesign(settings); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", settings, err, want)
		}
	}
	if _, err := (rm.Design{Name: rm.Fast, M: 4, R: 2, Nmax: 2, Accept: 3}).Golden(1); err == nil {
		t.Error("a hard design with the soft decoder's Accept was taken")
	}
}

// A field of Result that no design lists would never reach a device's records, or a report.
func TestEveryFieldOfAResultBelongsToADesign(t *testing.T) {
	listed := []string{"word", "message", "fods"}
	for _, name := range rm.DesignNames() {
		d, _ := rm.NewDesign(rm.Settings{"design": name})
		for _, field := range d.Fields() {
			var result rm.Result
			field.Set(&result, 1)
			set := reflect.ValueOf(result).FieldByNameFunc(func(name string) bool { return strings.EqualFold(name, field.Name) })
			if field.Get(&result) != 1 || set.IsZero() {
				t.Errorf("%s does not reach the field of its name", field.Name)
			}
			listed = append(listed, field.Name)
		}
	}
	for field := range reflect.TypeFor[rm.Result]().Fields() {
		if !slices.Contains(listed, strings.ToLower(field.Name)) {
			t.Errorf("no design lists Result.%s", field.Name)
		}
	}
}
