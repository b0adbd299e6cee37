package testenv

import (
	"os"
	"testing"

	"github.com/rmfpga/rmfpga/internal/fpga/rtl/release"
)

// Released returns the path of a sample that scripts/record-release.sh recorded from a release.
func Released(commit, name string) string {
	return Root("cmd", "rmfpga", "testdata", "released", commit, name)
}

// ReleasedSources unpacks a release's rtl/ and constraints/, and returns the folder that holds them.
func ReleasedSources(t testing.TB, commit string) string {
	t.Helper()
	dir := t.TempDir()
	sources, err := release.Sources(commit)
	if err == nil {
		err = os.CopyFS(dir, sources)
	}
	if err != nil {
		t.Fatal(err)
	}
	return dir
}
