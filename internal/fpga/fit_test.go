package fpga

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/rm"
)

var advisedLanes = regexp.MustCompile(`With --lanes (\d+) it fits`)

func TestEveryBoardHoldsItsDefaultWithRoomToRoute(t *testing.T) {
	for _, b := range Boards() {
		for _, name := range []string{rm.Fast, rm.Soft} {
			area := Estimate(resolve(t, Request{Board: b.Name, Design: design.Ask("--design %v", name)}).Design, b.Family)
			if float64(area.LUTs) > lutShare*float64(b.Capacity.LUTs) || area.BRAM36 > bramShare*float64(b.Capacity.BRAM36) {
				t.Errorf("%s on the %s: %+v", name, b.Name, area)
			}
		}
	}
}

func TestEveryDesignFitsOrNamesFlagsThatDo(t *testing.T) {
	advised := map[string]bool{}
	for _, b := range Boards() {
		for m := 2; m <= 8; m++ {
			for r := 1; r < min(m, 5); r++ {
				for _, name := range []string{rm.Fast, rm.Paper, rm.Soft} {
					for _, cores := range []int{1, design.MaxCores} {
						q := design.Ask("--design %v -m %v -r %v --cores %v", name, m, r, cores)
						for _, flag := range followAdvice(t, Target{Board: b}, q) {
							advised[name+" "+flag] = true
						}
					}
				}
			}
		}
	}
	for _, want := range []string{"fast lanes", "fast cores", "paper lanes", "soft cores", "soft lanes"} {
		if !advised[want] {
			t.Errorf("%s was never advised", want)
		}
	}
}

var advisedFlag = regexp.MustCompile(`--([a-z-]+) (\d+)`)

// followAdvice returns the flags that a design is refused with, and checks that they make it fit.
func followAdvice(t *testing.T, target Target, q design.Request) (flags []string) {
	t.Helper()
	check := func() (err error) {
		if target.Design, err = q.Resolve(); err != nil {
			return cmp.Or(tooLarge(target.Board, q), err)
		}
		return target.CheckEstimate()
	}
	err := check()
	if err == nil || strings.Contains(err.Error(), "No lane count fits") {
		return nil
	}
	where := fmt.Sprintf("%v on the %s: %v", q.Settings, target.Board.Name, err)
	for _, match := range advisedFlag.FindAllStringSubmatch(err.Error(), -1) {
		q, flags = q.With(match[1], match[2]), append(flags, match[1])
	}
	changesResults := q.Settings["design"] == rm.Soft && q.Settings["lanes"]+q.Settings["llr-bits"] != ""
	if exit.Status(err) != exit.Fail || strings.Contains(err.Error(), "changes the decoder's results") != changesResults {
		t.Fatal(where)
	}
	if err := check(); err != nil {
		t.Errorf("%s\nbut then: %v", where, err)
	}
	return flags
}

func TestAdviceAllowsForLargerRTLAndWastesNoLane(t *testing.T) {
	target := resolve(t, Request{Board: "arty-a7-100t", Design: design.Ask("--lanes 0")})
	lanes := func(need Area) int {
		match := advisedLanes.FindStringSubmatch(target.Advice(need))
		if match == nil {
			return 0
		}
		n, _ := strconv.Atoi(match[1])
		if steps := func(n int) int { return (62 + n) / n }; n > 1 && steps(n-1) == steps(n) {
			t.Errorf("%d lanes are no faster than %d", n, n-1)
		}
		return n
	}
	usual := Estimate(target.Design, target.Board.Family)
	if a, b, c := lanes(usual), lanes(Area{LUTs: 4 * usual.LUTs}), lanes(Area{LUTs: 100 * usual.LUTs}); a <= b || b == 0 || c != 0 {
		t.Errorf("advised %d, %d and %d lanes", a, b, c)
	}
}

func TestEachResourceCanOverflow(t *testing.T) {
	target := resolve(t, Request{Board: "arty-a7-100t"})
	full := target.Board.Whole()
	if err := target.CheckFit(full); err != nil {
		t.Error(err)
	}
	for want, more := range map[string]Area{
		"63,401 LUTs of": {LUTs: 1}, "19,001 memory LUTs": {MemoryLUTs: 1},
		"126,801 flip-flops": {FlipFlops: 1}, "136 block RAMs": {BRAM36: 0.5},
	} {
		if err := target.CheckFit(full.Plus(more)); exit.Status(err) != exit.Fail || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
