package format

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const sigMFData, sigMFMeta = ".sigmf-data", ".sigmf-meta"

var sigMFType = regexp.MustCompile(`^([rc])([fiu])(8|16|32|64)(_le|_be)?$`)

// DataPath returns the file to open for a name, which for SigMF's metadata is the recording beside it.
func DataPath(path string) string {
	if stem, isMeta := strings.CutSuffix(path, sigMFMeta); isMeta {
		return stem + sigMFData
	}
	return path
}

// readSigMF reads a recording in the type that its metadata file gives.
func (f *File) readSigMF() (source, error) {
	type capture struct {
		HeaderBytes int `json:"core:header_bytes"`
	}
	var meta struct {
		Global struct {
			Type          string `json:"core:datatype"`
			Channels      int    `json:"core:num_channels"`
			TrailingBytes int    `json:"core:trailing_bytes"`
		} `json:"global"`
		Captures []capture `json:"captures"`
	}
	path := strings.TrimSuffix(f.Name, filepath.Ext(f.Name)) + sigMFMeta
	file, err := os.Open(path)
	if err == nil {
		defer func() { _ = file.Close() }()
		err = json.NewDecoder(io.LimitReader(NewTextReader(file), maxHeldBytes)).Decode(&meta)
	}
	if err != nil {
		return nil, fmt.Errorf("its type stands in %s, which cannot be read (%w): mend that, or give --input-format", path, err)
	}
	var e Element
	if match := sigMFType.FindStringSubmatch(meta.Global.Type); match != nil {
		bits, _ := strconv.Atoi(match[3])
		if e = elementOf(match[2][0], bits/8, binary.LittleEndian); match[4] == "_be" {
			e = e.Swapped()
		}
		if e.Complex = match[1] == "c"; e.kind == 'u' && !ConsistsOf(string(f.Start), "\x00\x01") {
			e = e.centred()
		}
	}
	switch {
	case e.value == nil:
		return nil, fmt.Errorf("%s gives the core:datatype %s, which is not one of SigMF's: mend it, or give --input-format", path, Quote(meta.Global.Type))
	case meta.Global.Channels > 1:
		return nil, fmt.Errorf("the recording interleaves %d channels: save the one to be decoded on its own", meta.Global.Channels)
	case meta.Global.TrailingBytes != 0 || slices.ContainsFunc(meta.Captures, func(c capture) bool { return c.HeaderBytes != 0 }):
		return nil, errors.New("the recording has header or trailing bytes among its samples: save the samples alone")
	}
	f.Kind, f.Element = "SigMF's "+meta.Global.Type, &e
	return f.readElements(f.bytes, e)
}
