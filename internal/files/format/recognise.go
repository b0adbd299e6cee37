package format

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// The formats that a user can name. Captures, ModelSim's dumps and Octave's files say what they are.
const (
	Auto      = "auto"       // by the file's content, then by its extension
	Bits      = "bits"       // bit strings, whatever the extension
	Hex       = "hex"        // hex integers
	Decimal   = "dec"        // decimal integers
	MemH      = "memh"       // $readmemh
	MemB      = "memb"       // $readmemb
	COE       = "coe"        // Xilinx coefficient file
	MIF       = "mif"        // Intel memory initialisation file
	AFF3CT    = "aff3ct"     // AFF3CT source file
	Stream    = "stream"     // numbers in text, with line breaks anywhere
	Parts     = "parts"      // a word takes several rows or addresses, its lowest bits first
	NPY       = "npy"        // numpy array
	Unpacked  = "unpacked"   // a byte for each bit
	Packed    = "packed"     // eight bits to a byte, the first in bit 7
	PackedLSB = "packed-lsb" // eight bits to a byte, the first in bit 0

	// These two come only from an extension.
	memoryFile = "mem" // $readmemh or $readmemb: the words tell which
	sigMF      = "sigmf"
)

var (
	formatOfExtension = map[string]string{
		".hex": Hex, ".memh": MemH, ".memb": MemB, ".mem": memoryFile, ".vmem": memoryFile, ".mif": memoryFile,
		".coe": COE, ".f32": "float32", ".i8": "int8", ".s8": "int8", sigMFData: sigMF,
	}
	radixOfFormat = map[string]int{Hex: 16, MemH: 16, MemB: 2, Decimal: 10}

	// The start of a Quartus vector table, and of a value change dump.
	waveformStart = regexp.MustCompile(`^((INPUTS|GROUP CREATE) .*;$|\$(date|version|timescale|scope)\b)`)

	// binaryFormats gives the cure for a file by its first bytes.
	binaryFormats = map[string]string{
		"PK\x03\x04":       "save a workbook as CSV, or unpack an archive such as .npz",
		"\xd0\xcf\x11\xe0": "save the workbook as CSV",
		"\x1f\x8b":         "unpack it with gunzip",
		"Octave-1-":        "write the variables with save -text",
		"\x89HDF":          "write the matrix as text, or with numpy's save",
		"MATLAB 5.0 MAT":   "write the matrix with writematrix",
		"MATLAB 7.3 MAT":   "write the matrix with writematrix",
	}
)

func ofName(name string) string {
	return cmp.Or(formatOfExtension[strings.ToLower(filepath.Ext(name))], Auto)
}

func isMemoryFormat(format string) bool {
	return slices.Contains([]string{Hex, MemH, MemB, memoryFile}, format)
}

// NamedMemory reports whether the flag or the extension says that the file is a memory's.
func (f *File) NamedMemory() bool { return isMemoryFormat(f.Format) }

// Serial reports whether the user has said that a frame may take several rows.
func (f *File) Serial() bool { return f.Format == Stream || f.Format == Parts || f.Integers }

// MainName returns the name or position of the column of frames.
func (f *File) MainName() string { return cmp.Or(f.Column, f.Usual) }

// Recognise finds the format, and reads up to the first row. isFrame tells data from a title or a header.
func (f *File) Recognise(isFrame func(text string) bool) error {
	f.isFrame, f.Main = isFrame, &Column{pieces: []piece{{}}}
	next, err := f.recognise()
	f.rows.Read = func() (Row, error) {
		row, err := next()
		row.Line = cmp.Or(row.Line, f.current.number)
		return row, f.locate(err)
	}
	return f.locate(err)
}

// recognise puts what a file says of itself before its extension, and before a flag that only names a radix.
func (f *File) recognise() (source, error) {
	// A pipe is given one read, unless that may have ended inside numpy's mark.
	if first, _ := f.bytes.Peek(1); len(first) == 1 && first[0] == npyMagic[0] {
		_, _ = f.bytes.Peek(len(npyMagic))
	}
	start, _ := f.bytes.Peek(f.bytes.Buffered())
	f.Start = bytes.Clone(start)
	switch element, isRaw := Elements[f.Format]; {
	case bytes.HasPrefix(start, []byte(npyMagic)), f.Format == NPY:
		return f.readNPY()
	case f.Format == sigMF:
		return f.readSigMF()
	case isRaw:
		f.Kind, f.Element = "raw "+f.Format, &element
		return f.readElements(f.bytes, element)
	}
	for magic, cure := range binaryFormats {
		if bytes.HasPrefix(start, []byte(magic)) {
			return nil, errors.New("this is not a text file: " + cure)
		}
	}
	f.Kind, f.lines = "text", newLineSource(f.bytes)
	byFlag := map[string]func() (source, error){COE: f.readCOE, MIF: f.readMIF, AFF3CT: f.readAFF3CT}
	if read := byFlag[f.Format]; read != nil {
		return read()
	}
	if read := f.findSignature(); read != nil {
		return read()
	}
	if !f.Serial() && f.isAFF3CT() {
		return f.readAFF3CT()
	}
	if t := f.findTable(); t != nil {
		return t.read(), nil
	}
	f.dropTitle()
	f.dropRowNumbers()
	if f.isMemory() {
		return f.readMem()
	}
	return f.readLines()
}

// findSignature looks for the line that marks a format, above the first line of data.
func (f *File) findSignature() func() (source, error) {
	mayBeData := func(field string) bool {
		field = Unquote(field)
		return strings.ContainsAny(field, DecimalDigits) || ConsistsOf(field, HexDigits) || IsNumber(field)
	}
	for i, l := range f.lines.upcoming {
		switch text := strings.Trim(l.text, " \t\""); {
		case IsBinary(text) && len(text) == f.Length:
			return nil
		case ilaHeader.MatchString(text):
			return func() (source, error) { return f.readILA(i) }
		case signalTapStart.MatchString(text):
			return f.readSignalTap
		case text == "Signal Legend:":
			return f.readSignalTapList
		case waveformStart.MatchString(text):
			return func() (source, error) {
				return nil, errors.New("this is a waveform (.vcd or .tbl): export the capture as CSV, or write the words with $writememh")
			}
		case modelSimHeader.MatchString(text):
			return func() (source, error) { return f.readModelSim(i) }
		case mifKeyword.MatchString(text):
			return f.readMIF
		case coeKeyword.MatchString(text) && strings.Contains(text, "="):
			return f.readCOE
		case f.isOctaveVariable(i):
			return f.readOctave
		case isComment(text) || HasAnyPrefix(text, "--", ";"):
		case f.isFrame(text), f.IsPipe() && slices.ContainsFunc(Fields(text), mayBeData):
			return nil
		}
	}
	return nil
}

// cameWithMore reports whether a second line arrived with the first, so that it can be seen without waiting.
func (f *File) cameWithMore() bool {
	return bytes.Count(f.Start, []byte("\n")) > 1 || len(f.Start) >= 4096
}

// LooksLikeText reports whether most of the first bytes are printable, in any encoding that is read.
func (f *File) LooksLikeText() bool {
	start := f.Start[:min(len(f.Start), 4096)]
	if len(start) < 2 {
		return len(start) == 0 || start[0] >= ' ' || start[0] == '\n'
	}
	text, _ := io.ReadAll(NewTextReader(bytes.NewReader(start)))
	odd, all, unmarkedUTF16 := 0, 0, (start[0] == 0) != (start[1] == 0)
	for _, char := range string(text) {
		if all++; char == utf8.RuneError || unmarkedUTF16 && char >= utf8.RuneSelf || char < ' ' && !strings.ContainsRune("\t\n\f\r\x1a", char) {
			odd++
		}
	}
	return odd == 0 || 4*odd < all
}
