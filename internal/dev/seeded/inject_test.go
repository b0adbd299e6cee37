package seeded

import (
	"flag"
	"fmt"
	"regexp"
	"slices"
	"testing"
)

var (
	inject = flag.String("inject", "", "inject the faults whose names match this pattern")
	alone  = flag.Bool("verify-alone", false, "leave out the tests, and list what verify misses")
	seed   = flag.Uint64("seed", 1, "the seed of the verify suite")
)

const leastKilled = 0.95

// A survivor is a fault that no test kills.
type survivor struct {
	equivalent bool // it changes nothing that can be seen from outside
	why        string
}

// kills says how each fault was found: by verify alone or, failing that, by a test.
type kills struct{ verify, test map[listedFault]string }

func (k kills) alive(faults []listedFault) []listedFault {
	return slices.DeleteFunc(slices.Clone(faults), func(f listedFault) bool { return k.verify[f]+k.test[f] != "" })
}

func TestSeededBugsAreKilled(t *testing.T) {
	if *inject == "" {
		t.Skip("takes minutes: run `make seeded-bugs`")
	}
	pattern, err := regexp.Compile(*inject)
	check(t, err)
	faults := slices.DeleteFunc(allFaults(), func(f listedFault) bool { return !pattern.MatchString(f.String()) })
	if len(faults) == 0 {
		t.Fatalf("no fault matches %q", *inject)
	}
	k := kills{verifyAll(t, faults), map[listedFault]string{}}
	if *alone {
		for _, f := range k.alive(faults) {
			fmt.Printf("missed    %v\n", f)
		}
		fmt.Printf("verify alone kills %d of %d\n", len(k.verify), len(faults))
		return
	}

	// The tests use small codes, which lack the instances that these faults name.
	wiring := regexp.MustCompile(`rm_pass|rm_aggregate_level|rm_project_syndromes`)
	inLargeCode := func(f listedFault) bool { return f.model == fast63 && wiring.MatchString(f.Module) }
	copied := newCheckout(t, slices.DeleteFunc(allFaults(), inLargeCode))
	test := func(run func(*testing.T, listedFault) string) {
		for _, f := range slices.DeleteFunc(k.alive(faults), inLargeCode) {
			if k.test[f] = run(t, f); k.test[f] != "" {
				fmt.Printf("test      %-66v %s\n", f, k.test[f])
			}
		}
	}
	test(copied.testSwitched)
	copied.removeFaults(t)
	test(copied.testEdited)

	explainSurvivors(t, faults, k)
	summarise(t, faults, k)
}

func verifyAll(t *testing.T, faults []listedFault) map[listedFault]string {
	found := map[listedFault]string{}
	for _, d := range devices {
		own := d.own(faults)
		if len(own) == 0 {
			continue
		}
		built, rtlDir := d.build(t, allFaults())
		if sound := d.verify(t, built, rtlDir, Fault{}); sound.how != "" {
			t.Fatalf("%v fails with no fault live, so a site is not a whole expression: %s", built.Design, sound.how)
		}
		for _, f := range own {
			switch got := d.verify(t, built, rtlDir, f.Fault); {
			case got.killed:
				found[f] = got.how
				fmt.Printf("verify    %-66v %.100s\n", f, got.how)
			case got.how != "":
				fmt.Printf("trouble   %-66v %.100s\n", f, got.how)
			}
		}
	}
	return found
}

func explainSurvivors(t *testing.T, faults []listedFault, k kills) {
	alive := k.alive(faults)
	for _, f := range faults {
		known, explained := survivors[f.String()]
		switch survived := slices.Contains(alive, f); {
		case survived && explained:
			fmt.Printf("survives  %-66v %s\n", f, known.why)
		case survived:
			t.Errorf("%q survives: add a test that kills it, or explain it in survivors", f)
		case known.equivalent:
			t.Errorf("%q is listed as changing nothing, but was killed", f)
		}
	}
}

// summarise counts the faults of each model.
func summarise(t *testing.T, faults []listedFault, k kills) {
	const row = "%7v %16v %13v %7v  %v\n"
	fmt.Printf("\n"+row, "faults", "change behaviour", "verify alone", "killed", "model")
	count := func(name string, faults []listedFault) (harmful, killed int) {
		var byVerify int
		for _, f := range faults {
			if !survivors[f.String()].equivalent {
				harmful++
			}
			if k.verify[f] != "" {
				byVerify++
			}
		}
		killed = len(faults) - len(k.alive(faults))
		fmt.Printf(row, len(faults), harmful, byVerify, killed, name)
		return harmful, killed
	}
	for _, d := range devices {
		count(fmt.Sprint(d.request.Settings), d.own(faults))
	}
	if harmful, killed := count("all", faults); float64(killed) < leastKilled*float64(harmful) {
		t.Errorf("%d of %d faults were killed, which is under %.0f%%", killed, harmful, 100*leastKilled)
	}
}
