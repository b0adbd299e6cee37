package rm

// An effort is the three parameters that end the ensemble decoder's search.
type effort struct{ nmax, accept, agree int }

// measuredEfforts holds the defaults of the common codes, by m, r and checks.
var measuredEfforts = map[[3]int]effort{
	{6, 3, 0}: {16, 6, 4},
	{6, 3, 1}: {63, 10, 2},
	{6, 3, 2}: {63, 0, 1},
	{7, 3, 0}: {32, 10, 5},
	{7, 3, 1}: {64, 15, 3},
	{7, 3, 2}: {127, 0, 1},
}

func defaultEffort(d Design) effort {
	if measured, ok := measuredEfforts[[3]int{d.M, d.R, d.Checks}]; ok {
		return measured
	}
	if d.R <= 1 || d.R >= d.M-1 || d.M > maxM {
		return effort{1, 0, 1} // One pass is maximum likelihood.
	}
	return effort{min(32<<max(d.Checks, 0), 1<<d.M-1), 32 >> d.R, 4}
}
