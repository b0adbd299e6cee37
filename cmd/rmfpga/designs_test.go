package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
)

// verifiedDesigns get the whole suite through the model. They are the defaults, and one design for
// each way of building the hard decoder. Other tests use most of these models too.
var verifiedDesigns = []string{
	"-m 6 -r 3", "--design soft -m 6 -r 3", "--design ensemble -m 6 -r 3",
	"--design ensemble -m 5 -r 2 --checks 1",
	"-m 4 -r 2", "-m 5 -r 2", "-m 4 -r 2 --design paper", "-m 4 -r 2 --lanes 4",
	"-m 4 -r 3 --fod fht --share=false --nmax 5",
}

// moreDesigns are those of `make long-designs`.
var moreDesigns = []string{
	// Each code with tables, with FHTs, and with tie rule first.
	"-m 4 -r 1", "-m 4 -r 1 --fod fht", "-m 4 -r 1 --design paper",
	"-m 4 -r 2 --fod fht", "-m 5 -r 2 --fod fht", "-m 5 -r 2 --tie first",
	"-m 5 -r 3", "-m 5 -r 3 --fod fht", "-m 5 -r 3 --design paper",
	"-m 5 -r 4", "-m 5 -r 4 --fod fht", "-m 5 -r 4 --tie first",
	"-m 6 -r 2", "-m 6 -r 2 --tie first",
	// The paper's full count of FODs, and other limits of iterations.
	"-m 4 -r 3 --design paper --share=false --nmax 5", "-m 2 -r 1 --nmax 1",
	// The ensemble decoder with two checks and a reject limit, and with one kind of node.
	"--design ensemble -m 6 -r 3 --checks 2 --reject 20", "--design ensemble -m 5 -r 1", "--design ensemble -m 5 -r 4",
	// Folded.
	"-m 6 -r 3 --lanes 1 --tie first", "-m 6 -r 3 --lanes 4",
	"-m 7 -r 2 --lanes 3 --tie first", "-m 7 -r 3 --lanes 2",
}

func TestDesignsMatchTheGoldenDecoder(t *testing.T) {
	testenv.Tool(t, "verilator")
	designs := verifiedDesigns
	if testenv.Long() {
		designs = slices.Concat(designs, moreDesigns)
	}
	for _, flags := range designs {
		t.Run(flags, func(t *testing.T) {
			t.Parallel()
			out, err := command(t, strings.Fields("verify "+flags)...).CombinedOutput()
			if err != nil || !strings.Contains(string(out), "\nPASS: 0 mismatches") {
				t.Errorf("%v:\n%s", err, out)
			}
		})
	}
}
