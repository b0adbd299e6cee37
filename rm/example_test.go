package rm_test

import (
	"fmt"
	"log"

	"github.com/rmfpga/rmfpga/rm"
)

func Example() {
	code, err := rm.NewCode(6, 3)
	if err != nil {
		log.Fatal(err)
	}
	decoder, err := rm.NewDecoder(code, rm.Options{})
	if err != nil {
		log.Fatal(err)
	}

	word := code.Encode(rm.Word{0xc0ffee})
	for _, z := range []int{3, 17, 60} {
		word.Flip(z)
	}
	result, err := decoder.Decode(word)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: n = %d, k = %d, d = %d\n", code, code.N(), code.K(), code.Distance())
	fmt.Printf("message %#x after %d iterations\n", result.Message[0], result.Iterations)
	// Output:
	// RM(6,3): n = 64, k = 42, d = 8
	// message 0xc0ffee after 2 iterations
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
func ExampleDecoder_DecodeBatch() {
	code, _ := rm.NewCode(4, 2)
	decoder, _ := rm.NewDecoder(code, rm.Options{Algorithm: rm.IPA, Tie: rm.TieSmallest})

	var words []rm.Word
	for a := range code.N() {
		for b := range a {
			words = append(words, rm.Word{1<<a | 1<<b})
		}
	}
	results, _ := decoder.DecodeBatch(words)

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
