package export

import (
	"bytes"
	"encoding/csv"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/internal/fpga/synth"
	"github.com/rmfpga/rmfpga/internal/system/atomicfile"
	"github.com/rmfpga/rmfpga/rm"
)

var pacingData = flag.String("pacing-data", "", "measure pacing on the RTL, and write the tables in this `folder`")

// pacingTable skips the test unless `make pacing` runs it, and returns a function that saves its table.
func pacingTable(t *testing.T, name string) func(rows [][]string) {
	t.Helper()
	if *pacingData == "" {
		t.Skip("`make pacing` runs this")
	}
	return func(rows [][]string) {
		err := atomicfile.Write(filepath.Join(*pacingData, name), func(w io.Writer) error { return csv.NewWriter(w).WriteAll(rows) })
		if err != nil {
			t.Fatal(err)
		}
	}
}

// Every period gets the same frames.
func TestMeasurePacingRates(t *testing.T) {
	save := pacingTable(t, "pacing.csv")
	const packet, silence = 64, 192 // frames
	rows := [][]string{strings.Fields("traffic period signal_frames frame_errors unpaced_frame_errors cut_short mean_latency most_latency stated_latency")}
	for _, period := range []int{2, 3, 4, 8} {
		p := buildPaced(t, period, "-O1")
		random, signal := rand.New(rand.NewPCG(1, 1)), p.signal(1)
		steady := framesOf(500_000, func(int) timedFrame { return signal(period) })
		packets := framesOf(400_000, func(i int) timedFrame {
			if i%(silence+packet) < silence {
				return noise(random, period)
			}
			return signal(period)
		})
		for i, frames := range [][]timedFrame{steady, packets} {
			var count, errors, unpacedErrors, cut, latencies, most int
			for j, o := range p.keepsPromise(t, frames) {
				if most = max(most, o.latency); frames[j].sent != nil {
					count, latencies, cut = count+1, latencies+o.latency, cut+oneIf(o.cutShort)
					errors += oneIf(!o.got.Word.Equal(frames[j].sent))
					unpacedErrors += oneIf(!o.unpaced.Word.Equal(frames[j].sent))
				}
			}
			if i == 0 && 10*errors > 11*unpacedErrors {
				t.Errorf("period %d loses %d frames of a steady channel, against %d with no pacing", period, errors, unpacedErrors)
			}
			rows = append(rows, strings.Fields(fmt.Sprintln([]string{"steady", "packets"}[i], period, count, errors, unpacedErrors, cut,
				latencies/count, most, Latency(p.design, period))))
			t.Log(rows[len(rows)-1])
		}
	}
	save(rows)
}

func TestMeasurePacingArea(t *testing.T) {
	save := pacingTable(t, "pacing-area.csv")
	rows := [][]string{{"period", "luts", "flip_flops", "ramb36"}}
	var areas []fpga.Area
	for _, period := range []int{0, 2} {
		folder := must(New(t.Context(), designOf(rm.Ensemble, 6, 3, ""), period, must(rtl.Load("")), t.Errorf))
		dir := written(t, folder, "ip")
		run(t, dir, true, "", testenv.Tool(t, "yosys"), "-q", "-p", "read_verilog -sv -defer "+strings.Join(strings.Fields(string(folder["files.f"])), " ")+
			"; synth_xilinx -flatten -nowidelut -nodsp -noiopad -noclkbuf -top rm_axis_ensemble_decoder; "+
			"setattr -mod -unset keep_hierarchy; flatten; write_verilog -noattr -noexpr netlist.v")
		var area fpga.Area
		for _, cell := range regexp.MustCompile(`(?m)^  ([A-Z]\w+) `).FindAllSubmatch(must(os.ReadFile(filepath.Join(dir, "netlist.v"))), -1) {
			area = area.Plus(must(synth.CellArea(string(cell[1]))))
		}
		areas, rows = append(areas, area), append(rows, strings.Fields(fmt.Sprintln(period, area.LUTs, area.FlipFlops, area.BRAM36)))
	}
	if save(rows); areas[1].LUTs-areas[0].LUTs > 1500 || areas[1].BRAM36-areas[0].BRAM36 > 5 {
		t.Errorf("pacing should add at most 1,500 LUTs and 5 RAMB36: %v", rows)
	}
}

func TestTheManualQuotesTheMeasuredFigures(t *testing.T) {
	page := string(must(os.ReadFile(testenv.Root("docs", "export.md"))))
	table := func(name string) [][]string {
		return must(csv.NewReader(bytes.NewReader(must(os.ReadFile(testenv.Root("docs", "data", name))))).ReadAll())[1:]
	}
	number := func(text string) float64 { return must(strconv.ParseFloat(text, 64)) }
	area := table("pacing-area.csv")
	quotes := []string{fmt.Sprintf("adds %v LUTs and %v RAMB36", number(area[1][1])-number(area[0][1]), number(area[1][3])-number(area[0][3]))}
	for _, row := range table("pacing.csv") {
		share := func(column int) float64 { return number(row[column]) / number(row[2]) }
		quotes = append(quotes, strings.ReplaceAll(fmt.Sprintf("| %s | %s | %.2e | %.2e | %.1f%% | %s | %s | %d |", row[0], row[1], share(3), share(4),
			100*share(5), row[6], row[7], Latency(designOf(rm.Ensemble, 6, 3, ""), int(number(row[1])))), "e-0", "e-"))
	}
	for _, quote := range quotes {
		if !strings.Contains(page, quote) {
			t.Errorf("export.md should say %q; run `make pacing` if the RTL has changed", quote)
		}
	}
}
