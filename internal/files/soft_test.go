package files

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/rmfpga/rmfpga/internal/files/format"
)

// readValues reads frames of RM(2,1) for 5-bit values, and returns them with the notes and any error.
func readValues(in io.Reader, hints Hints) (frames, notes string) {
	records, err := readAll(in, "f", Options{Design: designOf(2, 1, 5), Hints: hints,
		Notef: func(format string, args ...any) { notes += fmt.Sprintf(format+"\n", args...) }})
	for _, record := range records {
		if record.Frame.Values == nil {
			frames += record.Frame.Bits.Format(4) + " "
		} else {
			frames += fmt.Sprint(record.Frame.Values)
		}
	}
	if err != nil {
		notes += "error: " + err.Error()
	}
	return frames, notes
}

func floats(values ...float32) string {
	data, _ := binary.Append(nil, binary.LittleEndian, values)
	return string(data)
}

func TestSoftValues(t *testing.T) {
	const scaled, scaledNote = "[4 -12 8 -8]", "the first is scaled by 8, by the mean rule"
	for _, c := range []struct {
		text, want, says string
		hints            Hints
	}{
		{text: "15 -16 6 7\n", want: "[15 -16 6 7]"},
		{text: "9.0e+00 -7.0e+00 8. +6\n", want: "[9 -7 8 6]"},
		{text: "15 -16 6 7\n", want: "[-15 15 -6 -7]", hints: Hints{PositiveIsOne: true}},
		{text: "9 -8 7 6\n", want: "[6 7 -8 9]", hints: Hints{BitOrder: MSBFirst}},
		{text: "16 -48 32 -32\n", want: scaled, says: "scaled by 0.25"},
		{text: "0.5 -1.5 1 -1\n5 -15.001 10 -10\n", want: scaled + scaled, says: scaledNote},
		{text: "0,5;-1,5;1;-1\n", want: scaled, says: scaledNote},
		{text: "0,5 -1,5 1 -1\n", want: scaled, says: scaledNote},
		{text: "0,5\t-1,5\t1\t-1\n", want: scaled, says: scaledNote},
		{text: `"0,5","-1,5",1,-1` + "\n", want: scaled, says: scaledNote},
		{text: "[0.5, \u22121.5, 1, -1]\n", want: scaled, says: scaledNote},
		{text: ",0,1,2,3\n0,0.5,-1.5,1,-1\n", want: scaled, says: scaledNote},
		{text: "0,1,2,3\n0.5,-1.5,1,-1\n", want: scaled, says: scaledNote},
		{text: "llr_4,llr_1,llr_2,llr_3\n-1,0.5,-1.5,1\n", want: scaled, says: scaledNote},
		{text: "0.5\n-1.5\n1\n-1\n", want: scaled, says: "from 4 rows"},
		{text: "0,5\n-1,5\n1\n-1\n", want: scaled, says: "from 4 rows"},
		{text: octave("y", "float matrix", "# rows: 1\n# columns: 4\n", " 0.5 -1.5 1 -1\n"), want: scaled, says: scaledNote},
		{text: npy("<f4", false, "1, 4", floats(.5, -1.5, 1, -1)), want: scaled, says: scaledNote},
		{text: floats(.5, -1.5, 1, -1), want: scaled, says: scaledNote, hints: Hints{Format: "float32"}},
		{text: "\x04\xf4\x08\xf8", want: scaled, hints: Hints{Format: "int8"}},
		{text: ila + "received[19:0]" + ilaRadixes + "HEX\n0,0,1,c2284\n", want: scaled},
		{text: ila + "received[31:0]" + ilaRadixes + "HEX\n0,0,1,f808f404\n", want: scaled},
		{text: ila + "received[5:0]" + ilaRadixes + "HEX\n0,0,1,04\n0,0,1,34\n0,0,1,08\n0,0,1,38\n", want: scaled, hints: Hints{Format: format.Stream}},
		{text: ",llr\n0,0.5\n1,-1.5\n2,1\n3,-1\n", want: scaled, says: scaledNote, hints: Hints{Format: format.Stream, Column: "llr"}},
		{text: "0,0.5\n1,-1.5\n", says: "error: f: no header names a column \"y\"", hints: Hints{Format: format.Stream, Column: "y"}},
		{text: "0,0.5\n1,-1.5\n2,1\n3,-1\n", want: scaled, says: scaledNote, hints: Hints{Format: format.Stream, Column: "2"}},
		{text: "Inf -inf 0.5 -1.5\n", want: "[15 -15 4 -12]", says: scaledNote},
		{text: "1e308 -1e308 1e308 -1e999\n", want: "[8 -8 8 -15]", says: "is scaled"},
		{text: "0.5 -1.5 1 -9\n", want: "[3 -9 6 -15]", hints: Hints{Gain: 6}},
		{text: "1 -1 1 1\n", want: "[1 -1 1 1]", says: "so small that decoding suffers: give --gain 8"},
		{text: "1 -1 1 1\n", want: "[8 -8 8 8]", hints: Hints{Gain: 8}},
		{text: "1 -1 1 1\n", want: "[15 -15 15 15]", says: "saturates 100% of the values", hints: Hints{Gain: 99}},
		{text: "15 -15 15 3\n", want: "[15 -15 15 3]", says: "75% of the values are clipped"},
		{text: "0 1 1 0\n", want: "0110 ", hints: Hints{Gain: 3, PositiveIsOne: true}},
		{text: "0 1 1 0\n", want: "[0 8 8 0]", hints: Hints{Format: Values, Gain: 8}},
		{text: "received,llr_bits,actual,stage,schema\n0 1 1 0,5,,,1\n-16 9 9 9,5,,,1\n", want: "[0 1 1 0][-16 9 9 9]", hints: Hints{Gain: 3, PositiveIsOne: true}},
		{text: "4 -12 8 -8\n1 NaN 2 3\n", want: scaled, says: "error: f:2: value 2 is NaN"},
		{text: "4 -12 8 -8\n1 -2 3\n", want: scaled, says: "error: f:2: found 3 values, but a word of RM(2,1) has 4"},
		{text: "0.5;-1,500;1;2\n", says: "error: f:1: value 2 is \"-1,500\", and others have a decimal point"},
		{text: floats(4, -12, 8, -8, 1, float32(math.NaN()), 1, 1), want: scaled, says: "error: f: frame 2: value 2 is NaN", hints: Hints{Format: "float32"}},
		{text: floats(4, -12, 8, -8, 1), want: scaled, says: "error: f: frame 2: the last word is short, with 1 of the 4 values", hints: Hints{Format: "float32"}},
	} {
		for _, in := range []io.Reader{strings.NewReader(c.text), iotest.OneByteReader(strings.NewReader(c.text))} {
			got, notes := readValues(in, c.hints)
			if got != c.want || !strings.Contains(notes, c.says) || strings.Count(notes, cmp.Or(c.says, "\n")) != 1 {
				t.Errorf("%q gave %s and %q, want %s and %q", c.text, got, notes, c.want, c.says)
			}
		}
	}
}

func TestZerosAndOnesAreBitsUnlessTheStartShowsOtherwise(t *testing.T) {
	const bits, values = "0 1 1 0\n", "4 -12 8 -8\n"
	if got, _ := readValues(strings.NewReader(strings.Repeat(bits, 4095)+values), Hints{}); !strings.HasPrefix(got, "[0 1 1 0]") {
		t.Errorf("the file starts with %.20s", got)
	}
	for _, in := range []io.Reader{strings.NewReader(strings.Repeat(bits, 4096) + values), iotest.HalfReader(strings.NewReader(bits + values))} {
		if got, notes := readValues(in, Hints{}); !strings.HasPrefix(got, "0110 ") || !strings.Contains(notes, "give --input-format values") {
			t.Errorf("got %.20s and %s", got, notes)
		}
	}
	// Silence at the start of a stream is not taken for proof of bits.
	if got, notes := readValues(iotest.HalfReader(strings.NewReader("0 0 0 0\n"+values)), Hints{}); got != "[0 0 0 0][4 -12 8 -8]" {
		t.Errorf("got %s and %s", got, notes)
	}
}
