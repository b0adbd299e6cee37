package seeded

import (
	"flag"
	"fmt"
	"path"
	"regexp"
	"slices"
	"testing"

	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/rm"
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
type kills struct{ verify, test map[fault]string }

func (k kills) alive(faults []fault) []fault {
	return slices.DeleteFunc(slices.Clone(faults), func(f fault) bool { return k.verify[f]+k.test[f] != "" })
}

func TestSeededBugsAreKilled(t *testing.T) {
	if *inject == "" {
		t.Skip("takes minutes: run `make seeded-bugs`")
	}
	pattern, err := regexp.Compile(*inject)
	check(t, err)
	faults := slices.DeleteFunc(allFaults(), func(f fault) bool { return !pattern.MatchString(f.String()) })
	if len(faults) == 0 {
		t.Fatalf("no fault matches %q", *inject)
	}
	k := kills{verifyAll(t, faults), map[fault]string{}}
	if *alone {
		for _, f := range k.alive(faults) {
			fmt.Printf("missed    %v\n", f)
		}
		fmt.Printf("verify alone kills %d of %d\n", len(k.verify), len(faults))
		return
	}

	// The tests use small codes, which lack the instances that these faults name.
	wiring := regexp.MustCompile(`rm_pass|rm_aggregate_level|rm_project_syndromes`)
	inLargeCode := func(f fault) bool { return f.model == fast63 && wiring.MatchString(f.file) }
	copied := newCheckout(t, slices.DeleteFunc(allFaults(), inLargeCode))
	test := func(run func(*testing.T, fault) string) {
		for _, f := range slices.DeleteFunc(k.alive(faults), inLargeCode) {
			if k.test[f] = run(t, f); k.test[f] != "" {
				fmt.Printf("test      %-66v %s\n", f, k.test[f])
			}
		}
	}
	test(copied.testSwitched)
	copied.removeSwitches(t)
	test(copied.testEdited)

	explainSurvivors(t, faults, k)
	summarise(t, faults, k)
}

func verifyAll(t *testing.T, faults []fault) map[fault]string {
	found := map[fault]string{}
	for _, d := range devices {
		own := slices.DeleteFunc(slices.Clone(faults), func(f fault) bool { return f.model != d })
		if len(own) == 0 {
			continue
		}
		built, rtlDir := d.build(t, allFaults())
		if sound := d.verify(t, built, rtlDir, 0); sound.how != "" {
			t.Fatalf("%v fails with no fault live, so a site is not a whole expression: %s", built.Design, sound.how)
		}
		for _, f := range own {
			switch got := d.verify(t, built, rtlDir, f.number); {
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

func explainSurvivors(t *testing.T, faults []fault, k kills) {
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

func (f fault) area() string {
	switch folder := path.Dir(f.file); {
	case f.model == fast63:
		return "RM(6,3)"
	case f.model.request.Settings["design"] == rm.Soft:
		return rtl.Soft
	case folder == rtl.Common && path.Base(f.file) != "rm_fifo.sv":
		return rtl.Hard
	case folder == rtl.Device || folder == rtl.Common:
		return rtl.Link
	default:
		return folder
	}
}

func summarise(t *testing.T, faults []fault, k kills) {
	const row = "%-10v %7v %16v %15v %7v\n"
	fmt.Printf("\n"+row, "", "faults", "change behaviour", "verify alone", "killed")
	for _, area := range []string{rtl.Hard, "RM(6,3)", rtl.SelfTest, rtl.Link, rtl.Soft, "all"} {
		var count, real, byVerify, killed int
		for _, f := range faults {
			if area != "all" && f.area() != area {
				continue
			}
			count++
			if !survivors[f.String()].equivalent {
				real++
			}
			if k.verify[f] != "" {
				byVerify++
			}
			if k.verify[f]+k.test[f] != "" {
				killed++
			}
		}
		fmt.Printf(row, area, count, real, byVerify, killed)
		if area == "all" && float64(killed) < leastKilled*float64(real) {
			t.Errorf("%d of %d faults were killed, which is under %.0f%%", killed, real, 100*leastKilled)
		}
	}
}
