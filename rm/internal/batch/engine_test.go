package batch

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmfpga/rmfpga/internal/kernel"
)

// Package rm holds the engine to the plain decoder. These tests cover what it cannot reach cheaply.

func sparseWords(count int) []uint64 {
	random, words := rand.NewPCG(1, 1), make([]uint64, count)
	for i := range words {
		words[i] = ^uint64(0)
		for range 4 {
			words[i] &= random.Uint64()
		}
	}
	return words
}

// Only the largest codes run IPA without shared subspaces, to save memory.
func TestNestedIPAEqualsSharedIPA(t *testing.T) {
	const frames = 300
	for r := 3; r <= 4; r++ {
		c := Config{M: 6, R: r, Nmax: 3, Kernels: kernel.Available()[0]}
		shared, nested := NewEngine(c), NewEngine(c)
		nested.passRunner = newNestedPass(c)
		got, want := sparseWords(frames), sparseWords(frames)
		gotOutcomes, wantOutcomes := make([]Outcome, frames), make([]Outcome, frames)
		if err := errors.Join(nested.Decode(t.Context(), got, gotOutcomes), shared.Decode(t.Context(), want, wantOutcomes)); err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(got, want) || !slices.Equal(gotOutcomes, wantOutcomes) {
			t.Errorf("order %d: the results differ", r)
		}
	}
}

func TestOneDecoderForEachSubspace(t *testing.T) {
	for m, want := range map[int]int{6: 651, 7: 2667} {
		p := newSharedPass(Config{M: m, R: 3, Kernels: kernel.Available()[0]})
		decodes, decode := 0, p.firstOrder
		p.firstOrder = func(errors, src []uint64, members []uint32, count int) {
			decodes += count
			decode(errors, src, members, count)
		}
		if err := p.pass(t.Context(), p.levels[0].errors, p.levels[0].word, nil); err != nil || decodes != want {
			t.Errorf("m = %d: %d first-order decodes, want %d (%v)", m, decodes, want, err)
		}
	}
}

func TestAnEngineCanBeUsedAfterCancellation(t *testing.T) {
	const frames = 100
	c := Config{M: 6, R: 3, Nmax: 3, Recursive: true, Kernels: kernel.Available()[0]}
	engine, outcomes := NewEngine(c), make([]Outcome, frames)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := engine.Decode(ended, sparseWords(frames), outcomes); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	got, want := sparseWords(frames), sparseWords(frames)
	err := errors.Join(engine.Decode(t.Context(), got, outcomes), NewEngine(c).Decode(t.Context(), want, outcomes))
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("the results differ from a new engine's (%v)", err)
	}
}
