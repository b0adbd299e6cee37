package files

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rmfpga/rmfpga/internal/files/format"
)

// A reading is one way to take a file's raw bytes.
type reading struct {
	format string
	isBits bool
	fit    fit
}

// readingOf tries the first bytes as numbers of one type, and reports whether they can be that.
func (r *Reader) readingOf(name string, e format.Element) (reading, bool) {
	const mostFrames = 32
	width := r.notation().width
	numbers := e.Numbers(r.file.Start[:min(len(r.file.Start), 2*mostFrames*width*e.Size)])
	numbers = numbers[:min(len(numbers), mostFrames*width)]
	found := reading{format: name, isBits: !slices.ContainsFunc(numbers, isNotBit)}
	if len(numbers) < width || !found.isBits && (r.Messages || name == format.Unpacked) || !arePlausible(numbers, e.IsFloat()) {
		return found, false
	}
	for i := 0; found.isBits && i < len(numbers); i++ {
		numbers[i] = 1 - 2*numbers[i]
	}
	if !r.Messages {
		found.fit = measureFit(r.Design, slices.Collect(slices.Chunk(numbers[:len(numbers)/width*width], width)))
	}
	return found, true
}

// arePlausible rules out floats of absurd size, integers of one sign, and the padding of wider numbers.
func arePlausible(numbers []float64, areFloats bool) bool {
	var everyFourth [4][]float64
	for i, x := range numbers {
		everyFourth[i%4] = append(everyFourth[i%4], x)
	}
	isPadding := func(column []float64) bool {
		return len(column) >= 16 && allOf(column, func(x float64) bool { return x == 0 || !areFloats && (x == -1 || x == column[0]) }) &&
			(column[0] <= 0 && column[0] >= -1 || slices.Min(column) == slices.Max(column))
	}
	absurd := count(numbers, func(x float64) bool {
		return x != 0 && math.Abs(x) < 1e-9 || math.Abs(x) > 1e9 && !math.IsInf(x, 0) || math.IsNaN(x)
	})
	areBits := !slices.ContainsFunc(numbers, isNotBit)
	switch {
	case areBits && (isPadding(slices.Concat(everyFourth[0], everyFourth[2])) || isPadding(slices.Concat(everyFourth[1], everyFourth[3]))):
		return false
	case areBits:
		return true
	case slices.ContainsFunc(everyFourth[:], isPadding):
		return false
	}
	return areFloats && 20*absurd < len(numbers) || !areFloats && slices.Min(numbers) < 0 && slices.Max(numbers) > 0
}

// readings returns those under which the frames decode best, or if none decodes, all that are possible.
func (r *Reader) readings() (found []reading, decode bool) {
	has := func(name string) bool {
		return slices.ContainsFunc(found, func(r reading) bool { return r.format == name })
	}
	for _, name := range format.RawFormats {
		// Floats read as integers keep their signs, and bits are the same whether they are signed or not.
		twin := map[string]string{"int32": "float32", "int64": "float64", "int8": format.Unpacked}[name]
		if next, ok := r.readingOf(name, format.Elements[name]); ok && !has(twin) && (name != "uint8" || has("int8")) {
			found = append(found, next)
		}
	}
	good := slices.DeleteFunc(slices.Clone(found), func(r reading) bool { return !r.fit.decodes() })
	if len(good) == 0 {
		return found, false
	}
	slices.SortStableFunc(good, func(a, b reading) int { return cmp.Compare(a.fit.cost, b.fit.cost) })
	limit := 1.1*good[0].fit.cost + 0.02
	return slices.DeleteFunc(good, func(r reading) bool { return r.fit.cost > limit }), true
}

var rawMeanings = map[string]string{
	format.Packed: " (eight bits a byte, the first highest)", format.PackedLSB: " (the first lowest)",
	"int8": " (signed bytes)", "uint8": " (128 means unknown)",
}

func (r *Reader) listReadings(readings []reading) string {
	var flags []string
	for _, one := range readings {
		flag := "--input-format " + one.format
		if len(readings) > 1 {
			flag += rawMeanings[one.format]
		}
		if !one.isBits && !r.takesValues() {
			flag = "--design ensemble " + flag
		}
		flags = append(flags, flag)
	}
	return strings.Join(flags, ", or ")
}

// adviseOnLayout says so if the bytes are best read in a way that no --input-format offers.
func (r *Reader) adviseOnLayout(readings []reading, decode bool) string {
	hasFloats := slices.ContainsFunc(readings, func(r reading) bool { return format.Elements[r.format].IsFloat() })
	isBetter := func(other reading) bool {
		return other.fit.decodes() && (!decode || 2*other.fit.cost < readings[0].fit.cost)
	}
	for _, name := range []string{"float32", "float64", "int32", "int16", "int8"} {
		e := format.Elements[name]
		if swapped, ok := r.readingOf(name, e.Swapped()); ok && (isBetter(swapped) || !decode && !hasFloats && e.IsFloat() && len(r.file.Start) >= 128) {
			return fmt.Sprintf("it seems to hold big-endian %s: save it little-endian, or as .npy", name)
		}
		e.Complex = true
		if pairs, ok := r.readingOf(name, e); ok && !e.IsFloat() && isBetter(pairs) {
			return fmt.Sprintf("it seems to hold complex pairs of %s: save the real parts, or add SigMF's metadata", name)
		}
	}
	return ""
}

// adviseOnRawBytes names the formats that could read a file that is not text. Raw bytes say nothing
// of themselves, so they are never read on a guess.
func (r *Reader) adviseOnRawBytes() string {
	readings, decode := r.readings()
	if advice := r.adviseOnLayout(readings, decode); advice != "" {
		return advice
	}
	switch {
	case len(readings) == 0:
		return "check -m, and give --input-format with one of " + strings.Join(format.RawFormats, ", ")
	case decode:
		return "its frames decode if you give " + r.listReadings(readings)
	case len(readings) == 1:
		return "give " + r.listReadings(readings)
	}
	return "check -m and -r, and say what it holds with " + r.listReadings(readings)
}

// reviewRaw says so if the bytes suit another format much better, or if the signal is in parts that are dropped.
func (r *Reader) reviewRaw() {
	e, name := *r.file.Element, r.file.Name
	own, possible := r.readingOf(r.file.Format, e)
	if possible && own.fit.decodes() && own.fit.cost < 0.25 && !e.Complex && e.Size > 1 || r.ValueBits != 0 || len(r.file.Start) < 16 {
		return
	}
	readings, decode := r.readings()
	better := decode && (!possible || readings[0].fit.cost < 0.7*own.fit.cost-0.02)
	if e.Complex && (!own.fit.decodes() || better) && meanSize(e.Numbers(r.file.Start[e.Size:])) > 0.85*meanSize(e.Numbers(r.file.Start)) {
		r.notef("%s: only the real parts are taken, but the imaginary parts are as strong: for QPSK give --input-format %s, "+
			"which takes both; for BPSK, turn the signal onto the real axis", name, e.PartFormat())
		return
	}
	layout := ""
	if better || !own.fit.decodes() {
		layout = r.adviseOnLayout(readings, decode)
	}
	if layout != "" {
		r.notef("%s: %s", name, layout)
	} else if (better || !possible && len(readings) == 1) && readings[0].format != r.file.Format {
		r.notef("%s: its bytes suit another format better: try %s", name, r.listReadings(readings))
	}
}

func meanSize(numbers []float64) (mean float64) {
	for _, x := range numbers {
		mean += math.Abs(x) / float64(len(numbers))
	}
	return mean
}
