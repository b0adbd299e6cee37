package bitstream

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"

	"github.com/rmfpga/rmfpga/internal/fpga"
)

// maxFileBytes is several times the bitstream of the largest 7-series part.
const maxFileBytes = 256 << 20

var partChip = regexp.MustCompile(`^xc7[a-z]+\d+t?|^LFE5\w+-\d+F`)

// chipOf returns a part's name without its package and speed grade.
func chipOf(part string) string { return partChip.FindString(part) }

// checkBitstream refuses all but a whole bitstream for the board's chip. Given any other file,
// openFPGALoader may write it to the board's boot flash.
func checkBitstream(path string, b fpga.Board) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	if !info.Mode().IsRegular() || info.Size() == 0 || info.Size() > maxFileBytes {
		return fmt.Errorf("%s is not a bitstream: it is empty, too large or not a plain file", path)
	}
	file, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	part, err := partOf(file)
	if err != nil {
		return fmt.Errorf("%s %w", path, err)
	}
	if chipOf(part) != chipOf(b.Part) {
		return fmt.Errorf("%s was built for a %s, and the %s has a %s: check --board", path, part, b.Name, chipOf(b.Part))
	}
	return nil
}

const (
	xilinxMagic  = "\x00\x09\x0f\xf0\x0f\xf0\x0f\xf0\x0f\xf0\x00\x00\x01"
	xilinxSync   = "\xaa\x99\x55\x66"
	ecp5Magic    = "\xff\x00"
	ecp5Preamble = "\xff\xff\xbd\xb3"
	ecp5Done     = "\x5e\x00\x00\x00" // the command that ends the configuration
	headerBytes  = 4096
)

var (
	errCut   = errors.New("is cut short: copy it again, or build it again")
	ecp5Name = regexp.MustCompile(`Part: ([\w-]+)`)
)

// partOf returns the part that a bitstream's header names.
func partOf(file []byte) (string, error) {
	head := file[:min(len(file), headerBytes)]
	if fields, ok := bytes.CutPrefix(file, []byte(xilinxMagic)); ok {
		return xilinxPart(fields)
	}
	name := ecp5Name.FindSubmatch(head)
	if name == nil || !bytes.HasPrefix(head, []byte(ecp5Magic)) || !bytes.Contains(head, []byte(ecp5Preamble)) {
		return "", fmt.Errorf("has no bitstream header (it %s): give the .bit file that `rmfpga build` wrote", kindOf(head))
	}
	for file[len(file)-1] == 0xff {
		file = file[:len(file)-1]
	}
	if !bytes.HasSuffix(file, []byte(ecp5Done)) {
		return "", errCut
	}
	return string(name[1]), nil
}

// xilinxPart reads fields of a letter, a length and a text. Field b is the part, and e the data.
func xilinxPart(fields []byte) (part string, err error) {
	for len(fields) >= 5 {
		if fields[0] == 'e' {
			if int64(binary.BigEndian.Uint32(fields[1:])) > int64(len(fields)-5) {
				break
			}
			return "xc" + strings.TrimPrefix(part, "xc"), nil
		}
		end := 3 + int(binary.BigEndian.Uint16(fields[1:]))
		if end > len(fields) {
			break
		}
		if fields[0] == 'b' {
			part = strings.TrimRight(string(fields[3:end]), "\x00")
		}
		fields = fields[end:]
	}
	return "", errCut
}

// kindOf names the likely kind of a file from its first bytes, for an error message.
func kindOf(head []byte) string {
	for _, known := range []struct{ start, kind string }{
		{":", "an Intel HEX or .mcs image of a flash memory"},
		{"\x1f\x8b", "a gzip archive"},
		{"PK\x03\x04", "a zip archive or a Vivado checkpoint"},
		{"version https://git-lfs", "a Git LFS pointer"},
		{"Xilinx ASCII Bitstream", "an .rbt file"},
	} {
		if bytes.HasPrefix(head, []byte(known.start)) {
			return "looks like " + known.kind
		}
	}
	switch {
	case bytes.Contains(head, []byte(xilinxSync)), bytes.Contains(head, []byte(ecp5Preamble)):
		return "looks like a raw .bin image, which names no chip"
	case !bytes.Contains(head, []byte{0}):
		return "looks like text"
	}
	return "is of an unknown type"
}
