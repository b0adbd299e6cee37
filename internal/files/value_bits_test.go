package files

import (
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/rmfpga/rmfpga/internal/files/format"
)

// packedValues holds two frames of +6 and -7 in integers of so many values. The layout is fmt's, for one integer.
func packedValues(layout string, size, count int) (text string) {
	for frames := range slices.Chunk([]byte(first+second), max(16, count)) {
		for bits := range slices.Chunk(frames, count) {
			integer := new(big.Int)
			for _, bit := range slices.Backward(bits) {
				value := map[byte]int64{'0': 6, '1': 1<<size - 7}[bit]
				integer.Lsh(integer, uint(size)).Or(integer, big.NewInt(value))
			}
			text += fmt.Sprintf(layout, integer)
		}
	}
	return text
}

func TestValuesInIntegersOfAnyWidthAndRadix(t *testing.T) {
	in := func(size int) Hints { return Hints{ValueBits: size} }
	stream := Hints{Format: format.Stream}
	for _, c := range []goodFile{
		{about: "a frame a line", text: packedValues("%032x\n", 8, 16), hints: in(8)},
		{about: "two frames a line", name: "f.mem", text: packedValues("%064X\n", 8, 32), hints: in(8)},
		{about: "five bits, side by side", text: packedValues("%020x\n", 5, 16), hints: in(5)},
		{about: "six values a word, with spare bits", text: packedValues("%08x\n", 5, 6), hints: in(5)},
		{about: "five bits in a byte", text: packedValues("%02x ", 5, 1), hints: in(5)},
		{about: "nibbles", text: packedValues("%04x\n", 4, 4), hints: in(4)},
		{about: "twelve bits", text: packedValues("%03x\n", 12, 1), hints: in(12)},
		{about: "hex with no letter", text: packedValues("%02x\n", 5, 1), hints: in(5)},
		{about: "a C array", text: packedValues("0x%08x,\n", 8, 4), hints: in(8)},
		{about: "no leading zeros", text: packedValues("%#x\n", 16, 1), hints: in(16)},
		{about: "Verilog's literals", text: packedValues("16'h%04x\n", 8, 2), hints: in(8)},
		{about: "binary, as long as a word", text: packedValues("%016b\n", 8, 2), hints: in(8)},
		{about: "binary, longer than a word", text: packedValues("%064b\n", 16, 4), hints: in(16)},
		{about: "unsigned decimals", text: packedValues("%d\n", 8, 1), hints: in(8)},
		{about: "signed decimals", text: both("%s\n%s\n", "6", "-7", ","), hints: in(8)},
		{about: "readmemh with addresses", text: "@10\n" + packedValues("%08x\n", 8, 4), hints: in(8)},
		{about: "readmemb", name: "f.memb", text: packedValues("%020b\n", 5, 4), hints: in(5)},
		{about: "coe", text: "radix=16;\ncoefdata=" + packedValues("%08x,\n", 8, 4), hints: in(8)},
		{about: "mif", text: "WIDTH=32;\nDEPTH=8;\nDATA_RADIX=UNS;\nCONTENT BEGIN\n0 : " + packedValues("%d ", 8, 4) + ";\nEND;", hints: in(8)},
		{about: "ModelSim", text: modelSim + "mti dataradix=h noaddress\n" + packedValues("%04x\n", 8, 2), hints: in(8)},
		{about: "ILA, unsigned", text: ila + "received[63:0]" + ilaRadixes + "UNSIGNED\n" + packedValues("0,0,0,%d\n", 8, 8), hints: in(8)},
		{about: "ILA, with idle samples", hints: Hints{ValueBits: 8, When: []string{"valid"}},
			text: ila + "received[31:0],valid" + ilaRadixes + "HEX,HEX\n" + packedValues("0,0,0,XXXXXXXX,0\n0,0,0,%08x,1\n", 8, 4)},
		{about: "a table", text: "t,received\n" + packedValues("0.5,%08x\n", 8, 4), hints: in(8)},
		{about: "a table's cell of bytes", text: "t,received\n" + both("1,%s\n2,%s\n", "06", "f9", " "), hints: in(8)},
		{about: "a column for each value", text: numbered("llr", 0) + both("\n%s\n%s\n", "6", "249", ","), hints: in(8)},
		{about: "a position", text: packedValues("77 %04x\n", 8, 2), hints: Hints{ValueBits: 8, Column: "2"}},
		{about: "a hex dump", text: both("%s\n%s\n", "06", "f9", ""), hints: Hints{ValueBits: 8, BitOrder: LSBFirst}},
		{about: "raw words", text: eachValue("\x06", "\xf9", ""), hints: Hints{ValueBits: 8, Format: "int32"}},
		{about: "unsigned bytes in an array", text: npy("|u1", false, "2, 16", eachValue("\x06", "\xf9", "")), hints: in(8)},
		{about: "offset bytes in an array", text: npy("|u1", false, "2, 16", eachValue("\x86", "\x79", "")), hints: Hints{Format: "uint8"}},

		{about: "a stream of binary", text: packedValues("%016b\n", 16, 1), hints: stream},
		{about: "a stream of binary pairs", text: strings.ReplaceAll(packedValues("%08b,\n", 8, 1), ",\n1", ",1"), hints: stream},
		{about: "a stream of binary with no leading zeros", text: packedValues("%b\n", 8, 1), hints: stream},
		{about: "a stream with prefixes", text: packedValues("0x%02x ", 8, 1), hints: stream},
		{about: "a named column of binary", text: "t,llr\n" + packedValues("1,%012b\n", 12, 1), hints: Hints{Format: format.Stream, Column: "llr"}},
		{about: "a position, under a name that could be hex", text: "dac,adc\n" + eachValue("1,6", "1,-7", "\n"), hints: Hints{Format: format.Stream, Column: "2"}},
		{about: "a column of hex", text: packedValues("%04x;0\n", 16, 1), hints: Hints{Format: format.Stream, Column: "1"}},
		{about: "pairs that start like decimals", hints: stream,
			text: "-7,-7\n-7,6\n6,6\n6,6\n6,-7\n6,-7\n-7,6\n6,6\n6,-7\n" + strings.Repeat("6,6\n", 6) + "6,-7\n"},
	} {
		for _, from := range []io.Reader{strings.NewReader(c.text), iotest.OneByteReader(strings.NewReader(c.text))} {
			records, err := readAll(from, c.name, Options{Design: designOf(4, 2, 5), Hints: c.hints})
			got := ""
			for _, record := range records {
				got += fmt.Sprint(record.Frame.Values)
			}
			if want := both("[%s][%s]", "6", "-7", " "); err != nil || got != want {
				t.Errorf("%s, from a %T, gave %s, %v", c.about, from, got, err)
			}
		}
	}
}

func TestValuesThatDoNotSuitTheirWidthAreRefused(t *testing.T) {
	for _, c := range []struct {
		text, want string
		hints      Hints
	}{
		{"300\n-4\n", `"300" does not fit the 8 bits`, Hints{ValueBits: 8}},
		{"0.5\n", "not a decimal digit", Hints{ValueBits: 8}},
		{packedValues("%08x\n", 8, 4)[9:], "the last word is short, with 12 of the 16", Hints{ValueBits: 8}},
		{ila + "received[3:0]" + ilaRadixes + "HEX\n0,0,0,1\n", "it has only 4 bits", Hints{ValueBits: 8}},
		{floats(1, 2, 3), "--value-bits is for integers", Hints{ValueBits: 8, Format: "float32"}},
		{both("2\n16\n%s\n%s\n", "6", "-7", " "), "--value-bits is for integers", Hints{ValueBits: 8, Format: format.AFF3CT}},
		{ila + names("received[%d][5:0]", ",", downwards...) + "\n0,0,0" + strings.Repeat(",06", 16), "found 4 bits", Hints{Column: "received[3:0]"}},
		{strings.Repeat("7,5\n", 5000) + "7,-5\n", "taken for decimal marks", Hints{Format: format.Stream}},
		{"1,-2,,3\n", "is not a number", Hints{Format: format.Stream}},
	} {
		if _, err := readAll(strings.NewReader(c.text), "f", Options{Design: designOf(4, 2, 5), Hints: c.hints}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.40q gave %v, want %s", c.text, err, c.want)
		}
	}
}
