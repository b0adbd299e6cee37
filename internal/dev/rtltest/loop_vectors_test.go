package rtltest

import (
	"cmp"
	"encoding/csv"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/rm"
)

// readVectors reads a file of one design's frames and results. Columns that it lacks are zero.
func readVectors(name, path string) (d design.Design, frames []rm.Frame, results []rm.Result) {
	rows := must(csv.NewReader(strings.NewReader(string(must(os.ReadFile(path))))).ReadAll())
	for _, row := range rows[1:] {
		cells := map[string]string{}
		for i, column := range rows[0] {
			cells[column] = row[i]
		}
		number := func(column string) int { return must(strconv.Atoi(cmp.Or(cells[column], "0"))) }
		d = ensembleDesign(number("m"), number("r"), number("llr_bits"), number("nmax"), number("accept"), number("agree"),
			number("checks"), number("reject"))
		d.Name, d.Lanes = name, number("lanes")

		var values rm.Values
		for value := range strings.FieldsSeq(cells["received"]) {
			values = append(values, int8(must(strconv.Atoi(value))))
		}
		result := rm.Result{
			Word: must(rm.ParseWord(cells["decoded"], len(values))), Codeword: number("codeword") == 1,
			Iterations: number("iterations"), Trusted: number("trusted") == 1, Cost: number("cost"), Total: number("total"),
		}
		if message, given := cells["decoded_message"]; given {
			result.Message = must(rm.ParseWord(message, d.K()))
		} else {
			result.Message, _ = d.Code().Message(result.Word)
		}
		frames, results = append(frames, rm.Frame{Values: values}), append(results, result)
	}
	return d, frames, results
}

func TestLoopMatchesTheVectorFiles(t *testing.T) {
	for name, largestM := range map[string]int{rm.Soft: 3, rm.Ensemble: 4} {
		paths := must(filepath.Glob(testenv.Root("rm", "testdata", name, "*.csv")))
		if len(paths) == 0 {
			t.Fatalf("found no vector file of the %s decoder", name)
		}
		for _, path := range paths {
			t.Run(name+"/"+filepath.Base(path), func(t *testing.T) {
				d, frames, results := readVectors(name, path)
				if d.M > largestM && !testenv.Long() {
					t.Skip("a large design is left to `make long-benches`")
				}
				expectResults(t, d, frames, results, buildLoop(t, d))
			})
		}
	}
}
