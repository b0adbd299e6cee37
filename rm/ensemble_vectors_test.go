package rm

import (
	"bytes"
	"encoding/csv"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/kernel"
)

// decodeEnsembleEveryWay returns the plain decoder's results, and holds every kernel to them.
func decodeEnsembleEveryWay(t *testing.T, design Design, frames []Frame, more ...*kernel.Set) []Result {
	t.Helper()
	plain, want := must(NewEnsembleReference(design)), make([]Result, len(frames))
	for i, frame := range frames {
		want[i] = must(plain.Decode(frame.Values))
	}
	// The sets are taken as they are, since the check at start-up would hide a faulty one.
	for _, set := range append(kernel.Available(), more...) {
		for i, got := range must(newEnsembleDecoder(plain, 2, set).DecodeFrames(frames)) {
			if !reflect.DeepEqual(got, want[i]) {
				t.Fatalf("%+v, %s, frame %v:\ngot  %+v\nwant %+v", design, set.Name, frames[i].Values, got, want[i])
			}
		}
	}
	return want
}

func TestEnsembleVectors(t *testing.T) {
	paths := must(filepath.Glob("testdata/ensemble/rm-*.csv"))
	if len(paths) != 12 {
		t.Fatalf("found %d vector files", len(paths))
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			records := must(csv.NewReader(bytes.NewReader(must(os.ReadFile(path)))).ReadAll())
			header, groups := records[0], map[Design][]map[string]string{}
			for _, record := range records[1:] {
				settings, row := Settings{}, map[string]string{}
				for i, column := range header {
					if row[column] = record[i]; i < slices.Index(header, "sent_message") {
						settings[column] = record[i]
					}
				}
				design := must(NewDesign(settings))
				groups[design] = append(groups[design], row)
			}
			for design, rows := range groups {
				checkEnsembleVectors(t, design, rows)
			}
		})
	}
}

func checkEnsembleVectors(t *testing.T, design Design, rows []map[string]string) {
	n, k, frames := design.Code().N(), design.K(), make([]Frame, len(rows))
	for i, row := range rows {
		for text := range strings.FieldsSeq(row["received"]) {
			frames[i].Values = append(frames[i].Values, int8(must(strconv.ParseInt(text, 10, 8))))
		}
	}
	for i, result := range decodeEnsembleEveryWay(t, design, frames) {
		got := map[string]string{
			"sent":            design.Encode(must(ParseWord(rows[i]["sent_message"], k))).Format(n),
			"decoded":         result.Word.Format(n),
			"decoded_message": strings.Repeat("0", k),
		}
		if result.Codeword {
			got["decoded_message"] = result.Message.Format(k)
		}
		for _, field := range design.Fields() {
			got[field.Name] = strconv.Itoa(field.Get(&result))
		}
		for column, text := range got {
			if text != rows[i][column] {
				t.Fatalf("%s is %s in the row %v", column, text, rows[i])
			}
		}
	}
}
