package sweep

import (
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/rm"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newReport(t testing.TB, method string, m, r int, options rm.Options, limits Limits, ps ...float64) *Report {
	t.Helper()
	d := rm.Design{Name: rm.Fast, M: m, R: r, Algorithm: options.Algorithm, Tie: options.Tie, Nmax: (m + 1) / 2}
	return must(NewReport(NewSettings(method, d, 1), limits, (&List{Axis: P, values: ps}).Channels()))
}

// sweepOf returns a sweep in software of the design that the flags give. They may end with --channel.
func sweepOf(flags string, limits Limits, axis Axis, values ...float64) *Report {
	flags, channelName, _ := strings.Cut(flags, " --channel ")
	settings := NewSettings(Software, must(design.Ask("%s", flags).Software()).Design, 1)
	settings.ChannelName = channelName
	return must(NewReport(settings, limits, (&List{Axis: axis, values: values}).Channels()))
}

func finish(t testing.TB, runner Runner, r *Report) *Report {
	t.Helper()
	if err := runner.Run(t.Context(), r); err != nil {
		t.Fatal(err)
	}
	return r
}

func printed(r *Report, format string) string {
	var text strings.Builder
	if err := (&Output{Writer: &text, Format: format}).Print(r); err != nil {
		panic(err)
	}
	return text.String()
}

func wantSameReport(t *testing.T, what string, got, want *Report) {
	t.Helper()
	if printed(got, JSON) != printed(want, JSON) {
		t.Errorf("%s gives\n%s\nwant\n%s", what, printed(got, JSON), printed(want, JSON))
	}
}

func wantUsageError(t *testing.T, err error, text string) {
	t.Helper()
	if exit.Status(err) != exit.Usage || !strings.Contains(err.Error(), text) {
		t.Errorf("got %v, want a usage error with %q", err, text)
	}
}
