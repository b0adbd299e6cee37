package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/system/progress"
)

const checkpointInterval = 5 * time.Second

// A Runner does the measuring. None of its fields changes the numbers of a software sweep.
type Runner struct {
	Threads int    // 0 is one for each core
	Kernel  string // empty is the fastest
	Device  *host.Device

	Progress *progress.Line
	// Output, unless nil, gets each row as soon as it is known.
	Output *Output
	// File, unless empty, keeps the report as it grows. Plot, unless empty, gets its picture at the end.
	File, Plot string
}

// Run finishes the report. If it fails or is interrupted, the report and the outputs hold what was
// measured until then.
func (runner Runner) Run(ctx context.Context, r *Report) error {
	// More threads than cores would only cost memory.
	threads := min(cmp.Or(runner.Threads, runtime.GOMAXPROCS(0)), runtime.NumCPU())
	workers, err := newWorkers(r.design, runner.Kernel, threads)
	if err != nil {
		return err
	}
	job := &run{Runner: runner, report: r, workers: workers, began: time.Now()}
	defer job.Progress.Clear()

	r.Complete = false
	job.checkpoint()
	err = exit.Cause(ctx, job.measureAll(ctx))
	r.Complete = err == nil
	err = errors.Join(job.deliver(r), err)
	job.summarise()
	if verdict := r.Verdict(); verdict != nil && err != nil {
		// The mismatch sets the exit status, since it matters more than whatever ended the run.
		return exit.Failf("%w\n%s", verdict, err.Error())
	}
	return cmp.Or(err, r.Verdict())
}

type run struct {
	Runner
	report       *Report
	workers      []worker
	frames       uint64 // decoded by this run
	began, saved time.Time
	cannotSave   bool
	// Whether the device has had its noisy self-test, and whether any check has failed.
	exercised, faulty bool
}

func (job *run) measureAll(ctx context.Context) error {
	r := job.report
	if r.Method == Exact {
		err := countCorrected(ctx, job.workers, r, func(cosets uint64) {
			job.frames = cosets
			job.Progress.Update("%s of %s cosets", progress.Count(cosets), progress.Count(1<<(r.N-r.K)))
		})
		if err != nil {
			return err
		}
	}
	for i := range r.Points {
		err := job.measure(ctx, &r.Points[i])
		// A device that hung or broke an assertion is wrong too. The saved point must say so, for a later resumption.
		r.Points[i].Mismatch = r.Points[i].Mismatch || exit.Status(err) == exit.Fail
		if err != nil || i == len(r.Points)-1 {
			return err
		}
		// A row is saved before it is printed. A long list of quick points is saved in groups.
		const fewPoints = 100
		if len(r.Points) > fewPoints && time.Since(job.saved) < time.Second {
			continue
		}
		job.checkpoint()
		job.Progress.Clear()
		if err := job.Output.rows(r, i+1); err != nil {
			return err
		}
	}
	return nil
}

func (job *run) measure(ctx context.Context, point *Point) error {
	r, before := job.report, point.Frames
	defer func() {
		r.derive(point)
		job.frames += point.Frames - before
	}()
	if r.Method == Exact {
		point.Stop = stopExact
		return nil
	}
	q := r.quota(point.Channel)
	if point.Stop = cmp.Or(point.Stop, q.reached(point.Counts)); point.Stop != "" {
		return nil
	}
	if err := job.exerciseCounters(ctx); err != nil {
		return err
	}
	// A fault that was found earlier marks the point now, so that it is saved even if the run is interrupted.
	point.Mismatch = point.Mismatch || job.faulty
	limited, stop := q.withDeadline(ctx)
	defer stop()
	update := job.watch(point, q)
	var err error
	if r.Method == Device {
		err = job.measureOnDevice(limited, point, update)
	} else {
		err = simulate(limited, job.workers, r, point, update)
	}
	if !errors.Is(err, context.Canceled) || !errors.Is(context.Cause(limited), errTimeUp) {
		return err
	}
	if point.Stop = stopTime; point.Frames == 0 {
		job.Progress.Notef("note: at %v the time was up before the first frames were done: give --time more", point.traffic())
	}
	return nil
}

// watch returns a function that shows how a point is doing, and saves the report now and then.
func (job *run) watch(point *Point, q quota) func() {
	const patience, tooLong = 10 * time.Second, time.Hour
	before, began, warned := point.Counts, time.Now(), q.time > 0
	return func() {
		job.Progress.Update("%v: %s errors in %s frames, FER %.2e, %s", point.traffic(),
			progress.Count(point.FrameErrors), progress.Count(point.Frames),
			float64(point.FrameErrors)/float64(max(1, point.Frames)), speed(point.Frames-before.Frames, began))
		if elapsed := time.Since(began); !warned && elapsed > patience && point.Frames > before.Frames {
			hours := q.framesLeft(point.Counts) / float64(point.Frames-before.Frames) * elapsed.Hours()
			if warned = hours > tooLong.Hours(); warned {
				job.Progress.Notef("note: %v may take %.3g hours more at this rate; --time or a lower --frames would end it sooner",
					point.traffic(), hours)
			}
		}
		if time.Since(job.saved) >= checkpointInterval {
			job.report.derive(point)
			job.checkpoint()
		}
	}
}

// checkpoint does not end the sweep if it fails: the disk may have room again by the end.
func (job *run) checkpoint() {
	job.saved = time.Now()
	if job.File == "" || isStream(job.File) {
		return
	}
	err := job.report.Save(job.File)
	if err != nil && !job.cannotSave {
		job.Progress.Notef("note: %v; the sweep goes on", err)
	}
	job.cannotSave = err != nil
}

func speed(frames uint64, since time.Time) string {
	return progress.Count(uint64(float64(frames)/max(time.Since(since).Seconds(), 1e-9))) + " frames/s"
}

func (job *run) summarise() {
	means := fmt.Sprintf("%s kernels, --threads %d", job.workers[0].Kernel(), len(job.workers))
	if job.Device != nil {
		means = job.Device.String()
	}
	if job.frames > 0 {
		job.Progress.Notef("%s frames in %.2f s: %s (%s)", progress.Count(job.frames),
			time.Since(job.began).Seconds(), speed(job.frames, job.began), means)
	}
	switch {
	case job.report.Complete || job.report.Method == Exact:
	case job.File == "" || isStream(job.File):
		job.Progress.Notef("the sweep is unfinished; with --json FILE it could have been resumed")
	default:
		job.Progress.Notef("the sweep is unfinished; run the same command again to resume it from %s", job.File)
	}
}

// Verdict fails a sweep whose device disagreed with the golden decoder.
func (r *Report) Verdict() error {
	for _, point := range r.Points {
		if point.Mismatch {
			return exit.Failf("mismatch: at %v the device did not give the golden decoder's results, "+
				"so this is not the curve of the specified decoder; rmfpga verify shows the frames", point.traffic())
		}
	}
	return nil
}
