package rm

// measuredSoftOptions holds the defaults of the common codes. docs/data/soft-defaults.csv has the measurements.
var measuredSoftOptions = map[[2]int]struct{ lanes, nmax, accept int }{
	{4, 2}: {2, 32, 18},
	{5, 2}: {2, 32, 15},
	{5, 3}: {2, 32, 5},
	{6, 2}: {2, 32, 21},
	{6, 3}: {2, 32, 6},
	{6, 4}: {2, 32, 2},
	{7, 2}: {4, 32, 32},
	{7, 3}: {8, 64, 10},
	{7, 4}: {4, 32, 2},
	{8, 2}: {16, 32, 48},
	{8, 3}: {16, 32, 18},
}

// DefaultSoftOptions returns the options that suit the code. They were measured for the common codes,
// and follow a cautious rule for the rest.
func DefaultSoftOptions(code Code) SoftOptions {
	// The rule's Accept is an eighth of the share of a frame in which two codewords must differ.
	o := SoftOptions{LLRBits: 5, Lanes: 2, Nmax: 32, Accept: 32 >> code.r, Agree: 4}
	switch measured, ok := measuredSoftOptions[[2]int{code.m, code.r}]; {
	case ok:
		o.Lanes, o.Nmax, o.Accept = measured.lanes, measured.nmax, measured.accept
	case code.r == 1:
		o.Lanes, o.Nmax, o.Accept = 1, 1, 0
	case code.m >= 8 && code.m-code.r > 2:
		o.Lanes = 16
	}
	return o
}
