package export

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

const (
	vectorsSchema = 1
	vectorsSeed   = 1
)

var vectorsColumns = []string{"message", "sent", "received", "decoded", "decoded_message", "codeword", "iterations"}

// vectors returns the table that rm_axis_tb reads, which is also a vector file for verify, and the
// number of its frames. They are shuffled, so that every kind meets each pattern of stalls.
func vectors(ctx context.Context, d design.Design) (text []byte, count int, err error) {
	code, kind := d.Code(), kindOf(d)
	cases, err := kind.frames(ctx, d)
	if err != nil {
		return nil, 0, err
	}
	rand.New(rand.NewPCG(vectorsSeed, 1)).Shuffle(len(cases), func(i, j int) { cases[i], cases[j] = cases[j], cases[i] })
	frames := make([]rm.Frame, len(cases))
	for i, c := range cases {
		frames[i] = c.Received
	}
	golden, err := d.Golden(0)
	if err != nil {
		return nil, 0, err
	}
	results, err := golden.DecodeFrames(frames)
	if err != nil {
		return nil, 0, err
	}

	text = fmt.Appendf(nil, "# schema %d, %s%v, %d frames\n", vectorsSchema, kind.title, code, len(cases))
	text = fmt.Appendln(text, strings.Join(vectorsColumns, kind.separator))
	n, k := code.N(), code.K()
	for i, result := range results {
		message, _ := code.Message(cases[i].Sent)
		codeword, decodedMessage := "0", rm.NewWord(k)
		if result.Codeword {
			codeword, decodedMessage = "1", result.Message
		}
		text = fmt.Appendln(text, strings.Join([]string{hex(message, k), hex(cases[i].Sent, n), cell(frames[i], n),
			hex(result.Word, n), hex(decodedMessage, k), codeword, strconv.Itoa(result.Iterations)}, kind.separator))
	}
	return text, len(cases), nil
}

// hardFrames returns a sample of each kind of word that verify sends.
func hardFrames(ctx context.Context, d design.Design) (cases []traffic.Case, err error) {
	const ofEachKind, closeVotes = 100, 500
	code := d.Code()
	golden, err := rm.NewDecoder(code, d.Options())
	if err != nil {
		return nil, err
	}
	maker := traffic.NewMaker(golden, vectorsSeed, 0)
	var frames []traffic.Frame
	for i := range code.K() + 1 {
		frames = append(frames, maker.Codeword(i))
	}
	for z := range code.N() {
		frames = append(frames, maker.Single(z))
	}
	for i := range ofEachKind {
		frames = append(frames, maker.Weight(2+i%(code.Distance()-1)), maker.Tie(), maker.Random(), maker.Mixed())
	}
	if code.R() > 1 {
		decisive, err := maker.CloseVotes(ctx, closeVotes)
		if err != nil {
			return nil, err
		}
		long, err := maker.Long(ctx, ofEachKind)
		if err != nil {
			return nil, err
		}
		frames = append(append(frames, decisive...), long...)
	}
	for _, frame := range frames {
		cases = append(cases, traffic.Case{Sent: frame.Sent, Received: rm.Frame{Bits: frame.Received}})
	}
	return cases, nil
}

// softFrames returns a small run of verify's suite. Half of it is more than the decoder can hold.
func softFrames(ctx context.Context, d design.Design) (cases []traffic.Case, err error) {
	const effort = 2500
	for _, batch := range traffic.ValueSuite(d.Design, effort, vectorsSeed).Batches {
		next, err := batch.Open(ctx)
		if err != nil {
			return nil, err
		}
		for i := range int(batch.Frames) {
			c := next(i)
			if c.Sent == nil {
				// The encoder needs a codeword in every row.
				c.Sent = rm.NewWord(d.Code().N())
			}
			cases = append(cases, c)
		}
	}
	return cases, nil
}

// cell writes a frame's bits as hex does, or its values in decimal with spaces between.
func cell(frame rm.Frame, n int) string {
	if frame.Values == nil {
		return hex(frame.Bits, n)
	}
	return strings.Trim(fmt.Sprint(frame.Values), "[]")
}

// hex writes a word as an integer with coordinate z at bit z.
func hex(word rm.Word, bits int) string {
	digits := ""
	for _, limb := range word {
		digits = fmt.Sprintf("%016x", limb) + digits
	}
	return "0x" + digits[len(digits)-(bits+3)/4:]
}
