package rtl

// The first two releases carry no version, and differ from later ones in the ways that this file holds.

import (
	"bytes"
	"slices"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
)

const (
	lastUnmarked = 2
	// oldDecoder held both the hard decoder and what is now Common.
	oldDecoder = "decoder"
)

// resemblance scores how well the user's files fit the tree's release: by the files that they share,
// those that are unchanged, and those that are missing. It tells which release a copy with no version is of.
func (t *Tree) resemblance(released fileSet) (score int) {
	for name, text := range released {
		switch {
		case t.own[name] != "" && bytes.Equal(t.Read(name), text):
			score += 2
		case t.own[name] != "":
			score++
		case t.Read(name) == nil && t.Version <= lastUnmarked:
			score--
		}
	}
	return score
}

// Parameters returns those that choose the design on a device or a board top. Later releases have
// none, since they read DesignFile.
func (s Sources) Parameters() []design.Parameter {
	if s.tree.Version > lastUnmarked {
		return nil
	}
	return TopParameters(s.design)
}

// TopParameters returns the parameters that choose a design on a top that takes any decoder.
func TopParameters(d design.Design) []design.Parameter {
	parameters := slices.Clone(d.DecoderParameters())
	if decoders[decoderNumber(d)].folder == Soft {
		parameters = append(parameters, design.Parameter{Name: "SOFT", Value: 1})
	}
	if cores := d.CoreCount(); cores > 1 {
		parameters = append(parameters, design.Parameter{Name: "CORES", Value: cores})
	}
	return parameters
}

var oldDeviceFolders = []string{oldDecoder, Link, SelfTest, Device}

// folderHash is the second release's hash, which covers whole folders.
func (t *Tree) folderHash(d design.Design, constraints []byte) uint64 {
	folders := append(slices.Clone(oldDeviceFolders), decoders[decoderNumber(d)].folder)
	if constraints != nil {
		folders = append(folders, Boards)
	}
	return t.hash(append(t.Files(folders...), t.Included(folders...)...), constraints)
}

// ReleasedHashes returns what the second release may have reported for a device that it built from the
// user's copy. It took a copy of either release. The file of constraints is "" for a model.
func (t *Tree) ReleasedHashes(d design.Design, constraintsFile string) (hashes []uint64) {
	if t.Version > lastUnmarked {
		return nil
	}
	var constraints []byte
	for version := lastUnmarked; version > 0; version-- {
		if tree, err := complete(t.dir, version); err == nil {
			if version == lastUnmarked && constraintsFile != "" {
				constraints, _ = tree.Constraints(constraintsFile) // A board that it lacked has no hash to match.
			}
			hashes = append(hashes, tree.folderHash(d, constraints))
		}
	}
	return hashes
}

// HasFirstHash reports whether the first release gave this hash to a bitstream of the user's copy.
// That hash leaves out the board top, the constraints and included files.
func (t *Tree) HasFirstHash(hash uint64) bool {
	if t.Version > lastUnmarked {
		return false
	}
	first, err := complete(t.dir, 1)
	return err == nil && hash == first.hash(first.Files(oldDeviceFolders...), nil)
}
