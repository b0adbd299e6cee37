package rm

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
)

// A vector is one line of a vector file, by column name.
type vector map[string]string

// readVectors returns the code that a file is named after, and its lines grouped by decoder.
func readVectors(t *testing.T, path string) (Code, map[Options][]vector) {
	t.Helper()
	var m, r int
	if _, err := fmt.Sscanf(filepath.Base(path), "rm-m%d-r%d.csv", &m, &r); err != nil {
		t.Fatal(err)
	}
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	records := must(csv.NewReader(file).ReadAll())
	groups := map[Options][]vector{}
	for _, record := range records[1:] {
		line := vector{"algo": "ipa", "tie": "first"}
		for i, name := range records[0] {
			line[name] = record[i]
		}
		options := Options{Algorithm: must(ParseAlgorithm(line["algo"])), Tie: must(ParseTie(line["tie"]))}
		groups[options] = append(groups[options], line)
	}
	return must(NewCode(m, r)), groups
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func checkVectorFolder(t *testing.T, dir string) {
	paths := must(filepath.Glob(filepath.Join(dir, "*.csv")))
	if len(paths) == 0 {
		t.Fatalf("no vector files in %s", dir)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			code, groups := readVectors(t, path)
			if code.M() > 6 {
				testenv.Slow(t)
			}
			for options, lines := range groups {
				checkVectors(t, code, options, lines)
			}
		})
	}
}

func checkVectors(t *testing.T, code Code, options Options, lines []vector) {
	words := make([]Word, len(lines))
	for i, line := range lines {
		words[i] = must(ParseWord(line["received"], code.N()))
		if text, ok := line["message"]; ok {
			if got := code.Encode(must(ParseWord(text, code.K()))).Format(code.N()); got != line["sent"] {
				t.Errorf("message %s encodes to %s, want %s", text, got, line["sent"])
			}
		}
	}
	for name, results := range decodeEveryWay(code, options, words) {
		for i, result := range results {
			got := vector{
				"decoded":    result.Word.Format(code.N()),
				"iterations": strconv.Itoa(result.Iterations),
				"fods":       strconv.FormatInt(result.FODs, 10),
			}
			for column, value := range got {
				if want, ok := lines[i][column]; ok && value != want {
					t.Fatalf("%s, %+v, word %s: %s is %s, want %s", name, options, lines[i]["received"], column, value, want)
				}
			}
		}
	}
}

// decodeEveryWay returns the results of the plain decoder and of each set of kernels, by name.
func decodeEveryWay(code Code, options Options, words []Word) map[string][]Result {
	results := map[string][]Result{}
	reference := must(NewReference(code, options))
	for _, word := range words {
		results["reference"] = append(results["reference"], must(reference.Decode(word)))
	}
	decoder := must(NewDecoder(code, options))
	for _, name := range Kernels() {
		results[name] = must(must(decoder.WithKernel(name)).DecodeBatch(words))
	}
	return results
}

func TestVectors(t *testing.T) { checkVectorFolder(t, "testdata") }

func TestVectorsOfAnIndependentDecoder(t *testing.T) {
	checkVectorFolder(t, testenv.Shared(t, "vectors", "peer"))
}
