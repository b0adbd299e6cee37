// Package sweep measures error-rate curves: by simulation with the golden decoder, exactly over all
// cosets, or from a device's self-test.
package sweep

import (
	"cmp"
	"math"
	"math/big"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

// A schema fixes the sequence of frames as well as the keys, since a resumed or merged sweep relies on
// that. A report takes the lowest schema that can hold it, so that as many releases as possible can read it.
const (
	hardSchema    = 1 // a hard decoder, at a probability or a weight
	softSchema    = 2 // adds the soft decoder, Eb/N0 and the maximum-likelihood bound
	channelSchema = 3 // adds the channel's name, every later decoder, and lost frames
)

// schemaOf returns the first schema that could hold a design.
func schemaOf(design string) int {
	return cmp.Or(map[string]int{rm.Fast: hardSchema, rm.Soft: softSchema}[decoderOf(design)], channelSchema)
}

// The methods of measuring.
const (
	Software = "software"
	Exact    = "exact"
	Device   = "device"
)

// A Report is a sweep: what to measure, and how far that has got. It holds nothing that depends on
// the machine or the clock, so equal sweeps give equal files.
type Report struct {
	Schema   int    `json:"schema"`
	Command  string `json:"command"`
	Complete bool   `json:"complete"`
	Settings
	Limits Limits `json:"limits"`
	// MergedShards is set when shards stopped at different frames, so that no single run matches.
	MergedShards int               `json:"merged_shards,omitzero"`
	Simulated    bool              `json:"simulated"`
	Device       *host.Description `json:"device,omitzero"`
	// EarlierRTL lists the hashes of other builds that counted some of a resumed sweep's frames.
	EarlierRTL []string    `json:"earlier_rtl_hashes,omitzero"`
	Points     []Point     `json:"points"`
	Cosets     uint64      `json:"cosets,omitzero"`
	Corrected  []Corrected `json:"corrected,omitzero"`
}

// Corrected counts the error patterns of one weight that the decoder corrects.
type Corrected struct {
	Weight    int      `json:"weight"`
	Patterns  *big.Int `json:"patterns"`
	Corrected uint64   `json:"corrected"`
}

// NewReport returns a sweep that has yet to run.
func NewReport(settings Settings, limits Limits, channels []Channel) (*Report, error) {
	r := &Report{Command: "sweep", Settings: settings, Limits: limits, Simulated: settings.Method != Exact}
	for _, channel := range channels {
		channel.fades = settings.ChannelName == traffic.NameRayleigh
		if err := r.transmission(channel).Check(); err != nil {
			return nil, exit.Usagef("%w", err)
		}
		r.Points = append(r.Points, Point{Channel: channel})
	}
	r.Schema, r.ChannelName = r.leastSchema()
	for i := range r.Points {
		r.derive(&r.Points[i])
	}
	if settings.Method == Exact {
		r.Limits = Limits{}
		return r, checkExact(settings)
	}
	if limits == (Limits{}) {
		return nil, exit.Usagef("with --errors 0 nothing would stop a point: add --frames or --time")
	}
	return r, nil
}

func (r *Report) axis() Axis { return r.Points[0].axis() }

func (r *Report) transmission(c Channel) traffic.Transmission { return c.traffic().For(r.design) }

// channelName is awgn, rayleigh, bsc or weight.
func (r *Report) channelName() string {
	return cmp.Or(r.Points[0].traffic().Name(), map[Axis]string{P: "bsc", Weight: "weight"}[r.axis()])
}

// leastSchema also returns the channel's name, if the schema stores it.
func (r *Report) leastSchema() (schema int, channelName string) {
	bySchema := map[string]int{traffic.NameAWGN: softSchema, traffic.NameRayleigh: channelSchema}
	if schema = max(schemaOf(r.design.Name), bySchema[r.channelName()]); schema < channelSchema {
		return schema, ""
	}
	return schema, r.channelName()
}

// hasMLBound reports whether the sweep counts the errors that no decoder could have avoided.
func (r *Report) hasMLBound() bool { return r.Schema >= softSchema && r.Method == Software }

// Counts are sums over frames. Bit errors are in the decoded word, not in the message.
type Counts struct {
	Frames      uint64 `json:"frames"`
	FrameErrors uint64 `json:"frame_errors"`
	Undetected  uint64 `json:"undetected"`
	BitErrors   uint64 `json:"bit_errors"`
	// BitErrorSquares sums the square of each frame's bit errors. A device does not count it.
	BitErrorSquares uint64 `json:"bit_error_squares,omitzero"`
	Iterations      uint64 `json:"iterations"`
	FODs            uint64 `json:"fods"`
	// likelier counts the wrong codewords that fit the input better than the one sent.
	likelier uint64
	// rejected counts the right results that were not trusted. With the frame errors, they are the lost frames.
	rejected uint64
}

func (c *Counts) add(more Counts) {
	c.Frames += more.Frames
	c.FrameErrors += more.FrameErrors
	c.Undetected += more.Undetected
	c.BitErrors += more.BitErrors
	c.BitErrorSquares += more.BitErrorSquares
	c.Iterations = addWork(c.Iterations, more.Iterations)
	c.FODs = addWork(c.FODs, more.FODs)
	c.likelier += more.likelier
	c.rejected += more.rejected
}

func (c Counts) lost() uint64 { return c.FrameErrors + c.rejected }

// Counts of iterations and FODs saturate at mostWork. Under a huge Nmax, one frame that never settles can reach it.
const mostWork = math.MaxInt64

func addWork(a, b uint64) uint64 { return min(a+b, mostWork) }

// A Point is one row of the results.
type Point struct {
	Channel
	// Crossover is the probability that a bit arrives with the wrong sign, where that is not simply
	// p: at an Eb/N0, and on a device, whose channel comes in steps.
	Crossover *float64 `json:"crossover,omitzero"`
	// ValueProbabilities is the channel that a device of soft values really makes, as [host.Device.Channel] gives it.
	ValueProbabilities []float64 `json:"value_probabilities,omitzero"`
	Counts
	Rates
	// Stop names the limit that ended the point. It is empty until then.
	Stop string `json:"stop"`
	// Mismatch is set if a device's results differed from the golden decoder's.
	Mismatch bool `json:"mismatch,omitzero"`
	// CheckedFrames are those of a device's frames for which every counter was recomputed.
	CheckedFrames *uint64 `json:"checked_frames,omitzero"`
	// CheckedBursts are the bit errors of the checked frames. A device does not count BitErrorSquares,
	// so the interval of the bit error rate takes the spread of the bursts from these.
	CheckedBursts Bursts `json:"checked_bursts,omitzero"`
}

func (p Point) hasResult() bool { return p.Frames > 0 || p.Stop != "" }

func (p Point) checked() uint64 {
	if p.CheckedFrames == nil {
		return 0
	}
	return *p.CheckedFrames
}

// derive works out all that follows from a point's counts.
func (r *Report) derive(p *Point) {
	if p.EbN0 != nil && r.Method != Device {
		crossover, _ := r.transmission(p.Channel).Crossover()
		p.Crossover = &crossover
	}
	if p.Stop == stopExact {
		rate := new(r.ExactFER(p.traffic()))
		p.Rates = Rates{FER: rate, FERLow: rate, FERHigh: rate}
		return
	}
	bursts := Bursts{p.FrameErrors, p.BitErrors, p.BitErrorSquares}
	if r.Method == Device {
		bursts, p.CheckedFrames = p.CheckedBursts, new(p.checked())
	}
	if p.Rates = p.rates(r.N, bursts); r.hasMLBound() {
		p.MLErrors = new(p.likelier)
		if p.Frames > 0 {
			p.MLBound = new(float64(p.likelier) / float64(p.Frames))
		}
	}
	if r.countsLost() {
		p.Lost = new(p.lost())
		p.LostRate, p.LostLow, p.LostHigh = share(p.lost(), p.Frames)
		p.UndetectedRate, p.UndetectedLow, p.UndetectedHigh = share(p.Undetected, p.Frames)
	}
}
