package verify

import (
	"context"
	"encoding/binary"
	"encoding/xml"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/wire"
	"github.com/rmfpga/rmfpga/rm"
)

var code, _ = rm.NewCode(4, 2)

func newJob(t *testing.T, fake *wire.Fake, traffic Traffic) Job {
	t.Helper()
	job := Job{Traffic: traffic, Replay: Replay{
		File: filepath.Join(t.TempDir(), "rmfpga-failures.csv"), Whole: []string{"whole"}, Device: []string{"device"},
	}}
	job.Target.Port = testenv.Listen(t, fake)
	return job
}

func frames(n uint64) Traffic { return Traffic{Seed: 1, Frames: &n} }

// faulty returns a device that passes each streamed word and its result through damage.
func faulty(damage func(word rm.Word, result *rm.Result)) *wire.Fake {
	fake := wire.NewFake(code)
	fake.Tamper = func(request, reply wire.Packet) []wire.Packet {
		if request.Kind == wire.Decode {
			results := reply.Body[1+binary.Size(wire.Timing{}):]
			for word := range slices.Chunk(request.Body, wire.FrameBytes(fake.Design)) {
				result := wire.LayoutOf(fake.Design).Parse(results)
				damage(wire.ParseWord(word, code.N()), &result)
				results = results[copy(results, wire.LayoutOf(fake.Design).Append(nil, result)):]
			}
		}
		return []wire.Packet{reply}
	}
	return fake
}

func expect(t *testing.T, report *Report, err error, verdict string, status int, texts ...string) {
	t.Helper()
	all := fmt.Sprint(report.Summary(), err)
	if report.Verdict != verdict || exit.Status(err) != status {
		t.Errorf("verdict %s and status %d, want %s and %d:\n%s", report.Verdict, exit.Status(err), verdict, status, all)
	}
	for _, text := range texts {
		if !strings.Contains(all, text) {
			t.Errorf("no %q in:\n%s", text, all)
		}
	}
	checkJUnit(t, report)
}

// checkJUnit holds the JUnit report to the verdict: a CI server must show red unless it is a pass.
func checkJUnit(t *testing.T, report *Report) {
	t.Helper()
	var text strings.Builder
	var parsed struct {
		Tests    int        `xml:"tests,attr"`
		Failures int        `xml:"failures,attr"`
		Errors   int        `xml:"errors,attr"`
		Cases    []struct{} `xml:"testsuite>testcase"`
	}
	if err := report.WriteJUnit(&text); err != nil {
		t.Fatal(err)
	}
	if err := xml.Unmarshal([]byte(text.String()), &parsed); err != nil {
		t.Fatal(err)
	}
	// GitLab shows a problem's text, and not its message.
	if strings.Contains(text.String(), `"></error>`) || strings.Contains(text.String(), `"></failure>`) {
		t.Errorf("a problem has no text:\n%s", text.String())
	}
	if parsed.Tests == 0 || parsed.Tests != len(parsed.Cases) || parsed.Failures > 0 != (report.Verdict == Fail) ||
		parsed.Failures+parsed.Errors == 0 != (report.Verdict == Pass) {
		t.Errorf("verdict %s gave:\n%s", report.Verdict, text.String())
	}
}

func TestSuiteSendsEverySingleErrorAndPasses(t *testing.T) {
	var singles uint64
	fake := faulty(func(word rm.Word, result *rm.Result) {
		if errors := word.Xor(result.Word); errors.Weight() == 1 {
			singles |= errors[0]
		}
	})
	report, err := Run(t.Context(), newJob(t, fake, Traffic{Seed: 1}))
	expect(t, report, err, Pass, exit.Pass, "every single error", "weights 2 to 4", "ties", "close votes",
		"every iteration", "channel, p = ", "signatures cover 2,454 frames", "PASS: 0 mismatches in 11,445 frames, simulated")
	if singles != 0xffff || report.Replay != "" || report.FrameErrors == 0 {
		t.Errorf("single errors at %x, replay %q, %d frame errors", singles, report.Replay, report.FrameErrors)
	}
}

func TestEveryDesignHasASuiteWithNoEmptyStage(t *testing.T) {
	for m := 2; m <= 8; m++ {
		for r := 1; r < min(m, 5); r++ {
			for _, name := range []string{rm.Fast, rm.Paper} {
				d, err := design.Ask("--design %v -m %v -r %v --lanes %v", name, m, r, min(r-1, 1)).Resolve()
				if err != nil {
					t.Fatal(err)
				}
				for _, stage := range suite(d, 1) {
					if stage.frames == 0 {
						t.Errorf("%s: %s is empty", d, stage.name)
					}
				}
			}
		}
	}
}

func TestEachFieldOfAResultIsCompared(t *testing.T) {
	for shown, damage := range map[string]func(*rm.Result){
		"   ^     ^\n  differs   at bits 3 9": func(r *rm.Result) { r.Word.Flip(3); r.Word.Flip(9) },
		"at message bits 10":                  func(r *rm.Result) { r.Message.Flip(10) },
		"in codeword: expected 1":             func(r *rm.Result) { r.Codeword = false },
		"in iterations: expected":             func(r *rm.Result) { r.Iterations = 3 - r.Iterations },
	} {
		newFake := func() *wire.Fake {
			return faulty(func(word rm.Word, result *rm.Result) {
				if word[0]%16 == 5 && result.Codeword {
					damage(result)
				}
			})
		}
		job := newJob(t, newFake(), frames(500))
		report, err := Run(t.Context(), job)
		expect(t, report, err, Fail, exit.Fail, shown, "To replay:\n  device --vectors "+shellCommand([]string{job.Replay.File}))

		job.Target.Port, job.Traffic = testenv.Listen(t, newFake()), Traffic{Vectors: report.FailuresFile}
		again, err := Run(t.Context(), job)
		expect(t, again, err, Fail, exit.Fail, shown, "rmfpga-failures.csv"+":2", "rmfpga-failures-again.csv")
		if report.Frames != 500 || again.Frames != report.Mismatches || again.Mismatches != again.Frames {
			t.Errorf("the run found %+v and its replay %+v", report.Counts, again.Counts)
		}
	}
}

func TestAMessageBesideAWordThatIsNoCodewordIsAMismatch(t *testing.T) {
	want, got := rm.Result{Word: rm.Word{1}, Iterations: 1}, rm.Result{Word: rm.Word{1}, Iterations: 1, Message: rm.Word{0}}
	clean := agrees(got, want)
	if got.Message.Flip(2); !clean || agrees(got, want) {
		t.Errorf("it agrees: %t with a zero message, and %t with another", clean, agrees(got, want))
	}
}

func TestFailuresAreAllCountedButKeptWithinBounds(t *testing.T) {
	job := newJob(t, faulty(func(_ rm.Word, result *rm.Result) { result.Word.Flip(0) }), frames(3000))
	job.Replay.File = filepath.Join(os.DevNull, "failures.csv")
	t.Setenv("TMPDIR", t.TempDir())
	report, err := Run(t.Context(), job)
	expect(t, report, err, Fail, exit.Fail, "3,000 mismatches in 3,000 frames", "the first 1,000 failing frames")
	saved, err := os.ReadFile(report.FailuresFile)
	if rows := strings.Count(string(saved), "\n") - 1; err != nil || rows != maxFailures || len(report.Failures) != maxFailuresInJSON {
		t.Errorf("saved %d rows and reported %d, %v", rows, len(report.Failures), err)
	}
}

func TestAFaultThatDoesNotRecurAloneReplaysTheWholeRun(t *testing.T) {
	seen := 0
	report, err := Run(t.Context(), newJob(t, faulty(func(_ rm.Word, result *rm.Result) {
		if seen++; seen == 77 {
			result.Word.Flip(0)
		}
	}), frames(200)))
	expect(t, report, err, Fail, exit.Fail, "Mismatch at frame 77 of channel", "pass when sent again", "To replay:\n  whole\n")
}

func TestAWrongSelfTestFails(t *testing.T) {
	for shown, damage := range map[string]func(*wire.Report){
		"signature ":  func(r *wire.Report) { r.Signature++ },
		"bit errors,": func(r *wire.Report) { r.BitErrors++ },
		"iterations,": func(r *wire.Report) { r.Iterations++ },
	} {
		fake := wire.NewFake(code)
		fake.Tamper = func(request, reply wire.Packet) []wire.Packet {
			if counters, err := wire.Unmarshal[wire.Report](reply.Body[1:]); request.Kind == wire.Poll && err == nil {
				damage(&counters)
				reply.Body = append(reply.Body[:1], wire.Marshal(counters)...)
			}
			return []wire.Packet{reply}
		}
		report, err := Run(t.Context(), newJob(t, fake, Traffic{Seed: 1}))
		expect(t, report, err, Fail, exit.Fail, "Mismatch in self-test", shown, "pass when streamed", "To replay:\n  whole\n")
	}
}

func TestASelfTestThatIgnoresItsErrorLimitFails(t *testing.T) {
	fake, limited := wire.NewFake(code), false
	fake.Tamper = func(request, reply wire.Packet) []wire.Packet {
		if request.Kind == wire.Start {
			settings, _ := wire.Unmarshal[wire.Settings](request.Body)
			limited = settings.MaxFrameErrors == errorLimit
		}
		if counters, err := wire.Unmarshal[wire.Report](reply.Body[1:]); request.Kind == wire.Poll && err == nil && limited {
			counters.Frames, counters.Cycles = 2000, counters.Cycles+1000
			reply.Body = append(reply.Body[:1], wire.Marshal(counters)...)
		}
		return []wire.Packet{reply}
	}
	report, err := Run(t.Context(), newJob(t, fake, Traffic{Seed: 1}))
	expect(t, report, err, Fail, exit.Fail, "Mismatch in self-test to a limit", "past its limit of 20 frame errors")
}

func TestARunThatEndsEarlyKeepsItsCountAndNeverPasses(t *testing.T) {
	for _, c := range []struct {
		ending, verdict string
		wrong           bool
		status          int
		shown           string
	}{
		{"unplugged", Error, false, exit.Device, "ERROR: 0 mismatches"},
		{"unplugged", Fail, true, exit.Fail, "and then the run ended"},
		{"interrupted", Error, false, exit.Interrupted, "INTERRUPTED: 0 mismatches"},
		{"interrupted", Fail, true, exit.Interrupted, "To replay"},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		var fake *wire.Fake
		seen := uint64(0)
		fake = faulty(func(_ rm.Word, result *rm.Result) {
			switch seen++; {
			case seen == 1 && c.wrong:
				result.Word.Flip(0)
			case seen == 20_000 && c.ending == "unplugged":
				_ = fake.Close()
			case seen == 20_000:
				cancel()
			}
		})
		report, err := Run(ctx, newJob(t, fake, frames(1<<40)))
		cancel()
		expect(t, report, err, c.verdict, c.status, c.shown, "cut short")
		if report.Frames < 10_000 || report.Frames > 30_000 || report.Error == "" {
			t.Errorf("%s after %d frames, with error %q", c.ending, report.Frames, report.Error)
		}
	}
}

func TestLinkErrorsAreNotMismatches(t *testing.T) {
	job := Job{Traffic: frames(3000)}
	job.Target.Port = testenv.Listen(t, testenv.Damaged(wire.NewFake(code), nil, testenv.Noise(1, 3e-4)))
	report, err := Run(t.Context(), job)
	expect(t, report, err, Pass, exit.Pass, "Link errors: ", "0 mismatches in 3,000 frames")
}

func TestExhaustiveSendsEachCosetOnce(t *testing.T) {
	var sent []rm.Word
	fake := faulty(func(word rm.Word, _ *rm.Result) { sent = append(sent, word) })
	report, err := Run(t.Context(), newJob(t, fake, Traffic{Seed: 1, Exhaustive: true}))
	expect(t, report, err, Pass, exit.Pass, "each of the 32 cosets", "tie rule smallest", "in 32 frames")
	for i, a := range sent {
		if slices.ContainsFunc(sent[:i], func(b rm.Word) bool { return code.IsCodeword(a.Xor(b)) }) {
			t.Errorf("the coset of %x came twice", a)
		}
	}
}

func TestVectors(t *testing.T) {
	const word, other = "1000000000000000", "0100000000000000"
	for _, c := range []struct {
		text, verdict string
		status        int
		shown         string
	}{
		{word + "\n" + other, Pass, exit.Pass, "0 mismatches in 2 frames"},
		{"received,decoded\n" + word + ",0x0000\n", Pass, exit.Pass, "held to the decoded column in 1 row"},
		{"received,decoded\n" + word + "," + other, Fail, exit.Fail,
			"0 mismatches and 1 difference from the file's answers in 1 frame"},
		{"algo,tie,received\nipa,first," + word + "\nrpa,smallest," + word + "\nipa,smallest," + word, Pass, exit.Pass,
			"Left out 2 rows of "},
		{"tie,received\nfirst," + word, Error, exit.Usage, "nothing to check"},
		{"\n", Error, exit.Usage, "holds no words"},
		{word + "\n011\n", Error, exit.Usage, "<&>.csv:2: found 3 bits"},
	} {
		path := filepath.Join(t.TempDir(), "<&>.csv")
		if err := os.WriteFile(path, []byte(c.text), 0o600); err != nil {
			t.Fatal(err)
		}
		report, err := Run(t.Context(), newJob(t, wire.NewFake(code), Traffic{Vectors: path}))
		expect(t, report, err, c.verdict, c.status, c.shown)
	}
}

func TestNoFramesIsNoPass(t *testing.T) {
	report := newReport("verify", Traffic{})
	err := report.conclude(nil)
	expect(t, report, err, Error, exit.Usage, "no frame was checked")
}

func TestMemoryStaysFlat(t *testing.T) {
	var heap []int64
	seen := 0
	report, err := Run(t.Context(), newJob(t, faulty(func(rm.Word, *rm.Result) {
		if seen++; seen == 20_000 || seen == 200_000 {
			runtime.GC()
			var stats runtime.MemStats
			runtime.ReadMemStats(&stats)
			heap = append(heap, int64(stats.HeapAlloc))
		}
	}), frames(200_000)))
	expect(t, report, err, Pass, exit.Pass)
	// Keeping so much as one word for each frame would take over 5 MB.
	if heap[1]-heap[0] > 3<<20 {
		t.Errorf("the heap grew from %d to %d bytes", heap[0], heap[1])
	}
}

func TestReplayCommandSurvivesTheShell(t *testing.T) {
	args := []string{"my rtl", "it's", "$HOME;`id`", "", "*", "~", `a\b`}
	out, err := exec.CommandContext(t.Context(), testenv.Tool(t, "sh"), "-c",
		shellCommand(append([]string{"printf", `%s\n`}, args...))).Output()
	if want := strings.Join(args, "\n") + "\n"; err != nil || string(out) != want {
		t.Errorf("got %q, %v", out, err)
	}
}
