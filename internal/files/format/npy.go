package format

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

const npyMagic = "\x93NUMPY"

var (
	npyType    = regexp.MustCompile(`['"]descr['"]:\s*['"]([<>|=]?)([a-zA-Z])([0-9]*)['"]`)
	npyFortran = regexp.MustCompile(`['"]fortran_order['"]:\s*True`)
	npyShape   = regexp.MustCompile(`['"]shape['"]:\s*\(([0-9L, ]*)\)`)

	errNPYHeader = errors.New("this is not the header of a .npy file: write the array with numpy's save")
)

// An npyArray is what the header of a .npy file says.
type npyArray struct {
	Element
	shape    []int64 // without the axes of length 1 that follow the first
	count    int64
	byColumn bool
	dataAt   int64
}

// readNPY reads numpy's format, versions 1 to 3. The frames lie along the last axis, or end to end in a vector.
func (f *File) readNPY() (source, error) {
	array, err := readNPYHeader(f.bytes)
	if err != nil {
		return nil, err
	}
	switch {
	case f.Format == Packed || f.Format == PackedLSB:
		return nil, errors.New("packed bits are not read from an array: save numpy's unpackbits of it")
	case array.byColumn && len(array.shape) > 2:
		return nil, errors.New("the array has over two axes in Fortran order: save numpy's ascontiguousarray of it")
	case f.Format == "uint8" && array.kind == 'u':
		array.Element = array.centred()
	}
	if f.Kind = "a numpy array"; !f.Integers {
		f.Main.Shape = array.shape
	}
	var data io.Reader = f.bytes
	if array.byColumn && len(array.shape) == 2 {
		if data, err = array.byRow(f); err != nil {
			return nil, err
		}
	}
	body := &io.LimitedReader{R: data, N: array.count * int64(array.Size)}
	read, err := f.readElements(body, array.Element)
	return func() (Row, error) {
		next, err := read()
		if errors.Is(err, io.EOF) && body.N > 0 {
			err = AtLine(next.Line, fmt.Errorf("the file was cut short here: its header promises %d values", array.count))
		} else if errors.Is(err, io.EOF) {
			if more, _ := io.CopyN(io.Discard, data, 1); more > 0 {
				err = Misreadf("more data follows the array: save one array in a file")
			}
		}
		return next, err
	}, err
}

func readNPYHeader(from io.Reader) (array npyArray, err error) {
	start := make([]byte, 12)
	if _, err := io.ReadFull(from, start[:10]); err != nil || string(start[:6]) != npyMagic || start[6] < 1 || start[6] > 3 {
		return array, errNPYHeader
	}
	if array.dataAt = 10; start[6] > 1 {
		array.dataAt = 12
		_, _ = io.ReadFull(from, start[10:])
	}
	header := make([]byte, min(binary.LittleEndian.Uint32(start[8:]), maxLineBytes))
	_, err = io.ReadFull(from, header)
	kind, shape := npyType.FindSubmatch(header), npyShape.FindSubmatch(header)
	if err != nil || shape == nil {
		return array, errNPYHeader
	}
	if kind != nil {
		var order binary.ByteOrder = binary.LittleEndian
		if string(kind[1]) == ">" {
			order = binary.BigEndian
		}
		size, _ := strconv.Atoi(string(kind[3]))
		array.Element = elementOf(kind[2][0], size, order)
	}
	if array.value == nil {
		return array, errors.New("the array holds neither booleans, integers nor real floats: " +
			"if x is complex, save x.real for BPSK or x.view(x.real.dtype) for QPSK; if each element is a digit, save x.astype(int)")
	}
	array.dataAt, array.byColumn, array.count = array.dataAt+int64(len(header)), npyFortran.Match(header), 1
	for i, field := range strings.FieldsFunc(string(shape[1]), func(char rune) bool { return char < '0' || char > '9' }) {
		length, err := strconv.ParseInt(field, 10, 56)
		if err != nil || length > 0 && array.count > 1<<56/length {
			return array, errNPYHeader
		}
		if array.count *= length; length != 1 || i == 0 {
			array.shape = append(array.shape, length)
		}
	}
	if array.shape == nil {
		array.shape = []int64{1}
	}
	return array, nil
}

// byRow reads a matrix that is stored column by column, a block of rows at a time.
func (a npyArray) byRow(in *File) (io.Reader, error) {
	data, at := in.disk, a.dataAt
	if in.IsPipe() {
		var err error
		if data, err = hold(in.bytes); err != nil {
			return nil, err
		}
		at = 0
	}
	rows, columns, size := a.shape[0], a.shape[1], int64(a.Size)
	if data.Size()-at != a.count*size {
		return nil, fmt.Errorf("the header promises %d bytes of data, and the file has %d", a.count*size, data.Size()-at)
	}
	var block bytes.Reader
	done := int64(0)
	return readerFunc(func(p []byte) (int, error) {
		if count := min(rows-done, 1024, 1+maxLineBytes/(columns+1)); block.Len() == 0 && count > 0 {
			turned, column := make([]byte, count*columns*size), make([]byte, count*size)
			for z := range columns {
				if _, err := data.ReadAt(column, at+(z*rows+done)*size); err != nil {
					return 0, err
				}
				for i := range count {
					copy(turned[(i*columns+z)*size:], column[i*size:][:size])
				}
			}
			block.Reset(turned)
			done += count
		}
		return block.Read(p)
	}), nil
}
