package wire

import (
	"bytes"
	"encoding/hex"
	"math/rand/v2"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/rm"
)

var sample = Packet{Kind: Decode, Session: 0xC0DB0102, Sequence: 0xDCDD, Body: []byte{End, escape, 0, escapedEnd}}

// The bytes in the manual were computed apart from this package, with Python's zlib.crc32.
func TestTheManualsExample(t *testing.T) {
	manual, err := os.ReadFile(testenv.Root("docs", "protocol.md"))
	if err != nil {
		t.Fatal(err)
	}
	line := regexp.MustCompile(`(?m)^c0( [0-9a-f]{2})+$`).Find(manual)
	want := Packet{Kind: Decode, Session: 0x11223344, Sequence: 5, Body: []byte{0xC0, 0x00}}.Encode()
	if got := strings.ReplaceAll(string(line), " ", ""); got != hex.EncodeToString(want) {
		t.Errorf("the manual shows %s, want %x", got, want)
	}
}

func TestNoSingleFaultMakesAnotherPacket(t *testing.T) {
	line := sample.Encode()
	var faults [][]byte
	for i := range line {
		faults = append(faults, slices.Concat(line[:i], line[i+1:]))
		for b := range 256 {
			faults = append(faults,
				slices.Concat(line[:i], []byte{byte(b)}, line[i:]), slices.Concat(line[:i], []byte{byte(b)}, line[i+1:]))
		}
	}
	for _, damaged := range faults {
		var s Scanner
		packets := s.Scan(slices.Concat(damaged, line))
		if len(packets) == 0 || len(packets) > 2 || (len(packets) == 1 && s.Damaged == 0) {
			t.Fatalf("%x and a sound packet gave %d packets, %d damaged", damaged, len(packets), s.Damaged)
		}
		for _, p := range packets {
			if !reflect.DeepEqual(p, sample) {
				t.Fatalf("%x gave %+v", damaged, p)
			}
		}
	}
}

func TestOnlyExtraDelimitersAreBusyMarks(t *testing.T) {
	var s Scanner
	line := sample.Encode()
	if s.Scan(slices.Concat(line, line, []byte{End, End, End}, line)); s.BusyMarks != 3 || s.Damaged != 0 {
		t.Errorf("got %d marks and %d damaged, want 3 and 0", s.BusyMarks, s.Damaged)
	}
}

func TestScannerMemoryIsBounded(t *testing.T) {
	var s Scanner
	long := Packet{Body: make([]byte, 4*maxPacketBytes)}
	if got := s.Scan(slices.Concat(long.Encode(), sample.Encode())); len(got) != 1 || cap(s.plain) > 2*maxPacketBytes {
		t.Errorf("got %d packets with a buffer of %d bytes", len(got), cap(s.plain))
	}
}

func TestResultsSurviveTheLineForEveryCode(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	word := func(bits int) rm.Word {
		w := rm.NewWord(bits)
		for z := range bits {
			if random.IntN(2) == 1 {
				w.Flip(z)
			}
		}
		return w
	}
	for m := 2; m <= 8; m++ {
		for r := 1; r < min(m, 5); r++ {
			code, _ := rm.NewCode(m, r)
			layout := LayoutOf(rm.Design{Name: rm.Fast, M: m, R: r})
			for i := range 20 {
				want := rm.Result{Word: word(code.N()), Message: word(code.K()), Codeword: i%2 == 0, Iterations: 255 - i}
				data := layout.Append(nil, want)
				if got := layout.Parse(data); len(data) != layout.Bytes() || !reflect.DeepEqual(got, want) {
					t.Fatalf("%v: %+v came back from %x as %+v", code, want, data, got)
				}
			}
			if size := headerBytes + 1 + 24 + MaxWords*layout.Bytes() + crcBytes; size > maxPacketBytes {
				t.Errorf("%v: a reply of %d bytes is too long to scan", code, size)
			}
		}
	}
}

// FuzzScanner checks that any bytes scan alike however they are split, that what they yield was
// really in them, and that they never hide the packet that follows.
func FuzzScanner(f *testing.F) {
	f.Add(sample.Encode(), uint(3))
	f.Add([]byte{escape}, uint(0))
	f.Add([]byte{End, 0, 0, 0, 0, End, escape, End, End}, uint(7))
	f.Fuzz(func(t *testing.T, data []byte, cut uint) {
		var whole, split Scanner
		cut %= uint(len(data)) + 1
		packets := whole.Scan(data)
		pieces := append(split.Scan(data[:cut]), split.Scan(data[cut:])...)
		if !reflect.DeepEqual(packets, pieces) || whole.Damaged != split.Damaged || whole.BusyMarks != split.BusyMarks {
			t.Fatalf("whole: %v; cut at %d: %v", packets, cut, pieces)
		}
		for _, p := range packets {
			if !bytes.Contains(data, p.Encode()[1:]) {
				t.Fatalf("%+v is not in the input", p)
			}
		}
		next := Packet{Kind: Echo, Session: uint32(cut), Body: append([]byte{1}, data[:min(len(data), 1000)]...)}
		if got := whole.Scan(next.Encode()); len(got) == 0 || !reflect.DeepEqual(got[len(got)-1], next) {
			t.Fatalf("the next packet came out as %v", got)
		}
	})
}

// FuzzIdentity checks that an identity that is accepted is one that the driver can work with.
func FuzzIdentity(f *testing.F) {
	f.Add(Marshal(Identity{Magic: [4]byte([]byte(Magic)), Version: FirstVersion, M: 8, R: 4, Nmax: 1, Window: minWindow, ClockHz: 1}))
	for _, name := range []string{rm.Soft, rm.Ensemble} {
		f.Add(NewFakeOf(must(rm.NewDesign(rm.Settings{"design": name, "m": "8", "r": "2"})), 1).marshal())
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		id, err := ParseProfile(data)
		if err != nil {
			return
		}
		_, err = rm.NewCode(id.M, id.R)
		if err != nil || id.Version < Version && !bytes.Equal(id.marshal(), data) || must(ParseProfile(id.marshal())) != id || batchLimit(int(id.Window), FrameBytes(id.Design)) < 1 {
			t.Fatalf("accepted %+v: %v", id, err)
		}
	})
}
