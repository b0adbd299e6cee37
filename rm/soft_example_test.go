package rm_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rmfpga/rmfpga/rm"
)

// RM(4,2) can correct one error in bits. Here three signs are wrong, but the receiver doubted them.
func ExampleSoftDecoder() {
	design, _ := rm.NewDesign(rm.Settings{"design": rm.Soft, "m": "4", "r": "2"})
	decoder, _ := design.Golden(0)

	frame := rm.Frame{Values: rm.Values{9, 7, -1, -8, 10, 6, 8, 2, 7, -2, 11, -9, 8, 12, 7, -6}}
	results, _ := decoder.DecodeFrames([]rm.Frame{frame})
	fmt.Println("signs  ", frame.Hard().Format(16))
	fmt.Println("decoded", results[0].Word.Format(16), results[0].Codeword)
	// Output:
	// signs   0011000001010001
	// decoded 0001000100010001 true
}

// A simulation keeps its frames end to end, and uses the same buffers for every batch.
func ExampleSoftDecoder_DecodePacked() {
	design, _ := rm.NewDesign(rm.Settings{"design": rm.Soft})
	golden, _ := design.Golden(1)
	code, decoder := design.Code(), golden.(*rm.SoftDecoder)

	sent := []uint64{0x0123456789abcdef, 0xfedcba9876543210} // a word of this code is one limb
	code.EncodePacked(sent)
	var values []int8
	for _, word := range sent {
		values = append(values, rm.Frame{Bits: rm.Word{word}}.Soft(code, 5)...)
	}
	values[10], values[70] = -values[10]/2, 0

	words, outcomes := make([]uint64, len(sent)), make([]rm.Outcome, len(sent))
	if err := decoder.DecodePacked(context.Background(), values, words, outcomes); err != nil {
		log.Fatal(err)
	}
	for i, outcome := range outcomes {
		fmt.Printf("%v %+v\n", words[i] == sent[i], outcome)
	}
	// Output:
	// true {Codeword:true Iterations:1 FODs:2}
	// true {Codeword:true Iterations:1 FODs:2}
}

// All decoders take both kinds of frame, but the hard one sees only the signs.
func ExampleFrameDecoder() {
	frames := []rm.Frame{{Values: rm.Values{-1, -2, -1, 9, 8, 10, 7, 9}}}
	for _, name := range []string{rm.Fast, rm.Soft} {
		design, _ := rm.NewDesign(rm.Settings{"design": name, "m": "3", "r": "1"})
		decoder, _ := design.Golden(0)
		results, _ := decoder.DecodeFrames(frames)
		fmt.Println(results[0].Word.Format(8))
	}
	// Output:
	// 11110000
	// 00000000
}
