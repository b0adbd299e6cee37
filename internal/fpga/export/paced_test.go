package export

import (
	"bytes"
	"encoding/binary"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

// A pacedDecoder is the exported wrapper of RM(6,3), built with testdata/paced_main.cpp.
type pacedDecoder struct {
	design  design.Design
	period  int
	program string
}

// A timedFrame is offered so many cycles after the one before it was taken. Noise has no word sent.
type timedFrame struct {
	gap    int
	sent   rm.Word
	values rm.Values
}

// An outcome is a frame's result, with the one that it would have had without pacing.
type outcome struct {
	got, unpaced            rm.Result
	cutShort                bool
	taken, latency, stalled int // in cycles
}

func buildPaced(t *testing.T, period int, optimisation string) pacedDecoder {
	t.Helper()
	needVerilator(t)
	d := designOf(rm.Ensemble, 6, 3, "")
	dir := written(t, must(New(t.Context(), d, period, must(rtl.Load("")), t.Errorf)), "ip")
	run(t, dir, true, "", append(strings.Fields("verilator --cc --exe --build -Wall --assert --x-initial unique -f files.f "+
		"--top-module rm_axis_ensemble_decoder -MAKEFLAGS OPT_GLOBAL=-O0 -MAKEFLAGS OPT_FAST="+optimisation),
		must(filepath.Abs("testdata/paced_main.cpp")))...)
	return pacedDecoder{d, period, filepath.Join(dir, "obj_dir", "Vrm_axis_ensemble_decoder")}
}

// signal returns a source of frames at 4 dB.
func (p pacedDecoder) signal(seed uint64) func(gap int) timedFrame {
	source := must(traffic.AWGN(4).For(p.design.Design).Source(seed))
	return func(gap int) timedFrame {
		sent, received := source.NextFrame()
		return timedFrame{gap, sent, received.Values}
	}
}

// noise returns a frame with nothing in it, at the level of a signal.
func noise(random *rand.Rand, gap int) timedFrame {
	values := make(rm.Values, 64)
	for z := range values {
		values[z] = int8(min(max(10*random.NormFloat64(), -15), 15))
	}
	return timedFrame{gap: gap, values: values}
}

// run sends the frames, and takes no result before the cycle sinkStarts. It holds each result to the
// golden decoder's, which for a frame that is cut short has Nmax equal to the frame's passes.
func (p pacedDecoder) run(t *testing.T, frames []timedFrame, sinkStarts int) []outcome {
	t.Helper()
	var input []byte
	plain := make([]rm.Frame, len(frames))
	for i, frame := range frames {
		input = append(binary.NativeEndian.AppendUint16(input, uint16(frame.gap)), byte(i%251), byte(i%7%2))
		input = must(binary.Append(input, binary.NativeEndian, []int8(frame.values)))
		plain[i].Values = frame.values
	}
	var complaints strings.Builder
	cmd := exec.CommandContext(t.Context(), p.program, strconv.Itoa(sinkStarts))
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), &complaints
	output, err := cmd.Output()
	records := make([]struct {
		Taken, Given, Stalled, Last uint32
		User                        uint64
		Data                        [16]byte
	}, len(frames))
	if _, short := binary.Decode(output, binary.NativeEndian, records); err != nil || short != nil {
		t.Fatalf("%v, %v: %s%s", err, short, &complaints, output[max(0, len(output)-200):])
	}

	outcomes, references := make([]outcome, len(frames)), map[int]*rm.EnsembleReference{}
	for i, unpaced := range must(must(p.design.Golden(1)).DecodeFrames(plain)) {
		r := records[i]
		o := outcome{unpaced: unpaced, cutShort: r.User>>10&1 == 1, taken: int(r.Taken), latency: int(r.Given - r.Taken), stalled: int(r.Stalled)}
		o.got = unpaced
		if passes := int(r.User >> 1 & 0xff); o.cutShort {
			if passes < p.period || passes >= unpaced.Iterations {
				t.Fatalf("frame %d needs %d passes, and is flagged as cut short after %d", i, unpaced.Iterations, passes)
			}
			if shorter := p.design.Design; references[passes] == nil {
				shorter.Nmax = passes
				references[passes] = must(rm.NewEnsembleReference(shorter))
			}
			o.got = must(references[passes].Decode(frames[i].values))
		}
		var user uint64
		for j, f := range p.design.Fields() {
			user |= uint64(f.Get(&o.got)) << []int{0, 1, 9, 16, 32}[j]
		}
		user |= r.User&(1<<10) | uint64(i%251)<<48
		data := binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(nil, o.got.Message[0])[:6], o.got.Word[0])
		if r.User != user || !bytes.HasPrefix(r.Data[:], data) || int(r.Last) != i%7%2 {
			t.Fatalf("frame %d gave TUSER %x, TDATA %x and TLAST %d, not %x, %x and %d", i, r.User, r.Data, r.Last, user, data, i%7%2)
		}
		outcomes[i] = o
	}
	return outcomes
}

// keepsPromise runs frames that keep to the period, and requires no stall and no late result.
func (p pacedDecoder) keepsPromise(t *testing.T, frames []timedFrame) []outcome {
	t.Helper()
	outcomes, bound := p.run(t, frames, 0), Latency(p.design, p.period)
	for i, o := range outcomes {
		if o.stalled > 0 || o.latency > bound {
			t.Fatalf("frame %d waited %d cycles for TREADY, and took %d of the %d promised", i, o.stalled, o.latency, bound)
		}
	}
	return outcomes
}
