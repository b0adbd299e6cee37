package fpga

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/system/exit"
)

func code(m, r int) design.Request { return design.Ask("-m %v -r %v", m, r) }

func resolve(t *testing.T, q Request) Target {
	t.Helper()
	target, err := q.Resolve()
	if err != nil {
		t.Fatal(err)
	}
	return target
}

func TestBoardsLanesApplyOnlyToTheDefaultDesign(t *testing.T) {
	arty, _ := LookupBoard("ARTY-A7-100T")
	for want, requests := range map[int][]design.Request{
		arty.Lanes: {{}, code(6, 3)},
		0:          {design.Ask("--lanes 0"), code(4, 2), design.Ask("--design paper")},
		2:          {design.Ask("--lanes 2"), design.Ask("--design soft")},
	} {
		for _, q := range requests {
			if got := resolve(t, Request{Board: arty.Name, Design: q}).Design; got.Lanes != want {
				t.Errorf("%v: want %d lanes", got, want)
			}
		}
	}
}

func TestDefaultClockFollowsTheDecoder(t *testing.T) {
	soft := design.Ask("--design soft")
	for want, q := range map[float64]Request{
		75:  {Board: "ulx3s-85f"},
		60:  {Board: "ulx3s-85f", Design: soft},
		50:  {Board: "ulx3s-85f", Design: soft, ClockMHz: new(50.0)},
		150: {Board: "vc709", Design: soft},
	} {
		if got := resolve(t, q).Clock.MHz(); got != want {
			t.Errorf("%+v: got %g MHz, want %g", q, got, want)
		}
	}
}

// A parameter that the flow forgot would silently keep its default.
func TestFlowSetsEveryParameterOfEveryTop(t *testing.T) {
	declaration := regexp.MustCompile(`parameter .*?(\w+) +=`)
	for _, name := range BoardNames() {
		target := resolve(t, Request{Board: name, Design: design.Ask("--design soft -m 4 -r 2 --cores 2")})
		var declared, set []string
		for _, match := range declaration.FindAllSubmatch(target.RTL.Read("boards/"+target.Board.Top+".sv"), -1) {
			declared = append(declared, string(match[1]))
		}
		for _, p := range target.Parameters() {
			set = append(set, p.Name)
		}
		slices.Sort(declared)
		if slices.Sort(set); !slices.Equal(declared, set) {
			t.Errorf("%s declares %v, and the flow sets %v", name, declared, set)
		}
	}
}

func TestBadRequestsNameTheCure(t *testing.T) {
	for want, q := range map[string]Request{
		"choose one of vc709":  {Board: "vc790"},
		"needs a real board":   {Board: "sim"},
		"use --baud 921600":    {Board: "vc709", Baud: 1_000_000},
		"from 10 to 400":       {Board: "vc709", ClockMHz: new(math.NaN())},
		"--clock-mhz is 0":     {Board: "vc709", ClockMHz: new(0.0)},
		"at least 30 MHz":      {Board: "ulx3s-85f", ClockMHz: new(25.0), Baud: 3_000_000},
		"swapped":              {Board: "vc709", Design: code(3, 6)},
		"--rtl needs a folder": {Board: "vc709", RTLDir: "absent"},
	} {
		if _, err := q.Resolve(); exit.Status(err) != exit.Usage || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
