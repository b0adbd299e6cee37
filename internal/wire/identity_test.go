package wire

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/rm"
)

func ensembleFake() *Fake {
	return NewFakeOf(must(rm.NewDesign(rm.Settings{"design": rm.Ensemble, "checks": "1", "reject": "12"})), 3)
}

func TestANamedIdentityGivesTheWholeDesign(t *testing.T) {
	fake := ensembleFake()
	data := fake.marshal()
	for _, entry := range []string{"checks\x00\x01\x00", "frame_bytes\x00\x28\x00", "result_bytes\x00\x13\x00", "score_bytes\x00\x38\x00"} {
		if !bytes.Contains(data, []byte(entry)) {
			t.Errorf("the identity %q lacks %q", data, entry)
		}
	}
	if got, err := ParseProfile(data); err != nil || got != fake.Profile || got.Version != 3 {
		t.Errorf("got %+v and %v, want %+v", got, err, fake.Profile)
	}
}

func TestANamedIdentityThatCannotBeIsRefused(t *testing.T) {
	for cause, edit := range map[string][2]string{
		`the parameter "lists", which this release does not know`: {"agree\x00", "lists\x00"},
		"the decoder 9, which this release does not know":         {"decoder\x00\x02", "decoder\x00\x09"},
		"result_bytes 20, where 19 is due":                        {"result_bytes\x00\x13", "result_bytes\x00\x14"},
		"no frame_bytes":                                          {"frame_bytes\x00\x28\x00", ""},
		"checks is 3":                                             {"checks\x00\x01", "checks\x00\x03"},
		`"accept" twice`:                                          {"agree\x00", "accept\x00"},
		`"simulated" twice or in part`:                            {"simulated\x00\x01\x00", "simulated\x00\x01"},
		"0 cores":                                                 {"cores\x00\x03", "cores\x00\x00"},
	} {
		_, err := ParseProfile(bytes.Replace(ensembleFake().marshal(), []byte(edit[0]), []byte(edit[1]), 1))
		if !errors.Is(err, ErrProtocol) || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

func TestAnEnsembleResultEndsInItsOwnFields(t *testing.T) {
	result := rm.Result{Word: rm.Word{1}, Message: rm.Word{2}, Codeword: true, Iterations: 7, Trusted: true, Cost: 0x102, Total: 0x304}
	layout := ensembleFake().layout
	data := layout.Append(nil, result)
	if want := "\x07\x01\x00\x00\x00\x00\x00\x00\x00\x02\x00\x00\x00\x10\x01\x02\x01\x04\x03"; string(data) != want {
		t.Errorf("got %x, want %x", data, want)
	}
	if got := layout.Parse(data); !got.Trusted || got.Cost != 0x102 || got.Total != 0x304 {
		t.Errorf("it came back as %+v", got)
	}
}

func TestAFrameIsLostIfWrongOrNotTrusted(t *testing.T) {
	var tally Tally
	for _, word := range []uint64{0, 1, 1} {
		for _, trusted := range []bool{false, true} {
			tally.Add(ensembleFake().layout, rm.Word{0}, rm.Result{Word: rm.Word{word}, Codeword: true, Trusted: trusted})
		}
	}
	if tally.FrameErrors != 4 || tally.Undetected != 2 || tally.Lost != 5 {
		t.Errorf("got %+v", tally)
	}
}
