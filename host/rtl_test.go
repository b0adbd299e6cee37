package host_test

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math/rand/v2"
	"sort"
	"strings"
	"testing"
	"time"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/fpga/model"
	"github.com/rmfpga/rmfpga/internal/wire"
	"github.com/rmfpga/rmfpga/rm"
)

// A rawLine speaks to the RTL packet by packet, without the driver's checks and retries.
type rawLine struct {
	*testing.T
	port     io.ReadWriteCloser
	scanner  wire.Scanner
	session  uint32
	sequence uint16
}

func newRawLine(t *testing.T, options model.Options) *rawLine {
	t.Helper()
	port := startModel(t, options)
	// A wedged device must fail the test rather than hang it.
	watchdog := time.AfterFunc(time.Minute, func() { _ = port.Close() })
	t.Cleanup(func() { watchdog.Stop() })
	return &rawLine{T: t, port: port, session: 0xC0DB1234}
}

func (w *rawLine) write(data []byte) { must(w.port.Write(data)) }

func (w *rawLine) request(kind wire.Kind, body []byte) wire.Packet {
	w.sequence++
	return wire.Packet{Kind: kind, Session: w.session, Sequence: w.sequence, Body: body}
}

// call sends a request, and returns its reply's body and the replies that came before it.
func (w *rawLine) call(kind wire.Kind, body []byte) (reply []byte, earlier []wire.Packet) {
	w.Helper()
	w.write(w.request(kind, body).Encode())
	for buffer := make([]byte, 4096); ; {
		n, err := w.port.Read(buffer)
		if err != nil {
			w.Fatalf("no reply to a request of kind %d: %v", kind, err)
		}
		for _, p := range w.scanner.Scan(buffer[:n]) {
			if p.Kind == kind|wire.ReplyFlag && p.Session == w.session && p.Sequence == w.sequence {
				return p.Body, earlier
			}
			earlier = append(earlier, p)
		}
	}
}

// expect checks a reply's status and length, and that nothing sent before drew a reply.
func (w *rawLine) expect(kind wire.Kind, body []byte, status wire.Status, size int) []byte {
	w.Helper()
	reply, earlier := w.call(kind, body)
	if wire.Status(reply[0]) != status || len(reply)-1 != size || len(earlier) > 0 || w.scanner.Damaged > 0 {
		w.Fatalf("kind %d with %d bytes gave status %d with %d bytes after %v; want status %d with %d",
			kind, len(body), reply[0], len(reply)-1, earlier, status, size)
	}
	return reply[1:]
}

const (
	identityBytes = 24
	timingBytes   = 24
	reportBytes   = 72
	resultBytes   = 5 // of RM(4,2)
)

var endlessTest = wire.Marshal(wire.Settings{Frames: 1 << 63})

func TestRTLRefusesWhatIsNotARequest(t *testing.T) {
	w := newRawLine(t, model.Options{Design: small})
	word := []byte{1, 2}
	w.expect(wire.Identify, nil, wire.StatusOK, identityBytes)
	for kind, body := range map[wire.Kind][]byte{
		wire.Echo: word, wire.Decode: word, wire.Start: endlessTest, wire.Poll: nil, wire.Stop: nil,
	} {
		w.expect(kind, body, wire.StatusNoSession, 0)
	}
	w.expect(wire.Open, nil, wire.StatusOK, 0)
	for bit := range 32 {
		w.session ^= 1 << bit
		w.expect(wire.Stop, nil, wire.StatusNoSession, 0)
		w.expect(wire.Identify, nil, wire.StatusOK, identityBytes)
		w.session ^= 1 << bit
	}

	for kind, sizes := range map[wire.Kind][]int{
		0: {0}, 8: {0}, 0x41: {0}, wire.Identify: {1, 32}, wire.Open: {1}, wire.Poll: {2}, wire.Stop: {256},
		wire.Start: {0, 27, 29, 28 + 32}, wire.Echo: {0, 1, 3, 512, 514}, wire.Decode: {0, 1, 511, 512, 1026, 9000},
	} {
		for _, size := range sizes {
			w.expect(kind, make([]byte, size), wire.StatusMalformed, 0)
			if got := w.expect(wire.Echo, word, wire.StatusOK, 2); !bytes.Equal(got, word) {
				t.Fatalf("a refused request left %v behind", got)
			}
		}
	}
	w.expect(wire.Decode, make([]byte, 2*wire.MaxWords), wire.StatusOK, timingBytes+wire.MaxWords*resultBytes)

	w.expect(wire.Start, endlessTest, wire.StatusOK, 0)
	w.expect(wire.Decode, word, wire.StatusBusy, 0)
	w.expect(wire.Echo, word, wire.StatusBusy, 0)
	w.expect(wire.Poll, nil, wire.StatusRunning, reportBytes)
	w.expect(wire.Stop, nil, wire.StatusOK, 0)
	w.expect(wire.Decode, word, wire.StatusOK, timingBytes+resultBytes)
}

func TestRTLClaimsTheWindowOfTheProtocol(t *testing.T) {
	reply := newRawLine(t, model.Options{Design: small}).expect(wire.Identify, nil, wire.StatusOK, identityBytes)
	if got := must(wire.Unmarshal[wire.Identity](reply)).Window; got != 4096 {
		t.Errorf("the window is %d bytes", got)
	}
}

// The threshold's lowest bit turns one bit in 2^26, so this finds thresholds at which it turns the
// first frame.
func TestRTLUsesEveryBitOfTheThreshold(t *testing.T) {
	device := openModel(t, small)
	for seed := range uint64(16) {
		turn := sort.Search(1<<26, func(threshold int) bool {
			sent, received := must(wire.Channel{Threshold: uint32(threshold)}.Frames(small.Design, wire.Key(seed)))()
			return sent.Xor(received.Bits).Weight() > 2
		})
		for _, threshold := range []int{turn - 1, turn} {
			checkSelfTest(t, device, host.SelfTest{Seed: seed, P: wire.Rate(uint32(threshold)), Frames: 1})
		}
	}
}

func TestRTLIgnoresDamagedPacketsAndReplies(t *testing.T) {
	w := newRawLine(t, model.Options{Design: small})
	w.expect(wire.Open, nil, wire.StatusOK, 0)
	good := w.request(wire.Decode, []byte{0xC0, 0xDB, 3, 4}).Encode()
	ignored := [][]byte{
		w.request(wire.Identify|wire.ReplyFlag, nil).Encode(),
		{wire.End, 0, 0, 0, 0, wire.End},                        // the CRC of no bytes
		{wire.End, 1, 0x1B, 0xDF, 0x05, 0xA5, wire.End},         // the CRC of one byte
		append(bytes.Clone(good[:len(good)-1]), 0xDB, wire.End), // an escape that escapes nothing
	}
	for i := 1; i < len(good)-1; i++ {
		for bit := range 8 {
			flipped := bytes.Clone(good)
			flipped[i] ^= 1 << bit
			ignored = append(ignored, flipped)
		}
		ignored = append(ignored, good[:i])
	}
	for _, data := range ignored {
		w.write(data)
		w.expect(wire.Decode, []byte{0, 0}, wire.StatusOK, timingBytes+resultBytes)
	}
}

// Almost any damage changes many bits of the CRC register, so this damage is made to change one.
func TestRTLChecksEveryBitOfTheCRC(t *testing.T) {
	w := newRawLine(t, model.Options{Design: small})
	escaper := strings.NewReplacer("\xC0", "\xDB\xDC", "\xDB", "\xDB\xDD")
	identify := func(damage uint32) []byte {
		header := []byte{byte(wire.Identify), 0, 0, 0, 0, 0, 0}
		packet := binary.LittleEndian.AppendUint32(header, crc32.ChecksumIEEE(header)^damage)
		return []byte("\xC0" + escaper.Replace(string(packet)) + "\xC0")
	}
	w.write(identify(0))
	if _, earlier := w.call(wire.Open, nil); len(earlier) != 1 {
		t.Fatalf("the undamaged packet drew %d replies", len(earlier))
	}
	for bit := range 32 {
		// Run the register backwards over the 32 bits of the CRC.
		damage := uint32(1) << bit
		for range 32 {
			feedback := damage >> 31
			damage = (damage^feedback*crc32.IEEE)<<1 | feedback
		}
		w.write(identify(damage))
		w.expect(wire.Open, nil, wire.StatusOK, 0)
	}
}

func TestRTLRefusalsLeaveASelfTestAlone(t *testing.T) {
	w := newRawLine(t, model.Options{Design: small})
	w.expect(wire.Open, nil, wire.StatusOK, 0)
	// At a threshold of 0 the channel is clean, for as long as no later request changes it.
	w.expect(wire.Start, endlessTest, wire.StatusOK, 0)
	w.expect(wire.Decode, bytes.Repeat([]byte{0x55}, 28), wire.StatusBusy, 0)
	w.expect(wire.Stop, []byte{0}, wire.StatusMalformed, 0)
	w.session++
	w.expect(wire.Stop, nil, wire.StatusNoSession, 0)
	w.session--
	for report := (wire.Report{}); report.Frames < 10_000; {
		report = must(wire.Unmarshal[wire.Report](w.expect(wire.Poll, nil, wire.StatusRunning, reportBytes)))
		if report.FrameErrors != 0 {
			t.Fatalf("a clean channel gave %+v", report)
		}
	}
}

func TestRandomBytesNeverWedgeTheDevice(t *testing.T) {
	w := newRawLine(t, model.Options{Design: small})
	random := rand.New(rand.NewPCG(1, 2))
	junk := func(size int) []byte {
		data := make([]byte, size)
		for i := range data {
			data[i] = []byte{byte(random.Uint32()), byte(random.Uint32()), wire.End, 0xDB, 0xDC, 0xDD, 0}[random.IntN(7)]
		}
		return data
	}
	for range 200 {
		// Noise alone never passes the CRC, so intact packets of random content go between it.
		for range 10 {
			w.write(junk(random.IntN(100)))
			size := []int{0, 0, 28, 2 * random.IntN(300), random.IntN(40)}[random.IntN(5)]
			packet := w.request(wire.Kind(random.IntN(9)), junk(size)).Encode()
			w.write(packet[:max(len(packet)*random.IntN(2), random.IntN(len(packet)))])
		}
		w.call(wire.Open, nil)
		w.expect(wire.Decode, []byte{0, 0}, wire.StatusOK, timingBytes+resultBytes)
	}
	device := open(t, w.port)
	checkStream(t, device, 300)
	checkSelfTest(t, device, host.SelfTest{P: 0.1, Frames: 300})
}

// standIn is the model with testdata's decoder, whose timing each word chooses.
func standIn(t *testing.T) model.Options {
	t.Helper()
	return model.Options{Design: small, RTL: rtlWith(t, "rm_ipa_decoder.sv", "hard/rm_ipa_decoder.sv")}
}

func TestRTLTimesEachBurstExactly(t *testing.T) {
	w := newRawLine(t, standIn(t))
	w.expect(wire.Open, nil, wire.StatusOK, 0)
	random := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		count, longest := 1+random.IntN(12), 1+random.IntN(40)
		want := wire.Timing{Passes: uint64(count), MinLatency: 1 << 20}
		var body []byte
		for entry, exit := 0, 0; len(body) < 2*count; {
			delay, gap := 1+random.IntN(longest), random.IntN(2)*random.IntN(16)
			body = append(body, byte(delay), byte(gap))
			previous := exit
			exit = max(exit+1, entry+delay)
			want.Cycles += uint64(exit - max(entry, previous))
			want.MinLatency = min(want.MinLatency, uint32(exit-entry))
			want.MaxLatency = max(want.MaxLatency, uint32(exit-entry))
			entry += 1 + gap
		}
		reply := w.expect(wire.Decode, body, wire.StatusOK, timingBytes+count*resultBytes)
		if got := must(wire.Unmarshal[wire.Timing](reply[:timingBytes])); got != want {
			t.Fatalf("delays and gaps %v gave %+v, want %+v", body, got, want)
		}
	}
}

// The stand-in corrects nothing, so unlike a decoder it leaves frames with a single wrong bit.
func TestRTLCountsEveryWrongBit(t *testing.T) {
	test := host.SelfTest{Seed: 1, P: 0.05, Frames: 200}
	generator := must(wire.NewGenerator(small.Code(), test.Seed, test.P))
	var frameErrors, bitErrors uint64
	for range test.Frames {
		sent, received := generator.Next()
		wrong := uint64(sent.Xor(received).Weight())
		frameErrors, bitErrors = frameErrors+min(wrong, 1), bitErrors+wrong
	}
	got := must(open(t, startModel(t, standIn(t))).SelfTest(t.Context(), test))
	if got.FrameErrors != frameErrors || got.BitErrors != bitErrors {
		t.Errorf("got %+v, want %d frame errors and %d bit errors", got, frameErrors, bitErrors)
	}
}

func TestRTLReportsABrokenDecoderUntilReopened(t *testing.T) {
	w := newRawLine(t, standIn(t))
	w.expect(wire.Open, nil, wire.StatusOK, 0)
	sound := []byte{1, 0}

	w.scanner.BusyMarks = 0
	w.expect(wire.Decode, []byte{0xAD, 0xDE}, wire.StatusStalled, 0)
	// A second burst must be refused at once, and not be waited for as well.
	w.expect(wire.Decode, []byte{0xAD, 0xDE}, wire.StatusStalled, 0)
	if want := wire.NewProfile(small.Design, 1).StallCycles() / 256; w.scanner.BusyMarks != want {
		t.Errorf("it sent %d busy marks before giving up, want %d", w.scanner.BusyMarks, want)
	}
	w.expect(wire.Decode, sound, wire.StatusStalled, 0)
	w.expect(wire.Open, nil, wire.StatusOK, 0)
	w.expect(wire.Decode, sound, wire.StatusOK, timingBytes+resultBytes)

	w.expect(wire.Decode, []byte{0x01, 0xD0}, wire.StatusSpurious, 0)
	w.expect(wire.Poll, nil, wire.StatusSpurious, 0)
	w.expect(wire.Stop, nil, wire.StatusOK, 0)
	w.expect(wire.Decode, sound, wire.StatusOK, timingBytes+resultBytes)
}

func TestABrokenDecoderIsAnError(t *testing.T) {
	options := standIn(t)
	for word, cause := range map[uint64]string{0xDEAD: "stopped giving results", 0xD001: "more results"} {
		device := open(t, startModel(t, options))
		wantError(t, device.Stream(t.Context(), from([]rm.Word{{1}, {word}, {1}}), ignore), host.ErrDecoder, cause)
	}
	// Random words soon include one of the two.
	_, err := open(t, startModel(t, options)).SelfTest(t.Context(), host.SelfTest{P: 0.5, Frames: 300_000})
	wantError(t, err, host.ErrDecoder)
}
