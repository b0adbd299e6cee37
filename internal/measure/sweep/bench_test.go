//go:build unix

package sweep

import (
	"fmt"
	"runtime"
	"syscall"
	"testing"
	"time"

	"github.com/rmfpga/rmfpga/rm"
)

// A clock tells the seconds since some fixed moment.
type clock func() float64

func wallClock() float64 { return float64(time.Now().UnixNano()) / 1e9 }

// cpuClock stands still while other programs have the core.
func cpuClock() float64 {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		panic(err)
	}
	return float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9
}

// A workload is a point of a sweep, long enough to take about a second.
type workload struct {
	name, flags string
	axis        Axis
	value       float64
	frames      uint64
}

var (
	hard63     = workload{"hard-RM(6,3),p=0.01", "", P, 0.01, 3_000_000}
	hard73     = workload{"hard-RM(7,3),p=0.05", "-m 7", P, 0.05, 100_000}
	soft63     = workload{"soft-RM(6,3),4dB", "--design soft", EbN0, 4, 1_000_000}
	soft73     = workload{"soft-RM(7,3),3dB", "--design soft -m 7", EbN0, 3, 100_000}
	ensemble63 = workload{"ensemble-RM(6,3),4dB", "--design ensemble", EbN0, 4, 5_000_000}
	ensemble73 = workload{"ensemble-RM(7,3),3dB", "--design ensemble -m 7", EbN0, 3, 1_000_000}
)

func (l workload) run(b *testing.B, runner Runner) {
	finish(b, runner, sweepOf(l.flags, Limits{Frames: l.frames}, l.axis, l.value))
}

type contender struct {
	name string
	workload
	Runner
}

// compare runs the whole chain (encoder, channel, decoder and counting) for each contender in turn,
// so that all meet the same load on the machine. It reports each one's rate and its ratio to the last.
func compare(b *testing.B, now clock, contenders ...contender) {
	seconds := make([]float64, len(contenders))
	for b.Loop() {
		for i, c := range contenders {
			began := now()
			c.run(b, c.Runner)
			seconds[i] += now() - began
		}
	}
	rate := func(i int) float64 { return float64(b.N) * float64(contenders[i].frames) / seconds[i] }
	last := len(contenders) - 1
	for i, c := range contenders {
		b.ReportMetric(rate(i), c.name+"-frames/s")
		if i != last {
			b.ReportMetric(rate(i)/rate(last), c.name+"/"+contenders[last].name)
		}
	}
}

// BenchmarkKernels gives frames a second of CPU time, on one thread.
func BenchmarkKernels(b *testing.B) {
	for _, l := range []workload{hard63, hard73, soft63, soft73, ensemble63, ensemble73} {
		var contenders []contender
		for _, name := range rm.Kernels() {
			contenders = append(contenders, contender{name, l, Runner{Threads: 1, Kernel: name}})
		}
		// The portable kernels would take most of the time.
		contenders[len(contenders)-1].frames /= 5
		b.Run(l.name, func(b *testing.B) { compare(b, cpuClock, contenders...) })
	}
}

// BenchmarkSoftAgainstHard gives a ratio, which depends less on the machine than either rate.
func BenchmarkSoftAgainstHard(b *testing.B) {
	compare(b, cpuClock, contender{"soft", soft63, Runner{Threads: 1}}, contender{"hard", hard63, Runner{Threads: 1}})
}

// BenchmarkEnsembleAgainstSoft gives that ratio for each instruction set.
func BenchmarkEnsembleAgainstSoft(b *testing.B) {
	for _, pair := range [][2]workload{{ensemble63, soft63}, {ensemble73, soft73}} {
		for _, name := range rm.Kernels() {
			ensemble, soft, runner := pair[0], pair[1], Runner{Threads: 1, Kernel: name}
			if name == "portable" {
				ensemble.frames, soft.frames = ensemble.frames/10, soft.frames/10
			}
			b.Run(ensemble.name+"/"+name, func(b *testing.B) {
				compare(b, cpuClock, contender{"ensemble", ensemble, runner}, contender{"soft", soft, runner})
			})
		}
	}
}

// BenchmarkThreads goes by the wall clock, so it needs two idle cores.
func BenchmarkThreads(b *testing.B) {
	for _, l := range []workload{hard63, soft63, soft73} {
		l.frames *= 3
		b.Run(l.name, func(b *testing.B) {
			compare(b, wallClock, contender{"two", l, Runner{Threads: 2}}, contender{"one", l, Runner{Threads: 1}})
		})
	}
}

// BenchmarkMemory reports the memory that the process has taken from the system after each size.
func BenchmarkMemory(b *testing.B) {
	for _, l := range []workload{ensemble63, soft63, hard63} {
		for _, l.frames = range []uint64{1_000_000, 10_000_000} {
			b.Run(fmt.Sprint(l.name, "/", l.frames, "-frames"), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					l.run(b, Runner{})
				}
				var memory runtime.MemStats
				runtime.ReadMemStats(&memory)
				b.ReportMetric(float64(memory.Sys)/1e6, "process-MB")
			})
		}
	}
}
