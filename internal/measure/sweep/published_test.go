package sweep

import (
	"os"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/rm"
)

func TestThePapersPointsAreThoseTakenFromItsSource(t *testing.T) {
	if source := must(os.ReadFile(testenv.Shared(t, "paper-figures.csv"))); string(source) != figures {
		t.Error("figures.csv differs from paper-figures.csv")
	}
}

// A mistyped digit or a swapped column would break one of these laws of the decoders.
func TestThePapersPointsCouldComeFromItsDecoders(t *testing.T) {
	curves := PaperCurves()
	for _, curve := range curves {
		onePass := float64(must(fodsPerPass(rm.Design{Name: rm.Fast, M: curve.M, R: curve.R, Nmax: 1})))
		most := onePass * float64(curve.Nmax)
		if curve.Algorithm == rm.RPA.String() {
			most *= float64(curve.Nmax) // RPA also repeats the one inner level of these codes.
		}
		before := PaperPoint{}
		for _, point := range curve.Points {
			if point.P <= before.P || point.FER <= before.FER || point.FER > 1 || point.FODs != 0 && (point.FODs < onePass || point.FODs > most) {
				t.Errorf("%+v: %+v cannot follow %+v", curve.PaperDecoder, point, before)
			}
			before = point
		}
		if len(PaperPoints(curve.PaperDecoder)) != len(curve.Points) {
			t.Errorf("%+v has two curves", curve.PaperDecoder)
		}
	}
	if len(curves) == 0 || PaperPoints(PaperDecoder{M: 5, R: 3, Algorithm: "ipa", Nmax: 3}) != nil {
		t.Error("the paper has curves, but none of RM(5,3)")
	}
}
