package verify

import (
	"context"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/wire"
	"github.com/rmfpga/rmfpga/rm"
)

// channelTable tests every bit of every threshold in each coordinate's copy of the channel's table. A
// wrong low bit changes one draw in millions, which random traffic would never show, and yet it can
// swamp a low error rate. The tables are otherwise random, which also tests the aliases and the
// negation of each value at each coordinate.
func (p probe) channelTable(ctx context.Context, test host.SelfTest) error {
	planner := newTablePlanner(p.design.Design, p.golden, test.Seed)
	// A model may be too slow to finish a large design's table.
	passesLeft := 4 * int64(p.design.QuickPasses())
	for planner.unfinished() && (passesLeft > 0 || !p.device.Identity().Simulated) {
		test.Seed += 1 << 32
		table, frames, err := planner.plan(test.Seed)
		if err != nil {
			return err
		}
		test.Table, test.Frames, test.SignedFrames = table, frames*p.cores, frames*p.cores
		counters, goOn, err := p.try(ctx, test)
		if !goOn {
			return err
		}
		passesLeft -= int64(counters.Passes / p.cores)
	}
	if share := planner.tested(); share < 1 {
		p.result.shows = fmt.Sprintf("The run tested %d%% of the threshold bits in the channel's table.", int(100*share))
	}
	return nil
}

// A tablePlanner predicts a self-test's random draws, and puts the threshold of each entry of the table
// at the edge of one of them. With the threshold equal to the draw, the value is the alias, unless one
// of the threshold's zeros is stuck at 1. With the threshold one higher, the value is the entry's index,
// unless one of its ones is stuck at 0. An edge counts only if the other value would change the result.
type tablePlanner struct {
	design rm.Design
	golden rm.FrameDecoder
	random *rand.Rand
	// untested holds, by entry, coordinate and side of the edge, a mask of the threshold's bits.
	untested [][][2]uint32
	runsLeft int
}

// An edge is the draw of one coordinate in one frame, and a threshold that is equal to it or one higher.
type edge struct {
	frame, z, side int
	threshold      uint32
	tests          uint32 // the untested bits that it would test
}

const drawBits = 24

func newTablePlanner(d rm.Design, golden rm.FrameDecoder, seed uint64) *tablePlanner {
	// Most designs take 4 to 10 runs a coordinate. A code that corrects nearly any one value takes more.
	const mostRunsPerCoordinate = 32
	p := &tablePlanner{d, golden, rand.New(rand.NewPCG(seed, 0)), nil, mostRunsPerCoordinate * d.Code().N()}
	for range 1 << d.LLRBits {
		p.untested = append(p.untested, slices.Repeat([][2]uint32{{p.highest(), p.highest()}}, d.Code().N()))
	}
	return p
}

// highest returns the highest threshold.
func (p *tablePlanner) highest() uint32 { return 1<<(drawBits-p.design.LLRBits) - 1 }

func (p *tablePlanner) unfinished() bool { return p.runsLeft > 0 && p.tested() < 1 }

// tested returns the share of the thresholds' bits that the planned runs would show to be stuck.
func (p *tablePlanner) tested() float64 {
	var left, all int
	for _, copies := range p.untested {
		for _, masks := range copies {
			left += bits.OnesCount32(masks[0]) + bits.OnesCount32(masks[1])
			all += 2 * bits.OnesCount32(p.highest())
		}
	}
	return 1 - float64(left)/float64(all)
}

// plan returns the table and the length of a run with this seed.
func (p *tablePlanner) plan(seed uint64) (table wire.AliasTable, frames uint64, err error) {
	p.runsLeft--
	edges, err := p.bestEdges(seed)
	if err != nil {
		return nil, 0, err
	}
	size := uint32(len(edges))
	for entry, e := range edges {
		alias := (uint32(entry) + 1 + p.random.Uint32N(size-1)) % size
		table = append(table, e.threshold*size+alias)
		frames = max(frames, uint64(e.frame)+1)
	}
	return table, frames, p.markTested(seed, table, edges)
}

// bestEdges returns, for each entry, the edge among the first frames that tests the most new bits.
func (p *tablePlanner) bestEdges(seed uint64) ([]edge, error) {
	next, err := wire.Draws(p.design, wire.Key(seed))
	if err != nil {
		return nil, err
	}
	edges := make([]edge, len(p.untested))
	for entry := range edges {
		edges[entry].threshold = p.random.Uint32() & p.highest()
	}
	// So many frames draw each entry of each copy about twice.
	for frame := range 2 * len(edges) {
		_, draws := next()
		for z, draw := range draws {
			entry, level := int(draw)%len(edges), draw>>p.design.LLRBits
			// One past the highest threshold has no ones within the mask, so it is never chosen.
			for side, stuck := range [2]uint32{^level, level + 1} {
				if tests := stuck & p.untested[entry][z][side]; bits.OnesCount32(tests) > bits.OnesCount32(edges[entry].tests) {
					edges[entry] = edge{frame, z, side, level + uint32(side), tests}
				}
			}
		}
	}
	return edges, nil
}

// markTested decodes each edge's frame as a sound device makes it, and as one with a stuck bit would.
func (p *tablePlanner) markTested(seed uint64, table wire.AliasTable, edges []edge) error {
	next, err := wire.Channel{Table: table}.Frames(p.design, wire.Key(seed))
	if err != nil {
		return err
	}
	var sent []rm.Word
	var made, pairs []rm.Frame
	shift := 8 - p.design.LLRBits
	for entry, e := range edges {
		for len(made) <= e.frame {
			word, frame := next()
			sent, made = append(sent, word), append(made, frame)
		}
		other := [2]int8{int8(entry), int8(table[entry])}[e.side]
		if sent[e.frame].Bit(e.z) {
			other = -other
		}
		faulty := slices.Clone(made[e.frame].Values)
		faulty[e.z] = other << shift >> shift
		pairs = append(pairs, made[e.frame], rm.Frame{Values: faulty})
	}
	results, err := p.golden.DecodeFrames(pairs)
	if err != nil {
		return err
	}
	layout := wire.LayoutOf(p.design)
	for entry, e := range edges {
		if !slices.Equal(layout.Append(nil, results[2*entry]), layout.Append(nil, results[2*entry+1])) {
			p.untested[entry][e.z][e.side] &^= e.tests
		}
	}
	return nil
}
