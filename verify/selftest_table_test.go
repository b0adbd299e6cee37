package verify

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/wire"
	"github.com/rmfpga/rmfpga/rm"
)

// A plannedRun is one self-test of the channel's table, with the frames of a sound device.
type plannedRun struct {
	seed   uint64
	table  wire.AliasTable
	frames []rm.Frame
}

func framesOf(t *testing.T, d rm.Design, seed uint64, table wire.AliasTable, count int) (frames []rm.Frame) {
	next, err := wire.Channel{Table: table}.Frames(d, wire.Key(seed))
	if err != nil {
		t.Fatal(err)
	}
	for range count {
		_, frame := next()
		frames = append(frames, frame)
	}
	return frames
}

// This test knows nothing of edges. It sticks a bit of one copy, and looks for a result that changes.
func TestAnyStuckBitOfTheChannelsTableChangesAResult(t *testing.T) {
	testenv.Slow(t)
	requests := []string{"--design soft -m 4 -r 2", "--design ensemble -m 4 -r 2 --llr-bits 3"}
	if testenv.Long() {
		requests = append(requests, "--design soft", "--design ensemble")
	}
	for _, request := range requests {
		resolved, err := design.Ask("%s", request).Resolve()
		if err != nil {
			t.Fatal(err)
		}
		d, layout := resolved.Design, wire.LayoutOf(resolved.Design)
		golden, _ := d.Golden(1)
		planner := newTablePlanner(d, golden, 1)
		var runs []plannedRun
		for seed := uint64(0); planner.unfinished(); seed++ {
			table, frames, err := planner.plan(seed)
			if err != nil {
				t.Fatal(err)
			}
			runs = append(runs, plannedRun{seed, table, framesOf(t, d, seed, table, int(frames))})
		}
		if t.Logf("%s takes %d runs", request, len(runs)); planner.tested() < 1 || len(runs) > 16*d.Code().N() {
			t.Errorf("%d runs tested %g of the bits", len(runs), planner.tested())
		}

		random := rand.New(rand.NewPCG(1, 1))
		for range 100 {
			z, entry, bit, stuckAt := random.IntN(d.Code().N()), random.IntN(1<<d.LLRBits), random.IntN(drawBits), random.Uint32N(2)
			shows := func(run plannedRun) bool {
				faulty := slices.Clone(run.table)
				if faulty[entry] = faulty[entry]&^(1<<bit) | stuckAt<<bit; faulty[entry] == run.table[entry] {
					return false
				}
				for i, frame := range framesOf(t, d, run.seed, faulty, len(run.frames)) {
					sound := run.frames[i]
					if frame.Values[z] == sound.Values[z] {
						continue
					}
					oneCopy := slices.Clone(sound.Values)
					oneCopy[z] = frame.Values[z]
					results, _ := golden.DecodeFrames([]rm.Frame{sound, {Values: oneCopy}})
					if !slices.Equal(layout.Append(nil, results[0]), layout.Append(nil, results[1])) {
						return true
					}
				}
				return false
			}
			if !slices.ContainsFunc(runs, shows) {
				t.Errorf("%s: nothing shows bit %d of entry %d stuck at %d in copy %d", request, bit, entry, stuckAt, z)
			}
		}
	}
}
