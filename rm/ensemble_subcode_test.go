package rm

import (
	"bytes"
	"encoding/csv"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"
)

// The words come from the narrow-sense BCH codes of the Python library galois 0.4.13. The coefficient
// of x^i stands at coordinate α^i, and an overall parity bit at coordinate 0.
func TestTheSubcodesAreExtendedBCHCodes(t *testing.T) {
	records := must(csv.NewReader(bytes.NewReader(must(os.ReadFile("testdata/bch/words.csv")))).ReadAll())
	if len(records) < 20 {
		t.Fatalf("found only %d records", len(records))
	}
	for _, record := range records[1:] {
		number := func(column int) int { return must(strconv.Atoi(record[column])) }
		d := defaultEnsemble(number(0), number(1), number(2))
		word := must(ParseWord(record[4], d.Code().N()))
		if d.K() != number(3) || !d.Encode(d.Code().subcode(d.Checks).message(word)).Equal(word) {
			t.Errorf("the subcode of %d message bits does not have %v", d.K(), record)
		}
	}
}

func TestEverySubcodeEncodesWordsThatPassAndReadsThemBack(t *testing.T) {
	random := rand.New(rand.NewPCG(27, 27))
	for _, code := range allCodes() {
		for checks := 0; checks <= maxChecks && code.checkChecks(checks) == nil; checks++ {
			s := code.subcode(checks)
			message := randomWord(random, s.k(), 0.5)
			word := s.encode(message)
			if s.messageRows.Weight() != s.k() || !code.IsCodeword(word) || s.syndrome(word) != 0 || !s.message(word).Equal(message) {
				t.Errorf("%v with %d checks: %d rows for %d bits, and the word %x", code, checks, s.messageRows.Weight(), s.k(), word)
			}
		}
	}
}

// The codewords of minimum weight are the cosets of the subspaces of dimension m - r.
func TestNoCodewordOfMinimumWeightPassesTheFirstCheck(t *testing.T) {
	for _, c := range []struct{ m, r, count int }{{5, 2, 620}, {6, 3, 11160}} {
		code := must(NewCode(c.m, c.r))
		cosets := map[uint64]bool{}
		for z := range code.N() {
			cosets[1<<z] = true
		}
		for range c.m - c.r {
			larger := map[uint64]bool{}
			for coset := range cosets {
				var members []int
				for z := range code.N() {
					if coset>>z&1 == 1 {
						members = append(members, z)
					}
				}
				for offset := range code.N() {
					if !slices.Contains(members, members[0]^offset) {
						union := coset
						for _, z := range members {
							union |= 1 << (z ^ offset)
						}
						larger[union] = true
					}
				}
			}
			cosets = larger
		}
		if len(cosets) != c.count {
			t.Errorf("%v has %d codewords of minimum weight, not %d", code, c.count, len(cosets))
		}
		for coset := range cosets {
			if word := (Word{coset}); !code.IsCodeword(word) || word.Weight() != code.Distance() || code.subcode(1).syndrome(word) == 0 {
				t.Fatalf("%v: %s passes, or is no codeword of minimum weight", code, word.Format(code.N()))
			}
		}
	}
}
