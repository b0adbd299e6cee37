package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rmfpga/rmfpga/internal/system/progress"
)

// choiceValue is a flag that takes one of a few words, in any letter case.
type choiceValue struct {
	value   *string
	choices []string
}

func choice(value *string, choices ...string) choiceValue { return choiceValue{value, choices} }

func (c choiceValue) String() string { return *c.value }
func (c choiceValue) Type() string   { return strings.Join(c.choices, "|") }

func (c choiceValue) Set(text string) error {
	text = strings.ToLower(strings.TrimSpace(text))
	if !slices.Contains(c.choices, text) {
		return fmt.Errorf("use %s", progress.OneOf(c.choices))
	}
	*c.value = text
	return nil
}

// countValue is a flag for a number of frames, which people also write as 1e6 or 1,000,000.
type countValue uint64

func (c *countValue) String() string { return strconv.FormatUint(uint64(*c), 10) }
func (c *countValue) Type() string   { return "N" }

func (c *countValue) Set(text string) error {
	plain := strings.ReplaceAll(text, "_", "")
	if groups := strings.Split(plain, ","); !slices.ContainsFunc(groups[1:], func(g string) bool { return len(g) != 3 }) {
		plain = strings.Join(groups, "")
	}
	if n, err := strconv.ParseUint(plain, 10, 63); err == nil {
		*c = countValue(n)
		return nil
	}
	x, err := strconv.ParseFloat(plain, 64)
	if x >= 1<<63 {
		return errors.New("that is too large: use at most 9e18")
	}
	if err != nil || x < 0 || x != math.Trunc(x) {
		return errors.New("use a whole number that is not negative, such as 20000 or 1e6")
	}
	*c = countValue(x)
	return nil
}

// durationValue is a flag for a time, in seconds unless it has a unit.
type durationValue time.Duration

func (d *durationValue) Type() string { return "TIME" }

func (d *durationValue) String() string {
	if *d == 0 {
		return "0"
	}
	return time.Duration(*d).String()
}

func (d *durationValue) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	duration, err := time.ParseDuration(text)
	if err != nil || duration < 0 {
		return errors.New("use a time such as 90, 90s or 10m")
	}
	*d = durationValue(duration)
	return nil
}

// probabilityValue is a flag for a number from 0 to 1.
type probabilityValue float64

func (p *probabilityValue) String() string { return strconv.FormatFloat(float64(*p), 'g', -1, 64) }
func (p *probabilityValue) Type() string   { return "P" }

func (p *probabilityValue) Set(text string) error {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || !(x >= 0 && x <= 1) {
		return errors.New("use a probability from 0 to 1, such as 0.01")
	}
	*p = probabilityValue(x)
	return nil
}

// megahertzValue is a flag for a clock rate.
type megahertzValue float64

func (m *megahertzValue) String() string { return strconv.FormatFloat(float64(*m), 'g', -1, 64) }
func (m *megahertzValue) Type() string   { return "MHZ" }

func (m *megahertzValue) Set(text string) error {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || !(x > 0 && x <= 10_000) {
		return errors.New("use megahertz, above 0 and up to 10000, such as 80")
	}
	*m = megahertzValue(x)
	return nil
}
