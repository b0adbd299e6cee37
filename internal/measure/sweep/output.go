package sweep

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/rmfpga/rmfpga/rm"
)

// The output formats.
const (
	Table = "table"
	CSV   = "csv"
	JSON  = "json"
)

// An Output prints a report. A table or CSV grows row by row; JSON comes at the end.
// A nil Output prints nothing.
type Output struct {
	Writer io.Writer
	Format string
	// done counts the points that have been dealt with. After a failed write, nothing more is printed.
	done            int
	started, failed bool
}

// Print prints all that has not been printed yet of a report that will grow no further.
func (o *Output) Print(r *Report) error {
	if o == nil || o.failed {
		return nil
	}
	if err := o.rows(r, len(r.Points)); err != nil {
		return err
	}
	return o.finish(r)
}

// rows prints the points before end that have not been printed yet.
func (o *Output) rows(r *Report, end int) error {
	for ; o != nil && o.done < end; o.done++ {
		if err := o.row(r, r.Points[o.done]); err != nil {
			o.failed = true
			return err
		}
	}
	return nil
}

func (o *Output) row(r *Report, point Point) error {
	if o.Format == JSON || !point.hasResult() {
		return nil
	}
	first := !o.started
	o.started = true
	if o.Format == CSV {
		names, values := csvRow(r, point)
		if first {
			return csv.NewWriter(o.Writer).WriteAll([][]string{names, values})
		}
		return csv.NewWriter(o.Writer).WriteAll([][]string{values})
	}
	names, values := tableRow(r, point)
	if first {
		values = r.heading() + names + values
	}
	_, err := io.WriteString(o.Writer, values)
	return err
}

func (o *Output) finish(r *Report) error {
	switch {
	case o.Format == JSON:
		return r.writeJSON(o.Writer)
	case o.Format == Table && r.Corrected != nil:
		text := fmt.Sprintf("\n%-10s %20s %10s %10s\n", "weight", "patterns", "corrected", "share")
		for _, row := range r.Corrected {
			text += fmt.Sprintf("%-10d %20v %10d %9.4f%%\n", row.Weight, row.Patterns, row.Corrected, 100*(1-row.failing()))
		}
		_, err := io.WriteString(o.Writer, text+"# no heavier pattern is corrected\n")
		return err
	}
	return nil
}

// A cell is one value of a row, under its column's name.
type cell struct {
	name  string
	width int
	value any
}

func formatRate(rate *float64, format string) string {
	if rate == nil {
		return "-"
	}
	return fmt.Sprintf(format, *rate)
}

func tableRow(r *Report, p Point) (names, values string) {
	cells := []cell{{string(p.axis()), -11, p.String()}, {"FER", 11, formatRate(p.FER, "%.4e")}}
	if r.Method != Exact {
		between := func(low, high *float64) string { return formatRate(low, "%.2e") + ".." + formatRate(high, "%.2e") }
		cells = []cell{
			cells[0], {"frames", 11, p.Frames}, {"errors", 8, p.FrameErrors},
			{"FER", 10, formatRate(p.FER, "%.3e")}, {"95% interval", 19, between(p.FERLow, p.FERHigh)},
			{"BER", 10, formatRate(p.BER, "%.3e")}, {"95% interval", 19, between(p.BERLow, p.BERHigh)},
			{"undetected", 10, p.Undetected},
		}
		if r.countsLost() {
			cells = append(cells, cell{"95% interval", 19, between(p.UndetectedLow, p.UndetectedHigh)},
				cell{"lost", 8, p.lost()}, cell{"95% interval", 19, between(p.LostLow, p.LostHigh)})
		}
		cells = append(cells, cell{"iterations", 10, formatRate(p.MeanIterations, "%.3f")}, cell{"FODs", 8, formatRate(p.MeanFODs, "%.1f")})
		if r.hasMLBound() {
			cells = append(cells, cell{"ML bound", 10, formatRate(p.MLBound, "%.3e")})
		}
		if r.Method == Device {
			cells = append(cells, cell{"crossover", 12, formatRate(p.Crossover, "%.6g")}, cell{"checked", 8, p.checked()})
		}
		cells = append(cells, cell{"stop", 7, p.status()})
	}
	for _, c := range cells {
		names += fmt.Sprintf(" %*s", c.width, c.name)
		values += fmt.Sprintf(" %*v", c.width, c.value)
	}
	return names[1:] + "\n", values[1:] + "\n"
}

func (p Point) status() string {
	if p.Mismatch {
		return "mismatch"
	}
	return cmp.Or(p.Stop, "unfinished")
}

func csvRow(r *Report, p Point) (names, values []string) {
	corrected := make([]string, len(r.Corrected))
	for weight, row := range r.Corrected {
		corrected[weight] = strconv.FormatUint(row.Corrected, 10)
	}
	add := func(name string, value any) { names, values = append(names, name), append(values, fmt.Sprint(value)) }
	if p.EbN0 != nil {
		add("ebn0", *p.EbN0)
	}
	add("p", orEmpty(cmp.Or(p.P, p.Crossover)))
	add("frames", p.Frames)
	add("frame_errors", p.FrameErrors)
	add("fer", orEmpty(p.FER))
	add("fer_low", orEmpty(p.FERLow))
	add("fer_high", orEmpty(p.FERHigh))
	add("bit_errors", p.BitErrors)
	add("ber", orEmpty(p.BER))
	add("ber_low", orEmpty(p.BERLow))
	add("ber_high", orEmpty(p.BERHigh))
	add("undetected", p.Undetected)
	add("mean_iterations", orEmpty(p.MeanIterations))
	add("mean_fods", orEmpty(p.MeanFODs))
	add("stop", p.status())
	add("weight", orEmpty(p.Weight))
	add("m", r.M)
	add("r", r.R)
	add("algo", r.Algorithm)
	add("tie", r.Tie)
	add("nmax", r.Nmax)
	add("seed", r.Seed)
	add("shard", r.Shard.String())
	add("method", r.Method)
	add("simulated", r.Simulated)
	add("corrected_by_weight", strings.Join(corrected, " "))
	if r.Schema >= softSchema {
		add("ml_errors", orEmpty(p.MLErrors))
		add("ml_bound", orEmpty(p.MLBound))
	}
	// The columns depend on the schema alone, so that one design's rows can follow another's.
	own := resultSettings(r.design)
	for _, name := range rm.DesignNames() {
		d, _ := rm.NewDesign(rm.Settings{"design": name})
		for _, parameter := range otherParameters(d) {
			if schemaOf(name) <= r.Schema && !slices.Contains(names, parameter.Key()) {
				add(parameter.Key(), own[parameter.Key()])
			}
		}
	}
	if r.Schema >= channelSchema {
		add("channel", r.ChannelName)
		add("lost", orEmpty(p.Lost))
		add("lost_rate", orEmpty(p.LostRate))
		add("lost_low", orEmpty(p.LostLow))
		add("lost_high", orEmpty(p.LostHigh))
		add("undetected_rate", orEmpty(p.UndetectedRate))
		add("undetected_low", orEmpty(p.UndetectedLow))
		add("undetected_high", orEmpty(p.UndetectedHigh))
	}
	if r.Method == Device {
		add("crossover", orEmpty(p.Crossover))
		add("checked_frames", p.checked())
	}
	return names, values
}

func orEmpty[T any](value *T) any {
	if value == nil {
		return ""
	}
	return *value
}

// source says where the numbers come from.
func (r *Report) source() string {
	switch {
	case r.Method == Exact:
		return fmt.Sprintf("exact, over all %d cosets", r.Cosets)
	case r.Method == Software:
		return fmt.Sprintf("simulated in software, seed %d", r.Seed)
	case r.Simulated:
		return fmt.Sprintf("self-test of a simulated device, seed %d", r.Seed)
	}
	return fmt.Sprintf("measured by the self-test of %s, seed %d", r.Device.Name, r.Seed)
}

func (r *Report) heading() string {
	distance := fmt.Sprint(r.Distance)
	if r.K < r.Code().K() {
		distance = "over " + distance // No codeword of minimum weight passes a check.
	}
	text := fmt.Sprintf("# %s; n = %d, k = %d, minimum distance %s\n# %s%s", r.decoderName(), r.N, r.K, distance, r.source(), r.fading())
	if r.Shard.Count > 0 {
		text += ", shard " + r.Shard.String()
	}
	var stops []string
	if r.Limits.Errors > 0 {
		stops = append(stops, fmt.Sprintf("%d frame errors", r.Limits.Errors))
	}
	if r.Limits.Frames > 0 {
		stops = append(stops, fmt.Sprintf("%d frames", r.Limits.Frames))
	}
	if r.Limits.Seconds > 0 {
		stops = append(stops, r.Limits.duration().String())
	}
	if stops != nil {
		text += "; a point stops at " + strings.Join(stops, " or ")
	}
	if r.countsLost() {
		text += "\n# undetected: frames that are wrong and trusted; lost: wrong or not trusted; each interval is of their share of the frames"
	}
	if r.hasMLBound() {
		text += "\n# ML bound: a lower bound on the FER of maximum likelihood, " + r.inputName()
	}
	if r.Method == Device {
		text += "\n# crossover: the share of wrong signs in the channel that the device really makes" +
			"\n# checked: the frames whose counts the golden decoder recomputed; the other frames are unchecked"
	}
	return text + "\n"
}

// fading returns the words to add to a description of a sweep whose channel fades.
func (r *Report) fading() string {
	if r.Points[0].fades {
		return ", with Rayleigh fading"
	}
	return ""
}

// getsValues reports whether the decoder learns more from the channel than a bit for each coordinate.
func (r *Report) getsValues() bool { return r.design.ValueBits() > 1 && r.axis() == EbN0 }

// inputName says what the decoder sees of the channel.
func (r *Report) inputName() string {
	if r.getsValues() {
		return fmt.Sprintf("on the values quantised to %d bits", r.design.ValueBits())
	}
	return "on the values quantised to hard decisions"
}
