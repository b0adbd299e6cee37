package rm

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Parameter is one row of a decoder's table, with the value that a [Design] gives it.
type Parameter struct {
	// Flag names it on the command line, and RTL in the decoder's module, if that has it.
	Flag, RTL string
	// Help says in a few words what it does.
	Help string
	// Value is the number that the RTL takes, from Min to Max. Where people choose among words,
	// Names has the word for each value.
	Value, Min, Max int
	Names           []string
	// ChangesResults is false of a parameter that only shapes the hardware.
	ChangesResults bool

	field     accessor[Design]
	byDefault func(Design) int
}

// Key names the parameter in reports, in files and in a device's identity.
func (p Parameter) Key() string { return strings.ReplaceAll(p.Flag, "-", "_") }

// Text returns the value as people write it.
func (p Parameter) Text() string {
	if p.Value >= 0 && p.Value < len(p.Names) {
		return p.Names[p.Value]
	}
	return strconv.Itoa(p.Value)
}

// Parse is the inverse of [Parameter.Text]. It leaves the range of a number to [Design.Check].
func (p Parameter) Parse(text string) (int, error) {
	if p.Names == nil {
		value, err := strconv.Atoi(text)
		if err != nil {
			return 0, fmt.Errorf("%s is %q, but must be a whole number", p.Flag, text)
		}
		return value, nil
	}
	name := strings.ToLower(text)
	if on, err := strconv.ParseBool(text); err == nil {
		name = strconv.FormatBool(on)
	}
	if value := slices.Index(p.Names, name); value >= 0 {
		return value, nil
	}
	return 0, fmt.Errorf("%s is %q, but must be %s", p.Flag, text, strings.Join(p.Names, " or "))
}

func (p Parameter) checkRange() error {
	switch {
	case p.Min <= p.Value && p.Value <= p.Max:
		return nil
	case p.Max == math.MaxInt:
		return fmt.Errorf("%s is %d, but must be at least %d", p.Flag, p.Value, p.Min)
	}
	return fmt.Errorf("%s is %d, but must be from %d to %d", p.Flag, p.Value, p.Min, p.Max)
}

// An accessor reads and writes one field of a struct as a number.
type accessor[T any] struct {
	get func(*T) int
	set func(*T, int)
}

func integer[T any, N ~int](field func(*T) *N) accessor[T] {
	return accessor[T]{func(t *T) int { return int(*field(t)) }, func(t *T, value int) { *field(t) = N(value) }}
}

func switched[T any](field func(*T) *bool) accessor[T] {
	return accessor[T]{func(t *T) int { return oneIf(*field(t)) }, func(t *T, value int) { *field(t) = value != 0 }}
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
