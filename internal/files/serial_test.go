package files

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/files/format"
)

// eachValue lists the two words as soft values, with +6 and -7 written as given.
func eachValue(plus, minus, end string) string { return both("%s%s", plus+end, minus+end, "") }

// counted puts its number, from 0, before each line.
func counted(separator, text string) (numbered string) {
	for i, l := range slices.Collect(strings.Lines(text)) {
		numbered += fmt.Sprint(i, separator, l)
	}
	return numbered
}

// serialFiles hold the two words as soft values, which need no more than the advice to be read.
func serialFiles() []goodFile {
	rising := reversed(downwards)
	mif := func(radix, words string) string {
		return "WIDTH=6;\nDEPTH=32;\nDATA_RADIX=" + radix + ";\nCONTENT BEGIN\n0 : " + words + ";\nEND;"
	}
	stream := Hints{Format: format.Stream}
	return []goodFile{
		{about: "mif", text: mif("HEX", eachValue("06", "39", " "))},
		{about: "mif, unsigned", text: mif("UNS", eachValue("6", "57", " "))},
		{about: "coe", text: "radix=10;\ncoefdata=" + eachValue("6", "-7", ",\n")},
		{about: "ModelSim", text: modelSim + "mti addressradix=d dataradix=d\n" + counted(": ", eachValue("6", "-7", "\n"))},
		{about: "ModelSim, unsigned", text: modelSim + "mti dataradix=u noaddress\n" + eachValue("6", "249", "\n")},
		{about: "readmemh, bytes", name: "f.mem", text: eachValue("06", "f9", "\n")},
		{about: "readmemh, no letters", name: "f.hex", text: eachValue("06", "19", "\n")},
		{about: "readmemb", name: "f.mem", text: eachValue("00110", "11001", "\n")},
		{about: "binary under any name", text: eachValue("00110", "11001", "\n"), hints: stream},
		{about: "hex under any name", text: eachValue("06", "f9", "\n"), hints: stream},
		{about: "decimal under a memory's name", name: "f.mem", text: eachValue("6", "-7", "\n"), hints: stream},
		{about: "a probe with no radix", text: ila + "received[7:0]\n" + counted(",0,0,", eachValue("6", "-7", "\n"))},
		{about: "Signal Tap's list", text: "Signal Legend:\n0 = received\nsample\n" + counted(" ", eachValue("6", "-7", "\n"))},
		{about: "AFF3CT's channel", text: both("2\n16\n%s\n%s\n", "6", "-7", " ")},
		{about: "pandas with spaces", text: names("%d", " ", rising...) + both("\n%s\n%s\n", "6", "-7", " ")},
		{about: "R's table", text: names(`"V%d"`, " ", rising...) + both("\n\"1\" %s\n\"2\" %s\n", "6", "-7", " ")},
		{about: "decimal commas, split by a comma and a space", text: both("%s\n%s\n", "6,0", "-7,0", ", ")},
		{about: "MATLAB's display", text: both("y =\n\n %s\n %s\n", "6", "-7", "  ")},
		{about: "beside a time", text: "time,llr\n" + eachValue("0.5,6", "0.5,-7", "\n")},
		{about: "beside a time, with no header", text: eachValue("0.5,6", "0.5,-7", "\n"), hints: Hints{Format: format.Stream, Column: "2"}},
		{about: "int16", text: eachValue("\x06\x00", "\xf9\xff", "")},
		{about: "int32", text: eachValue("\x06\x00\x00\x00", "\xf9\xff\xff\xff", "")},
		{about: "complex64", text: eachValue("\x00\x00\xc0\x40\x00\x00\x80\x3f", "\x00\x00\xe0\xc0\x00\x00\x80\xbf", ""), hints: Hints{Format: "complex64"}},
		{about: "a named column", text: ",llr\n" + counted(",", eachValue("6", "-7", "\n")), hints: Hints{Column: "llr"}},
		{about: "a position", text: eachValue("9;6,0", "9;-7,0", "\n"), hints: Hints{Format: format.Stream, Column: "2"}},
		{about: "a pandas series", text: ",0\n" + counted(",", eachValue("6.0", "-7.0", "\n"))},
		{about: "row numbers in a stream", text: counted(" ", eachValue("6", "-7", "\n")), hints: stream},
		{about: "numpy's type on its own line", text: both("array([[%s],\n [%s]],\n dtype=int8)\n", "6", "-7", ", ")},
		{about: "frames end to end", text: eachValue("6", "-7", " ")},
		{about: "MATLAB's assignment", text: both("y = [%s;\n%s];\n", "6", "-7", " ")},
		{about: "a list of numpy's numbers", text: both("[%s]\n[%s]\n", "np.int8(6)", "np.int8(-7)", ", ")},
		{about: "a probe for each value", text: ila + names("u/received[%d][5:0]", ",", rising...) + ilaRadixes + strings.Repeat("HEX,", 16) +
			both("\n0,0,1,%s\n1,1,0,%s\n", "06", "39", ",")},
		{about: "numbered probes", text: ila + names("received_%d[4:0]", ",", downwards...) + ilaRadixes + strings.Repeat("SIGNED,", 16) +
			"\n0,0,1," + listed(backwards(first), "6", "-7", ",") + "\n1,1,0," + listed(backwards(second), "6", "-7", ",")},
	}
}

func TestOneValueInEachRowOrAtEachAddress(t *testing.T) {
	for _, c := range serialFiles() {
		options := Options{Design: designOf(4, 2, 5), Hints: c.hints}
		records, err := readAll(strings.NewReader(c.text), c.name, options)
		if err != nil && records == nil && c.hints.Format == "" {
			records, err = readAll(strings.NewReader(c.text), c.name, follow(options, err))
		}
		got := ""
		for _, record := range records {
			got += fmt.Sprint(record.Frame.Values)
		}
		if want := both("[%s][%s]", "6", "-7", " "); err != nil || got != want {
			t.Errorf("%s gave %s, %v", c.about, got, err)
		}
	}
}

func TestRowNumbersAreLeftOutOnlyIfTheyCount(t *testing.T) {
	rows := strings.Repeat(both("%s\n%s\n", "0", "1", ","), 4096)
	options := Options{Design: designOf(4, 2, 0)}
	got, err := readWords(strings.NewReader(counted(",", rows)), "f", options)
	if err != nil || !slices.Equal(got, slices.Repeat([]string{first, second}, 4096)) {
		t.Errorf("got %d words and %v", len(got), err)
	}
	if got, err := readWords(strings.NewReader(strings.Repeat(both("0,%s\n1,%s\n", "0", "1", ","), 2)), "f", options); got != nil || err == nil {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestAMatrixPrintedInBlocksGivesNoFrame(t *testing.T) {
	text := both("Columns 1 through 16\n%s\n%s\nColumns 17 through 32\n", "6", "-7", " ")
	got, err := readWords(strings.NewReader(text), "f", Options{Design: designOf(4, 2, 5), Hints: Hints{Format: format.Stream}})
	if got != nil || err == nil || !strings.Contains(err.Error(), "in blocks of columns") {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestSmallWordsOfFullLengthAreNotTakenForSerialBits(t *testing.T) {
	got, err := readWords(strings.NewReader(strings.Repeat("0000\n0001\n", 16)), "f.hex", Options{Design: designOf(4, 2, 0)})
	if err != nil || len(got) != 32 {
		t.Errorf("got %v, %v", got, err)
	}
}
