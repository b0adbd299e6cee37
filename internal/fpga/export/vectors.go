package export

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

const (
	vectorsSchema = 1
	vectorsSeed   = 1
	// vectorsEffort is about the number of frames. The bench fills the decoder with half of them.
	vectorsEffort = 2500
)

// vectors returns the table that rm_axis_tb reads, which is also a vector file for verify, and the
// number of its frames.
func (about *description) vectors(ctx context.Context) (text []byte, count int, err error) {
	d, n := about.Design, about.Code.N()
	sent, received, err := about.sample(ctx)
	if err != nil {
		return nil, 0, err
	}
	golden, err := d.Golden(0)
	if err != nil {
		return nil, 0, err
	}
	// Decoding a word that was sent gives its message, whatever the design's checks.
	results, err := golden.DecodeFrames(append(received, sent...))
	if err != nil {
		return nil, 0, err
	}

	separator, columns := " ", []string{"message", "sent", "received", "decoded", "decoded_message"}
	if about.Values {
		separator = ","
	}
	for _, f := range d.Fields() {
		columns = append(columns, f.Name)
	}
	count = len(received)
	text = fmt.Appendf(nil, "# schema %d, %s%v, %d frames\n%s\n", vectorsSchema, about.Title, about.Code, count, strings.Join(columns, separator))
	for i, result := range results[:count] {
		message := results[count+i].Message
		row := []string{hex(message, d.K()), hex(d.Encode(message), n), cell(received[i], n), hex(result.Word, n), hex(result.Message, d.K())}
		for _, f := range d.Fields() {
			row = append(row, strconv.Itoa(f.Get(&result)))
		}
		text = fmt.Appendln(text, strings.Join(row, separator))
	}
	return text, count, nil
}

// sample returns a small run of verify's suite. It is shuffled, so that every kind of frame meets each
// pattern of stalls. The encoder needs a word in every row, so a frame that came from none gets zeros.
func (about *description) sample(ctx context.Context) (sent, received []rm.Frame, err error) {
	var cases []traffic.Case
	for _, batch := range about.suite(about.Design.Design, vectorsEffort, vectorsSeed).Batches {
		next, err := batch.Open(ctx)
		if err != nil {
			return nil, nil, err
		}
		for i := range int(batch.Frames) {
			cases = append(cases, next(i))
		}
	}
	for _, i := range rand.New(rand.NewPCG(vectorsSeed, 1)).Perm(len(cases)) {
		word := rm.NewWord(about.Code.N())
		copy(word, cases[i].Sent)
		sent, received = append(sent, rm.Frame{Bits: word}), append(received, cases[i].Received)
	}
	return sent, received, nil
}

// cell writes a frame's bits as hex does, or its values in decimal with spaces between.
func cell(frame rm.Frame, n int) string {
	if frame.Values == nil {
		return hex(frame.Bits, n)
	}
	return strings.Trim(fmt.Sprint(frame.Values), "[]")
}

// hex writes a word as an integer with coordinate z at bit z. A nil word is zeros.
func hex(word rm.Word, bits int) string {
	digits, width := "", (bits+3)/4
	for _, limb := range word {
		digits = fmt.Sprintf("%016x", limb) + digits
	}
	digits = strings.Repeat("0", width) + digits
	return "0x" + digits[len(digits)-width:]
}
