package rm_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rmfpga/rmfpga/rm"
)

// RM(4,2) can correct one error in bits. Here three signs are wrong, but the receiver doubted them.
func ExampleSoftDecoder() {
	code, err := rm.NewCode(4, 2)
	if err != nil {
		log.Fatal(err)
	}
	decoder, err := rm.NewSoftDecoder(code, rm.DefaultSoftOptions(code))
	if err != nil {
		log.Fatal(err)
	}

	values := rm.Values{9, 7, -1, -8, 10, 6, 8, 2, 7, -2, 11, -9, 8, 12, 7, -6}
	result, err := decoder.Decode(values)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("signs  ", rm.Frame{Values: values}.Hard().Format(code.N()))
	fmt.Println("decoded", result.Word.Format(code.N()), result.Codeword)
	// Output:
	// signs   0011000001010001
	// decoded 0001000100010001 true
}

// Every field but Threads changes the results. These take more passes to make fewer errors.
func ExampleDefaultSoftOptions() {
	code, _ := rm.NewCode(6, 3)
	options := rm.DefaultSoftOptions(code)
	fmt.Printf("%+v\n", options)
	options.Lanes, options.Nmax, options.Accept, options.Agree = 4, 64, 4, 8
	fmt.Println(options.Check(code))
	// Output:
	// {LLRBits:5 Lanes:2 Nmax:32 Accept:6 Agree:4 Threads:0}
	// <nil>
}

// A simulation keeps its frames end to end, and uses the same buffers for every batch.
func ExampleSoftDecoder_DecodePacked() {
	code, _ := rm.NewCode(6, 3)
	decoder, _ := rm.NewSoftDecoder(code, rm.DefaultSoftOptions(code))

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

// Both decoders take both kinds of frame, but the hard one sees only the signs.
func ExampleFrameDecoder() {
	code, _ := rm.NewCode(3, 1)
	hard, _ := rm.NewDecoder(code, rm.Options{})
	soft, _ := rm.NewSoftDecoder(code, rm.DefaultSoftOptions(code))
	frames := []rm.Frame{{Values: rm.Values{-1, -2, -1, 9, 8, 10, 7, 9}}}
	for _, decoder := range []rm.FrameDecoder{hard, soft} {
		results, _ := decoder.DecodeFrames(frames)
		fmt.Println(results[0].Word.Format(code.N()))
	}
	// Output:
	// 11110000
	// 00000000
}
