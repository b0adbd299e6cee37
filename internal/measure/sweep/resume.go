package sweep

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/system/exit"
)

// settingFlags returns what two reports must share before their counts can be added.
func (r *Report) settingFlags() (flags []Flag) {
	for _, p := range resultParameters(r.design) {
		flags = append(flags, Flag{p.Flag, p.Text()})
	}
	return append(flags, Flag{"seed", fmt.Sprint(r.Seed)})
}

func (r *Report) pointsFlag() Flag {
	values := make([]string, len(r.Points))
	for i, point := range r.Points {
		values[i] = point.String()
	}
	return Flag{string(r.axis()), strings.Join(values, ",")}
}

func (r *Report) limitFlags() []Flag {
	return []Flag{
		{"errors", fmt.Sprint(r.Limits.Errors)}, {"frames", fmt.Sprint(r.Limits.Frames)},
		{"time", fmt.Sprintf("%.9f", r.Limits.Seconds)},
	}
}

// Flags returns the flags that ask for the same sweep. It leaves out the design's name, and how to reach a device.
func (r *Report) Flags() []Flag {
	flags := append(r.settingFlags(), r.pointsFlag(), Flag{"channel", r.Points[0].traffic().Name()})
	if r.Method == Exact {
		flags = append(flags, Flag{"exact", "true"})
	} else {
		flags = append(append(flags, r.limitFlags()...), Flag{"shard", r.Shard.String()})
	}
	return slices.DeleteFunc(flags, func(f Flag) bool { return f == Flag{"frames", "0"} || f.Value == "" })
}

// difference says how the other report differs in its decoder or its frames, if it does.
func (r *Report) difference(other *Report) string {
	switch {
	case r.Method != other.Method:
		return fmt.Sprintf("method %s, not %s", other.Method, r.Method)
	case r.design.Name != other.design.Name:
		return fmt.Sprintf("the decoder %s, not %s", other.Algorithm, r.Algorithm)
	case r.axis() == EbN0 && other.axis() == EbN0 && r.channelName() != other.channelName():
		return fmt.Sprintf("channel %s, not %s", other.channelName(), r.channelName())
	case r.Simulated != other.Simulated:
		return "a model where this has a board, or the reverse"
	case r.Device != nil && r.Device.RTLHash != other.Device.RTLHash:
		return "a device built from other RTL"
	}
	return differingFlag(r.settingFlags(), other.settingFlags())
}

func differingFlag(ours, theirs []Flag) string {
	for i, flag := range theirs {
		if flag != ours[i] {
			return fmt.Sprintf("%s %s, not %s %s", flag.Name, flag.Value, ours[i].Name, ours[i].Value)
		}
	}
	return ""
}

// Unfinished returns the interrupted sweep that path holds, or nil if it holds none that has counted frames.
func Unfinished(path string) *Report {
	if path == "" || isStream(path) {
		return nil
	}
	saved, err := Load(path)
	if err != nil || saved.Complete || saved.Frames() == 0 {
		return nil
	}
	return saved
}

// Frames counts the frames of all points.
func (r *Report) Frames() uint64 {
	var frames uint64
	for _, point := range r.Points {
		frames += point.Frames
	}
	return frames
}

// acceptRTL lets a device built from other RTL continue the sweep, and reports whether that was needed.
// The specification fixes every result, so both builds measure one decoder unless either is faulty.
func (r *Report) acceptRTL(device *host.Description) bool {
	if r.Device == nil || device == nil || r.Device.RTLHash == device.RTLHash {
		return false
	}
	r.EarlierRTL, r.Device = append(r.EarlierRTL, r.Device.RTLHash), device
	return true
}

// Resume takes over the counts of a saved sweep. The limits may have changed, and points may be new.
func (r *Report) Resume(saved *Report, path string) error {
	refuse := func(reason string) error {
		return exit.Usagef("cannot resume from %s: it has %s. Continue it with --resume and no other settings, "+
			"or start afresh by deleting it or naming another file", path, reason)
	}
	if reason := r.difference(saved); reason != "" {
		return refuse(reason)
	}
	if saved.MergedShards > 0 {
		return exit.Usagef("cannot resume from %s, whose shards stopped at different frames: "+
			"resume each shard, and merge again", path)
	}
	if saved.Shard != r.Shard {
		return refuse("another --shard")
	}
	r.EarlierRTL = saved.EarlierRTL
	for _, old := range saved.Points {
		i := slices.IndexFunc(r.Points, func(p Point) bool { return p.traffic() == old.traffic() })
		switch {
		case i < 0 && old.Frames > 0:
			return refuse(fmt.Sprintf("results at %v, which this sweep leaves out", old.traffic()))
		case i < 0:
			continue
		case saved.Limits != r.Limits:
			old.Stop = ""
		}
		r.Points[i] = old
	}
	return nil
}
