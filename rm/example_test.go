package rm_test

import (
	"fmt"
	"log"

	"github.com/rmfpga/rmfpga/rm"
)

func Example() {
	design, err := rm.NewDesign(rm.Settings{"design": rm.Ensemble, "checks": "1"})
	if err != nil {
		log.Fatal(err)
	}
	decoder, err := design.Golden(0)
	if err != nil {
		log.Fatal(err)
	}

	word := design.Encode(rm.Word{0xc0ffee})
	for _, z := range []int{3, 17, 60} {
		word.Flip(z)
	}
	results, err := decoder.DecodeFrames([]rm.Frame{{Bits: word}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v with a check: n = %d, k = %d\n", design.Code(), design.Code().N(), design.K())
	fmt.Printf("message %#x, cost %d of %d\n", results[0].Message[0], results[0].Cost, results[0].Total)
	// Output:
	// RM(6,3) with a check: n = 64, k = 36
	// message 0xc0ffee, cost 24 of 512
}

func ExampleCode_Encode() {
	code, _ := rm.NewCode(3, 1)
	message, _ := rm.ParseWord("0100", code.K())
	fmt.Println(code.Encode(message).Format(code.N()))
	// Output: 01010101
}

func ExampleCode_Message() {
	code, _ := rm.NewCode(3, 1)
	for _, text := range []string{"11110000", "11110001"} {
		word, _ := rm.ParseWord(text, code.N())
		if message, ok := code.Message(word); ok {
			fmt.Println(message.Format(code.K()))
		} else {
			fmt.Println("not a codeword")
		}
	}
	// Output:
	// 1001
	// not a codeword
}

// RM(4,2) corrects any one error. Of two errors it corrects a few pairs, and it notices some others.
func ExampleDecoder() {
	design, _ := rm.NewDesign(rm.Settings{"m": "4", "r": "2"})
	decoder, _ := design.Golden(0)

	var words []rm.Frame
	for a := range design.Code().N() {
		for b := range a {
			words = append(words, rm.Frame{Bits: rm.Word{1<<a | 1<<b}})
		}
	}
	results, _ := decoder.DecodeFrames(words)

	var corrected, noticed int
	for _, result := range results {
		if !result.Codeword {
			noticed++
		} else if result.Word.Weight() == 0 {
			corrected++
		}
	}
	fmt.Printf("of %d pairs, %d corrected and %d noticed\n", len(words), corrected, noticed)
	// Output: of 120 pairs, 12 corrected and 24 noticed
}

func ExampleReference() {
	code, _ := rm.NewCode(5, 3)
	for _, algorithm := range []rm.Algorithm{rm.IPA, rm.RPA} {
		reference, _ := rm.NewReference(code, rm.Options{Algorithm: algorithm})
		result, _ := reference.Decode(rm.Word{1})
		fmt.Println(algorithm, result.FODs, "first-order decodes")
	}
	// Output:
	// ipa 930 first-order decodes
	// rpa 1395 first-order decodes
}
