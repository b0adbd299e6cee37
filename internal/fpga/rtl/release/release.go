// Package release lists the releases of rmfpga, and holds the RTL that each one shipped.
package release

import (
	"archive/zip"
	"bytes"
	"embed"
	"io/fs"
)

// Commits names the releases, oldest first. To add one, list it here and run
// scripts/record-release.sh with its commit. The tests and `make compat` then cover it.
var Commits = []string{
	"92c8ac4",
	"fc3bb66",
}

//go:embed *.zip
var archives embed.FS

// Sources returns the folders rtl and constraints of the release with this commit.
func Sources(commit string) (fs.FS, error) {
	data, err := archives.ReadFile(commit + ".zip")
	if err != nil {
		return nil, err
	}
	return zip.NewReader(bytes.NewReader(data), int64(len(data)))
}
