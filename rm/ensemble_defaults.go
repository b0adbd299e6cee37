package rm

// An effort is the three parameters that end the ensemble decoder's search.
type effort struct{ nmax, accept, agree int }

// measuredEfforts holds the defaults of the common codes, by m, r and checks. Those of RM(6,3) and
// RM(7,3) are part of the decoder's definition. docs/data/ensemble-defaults.csv has the others' measurements.
var measuredEfforts = map[[3]int]effort{
	{4, 2, 0}: {15, 14, 4},
	{5, 2, 0}: {31, 15, 4},
	{5, 3, 0}: {31, 4, 4},
	{6, 2, 0}: {32, 21, 4},
	{6, 3, 0}: {16, 6, 4},
	{6, 3, 1}: {63, 10, 2},
	{6, 3, 2}: {63, 0, 1},
	{6, 4, 0}: {32, 2, 4},
	{7, 2, 0}: {32, 31, 4},
	{7, 3, 0}: {32, 10, 5},
	{7, 3, 1}: {64, 15, 3},
	{7, 3, 2}: {127, 0, 1},
	{7, 4, 0}: {32, 2, 4},
	{7, 5, 0}: {32, 0, 4},
	{8, 2, 0}: {64, 45, 4},
	{8, 3, 0}: {255, 16, 4},
	{8, 4, 0}: {255, 4, 4},
}

// defaultEffort returns the measured defaults, or else follows a rule that errs towards extra passes.
func defaultEffort(d Design) effort {
	if measured, ok := measuredEfforts[[3]int{d.M, d.R, d.Checks}]; ok {
		return measured
	}
	// At the lowest and the highest order one pass is maximum likelihood. This also covers the codes
	// that Check goes on to refuse.
	if d.R <= 1 || d.R >= d.M-1 || d.M < 2 || d.M > maxM {
		return effort{1, 0, 1}
	}
	most := min(maxSoftNmax, 1<<d.M-1)
	// Checks refuse most wrong codewords, so the search needs more passes to find one, and less proof to stop.
	switch {
	case d.Checks == 1:
		return effort{most, defaultEffort(Design{M: d.M, R: d.R}).accept * 5 / 4, 3}
	case d.Checks > 1:
		return effort{most, 0, 1}
	case d.R <= 4:
		return effort{most, 32 >> d.R, 8}
	}
	return effort{most, 0, 8}
}
