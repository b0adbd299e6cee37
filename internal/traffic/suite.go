package traffic

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/rmfpga/rmfpga/rm"
)

// A Case is a frame for any decoder, and the codeword that it was made from, or nil.
type Case struct {
	Sent     rm.Word
	Received rm.Frame
}

// A Batch is some frames of one kind.
type Batch struct {
	Name   string
	Frames uint64
	// Open returns a function that gives frame 0, then frame 1, and so on. It may search for them first.
	Open func(context.Context) (func(i int) Case, error)
}

// A Run is a self-test: so many frames through a channel, on each core of a device.
type Run struct {
	Channel Channel
	Frames  uint64
}

// A Suite is the traffic that aims at one decoder's corners.
type Suite struct {
	Batches []Batch
	Runs    []Run
	// Noisy is a channel on which frames differ widely in their passes, and nearly all fail.
	Noisy Channel
}

// A budget is the number of frames that a suite may have.
type budget uint64

func (b budget) percent(share uint64) uint64 { return uint64(b) * share / 100 }

// rounds is percent in whole rounds of the given length, and at least one.
func (b budget) rounds(share, length uint64) uint64 { return max(1, b.percent(share)/length) * length }

func newMaker(code rm.Code, options rm.Options, seed, stream uint64) *Maker {
	return &Maker{code, options, rand.New(rand.NewPCG(seed, stream))}
}

func (f Frame) asCase() Case { return Case{f.Sent, rm.Frame{Bits: f.Received}} }

// CosetBatch returns one word from each coset of the code, each on a random codeword.
func CosetBatch(code rm.Code, seed uint64) Batch {
	return Batch{"every coset", 1 << (code.N() - code.K()), func(context.Context) (func(int) Case, error) {
		maker := newMaker(code, rm.Options{}, seed, 0)
		return func(i int) Case { return maker.OnCodeword(Coset(code, uint64(i))).asCase() }, nil
	}}
}

// HardSuite returns about effort frames for the hard decoder. Most are words with close votes: on any
// other word, the majority hides a single faulty unit.
func HardSuite(d rm.Design, effort, seed uint64) Suite {
	code, options := d.Code(), rm.Options{Algorithm: d.Algorithm, Tie: d.Tie, Nmax: d.Nmax}
	share, n, distance := budget(effort), uint64(code.N()), uint64(code.Distance())
	made := func(name string, frames, stream uint64, next func(*Maker, int) Frame) Batch {
		return Batch{name, frames, func(context.Context) (func(int) Case, error) {
			maker := newMaker(code, options, seed, stream)
			return func(i int) Case { return next(maker, i).asCase() }, nil
		}}
	}
	searched := func(name string, frames, stream uint64, search func(*Maker, context.Context, int) ([]Frame, error)) Batch {
		return Batch{name, frames, func(ctx context.Context) (func(int) Case, error) {
			found, err := search(newMaker(code, options, seed, stream), ctx, int(frames))
			return func(i int) Case { return found[i].asCase() }, err
		}}
	}
	each := func(next func(*Maker) Frame) func(*Maker, int) Frame {
		return func(maker *Maker, _ int) Frame { return next(maker) }
	}
	weights := "weight 2"
	if distance > 2 {
		weights = fmt.Sprintf("weights 2 to %d", distance)
	}
	batches := []Batch{
		made("codewords", max(share.percent(1), uint64(code.K())+16), 1, (*Maker).Codeword),
		made("every single error", share.rounds(2, n), 2, (*Maker).Single),
		made(weights, share.rounds(10, distance-1), 3, func(maker *Maker, i int) Frame {
			return maker.Weight(2 + i%(code.Distance()-1))
		}),
		made("ties", share.percent(5), 4, each((*Maker).Tie)),
	}
	randomShare := uint64(62)
	if code.R() > 1 {
		randomShare = 7
		batches = append(batches,
			searched("close votes", share.percent(45), 5, (*Maker).CloseVotes),
			searched("every iteration", share.percent(10), 6, (*Maker).Long))
	}
	usual, noisy := BSC(DefaultP(code)), BSC(0.3)
	batches = append(batches,
		made("random words", share.percent(randomShare), 7, each((*Maker).Random)),
		made("short and long mixed", share.percent(5), 8, each((*Maker).Mixed)),
		usual.For(d).Batch(share.percent(5), seed))
	// The noisy run is long enough for the decoder to fall a whole queue behind the channel.
	return Suite{batches, []Run{{usual, share.percent(6)}, {noisy, share.percent(15)}}, noisy}
}
