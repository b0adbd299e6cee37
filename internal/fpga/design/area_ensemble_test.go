package design

import (
	"math"
	"testing"
)

func TestEnsembleAreaIsNearWhatYosysCounts(t *testing.T) {
	for flags, counted := range map[string]Area{
		"-m 6 -r 3": {LUTs: 5467, BRAM36: 7.5},
		"-m 7 -r 3": {LUTs: 13201, BRAM36: 18},
		"-m 8 -r 4": {LUTs: 26227, BRAM36: 83},
	} {
		d, err := Parse("--design ensemble " + flags)
		if err != nil {
			t.Fatal(err)
		}
		if got := d.DecoderArea(); math.Abs(got.LUTs/counted.LUTs-1) > 0.1 || math.Abs(got.BRAM36/counted.BRAM36-1) > 0.15 {
			t.Errorf("%v is estimated at %+v, but Yosys counts %+v", d, got, counted)
		}
	}
}
