package sweep

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/system/progress"
	"github.com/rmfpga/rmfpga/internal/wire"
	"github.com/rmfpga/rmfpga/rm"
)

const smallEnsemble = "-m 5 -r 2 --design ensemble --nmax 8 --accept 8 --agree 2 --checks 1 --reject 20"

func smallEnsembleSweep(limits Limits) *Report {
	return sweepOf(smallEnsemble+fading, limits, EbN0, 3, 7.5)
}

func TestLostAndUndetectedFramesAreThoseOfThePlainDecoder(t *testing.T) {
	r := finish(t, Runner{}, sweepOf(smallEnsemble+" --reject 30", Limits{Errors: 60}, EbN0, 1))
	source := must(must(r.transmission(r.Points[0].Channel).Source(r.Seed)).Vectorised("portable"))
	plain, sent, values := must(rm.NewEnsembleReference(r.design)), rm.NewWord(r.N), make(rm.Values, r.N)
	var frames, wrong, lost, undetected, likelier uint64
	count := func(counter *uint64, condition bool) {
		if condition {
			*counter++
		}
	}
	for ; wrong < 60; frames++ {
		source.FillValues(sent, values, frames, 1)
		result := must(plain.Decode(values))
		isWrong := !result.Word.Equal(sent)
		count(&wrong, isWrong)
		count(&lost, isWrong || !result.Trusted)
		count(&undetected, isWrong && result.Trusted)
		count(&likelier, result.Codeword && correlation(result.Word, values) > correlation(sent, values))
	}
	p := r.Points[0]
	if p.Frames != frames || *p.Lost != lost || p.Undetected != undetected || *p.MLErrors != likelier || lost == wrong || undetected == 0 {
		t.Errorf("want %d frames, %d lost, %d undetected and %d likelier, got\n%s", frames, lost, undetected, likelier, printed(r, CSV))
	}
	if low, high := interval(float64(lost), float64(frames)); *p.LostLow != *rounded(low) || *p.LostHigh != *rounded(high) {
		t.Errorf("the interval of the lost frames is %g to %g, want %g to %g", *p.LostLow, *p.LostHigh, low, high)
	}
}

func TestADeviceLosesAsManyFramesAsSoftware(t *testing.T) {
	want := finish(t, Runner{}, smallEnsembleSweep(Limits{Frames: 100_000}))
	device := plugIn(t, wire.NewFakeOf(want.design, 2))
	got := smallEnsembleSweep(Limits{Frames: 8000})
	got.Method = Device
	got.bind(device)
	for i, p := range finish(t, Runner{Device: device}, got).Points {
		w := want.Points[i]
		if math.Abs(*p.LostRate-*w.LostRate) > *p.LostHigh-*p.LostLow || math.Abs(*p.MeanFODs / *w.MeanFODs - 1) > 0.05 ||
			math.Abs(*p.UndetectedRate-*w.UndetectedRate) > *p.UndetectedHigh-*p.UndetectedLow || *p.Lost == p.FrameErrors {
			t.Errorf("the device gives\n%sand software\n%s", printed(got, Table), printed(want, Table))
		}
	}
}

func TestAWrongCountOfLostFramesFailsTheSweep(t *testing.T) {
	r := sweepOf(smallEnsemble, Limits{Frames: 100}, EbN0, 9)
	fake := wire.NewFakeOf(r.design, 1)
	fake.Tamper = func(request, reply wire.Packet) []wire.Packet {
		if request.Kind == wire.Poll {
			score := must(wire.Unmarshal[wire.Score](reply.Body[1:]))
			score.Lost = score.FrameErrors
			reply.Body = append(reply.Body[:1], wire.Marshal(score)...)
		}
		return []wire.Packet{reply}
	}
	var notes strings.Builder
	device := plugIn(t, fake)
	err := Runner{Device: device, Progress: progress.New(&notes)}.Run(t.Context(), deviceSweep(device, r.Limits, EbN0, 9))
	if exit.Status(err) != exit.Fail || !strings.Contains(notes.String(), "lost frames") {
		t.Errorf("got %v and the notes %q", err, &notes)
	}
}

func TestASweepTakesTheLowestSchemaThatHoldsIt(t *testing.T) {
	for _, c := range []struct {
		flags   string
		axis    Axis
		schema  int
		channel string
	}{
		{"--design paper", P, 1, ""}, {"", Weight, 1, ""}, {" --channel awgn", EbN0, 2, ""}, {"--design soft", P, 2, ""},
		{fading, EbN0, 3, "rayleigh"}, {"--design soft" + fading, EbN0, 3, "rayleigh"},
		{ensembleFlags63, EbN0, 3, "awgn"}, {ensembleFlags63, P, 3, "bsc"}, {ensembleFlags63, Weight, 3, "weight"},
	} {
		r := finish(t, Runner{}, sweepOf(c.flags, Limits{Frames: 5}, c.axis, 1))
		if loaded := must(parse([]byte(printed(r, JSON)))); loaded.Schema != c.schema || loaded.ChannelName != c.channel {
			t.Errorf("%+v: got schema %d and channel %q", c, loaded.Schema, loaded.ChannelName)
		}
	}
}

func TestDamagedFilesOfSchema3AreRefused(t *testing.T) {
	good := printed(must(Load(filepath.Join("testdata", "schema-3.json"))), JSON)
	for text, want := range map[string]string{
		withValue(good, "schema", "2"):                      "do not go together with schema 2",
		withValue(good, "channel", `"rician"`):              "do not go together with schema 3",
		withValue(good, "lost", "0"):                        "contradict",
		withValue(good, "lost", "99999"):                    "contradict",
		withValue(good, "lost", "null"):                     `lacks a value for "lost"`,
		withValue(good, "checks", "0"):                      "do not go together",
		withValue(good, "reject", "256"):                    "reject is 256",
		withValue(good, "reject", `"20"`):                   "whole numbers",
		withValue(good, "agree", `2, "lanes": 2`):           `no parameter "lanes"`,
		strings.Replace(good, `"accept": 8,`, "", 1):        `lacks a value for "accept"`,
		strings.Replace(good, `"channel":`, `"medium":`, 1): "do not go together with schema 3",
	} {
		_, err := load(t, text)
		wantUsageError(t, err, want)
	}
}
