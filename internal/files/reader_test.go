package files

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/rmfpga/rmfpga/internal/files/format"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/rm"
)

// The two words of most cases. As integers they are 0x1a07 and 0x8002.
const (
	first  = "1110000001011000"
	second = "0100000000000001"
)

// designOf returns the hard design, or for a width other than 0 the soft one.
func designOf(m, r, llrBits int) rm.Design {
	settings := rm.Settings{"m": strconv.Itoa(m), "r": strconv.Itoa(r)}
	if llrBits != 0 {
		settings["design"], settings["llr-bits"] = rm.Soft, strconv.Itoa(llrBits)
	}
	design, err := rm.NewDesign(settings)
	if err != nil {
		panic(err)
	}
	return design
}

// open takes a strings.Reader for a file on disk, and anything else for a pipe.
func open(in io.Reader, name string, options Options) *Reader {
	if file, ok := in.(*strings.Reader); ok {
		return newReader(in, io.NewSectionReader(file, 0, file.Size()), name, options)
	}
	return newReader(in, nil, name, options)
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func reversed[S ~[]E, E any](s S) S {
	s = slices.Clone(s)
	slices.Reverse(s)
	return s
}

func readAll(in io.Reader, name string, options Options) ([]Record, error) {
	var records []Record
	for reader := open(in, name, options); ; {
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return records, nil
		} else if err != nil {
			return records, err
		}
		records = append(records, record)
	}
}

func readWords(in io.Reader, name string, options Options) ([]string, error) {
	records, err := readAll(in, name, options)
	var words []string
	for _, record := range records {
		words = append(words, record.Frame.Hard().Format(options.notation().width))
	}
	return words, err
}

// listed writes a word one bit to a cell.
func listed(word, zero, one, separator string) string {
	cells := strings.Split(word, "")
	for i, cell := range cells {
		cells[i] = map[string]string{"0": zero, "1": one}[cell]
	}
	return strings.Join(cells, separator)
}

func both(layout, zero, one, separator string) string {
	return fmt.Sprintf(layout, listed(first, zero, one, separator), listed(second, zero, one, separator))
}

func words(layout string) string { return fmt.Sprintf(layout, first, second) }

func numbered(stem string, from int) string {
	var names []string
	for i := range 16 {
		names = append(names, fmt.Sprint(stem, from+i))
	}
	return strings.Join(names, ",")
}

func inUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

const readmemb = "// dump\n@0\n0001_1010_0000_0111 /* one\n more */ 1000000000000010\n"

// A goodFile holds the words first and second.
type goodFile struct {
	about, name, text string
	hints             Hints
}

var goodFiles = []goodFile{
	{about: "bit strings", text: words("%s\n%s\n")},
	{about: "no last line end", text: words("%s\n%s")},
	{about: "CR LF", text: words("%s\r\n%s\r\n")},
	{about: "lone CR", text: words("%s\r%s\r")},
	{about: "blank rows", text: words("\n,,,\n%s\n \t\n\"\"\n%s\n\n\x1a")},
	{about: "byte-order marks", text: words("\ufeff%s\n\ufeff%s\n")},
	{about: "UTF-16LE", text: inUTF16(words("\ufeff%s\r\n%s\r\n"), binary.LittleEndian)},
	{about: "UTF-16BE", text: inUTF16(words("\ufeff%s\n%s\n"), binary.BigEndian)},
	{about: "UTF-16 with no mark", text: inUTF16(words("%s\n%s\n"), binary.LittleEndian)},
	{about: "quotes", text: words("\"%s\"\n'%s'\n")},
	{about: "Excel's text guards", text: words("=\"%s\"\n'%s\n")},
	{about: "trailing separators", text: words("%s,,\n %s ;\n")},
	{about: "comments", text: words("# numpy\n%% MATLAB\n%s // a\n/* b\n*/\n%s # c\n")},
	{about: "Markdown fence", text: words("```text\n%s\n%s\n```\n")},
	{about: "grouped", text: "1110 0000 0101 1000\n01000000_00000001\n"},
	{about: "commas", text: both("%s\n%s\n", "0", "1", ",")},
	{about: "commas and spaces", text: both("%s,\n%s,\n", "0", "1", ", ")},
	{about: "semicolons", text: both("%s\n%s\n", "0", "1", ";")},
	{about: "tabs", text: both("%s\n%s\n", "0", "1", "\t")},
	{about: "MATLAB -ascii", text: both("   %s\n   %s\n", "0.0000000e+00", "1.0000000e+00", "   ")},
	{about: "MATLAB matrix", text: both("[%s;\n%s];\n", "0", "1", " ")},
	{about: "numpy", text: both("%s\n%s\n", "0.000000000000000000e+00", "1.000000000000000000e+00", " ")},
	{about: "numpy print", text: both("[[%s]\n [%s]]\n", "0.", "1.", " ")},
	{about: "decimal commas", text: both("%s\n%s\n", "0,0", "1,0", ";")},
	{about: "quoted bits", text: both("%s\n%s\n", `"0"`, `"1"`, ",")},
	{about: "quoted row", text: both("\"%s\"\n\"%s\"\n", "0", "1", ",")},
	{about: "booleans", text: both("%s\n%s\n", "FALSE", "True", ",")},
	{about: "pandas", text: "," + numbered("", 0) + both("\n0,%s\n1,%s\n", "0", "1", ",")},
	{about: "numbered columns", text: numbered("Var", 1) + both("\n%s\n%s\n", "0", "1", ",")},
	{about: "writetable", text: "snr," + numbered("received_", 1) + both("\n2.5,%s\n3,%s\n", "0", "1", ",")},
	{about: "hex", text: "1a07\n8002\n"},
	{about: "hex with prefixes", text: "0X1A07\n16'h80_02\n"},
	{about: "binary integers", text: "0b0001101000000111\n16'b1000000000000010\n"},
	{about: "title", text: words("Words received on 3 May 2026\n\n%s\n%s\n")},
	{about: "one column", text: words("Received\n%s\n%s\n")},
	{about: "table", text: words("n,received,note\n1,%s,a\n2,%s\n")},
	{about: "table under titles", text: words("sep=;\nRun 7; received; raw\n2026-05-03\n\"N\";\"RECEIVED\"\n1;\"%s\"\n;\n2; %s \n")},
	{about: "table with spaces", text: words("n   received\n1   %s\n2\t%s\n")},
	{about: "table in Markdown", text: words("| n | received |\n|---|---|\n| 1 | %s |\n| 2 | %s |\n")},
	{about: "numpy's header", text: words("# n,received\n1,%s\n# late\n2,%s\n")},
	{about: "comment like a header", text: words("# words received today\n%s\n%s\n")},
	{about: "joined tables", text: words("n,received\n1,%s\n\ufeffn,received\n2,%s\n")},
	{about: "line breaks in a cell", text: words("note,received\n\"a, \"\"b\"\"\nc\nd\",%s\n5\" disk,%s\n")},
	{about: "bits in a cell", text: both("n,received\n1,\"[%s]\"\n2,\"%s\"\n", "0", "1", ", ")},
	{about: "hex in a table", text: "n,received\n1,1A07\n2,0x8002\n"},
	{about: "readmemh", name: "a.HEX", text: "// dump\n@0 1a_07\n@10\n8002 // last\n"},
	{about: "readmemh by content", text: "@0\n1a07 8002\n"},
	{about: "readmemh as .mem", name: "a.mem", text: "1a07\n8002\n"},
	{about: "readmemb as .mem", name: "a.mem", text: readmemb},
	{about: "readmemb", name: "a.memb", text: readmemb},
	{about: "Xilinx .mif", name: "a.mif", text: "0001101000000111\n1000000000000010\n"},
	{about: "readmemb by flag", text: readmemb, hints: Hints{Format: format.MemB}},
	{about: "readmemb by bit order", text: readmemb, hints: Hints{BitOrder: MSBFirst}},
	{about: "bits by flag", name: "a.mem", text: words("%s\n%s\n"), hints: Hints{Format: format.Bits}},
	{about: "memory, other order", name: "a.mem", text: words("%s\n%s\n"), hints: Hints{BitOrder: LSBFirst}},
	{about: "hex, other order", text: "e058\n4001\n", hints: Hints{Format: format.MemH, BitOrder: LSBFirst}},
	{about: "bits, other order", text: "0001101000000111\n1000000000000010\n", hints: Hints{BitOrder: MSBFirst}},
	{about: "coe", name: "a.coe", text: "; Two words\nmemory_initialization_radix=16;\nmemory_initialization_vector=\n1A07,\n; half\n8002; end\n"},
	{about: "coe by content", text: "; Two words\nMEMORY_INITIALIZATION_RADIX = 2; Memory_Initialization_Vector = 0001101000000111 1000000000000010\n;\n"},
	{about: "coe in decimal", name: "a.coe", text: "radix=10;\ncoefdata=6663,32770;\n"},
}

func TestEveryFormGivesTheSameWords(t *testing.T) {
	for _, c := range slices.Concat(goodFiles, toolFiles) {
		t.Run(c.about, func(t *testing.T) {
			for _, llrBits := range []int{0, 5} {
				options := Options{Design: designOf(4, 2, llrBits), Hints: c.hints}
				for i, in := range []io.Reader{strings.NewReader(c.text), iotest.OneByteReader(strings.NewReader(c.text))} {
					got, err := readWords(in, c.name, options)
					if err != nil || !slices.Equal(got, []string{first, second}) {
						t.Errorf("as a %s, with %d-bit values, got %v, %v from\n%s", []string{"file", "pipe"}[i], llrBits, got, err, c.text)
					}
				}
			}
		})
	}
}

type badFile struct{ name, text, want string }

var badFiles = []badFile{
	{"f", "", "f holds no words"},
	{"f", "n,received\n", "f holds no words"},
	{"f", "hello there\n", `f:1: value 1 is "hello"`},
	{"f", first + "\n" + first + first, "f:2: found 32 bits, but a word of RM(4,2) has 16; that would fit -m 5"},
	{"f", first + "\r\n\r\n" + first[:11], "f:3: found 11 bits, but a word of RM(4,2) has 16; that is the length of a message"},
	{"f", first[:14], "f:1: found 14 bits, but a word of RM(4,2) has 16; a spreadsheet may have dropped its leading zeros"},
	{"f", "1\n0\n1\n", "f:1: found 1 bit, but a word of RM(4,2) has 16; if a line need not be one word, give --input-format stream"},
	{"f", "1.000000000000000000e+00\n0.000000000000000000e+00\n", "f:1: found 1 bit, but a word of RM(4,2) has 16; if a line need not"},
	{"f", "0,1,1,0,1,0,0,1\n", "that would fit -m 3; if the words are the columns, transpose the matrix"},
	{"f", "[[0 1 1 0 1 0 0 1 0 1 1\n  0 1 0 0 1]]\n", "f:1: this looks like a printed array"},
	{"f", "array([[0, 1, 1, 0, 1, 0, 0, 1,\n", "f:1: this looks like a printed array"},
	{"f", "[[0, 1, 1, 0], [1, 0, 0, 1]]\n", "f:1: this looks like a printed array"},
	{"f", "[0 1 1 0;1 0 0 1]\n", "f:1: this looks like a printed array"},
	{"f", "[0 1 1 0]\n", "f:1: found 4 bits"},
	{"f", "rx\n" + first, `if it is a header, give --column rx`},
	{"f", "57432\n", "f:1: found 5 hex digits, but a word of RM(4,2) has 4; if it is decimal, give --input-format dec"},
	{"f", "\x93NUMPY\x01", "f: this is not the header of a .npy file"},
	{"f", "0x1a071a07\n", "f:1: found 8 hex digits, but a word of RM(4,2) has 4; that would fit -m 5"},
	{"f", "1a071a07\n", "that would fit -m 5"},
	{"f", "0110\n1001\n", "f:1: found 4 bits, but a word of RM(4,2) has 16; that would fit -m 2; if it is hex"},
	{"f", first + "\n0110\n1a07\n", "f:2: found 4 bits"},
	{"f", "1110000002011000\n" + second, `f:1: character 10 of "1110000002011000" is '2', which is not 0 or 1`},
	{"f", "111OOOOOO1O11OOO\n" + second, "f:1: character 4 "},
	{"f", "1g07\n8002\n", `f:1: character 2 of "1g07" is 'g', which is not a hex digit`},
	{"f", both("received = [%s;\n%s];\n", "0", "1", " "), "f:1: "},
	{"f", words("first word: %s\n%s\n"), "f:1: "},
	{"f", words("%s\nlate title\n%s\n"), "f:2: "},
	{"f", listed(first, "0.93", "-1.2", ","), `f:1: value 1 is "-1.2", but the decoder takes hard bits, not soft values`},
	{"f", listed(first, "3", "-7", " "), "soft values"},
	{"f", listed(first, "1", "-1", " "), "f:1: these are +1/-1 values"},
	{"f", listed(first, "+1", "+1", ","), "+1/-1"},
	{"f", listed(first, "1.0e+00", "-1.0e+00", "\t"), "+1/-1"},
	{"f", listed(first, "+", "-", ""), "+1/-1"},
	{"f", listed(first, "NaN", "1", ",") + "\n" + second, `f:1: value 4 is "NaN"`},
	{"f", "1,1,," + listed(first[3:], "0", "1", ","), "f:1: value 3 is empty"},
	{"f", first + "\n1.01E+15\n", `f:2: "1.01E+15" looks like a word that a spreadsheet turned into a number`},
	{"f", "n;received\n1;1,01E+15\n", "f:2: column received: \"1,01E+15\" looks like a word that a spreadsheet"},
	{"f", "1E+15\n", "spreadsheet"},
	{"f", first + ".0\n", "spreadsheet"},
	{"f", "1,110,000,001,011,000\n", "spreadsheet"},
	{"f", first + "\n#N/A\n", "f:2: "},
	{"f", words("%s,%s\n"), `f:1: the line has 2 columns: keep one word a line, or say which column holds it`},
	{"f", "n,recieved\n1," + first, `f:1: no column is called "received"`},
	{"f", "received,Received\n", `f:1: the header has two "received" columns`},
	{"f", "n,received\n1," + first + "\n2\n", "f:3: the row has 1 column, but the header has 2"},
	{"f", "n,received\n1,5," + first + "\n", "f:2: the row has 3 columns"},
	{"f", "n,received\n1,\n", "f:2: column received: there is no word here"},
	{"f", "received,decoded\n" + first + ",011\n", "f:2: column decoded: found 3 bits"},
	{"f", "received,tie\n" + first + ",last\n", `f:2: unknown tie rule "last"`},
	{"f", "note,received\n\"open," + first + "\n", "f:2: a quote is opened here and never closed"},
	{"f", first + "\n/* open\n" + second, "f:2: a /* comment is opened here and never closed"},
	{"f", readmemb, "f:3: the addresses suggest a memory file"},
	{"f", first + "\n@1\n", "f:1: the addresses suggest a memory file"},
	{"f", "PK\x03\x04 and so on", "f: this is not a text file"},
	{"f", first + "\n\x00\x00", "f:2: the line holds a zero byte"},
	{"f.hex", first, "f.hex:1: found 16 hex digits, but a word of RM(4,2) has 4; it looks binary"},
	{"f.hex", "1axx\n", "unknown bits cannot be decoded"},
	{"f.hex", "@2\n" + strings.Repeat("1a07\n", 5000) + "@1 8002\n", "f.hex:5002: address 0x1 goes back"},
	{"f.hex", "@-1 1a07\n", `"@-1" is not an address`},
	{"f.hex", ":020000001A07DD\n", "Intel HEX"},
	{"f.mem", "0110\n", "if it is hex"},
	{"f.memb", "1a07\n", "which is not 0 or 1"},
	{"f.coe", "1a07;\n", "f.coe:1: a .coe file needs memory_initialization_radix"},
	{"f.coe", "memory_initialization_radix=8;\n", `f.coe:1: the radix is "8"`},
	{"f.coe", "radix=10;\ncoefdata=65536;\n", `f.coe:2: "65536" does not fit the 16 bits`},
	{"f.coe", "radix=2;\ncoefdata=0110;\n", "that would fit -m 2"},
	{"f.coe", "radix=16;\ncoefdata=1a07;\n8002;\n", `f.coe:3: "8002" follows the semicolon`},
	{"f.coe", "radix=16;\ncoefdata=1a07;8002;\n", `f.coe:2: "8002" follows the semicolon`},
}

func TestBadFilesNameLineAndCause(t *testing.T) {
	for _, c := range slices.Concat(badFiles, badToolFiles) {
		got, err := readWords(strings.NewReader(c.text), c.name, Options{Design: designOf(4, 2, 0), Vectors: true})
		if err == nil || !strings.Contains(err.Error(), c.want) || exit.Status(err) != exit.Usage {
			t.Errorf("%q gave %v, %v\nwant %s", c.text, got, err, c.want)
		}
	}
}

func TestHexOfZerosAndOnesIsSettledByTheRestOfTheFile(t *testing.T) {
	want := []string{"1000000000000000", first, "0000100000000000"}
	for name, text := range map[string]string{
		"f": "0001\n1a07\n0010\n", "f.mem": "0001 1a07 0010", "f.csv": "n,received\n1,0001\n2,1a07\n3,0010\n",
	} {
		got, err := readWords(strings.NewReader(text), name, Options{Design: designOf(4, 2, 0)})
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s gave %v, %v", name, got, err)
		}
	}
}

func TestWordsOfSeveralLimbs(t *testing.T) {
	text := "0x80000000000000010000000000000002\n"
	records, err := readAll(strings.NewReader(text), "f", Options{Design: designOf(7, 3, 0)})
	if err != nil || !records[0].Frame.Bits.Equal(rm.Word{2, 1<<63 | 1}) {
		t.Errorf("got %v, %v", records, err)
	}
}

func TestMessages(t *testing.T) {
	options := Options{Design: designOf(4, 1, 0), Messages: true}
	got, err := readWords(strings.NewReader("received,message\nx,10110\ny,0x0d\n"), "f", options)
	if err != nil || !slices.Equal(got, []string{"10110", "10110"}) {
		t.Errorf("got %v, %v", got, err)
	}
	for text, want := range map[string]string{
		"0x20":        "does not fit the 5 bits of a message",
		"10110101101": "that would fit -m 4 -r 2 or -m 10 -r 1",
		first:         "that is the length of an encoded word",
	} {
		if _, err := readWords(strings.NewReader(text), "f", options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v, want %s", text, err, want)
		}
	}
}

func TestVectorColumns(t *testing.T) {
	text := "Algo,tie,sent,received,decoded\nIPA,Smallest," + second + "," + first + ",0x8002\n\n,,," + second + ",\n"
	records, err := readAll(strings.NewReader(text), "f", Options{Design: designOf(4, 2, 0), Vectors: true})
	if err != nil || len(records) != 2 {
		t.Fatalf("got %v, %v", records, err)
	}
	full, bare := records[0], records[1]
	if full.Line != 2 || full.Sent.Format(16) != second || full.Answers.Value(DecodedWord) != second {
		t.Errorf("first record is %+v", full)
	}
	if bare.Line != 4 || bare.Sent != nil || bare.Answers != nil {
		t.Errorf("second record is %+v", bare)
	}
}

func TestATitleIsReported(t *testing.T) {
	var notes []string
	options := Options{Design: designOf(4, 2, 0), Hints: Hints{Quiet: true}, Notef: func(format string, args ...any) {
		notes = append(notes, fmt.Sprintf(format, args...))
	}}
	_, err := readAll(strings.NewReader("\nMy words\nreceived\n"+first), "f", options)
	if want := []string{`f:2: took "My words" for a title`}; err != nil || !slices.Equal(notes, want) {
		t.Errorf("got %q, %v", notes, err)
	}
}

// endless repeats its text for ever, and counts the bytes that it gave.
type endless struct {
	text string
	read int
}

func (e *endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = e.text[(e.read+i)%len(e.text)]
	}
	e.read += len(p)
	return len(p), nil
}

func TestEndlessInputIsRefusedAfterABoundedRead(t *testing.T) {
	for _, c := range []struct{ start, repeated, want string }{
		{first + "\n", "01", "f:2: the line is over 1 MiB"},
		{"note,received\n\"", "a\n", "f:2: a quote is opened here"},
		{"", "0110\n", "f:1: found 4 bits"},
		{"", "some prose\n", "f:1: value 1"},
	} {
		in := &endless{text: c.repeated}
		_, err := readAll(io.MultiReader(strings.NewReader(c.start), in), "f", Options{Design: designOf(4, 2, 0)})
		if err == nil || !strings.Contains(err.Error(), c.want) || in.read > 3<<20 {
			t.Errorf("%q gave %v after %d bytes", c.repeated, err, in.read)
		}
	}
}

func TestMemoryStaysFlat(t *testing.T) {
	reader := newReader(&endless{text: first + "\n"}, nil, "f", Options{Design: designOf(4, 2, 0)})
	heapAfter := func(records int) int64 {
		for range records {
			if _, err := reader.Read(); err != nil {
				t.Fatal(err)
			}
		}
		runtime.GC()
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	if before, after := heapAfter(30_000), heapAfter(300_000); after-before > 256<<10 {
		t.Errorf("the heap grew from %d to %d bytes", before, after)
	}
	runtime.KeepAlive(reader)
}

func FuzzReader(f *testing.F) {
	for i, c := range slices.Concat(goodFiles, toolFiles, serialFiles()) {
		f.Add(c.name, c.text, c.hints.Column, uint8(max(0, slices.Index(Formats(), c.hints.Format))), uint8(i))
	}
	for i, c := range slices.Concat(badFiles, badToolFiles) {
		// The cases that reach a limit are too slow to be varied.
		if len(c.text) < 4096 && !strings.Contains(c.text, "FFFFFFFF") {
			f.Add(c.name, c.text, "", uint8(0), uint8(i))
		}
	}
	f.Fuzz(func(t *testing.T, name, text, column string, format, flags uint8) {
		options := Options{
			Design: designOf(4, 2, int(flags&1)*5), Vectors: flags&2 != 0, Messages: flags&6 == 4, Notef: func(string, ...any) {},
			Hints: Hints{Column: column, Format: Formats()[int(format)%len(Formats())], ValueBits: []int{0, 0, 5, 8}[flags>>3&3],
				BitOrder: []string{Auto, Auto, LSBFirst, MSBFirst}[flags>>5&3]},
		}
		var in io.Reader = strings.NewReader(text)
		if flags >= 128 {
			in = iotest.HalfReader(in)
		}
		records, err := readAll(in, filepath.Base(name), options)
		if err != nil && exit.Status(err) != exit.Usage || err == nil && len(records) == 0 {
			t.Fatalf("got %d records and %v", len(records), err)
		}
		for _, record := range records {
			if word := record.Frame.Hard(); len(word) != 1 || word[0]>>options.notation().width != 0 {
				t.Fatalf("line %d gave the word %x", record.Line, record.Frame.Bits)
			}
		}
	})
}

func BenchmarkReader(b *testing.B) {
	text := strings.Repeat(first, 4) + "\n"
	reader := newReader(&endless{text: text}, nil, "f", Options{Design: designOf(6, 3, 0)})
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, err := reader.Read(); err != nil {
			b.Fatal(err)
		}
	}
}
