package sweep

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// maxFrames is the largest count that a float64, and so any JSON reader, holds exactly. A fast device needs a year for it.
const maxFrames = 1 << 53

// check refuses a loaded report that no sweep could have written.
func (r *Report) check() error {
	const longestTime = math.MaxInt64 / 1e9
	switch {
	case r.Limits.Seconds < 0 || r.Limits.Seconds > longestTime || r.Limits.Frames > math.MaxInt64:
		return errors.New("a limit is out of range")
	case len(r.Points) == 0 || len(r.Points) > maxPoints:
		return fmt.Errorf("it has %d points", len(r.Points))
	case (r.Method == Device) != (r.Device != nil):
		return errors.New("its method and its device do not go together")
	}
	for i, point := range r.Points {
		if err := r.checkPoint(point); err != nil {
			return fmt.Errorf("point %d: %w", i+1, err)
		}
	}
	if schema, channelName := r.leastSchema(); r.Schema != schema || r.ChannelName != channelName {
		return fmt.Errorf("its settings do not go together with schema %d", r.Schema)
	}
	return r.checkCosets()
}

// checkCosets checks the table from which exact rates are worked out.
func (r *Report) checkCosets() error {
	if r.Cosets == 0 && r.Corrected == nil && !slices.ContainsFunc(r.Points, func(p Point) bool { return p.Stop == stopExact }) {
		return nil
	}
	if r.Method != Exact || checkExact(r.Settings) != nil || r.Cosets != 1<<(r.N-r.K) || len(r.Corrected) <= r.guaranteed() {
		return errors.New("its cosets and corrected patterns do not go with its settings")
	}
	for weight, row := range r.Corrected {
		if row.Weight != weight || weight > r.N || row.Patterns == nil || row.Patterns.Cmp(patterns(r.N, weight)) != 0 ||
			row.Corrected > r.Cosets || row.failing() < 0 {
			return fmt.Errorf("the count of weight %d is impossible", weight)
		}
	}
	return nil
}

func (r *Report) checkPoint(p Point) error {
	if len(p.named()) != 1 || p.axis() != r.axis() {
		return errors.New("every point needs a p, or every point a weight, or every point an ebn0")
	}
	if p.Frames > maxFrames || r.Method == Exact && p.Counts != (Counts{}) {
		return fmt.Errorf("it cannot have counted %d frames", p.Frames)
	}
	if r.hasMLBound() && p.MLErrors == nil {
		return errors.New(`it lacks a value for "ml_errors"`)
	}
	if r.countsLost() && p.Lost == nil {
		return errors.New(`it lacks a value for "lost"`)
	}
	if p.FrameErrors > p.Frames || p.rejected > p.Frames-p.FrameErrors || p.Undetected > p.FrameErrors ||
		p.likelier > p.FrameErrors || !r.countsLost() && (p.likelier > p.Undetected || p.rejected > 0) ||
		p.checked() > p.Frames || p.CheckedBursts.Count > p.checked() || !p.CheckedBursts.possible(r.N) ||
		!(Bursts{p.FrameErrors, p.BitErrors, p.BitErrorSquares}).possible(r.N) {
		return errors.New("its counts contradict each other")
	}
	if p.Crossover != nil && !(*p.Crossover >= 0 && *p.Crossover <= 1) {
		return errors.New("its crossover is no probability")
	}
	sampledStop := p.Stop == stopErrors || p.Stop == stopFrames || p.Stop == stopTime || p.Stop == stopMismatch && p.Mismatch
	unfinished := p.Stop == "" && !r.Complete
	if !unfinished && (r.Method == Exact && p.Stop != stopExact || r.Method != Exact && !sampledStop) {
		return fmt.Errorf("it cannot have stopped on %q", p.Stop)
	}
	return r.transmission(p.Channel).Check()
}
