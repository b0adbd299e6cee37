package traffic

import (
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/rm"
)

// parseDesign takes settings such as "design=soft m=4".
func parseDesign(t *testing.T, text string) rm.Design {
	t.Helper()
	settings := rm.Settings{}
	for setting := range strings.FieldsSeq(text) {
		name, value, _ := strings.Cut(setting, "=")
		settings[name] = value
	}
	d, err := rm.NewDesign(settings)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func decodeAll(t *testing.T, d rm.Design, cases []Case) []rm.Result {
	t.Helper()
	golden, err := d.Golden(0)
	if err != nil {
		t.Fatal(err)
	}
	frames := make([]rm.Frame, len(cases))
	for i, c := range cases {
		frames[i] = c.Received
	}
	results, err := golden.DecodeFrames(frames)
	if err != nil {
		t.Fatalf("%+v: %v", d, err)
	}
	return results
}

func casesOf(t *testing.T, batch Batch) []Case {
	t.Helper()
	next, err := batch.Open(t.Context())
	if err != nil || batch.Frames == 0 {
		t.Fatalf("%s has %d frames, %v", batch.Name, batch.Frames, err)
	}
	cases := make([]Case, batch.Frames)
	for i := range cases {
		cases[i] = next(i)
	}
	return cases
}

// decodeSuite passes every frame of a design's suite, with its result, to visit.
func decodeSuite(t *testing.T, d rm.Design, effort uint64, visit func(batch string, c Case, result rm.Result)) {
	t.Helper()
	for _, batch := range ValueSuite(d, effort, 1).Batches {
		cases := casesOf(t, batch)
		for i, result := range decodeAll(t, d, cases) {
			visit(batch.Name, cases[i], result)
		}
	}
}

func TestTheValueSuiteReachesTheCornersOfTheLoop(t *testing.T) {
	testenv.Slow(t)
	for _, text := range []string{"design=soft", "design=ensemble", "design=ensemble checks=1"} {
		d := parseDesign(t, text)
		passes, stopped, values, corners := map[int]bool{}, map[stopRule]int{}, map[int8]bool{}, map[string]int{}
		decodeSuite(t, d, 10_000, func(batch string, c Case, result rm.Result) {
			passes[result.Iterations] = true
			stopped[stopRuleOf(d, c.Received.Values, result)]++
			for _, value := range c.Received.Values {
				values[value] = true
			}
			cost, total := costOf(c.Received.Values, result.Word, d.LLRBits)
			switch {
			case total == 0:
				corners["zeros"]++
			case !result.Codeword || cost == 0:
			case 256*cost == d.Accept*total:
				corners["at the limit"]++
			case 256*cost == d.Accept*(total+1):
				corners["just over"]++
			case batch == "equal costs" && !result.Word.Equal(c.Sent):
				if sentCost, _ := costOf(c.Received.Values, c.Sent, d.LLRBits); sentCost == cost {
					corners["equal"]++
				}
			}
		})
		if len(passes) != d.Nmax || len(values) != 1<<d.LLRBits {
			t.Errorf("%s: the suite has %d pass counts and %d values", text, len(passes), len(values))
		}
		for rule := range stopRules {
			// With no checks, every pass of the ensemble decoder gives a codeword.
			if stopped[rule] < 30 && (rule != noCodeword || text != "design=ensemble") {
				t.Errorf("%s: only %d frames stop by rule %d", text, stopped[rule], rule)
			}
		}
		// With checks, the neighbour of equal cost is refused.
		if corners["zeros"] == 0 || min(corners["at the limit"], corners["just over"]) < 80 || d.Checks == 0 && corners["equal"] < 80 {
			t.Errorf("%s: too few of %v", text, corners)
		}
	}
}

// A pass wins a frame if the result changes to its final word when Nmax lets that pass run.
func TestEveryPassWinsSomeFrames(t *testing.T) {
	testenv.Slow(t)
	for _, text := range []string{
		"design=soft m=4 r=2", "design=soft m=5 r=2", "design=soft",
		"design=ensemble", "design=ensemble checks=1", "design=ensemble m=5 r=2 checks=1",
	} {
		d := parseDesign(t, text)
		batches := ValueSuite(d, 10_000, 1).Batches
		cases := casesOf(t, batches[slices.IndexFunc(batches, func(b Batch) bool { return b.Name == "every pass wins" })])
		final, won, wins := decodeAll(t, d, cases), make([]bool, len(cases)), make([]int, d.Nmax)
		for pass := range wins {
			d.Nmax = pass + 1
			for i, result := range decodeAll(t, d, cases) {
				if !won[i] && result.Codeword && result.Word.Equal(final[i].Word) {
					won[i] = true
					wins[pass]++
				}
			}
		}
		if t.Log(text, wins); slices.Min(wins) < 3 {
			t.Errorf("%s: the passes win %v frames", text, wins)
		}
	}
}

func TestTheValueSuiteFitsTheEndsOfEveryRange(t *testing.T) {
	for _, code := range []string{"m=2 r=1", "m=3 r=2", "m=5 r=1", "m=5 r=4"} {
		for _, options := range []string{
			"design=soft llr-bits=3 lanes=1 nmax=1 accept=0 agree=1",
			"design=soft llr-bits=3 lanes=1 nmax=4 accept=255 agree=15",
			"design=soft llr-bits=8 lanes=1 nmax=9 accept=1 agree=2",
			"design=ensemble llr-bits=3 nmax=3 accept=255 agree=15 reject=0",
			"design=ensemble llr-bits=8 nmax=1 accept=0 agree=1 reject=127",
		} {
			frames := 0
			decodeSuite(t, parseDesign(t, code+" "+options), 400, func(string, Case, rm.Result) { frames++ })
			if frames < 300 {
				t.Errorf("%s %s has %d frames", code, options, frames)
			}
		}
	}
}
