package rtltest

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/system/tool"
	"github.com/rmfpga/rmfpga/internal/wire"
	"github.com/rmfpga/rmfpga/rm"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// buildInIcarus compiles the device for a simulator that has X. Icarus 11 cannot read the
// decoder's generate blocks, so Yosys elaborates them first; it optimises nothing.
func buildInIcarus(t *testing.T, d design.Design) (program string) {
	t.Helper()
	dir := t.TempDir()
	script := `hierarchy -check -top rm_device; rename -top rm_device; proc; opt_clean; write_verilog -noattr device.v`
	for _, step := range []tool.Command{
		{Path: testenv.Tool(t, "yosys"), Args: append([]string{"-q", "-f", "verilog -sv -defer", "-p", script},
			Used(t, d, "rm_device")...)},
		{Path: testenv.Tool(t, "iverilog"), Args: []string{"-g2012", "-o", "bench", "device.v",
			must(filepath.Abs("testdata/four_state_tb.sv"))}},
	} {
		step.Dir = dir
		if err := step.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, "bench")
}

// converse sends each packet once the device is idle, and returns the replies and the status lights
// after each packet.
func converse(t *testing.T, packets [][]byte, command ...string) (replies []wire.Packet, lights []string, err error) {
	t.Helper()
	var script strings.Builder
	for _, packet := range packets {
		for _, b := range packet {
			fmt.Fprintf(&script, "%02x\n", b)
		}
		script.WriteString("100\n")
	}
	var scanner wire.Scanner
	for _, line := range Run(t, script.String()+"200\n", command...) {
		if status, ok := strings.CutPrefix(line, "status "); ok {
			lights = append(lights, status)
		} else if sent, err := hex.DecodeString(line); err == nil {
			replies = append(replies, scanner.Scan(sent)...)
		} else {
			return replies, lights, errors.New(line)
		}
	}
	return replies, lights, nil
}

func encode(requests ...wire.Packet) (packets [][]byte) {
	for _, request := range requests {
		packets = append(packets, request.Encode())
	}
	return packets
}

func TestStatusLights(t *testing.T) {
	t.Parallel()
	identify, open := wire.Packet{Kind: wire.Identify}, wire.Packet{Kind: wire.Open}
	packets := encode(identify, open, identify, identify, open)
	packets[2][3] ^= 1
	// From the left: trouble, at work, toggles with each request, a session is open.
	want := []string{"0010", "0001", "1001", "1011", "0001"}
	_, got, err := converse(t, packets, testenv.Tool(t, "vvp"), buildInIcarus(t, fast(2, 1)))
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v and %v, want %v", got, err, want)
	}
}

func TestNoOutputIsUnknownAfterReset(t *testing.T) {
	const frames, seed, p = 22, 1, 0.1
	for _, d := range []design.Design{fast(4, 2), paper(4, 2), with(fast(4, 2), fht, lanes(4))} {
		t.Run(d.String(), func(t *testing.T) {
			t.Parallel()
			code := d.Code()
			golden, words := must(d.Golden(0)).(*rm.Decoder), mixedWords(t, code, frames)
			var body, results []byte
			for i, result := range must(golden.DecodeBatch(words)) {
				body = wire.AppendWord(body, words[i], wire.FrameBytes(d.Design))
				results = wire.LayoutOf(d.Design).Append(results, result)
			}
			settings := wire.Settings{Key: wire.Key(seed), Frames: frames, SignedFrames: frames, Threshold: must(wire.Threshold(p))}
			// The first Poll reads counters that nothing but the reset has cleared.
			requests := []wire.Packet{
				{Kind: wire.Identify}, {Kind: wire.Stop}, {Kind: wire.Open}, {Kind: wire.Poll}, {Kind: wire.Echo, Body: body},
				{Kind: wire.Decode, Body: body}, {Kind: wire.Start, Body: wire.Marshal(settings)}, {Kind: wire.Poll},
			}
			vvp, bench := testenv.Tool(t, "vvp"), buildInIcarus(t, d)

			replies, _, err := converse(t, encode(requests...), vvp, bench)
			if err != nil || len(replies) != len(requests) {
				t.Fatalf("after %d replies of %d: %v", len(replies), len(requests), err)
			}
			if !bytes.Equal(replies[4].Body[1:], body) || !bytes.HasSuffix(replies[5].Body, results) {
				t.Errorf("Echo gave %x and Decode %x, want %x and %x", replies[4].Body, replies[5].Body, body, results)
			}
			got, want := must(wire.Unmarshal[wire.Report](replies[7].Body[1:])), must(wire.Expect(t.Context(), golden, seed, p, frames, nil))
			if got.Signature != want.Signature || got.BitErrors != want.BitErrors {
				t.Errorf("the self-test gave %+v, want %+v", got, want)
			}
			if _, _, err := converse(t, encode(requests...), vvp, bench, "+no_reset"); err == nil || !strings.HasPrefix(err.Error(), "unknown") {
				t.Errorf("with no reset the bench gave %v, so it is blind to X", err)
			}
		})
	}
}

func TestNoOutputOfCoresForValuesIsUnknownAfterReset(t *testing.T) {
	for _, flags := range []string{"--design soft --lanes 1", "--design ensemble --reject 20"} {
		t.Run(flags, func(t *testing.T) {
			t.Parallel()
			checkCoresInIcarus(t, must(design.Parse(flags+" -m 3 -r 2 --llr-bits 3 --nmax 4 --accept 0 --agree 2 --cores 2")))
		})
	}
}

func checkCoresInIcarus(t *testing.T, d design.Design) {
	const frames, key, core = 22, 1, 1
	profile := wire.NewProfile(d.Design, d.Cores)
	channel := must(profile.NewChannel(0.1, nil))
	var requests []wire.Packet
	add := func(kind wire.Kind, core int, body []byte) {
		requests = append(requests, wire.Packet{Kind: kind, Body: profile.Address(core, body)})
	}
	add(wire.Open, wire.EveryCore, nil)
	add(wire.Poll, core, nil)
	add(wire.Decode, 0, []byte{0x12, 0x34, 0x56})
	for _, entry := range channel.Table.Entries() {
		add(wire.Table, wire.EveryCore, entry)
	}
	add(wire.Start, core, wire.Marshal(wire.Settings{Key: key, Frames: frames, SignedFrames: frames}))
	packets := encode(requests...)
	// The device is not idle between Start and Go.
	add(wire.Go, wire.EveryCore, nil)
	packets[len(packets)-1] = append(packets[len(packets)-1], requests[len(requests)-1].Encode()...)
	add(wire.Poll, core, nil)
	packets = append(packets, requests[len(requests)-1].Encode())

	replies, _, err := converse(t, packets, testenv.Tool(t, "vvp"), buildInIcarus(t, d))
	if err != nil || len(replies) != len(requests) {
		t.Fatalf("after %d replies of %d: %v", len(replies), len(requests), err)
	}
	got := must(profile.ParseScore(replies[len(replies)-1].Body[1:]))
	want := must(must(channel.Frames(d.Design, key)).Tally(t.Context(), wire.LayoutOf(d.Design), must(d.Golden(1)), frames, nil))
	if got.Signature != want.Signature || got.BitErrors != want.BitErrors {
		t.Errorf("the self-test gave %+v, want %+v", got, want)
	}
}
