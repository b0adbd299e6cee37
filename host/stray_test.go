package host_test

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"testing"
	"testing/synctest"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/model"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/wire"
	"github.com/rmfpga/rmfpga/rm"
)

// exercise runs self-tests on two channels, with streams between them, and checks every result.
func exercise(t *testing.T, port io.ReadWriteCloser) {
	t.Helper()
	device := open(t, port)
	golden := must(device.Golden(1))
	for round, p := range []float64{0.1, 0.02, 0.02} {
		test := host.SelfTest{Seed: uint64(round), P: p, Frames: 2500, SignedFrames: 2500}
		if round == 1 {
			test.Frames, test.SignedFrames, test.MaxFrameErrors = 1e6, 1e6, 40
		}
		counters, err := device.SelfTest(t.Context(), test)
		if err != nil {
			t.Fatalf("self-test %d: %v", round, err)
		}
		if check, err := device.CheckSelfTest(t.Context(), golden, nil); err != nil || check.Problem != "" || check.Frames != counters.Frames {
			t.Fatalf("self-test %d: %+v, %v", round, check, err)
		}
		words, count := noisyWords(device.Code(), 1, 40), 0
		err = device.Stream(t.Context(), from(words), func(sent rm.Word, got host.Result) error {
			if want := must(golden.DecodeFrames([]rm.Frame{{Bits: words[count]}}))[0]; !got.Word.Equal(want.Word) || !sent.Equal(words[count]) {
				t.Errorf("word %d is wrong", count)
			}
			count++
			return nil
		})
		if err != nil || count != len(words) {
			t.Fatalf("stream %d: %d results, %v", round, count, err)
		}
	}
}

// unruly repeats, delays or loses one packet in about seven.
func unruly(seed uint64) testenv.Damage {
	random := rand.New(rand.NewPCG(seed, 0))
	return testenv.Shuffle(func([]byte) []int {
		late := 1 + random.IntN(1<<random.IntN(7))
		if faults := [][]int{{0, 0}, {0, late}, {late}, {}}; random.IntN(7) == 0 {
			return faults[random.IntN(len(faults))]
		}
		return []int{0}
	})
}

func TestRepeatedAndLatePacketsChangeNoResult(t *testing.T) {
	soft := newDesign("soft", 3, 1).Design
	for seed := range uint64(12) {
		synctest.Test(t, func(t *testing.T) {
			exercise(t, testenv.Damaged(newFake(), unruly(seed), unruly(^seed)))
			exercise(t, testenv.Damaged(wire.NewFakeOf(soft, 2), unruly(seed), unruly(^seed)))
		})
	}
}

func TestTheRTLCopesWithRepeatedAndLatePackets(t *testing.T) {
	for _, name := range []string{"fast", "soft"} {
		for seed := range uint64(3) {
			exercise(t, testenv.Damaged(startModel(t, model.Options{Design: newDesign(name, 4, 2)}), unruly(seed), unruly(^seed)))
		}
	}
}

func TestALateCopyOfAnyRequestChangesNoResult(t *testing.T) {
	soft := newDesign("soft", 3, 1).Design
	for kind := wire.Identify; kind <= wire.Finish; kind++ {
		for _, late := range []int{1, 3, 6, 40} {
			t.Run(fmt.Sprintf("kind %d, %d late", kind, late), func(t *testing.T) {
				seen := 0
				copies := testenv.Shuffle(func(packet []byte) []int {
					if wire.Kind(packet[0]) == kind {
						if seen++; seen%3 == 2 {
							return []int{0, late}
						}
					}
					return []int{0}
				})
				synctest.Test(t, func(t *testing.T) { exercise(t, testenv.Damaged(wire.NewFakeOf(soft, 1), copies, nil)) })
			})
		}
	}
}

func TestALineThatSpoilsEveryAttemptIsTroubleAndNoVerdict(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		restarts := testenv.Shuffle(func(packet []byte) []int {
			if wire.Kind(packet[0]) == wire.Start {
				return []int{0, 2}
			}
			return []int{0}
		})
		_, err := open(t, testenv.Damaged(wire.NewFakeOf(small.Design, 2), restarts, nil)).SelfTest(t.Context(), host.SelfTest{Frames: 9000})
		if exit.Status(err) != exit.Device {
			t.Errorf("got %v", err)
		}
	})
}

func TestAnUnrulyLineExcusesNoFaultOfTheDevice(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		fake := newFake()
		fake.Tamper = func(request, reply wire.Packet) []wire.Packet {
			if request.Kind == wire.Poll {
				reply.Body = reply.Body[:5]
			}
			return []wire.Packet{reply}
		}
		_, err := open(t, testenv.Damaged(fake, unruly(1), unruly(2))).SelfTest(t.Context(), host.SelfTest{Frames: 100})
		if !errors.Is(err, host.ErrProtocol) {
			t.Errorf("got %v", err)
		}
	})
}
