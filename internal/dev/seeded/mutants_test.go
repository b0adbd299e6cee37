package seeded

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/rm"
)

var (
	mutantCount = flag.Int("mutants", 0, "inject this many random faults into the soft decoder")
	sampleSeed  = flag.Uint("sample", 0, "the seed that picks them; 0 takes it from the suite's source")
)

// huntFrames is how many frames may show that a fault which the suite missed changes a result.
const huntFrames = 100_000

// freshSample changes with the code that makes the suite, so the suite cannot be tuned to a sample.
func freshSample(t *testing.T) uint32 {
	hash := sha256.New()
	for _, folder := range []string{"verify", "internal/traffic"} {
		files, _ := filepath.Glob(testenv.Root(folder, "*.go"))
		for _, file := range slices.DeleteFunc(files, func(name string) bool { return strings.HasSuffix(name, "_test.go") }) {
			text, err := os.ReadFile(file)
			check(t, err)
			hash.Write(text)
		}
	}
	return binary.BigEndian.Uint32(hash.Sum(nil))>>2 + 1
}

func TestSoftMutantsAreKilled(t *testing.T) {
	if *mutantCount == 0 {
		t.Skip("takes minutes: run `make soft-mutants`")
	}
	d, err := design.Ask("--design soft -m 5 -r 2").Resolve()
	check(t, err)
	sample := uint32(*sampleSeed)
	if sample == 0 {
		sample = freshSample(t)
	}
	fmt.Printf("%d faults in %v; sample %d, suite seed %d\n", *mutantCount, d, sample, *seed)
	n := newNetlist(t, testenv.Root("build", "soft-mutants"), d, *mutantCount, sample)
	target := host.Target{Design: strings.Join(d.Flags(), " "), RTL: n.rtlDir(), CacheDir: testenv.CacheDir()}
	t.Setenv(switchVariable, "0")
	if problem := runSuite(t.Context(), target).how + hunt(t, d, target); problem != "" {
		t.Fatalf("the netlist fails with no fault live: %s", problem)
	}

	var killed, missed, proved, stalls, unseen int
	for _, m := range n.mutants {
		t.Setenv(switchVariable, strconv.Itoa(m.number))
		began := time.Now()
		count := func(total *int, kind, evidence string) {
			*total++
			fmt.Printf("%-9s %5.1f s %v: %.100s\n", kind, time.Since(began).Seconds(), m, evidence)
		}
		if got := runSuite(t.Context(), target); got.killed {
			// A prover that passed everything would flatter the suite.
			if killed < 5 && n.prove(t, m) != unproved {
				t.Fatalf("%v is proved harmless, but was killed: %s", m, got.how)
			}
			count(&killed, "killed", got.how)
		} else if got.how != "" {
			count(&missed, "missed", "verify gave no verdict: "+got.how)
		} else if harm := n.prove(t, m); harm == harmless {
			count(&proved, "harmless", "proved")
		} else if harm == onlyOnStall {
			count(&stalls, "stall", "proved to need a stalled output, which a device never has")
		} else if found := hunt(t, d, target); found != "" {
			count(&missed, "missed", found)
		} else {
			count(&unseen, "unseen", fmt.Sprintf("no proof, but no difference in %d more frames", huntFrames))
		}
	}
	share := func(others int) float64 { return float64(killed) / float64(killed+others) }
	fmt.Printf("\n%d killed, %d missed, %d proved harmless, %d need a stall, %d unseen\n", killed, missed, proved, stalls, unseen)
	fmt.Printf("verify kills %.1f%% of those known to change a result, and %.1f%% of all that are not proved harmless\n",
		100*share(missed), 100*share(missed+stalls+unseen))
	if !(share(missed) >= leastKilled) {
		t.Errorf("that is under %.0f%%", 100*leastKilled)
	}
}

var errDiffers = errors.New("differs")

// hunt looks for a wrong result in traffic that owes nothing to the suite, and describes the first.
func hunt(t *testing.T, d design.Design, target host.Target) string {
	device, err := host.Connect(t.Context(), target)
	check(t, err)
	defer func() { _ = device.Close() }()
	golden, err := d.Golden(1)
	check(t, err)
	random := rand.New(rand.NewPCG(1, 2))
	frames := make([]rm.Frame, huntFrames)
	for i := range frames {
		frames[i] = randomFrame(d, random)
	}
	want, err := golden.DecodeFrames(frames)
	check(t, err)
	var sent, seen int
	err = device.StreamFrames(t.Context(), 0, func() (rm.Frame, bool) {
		sent++
		return frames[min(sent, len(frames))-1], sent <= len(frames)
	}, func(_ rm.Frame, got host.Result) error {
		w := want[seen]
		if seen++; !slices.Equal(got.Word, w.Word) || got.Codeword != w.Codeword || got.Iterations != w.Iterations ||
			w.Codeword && !slices.Equal(got.Message, w.Message) {
			return errDiffers
		}
		return nil
	})
	if err != nil {
		return fmt.Sprintf("frame %d of other traffic: %v", seen, err)
	}
	return ""
}

// randomFrame is a random codeword in Gaussian noise. Each frame has a noise and a gain of its own,
// from clean to hopeless, and from mostly zeros to mostly saturated.
func randomFrame(d design.Design, random *rand.Rand) rm.Frame {
	code := d.Code()
	word := code.Encode(rm.Word{random.Uint64() >> (64 - code.K())})
	limit := float64(int(1) << (d.LLRBits - 1))
	noise, gain := 1.2*random.Float64(), limit*math.Exp2(6*random.Float64()-4)
	values := make(rm.Values, code.N())
	for z := range values {
		value := 1 - 2*float64(word[0]>>z&1) + noise*random.NormFloat64()
		values[z] = int8(min(max(math.Round(gain*value), -limit), limit-1))
	}
	return rm.Frame{Values: values}
}
