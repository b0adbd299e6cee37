package rm_test

import (
	"fmt"
	"log"

	"github.com/rmfpga/rmfpga/rm"
)

// This is the worked frame of docs/ensemble.md.
func ExampleEnsembleDecoder() {
	design, err := rm.NewDesign(rm.Settings{"design": rm.Ensemble, "m": "4", "r": "2"})
	if err != nil {
		log.Fatal(err)
	}
	decoder, err := design.Golden(0)
	if err != nil {
		log.Fatal(err)
	}
	frame := rm.Frame{Values: rm.Values{9, 7, -1, -8, 10, 6, 8, 2, 7, -5, 11, 9, 8, -12, -2, 1}}
	results, err := decoder.DecodeFrames([]rm.Frame{frame})
	if err != nil {
		log.Fatal(err)
	}
	result := results[0]
	fmt.Println("received", frame.Hard().Format(16))
	fmt.Println("decoded ", result.Word.Format(16))
	fmt.Printf("cost %d of %d after %d pass, trusted: %v\n", result.Cost, result.Total, result.Iterations, result.Trusted)
	// Output:
	// received 0011000001000110
	// decoded  0001000101000100
	// cost 5 of 106 after 1 pass, trusted: true
}
