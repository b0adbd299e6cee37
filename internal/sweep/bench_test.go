package sweep

import (
	"fmt"
	"runtime"
	"testing"
	"time"

	"github.com/rmfpga/rmfpga/internal/kernel"
	"github.com/rmfpga/rmfpga/rm"
)

// timeSweep returns the seconds that the whole chain takes: encoder, channel, decoder and counting.
func timeSweep(b *testing.B, runner Runner, m int, p float64, frames uint64) float64 {
	report := newReport(b, Software, m, 3, rm.Options{}, Limits{Frames: frames}, p)
	began := time.Now()
	if err := runner.Run(b.Context(), report); err != nil {
		b.Fatal(err)
	}
	return time.Since(began).Seconds()
}

// compare runs the contenders in turn, so that all meet the same load on the machine, and reports
// each one's rate and its ratio to the last.
func compare(b *testing.B, m int, p float64, frames uint64, names []string, runners []Runner) {
	seconds := make([]float64, len(runners))
	for b.Loop() {
		for i, runner := range runners {
			seconds[i] += timeSweep(b, runner, m, p, frames)
		}
	}
	last := len(runners) - 1
	for i, name := range names {
		b.ReportMetric(float64(b.N)*float64(frames)/seconds[i], name+"-frames/s")
		if i != last {
			b.ReportMetric(seconds[last]/seconds[i], name+"/"+names[last])
		}
	}
}

func BenchmarkKernels(b *testing.B) {
	var names []string
	var runners []Runner
	for _, kernels := range kernel.Available() {
		names, runners = append(names, kernels.Name), append(runners, Runner{Threads: 1, Kernels: kernels})
	}
	b.Run("RM(6,3),p=0.01", func(b *testing.B) { compare(b, 6, 0.01, 3_000_000, names, runners) })
	b.Run("RM(7,3),p=0.05", func(b *testing.B) { compare(b, 7, 0.05, 100_000, names, runners) })
}

func BenchmarkThreads(b *testing.B) {
	compare(b, 6, 0.01, 10_000_000, []string{"two", "one"}, []Runner{{Threads: 2}, {Threads: 1}})
}

// BenchmarkMemory reports the memory that the process has taken from the system after each size.
func BenchmarkMemory(b *testing.B) {
	for _, frames := range []uint64{2_000_000, 20_000_000} {
		b.Run(fmt.Sprint(frames, "-frames"), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				timeSweep(b, Runner{}, 6, 0.01, frames)
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.Sys)/1e6, "process-MB")
		})
	}
}
