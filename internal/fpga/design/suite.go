package design

import "github.com/rmfpga/rmfpga/internal/traffic"

// The simulator's work is counted in look-ups of a table FOD. A default run may take so much.
const totalWork = 150_000_000

// Effort returns how many frames a default run of verify has: enough to show a single fault, or as
// many as the model decodes in some seconds. It depends on the design alone, so that a board and its
// model get the same frames.
func (d Design) Effort() uint64 { return uint64(d.hardware().effort(d)) / 500 * 500 }

// Suite returns the frames that aim at the decoder's corners.
func (d Design) Suite(seed uint64) traffic.Suite {
	return d.hardware().suite(d.Design, d.Effort(), seed)
}

// QuickPasses returns how many passes each core of the design's model runs in some seconds.
func (d Design) QuickPasses() uint64 {
	const workAroundDecoder = 100
	return uint64(totalWork / (d.CoreCount() * d.CyclesPerPass() * (d.hardware().workPerCycle(d) + workAroundDecoder)))
}

func hardWorkPerCycle(d Design) int {
	if d.ROM {
		return d.FODs()
	}
	return d.FODs() << (d.M - d.R)
}

// hardEffort wants a few frames for each output bit of the FODs.
func hardEffort(d Design) int {
	const (
		fewest, usual, most = 1_500, 10_000, 50_000
		framesPerFODBit     = 5
		passesPerFrame      = 2
	)
	wanted := min(max(framesPerFODBit*d.FODs()<<(d.M-d.R+1), usual), most)
	return max(min(wanted, int(d.QuickPasses())/passesPerFrame), fewest)
}

func softWorkPerCycle(d Design) int { return (d.Lanes + 2) << d.M }

// softEffort needs no more frames for a larger design, since every pass works every lane.
func softEffort(d Design) int {
	const fewest, most, passesPerFrame = 3_000, 20_000, 20
	return max(min(most, int(d.QuickPasses())/passesPerFrame), fewest)
}
