package files

import (
	"encoding/binary"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/rmfpga/rmfpga/internal/files/format"
)

const (
	ila        = "Sample in Buffer,Sample in Window,TRIGGER,"
	ilaRadixes = "\nRadix - UNSIGNED,UNSIGNED,UNSIGNED,"
	mifStart   = "WIDTH=16;\nDEPTH=2;\nCONTENT BEGIN\n"
	modelSim   = "// memory data file (do not edit the following line - required for mem load use)\n// instance=/tb/ram\n// format="
)

func backwards(word string) string { return string(reversed([]byte(word))) }

// names writes a name for each bit number.
func names(layout, separator string, numbers ...int) string {
	var all []string
	for _, number := range numbers {
		all = append(all, fmt.Sprintf(layout, number))
	}
	return strings.Join(all, separator)
}

var downwards = []int{15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0}

// downwardBits fills a layout with each word's bits from the highest down.
func downwardBits(layout, separator string) string {
	return fmt.Sprintf(layout, listed(backwards(first), "0", "1", separator), listed(backwards(second), "0", "1", separator))
}

func signalTap(bus, radix, one, two string) string {
	bits := names(bus+"[%d]", ", ", downwards...)
	return "Groups:\n" + bus + "[15..0] =, " + bits + ",  " + radix + "\n\nData:\ntime unit: s, " + bus + "[15..0], " + bits + ", \n" +
		"0, XXXX, " + strings.Repeat("X, ", 16) + downwardBits("\n1, "+one+", %s, \n2, "+two+", %s, \n", ", ")
}

func signalTapList(bus, one, two string) string {
	return "Signal Legend:\n\nKey        Signal Name\n\n0        = ok\n1        = " + bus + "\n\nData Table:\n\nSignals-> 0 1\n\nsample\n\n" +
		"-1        1 " + one + " \n0         1 " + two + " \n"
}

func octave(name, kind, shape, values string) string {
	return "# name: " + name + "\n# type: " + kind + "\n" + shape + values + "\n\n"
}

func octaveMatrix(name string) string {
	return octave(name, "matrix", "# rows: 2\n# columns: 16\n", both(" %s\n %s\n", "0", "1", " "))
}

func npy(kind string, byColumn bool, shape, data string) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }\n", kind, map[bool]string{true: "True", false: "False"}[byColumn], shape)
	return string(binary.LittleEndian.AppendUint16([]byte("\x93NUMPY\x01\x00"), uint16(len(header)))) + header + data
}

// byColumn lists the two words' bits as a column-major matrix holds them.
func byColumn(zero, one string) (text string) {
	for z := range 16 {
		text += listed(first[z:z+1]+second[z:z+1], zero, one, "")
	}
	return text
}

var unpacked = both("%s%s", "\x00", "\x01", "")

var toolFiles = []goodFile{
	{about: "ILA", text: ila + "top_i/u_rx/received[15:0],u/ok" + ilaRadixes + "HEX,HEX\n0,0,1,1a07,1\n1,1,0,8002,1\n"},
	{about: "ILA, unsigned", text: ila + "received[15:0]" + ilaRadixes + "UNSIGNED\n0,0,1,6663\n1,1,0,32770\n"},
	{about: "ILA, signed", text: ila + "received[15:0]" + ilaRadixes + "SIGNED\n0,0,1,6663\n1,1,0,-32766\n"},
	{about: "ILA, octal", text: ila + "received[15:0]" + ilaRadixes + "OCTAL\n0,0,1,015007\n1,1,0,100002\n"},
	{about: "ILA, binary", text: ila + "received[15:0]" + ilaRadixes + "BINARY" + downwardBits("\n0,0,1,%s\n1,1,0,%s\n", "")},
	{about: "ILA, rising range", text: ila + "received[0:15]" + ilaRadixes + "HEX\n0,0,1,e058\n1,1,0,4001\n"},
	{about: "ILA with no radixes", text: ila + "received[15:0]\n0,0,1,1a07\n1,1,0,8002\n"},
	{about: "ILA, split bus", text: ila + "u/received_1[15:8],u/received[7:0]" + ilaRadixes + "HEX,UNSIGNED\n0,0,1,1a,7\n1,1,0,80,2\n"},
	{about: "ILA, every part renamed", text: ila + "received_1[7:0],received_2[15:8]" + ilaRadixes + "HEX,HEX\n0,0,1,07,1a\n1,1,0,02,80\n"},
	{about: "ILA with text", text: ila + "ch[7:0],received[15:0]" + ilaRadixes + "ASCII,HEX\n0,0,1,\",\",1a07\n1,1,0,\"\"\",8002\n"},
	{about: "ILA, joined", text: ila + "received[15:0]" + ilaRadixes + "HEX\n0,0,1,1a07\n" + ila + "received[15:0]" + ilaRadixes + "HEX\n0,0,1,8002\n"},
	{about: "ILA, valid samples of part of a bus", hints: Hints{Column: "tdata[23:8]", When: []string{"tvalid", "tready"}},
		text: ila + "s/tdata[31:0],s/tvalid,s/tready" + ilaRadixes + "HEX,HEX,HEX\n0,0,1,ff1a07ff,1,1\n1,1,0,0,0,1\n2,2,0,0,1,0\n3,3,0,00800200,1,1\n"},
	{about: "ILA, columns moved", text: "received[15:0],Sample in Buffer\nHEX,Radix - UNSIGNED\n1a07,0\n8002,1\n"},
	{about: "ILA, serial", hints: Hints{Format: format.Stream, Column: "rx", When: []string{"valid"}},
		text: ila + "rx,valid" + ilaRadixes + "HEX,HEX\n" + both("%s0,0,0,1,0\n%s", "0,0,0,0,1\n", "0,0,0,1,1\n", "")},
	{about: "ILA, the end of a probe's name", hints: Hints{Column: "tdata", When: []string{"tvalid"}},
		text: ila + "i/slot_0_tdata[15:0],i/slot_0_tvalid" + ilaRadixes + "HEX,HEX\n0,0,1,1a07,1\n1,1,0,0,0\n2,2,0,8002,1\n"},
	{about: "ILA, one of an array of buses", hints: Hints{Column: "rx[1]"},
		text: ila + "u/rx[0][15:0],u/rx[1][15:0]" + ilaRadixes + "HEX,HEX\n0,0,1,0000,1a07\n1,1,0,0000,8002\n"},
	{about: "ILA, bus split by synthesis", text: ila + "received__0[15:8],received[7:0]" + ilaRadixes + "HEX,HEX\n0,0,1,1a,07\n1,1,0,80,02\n"},
	{about: "hex with a suffix", text: "received[15..0]\n1A07h\n8002h\n"},
	{about: "a run of bits", hints: Hints{Format: format.Stream}, text: first + second[:5] + "\n" + second[5:]},
	{about: "mif, as scripts write it", text: "// two words\n" + mifStart + "[0] : 01A07; // first\n1 : 8002;\nEND;"},
	{about: "coe with other settings", text: "Component_Name = rom;\nRadix = 16;\nCoefficient_Width = 16;\nCoefData = 1a07, 8002;\n"},
	{about: "VHDL", text: "x\"1A07\"\nX\"8002\"\n"},
	{about: "decimal beside bits", hints: Hints{Format: format.Decimal}, text: "n,received\n1,6663\n2," + second + "\n"},
	{about: "Octave, a struct's member of the same name", text: octave("run", "scalar struct", "# ndims: 2\n 1 1\n# length: 1\n", "") +
		octave("received", "scalar", "", "2\n") + octaveMatrix("received")},
	{about: "Signal Tap", text: signalTap("rx:u_rx|received", "hex", "1A07", "8002")},
	{about: "Signal Tap in another radix", text: signalTap("received", "sign magnitude", "6663", "-2")},
	{about: "Signal Tap, bus alone", text: "Groups:\nreceived =, " + names("d[%d]", ", ", downwards...) + ",  unsigned\n\nData:\ntime unit: ns, received, \n1, 6663, \n2, 32770, \n"},
	{about: "Signal Tap, bits alone", text: "Groups:\n\nData:\ntime unit: ns, " + names("a|received[%d]", ", ", downwards...) + downwardBits(", \n1, %s, \n2, %s, \n", ", ")},
	{about: "Signal Tap's list", text: signalTapList("rx:u|received[15..0]", "1A07h", "8002h")},
	{about: "Signal Tap's list, binary", text: signalTapList("received", backwards(first)+"b", backwards(second)+"b")},
	{about: "Signal Tap's list, signed", text: signalTapList("received", "6663", "-32766")},
	{about: "ILA, a struct's fields", hints: Hints{Column: "data", When: []string{"valid"}},
		text: ila + "u/bus[data][15:0],u/bus[valid]" + ilaRadixes + "HEX,HEX\n0,0,1,1a07,1\n1,1,0,0,0\n2,2,0,8002,1\n"},
	{about: "parts in a table", hints: Hints{Format: format.Parts}, text: "n,received\n1,07\n2,1a\n3,02\n4,80\n"},
	{about: "parts, the highest first", hints: Hints{Format: format.Parts, BitOrder: MSBFirst}, text: "1a 07\n80 02\n"},
	{about: "bits numbered downwards", text: names("received[%d]", ",", downwards...) + downwardBits("\n%s\n%s\n", ",")},
	{about: "bits only numbered, downwards", text: names("b%d", ";", downwards...) + downwardBits("\n%s\n%s\n", ";")},
	{about: "bits numbered downwards, and the flag agrees", hints: Hints{BitOrder: MSBFirst}, text: names("b%d", ";", downwards...) + downwardBits("\n%s\n%s\n", ";")},
	{about: "a range in a table", text: "received[15:0]" + downwardBits("\n%s\n%s\n", "")},
	{about: "a radix in a name", text: "n,Received (decimal)\n1,6663\n2,32770\n"},
	{about: "one of a few numbered columns", hints: Hints{Column: "rx2"}, text: "rx1,rx2,rx3\n0000,1a07,ffff\n0000,8002,ffff\n"},
	{about: "numbered columns beside ours", text: "received,received_1,received_2,received_3\n1a07,1,1,1\n8002,1,1,1\n"},
	{about: "a position", hints: Hints{Column: "2"}, text: "10 1a07\n20 8002\n"},
	{about: "mif", name: "a.mif", text: "-- two words\n% a long\ncomment %\nDEPTH = 2; WIDTH = 16; -- 50% full\nADDRESS_RADIX = UNS;\ndata_radix = dec;\nCONTENT\nBEGIN\n1 : -32766;\n0:6663; % first %\nEND;\n"},
	{about: "mif, overwritten range", text: mifStart + "[0..1] : 8002;\n0 : 1A07;\nEND;\n"},
	{about: "mif, run of words", text: mifStart + "0 : 1A07\n 8002;\nEND;"},
	{about: "mif, range of words", text: mifStart + "[0..1]:1A07 8002; END;"},
	{about: "ModelSim", name: "a.mem", text: modelSim + "mti addressradix=d dataradix=h version=1.0 wordsperline=1\n 9: 1a07\n10: 8002\n"},
	{about: "ModelSim, symbolic", text: modelSim + "mti addressradix=h dataradix=s version=1.0 wordsperline=2" + downwardBits("\n0: %s %s\n", "")},
	{about: "ModelSim, signed", name: "a.hex", text: modelSim + "mti addressradix=h dataradix=d version=1.0 wordsperline=2 noaddress\n 6663 -32766\n"},
	{about: "ModelSim, downwards", text: modelSim + "mti addressradix=h dataradix=h version=1.0 wordsperline=1\n1: 8002\n0: 1a07\n"},
	{about: "ModelSim, downwards in a line", text: modelSim + "mti addressradix=h dataradix=h version=1.0 wordsperline=2\n1: 8002 1a07\n"},
	{about: "ModelSim for readmemb", text: modelSim + "bin addressradix=h dataradix=b version=1.0 wordsperline=1" + downwardBits("\n@0 %s\n@1 %s\n", "")},
	{about: "readmemb with no leading zeros", name: "a.memb", text: "1101000000111\n1000000000000010\n"},
	{about: "decimal", hints: Hints{Format: format.Decimal}, text: "6663\n32770\n"},
	{about: "Verilog's other radixes", text: "16'd6663\n16'o100002\n"},
	{about: "Octave, one variable", text: "# Created by Octave 9.2.0\n" + octaveMatrix("y")},
	{about: "Octave, several", text: octave("p", "scalar", "", "0.1\n") + octave("sent", "matrix", "# rows: 1\n# columns: 2\n", " 1 1\n") + octaveMatrix("received")},
	{about: "Octave, a cell array", text: octave("y", "cell", "# rows: 1\n# columns: 2\n", "") +
		octave("<cell-element>", "sq_string", "# elements: 1\n# length: 16\n", first) + octave("<cell-element>", "sq_string", "# elements: 1\n# length: 16\n", second)},
	{about: "Octave, a struct of one", text: octave("run", "scalar struct", "# ndims: 2\n 1 1\n# length: 1\n", "") + octaveMatrix("y")},
	{about: "Octave, logical", text: octave("received", "bool matrix", "# ndims: 2\n 2 16\n", byColumn(" 0\n", " 1\n"))},
	{about: "Octave, Galois", text: octave("received", "galois", "# m: 1\n# prim: 3\n# ndims: 2\n 2 16\n", both(" %s\n %s\n", "0", "1", " "))},
	{about: "Octave, vector", text: octave("received", "matrix", "# rows: 32\n# columns: 1\n", both("%s%s", " 0\n", " 1\n", ""))},
	{about: "Octave, characters", text: octave("received", "string", "# elements: 2\n", words("# length: 16\n%s\n# length: 16\n%s\n"))},
	{about: "AFF3CT", text: both("2\n16\n%s %s \n", "0", "1", " ")},
	{about: "AFF3CT with comments", text: both("# F\n2\n\n# K\n16\n\n%s\n%s\n", "0", "1", "\n")},
	{about: "AFF3CT's codewords", text: both("2\n16\n11\n%s\n%s\n# Positions\n11\n0 1 2 3 4 5 6 8 9 10 12\n", "0", "1", " ")},
	{about: "AFF3CT's codewords, k first", text: both("2 11 16\n%s\n%s\n", "0", "1", " ")},
	{about: "npy", text: npy("|b1", false, "2, 16", unpacked)},
	{about: "npy, flat and big-endian", text: npy(">i2", false, "32,", both("%s%s", "\x00\x00", "\x00\x01", ""))},
	{about: "npy, by column", text: npy("<f2", true, "2, 16", byColumn("\x00\x00", "\x00\x3c"))},
	{about: "npy, three axes", text: npy("|u1", false, "1, 2, 16", unpacked)},
	{about: "unpacked", hints: Hints{Format: format.Unpacked}, text: unpacked},
	{about: "packed", hints: Hints{Format: format.Packed}, text: "\xe0\x58\x40\x01"},
	{about: "packed, little-endian", hints: Hints{Format: format.PackedLSB}, text: "\x07\x1a\x02\x80"},
	{about: "packed, big-endian", hints: Hints{Format: format.Packed, BitOrder: MSBFirst}, text: "\x1a\x07\x80\x02"},
}

var badToolFiles = []badFile{
	{"f", ila + "received[31:0]" + ilaRadixes + "HEX\n0,0,1,00001a07\n", "found 32 bits, but a word of RM(4,2) has 16; that would fit -m 5"},
	{"f", ila + "received[15:0]" + ilaRadixes + "ASCII\n0,0,1,\"1\"\n", "f:3: column received[15:0]: its radix is not one of numbers"},
	{"f", ila + "received[15:0]" + ilaRadixes + "HEX\n0,0,1,11a07\n", `f:3: column received[15:0]: "11a07" does not fit`},
	{"f", "$date today $end\n", "this is a waveform"},
	{"f", "Signal Legend:\n0 = received\n", `no line "sample"`},
	{"f", ila + "rx[7:0]" + ilaRadixes + "HEX\n0,0,1,07\n", "none has the 16 bits"},
	{"f", names("received_%d", ",", slices.Concat(downwards[1:], []int{16})...) + both("\n%s\n%s\n", "0", "1", ","), "f:1: the header lacks bit 15"},
	{"f", names("received_%d", ",", slices.Concat(downwards[1:], []int{3})...) + both("\n%s\n%s\n", "0", "1", ","), "f:1: the header has bit 3"},
	{"f", "WIDTH=32;\nDEPTH=1;\nCONTENT BEGIN 0 : 0; END;", "f: found 32 bits, but a word of RM(4,2) has 16; that would fit -m 5"},
	{"f", mifStart + "0 : " + first + ";\nEND;", `f:4: "1110000001011000" does not fit the 16 bits`},
	{"f.mem", "0: 1a07\n", `f.mem:1: "0:" is an address whose radix`},
	{"f", mifStart + "0 : 1A07;\n", "f:4: the file stops before END"},
	{"f", mifStart + "0 : 1A07\n1 : 8002;\nEND;", "f:5: a semicolon is missing"},
	{"f", mifStart + "[0..2] : 0;\nEND;", "f:4: address 2 (in decimal) is past the DEPTH of 2"},
	{"f", "WIDTH=16;\nDEPTH=99999999999;\nCONTENT BEGIN\n[0..FFFFFFFF] : 0;\nEND;", "may have 2097152 words"},
	{"f", modelSim + "mti addressradix=h dataradix=a\n0: 12\n", "f:3: \"// format=mti addressradix=h dataradix=a\" gives no radix"},
	{"f", modelSim + "mti addressradix=h dataradix=h\n0: xxxx\n", "f:4: character 1 of \"xxxx\" is 'x', which is not a hex digit; unknown bits"},
	{"f.mem", "0f\n80\n", "f.mem:1: found 2 hex digits, but a word of RM(4,2) has 4; that would fit -m 3"},
	{"f", octave("received", "matrix", "# rows: 16\n# columns: 2\n", ""), "save its transpose"},
	{"f", octave("received", "complex matrix", "# rows: 1\n# columns: 16\n", ""), `received is of type "complex matrix"`},
	{"f", octave("y", "bool matrix", "# ndims: 2\n 2 16\n", both(" %s\n %s\n", "0", "1", " ")), "f:5: the line has 16 values, but Octave saves a bool matrix with one to a line"},
	{"f", both("%s%s", "\x3f\x80\x00\x00", "\xbf\x80\x00\x00", ""), "big-endian float"},
	{"f", both("%s%s", "\x3f\xf0\x00\x00\x00\x00\x00\x00", "\xbf\xf0\x00\x00\x00\x00\x00\x00", ""), "big-endian float"},
	{"f", strings.Replace(octaveMatrix("y"), "rows: 2", "rows: 3", 1), "y ends before its 3 by 16 values do"},
	{"f", strings.Replace(octaveMatrix("y"), "rows: 2", "rows: 1", 1), "f:6: y has more than its 1 by 16 values"},
	{"f", octaveMatrix("received") + octave("decoded", "matrix", "# rows: 3\n# columns: 1\n", "1\n1\n1\n"), "not an answer for each frame"},
	{"f", both("3\n16\n%s\n%s\n", "0", "1", " "), "the file ends after 2 of the 3 frames"},
	{"f", both("1\n16\n%s\n%s\n", "0", "1", " "), "f:4: more bits follow"},
	{"f", "1\n11\n1 0 0 0 0 0 0 0 0 0 0\n", "encode it first"},
	{"f", npy("|u1", false, "16, 2", unpacked), "save its transpose"},
	{"f", npy("|u1", false, "2, 2", "\xe0\x58\x40\x01"), "save numpy's unpackbits"},
	{"f", octave("y", "cell", "# rows: 1\n# columns: 2\n", "") + octaveMatrix("<cell-element>") + octave("<cell-element>", "scalar", "", "1\n"), "vertcat(y{:})"},
	{"f", both("%s\n%s\n", "(1+0j)", "(-1+0j)", " "), "is complex: save the real parts"},
	{"f", npy("|u1", false, "31,", unpacked), "the last word is short, with 15 of the 16 values"},
	{"f", npy("|u1", false, "3, 16", unpacked), "f: frame 3: the file was cut short"},
	{"f", npy("|u1", false, "1, 16", unpacked), "more data follows the array"},
	{"f", npy("<c8", false, "2, 16", ""), "neither booleans, integers nor real floats"},
	{"f", npy("|u1", true, "99999999999, 16", unpacked), "the header promises"},
	{"f", npy("|i1", false, "2, 16", both("%s%s", "\x05", "\xfb", "")), "f: frame 1: value 1 is \"-5\", but the decoder takes hard bits, not soft values: give --design ensemble"},
}

var advisedFlag = regexp.MustCompile(`--(input-format|column|design) ('[^']*'|[^\s,;]+)`)

// follow takes the advice in an error: the first value that it gives for each flag.
func follow(options Options, err error) Options {
	for _, match := range slices.Backward(advisedFlag.FindAllStringSubmatch(err.Error(), -1)) {
		switch value := strings.Trim(match[2], "'"); match[1] {
		case "input-format":
			options.Format = value
		case "column":
			options.Column = value
		case "design":
			options.Design = designOf(4, 2, 5)
		}
	}
	return options
}

func TestAdviceWorksAndNothingIsReadBeforeIt(t *testing.T) {
	for _, c := range []struct{ name, text string }{
		{"f", unpacked},
		{"f", "\xe0\x58\x40\x01"},
		{"f", both("%s%s", "\x00\x00\x00\x3f", "\x00\x00\x00\xbf", "")},
		{"f", both("%s%s", "\x00\x00\x00\x00\x00\x00\xe0\x3f", "\x00\x00\x00\x00\x00\x00\xe0\xbf", "")},
		{"f", both("%s\n%s\n", "1", "-1", " ")},
		{"f", both("%s\n%s\n", "0.9", "-1.1", ",")},
		{"f", both("%s%s", "\x00\x00\x00\x00\x00\x00\x00\x00", "\x01\x00\x00\x00\x00\x00\x00\x00", "")},
		{"f", "6663\n32770\n"},
		{"f.mem", "6663\n32770\n"},
		{"f", downwardBits("%s\n@1\n%s\n", "")},
		{"f", downwardBits("// 0x00000000\n%s\n%s\n", "")},
		{"f", both("%s%s", "\x00\x00\x00\x00", "\x00\x00\x80\x3f", "")},
		{"f", both("%s\n%s\n", "0", "1", "\n")},
		{"f", both("[[%s], [%s]]\n", "0", "1", ", ")},
		{"f", "array([[" + listed(first[:9], "0", "1", ", ") + ",\n " + listed(first[9:], "0", "1", ", ") + "],\n [" + listed(second, "0", "1", ", ") + "]], dtype=uint8)\n"},
		{"f", words("rx\n%s\n%s\n")},
		{"f", words("time,sent,Rx word\n1,0x0000,%s\n2,0x0000,%s\n")},
		{"f", "t,received\n" + both("%s%s", "5,0\n", "5,1\n", "")},
		{"f", "data\n1a07\n8002\n"},
		{"f", "10,1a07\n20,8002\n"},
		{"f", numbered("sent_", 1) + "," + numbered("y", 1) + both("\n"+strings.Repeat("0,", 16)+"%s\n"+strings.Repeat("0,", 16)+"%s\n", "0", "1", ",")},
		{"f", ila + "n[7:0],u/rx_data[15:0]" + ilaRadixes + "HEX,HEX\n0,0,1,00,1a07\n1,1,0,00,8002\n"},
		{"f", ila + "a/received[15:0],b/received[15:0]" + ilaRadixes + "HEX,HEX\n0,0,1,1a07,0\n1,1,0,8002,0\n"},
		{"f", ila + "received[31:0]" + ilaRadixes + "HEX\n0,0,1,00001a07\n1,1,0,ffff8002\n"},
		{"f", ila + "received[15:0]\n0,0,1,6663\n1,1,0,32770\n"},
		{"f", ila + "received" + ilaRadixes + "HEX\n" + both("%s%s", "0,0,0,0\n", "0,0,0,1\n", "")},
		{"f", "WIDTH=1;\nDEPTH=32;\nCONTENT BEGIN\n0 : " + both("%s %s", "0", "1", " ") + ";\nEND;"},
		{"f", "radix=10;\ncoefdata=" + both("%s,%s;", "0", "1", ",")},
		{"f.mem", both("%s\n%s\n", "0", "1", "\n")},
		{"f", ila + "tdata[7:0],last" + ilaRadixes + "HEX,HEX\n0,0,1,07,0\n1,1,0,1a,1\n2,2,0,02,0\n3,3,0,80,1\n"},
		{"f", ila + "probe0[31:0]" + ilaRadixes + "HEX\n0,0,1,00001a07\n1,1,0,ffff8002\n"},
		{"f", "WIDTH=8;\nDEPTH=4;\nCONTENT BEGIN\n0 : 7 1A 2 80;\nEND;"},
		{"f", "@0\n7 0 a 1 2 0 0 8\n"},
		{"f", signalTapList("rx:u|data", "1A07h", "8002h")},
		{"f", signalTap("rx:u_rx|data", "hex", "1A07", "8002")},
		{"f", octave("p", "scalar", "", "0.1\n") + octaveMatrix("y")},
	} {
		options := Options{Design: designOf(4, 2, 0)}
		got, refusal := readWords(strings.NewReader(c.text), c.name, options)
		if refusal == nil || got != nil {
			t.Errorf("%q gave %v, %v", c.text, got, refusal)
			continue
		}
		options = follow(options, refusal)
		got, err := readWords(strings.NewReader(c.text), c.name, options)
		// Only once a column is named can the advice say how to read it.
		if err != nil && got == nil && strings.Contains(refusal.Error(), "none has") {
			got, err = readWords(strings.NewReader(c.text), c.name, follow(options, err))
		}
		if err != nil || !slices.Equal(got, []string{first, second}) {
			t.Errorf("%q\nwas refused with: %v\nand then gave %v, %v", c.text, refusal, got, err)
		}
	}
}

func TestShortHexIsReadWhereItIsKnownToBeHex(t *testing.T) {
	want := []string{first, "1111000000000000"}
	for _, c := range []struct {
		name, text string
		refused    bool
	}{
		{"f.mem", "1a07\nf\n", false}, {"f", "0x1a07\n0xf\n", false}, {"f.coe", "radix=16;\ncoefdata=1a07,f;", false},
		{"f.hex", "@5 0\n@1 1a07\n@5 f\n", false}, {"f", "1a07\nf\n", true},
	} {
		options := Options{Design: designOf(4, 2, 0)}
		got, err := readWords(strings.NewReader(c.text), c.name, options)
		if c.refused && got == nil && err != nil {
			got, err = readWords(strings.NewReader(c.text), c.name, follow(options, err))
		} else if c.refused {
			t.Errorf("%q gave %v on a guess", c.text, got)
		}
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%q gave %v, %v", c.text, got, err)
		}
	}
}

func TestAPipeIsAnsweredWithoutWaitingForMore(t *testing.T) {
	soft := listed(first, "0.9", "-1.1", " ") + "\n"
	for _, c := range []goodFile{
		{text: first + "\n"}, {text: "1a07\n"}, {text: "0x1a07\n"}, {text: "My words\n# comment\n" + first + "\n"}, {text: soft},
		{text: listed(first, "0", "1", ",") + "\n"}, {text: listed(first, "3", "-4", " ") + "\n"}, {text: "@0 1a07\n"},
		{text: "n,received,expected\n1,1a07,ffff\n"}, {text: "n received\n1 " + first + "\n"}, {text: "received,m\n" + soft[:len(soft)-1] + ",4\n"},
		{text: ila + "received[15:0],valid" + ilaRadixes + "HEX,HEX\n0,0,1,1a07,1\n"}, {text: "radix=16;\ncoefdata=1a07,\n"},
		{text: modelSim + "mti addressradix=h dataradix=h\n0: 1a07\n"}, {text: "9\n16\n" + listed(first, "0", "1", " ") + "\n"},
		{text: "1a07\n", hints: Hints{Format: format.MemH}}, {text: unpacked[:16], hints: Hints{Format: format.Unpacked}},
		{text: "\xe0\x58", hints: Hints{Format: format.Packed}}, {text: npy("|u1", false, "2, 16", unpacked[:16])},
	} {
		waited := false
		more := readerFunc(func([]byte) (int, error) { waited = true; return 0, io.EOF })
		options := Options{Design: designOf(4, 2, 5), Vectors: true, Hints: c.hints}
		record, err := open(io.MultiReader(iotest.OneByteReader(strings.NewReader(c.text)), more), "stdin", options).Read()
		if waited || err != nil || record.Frame.Hard().Format(16) != first {
			t.Errorf("%q gave %v, %v; it waited: %t", c.text, record, err, waited)
		}
	}
}

func TestPackedMessagesNeedNotFillBytes(t *testing.T) {
	options := Options{Design: designOf(4, 2, 0), Messages: true, Hints: Hints{Format: format.Packed}}
	if got, err := readWords(strings.NewReader("\x80\x30\x00"), "f", options); err != nil || !slices.Equal(got, []string{"10000000001", "10000000000"}) {
		t.Errorf("got %v, %v", got, err)
	}
	if _, err := readWords(strings.NewReader("\x80\x30\x01"), "f", options); err == nil || !strings.Contains(err.Error(), "f: frame 3: the last message is short") {
		t.Errorf("got %v", err)
	}
}

func TestAFF3CTsCountIsNotTakenForAMessage(t *testing.T) {
	text := "200\n11\n" + strings.Repeat("1 0 0 0 0 0 0 0 0 0 0 ", 200)
	got, err := readWords(iotest.HalfReader(strings.NewReader(text)), "stdin", Options{Design: designOf(4, 2, 0), Messages: true})
	if err != nil || len(got) != 200 || got[0] != "10000000000" {
		t.Errorf("got %d messages and %v", len(got), err)
	}
}

func TestOneLongRowHoldsFramesEndToEnd(t *testing.T) {
	got, err := readWords(strings.NewReader(npy("|u1", false, "1, 96", strings.Repeat(unpacked, 3))), "f", Options{Design: designOf(4, 2, 0)})
	if err != nil || !slices.Equal(got, slices.Repeat([]string{first, second}, 3)) {
		t.Errorf("got %v, %v", got, err)
	}
}
