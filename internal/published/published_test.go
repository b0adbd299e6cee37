package published

import "testing"

func TestThePaperHasFiveCurves(t *testing.T) {
	var points, withCounts int
	for _, curve := range Curves() {
		points += len(curve.Points)
		if curve.Points[0].FODs > 0 {
			withCounts++
		}
	}
	if len(Curves()) != 5 || withCounts != 4 || points != 62 {
		t.Errorf("%d curves, %d with decode counts, %d points", len(Curves()), withCounts, points)
	}
	if got := Points(Decoder{M: 7, R: 3, Algorithm: "rpa", Nmax: 4})[9]; got != (Point{P: 0.07, FER: 0.106, FODs: 27320}) {
		t.Errorf("the last point of RPA RM(7,3) is %+v", got)
	}
}
