package design

// An Area is a formula's estimate of what Yosys counts, in six-input LUTs and block RAMs of 36 kbit.
// It serves to refuse hopeless builds and to name smaller designs; `rmfpga synth` gives the figures
// to quote. A test holds the formulas to the figures in docs/.
type Area struct{ LUTs, BRAM36 float64 }

// The parts of a device's area.
type areas struct {
	decoder Area
	harness Area // a decoder's channel, scorer, queues and replies
	link    Area // all that the cores share

	ecp5LUTsPerLUT float64
}

// DecoderArea estimates one decoder alone.
func (d Design) DecoderArea() Area { return d.hardware().area(d).decoder }

// ECP5LUTsPerLUT returns how many of an ECP5's four-input LUTs do the work of one with six.
func (d Design) ECP5LUTsPerLUT() float64 { return d.hardware().area(d).ecp5LUTsPerLUT }

// Area estimates a whole device.
func (d Design) Area() Area {
	a, cores := d.hardware().area(d), float64(d.CoreCount())
	return Area{
		LUTs:   a.link.LUTs + cores*(a.decoder.LUTs+a.harness.LUTs),
		BRAM36: a.link.BRAM36 + cores*(a.decoder.BRAM36+a.harness.BRAM36),
	}
}

// Narrower returns the designs with fewer lanes or narrower values that are worth building, the
// best first.
func (d Design) Narrower() (designs []Design) {
	for _, other := range d.hardware().narrower(d) {
		if other.Check() == nil {
			designs = append(designs, other)
		}
	}
	return designs
}
