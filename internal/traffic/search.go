package traffic

import (
	"context"
	"math/bits"

	"github.com/rmfpga/rmfpga/rm"
)

const generation = 256

// A scorer rates each word; a word that scores zero is of no use.
type scorer func(words []rm.Word) ([]int, error)

// search tries up to budget candidates and returns count frames: those that scored, repeated if
// they are too few, or other hard words if there are none. Most candidates are made from earlier
// finds, since those score far more often than fresh words do.
func (m *Maker) search(ctx context.Context, count, budget int, score scorer) ([]Frame, error) {
	var found []Frame
	var parents []rm.Word // error patterns, the better ones several times
	for tried := 0; len(found) < count && tried < budget; tried += generation {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		candidates, words := make([]Frame, generation), make([]rm.Word, generation)
		for i := range candidates {
			candidates[i] = m.OnCodeword(m.candidate(parents, i%4 == 0))
			words[i] = candidates[i].Received
		}
		scores, err := score(words)
		if err != nil {
			return nil, err
		}
		for i, frame := range candidates {
			if scores[i] > 0 {
				found = append(found, frame)
			}
			for range min(scores[i], 4) {
				parents = append(parents, frame.Sent.Xor(frame.Received))
			}
		}
	}
	for i := 0; len(found) < count; i++ {
		switch {
		case len(parents) == 0:
			found = append(found, m.OnCodeword(m.hardErrors()))
		case m.options.Tie == rm.TieSmallest: // The same errors decode alike on any codeword.
			found = append(found, m.OnCodeword(found[i].Sent.Xor(found[i].Received)))
		default:
			found = append(found, found[i])
		}
	}
	return found[:count], nil
}

func (m *Maker) candidate(parents []rm.Word, fresh bool) rm.Word {
	if fresh || len(parents) == 0 {
		return m.hardErrors()
	}
	child := parents[m.random.IntN(len(parents))]
	if m.random.IntN(4) == 0 {
		child = child.Xor(m.errorsOfWeight(1 + m.random.IntN(2)))
	}
	return m.affineImage(child)
}

// Long returns frames that use every iteration. Where there are such, they are words that the last
// pass still changes, so that only the limit of Nmax stops them.
func (m *Maker) Long(ctx context.Context, count int) ([]Frame, error) {
	// A word that is still changing after this many passes most likely oscillates for ever.
	const mostPasses = 8
	options := m.options
	options.Nmax = min(options.Nmax, mostPasses) + 1
	decoder, err := hardDecoder(m.code, options)
	if err != nil {
		return nil, err
	}
	clean, err := decoder.Decode(rm.NewWord(m.code.N()))
	if err != nil {
		return nil, err
	}
	// Such words are rare, so look at many wherever a pass is cheap.
	budget := 4*count + int(min(max(100_000_000/clean.FODs, 1024), 32768))
	var frames []Frame
	for _, iterations := range []int{options.Nmax, options.Nmax - 1} {
		found, err := m.search(ctx, (count+1)/2, budget, func(words []rm.Word) ([]int, error) {
			results, err := decoder.DecodeBatch(words)
			scores := make([]int, len(results))
			for i, result := range results {
				if result.Iterations == iterations {
					scores[i] = 1
				}
			}
			return scores, err
		})
		if err != nil {
			return nil, err
		}
		frames = append(frames, found...)
	}
	m.random.Shuffle(len(frames), func(i, j int) { frames[i], frames[j] = frames[j], frames[i] })
	return frames[:count], nil
}

// CloseVotes returns frames whose first pass has coordinates with just enough votes to flip, or one
// too few. The code's order must be at least 2.
func (m *Maker) CloseVotes(ctx context.Context, count int) ([]Frame, error) {
	counter, err := newVoteCounter(m.code, m.options.Tie)
	if err != nil {
		return nil, err
	}
	return m.search(ctx, count, 5*count+2*generation, counter.closeVotes)
}

// A voteCounter counts the votes of a pass, which the golden decoder does not show.
type voteCounter struct {
	n     int
	inner *rm.Decoder
}

// hardDecoder returns the golden decoder as the type that takes bare words.
func hardDecoder(code rm.Code, o rm.Options) (*rm.Decoder, error) {
	golden, err := rm.Design{Name: rm.Fast, M: code.M(), R: code.R(), Nmax: o.Nmax, Algorithm: o.Algorithm, Tie: o.Tie}.Golden(0)
	decoder, _ := golden.(*rm.Decoder)
	return decoder, err
}

func newVoteCounter(code rm.Code, tie rm.Tie) (*voteCounter, error) {
	projected, err := rm.NewCode(code.M()-1, code.R()-1)
	if err != nil {
		return nil, err
	}
	inner, err := hardDecoder(projected, rm.Options{Tie: tie, Nmax: 1})
	return &voteCounter{code.N(), inner}, err
}

// closeVotes scores each word by the coordinates that one vote would turn.
func (c *voteCounter) closeVotes(words []rm.Word) ([]int, error) {
	tallies, err := c.votes(words)
	scores := make([]int, len(tallies))
	for i, tally := range tallies {
		for _, votes := range tally {
			if votes == c.n/2 || votes == c.n/2-1 {
				scores[i]++
			}
		}
	}
	return scores, err
}

// votes returns, for each word and coordinate, how many projections want it flipped.
func (c *voteCounter) votes(words []rm.Word) ([][]int, error) {
	tallies, projections := make([][]int, len(words)), make([]rm.Word, len(words))
	for i := range words {
		tallies[i], projections[i] = make([]int, c.n), rm.NewWord(c.n/2)
	}
	for direction := 1; direction < c.n; direction++ {
		below := 1<<(bits.Len(uint(direction))-1) - 1
		smaller := func(pair int) int { return pair&^below<<1 | pair&below }
		for i, word := range words {
			clear(projections[i])
			for pair := range uint(c.n / 2) {
				a := uint(smaller(int(pair)))
				b := a ^ uint(direction)
				projections[i][pair/64] |= (word[a/64]>>(a%64) ^ word[b/64]>>(b%64)) & 1 << (pair % 64)
			}
		}
		results, err := c.inner.DecodeBatch(projections)
		if err != nil {
			return nil, err
		}
		for i, result := range results {
			forEachOne(result.Word.Xor(projections[i]), func(pair int) {
				tallies[i][smaller(pair)]++
				tallies[i][smaller(pair)^direction]++
			})
		}
	}
	return tallies, nil
}
