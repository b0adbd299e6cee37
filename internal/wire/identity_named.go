package wire

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"maps"
	"slices"

	"github.com/rmfpga/rmfpga/rm"
)

// identityHeader opens the identity in version 3. Entries follow it to the end of the reply, each a
// name, a zero byte and a value of two bytes.
type identityHeader struct {
	Magic   [4]byte
	Version uint8
	Window  uint16
	ClockHz uint32
	RTLHash uint64
}

// entries returns all that the device names: its decoder's parameters, and the sizes of its records.
func (p Profile) entries() map[string]int {
	entries := map[string]int{
		"decoder": decoderNumbers[p.Name], "cores": p.Cores, "simulated": 0,
		"frame_bytes": FrameBytes(p.Design), "result_bytes": LayoutOf(p.Design).Bytes(),
		"score_bytes": binary.Size(Score{}) - binary.Size(Timing{}),
	}
	if p.Simulated {
		entries["simulated"] = 1
	}
	for _, parameter := range p.Parameters() {
		entries[parameter.Key()] = parameter.Value
	}
	return entries
}

func (p Profile) marshalNamed() []byte {
	data, entries := Marshal(identityHeader{[4]byte([]byte(Magic)), Version, p.Window, p.ClockHz, p.RTLHash}), p.entries()
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		data = binary.LittleEndian.AppendUint16(append(data, name+"\x00"...), uint16(entries[name]))
	}
	return data
}

func parseNamed(data []byte) (Profile, error) {
	split := min(len(data), binary.Size(identityHeader{}))
	header, err := Unmarshal[identityHeader](data[:split])
	if err != nil {
		return Profile{}, err
	}
	entries, err := parseEntries(data[split:])
	if err != nil {
		return Profile{}, err
	}
	p := Profile{
		Version: Version, Cores: entries["cores"], Simulated: entries["simulated"] == 1,
		Window: header.Window, ClockHz: header.ClockHz, RTLHash: header.RTLHash,
	}
	if p.Design, err = designOf(entries); err != nil {
		return Profile{}, err
	}
	// An entry that this release does not know may change the results, so it cannot be passed over.
	expected := p.entries()
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		if want, known := expected[name]; !known {
			return Profile{}, errLater("the parameter %q", name)
		} else if entries[name] != want {
			return Profile{}, errClaim("%s %d, where %d is due", name, entries[name], want)
		}
	}
	for _, name := range []string{"simulated", "frame_bytes", "result_bytes", "score_bytes"} {
		if _, given := entries[name]; !given {
			return Profile{}, errClaim("no %s", name)
		}
	}
	return p, nil
}

func parseEntries(data []byte) (map[string]int, error) {
	entries := map[string]int{}
	for len(data) > 0 {
		name, rest, _ := bytes.Cut(data, []byte{0})
		if _, repeated := entries[string(name)]; repeated || len(rest) < 2 {
			return nil, errClaim("the entry %q twice or in part", name)
		}
		entries[string(name)], data = int(binary.LittleEndian.Uint16(rest)), rest[2:]
	}
	return entries, nil
}

// designOf gives a parameter that the device leaves out its default, since the device is then older
// than the parameter.
func designOf(entries map[string]int) (rm.Design, error) {
	names := rm.DesignNames()
	i := slices.IndexFunc(names, func(name string) bool { return decoderNumbers[name] == entries["decoder"] })
	if i < 0 || entries["decoder"] < EnsembleDecoder {
		return rm.Design{}, errLater("the decoder %d", entries["decoder"])
	}
	settings := rm.Settings{"design": names[i]}
	for _, p := range (rm.Design{Name: names[i]}).Parameters() {
		if value, given := entries[p.Key()]; given {
			p.Value = value
			settings[p.Flag] = p.Text()
		}
	}
	d, err := rm.NewDesign(settings)
	if err != nil {
		return d, errClaim("a decoder whose %v", err)
	}
	return d, nil
}

func errLater(format string, args ...any) error {
	return errClaim("%s, which this release does not know: use the rmfpga that built the device", fmt.Sprintf(format, args...))
}
